// The one rule for batches, which moses/batch.h states.
#pragma once

#include "absl/status/statusor.h"
#include "graph/change/live_graph.h"
#include "graph/options/twins.h"
#include "moses/batch.h"

namespace moses {

absl::Status check_distinct(const Labels& labels);

// What the batch would do to the graph, or what is wrong with it. The edit borrows its labels. With
// `keeps_weights` false, the graph must lack weights, and those of the batch are ignored.
absl::StatusOr<Edit> edit_of(Pool& pool, const LiveGraph& graph, const Batch& batch,
                             bool keeps_weights, Twins twins = Twins::kRefused);

}  // namespace moses
