#include "engine/combine/circles_chance.h"

#include <algorithm>

#include "engine/fitted/fitted.h"
#include "engine/model/portable_math.h"

namespace moses {
namespace {

// The log of how much likelier the edges among these nodes are than their degrees make them, if all
// pairs have one chance or all have one factor more. Chance reaches x once in e^x.
double surprise(Pool& pool, const Graph& graph, const Community& members) {
  struct Sums {
    double edges = 0;
    double log_odds = 0;  // of the edges, by the degrees
    double volume = 0;
    double squares = 0;
    void operator+=(const Sums& other) {
      *this = {edges + other.edges, log_odds + other.log_odds, volume + other.volume,
               squares + other.squares};
    }
  };
  const auto arcs = static_cast<double>(graph.num_arcs());
  const auto [edges, log_odds, volume, squares] =
      pool.sum<Sums>(members.size(), 8, [&](std::size_t i) {
        const std::span<const NodeId> row = graph.neighbors(members[i]);
        const std::span<const NodeId> later = std::span(members).subspan(i + 1);
        const auto [few, many] =
            row.size() < later.size() ? std::pair(row, later) : std::pair(later, row);
        const auto degree = static_cast<double>(row.size());
        Sums sums = {.volume = degree, .squares = degree * degree};
        for (const NodeId v : few) {
          if (!std::ranges::binary_search(many, v)) continue;
          const double rate = degree * graph.degree(v) / arcs;
          sums += {1, portable::log(portable::chance(rate)) + rate};
        }
        return sums;
      });
  const double expected = (volume * volume - squares) / 2 / arcs;
  const auto term = [](double part, double all) {
    return part > 0 ? part * portable::log(part / all) : 0;
  };
  const double pairs = count_pairs(members.size());
  const double by_chance = term(edges, pairs) + term(pairs - edges, pairs) - log_odds + expected;
  return edges > expected ? std::max(by_chance, term(edges, expected) - edges + expected) : 0;
}

}  // namespace

// Each counts for its surprise, less the cost of naming its members among the linked nodes.
double sampled_evidence(Pool& pool, const Graph& graph, const Cover& cover, double enough) {
  using portable::log_factorial;
  if (cover.empty()) return 0;
  const auto linked = pool.sum<std::size_t>(graph.num_nodes(), 8 * Pool::kCheapGrain,
                                            [&](NodeId v) { return graph.degree(v) > 0 ? 1 : 0; });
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
    evidence += std::max(surprise(pool, graph, members) - naming + unordered, 0.0);
  }
  return evidence;
}

absl::StatusOr<bool> are_beyond_chance(Pool& pool, const Graph& graph, const Cover& cover,
                                       const Tuning::Chance& tuning, bool may_fit) {
  if (sampled_evidence(pool, graph, cover, tuning.sure_evidence) >= tuning.sure_evidence)
    return true;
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
