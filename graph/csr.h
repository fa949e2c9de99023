#pragma once

#include <memory>
#include <utility>

#include "graph/runtime/buffer.h"
#include "moses/graph.h"

namespace moses {

// The arrays of a graph under construction.
struct Csr {
  Buffer<ArcId> offsets;
  Buffer<NodeId> heads;

  static const ArcId* offsets_of(const Graph& graph) { return graph.offsets_; }
  static const double* weights_of(const Graph& graph) { return graph.weights_; }

  // The same graph with a weight for each arc, equal on both arcs of an edge.
  static Graph with_weights(Graph graph, Buffer<double> weights) {
    using Storage = std::pair<std::shared_ptr<const void>, Buffer<double>>;
    const auto both = std::make_shared<const Storage>(graph.storage_, std::move(weights));
    graph.weights_ = both->second.empty() ? nullptr : both->second.data();
    graph.storage_ = both;
    return graph;
  }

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
