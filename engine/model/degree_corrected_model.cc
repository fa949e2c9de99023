#include "engine/model/degree_corrected_model.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/model/quick_log.h"
#include "engine/model/tuning.h"

namespace moses {

void DegreeCorrectedModel::price_weights(Pool& pool) {
  weight_prior_ = pool.sum<Score>(weights_.size(), 4096, [&](NodeId v) {
    const double t = weights_[v];
    return to_score(kWeightPrior * (portable::quick_log(t) - t + 1));
  });
}

DegreeCorrectedModel::DegreeCorrectedModel(Pool& pool, const SearchGraph& graph)
    : graph_(&graph), prior_(graph.num_nodes()) {
  level(static_cast<double>(graph.num_edges()) / std::max(graph.num_pairs(), 1.0));
  set_weights(pool, [&](NodeId v) {
    return weight_by_degree(graph.degree(v), graph.num_arcs(), graph.num_nodes());
  });
  price_weights(pool);
}

DegreeCorrectedModel::DegreeCorrectedModel(const SearchGraph& window, const Whole& whole,
                                           std::span<const std::int64_t> weights)
    : graph_(&window),
      prior_(whole.nodes, sizes_to_tabulate(window)),
      weights_(weights.size()),
      seed_rate_(to_units(whole.constants.seed_rate)) {
  std::ranges::transform(weights, weights_.begin(), rough);
  set_background(whole.constants.background);
}

std::int64_t DegreeCorrectedModel::first_weight(const Whole& whole, NodeId degree) {
  return to_units(weight_by_degree(degree, 2 * whole.edges, whole.nodes));
}

void DegreeCorrectedModel::resume(Pool& pool, const Parameters& parameters) {
  set_weights(pool, [&](NodeId v) {
    const std::int64_t earlier = parameters.weights[graph_->original(v)];
    return earlier > 0 ? intensity(earlier) : weight(v);
  });
  price_weights(pool);
  set_background(std::clamp(parameters.constants.background, kMinBackground, kMaxRate));
}

Parameters DegreeCorrectedModel::parameters(Pool& pool) const {
  return {.constants = {.model = Model::kDegreeCorrected,
                        .background = b_,
                        .seed_rate = intensity(seed_rate_)},
          .weights = by_original_node(pool, *graph_, [&](NodeId v) { return mass(v).sum; })};
}

Parameters DegreeCorrectedModel::parameters_of(const Fit& fit) {
  const auto rate_of = [](double chance, double least) {
    return chance < 1 ? std::clamp(portable::rate(chance), least, kMaxRate) : kMaxRate;
  };
  Parameters parameters = {{.model = Model::kDegreeCorrected,
                            .background = rate_of(fit.p_out, kMinBackground),
                            .seed_rate = portable::rate(0.5)}};
  for (const double density : fit.densities)
    parameters.rates.push_back(to_units(rate_of(density, kMinRate)));
  for (const double weight : fit.weights)
    parameters.weights.push_back(to_units(std::min(weight, kMaxWeight)));
  return parameters;
}

bool DegreeCorrectedModel::are_sound(const Parameters& parameters, const Graph& graph) {
  const auto is_rate = [](Load rate) {
    return rate >= to_units(kMinRate) / 2 && rate <= to_units(kMaxRate);
  };
  const Constants& constants = parameters.constants;
  if (parameters.weights.size() != graph.num_nodes() || constants.background < kMinBackground ||
      std::max(constants.background, constants.seed_rate) > kMaxRate ||
      !is_rate(to_units(constants.seed_rate)) || !std::ranges::all_of(parameters.rates, is_rate))
    return false;
  double excess = 0;  // A fit leaves a mean of 1.
  for (NodeId v = 0; v < graph.num_nodes(); ++v) {
    const double t = intensity(parameters.weights[v]);
    if (graph.degree(v) == 0 ? t != 0 : t < kMinWeight || t > kMaxWeight) return false;
    excess += t - 2;
  }
  return excess <= 0;
}

void DegreeCorrectedModel::level(double b) {
  const std::int64_t nodes = to_units(graph_->num_nodes());
  weights_.assign(graph_->num_nodes(), 1);
  total_ = {graph_->num_nodes(), nodes, nodes};
  weight_prior_ = 0;
  set_background(b);
}

void DegreeCorrectedModel::assume_background(double p_out) {
  level(std::clamp(portable::rate(p_out), kMinBackground, kMaxRate));
}

auto DegreeCorrectedModel::best_rate(const Mass& mass, std::span<const LoadedEdge<Load>> edges,
                                     Load start) const -> Load {
  double gaps = pairs(mass) * (1 + DegreeCorrectedFit::kSpareGaps / count_pairs(mass.size));
  for (const auto& edge : edges) gaps -= pair_weight(edge.u, edge.v);
  const auto pressure = [&](double rate) {
    portable::Tangent sum{};
    for (const auto [u, v, load] : edges) {
      const double rates = b_ + intensity(load) + rate;
      const double x = pair_weight(u, v) * rates;
      const auto [intercept, slope] = log_chance_.elasticity(x);
      const double pull = (intercept + slope * x) / rates;
      sum.value += pull;
      sum.slope -= pull * (pull + pair_weight(u, v));
    }
    return sum;
  };
  return to_units(portable::solve_falling(pressure, gaps, intensity(start), kMinRate, kMaxRate,
                                          DegreeCorrectedFit::kRateTolerance));
}

void DegreeCorrectedModel::assume_density(double density) {
  seed_rate_ =
      to_units(std::clamp(portable::rate(density), kMinRate, DegreeCorrectedFit::kMaxSeedRate));
}

Score DegreeCorrectedModel::refit(Pool& pool,
                                  std::span<RatedCommunity<DegreeCorrectedModel>> communities,
                                  const CommunityIdsByNode& memberships, std::span<Load> loads,
                                  Effort effort) {
  // A fit takes many passes, and in a hurry the rates are near their best already.
  if (graph_->num_edges() > 0 && effort != Effort::kHurry)
    fit(pool, communities, memberships, loads, effort);
  choose_seed_rate(pool, communities);
  return sum_edge_terms(pool, *graph_, *this, loads);
}

// New communities grow at the geometric mean of the rates, over all memberships.
void DegreeCorrectedModel::choose_seed_rate(
    Pool& pool, std::span<const RatedCommunity<DegreeCorrectedModel>> communities) {
  const auto members = pool.sum<double>(communities.size(), 4096,
                                        [&](std::size_t q) { return communities[q].mass.size; });
  const auto logs = pool.sum<double>(communities.size(), 1024, [&](std::size_t q) {
    const double rate =
        std::clamp(intensity(communities[q].rate), kMinRate, DegreeCorrectedFit::kMaxSeedRate);
    return communities[q].mass.size * portable::log(rate);
  });
  if (members > 0) seed_rate_ = to_units(portable::exp(logs / members));
}

void DegreeCorrectedModel::describe(Pool& pool, Fit& fit) const {
  fit.model = Model::kDegreeCorrected;
  fit.weights.resize(graph_->num_original_nodes());
  pool.for_each(weights_.size(), Pool::kCheapGrain,
                [&](NodeId v) { fit.weights[graph_->original(v)] = weights_[v]; });
}

}  // namespace moses
