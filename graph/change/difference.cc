#include "graph/change/difference.h"

#include <algorithm>
#include <string_view>
#include <vector>

#include "graph/runtime/hash_table.h"
#include "graph/runtime/sort.h"

namespace moses {

Renumbering::Renumbering(Pool& pool, const Labels& before, const Labels& after)
    : ids_(before.size()) {
  HashMap<std::string_view, NodeId> nodes(after.size());
  for (NodeId v = 0; v < after.size(); ++v) nodes.try_emplace(after[v], v);
  pool.for_each(ids_.size(), 2048, [&](NodeId v) {
    const auto found = nodes.find(before[v]);
    ids_[v] = found == nodes.end() ? kGone : found->second;
  });
}

std::vector<NodeId> Difference::worn(const Graph& graph) const {
  std::vector<NodeId> nodes;
  for (NodeId v = 0; v < graph.num_nodes(); ++v) {
    if (changes[v] > 0 && graph.degree(v) > 0) nodes.push_back(v);
  }
  return nodes;
}

void Difference::wear_out(const Graph& graph, std::span<const NodeId> nodes) {
  for (const NodeId v : nodes) {
    changes[v] = graph.degree(v);
    share += share_of(changes[v], graph.num_arcs());
  }
}

Difference difference(Pool& pool, const Graph& before, const Graph& after,
                      const Renumbering& renumbering) {
  Buffer<NodeId> formerly = pool.filled<NodeId>(after.num_nodes(), Renumbering::kGone);
  pool.for_each(before.num_nodes(), Pool::kCheapGrain, [&](NodeId v) {
    if (renumbering[v] != Renumbering::kGone) formerly[renumbering[v]] = v;
  });
  Buffer<NodeId> changes(after.num_nodes());
  PerWorker<std::vector<std::pair<NodeId, double>>> rows(pool);
  const bool is_plain = renumbering.keeps_all() && !before.has_weights() && !after.has_weights();
  const auto compare_rows = [&](NodeId u, std::vector<Edge>& added, int worker) {
    const bool is_new = formerly[u] == Renumbering::kGone;
    changes[u] = 0;
    if (is_plain && !is_new && std::ranges::equal(before.neighbors(u), after.neighbors(u))) return;
    const ArcId first = is_new ? 0 : before.first_arc(formerly[u]);
    const NodeId degree = is_new ? 0 : before.degree(formerly[u]);
    const auto was = [&](NodeId i) {
      return std::pair(renumbering[before.head(first + i)], before.weight(first + i));
    };
    const auto is = [&](NodeId i) {
      return std::pair(after.neighbors(u)[i], after.weight(after.first_arc(u) + i));
    };
    // Nearly all rows are equal, and in the same order.
    NodeId i = 0;
    while (i < std::min(degree, after.degree(u)) && was(i) == is(i)) ++i;
    auto& rest = rows[worker];
    rest.clear();
    for (NodeId k = i; k < degree; ++k) rest.push_back(was(k));
    ensure_sorted(rest);
    changes[u] = static_cast<NodeId>(rest.size());
    for (auto old = rest.begin(); i < after.degree(u); ++i) {
      const auto [v, weight] = is(i);
      while (old != rest.end() && old->first < v) ++old;
      if (old == rest.end() || old->first != v) {
        ++changes[u];
        if (u < v) added.push_back({u, v});
      } else if (old->second == weight) {
        --changes[u];
      }
    }
  };
  Buffer<Edge> added = pool.gather<Edge>(after.num_nodes(), 512, compare_rows);
  const ArcId arcs = pool.sum<ArcId>(after.num_nodes(), Pool::kCheapGrain, [&](NodeId v) {
    return changes[v];
  }) + pool.sum<ArcId>(before.num_nodes(), Pool::kCheapGrain, [&](NodeId v) {
    return renumbering[v] == Renumbering::kGone ? before.degree(v) : 0;
  });
  return {std::move(changes), std::move(added), share_of(arcs / 2, after.num_edges())};
}

}  // namespace moses
