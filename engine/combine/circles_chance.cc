#include "engine/combine/circles_chance.h"

#include <algorithm>

#include "engine/fitted/fitted.h"
#include "engine/model/portable_math.h"

namespace moses {
namespace {

// With the degrees given, so many edges among these nodes have a chance under e^-this (Chernoff).
double surprise(const Graph& graph, const Community& members) {
  double edges = 0;
  double expected = 0;
  double volume = 0;
  for (auto u = members.begin(); u != members.end(); ++u) {
    const std::span<const NodeId> row = graph.neighbors(*u);
    const std::span<const NodeId> later(u + 1, members.end());
    const auto [few, many] =
        row.size() < later.size() ? std::pair(row, later) : std::pair(later, row);
    for (const NodeId v : few) edges += std::ranges::binary_search(many, v) ? 1 : 0;
    expected += volume * graph.degree(*u) / static_cast<double>(graph.num_arcs());
    volume += graph.degree(*u);
  }
  return edges > expected ? edges * (portable::log(edges / expected) - 1) + expected : 0;
}

}  // namespace

// Each counts for its surprise, less the cost of naming its members among the linked nodes.
double sampled_evidence(const Graph& graph, const Cover& cover, double enough) {
  using portable::log_factorial;
  if (cover.empty()) return 0;
  std::size_t linked = 0;
  for (NodeId v = 0; v < graph.num_nodes(); ++v) linked += graph.degree(v) > 0 ? 1 : 0;
  const double unordered = log_factorial(cover.size()) / static_cast<double>(cover.size());
  double evidence = 0;
  std::size_t budget = graph.num_arcs() / 8 + 4096;  // lookups
  // From the smallest, each about a 64th further down the ranks than the next.
  for (std::size_t rank = cover.size(); rank > 0 && evidence < enough; rank -= 1 + rank / 64) {
    const Community& members = cover[rank - 1];
    std::size_t cost = 0;
    for (const NodeId v : members)
      cost += std::min<std::size_t>(graph.degree(v), members.size() / 2);
    if (cost > budget) continue;
    budget -= cost;
    const double naming = log_factorial(linked) - log_factorial(members.size()) -
                          log_factorial(linked - members.size());
    evidence += std::max(surprise(graph, members) - naming + unordered, 0.0);
  }
  return evidence;
}

absl::StatusOr<bool> are_beyond_chance(Pool& pool, const Graph& graph, const Cover& cover,
                                       const Tuning::Chance& tuning, bool may_fit) {
  if (sampled_evidence(graph, cover, tuning.sure_evidence) >= tuning.sure_evidence) return true;
  if (cover.empty() || !may_fit) return false;
  const auto fit = [&](const Cover& some) {
    return Fitted::score(pool, graph, some, {}, {.model = Model::kDegreeCorrected});
  };
  const absl::StatusOr<Result> with = Fitted::result_of(pool, fit(cover));
  if (!with.ok()) return with.status();
  const absl::StatusOr<Result> without = Fitted::result_of(pool, fit({}));
  if (!without.ok()) return without.status();
  return with->fit.objective - without->fit.objective >= tuning.sure_evidence;
}

}  // namespace moses
