// Each node has a weight t and each community a rate a. Two nodes are joined with chance
// 1 - exp(-t t' (b + the rates of the communities that they share)). Each rate costs two nats, and
// a Gamma prior pulls each weight towards 1.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/log_chance.h"
#include "engine/model/model.h"
#include "engine/model/prior.h"
#include "graph/runtime/buffer.h"
#include "graph/runtime/prefetch.h"

namespace moses {

class DegreeCorrectedModel {
 public:
  using Load = std::int64_t;  // in units of kUnit, as are the sums of a mass
  struct Mass {
    NodeId size = 0;
    std::int64_t sum = 0;  // of the weights
    std::int64_t sum_of_squares = 0;

    void operator+=(const Mass& other) {
      *this = {size + other.size, sum + other.sum, sum_of_squares + other.sum_of_squares};
    }
    void operator-=(const Mass& other) {
      *this = {size - other.size, sum - other.sum, sum_of_squares - other.sum_of_squares};
    }
    friend bool operator==(const Mass&, const Mass&) = default;
  };

  static constexpr bool kRatesDiffer = true;

  // Starts near the best weights for the empty cover.
  DegreeCorrectedModel(Pool& pool, const SearchGraph& graph);

  DegreeCorrectedModel(const SearchGraph& window, const Whole& whole,
                       std::span<const std::int64_t> weights);

  // Takes over an earlier fit's weights and background.
  void resume(Pool& pool, const Parameters& parameters);
  Parameters parameters(Pool& pool) const;
  static Parameters parameters_of(const Fit& fit);
  static bool are_sound(const Parameters& parameters, const Graph& graph);
  static std::int64_t first_weight(const Whole& whole, NodeId degree);

  float weight(NodeId v) const { return weights_[v]; }
  void prefetch_weight(NodeId v) const { prefetch_to_read(&weights_[v]); }
  Mass mass(NodeId v) const { return {1, to_units(weights_[v]), to_units(pair_weight(v, v))}; }
  static Mass mass_of(const Sums& sums) {
    return {sums.size, sums.sum, static_cast<std::int64_t>(sums.sum_of_squares / to_units(1))};
  }
  Load seed_rate() const { return seed_rate_; }

  // The base and community terms count every pair as a gap, and an edge's term takes that back.
  Score base_term() const { return to_score(-b_ * pairs(total_)) + weight_prior_; }
  Score edge_term(NodeId u, NodeId v, ArcId /*arc*/, Load load) const {
    const double x = expected_count(u, v, load);
    return to_score(x + log_chance_.value(x));
  }
  Score community_term(const Mass& mass, Load rate) const {
    return to_score(-intensity(rate) * pairs(mass) - kRatePrice) + prior_.size_term(mass.size);
  }
  static Score count_term(std::size_t communities) { return Prior::count_term(communities); }

  [[gnu::always_inline]] Score edge_gain(NodeId u, NodeId v, Load load, Load rate) const {
    return rough_score(estimate_gain(weights_[u] * weights_[v], load, rate));
  }
  [[gnu::always_inline]] Pull edge_pull(NodeId u, NodeId v, Load load, Load rate) const {
    return to_pull(estimate_gain(weights_[u] * weights_[v], load, rate));
  }
  void promises(NodeId u, std::span<const NodeId> row, const Load* loads, float* out) const {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const float weight = weights_[u] * weights_[row[i]];
      const Load swapped = loads[i] & -Load{loads[i] >= kMaxSeedRates * seed_rate_};
      out[i] = (estimate_gain(weight, loads[i], seed_rate_) +
                estimate_gain(weight, swapped, seed_rate_)) /
               2;
    }
  }
  double links(NodeId u, NodeId v, Load load) const {
    const double x = expected_count(u, v, load);
    const auto [intercept, slope] = log_chance_.elasticity(x);
    return x + intercept + slope * x;
  }
  static float join_cost(const Mass& mass, Load rate) { return rough(rate) * rough(mass.sum); }
  float growth_cost(NodeId size) const { return prior_.growth_cost(size); }

  void assume_density(double density);
  Load best_rate(const Mass& mass, std::span<const LoadedEdge<Load>> edges, Load start) const;
  void assume_background(double p_out);
  Score refit(Pool& pool, std::span<RatedCommunity<DegreeCorrectedModel>> communities,
              const CommunityIdsByNode& memberships, std::span<Load> loads, Effort effort);

  double random_objective() const { return graph_->random_log_likelihood(); }
  static double intensity(Load load) { return static_cast<double>(load) * kUnit; }
  double background() const { return b_; }
  void describe(Pool& pool, Fit& fit) const;

 private:
  class Fitter;
  void fit(Pool& pool, std::span<RatedCommunity<DegreeCorrectedModel>> communities,
           const CommunityIdsByNode& memberships, std::span<Load> loads, Effort effort);
  void choose_seed_rate(Pool& pool,
                        std::span<const RatedCommunity<DegreeCorrectedModel>> communities);
  static constexpr double kUnit = 0x1p-26;
  static constexpr double kRatePrice = 2;
  static constexpr double kWeightPrior = 2;
  static constexpr double kMinRate = 1e-5;
  static constexpr double kMaxRate = 100;
  static constexpr double kMinWeight = 0x1p-10;
  static constexpr double kMaxWeight = 0x1p14;

  static std::int64_t to_units(double x) { return static_cast<std::int64_t>(x / kUnit); }
  static double weight_by_degree(NodeId degree, ArcId arcs, NodeId nodes) {
    const double mean = static_cast<double>(arcs) / std::max<NodeId>(nodes, 1);
    return std::clamp((degree + kWeightPrior) / (mean + kWeightPrior), kMinWeight, kMaxWeight);
  }
  static float rough(std::int64_t units) { return static_cast<float>(units) * float{kUnit}; }

  [[gnu::always_inline]] float estimate_gain(float weight, Load load, Load rate) const {
    const float before = weight * (rough_b_ + rough(load));
    const float added = weight * rough(rate);
    return std::min(added + log_chance_.estimate(before + added) - log_chance_.estimate(before),
                    kMaxEdgeGain);
  }

  // The sum of t t' over all pairs of members.
  static double pairs(const Mass& mass) {
    const double sum = intensity(mass.sum);
    return (sum * sum - intensity(mass.sum_of_squares)) / 2;
  }
  double pair_weight(NodeId u, NodeId v) const { return double{weights_[u]} * weights_[v]; }
  double expected_count(NodeId u, NodeId v, Load load) const {
    return pair_weight(u, v) * (b_ + intensity(load));
  }
  // Sets every weight to 1, and the background's rate to b.
  void level(double b);
  template <typename WeightOf>
  void set_weights(Pool& pool, WeightOf weight_of) {
    total_ = pool.sum<Mass>(weights_.size(), 4096, [&](NodeId v) {
      weights_[v] = static_cast<float>(std::clamp(weight_of(v), kMinWeight, kMaxWeight));
      return mass(v);
    });
  }
  void price_weights(Pool& pool);  // once they are all set
  void set_background(double b) {
    b_ = b;
    rough_b_ = static_cast<float>(b);
  }

  const SearchGraph* graph_;
  Prior prior_;
  const LogChance& log_chance_ = LogChance::tables();
  Buffer<float> weights_;
  Mass total_;
  Score weight_prior_ = 0;
  double b_ = 0;
  float rough_b_ = 0;
  Load seed_rate_ = to_units(0.5);
};

static_assert(SeededModel<DegreeCorrectedModel>);

}  // namespace moses
