// The weight between two nodes is Poisson, with mean t t' (b + the rates of the communities that
// they share). A node's t is the weight of its edges, over the root of twice the weight of all, so
// degrees are taken as given. The prior makes one membership a node the norm.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/model/model.h"
#include "engine/model/quick_log.h"
#include "engine/model/weighting.h"
#include "graph/runtime/buffer.h"

namespace moses {

class GroupsModel {
 public:
  using Load = std::int64_t;  // in units of kRateUnit
  using Units = EdgeWeights::Units;
  struct Mass {
    NodeId size = 0;
    Units sum = 0;  // of the members' edges
    __int128_t sum_of_squares = 0;

    void operator+=(const Mass& other) {
      *this = {size + other.size, sum + other.sum, sum_of_squares + other.sum_of_squares};
    }
    void operator-=(const Mass& other) {
      *this = {size - other.size, sum - other.sum, sum_of_squares - other.sum_of_squares};
    }
    friend bool operator==(const Mass&, const Mass&) = default;
  };

  static constexpr bool kRatesDiffer = true;
  static constexpr double kWeightUnit = EdgeWeights::kUnit;
  // Without so much weight in the background, no edge could ever leave a community.
  static constexpr double kLeastBackgroundWeight = 0.5;

  // Without a weighting, each edge counts once.
  GroupsModel(Pool& pool, const SearchGraph& graph, double resolution = 1,
              std::optional<Weighting> weighting = Weighting::kDamped);
  GroupsModel(const SearchGraph& window, const Whole& whole, std::span<const Units> weights);
  // The same kind of model, for another graph or at another resolution.
  GroupsModel on(Pool& pool, const SearchGraph& graph) const {
    return {pool, graph, resolution_, weighting_};
  }
  GroupsModel at_resolution(double resolution) const;

  // Weights have a mean of 1, so their sum is the number of edges.
  Units units(ArcId arc) const { return weights_.units(arc); }
  double edge_weight(ArcId arc) const { return static_cast<double>(units(arc)) * kWeightUnit; }
  double total_weight() const { return static_cast<double>(total_.sum) * kWeightUnit / 2; }
  bool has_weights() const { return weights_.are_used(); }
  // The variance of the weights over their mean, among all pairs of nodes. The likelihood takes it
  // to be 1, as it is in a sparse graph without weights, so its gains come in this unit.
  double dispersion() const { return dispersion_; }

  Mass mass(NodeId v) const { return {1, units_at_[v], __int128_t{units_at_[v]} * units_at_[v]}; }
  static Mass mass_of(const Sums& sums) { return {sums.size, sums.sum, sums.sum_of_squares}; }
  // The sum of t, and of t t' over all pairs.
  double volume(Units sum) const { return static_cast<double>(sum) * volume_unit_; }
  double pairs(const Mass& mass) const {
    return static_cast<double>(__int128_t{mass.sum} * mass.sum - mass.sum_of_squares) *
           volume_unit_ * volume_unit_ / 2;
  }
  double all_pairs() const { return pairs(total_); }

  static Load seed_rate() { return static_cast<Load>(1 / kRateUnit); }
  static double rate(Load load) { return static_cast<double>(load) * kRateUnit; }
  // The best one for a community with edges of this weight, if it overlaps no other.
  Load rate_for(double weight, double pairs) const {
    return static_cast<Load>(std::clamp(weight / pairs - b_, kRateUnit, kMaxRate) / kRateUnit);
  }
  // At that rate, its prior plus what its edges gain over the weight that the background expects.
  static double at_best_rate(double prior, double weight, double expected) {
    if (weight <= expected || expected <= 0) return prior;
    return prior + weight * (portable::quick_log(weight / expected) - 1) + expected;
  }
  double background_rate() const { return b_; }

  // The likelihood is over that of a model that fits every weight exactly, so it is never positive.
  Score base_term() const { return constant_ + to_score(-b_ * all_pairs()); }
  Score edge_term(NodeId /*u*/, NodeId /*v*/, ArcId arc, Load load) const {
    return to_score(edge_weight(arc) * portable::quick_log(b_ + rate(load)));
  }
  Score community_term(const Mass& mass, Load load) const {
    return to_score(size_prior(mass.size) - charge_on(mass.size, pairs(mass)) -
                    rate(load) * pairs(mass));
  }
  Score count_term(std::size_t communities) const;
  Score node_term(std::size_t memberships) const {
    return memberships == 0 ? -price_of_none_ : -price_ * static_cast<Score>(memberships - 1);
  }

  // The prior of a community, in nats.
  double size_prior(NodeId size) const {
    return size < size_priors_.size() ? size_priors_[size] : compute_size_prior(size);
  }
  double prior_factor() const { return prior_factor_; }
  // What it gains from one more member.
  double growth_prior(NodeId size) const {
    return prior_factor_ * (portable::quick_log(size + 1.0) - log_nodes_);
  }
  // What the resolution adds to a community's rate, in the price of its pairs.
  double charge() const { return charge_; }
  double charge_on(NodeId size, double pairs) const {
    return std::min(charge_ * pairs, kMostChargePerNode * size);
  }
  double resolution() const { return resolution_; }

  Score refit(Pool& pool, std::span<RatedCommunity<GroupsModel>> communities,
              const CommunityIdsByNode& memberships, std::span<Load> loads, Effort effort);
  // For each community, about how many nats its edges would lose without it.
  Buffer<double> worths_of_edges(Pool& pool,
                                 std::span<const RatedCommunity<GroupsModel>> communities,
                                 const CommunityIdsByNode& memberships,
                                 std::span<const Load> loads) const;

  double random_objective() const {
    return random_likelihood_ + graph_->num_nodes() * to_nats(node_term(0));
  }
  double intensity(Load load) const { return rate(load) * mean_pair_; }
  double background() const { return b_ * mean_pair_; }
  void describe(Pool& pool, Fit& fit) const;
  Parameters parameters(Pool& pool) const;
  static bool are_sound(const Parameters& parameters, const Graph& graph);

 private:
  class Fitter;
  static constexpr double kRateUnit = 0x1p-16;
  static constexpr double kMaxRate = 0x1p36;
  static constexpr double kMostChargePerNode = 512;  // lest a score overflow

  static constexpr NodeId kTabulatedSizes = 1024;

  void set_scales();
  void set_prior(NodeId tabulated_sizes = kTabulatedSizes);
  double compute_size_prior(NodeId size) const;

  const SearchGraph* graph_;
  double resolution_;
  std::optional<Weighting> weighting_;
  EdgeWeights weights_;
  Buffer<Units> units_at_;
  ArcId arcs_;  // this and the next are of the whole graph
  Mass total_;
  double mean_square_ = 1;  // of the edges' weights
  double volume_unit_ = 0;
  double mean_pair_ = 0;  // t t' of two nodes of mean weight
  double dispersion_ = 1;
  Score constant_ = 0;
  double random_likelihood_ = 0;

  double prior_factor_ = 1;
  double log_nodes_ = 0;
  double charge_ = 0;
  Score price_ = 0;
  Score price_of_none_ = 0;
  std::vector<double> size_priors_;
  double b_ = 1;
};

static_assert(CommunityModel<GroupsModel> && PricesNodes<GroupsModel>);

}  // namespace moses
