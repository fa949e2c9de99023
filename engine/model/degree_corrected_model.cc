#include "engine/model/degree_corrected_model.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <vector>

#include "engine/model/tuning.h"
#include "graph/runtime/prefetch.h"

namespace moses {
namespace {

// How some edges press on a parameter. With psi(x) = x / (e^x - 1), a scale factor s on their
// expected counts x is best where sum psi(s x) meets the gaps' cost. psi is convex, so its tangent
// (upwards) or its chord to zero (downwards) gives a step that cannot overshoot.
struct Pressure {
  double full = 0;       // sum psi(0)
  double intercept = 0;  // sum of psi(x) - x psi'(x)
  double falloff = 0;    // -sum x psi'(x)
  double on_edges = 0;   // sum x: the share of the pairs' cost that is no gap

  void add(double x, LogChance::Chord psi, double share) {
    full += share;
    intercept += share * psi.intercept;
    falloff -= share * x * psi.slope;
    on_edges += share * x;
  }
  void operator+=(const Pressure& other) {
    *this = {full + other.full, intercept + other.intercept, falloff + other.falloff,
             on_edges + other.on_edges};
  }
  double value() const { return intercept - falloff; }  // sum psi(x)
  double slope(bool upwards) const { return upwards ? falloff : full - value(); }
};

double stretch(double factor, double times) {
  return factor >= 1 ? 1 + times * (factor - 1) : 1 / (1 + times * (1 / factor - 1));
}

struct Step {
  double factor;
  double gain;  // roughly, in nats
};

// The step for a rate whose pairs cost `cost` in all.
Step rate_step(const Pressure& edges, double cost, double spare_cost) {
  double gaps = std::max(cost - edges.on_edges, 0.0);
  const bool upwards = edges.value() > gaps;
  if (upwards) gaps = std::min(gaps + spare_cost, edges.value());
  const double slope = edges.slope(upwards);
  if (gaps + slope <= 0) return {1, 0};
  const double factor = (edges.value() + slope) / (gaps + slope);
  return {stretch(factor, DegreeCorrectedFit::kRateStretch),
          (edges.value() - gaps) * (factor - 1) / (factor + 1)};
}

}  // namespace

template <typename WeightOf>
void DegreeCorrectedModel::set_weights(Pool& pool, WeightOf weight_of) {
  weight_prior_ = pool.sum<Score>(weights_.size(), 1024, [&](NodeId v) {
    const double t = weights_[v] =
        static_cast<float>(std::clamp(weight_of(v), kMinWeight, kMaxWeight));
    return to_score(kWeightPrior * (portable::log(t) - t + 1));
  });
  total_ = pool.sum<Mass>(weights_.size(), 4096, [&](NodeId v) { return mass(v); });
}

// Updates all weights at once, and then all rates at once. Each maximises its own part of a lower
// bound on the objective that Jensen's inequality splits up, so no step lowers the objective.
class DegreeCorrectedModel::Fitter {
 public:
  Fitter(DegreeCorrectedModel& model, Pool& pool,
         std::span<RatedCommunity<DegreeCorrectedModel>> communities, std::span<Load> loads)
      : model_(model),
        graph_(*model.graph_),
        pool_(pool),
        communities_(communities),
        loads_(loads),
        inner_(communities.size()) {
    PerWorker<InnerEdges> finders(pool, [&] { return InnerEdges(graph_); });
    PerWorker<std::vector<InnerEdge>> lists(pool);
    pool.for_each(communities.size(), kCommunityGrain, [&](std::size_t q, int worker) {
      std::vector<InnerEdge>& list = lists[worker];
      list.clear();
      finders[worker].for_each(communities[q].members, loads.data(),
                               [&](NodeId u, NodeId v, ArcId arc) {
                                 list.push_back({u, v, arc});
                               });
      inner_[q] = list;
    });
  }

