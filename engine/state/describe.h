// What a caller learns about a cover: the fitted parameters, and what each part of it is worth.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "engine/model/portable_math.h"
#include "engine/state/state.h"
#include "moses/cover.h"

namespace moses {

// Describes these communities, in this order. Strengths follow the search graph's
// nodes.
template <CommunityModel M>
Fit describe(Pool& pool, const State<M>& state, std::span<const CommunityId> order) {
  const SearchGraph& graph = state.graph();
  const M& model = state.model();
  Fit fit{.objective = to_nats(state.objective()),
          .ratio = state.ratio(),
          .p_out = portable::chance(model.background()),
          .gains = std::vector<double>(order.size()),
          .densities = std::vector<double>(order.size()),
          .strengths = std::vector<std::vector<double>>(order.size()),
          .weights = {}};

  const Score count_loss = order.empty() ? 0 : -state.count_change(-1);
  PerWorker<InnerEdges> inner_edges(pool, [&] { return InnerEdges{graph}; });
  PerWorker<Buffer<Score>> node_gains(pool);
  pool.for_each(order.size(), 1 + order.size() / 4096, [&](std::size_t i, int worker) {
    const RatedCommunity<M>& community = state.community(order[i]);
    if (community.members.empty()) return;
    Buffer<Score>& gain_of = node_gains[worker];
    gain_of.resize(graph.num_nodes());
    const Score own_term = state.community_term(community.mass, community.rate);
    for (const NodeId v : community.members) {
      gain_of[v] =
          own_term - state.community_term(state.flipped_mass(v, order[i], false), community.rate);
    }
    Score gain = own_term + count_loss;
    inner_edges[worker].for_each(community.members, [&](NodeId u, NodeId v, ArcId arc) {
      const Score edge_gain = -state.edge_change(u, v, state.load(arc), -community.rate);
      gain += edge_gain;
      gain_of[u] += edge_gain;
      gain_of[v] += edge_gain;
    });
    fit.gains[i] = to_nats(gain);
    fit.densities[i] = portable::chance(model.intensity(community.rate));
    fit.strengths[i].reserve(community.members.size());
    for (const NodeId v : community.members) {
      fit.strengths[i].push_back(to_nats(community.members.size() == 1 ? gain : gain_of[v]));
    }
  });

  const auto pairs_of = [&](std::size_t i) {
    return count_pairs(state.community(order[i]).mass.size);
  };
  if (const auto pairs = pool.sum<double>(order.size(), 4096, pairs_of); pairs > 0) {
    const auto joined = [&](std::size_t i) { return pairs_of(i) * fit.densities[i]; };
    fit.p_in = M::kRatesDiffer ? std::min(pool.sum<double>(order.size(), 4096, joined) / pairs, 1.0)
                               : state.density();
  }
  model.describe(pool, fit);
  return fit;
}

// Pearson's statistic for the degrees, from an even sample of the nodes: near 1 if the model
// explains them. An edge stands for as many links as the model expects of a pair that has at least
// one.
template <CommunityModel M>
double degree_dispersion(Pool& pool, const State<M>& state) {
  constexpr ArcId kSampledArcs = 1 << 17;
  const SearchGraph& graph = state.graph();
  const M& model = state.model();
  if (graph.num_nodes() == 0) return 1;
  const std::size_t stride = 1 + graph.num_arcs() / kSampledArcs;
  const std::size_t samples = Pool::count_blocks(graph.num_nodes(), stride);
  const auto sum = pool.sum<double>(samples, graph.grain(1024), [&](std::size_t i) {
    const auto v = static_cast<NodeId>(i * stride);
    double expected = model.background() * (graph.num_nodes() - 1);
    for (const CommunityId q : state.memberships(v)) {
      expected += model.join_cost(state.flipped_mass(v, q, false), state.community(q).rate);
    }
    expected *= model.weight(v);
    double links = 0;
    for (ArcId arc = graph.first_arc(v); arc < graph.end_arc(v); ++arc) {
      const double x = double{model.weight(v)} * model.weight(graph.head(arc)) *
                       (model.background() + model.intensity(state.load(arc)));
      links += x / portable::chance(x);
    }
    return (links - expected) * (links - expected) / std::max(expected, 1.0);
  });
  return sum / static_cast<double>(samples);
}

}  // namespace moses
