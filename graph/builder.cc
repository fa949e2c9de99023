// Builds a CSR graph by sorting. The edges, as (low, high) pairs in order, are the upper halves of
// the rows; sorted again by their high ends they are the lower halves. Every task is a slice of
// edges, so a hub costs nothing extra, and no counter is shared.
#include "graph/builder.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "graph/csr.h"
#include "graph/edge_weights.h"
#include "graph/runtime/pages.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

// Copies the sorted `edges` to `kept`, but for loops and repeats.
Dropped simplify(Pool& pool, const Buffer<Edge>& edges, Buffer<Edge>& kept) {
  const auto keeps = [&](std::size_t i) {
    return edges[i].u != edges[i].v && (i == 0 || edges[i] != edges[i - 1]);
  };
  std::vector<std::size_t> starts(Pool::count_blocks(edges.size(), Pool::kCheapGrain));
  pool.for_blocks(edges.size(), Pool::kCheapGrain, [&](Block block) {
    std::size_t count = 0;
    for (std::size_t i = block.begin; i < block.end; ++i) count += keeps(i);
    starts[block.index] = count;
  });
  kept.resize(pool.exclusive_scan(std::span(starts)));
  pool.for_blocks(edges.size(), Pool::kCheapGrain, [&](Block block) {
    Edge* out = kept.data() + starts[block.index];
    for (std::size_t i = block.begin; i < block.end; ++i) {
      if (keeps(i)) *out++ = edges[i];
    }
  });
  const auto loops = pool.sum<ArcId>(edges.size(), Pool::kCheapGrain,
                                     [&](std::size_t i) { return edges[i].u == edges[i].v; });
  return {.repeats = edges.size() - kept.size() - loops, .loops = loops};
}

// For each node up to and including `nodes`, how many of the edges have a smaller `end`.
Buffer<ArcId> row_starts(Pool& pool, NodeId nodes, const Buffer<Edge>& sorted, NodeId Edge::*end) {
  Buffer<ArcId> starts = pool.filled<ArcId>(std::size_t{nodes} + 1, sorted.size());
  pool.for_each(sorted.size(), Pool::kCheapGrain, [&](std::size_t i) {
    for (NodeId v = i == 0 ? 0 : sorted[i - 1].*end + 1; v <= sorted[i].*end; ++v) starts[v] = i;
  });
  return starts;
}

int id_bits(NodeId nodes) {
  return static_cast<int>(std::bit_width(std::max<NodeId>(nodes, 1) - 1));
}

BuiltGraph build_plain(Pool& pool, NodeId nodes, Buffer<Edge> edges) {
  const int bits = id_bits(nodes);
  const auto low_then_high = [bits](Edge e) { return std::uint64_t{e.u} << bits | e.v; };
  pool.for_each(edges.size(), Pool::kCheapGrain, [&](std::size_t i) {
    const Edge e = edges[i];
    edges[i] = {std::min(e.u, e.v), std::max(e.u, e.v)};
  });
  const auto descents = pool.sum<std::size_t>(edges.size(), Pool::kCheapGrain, [&](std::size_t i) {
    return i > 0 && low_then_high(edges[i]) < low_then_high(edges[i - 1]);
  });
  Buffer<Edge> upper(edges.size());
  if (descents > 0) radix_sort(pool, edges, upper, 2 * bits, low_then_high);
  const Dropped dropped = simplify(pool, edges, upper);

  const std::size_t count = upper.size();
  Buffer<Edge> lower = std::move(edges);
  drop_pages(pool, std::as_bytes(std::span(lower).subspan(count)));
  lower.resize(count);
  pool.for_each(count, Pool::kCheapGrain, [&](std::size_t i) { lower[i] = upper[i]; });
  Buffer<Edge> spare(count);
  radix_sort(pool, lower, spare, bits, [](Edge e) { return e.v; });
  discard(pool, spare);

  Buffer<ArcId> upper_starts = row_starts(pool, nodes, upper, &Edge::u);
  Buffer<ArcId> lower_starts = row_starts(pool, nodes, lower, &Edge::v);
  Csr csr;
  csr.heads.resize(2 * count);
  pool.for_each(count, Pool::kCheapGrain, [&](std::size_t i) {
    csr.heads[i + upper_starts[lower[i].v]] = lower[i].u;
    csr.heads[i + lower_starts[upper[i].u + 1]] = upper[i].v;
  });
  csr.offsets = std::move(upper_starts);
  pool.for_each(csr.offsets.size(), Pool::kCheapGrain,
                [&](std::size_t v) { csr.offsets[v] += lower_starts[v]; });
  discard(pool, lower_starts);
  discard(pool, lower);
  discard(pool, upper);
  return {std::move(csr).freeze(), dropped};
}

}  // namespace

BuiltGraph build_graph(Pool& pool, NodeId nodes, EdgeList list) {
  if (list.weights.empty()) return build_plain(pool, nodes, std::move(list.edges));
  const Dropped dropped = add_up_repeats(pool, id_bits(nodes), list);
  const Graph graph = build_plain(pool, nodes, std::move(list.edges)).graph;
  Buffer<double> weights = spread_over_arcs(pool, graph, list.weights);
  discard(pool, list.weights);
  return {Csr::with_weights(graph, std::move(weights)), dropped};
}

EdgeList list_edges(const Graph& graph) {
  EdgeList list;
  list.edges.reserve(graph.num_edges());
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    for (ArcId arc = graph.first_arc(u); arc < graph.first_arc(u + 1); ++arc) {
      if (graph.head(arc) < u) continue;
      list.edges.push_back({u, graph.head(arc)});
      if (graph.has_weights()) list.weights.push_back(graph.weight(arc));
    }
  }
  return list;
}

}  // namespace moses
