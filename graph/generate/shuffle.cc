#include "graph/generate/shuffle.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "graph/builder.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/prefetch.h"

namespace moses {
namespace {

std::uint64_t key(Edge e) { return std::uint64_t{std::min(e.u, e.v)} << 32 | std::max(e.u, e.v); }

void trade_ends(std::span<Edge> edges, double swaps, Random& random,
                absl::FunctionRef<bool()> go_on) {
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
      if (random.below(2) == 0) std::swap(one->u, one->v);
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

}  // namespace

Graph shuffled_copy(Pool& pool, const Graph& graph, double swaps_per_edge, Random random,
                    absl::FunctionRef<bool()> go_on) {
  EdgeList list = list_edges(graph);
  trade_ends(list.edges, swaps_per_edge * static_cast<double>(list.edges.size()), random, go_on);
  random.shuffle(std::span(list.weights));
  return build_graph(pool, graph.num_nodes(), std::move(list)).graph;
}

}  // namespace moses
