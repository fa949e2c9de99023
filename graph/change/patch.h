#pragma once

#include "absl/status/statusor.h"
#include "graph/change/difference.h"
#include "moses/batch.h"

namespace moses {

struct PatchedGraph : LabelledGraph {
  Renumbering renumbering;
};

// The graph after the batch, or what is wrong with that. The graph may lack labels. With
// `keeps_weights` false, it must lack weights, and those of the batch are ignored.
absl::StatusOr<PatchedGraph> patch(Pool& pool, const LabelledGraph& input, const Batch& batch,
                                   bool keeps_weights);

}  // namespace moses
