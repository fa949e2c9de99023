// The entry points for callers that already have a pool, and want its ledger to cover the search.
#pragma once

#include "graph/runtime/pool.h"
#include "moses/detect.h"

namespace moses {

struct Tuning;

// A degree dispersion above this is worth a suggestion to try the degree-corrected model.
inline constexpr double kSkewedDispersion = 2;

absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options);
// The same with other constants than the preset's, for tests.
absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options,
                              const Tuning& tuning);
absl::StatusOr<Fit> score(Pool& pool, const Graph& graph, const Cover& cover, Model model,
                          std::optional<double> resolution = {});

// Refuses options that are out of range, or that do not go together.
absl::Status check_options(const Options& options);

}  // namespace moses
