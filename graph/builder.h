#pragma once

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "moses/graph.h"

namespace moses {

// The edges that a simple graph has no room for. An edge in the other direction is a repeat.
struct Dropped {
  ArcId repeats = 0;
  ArcId loops = 0;
};

struct BuiltGraph {
  Graph graph;
  Dropped dropped;
};

// Every endpoint must be below `nodes`. At its peak this holds 24 bytes an edge, `edges` included.
BuiltGraph build_graph(Pool& pool, NodeId nodes, Buffer<Edge> edges);

}  // namespace moses
