#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "absl/functional/function_ref.h"
#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "moses/graph.h"

namespace moses::generator {

// Mends loops, repeats and the pairs that are `barred`, by trading ends with other edges of the
// same group, so that each node keeps its degree in each group. Group g is the edges from starts[g]
// up to starts[g + 1]. An edge that cannot be mended becomes a loop. Returns how many did, but
// gives up as soon as that is above `max_lost`.
std::size_t rewire(Pool& pool, NodeId nodes, Buffer<Edge>& edges,
                   std::span<const std::size_t> starts, absl::FunctionRef<bool(Edge)> barred,
                   std::size_t max_lost, std::uint64_t seed);

}  // namespace moses::generator