  // Frees the many small lists in parallel. A destructor could not, as a loop may throw.
  void release() {
    pool_.for_each(inner_.size(), 256,
                   [&](std::size_t q) { inner_[q] = std::vector<InnerEdge>(); });
  }

  // Returns roughly what the objective gained.
  double step(Effort effort) {
    const double weight_gain = step_weights();
    const double shrink = normalise_weights();
    return weight_gain +
           step_rates(shrink, effort == Effort::kStep ? DegreeCorrectedFit::kSpareGaps : 0);
  }

 private:
  struct InnerEdge {
    NodeId u;
    NodeId v;
    ArcId arc;
  };
  static constexpr std::size_t kCommunityGrain = 8;

  double step_weights() {
    // For each node, the sum of t' times the rates that it shares with each other node.
    Buffer<std::int64_t> exposures = pool_.filled<std::int64_t>(graph_.num_nodes(), 0);
    pool_.for_each(communities_.size(), 8 * kCommunityGrain, [&](std::size_t q) {
      const auto& community = communities_[q];
      for (const NodeId v : community.members) {
        const double others = intensity(community.mass.sum) - model_.weight(v);
        std::atomic_ref(exposures[v])
            .fetch_add(to_units(intensity(community.rate) * others), std::memory_order_relaxed);
      }
    });
    next_weights_.resize(graph_.num_nodes());
    return graph_.sum_over_nodes<double>(pool_, 4096, [&](NodeId v) {
      Pressure edges;
      for (ArcId arc = graph_.first_arc(v); arc < graph_.end_arc(v); ++arc) {
        const double x = model_.expected_count(v, graph_.head(arc), loads_[arc]);
        edges.add(x, model_.log_chance_.elasticity(x), 1);
      }
      const double t = model_.weight(v);
      const double exposure =
          intensity(exposures[v]) + model_.b_ * (intensity(model_.total_.sum) - t);
      const double gaps = std::max(t * exposure - edges.on_edges, 0.0);
      const double push = edges.value() + kWeightPrior - gaps - kWeightPrior * t;
      // Both ends of an edge move, so its count is scaled by the square of the factor.
      const double slope = edges.slope(push > 0);
      const double constant = edges.value() + slope + kWeightPrior;
      const double linear = kWeightPrior * t / 2;
      const double factor =
          constant / (linear + std::sqrt(linear * linear + (gaps + slope) * constant));
      next_weights_[v] = t * stretch(factor, DegreeCorrectedFit::kWeightStretch);
      return 2 * push * (factor - 1) / (factor + 1);
    });
  }

  // The likelihood is the same when weights grow and rates shrink to match, and the prior is
  // highest at a mean weight of 1. Returns the factor for the rates.
  double normalise_weights() {
    const NodeId nodes = graph_.num_nodes();
    const double mean = pool_.sum<double>(nodes, Pool::kCheapGrain, [&](NodeId v) {
      return next_weights_[v];
    }) / nodes;
    model_.set_weights(pool_, [&](NodeId v) { return next_weights_[v] / mean; });
    return mean * mean;
  }

