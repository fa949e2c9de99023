// The scales above a cover: unions of its communities, where their joining pauses.
#pragma once

#include <vector>

#include "engine/parallel/tuning.h"
#include "graph/runtime/pool.h"

namespace moses {

// From coarse to fine. Each community of one lies in one of the one before.
std::vector<Cover> unions_of(Pool& pool, const Graph& graph, const Cover& cover, const Fit& fit,
                             Weighting weighting, const Tuning::Levels& tuning);

}  // namespace moses
