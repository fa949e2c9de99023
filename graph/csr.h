#pragma once

#include "graph/runtime/buffer.h"
#include "moses/graph.h"

namespace moses {

// The arrays of a graph under construction.
struct Csr {
  Buffer<ArcId> offsets;
  Buffer<NodeId> heads;

  static const ArcId* offsets_of(const Graph& graph) { return graph.offsets_; }

  // The rows must already be sorted, symmetric, and free of repeats and loops.
  Graph freeze() && {
    const auto arrays = std::make_shared<const Csr>(std::move(*this));
    Graph graph;
    graph.nodes_ = static_cast<NodeId>(arrays->offsets.size() - 1);
    graph.arcs_ = arrays->offsets.back();
    graph.offsets_ = arrays->offsets.data();
    graph.heads_ = arrays->heads.data();
    graph.storage_ = arrays;
    return graph;
  }
};

}  // namespace moses
