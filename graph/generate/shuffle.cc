#include "graph/generate/shuffle.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "graph/builder.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/prefetch.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

std::uint64_t key(Edge e) { return std::uint64_t{std::min(e.u, e.v)} << 32 | std::max(e.u, e.v); }

// Unless the edges may turn, only their second ends move.
void trade_ends(std::span<Edge> edges, double swaps_per_edge, bool may_turn, Random& random,
                absl::FunctionRef<bool()> go_on) {
  const double swaps = swaps_per_edge * static_cast<double>(edges.size());
  HashSet<std::uint64_t> taken(edges.size());
  for (const Edge e : edges) taken.insert(key(e));
  // Drawn a few at a time, so that their cache misses overlap.
  std::array<std::pair<Edge*, Edge*>, 32> trades;
  for (std::size_t done = 0; static_cast<double>(done) < swaps && go_on(); done += trades.size()) {
    for (auto& [one, other] : trades) {
      prefetch_to_read(one = &edges[random.below(edges.size())]);
      prefetch_to_read(other = &edges[random.below(edges.size())]);
    }
    for (const auto& [one, other] : trades) {
      if (may_turn && random.below(2) == 0) std::swap(one->u, one->v);
      for (const Edge e : {*one, *other, Edge{one->u, other->v}, Edge{other->u, one->v}})
        taken.prefetch(key(e));
    }
    for (const auto& [one, other] : trades) {
      const Edge first = {one->u, other->v};
      const Edge second = {other->u, one->v};
      if (first.u == first.v || second.u == second.v || taken.contains(key(first)) ||
          taken.contains(key(second)))
        continue;
      taken.erase(key(std::exchange(*one, first)));
      taken.erase(key(std::exchange(*other, second)));
      taken.insert(key(first));
      taken.insert(key(second));
    }
  }
}

// Colours the nodes at random, and trades only ends of one colour. An edge then keeps its pair of
// colours, so that the edges of each pair are a task that needs no others, and fits the cache.
void trade_by_colour(Pool& pool, Buffer<Edge>& edges, std::uint64_t colours, double swaps_per_edge,
                     Random& random, absl::FunctionRef<bool()> go_on) {
  constexpr int kColourings = 3;  // as each keeps a node's number of neighbours of each colour
  const std::uint64_t pairs = colours * colours;
  Buffer<Edge> spare(edges.size());
  for (int round = 0; round < kColourings && go_on(); ++round) {
    const std::uint64_t seed = random.next();
    const auto colour = [=](NodeId v) { return (mix(seed + v) >> 32) * colours >> 32; };
    const auto pair_of = [=](Edge e) { return colour(e.u) * colours + colour(e.v); };
    pool.for_each(edges.size(), Pool::kCheapGrain, [&](std::size_t i) {
      const Edge e = edges[i];
      edges[i] = colour(e.u) <= colour(e.v) ? e : Edge{e.v, e.u};
    });
    radix_sort(pool, edges, spare, static_cast<int>(std::bit_width(pairs - 1)), pair_of);
    std::vector<std::span<Edge>> tasks(pairs);
    pool.for_each(pairs, 16, [&](std::uint64_t pair) {
      tasks[pair] = std::ranges::equal_range(edges, pair, {}, pair_of);
    });
    pool.for_each(pairs, 1, [&](std::uint64_t pair) {
      Random own(seed, pair);
      trade_ends(tasks[pair], swaps_per_edge / kColourings, pair / colours == pair % colours, own,
                 go_on);
    });
  }
}

}  // namespace

Graph shuffled_copy(Pool& pool, const Graph& graph, double swaps_per_edge, Random random,
                    absl::FunctionRef<bool()> go_on) {
  EdgeList list = list_edges(graph);
  if (list.edges.size() < kEdgesToShuffleInParallel) {
    trade_ends(list.edges, swaps_per_edge, /*may_turn=*/true, random, go_on);
  } else {
    constexpr double kEdgesPerTask = 8192;
    const double colours = std::sqrt(2 * static_cast<double>(list.edges.size()) / kEdgesPerTask);
    trade_by_colour(pool, list.edges, std::lround(colours), swaps_per_edge, random, go_on);
  }
  random.shuffle(std::span(list.weights));
  return build_graph(pool, graph.num_nodes(), std::move(list)).graph;
}

}  // namespace moses
