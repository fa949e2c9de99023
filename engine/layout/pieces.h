// The connected pieces of a set of nodes. One for each worker.
#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <vector>

#include "engine/layout/inner_edges.h"
#include "moses/cover.h"

namespace moses {

class Pieces {
 public:
  explicit Pieces(const SearchGraph& graph) : graph_(graph), inner_edges_(graph) {}

  // The largest first, or none if the set is connected.
  Cover of(const Community& sorted) {
    if (sorted.empty()) return {};
    parents_.resize(sorted.size());
    std::iota(parents_.begin(), parents_.end(), 0);
    std::size_t count = sorted.size();
    inner_edges_.for_each(
        sorted, graph_.neighbors(0).data(),
        [&](NodeId u, NodeId v, ArcId /*arc*/) {
          const NodeId one = root_of(inner_edges_.rank(u));
          const NodeId other = root_of(inner_edges_.rank(v));
          parents_[std::max(one, other)] = std::min(one, other);
          count -= one != other ? 1 : 0;
        },
        [&] { return count > 1; });
    if (count == 1) return {};
    Cover pieces(sorted.size());
    for (NodeId rank = 0; rank < sorted.size(); ++rank)
      pieces[root_of(rank)].push_back(sorted[rank]);
    std::ranges::stable_sort(pieces, std::greater(), &Community::size);
    pieces.resize(count);
    return pieces;
  }

 private:
  NodeId root_of(NodeId rank) {
    for (; parents_[rank] != rank; rank = parents_[rank]) parents_[rank] = parents_[parents_[rank]];
    return rank;
  }

  const SearchGraph& graph_;
  InnerEdges inner_edges_;
  Buffer<NodeId> parents_;  // by rank, in a tree for each piece
};

}  // namespace moses
