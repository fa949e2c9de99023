#pragma once

#include "absl/functional/function_ref.h"
#include "graph/runtime/pool.h"
#include "graph/runtime/random.h"
#include "moses/graph.h"

namespace moses {

inline constexpr ArcId kEdgesToShuffleInParallel = 1 << 15;

// A random graph with the same degrees, and with the same weights dealt out anew. Pairs of edges
// trade ends, unless that makes a loop or a repeat. The trading ends early once go_on() fails,
// which any thread may call.
Graph shuffled_copy(Pool& pool, const Graph& graph, double swaps_per_edge, Random random,
                    absl::FunctionRef<bool()> go_on);

}  // namespace moses
