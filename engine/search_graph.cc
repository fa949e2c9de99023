#include "engine/search_graph.h"

#include <utility>

#include "engine/model/portable_math.h"
#include "graph/csr.h"

namespace moses {
namespace {

// How many of the sorted row's nodes lie below v. It does not branch on them, so that the
// processor overlaps the cache misses of several searches.
NodeId rank_in(std::span<const NodeId> row, NodeId v) {
  const NodeId* base = row.data();
  for (std::size_t n = row.size(); n > 1; n -= n / 2) base += base[n / 2 - 1] < v ? n / 2 : 0;
  return static_cast<NodeId>(base - row.data()) + (*base < v ? 1 : 0);
}

}  // namespace

SearchGraph::SearchGraph(Pool& pool, const Graph& graph)
    : graph_(graph), original_nodes_(graph.num_nodes()) {
  nodes_ = pool.sum<NodeId>(graph.num_nodes(), Pool::kCheapGrain,
                            [&](NodeId v) { return graph.degree(v) > 0 ? 1 : 0; });
  if (graph.first_arc(nodes_) != graph.num_arcs()) drop_isolated_nodes(pool);
  link_reverse_arcs(pool);
}

NodeId SearchGraph::internal(NodeId original) const {
  return originals_.empty() ? original : rank_in(originals_, original);
}

double SearchGraph::random_log_likelihood() const {
  const auto edges = static_cast<double>(num_edges());
  const double gaps = num_pairs() - edges;
  if (edges == 0 || gaps == 0) return 0;
  return edges * portable::log(edges / num_pairs()) + gaps * portable::log(gaps / num_pairs());
}

void SearchGraph::drop_isolated_nodes(Pool& pool) {
  originals_ = pool.gather<NodeId>(graph_.num_nodes(), Pool::kCheapGrain, [&](NodeId v, auto& out) {
    if (graph_.degree(v) > 0) out.push_back(v);
  });
  Buffer<NodeId> internals(graph_.num_nodes());
  Csr csr{Buffer<ArcId>(nodes_ + ArcId{1}), Buffer<NodeId>(num_arcs())};
  pool.for_each(nodes_, Pool::kCheapGrain, [&](NodeId v) {
    internals[originals_[v]] = v;
    csr.offsets[v] = graph_.first_arc(originals_[v]);
  });
  csr.offsets[nodes_] = num_arcs();
  pool.for_each(num_arcs(), Pool::kCheapGrain,
                [&](ArcId arc) { csr.heads[arc] = internals[head(arc)]; });
  graph_ = std::move(csr).freeze();
}

void SearchGraph::link_reverse_arcs(Pool& pool) {
  lower_degrees_.resize(nodes_);
  reverse_ranks_.resize(num_arcs());
  pool.for_each(nodes_, grain(4096), [&](NodeId u) {
    lower_degrees_[u] = rank_in(neighbors(u), u);
    for (ArcId arc = first_forward_arc(u); arc < end_arc(u); ++arc) {
      const std::span<const NodeId> row = neighbors(head(arc));
      __builtin_prefetch(row.data());
      __builtin_prefetch(row.data() + row.size() / 2);
      __builtin_prefetch(&reverse_ranks_[first_arc(head(arc))], 1);
    }
    for (ArcId arc = first_forward_arc(u); arc < end_arc(u); ++arc) {
      reverse_ranks_[arc] = rank_in(neighbors(head(arc)), u);
      reverse_ranks_[reverse(arc)] = static_cast<NodeId>(arc - first_arc(u));
    }
  });
}

}  // namespace moses
