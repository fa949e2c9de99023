// Any bytes give an error, or a tracker that answers look-ups, takes a batch, and saves.
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "engine/parallel/tuning.h"
#include "engine/update/snapshot.h"
#include "engine/update/tracker.h"
#include "tests/fuzz/checks.h"

namespace moses::fuzz {
namespace {

void load_and_use(std::string_view given) {
  static Pool pool(1);
  // With a true checksum, or no change would get past it.
  std::string bytes(given.substr(0, given.size() - std::min<std::size_t>(given.size(), 8)));
  append_checksum(bytes);
  absl::StatusOr<Tracker> tracker = Tracking::load(pool, bytes);
  if (!tracker.ok()) return require(!tracker.status().message().empty());

  Options& options = tracker->options();
  options.threads = 1;
  const NodeId last = tracker->num_nodes() - 1;
  for (const Membership membership : tracker->communities_of(last))
    require(std::ranges::binary_search(tracker->members(membership.id), last));
  tracker->place(tracker->neighbors(0)).IgnoreError();
  // Windows trust the saved parameters, so even a small graph should get one.
  Tuning tuning = tuning_for(Preset::kFast, options.model);
  tuning.updates.few_edges = 0;
  tuning.updates.slight = tuning.updates.widest_window = 1;
  tuning.updates.stale_background = 1e9;
  Batch batch = {.added = {{0, last}}, .removed_nodes = {last / 2}, .closes_gaps = true};
  if (tracker->input().graph.has_weights()) batch.weights = {1};
  const absl::Status status =
      Tracking::update(pool, *tracker, batch, options, Twins::kAllowed, &tuning);
  require(!absl::IsInternal(status));
  require(Tracking::load(pool, tracker->save()).ok());
}

}  // namespace
}  // namespace moses::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  moses::fuzz::load_and_use(moses::fuzz::bytes_of(data, size));
  return 0;
}
