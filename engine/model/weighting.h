// The edges' weights as the groups model takes them: in fixed point, with a mean of 1.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "graph/runtime/pool.h"
#include "moses/cover.h"

namespace moses {

class EdgeWeights {
 public:
  using Units = std::int64_t;
  static constexpr double kUnit = 0x1p-20;

  // Without a weighting, each edge counts once.
  EdgeWeights(Pool& pool, const Graph& graph, std::optional<Weighting> weighting);

  bool are_used() const { return weights_ != nullptr; }

  Units units(ArcId arc) const {
    if (!are_used()) return static_cast<Units>(1 / kUnit);
    return static_cast<Units>(std::max(share(arc) * units_of_limit_ + 0.5, 1.0));
  }

 private:
  // Of the most that an edge can count for. Nothing here can overflow.
  double share(ArcId arc) const {
    const double weight = weights_[arc] * scale_;
    return weight / (damping_ * weight + half_way_);
  }

  const double* weights_ = nullptr;
  double scale_ = 1;
  double damping_ = 0;
  double half_way_ = 1;
  double units_of_limit_ = 0;
};

// The lower median of the weights above zero, or zero if there are none.
double median_weight(Pool& pool, const Graph& graph);

}  // namespace moses
