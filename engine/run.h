// The entry points for callers that already have a pool, and want its ledger to cover the search.
#pragma once

#include "graph/runtime/pool.h"
#include "moses/detect.h"

namespace moses {

struct Difference;
struct Tuning;

// A degree dispersion above this is worth a suggestion to try the degree-corrected model.
inline constexpr double kSkewedDispersion = 2;

absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options);
// The same with other constants than the preset's, for tests.
absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options,
                              const Tuning& tuning);
absl::StatusOr<Fit> score(Pool& pool, const Graph& graph, const Cover& cover, Model model,
                          std::optional<double> resolution = {});

// As detect, from a cover of an earlier graph, of which only what differs is searched again. The
// degree-corrected model starts from the parameters of `fit`, unless that is null.
absl::StatusOr<Result> mend(Pool& pool, const Graph& graph, const Cover& cover, const Fit* fit,
                            const Difference& difference, const Options& options,
                            const Tuning& tuning);

absl::Status check_threads(int threads);
// Refuses options that are out of range, or that do not go together.
absl::Status check_options(const Options& options);

}  // namespace moses
