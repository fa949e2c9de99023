// The calls of moses/detect.h and moses/update.h that keep no state, for callers that have a pool
// and want its ledger to cover the search.
#pragma once

#include "engine/fitted/fitted.h"
#include "moses/labels.h"

namespace moses {

inline absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options) {
  return Fitted::result_of(pool, Fitted::search(pool, graph, options));
}
// With other constants than the preset's, for tests.
inline absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options,
                                     const Tuning& tuning) {
  return Fitted::result_of(pool, Fitted::search(pool, graph, options, &tuning));
}

absl::StatusOr<Result> update(Pool& pool, const LabelledGraph& before, const Cover& cover,
                              const StableIds& ids, const LabelledGraph& after,
                              const Options& options);

// Refuses labels that are not the graph's. It may have none.
absl::Status check_labels(const LabelledGraph& input);

}  // namespace moses
