// An update in time for what its batch touches. The cover is carried over, a window is opened
// around the worn nodes and communities, and the usual passes search it under the standing
// parameters.
#pragma once

#include <optional>

#include "engine/parallel/tuning.h"
#include "engine/update/moment.h"

namespace moses {

// `next` has the graph after the edit, and still the cover from before. Returns false if this needs
// a pass over the whole graph instead; `next` is then of no use.
absl::StatusOr<bool> mend_locally(Pool& pool, Moment& next, const Edit& edit,
                                  const Options& options, const Tuning& tuning);

// The same for an edit that only adds one node with its edges. Only that node moves.
absl::Status place_locally(Moment& next, const Edit& edit, const Options& options, Tuning tuning);

}  // namespace moses
