// The result that several covers give together, with its confidences and its verdict.
#pragma once

#include "engine/combine/runs.h"

namespace moses {

absl::StatusOr<Result> combine(Pool& pool, const Graph& graph, const Fitted::Layout& layout,
                               Runs runs, const Options& options, const Tuning& tuning);

}  // namespace moses
