// A job's calls on trackers.
#include <utility>

#include "engine/control/options.h"
#include "engine/update/tracker.h"
#include "io/output_file.h"
#include "io/text/text.h"
#include "io/text/unpack.h"
#include "tools/api/job.h"

namespace moses::api {
namespace {

// Without those of one call, such as callbacks that will be gone.
absl::StatusOr<Tracker> lasting(absl::StatusOr<Tracker> tracker) {
  if (!tracker.ok()) return tracker;
  const Options given = std::exchange(tracker->options(), {});
  copy_options(given, tracker->options(), Reach::kSaved);
  return tracker;
}

}  // namespace

absl::StatusOr<Tracker> Job::start_tracker(const Input& input, const StoredCover* start,
                                           Twins twins) {
  const absl::StatusOr<Input> seen = as_seen(input);
  if (!seen.ok()) return seen.status();
  return lasting(Tracking::start(*pool_, *seen->labelled, starting_from(start, input), twins));
}

absl::StatusOr<Tracker> Job::resume_tracker(const Input& input, const StoredCover& stored,
                                            Twins twins) {
  if (absl::Status status = go_on_from(stored, input); !status.ok()) return status;
  const absl::StatusOr<Input> seen = as_seen(input);
  if (!seen.ok()) return seen.status();
  return lasting(Tracking::resume(*pool_, *seen->labelled, stored.cover, stored.ids,
                                  settings_.search, backlog_of(stored, input), twins));
}

absl::Status Job::update(Tracker& tracker, const Batch& batch, Twins twins) {
  Options options = settings_.search;
  copy_options(tracker.options(), options, Reach::kSaved);
  return Tracking::update(*pool_, tracker, batch, options, twins);
}

absl::StatusOr<Input> Job::input_in(const Tracker& tracker) {
  auto labelled = Tracking::input(*pool_, tracker);
  if (!labelled.ok()) return labelled.status();
  return Input{*std::move(labelled)};
}

absl::StatusOr<Answer> Job::answer_in(const Tracker& tracker) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): another thread may update it
  const Tracker now = tracker;
  const absl::StatusOr<Input> input = input_in(now);
  if (!input.ok()) return input.status();
  auto result = Tracking::result(*pool_, now);
  if (!result.ok()) return result.status();
  return Answer{.input = *input,
                .result = *std::move(result),
                .record = record_of(now.options(), Reach::kRecorded, input->graph()),
                .is_update = true};
}

absl::StatusOr<Tracker> Job::parse_tracker(std::string_view bytes) {
  absl::StatusOr<Tracker> tracker = Tracking::load(*pool_, bytes);
  if (tracker.ok() && tracker->is_scored_anew()) note(scored_anew("The tracker"));
  return tracker;
}

absl::StatusOr<Tracker> Job::load_tracker(const std::string& path) {
  Text file;
  file.name = path;
  absl::StatusOr<Bytes> bytes = Bytes::open(in_phase("read"), path);
  if (!bytes.ok()) return file.named(bytes.status());
  file.bytes = *std::move(bytes);
  if (absl::Status status = unpack(file, {}); !status.ok()) return status;
  absl::StatusOr<Tracker> tracker = parse_tracker(file.view());
  if (!tracker.ok()) return file.named(tracker.status());
  return tracker;
}

absl::Status save_tracker(const Tracker& tracker, const std::string& path) {
  return with_output(path, [&](OutputFile& file) {
    file.write(tracker.save());
    return file.commit();
  });
}

bool has_weights(const Tracker& tracker) { return Tracking::has_weights(tracker); }

absl::Status check_distinct(const Tracker& tracker) {
  return moses::check_distinct(tracker.input().labels);
}

}  // namespace moses::api
