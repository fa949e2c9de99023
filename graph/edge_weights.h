// The two steps that weights add to building a graph.
#pragma once

#include <span>

#include "graph/builder.h"

namespace moses {

// Leaves each edge once, as a (low, high) pair in order, with the weight that moses/graph.h
// promises. The order of the given edges does not touch a bit of it. Ends are below 2^id_bits.
Dropped add_up_repeats(Pool& pool, int id_bits, EdgeList& list);

// From a weight for each edge, in that order, to one for each arc.
Buffer<double> spread_over_arcs(Pool& pool, const Graph& graph, std::span<const double> weights);

}  // namespace moses
