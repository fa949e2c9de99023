#pragma once

#include <string_view>

#include "graph/change/edit.h"
#include "graph/runtime/pool.h"
#include "moses/update.h"

namespace moses {

struct Tuning;

// The tracker's calls, for callers that have a pool. The `threads` of the options are not used.
struct Tracking {
  static absl::StatusOr<Tracker> start(Pool& pool, LabelledGraph input, Options options,
                                       Twins twins);
  static absl::StatusOr<Tracker> resume(Pool& pool, LabelledGraph input, Cover cover, StableIds ids,
                                        Options options, Backlog backlog, Twins twins);
  static absl::StatusOr<Tracker> load(Pool& pool, std::string_view bytes);
  // With these options in the place of the tracker's own. Tests may give other constants.
  static absl::Status update(Pool& pool, Tracker& tracker, const Batch& batch,
                             const Options& options, Twins twins, const Tuning* tuning = nullptr);

  // They stay as they are when the tracker goes on.
  static absl::StatusOr<std::shared_ptr<const LabelledGraph>> input(Pool& pool,
                                                                    const Tracker& tracker);
  static absl::StatusOr<std::shared_ptr<const Result>> result(Pool& pool, const Tracker& tracker);
  static bool has_weights(const Tracker& tracker);
};

}  // namespace moses
