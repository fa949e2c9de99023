// The edges' weights as the groups model takes them: in fixed point, with a mean of 1.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "engine/model/parameters.h"
#include "graph/runtime/pool.h"
#include "moses/cover.h"

namespace moses {

class EdgeWeights {
 public:
  using Units = std::int64_t;
  static constexpr double kUnit = 0x1p-20;

  // Without a weighting, each edge counts once.
  EdgeWeights(Pool& pool, const Graph& graph, std::optional<Weighting> weighting);
  // On the scale of another graph's.
  EdgeWeights(const double* weights, const Constants& constants);

  bool are_used() const { return weights_ != nullptr; }
  double typical() const { return typical_; }
  double scale() const { return units_of_limit_; }

  // The weight that counts for the mean.
  double ordinary() const { return half_way_ / (units_of_limit_ * kUnit - damping_) / shrink_; }
  // On another graph's scale it may be too large for units, or no number.
  double in_means(ArcId arc) const { return share(arc) * units_of_limit_ * kUnit; }

  Units units(ArcId arc) const {
    if (!are_used()) return static_cast<Units>(1 / kUnit);
    return static_cast<Units>(std::max(share(arc) * units_of_limit_ + 0.5, 1.0));
  }

 private:
  void take(const double* weights, Weighting weighting, double typical);

  // Of the most that an edge can count for. Nothing here can overflow.
  double share(ArcId arc) const {
    const double weight = weights_[arc] * shrink_;
    return weight / (damping_ * weight + half_way_);
  }

  const double* weights_ = nullptr;
  double typical_ = 0;
  double shrink_ = 1;
  double damping_ = 0;
  double half_way_ = 1;
  double units_of_limit_ = 0;
};

// The lower median of the weights above zero, or zero if there are none.
double median_weight(Pool& pool, const Graph& graph);

}  // namespace moses
