#pragma once

#include <span>
#include <vector>

#include "graph/runtime/random.h"
#include "moses/graph.h"

namespace moses::generator {

// The edges of a random simple graph in which node v has degrees[v] neighbours. If there is no such
// graph, some nodes get fewer.
std::vector<Edge> realise_degrees(std::span<const NodeId> degrees, Random& random);

}  // namespace moses::generator
