// The connected pieces of a set of nodes. One for each worker.
#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <vector>

#include "engine/layout/search_graph.h"
#include "moses/cover.h"

namespace moses {

class Pieces {
 public:
  explicit Pieces(const SearchGraph& graph)
      : graph_(graph), parents_(graph.num_nodes(), kOutside) {}

  // The largest first, or none if the set is connected.
  Cover of(const Community& sorted) {
    if (sorted.empty()) return {};
    for (const NodeId v : sorted) parents_[v] = v;
    std::size_t count = sorted.size();
    graph_.for_inner_edges(
        sorted, graph_.neighbors(0).data(),
        [&](NodeId /*u*/, NodeId v) { return parents_[v] != kOutside; },
        [&](NodeId u, NodeId v, ArcId /*arc*/) {
          const NodeId one = root_of(u);
          const NodeId other = root_of(v);
          parents_[std::max(one, other)] = std::min(one, other);
          count -= one != other ? 1 : 0;
        },
        [&] { return count > 1; });
    Cover pieces;
    if (count > 1) {
      pieces.resize(sorted.size());
      for (const NodeId v : sorted) pieces[rank_in(sorted, root_of(v))].push_back(v);
      std::ranges::stable_sort(pieces, std::greater(), &Community::size);
      pieces.resize(count);
    }
    for (const NodeId v : sorted) parents_[v] = kOutside;
    return pieces;
  }

 private:
  static constexpr NodeId kOutside = std::numeric_limits<NodeId>::max();

  NodeId root_of(NodeId v) {
    for (; parents_[v] != v; v = parents_[v]) parents_[v] = parents_[parents_[v]];
    return v;
  }

  const SearchGraph& graph_;
  std::vector<NodeId> parents_;  // of the members, in a tree for each piece
};

}  // namespace moses
