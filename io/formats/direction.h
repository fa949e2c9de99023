// Which ties are returned. Only the edges as they were given can tell, before they become a graph.
#pragma once

#include <cstdint>
#include <vector>

#include "graph/builder.h"
#include "graph/runtime/pool.h"

namespace moses {

// Turns each edge whose reverse is not in the list into two loops, which keep its nodes, and
// returns their number. An edge that is `undirected` returns itself; that list may end early.
std::uint64_t drop_one_way(Pool& pool, EdgeList& list, const std::vector<bool>& undirected);

bool has_returned_tie(std::vector<Edge> edges);

}  // namespace moses
