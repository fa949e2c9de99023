// The objective of McDaid and Hurley. Two nodes that share s communities are joined with chance
// 1 - exp(-b - a s), so every rate is 1, a load is a count, and an edge's term comes from a table.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/model.h"
#include "engine/model/prior.h"

namespace moses {

class MosesModel {
 public:
  using Load = std::int32_t;
  struct Mass {
    NodeId size = 0;
    void operator+=(Mass other) { size += other.size; }
    void operator-=(Mass other) { size -= other.size; }
    friend bool operator==(Mass, Mass) = default;
  };

  static constexpr bool kRatesDiffer = false;

  MosesModel(Pool& pool, const SearchGraph& graph);
  MosesModel(const SearchGraph& window, const Whole& whole, std::span<const std::int64_t> weights);

  static Mass mass(NodeId /*v*/) { return {1}; }
  static Mass mass_of(const Sums& sums) { return {sums.size}; }
  static float weight(NodeId /*v*/) { return 1; }
  static void prefetch_weight(NodeId /*v*/) {}
  static Load seed_rate() { return 1; }

  // The base and community terms count every pair as a gap, and an edge's term takes that back.
  Score base_term() const { return to_score(-b_ * graph_->num_pairs()); }
  Score edge_term(NodeId /*u*/, NodeId /*v*/, ArcId /*arc*/, Load load) const {
    return load < std::ssize(terms_) ? terms_[load] : compute_term(load);
  }
  Score community_term(Mass mass, Load /*rate*/) const {
    return to_score(-a_ * count_pairs(mass.size)) + prior_.size_term(mass.size);
  }
  static Score count_term(std::size_t communities) { return Prior::count_term(communities); }

  Score edge_gain(NodeId /*u*/, NodeId /*v*/, Load load, Load rate) const {
    return gains_[rate - 1][std::min(load, kTabulated - 1)];
  }
  Pull edge_pull(NodeId /*u*/, NodeId /*v*/, Load load, Load rate) const {
    return pulls_[rate - 1][std::min(load, kTabulated - 1)];
  }
  void promises(NodeId /*u*/, std::span<const NodeId> row, const Load* loads, float* out) const {
    for (std::size_t i = 0; i < row.size(); ++i)
      out[i] = promises_[std::min(loads[i], kTabulated - 1)];
  }
  double links(NodeId /*u*/, NodeId /*v*/, Load load) const {
    return load < kTabulated ? links_[load] : compute_links(load);
  }
  float join_cost(Mass mass, Load rate) const { return static_cast<float>(a_ * mass.size * rate); }
  float growth_cost(NodeId size) const { return prior_.growth_cost(size); }

  void assume_density(double p_in);
  void assume_background(double p_out);
  Score refit(Pool& pool, std::span<RatedCommunity<MosesModel>> communities,
              const CommunityIdsByNode& memberships, std::span<Load> loads, Effort effort);
  static Constants fit(const Census& census, NodeId nodes);
  Parameters parameters(Pool& pool) const;

  double random_objective() const { return graph_->random_log_likelihood(); }
  double intensity(Load load) const { return a_ * load; }
  double background() const { return b_; }
  static void describe(Pool& /*pool*/, Fit& fit) { fit.model = Model::kMoses; }

 private:
  static constexpr Load kTabulated = 64;

  Score compute_term(Load load) const;
  double compute_links(Load load) const;
  void tabulate();

  const SearchGraph* graph_;
  Prior prior_;
  double a_ = 0;   // -ln(1 - p_in)
  double b_ = 0;   // -ln(1 - p_out)
  Census census_;  // at the last fit
  std::vector<Score> terms_;
  std::array<double, kTabulated> links_{};
  std::array<float, kTabulated> promises_{};
  std::array<std::array<Score, kTabulated>, kMaxSeedRates> gains_{};
  std::array<std::array<Pull, kTabulated>, kMaxSeedRates> pulls_{};
};

static_assert(SeededModel<MosesModel>);

}  // namespace moses
