#include "engine/combine/runs.h"

#include <algorithm>
#include <atomic>
#include <optional>
#include <thread>
#include <utility>

#include "engine/control/monitor.h"
#include "engine/parallel/tuning.h"
#include "graph/runtime/random.h"
#include "moses/consensus.h"

namespace moses {
namespace {

class Runner {
 public:
  Runner(Pool& pool, const Fitted::Layout& layout, const Options& options, const Tuning& tuning)
      : pool_(pool),
        layout_(layout),
        options_(options),
        tuning_(tuning),
        monitor_(pool, options),
        found_(options.runs) {}

  // A lane takes one run after another. Those that would not fill all lanes come last, in fewer
  // lanes of more threads.
  absl::StatusOr<Runs> run() && {
    const std::size_t threads = pool_.threads();
    const std::size_t least_threads = 1 + layout_->num_edges() / tuning_.runs.edges_per_thread;
    for (std::size_t first = 0; first < found_.size();) {
      const std::size_t left = found_.size() - first;
      const std::size_t lanes = std::clamp<std::size_t>(threads / least_threads, 1, left);
      std::atomic<std::size_t> next = first;
      first += left / lanes * lanes;
      const auto take_runs = [&](Pool& pool) {
        for (std::size_t i = next++; i < first; i = next++) search(pool, i);
      };
      if (lanes == 1) {
        take_runs(pool_);
        continue;
      }
      pool_.ledger().enter("runs");
      pool_.for_each(lanes, 1, [&](std::size_t lane) {
        Pool own(static_cast<int>((threads + lane) / lanes));
        take_runs(own);
      });
    }
    return collect();
  }

 private:
  void search(Pool& pool, std::size_t i) {
    if (i > 0 && monitor_.should_stop()) return;
    Options options = monitor_.options_within();
    options.seed = seed_of_run(options_.seed, i);
    // Callers are promised their own thread, so only its lane tells of its progress.
    const bool tells = options_.on_progress && std::this_thread::get_id() == caller_;
    Progress last;
    options.on_progress = nullptr;
    if (tells) options.on_progress = [&](const Progress& progress) { tell(last = progress); };
    const absl::StatusOr<Result>& result =
        found_[i].emplace(Fitted::search_cover(pool, layout_, options, tuning_));
    if (!result.ok() || result->outcome != Outcome::kFinished) return;
    const int finished = static_cast<int>(++finished_);
    if (tells) tell({"run", finished, last.communities, last.ratio});
  }

  void tell(Progress progress) const {
    progress.finished_runs = finished_;
    progress.runs = found_.size();
    options_.on_progress(progress);
  }

  absl::StatusOr<Runs> collect() {
    Runs runs = {{}, monitor_.outcome()};
    for (std::optional<absl::StatusOr<Result>>& found : found_) {
      if (!found) continue;
      if (!found->ok()) return found->status();
      Result& result = **found;
      if (result.outcome == Outcome::kFinished) {
        runs.covers.push_back(std::move(result.cover));
      } else {
        runs.outcome = result.outcome;
        if (&found == found_.data()) runs.unfinished = std::move(result.cover);
      }
    }
    return runs;
  }

  Pool& pool_;
  const Fitted::Layout& layout_;
  const Options& options_;
  const Tuning& tuning_;
  Monitor monitor_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::vector<std::optional<absl::StatusOr<Result>>> found_;
  std::atomic<std::size_t> finished_ = 0;
};

}  // namespace

std::uint64_t seed_of_run(std::uint64_t seed, std::size_t run) {
  // Restarts draw their seeds from the lowest streams.
  return run == 0 ? seed : Random(seed, ~std::uint64_t{run}).next();
}

absl::StatusOr<Runs> search_often(Pool& pool, const Fitted::Layout& layout, const Options& options,
                                  const Tuning& tuning) {
  return Runner(pool, layout, options, tuning).run();
}

}  // namespace moses
