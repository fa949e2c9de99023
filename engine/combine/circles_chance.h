// Whether a cover of many small circles says more than the degrees do. Under the MOSES model, hubs
// gather into communities even in a graph whose edges were shuffled.
#pragma once

#include "absl/status/statusor.h"
#include "engine/parallel/tuning.h"
#include "graph/runtime/pool.h"
#include "moses/cover.h"

namespace moses {

// In nats, from a few of the communities, until they have `enough`. Members must ascend.
double sampled_evidence(Pool& pool, const Graph& graph, const Cover& cover, double enough);

// If those few leave it open, the degree-corrected model decides if it may, and else it is chance.
absl::StatusOr<bool> are_beyond_chance(Pool& pool, const Graph& graph, const Cover& cover,
                                       const Tuning::Chance& tuning, bool may_fit);

}  // namespace moses