  double step_rates(double shrink, double spare_gaps) {
    const auto press = [&](Pressure& pressure, NodeId u, NodeId v, ArcId arc, double own_rate) {
      const double rates = model_.b_ + intensity(loads_[arc]);
      const double x = model_.pair_weight(u, v) * rates * shrink;
      pressure.add(x, model_.log_chance_.elasticity(x), own_rate / rates);
    };

    Buffer<Load> deltas(communities_.size());
    const auto gain = pool_.sum<double>(communities_.size(), kCommunityGrain, [&](std::size_t q) {
      auto& community = communities_[q];
      deltas[q] = 0;
      if (community.members.empty()) return 0.0;
      for (const InnerEdge& edge : inner_[q]) prefetch_to_read(&loads_[edge.arc]);
      community.mass = {};
      for (const NodeId v : community.members) community.mass += model_.mass(v);
      Pressure edges;
      for (const auto [u, v, arc] : inner_[q]) press(edges, u, v, arc, intensity(community.rate));
      const double rate = intensity(community.rate) * shrink;
      const double cost = rate * pairs(community.mass);
      const Step step =
          rate_step(edges, cost, spare_gaps * cost / count_pairs(community.mass.size));
      const Load next = to_units(std::clamp(rate * step.factor, kMinRate, kMaxRate));
      deltas[q] = next - std::exchange(community.rate, next);
      return deltas[q] == 0 ? 0 : step.gain;
    });

    const auto edges = graph_.sum_over_nodes<Pressure>(pool_, 8192, [&](NodeId u) {
      Pressure row;
      for (ArcId arc = graph_.first_forward_arc(u); arc < graph_.end_arc(u); ++arc) {
        press(row, u, graph_.head(arc), arc, model_.b_);
      }
      return row;
    });
    const double b = model_.b_ * shrink;
    const Step step = rate_step(edges, b * pairs(model_.total_), 0);
    model_.set_background(std::clamp(b * step.factor, kMinBackground, kMaxRate));

    shift_loads(deltas);
    return gain + step.gain;
  }

  void shift_loads(std::span<const Load> deltas) {
    pool_.for_each(communities_.size(), kCommunityGrain, [&](std::size_t q) {
      for (const InnerEdge& edge : inner_[q]) prefetch_to_write(&loads_[edge.arc]);
      for (const InnerEdge& edge : inner_[q]) {
        std::atomic_ref(loads_[edge.arc]).fetch_add(deltas[q], std::memory_order_relaxed);
      }
    });
    graph_.for_each_node(pool_, 8192, [&](NodeId u) {
      for (ArcId arc = graph_.first_forward_arc(u); arc < graph_.end_arc(u); ++arc) {
        if (loads_[arc] != 0) loads_[graph_.reverse(arc)] = loads_[arc];
      }
    });
  }

  DegreeCorrectedModel& model_;
  const SearchGraph& graph_;
  Pool& pool_;
  std::span<RatedCommunity<DegreeCorrectedModel>> communities_;
  std::span<Load> loads_;
  std::vector<std::vector<InnerEdge>> inner_;
  Buffer<double> next_weights_;
};

DegreeCorrectedModel::DegreeCorrectedModel(Pool& pool, const SearchGraph& graph)
    : graph_(&graph), prior_(graph.num_nodes()) {
  level(static_cast<double>(graph.num_edges()) / std::max(graph.num_pairs(), 1.0));
  set_weights(pool, [&](NodeId v) {
    return weight_by_degree(graph.degree(v), graph.num_arcs(), graph.num_nodes());
  });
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
                                  const CommunityIdsByNode& /*memberships*/, std::span<Load> loads,
                                  Effort effort) {
  // A fit takes many passes, and in a hurry the rates are near their best already.
  if (graph_->num_edges() > 0 && effort != Effort::kHurry) fit(pool, communities, loads, effort);
  choose_seed_rate(pool, communities);
  return sum_edge_terms(pool, *graph_, *this, loads);
}

void DegreeCorrectedModel::fit(Pool& pool,
                               std::span<RatedCommunity<DegreeCorrectedModel>> communities,
                               std::span<Load> loads, Effort effort) {
  const auto edges = static_cast<double>(graph_->num_edges());
  const double thrift = std::min(edges / DegreeCorrectedFit::kLargeEdges, 1.0);
  const bool is_step = effort == Effort::kStep;
  const auto [steps, gain] =
      is_step ? DegreeCorrectedFit::kBetweenRounds : DegreeCorrectedFit::kForResult;
  const double most_steps =
      is_step ? steps : steps / std::max(thrift, 1 / DegreeCorrectedFit::kMostExtraSteps);
  const double enough_per_edge = gain * thrift;
  Fitter fitter(*this, pool, communities, loads);
  for (int step = 0; step < most_steps; ++step) {
    if (fitter.step(effort) < enough_per_edge * edges) break;
  }
  fitter.release();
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
