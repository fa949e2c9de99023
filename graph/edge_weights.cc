#include "graph/edge_weights.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "graph/runtime/pages.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

struct Row {
  Edge edge;
  double weight;

  Edge pair() const { return {std::min(edge.u, edge.v), std::max(edge.u, edge.v)}; }
};

Buffer<Row> take_sorted_rows(Pool& pool, int id_bits, EdgeList& list) {
  Buffer<Row> rows(list.edges.size());
  pool.for_each(rows.size(), Pool::kCheapGrain, [&](std::size_t i) {
    rows[i] = {list.edges[i], list.weights[i]};
  });
  discard(pool, list.edges);
  discard(pool, list.weights);
  Buffer<Row> spare(rows.size());
  radix_sort(pool, rows, spare, 2 * id_bits, [id_bits](const Row& row) {
    return std::uint64_t{row.pair().u} << id_bits | row.pair().v;
  });
  discard(pool, spare);
  return rows;
}

// The weight in each direction of the edge whose rows come first. The smallest are added first.
std::array<double, 2> sum_by_direction(std::span<const Row> rows, std::vector<Row>& repeats) {
  repeats.assign(rows.begin(), std::ranges::find_if(rows, [&](const Row& row) {
                   return row.pair() != rows[0].pair();
                 }));
  std::ranges::sort(repeats, {}, &Row::weight);
  std::array<double, 2> sums{};
  for (const auto& [edge, weight] : repeats) sums[edge.u < edge.v ? 0 : 1] += weight;
  return sums;
}

}  // namespace

Dropped add_up_repeats(Pool& pool, int id_bits, EdgeList& list) {
  Buffer<Row> rows = take_sorted_rows(pool, id_bits, list);
  const auto is_loop = [&](std::size_t i) { return rows[i].edge.u == rows[i].edge.v; };
  const auto is_first = [&](std::size_t i) {
    return !is_loop(i) && (i == 0 || rows[i].pair() != rows[i - 1].pair());
  };
  std::vector<std::size_t> starts(Pool::count_blocks(rows.size(), Pool::kCheapGrain));
  pool.for_blocks(rows.size(), Pool::kCheapGrain, [&](Block block) {
    std::size_t firsts = 0;
    for (std::size_t i = block.begin; i < block.end; ++i) firsts += is_first(i);
    starts[block.index] = firsts;
  });
  const std::size_t count = pool.exclusive_scan(std::span(starts));
  list.edges.resize(count);
  list.weights.resize(count);

  PerWorker<std::vector<Row>> repeats(pool);
  const auto one_sided =
      pool.sum<std::size_t>(starts.size(), 1, [&](std::size_t block, int worker) {
        std::size_t unequal = 0;
        std::size_t place = starts[block];
        for (std::size_t i = block * Pool::kCheapGrain;
             i < std::min((block + 1) * Pool::kCheapGrain, rows.size()); ++i) {
          if (!is_first(i)) continue;
          const auto [up, down] = sum_by_direction(std::span(rows).subspan(i), repeats[worker]);
          list.edges[place] = rows[i].pair();
          list.weights[place++] = std::min(up + down, std::numeric_limits<double>::max());
          unequal += up != down;
        }
        return unequal;
      });
  const auto loops = pool.sum<ArcId>(rows.size(), Pool::kCheapGrain, is_loop);
  const ArcId repeated = rows.size() - count - loops;
  const bool mirrored = one_sided == 0 && repeated > 0;
  if (mirrored)
    pool.for_each(count, Pool::kCheapGrain, [&](std::size_t i) { list.weights[i] /= 2; });
  discard(pool, rows);
  return {repeated, loops, mirrored};
}

Buffer<double> spread_over_arcs(Pool& pool, const Graph& graph, std::span<const double> weights) {
  constexpr std::size_t kNodesPerTask = 256;
  const auto rank_of = [&](NodeId v, NodeId in_row) -> ArcId {
    return std::ranges::lower_bound(graph.neighbors(in_row), v) - graph.neighbors(in_row).begin();
  };
  Buffer<ArcId> first_edge(graph.num_nodes());
  pool.for_each(graph.num_nodes(), 8 * kNodesPerTask,
                [&](NodeId u) { first_edge[u] = graph.degree(u) - rank_of(u, u); });
  pool.exclusive_scan(std::span(first_edge));
  Buffer<double> by_arc(graph.num_arcs());
  pool.for_each(graph.num_nodes(), kNodesPerTask, [&](NodeId u) {
    ArcId edge = first_edge[u];
    for (ArcId arc = graph.first_arc(u) + rank_of(u, u); arc < graph.first_arc(u + 1); ++arc) {
      const NodeId v = graph.head(arc);
      by_arc[arc] = by_arc[graph.first_arc(v) + rank_of(u, v)] = weights[edge++];
    }
  });
  return by_arc;
}

}  // namespace moses
