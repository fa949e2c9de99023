#pragma once

#include <span>
#include <type_traits>

#include "engine/layout/search_graph.h"
#include "graph/runtime/sparse_array.h"

namespace moses {

// Lists the edges inside a set of nodes. One for each worker.
class InnerEdges {
 public:
  explicit InnerEdges(const SearchGraph& graph) : graph_(graph), marks_(graph.num_nodes()) {}

  // Calls visit(u, v, forward arc), which may read the array `beside` there, until go_on() fails.
  template <typename T, typename Visit, typename GoOn = std::true_type>
  void for_each(std::span<const NodeId> sorted, const T* beside, Visit&& visit, GoOn go_on = {}) {
    for (NodeId mark = 0; const NodeId v : sorted) marks_.at(v) = ++mark;
    graph_.for_inner_edges(
        sorted, beside,
        [mark_of = marks_.reader()](NodeId /*u*/, NodeId v) { return mark_of(v) != 0; }, visit,
        go_on);
    marks_.clear(sorted);
  }

  // For the visitor: where a node stands in the set.
  NodeId rank(NodeId v) const { return marks_[v] - 1; }

 private:
  const SearchGraph& graph_;
  SparseArray<NodeId> marks_;
};

}  // namespace moses
