#pragma once

#include <string_view>

#include "graph/runtime/pool.h"
#include "moses/update.h"

namespace moses {

// The tracker's calls, for callers that have a pool. The `threads` of the options are not used.
struct Tracking {
  static absl::StatusOr<Tracker> start(Pool& pool, LabelledGraph input, Options options);
  static absl::StatusOr<Tracker> resume(Pool& pool, LabelledGraph input, Cover cover, StableIds ids,
                                        Options options);
  static absl::StatusOr<Tracker> load(Pool& pool, std::string_view bytes);
  // With these options in the place of the tracker's own.
  static absl::Status update(Pool& pool, Tracker& tracker, const Batch& batch,
                             const Options& options);
};

}  // namespace moses
