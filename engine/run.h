// The entry points for callers that already have a pool, and want its ledger to cover the search.
#pragma once

#include "engine/overlaps.h"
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

// What is known of an earlier graph, under this one's ids.
struct Carried {
  const Cover& cover;
  const Fit* fit = nullptr;      // the parameters that the degree-corrected model starts from
  Overlaps* overlaps = nullptr;  // replaced by the result's, or emptied
};

// As detect, but only what differs from the earlier graph is searched again.
absl::StatusOr<Result> mend(Pool& pool, const Graph& graph, const Carried& carried,
                            const Difference& difference, const Options& options,
                            const Tuning& tuning);

absl::Status check_threads(int threads);
// Refuses options that are out of range, or that do not go together.
absl::Status check_options(const Options& options);

}  // namespace moses
