#pragma once

#include <cmath>
#include <utility>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "moses/graph.h"

namespace moses {

inline bool is_weight(double value) { return value >= 0 && std::isfinite(value); }

// Edges as they were given: in any order and direction, with repeats and loops.
struct EdgeList {
  EdgeList() = default;
  // NOLINTNEXTLINE(google-explicit-constructor)
  EdgeList(Buffer<Edge> given, Buffer<double> their_weights = {})
      : edges(std::move(given)), weights(std::move(their_weights)) {}

  Buffer<Edge> edges;
  Buffer<double> weights;  // one for each edge, or none
};

// The edges that a simple graph has no room for. An edge in the other direction is a repeat.
struct Dropped {
  ArcId repeats = 0;
  ArcId loops = 0;
  bool mirrored = false;  // every edge had one weight in both directions, which counted once
};

struct BuiltGraph {
  Graph graph;
  Dropped dropped;
};

// Every endpoint must be below `nodes`. At its peak this holds 24 bytes for each given edge, or 40
// with weights, `list` included.
BuiltGraph build_graph(Pool& pool, NodeId nodes, EdgeList list);

// The way back: each edge once, from its lower end and in order.
EdgeList list_edges(const Graph& graph);

}  // namespace moses
