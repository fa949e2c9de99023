#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "moses/graph.h"

namespace moses {

constexpr double count_pairs(NodeId nodes) { return nodes * (nodes - 1.0) / 2; }

// A graph as the search reads it: only the nodes that have an edge, and each arc's way back. An
// edge is named by its forward arc, the one that leaves its lower end.
class SearchGraph {
 public:
  SearchGraph(Pool& pool, const Graph& graph);

  NodeId num_nodes() const { return nodes_; }
  ArcId num_arcs() const { return graph_.num_arcs(); }
  ArcId num_edges() const { return graph_.num_edges(); }
  double num_pairs() const { return count_pairs(nodes_); }

  ArcId first_arc(NodeId v) const { return graph_.first_arc(v); }
  ArcId first_forward_arc(NodeId v) const { return first_arc(v) + lower_degrees_[v]; }
  ArcId end_arc(NodeId v) const { return graph_.first_arc(v + 1); }
  NodeId degree(NodeId v) const { return graph_.degree(v); }
  std::span<const NodeId> neighbors(NodeId v) const { return graph_.neighbors(v); }

  NodeId head(ArcId arc) const { return graph_.head(arc); }
  NodeId tail(ArcId arc) const { return head(reverse(arc)); }
  ArcId reverse(ArcId arc) const { return first_arc(head(arc)) + reverse_ranks_[arc]; }

  NodeId num_original_nodes() const { return original_nodes_; }
  // Node v's id in the caller's graph.
  NodeId original(NodeId v) const { return originals_.empty() ? v : originals_[v]; }
  // The inverse, for a node that has an edge.
  NodeId internal(NodeId original) const;

  // The log likelihood of a random graph of the same density.
  double random_log_likelihood() const;

  // How many nodes hold about `arcs` arcs: a grain for loops over rows.
  std::size_t grain(std::size_t arcs) const {
    return std::max<std::size_t>(1, arcs * nodes_ / std::max<ArcId>(num_arcs(), 1));
  }

  // Calls visit(v, arc) for each neighbour v above u that lies in a set of nodes. The set is given
  // both as a sorted list and as a test, so that a hub's row is searched instead of scanned.
  template <typename Contains, typename Visit>
  void for_forward_arcs_into(NodeId u, std::span<const NodeId> sorted, Contains&& contains,
                             Visit&& visit) const {
    constexpr std::size_t kArcsPerSearch = 16;
    const ArcId begin = first_forward_arc(u);
    const ArcId end = end_arc(u);
    if (end - begin <= kArcsPerSearch * sorted.size()) {
      // Which arcs pass cannot be predicted, so they are first marked without a branch.
      for (ArcId first = begin; first < end; first += 64) {
        std::uint64_t hits = 0;
        for (ArcId arc = std::min(first + 64, end); arc > first; --arc) {
          hits = 2 * hits + (contains(head(arc - 1)) ? 1 : 0);
        }
        for (; hits != 0; hits &= hits - 1) {
          const ArcId arc = first + std::countr_zero(hits);
          visit(head(arc), arc);
        }
      }
      return;
    }
    const std::span<const NodeId> row = neighbors(u);
    auto at = row.begin() + lower_degrees_[u];
    for (const NodeId v : sorted) {
      at = std::lower_bound(at, row.end(), v);
      if (at == row.end()) break;
      if (*at == v && contains(v)) visit(v, first_arc(u) + (at - row.begin()));
    }
  }

  // The one walk over a set's inner edges. Calls visit(u, v, forward arc) for each edge between its
  // nodes for which wanted(u, v) holds, which must be false if v lies outside the set. Before each
  // row it asks go_on(the next row's node), which may prefetch that.
  template <typename Wanted, typename Visit, typename GoOn>
  void for_inner_edges(std::span<const NodeId> sorted, Wanted&& wanted, Visit&& visit,
                       GoOn&& go_on) const {
    for (std::size_t i = 0; i + 1 < sorted.size() && go_on(sorted[i + 1]); ++i) {
      const NodeId u = sorted[i];
      for_forward_arcs_into(
          u, sorted.subspan(i + 1), [&](NodeId v) { return wanted(u, v); },
          [&](NodeId v, ArcId arc) { visit(u, v, arc); });
    }
  }

 private:
  void drop_isolated_nodes(Pool& pool);
  void link_reverse_arcs(Pool& pool);

  Graph graph_;
  NodeId original_nodes_;
  NodeId nodes_ = 0;
  Buffer<NodeId> originals_;      // empty if the isolated nodes came last anyway
  Buffer<NodeId> lower_degrees_;  // how many of a node's neighbours lie below it
  Buffer<NodeId> reverse_ranks_;  // where in its head's row an arc's reverse stands
};

// Lists the edges inside a set of nodes. One for each worker.
class InnerEdges {
 public:
  explicit InnerEdges(const SearchGraph& graph) : graph_(graph), inside_(graph.num_nodes()) {}

  // Calls visit(u, v, forward arc).
  template <typename Visit>
  void for_each(std::span<const NodeId> sorted, Visit&& visit) {
    for (const NodeId v : sorted) inside_[v] = 1;
    graph_.for_inner_edges(
        sorted, [&](NodeId /*u*/, NodeId v) { return inside_[v] != 0; }, visit,
        [](NodeId /*next*/) { return true; });
    for (const NodeId v : sorted) inside_[v] = 0;
  }

 private:
  const SearchGraph& graph_;
  std::vector<std::uint8_t> inside_;
};

}  // namespace moses
