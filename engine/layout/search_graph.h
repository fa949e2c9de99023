#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "graph/runtime/prefetch.h"
#include "moses/graph.h"

namespace moses {

constexpr double count_pairs(NodeId nodes) { return nodes * (nodes - 1.0) / 2; }

// How many of the sorted nodes lie below v. It does not branch on them, so that the processor
// overlaps the cache misses of several searches. There must be at least one.
inline NodeId rank_in(std::span<const NodeId> sorted, NodeId v) {
  const NodeId* base = sorted.data();
  for (std::size_t n = sorted.size(); n > 1; n -= n / 2) {
    base += n / 2 & -std::size_t{base[n / 2 - 1] < v};
  }
  return static_cast<NodeId>(base - sorted.data()) + (*base < v ? 1 : 0);
}

// A graph as the search reads it: only the nodes that have an edge, and each arc's way back. An
// edge is named by its forward arc, the one that leaves its lower end. Where degrees are skewed,
// nodes are numbered by rising degree, so that a hub has few forward arcs, and what is kept about
// the hubs shares a few cache lines.
class SearchGraph {
 public:
  static constexpr NodeId kIsolated = std::numeric_limits<NodeId>::max();
  // Renumbering copies the arcs. It pays once a neighbour's degree is this many times the mean.
  static constexpr double kSkewed = 1.5;
  static constexpr double kVerySkewed = 8;  // the same for a search too brief to list the ways back

  enum class Order { kQuickest, kGiven };

  // Listing all the ways back does not pay for a search that takes few of them.
  enum class Reverses { kListed, kSearched };

  SearchGraph(Pool& pool, const Graph& graph, Order order = Order::kQuickest,
              Reverses reverses = Reverses::kListed);

  bool is_skewed() const { return is_skewed_; }
  bool is_very_skewed() const { return is_very_skewed_; }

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
  ArcId reverse(ArcId arc) const {
    const Rank rank = reverse_ranks_[arc];
    return rank == kFarRank ? find_reverse(arc) : first_arc(head(arc)) + rank;
  }
  // For a prefetch, which is not worth a search: the reverse if it is listed, or else the arc.
  ArcId likely_reverse(ArcId arc) const {
    const Rank rank = reverse_ranks_[arc];
    return rank == kFarRank ? arc : first_arc(head(arc)) + rank;
  }

  // The caller's graph. Under Order::kGiven, its arcs and weights stand where these do.
  const Graph& given() const { return given_; }

  // Between the ids of the caller's graph and these. A node without an edge is kIsolated.
  NodeId num_original_nodes() const { return original_nodes_; }
  NodeId original(NodeId v) const { return originals_.empty() ? v : originals_[v]; }
  NodeId internal(NodeId v) const {
    return originals_.empty() ? (v < nodes_ ? v : kIsolated) : internals_[v];
  }
  std::vector<NodeId> originals(std::span<const NodeId> sorted) const;  // sorted too

  // The log likelihood of a random graph of the same density.
  double random_log_likelihood() const { return random_log_likelihood_; }

  // Cuts the nodes into runs that hold about `arcs` arcs each, as tasks for loops over rows.
  std::size_t count_runs(std::size_t arcs) const { return Pool::count_blocks(num_arcs(), arcs); }
  std::pair<NodeId, NodeId> nodes_of_run(std::size_t run, std::size_t arcs) const {
    return {first_node_from(run * arcs), first_node_from((run + 1) * arcs)};
  }
  template <typename Visit>
  void for_nodes_of_run(std::size_t run, std::size_t arcs, Visit&& visit) const {
    const ArcId end = (run + 1) * arcs;
    for (NodeId v = first_node_from(run * arcs); v < nodes_ && first_arc(v) < end; ++v) visit(v);
  }
  template <typename Visit>
  void for_each_node(Pool& pool, std::size_t arcs, Visit&& visit) const {
    pool.for_each(count_runs(arcs), 1,
                  [&](std::size_t run) { for_nodes_of_run(run, arcs, visit); });
  }
  template <typename T, typename Term>
  T sum_over_nodes(Pool& pool, std::size_t arcs, Term&& term) const {
    return pool.sum<T>(count_runs(arcs), 1, [&](std::size_t run) {
      T sum{};
      for_nodes_of_run(run, arcs, [&](NodeId v) { sum += term(v); });
      return sum;
    });
  }

