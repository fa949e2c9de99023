// What a caller learns about a cover: the fitted parameters, and what each part of it is worth.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/model/portable_math.h"
#include "engine/state/worth.h"
#include "moses/cover.h"

namespace moses {

// Describes the communities with these ids. `cover` holds the same ones under the caller's ids, in
// the order that their strengths shall have. It fails rather than report an objective that the
// members do not bear out.
template <CommunityModel M>
absl::StatusOr<Fit> describe(Pool& pool, const State<M>& state, std::span<const CommunityId> ids,
                             const Cover& cover) {
  const SearchGraph& graph = state.graph();
  const M& model = state.model();
  Fit fit{.objective = to_nats(state.objective()),
          .ratio = state.ratio(),
          .p_out = portable::chance(model.background()),
          .gains = std::vector<double>(ids.size()),
          .densities = std::vector<double>(ids.size()),
          .strengths = std::vector<std::vector<double>>(ids.size()),
          .weights = {}};

  pool.for_each(ids.size(), 1024, [&](std::size_t i) { fit.strengths[i].resize(cover[i].size()); });
  const Recount recount = appraise<QuickestWalk<M>>(
      pool, state, ids, [&](std::size_t i, Score gain, std::span<const Score> of_member) {
        const RatedCommunity<M>& community = state.community(ids[i]);
        fit.gains[i] = to_nats(gain);
        fit.densities[i] = portable::chance(model.intensity(community.rate));
        std::ranges::transform(cover[i], fit.strengths[i].begin(), [&](NodeId original) {
          const NodeId v = graph.internal(original);
          if (v == SearchGraph::kIsolated) return 0.0;
          return to_nats(community.members.size() == 1 ? gain
                                                       : of_member[rank_in(community.members, v)]);
        });
      });
  if (absl::Status status = recount.check(pool, state); !status.ok()) return status;

  const auto pairs_of = [&](std::size_t i) {
    return count_pairs(state.community(ids[i]).mass.size);
  };
  if (const auto pairs = pool.sum<double>(ids.size(), 4096, pairs_of); pairs > 0) {
    const auto joined = [&](std::size_t i) { return pairs_of(i) * fit.densities[i]; };
    fit.p_in = M::kRatesDiffer ? std::min(pool.sum<double>(ids.size(), 4096, joined) / pairs, 1.0)
                               : state.density();
  }
  model.describe(pool, fit);
  return fit;
}

template <CommunityModel M>
ArcId count_covered_edges(Pool& pool, const State<M>& state) {
  const auto is_covered = [loads = state.loads()](ArcId arc) { return loads[arc] != 0 ? 1 : 0; };
  return pool.sum<ArcId>(state.graph().num_arcs(), 8 * Pool::kCheapGrain, is_covered) / 2;
}

// The strength of each of a node's memberships, from its own row.
template <CommunityModel M>
std::vector<Score> strengths_of(const State<M>& state, NodeId v) {
  const SearchGraph& graph = state.graph();
  const CommunityIds& own = state.memberships(v);
  std::vector<Score> strengths(own.size());
  for (ArcId arc = graph.first_arc(v); arc < graph.end_arc(v); ++arc) {
    for_common(own, state.memberships(graph.head(arc)), [&](CommunityId q, std::uint32_t place) {
      strengths[place] += edge_worth(state, v, graph.head(arc), arc, state.community(q).rate);
    });
  }
  for (std::size_t i = 0; const CommunityId q : own) {
    Worth<M> worth(state, q, -state.count_change(-1));
    strengths[i] = worth.add_member(v, strengths[i]);
    if (state.community(q).members.size() == 1) strengths[i] = worth.of_community();
    ++i;
  }
  return strengths;
}

// Pearson's statistic for the degrees: near 1 if the model explains them. An edge stands for as
// many links as the model expects of a pair that has at least one. One hub can make all of it, so
// no sample would do.
template <SeededModel M>
double degree_dispersion(Pool& pool, const State<M>& state) {
  const SearchGraph& graph = state.graph();
  const M& model = state.model();
  if (graph.num_nodes() == 0) return 1;
  const auto sum = graph.sum_over_nodes<double>(pool, 8192, [&](NodeId v) {
    double expected = model.background() * (graph.num_nodes() - 1);
    for (const CommunityId q : state.memberships(v)) {
      expected += model.join_cost(state.flipped_mass(v, q, false), state.community(q).rate);
    }
    expected *= model.weight(v);
    double links = 0;
    for (ArcId arc = graph.first_arc(v); arc < graph.end_arc(v); ++arc)
      links += model.links(v, graph.head(arc), state.load(arc));
    return (links - expected) * (links - expected) / std::max(expected, 1.0);
  });
  return sum / graph.num_nodes();
}

}  // namespace moses
