#include "engine/combine/unions.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <ranges>
#include <utility>

#include "engine/combine/dendrogram.h"
#include "engine/model/portable_math.h"
#include "engine/model/weighting.h"
#include "graph/runtime/tally.h"

namespace moses {
namespace {

constexpr std::uint32_t kNowhere = std::numeric_limits<std::uint32_t>::max();

// For each node, the community that it belongs to most firmly.
std::vector<std::uint32_t> firmest_of(NodeId nodes, const Cover& cover, const Fit& fit) {
  std::vector<std::uint32_t> homes(nodes, kNowhere);
  std::vector<double> strengths(nodes);
  for (std::uint32_t q = 0; q < cover.size(); ++q) {
    for (std::size_t i = 0; const NodeId v : cover[q]) {
      const double strength = fit.strengths[q][i++];
      if (homes[v] != kNowhere && strength <= strengths[v]) continue;
      homes[v] = q;
      strengths[v] = strength;
    }
  }
  return homes;
}

std::vector<Cluster> clusters_of(Pool& pool, const Graph& graph, const Cover& cover,
                                 std::span<const std::uint32_t> homes, Weighting weighting) {
  const EdgeWeights weights(pool, graph, weighting);
  std::vector<Cluster> clusters(cover.size());
  PerWorker<Tally<std::int64_t>> tallies(pool);
  pool.for_each(cover.size(), 1 + cover.size() / 1024, [&](std::uint32_t q, int worker) {
    Tally<std::int64_t>& tally = tallies[worker];
    tally.make_room(cover.size());
    for (const NodeId u : cover[q]) {
      if (homes[u] != q) continue;
      for (ArcId arc = graph.first_arc(u); arc < graph.first_arc(u + 1); ++arc) {
        clusters[q].strength += weights.units(arc);
        const std::uint32_t other = homes[graph.head(arc)];
        if (other != q && other != kNowhere) tally.add(other, weights.units(arc));
      }
    }
    tally.drain([&](std::uint32_t other, std::int64_t weight) {
      clusters[q].links.push_back({other, weight});
    });
  });
  return clusters;
}

// Of the communities' sizes, before the first join and after each.
std::vector<double> entropies_of(std::span<const std::uint32_t> homes, std::size_t count,
                                 std::span<const Join> joins) {
  std::vector<double> sizes(count);
  for (const std::uint32_t q : homes) {
    if (q != kNowhere) ++sizes[q];
  }
  const double all = std::accumulate(sizes.begin(), sizes.end(), 0.0);
  const auto term = [&](double size) {
    return size > 0 ? size / all * portable::log(all / size) : 0;
  };
  std::vector<double> entropies = {0};
  for (const double size : sizes) entropies[0] += term(size);
  for (const Join& join : joins) {
    const double apart = term(sizes[join.kept]) + term(sizes[join.gone]);
    entropies.push_back(entropies.back() - apart + term(sizes[join.kept] += sizes[join.gone]));
  }
  return entropies;
}

// After how many joins each level stands, ascending.
std::vector<std::size_t> pauses_of(std::span<const Join> joins, std::span<const double> entropies,
                                   const Tuning::Levels& tuning) {
  std::vector<std::pair<double, std::size_t>> gaps;
  for (std::size_t made = 1; made <= joins.size(); ++made) {
    gaps.emplace_back(made < joins.size() ? portable::log(joins[made - 1].ratio / joins[made].ratio)
                                          : std::numeric_limits<double>::infinity(),
                      made);
  }
  std::ranges::sort(gaps, std::greater());
  std::vector<std::size_t> pauses;
  for (const auto& [gap, made] : gaps) {
    if (pauses.size() == tuning.most_merged) break;
    double step = std::min(entropies[made], entropies[0] - entropies[made]);
    for (const std::size_t other : pauses)
      step = std::min(step, std::abs(entropies[made] - entropies[other]));
    if ((gap >= tuning.least_gap && step >= tuning.least_step) ||
        (joins[made - 1].ratio >= 1 && step >= tuning.wide_step))
      pauses.push_back(made);
  }
  std::ranges::sort(pauses);
  return pauses;
}

Cover joined(Pool& pool, const Cover& cover, std::span<const Join> joins) {
  std::vector<std::size_t> roots(cover.size());
  std::iota(roots.begin(), roots.end(), 0);
  for (const auto& join : std::views::reverse(joins)) roots[join.gone] = roots[join.kept];
  Cover unions(cover.size());
  for (std::size_t q = 0; q < cover.size(); ++q)
    unions[roots[q]].insert(unions[roots[q]].end(), cover[q].begin(), cover[q].end());
  std::erase(unions, Community());
  pool.for_each(unions.size(), 1 + unions.size() / 1024, [&](std::size_t q) {
    std::ranges::sort(unions[q]);
    unions[q].erase(std::unique(unions[q].begin(), unions[q].end()), unions[q].end());
  });
  return unions;
}

}  // namespace

std::vector<Cover> unions_of(Pool& pool, const Graph& graph, const Cover& cover, const Fit& fit,
                             Weighting weighting, const Tuning::Levels& tuning) {
  const std::vector<std::uint32_t> homes = firmest_of(graph.num_nodes(), cover, fit);
  const std::vector<Join> joins = dendrogram_of(clusters_of(pool, graph, cover, homes, weighting));
  std::vector<Cover> levels;
  for (const std::size_t made : pauses_of(joins, entropies_of(homes, cover.size(), joins), tuning))
    levels.push_back(joined(pool, cover, std::span(joins).first(made)));
  std::ranges::reverse(levels);
  return levels;
}

}  // namespace moses