  // The one walk over a set's inner edges. Calls visit(u, v, forward arc) for each edge between its
  // nodes for which wanted(u, v) holds, which must be false if v lies outside the set. It ends
  // early if go_on() fails. `beside` is an array for the arcs, which the visitor will read.
  template <typename T, typename Wanted, typename Visit, typename GoOn>
  void for_inner_edges(std::span<const NodeId> sorted, const T* beside, Wanted&& wanted,
                       Visit&& visit, GoOn&& go_on) const {
    constexpr std::size_t kAhead = 4;
    const auto fetch = [&](std::size_t i) {
      if (i + 1 < sorted.size()) prefetch(first_forward_arc(sorted[i]), end_arc(sorted[i]), beside);
    };
    for (const NodeId v : sorted) prefetch_forward_node(v);
    for (std::size_t i = 0; i < kAhead; ++i) fetch(i);
    for (std::size_t i = 0; i + 1 < sorted.size() && go_on(); ++i) {
      fetch(i + kAhead);
      const NodeId u = sorted[i];
      for_forward_arcs_into(
          u, sorted.subspan(i + 1), [&](NodeId v) { return wanted(u, v); },
          [&](NodeId v, ArcId arc) { visit(u, v, arc); });
    }
  }

  // Calls visit(v, arc) for each neighbour v above u that lies in a set of nodes. The set is given
  // both as a sorted list and as a test, so that a long row is searched instead of scanned.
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
    const std::span<const NodeId> row = neighbors(u).subspan(lower_degrees_[u]);
    for (const NodeId v : sorted) {
      const NodeId rank = rank_in(row, v);
      if (rank < row.size() && row[rank] == v && contains(v)) visit(v, begin + rank);
    }
  }

  // What reverse(arc) reads first.
  void prefetch_arc(ArcId arc) const {
    prefetch_to_read(neighbors(0).data() + arc);
    prefetch_to_read(&reverse_ranks_[arc]);
  }
  void prefetch_node(NodeId v) const { prefetch_to_read(offsets_ + v); }
  void prefetch_forward_node(NodeId v) const {
    prefetch_node(v);
    prefetch_to_read(&lower_degrees_[v]);
  }

  // Rows are too short for the processor to see a stream in them.
  template <typename T>
  void prefetch(ArcId begin, ArcId end, const T* beside) const {
    constexpr ArcId kArcsPerLine = 16;
    for (ArcId arc = begin; arc < std::min(end, begin + 8 * kArcsPerLine); arc += kArcsPerLine) {
      prefetch_to_read(neighbors(0).data() + arc);
      prefetch_to_read(beside + arc);
    }
  }

 private:
  // Where in its head's row an arc's reverse stands. Few rows are too long for 16 bits.
  using Rank = std::uint16_t;
  static constexpr Rank kFarRank = std::numeric_limits<Rank>::max();

  void renumber(Pool& pool);
  void link_reverse_arcs(Pool& pool);
  NodeId first_node_from(ArcId arc) const;
  [[gnu::pure]] ArcId find_reverse(ArcId arc) const;

  Graph graph_;
  Graph given_;
  const ArcId* offsets_ = nullptr;
  NodeId original_nodes_;
  NodeId nodes_ = 0;
  bool is_skewed_ = false;
  bool is_very_skewed_ = false;
  bool is_by_degree_ = false;
  double random_log_likelihood_ = 0;
  Buffer<NodeId> originals_;  // both empty if the ids are the caller's
  Buffer<NodeId> internals_;
  Buffer<NodeId> lower_degrees_;  // how many of a node's neighbours lie below it
  Buffer<Rank> reverse_ranks_;
};

}  // namespace moses
