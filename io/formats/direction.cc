#include "io/formats/direction.h"

#include <algorithm>

#include "graph/runtime/sort.h"

namespace moses {
namespace {

std::uint64_t arc_key(Edge e) { return std::uint64_t{e.u} << 32 | e.v; }

template <typename Edges>
bool is_returned(Edge e, const Edges& sorted) {
  return std::ranges::binary_search(sorted, arc_key({e.v, e.u}), {}, arc_key);
}

}  // namespace

std::uint64_t drop_one_way(Pool& pool, EdgeList& list, const std::vector<bool>& undirected) {
  Buffer<Edge>& edges = list.edges;
  Buffer<Edge> sorted(edges.begin(), edges.end());
  merge_sort(pool, sorted, [](Edge a, Edge b) { return arc_key(a) < arc_key(b); });
  const Buffer<Edge> loops =
      pool.gather<Edge>(edges.size(), Pool::kCheapGrain, [&](std::size_t i, auto& out) {
        const Edge e = edges[i];
        if ((i < undirected.size() && undirected[i]) || is_returned(e, sorted)) return;
        edges[i] = {e.u, e.u};
        out.push_back({e.v, e.v});
      });
  edges.insert(edges.end(), loops.begin(), loops.end());
  if (!list.weights.empty()) list.weights.resize(edges.size(), 1);
  return loops.size();
}

bool has_returned_tie(std::vector<Edge> edges) {
  std::ranges::sort(edges, {}, arc_key);
  return std::ranges::any_of(edges, [&](Edge e) { return e.u != e.v && is_returned(e, edges); });
}

}  // namespace moses
