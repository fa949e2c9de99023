// The calls of the public headers that keep no state, for callers that have a pool and want its
// ledger to cover the search.
#pragma once

#include "engine/combine/runs.h"
#include "moses/hierarchy.h"
#include "moses/labels.h"

namespace moses {

absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options);
// With other constants than the preset's, for tests.
absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options,
                              const Tuning& tuning);

absl::StatusOr<Result> consensus(Pool& pool, const Graph& graph, Runs runs, const Options& options);

absl::StatusOr<Hierarchy> hierarchy(Pool& pool, const Graph& graph, const Options& options);

absl::StatusOr<Result> update(Pool& pool, const LabelledGraph& before, const Cover& cover,
                              const StableIds& ids, const LabelledGraph& after,
                              const Options& options, const Backlog& backlog);

absl::Status check_backlog(const Backlog& backlog, const Graph& graph);
// Refuses labels that are not the graph's. It may have none.
absl::Status check_labels(const LabelledGraph& input);

}  // namespace moses
