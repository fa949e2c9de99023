// What the search needs of an objective. Each community has a rate, which it adds to the load of
// each edge inside it, and a mass, which is the sum of its members'. The objective is
//
//   base_term + sum of edge_term(load) + sum of community_term(mass, rate) + count_term(Q),
//
// with the prior inside these terms. A model may add a node_term(memberships) for each node. Loads
// and masses are integers, so taking a community out restores the state exactly.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/layout/community_ids.h"
#include "engine/layout/search_graph.h"
#include "engine/model/parameters.h"
#include "engine/model/score.h"
#include "graph/runtime/pool.h"
#include "moses/cover.h"

namespace moses {

// A community with its rate, and the sums over its members. An unused one has no members.
template <typename M>
struct RatedCommunity {
  Community members;  // ascending
  typename M::Mass mass{};
  typename M::Load rate = 0;
  std::uint64_t fingerprint = 0;
};

template <typename Load>
struct LoadedEdge {
  NodeId u;
  NodeId v;
  Load load;
};

// A cover of all edges would drive the background to 0.
inline constexpr double kMinBackground = 6.305116760146989e-16;  // e^-35

// A window is searched too briefly for longer tables by size to pay.
inline NodeId sizes_to_tabulate(const SearchGraph& window) {
  return std::min<NodeId>(window.num_nodes() / 4, 1024);
}

inline constexpr float kMaxEdgeGain = 64;  // nats
inline constexpr int kMaxSeedRates = 2;    // a seed grows at up to this multiple of the seed rate

// How closely to fit: a step between rounds, to convergence for a result, or only as far
// as a pass or two get, when the caller is waiting to stop or the cover has barely changed.
enum class Effort { kStep, kConverge, kHurry };

// What the state and the reconcilers need.
template <typename M>
concept CommunityModel = std::signed_integral<typename M::Load> && std::copy_constructible<M> &&
    requires(M model, const M fitted, Pool& pool, NodeId v, ArcId arc, typename M::Load load,
             typename M::Mass mass, std::span<RatedCommunity<M>> communities,
             const CommunityIdsByNode& memberships, std::span<typename M::Load> loads, Fit fit,
             const SearchGraph& window, Whole whole, std::span<const std::int64_t> weights) {
  { fitted.mass(v) } -> std::same_as<typename M::Mass>;
  { mass.size } -> std::convertible_to<NodeId>;
  mass += mass;
  mass -= mass;

  // The exact terms. Moves are accepted on these. Either arc names an edge.
  { fitted.base_term() } -> std::same_as<Score>;
  { fitted.edge_term(v, v, arc, load) } -> std::same_as<Score>;
  { fitted.community_term(mass, load) } -> std::same_as<Score>;
  { fitted.count_term(std::size_t{}) } -> std::same_as<Score>;

  // The rate of a community before its first fit.
  { fitted.seed_rate() } -> std::same_as<typename M::Load>;
  { M::kRatesDiffer } -> std::convertible_to<bool>;

  // Fits the parameters. It may change rates and masses, and then keeps the loads in step.
  // Returns the sum of the edges' terms.
  { model.refit(pool, communities, memberships, loads, Effort::kStep) } -> std::same_as<Score>;

  // For the result: the objective of a random graph in nats, the rates on the scale of -ln(1 - p),
  // and the columns that the model adds.
  { fitted.random_objective() } -> std::same_as<double>;
  { fitted.intensity(load) } -> std::same_as<double>;
  { fitted.background() } -> std::same_as<double>;
  fitted.describe(pool, fit);

  // For a tracker: the fit but for the rates, and the model of a window under it. That is never
  // fitted, and only changes of its objective mean anything.
  { fitted.parameters(pool) } -> std::same_as<Parameters>;
  M(window, whole, weights);
  { M::mass_of(Sums()) } -> std::same_as<typename M::Mass>;
};

// One that puts a price on a node's memberships. A node then has few, and a community may hold half
// the graph, so walks go node by node.
template <typename M>
concept PricesNodes = requires(const M fitted) {
  { fitted.node_term(std::size_t{}) } -> std::same_as<Score>;
};

// One whose communities can be grown from seeds.
template <typename M>
concept SeededModel =
    CommunityModel<M> && !PricesNodes<M> &&
    requires(M model, const M fitted, NodeId v, typename M::Load load, typename M::Mass mass,
             std::span<typename M::Load> loads, std::span<const LoadedEdge<typename M::Load>> edges,
             double density, std::span<const NodeId> row, float* nats) {
  // Estimates, to propose moves: what an edge's term gains from one more rate, up to kMaxEdgeGain,
  // and the nats that a community's term loses to a new member: for each unit of its weight,
  // and for its size alone.
  { fitted.edge_gain(v, v, load, load) } -> std::same_as<Score>;
  { fitted.edge_pull(v, v, load, load) } -> std::same_as<Pull>;
  { fitted.join_cost(mass, load) } -> std::same_as<float>;
  { fitted.growth_cost(mass.size) } -> std::same_as<float>;
  { fitted.weight(v) } -> std::same_as<float>;
  fitted.prefetch_weight(v);
  // How many links an edge stands for: the mean of a Poisson count that is not zero.
  { fitted.links(v, v, load) } -> std::same_as<double>;
  // For each edge of a row, a generous guess in nats at what it gains from one more seed rate. An
  // edge that only one community holds gets half of what swapping that for another would bring.
  fitted.promises(v, row, loads.data(), nats);

  // A new community grows at the seed rate. These set trial densities for it and for the background
  // until the next fit. If rates differ, best_rate fits one to a community's edges, given their
  // loads without it.
  model.assume_density(density);
  model.assume_background(density);
  requires !M::kRatesDiffer || requires { load = fitted.best_rate(mass, edges, load); };
};

// The load of an edge between nodes with these memberships.
template <typename M>
typename M::Load common_rates(std::span<const RatedCommunity<M>> communities,
                              const CommunityIds& some, const CommunityIds& others) {
  typename M::Load load = 0;
  for_common(some, others,
             [&](CommunityId q, std::uint32_t /*place*/) { load += communities[q].rate; });
  return load;
}

// For Parameters::weights.
template <typename WeightOf>
std::vector<std::int64_t> by_original_node(Pool& pool, const SearchGraph& graph,
                                           WeightOf weight_of) {
  std::vector<std::int64_t> weights(graph.num_original_nodes());
  pool.for_each(graph.num_nodes(), Pool::kCheapGrain,
                [&](NodeId v) { weights[graph.original(v)] = weight_of(v); });
  return weights;
}

// The sum of the edges' terms, one by one.
template <typename M>
Score sum_edge_terms(Pool& pool, const SearchGraph& graph, const M& model,
                     std::span<const typename M::Load> loads) {
  return graph.sum_over_nodes<Score>(pool, 16384, [&](NodeId u) {
    Score sum = 0;
    for (ArcId arc = graph.first_forward_arc(u); arc < graph.end_arc(u); ++arc) {
      sum += model.edge_term(u, graph.head(arc), arc, loads[arc]);
    }
    return sum;
  });
}

}  // namespace moses
