#pragma once

#include <vector>

#include "graph/runtime/random.h"
#include "moses/graph.h"

namespace moses::generator {

// Whole numbers x with a chance that goes as x^-exponent.
class PowerLaw {
 public:
  static PowerLaw between(NodeId least, NodeId most, double exponent);

  // Reaches down from `most` until its mean is `mean`; the least value gets only part of its
  // weight. It stops at 1, so mean() may be higher than asked.
  static PowerLaw with_mean(double mean, NodeId most, double exponent);

  double mean() const { return moment_ / cumulative_.back(); }
  NodeId draw(Random& random) const;

 private:
  explicit PowerLaw(NodeId most) : most_(most), cumulative_{0} {}

  NodeId next_value() const { return most_ - static_cast<NodeId>(cumulative_.size() - 1); }
  void extend(double weight);

  NodeId most_;
  std::vector<double> cumulative_;  // entry i: the weight of the i greatest values
  double moment_ = 0;
};

}  // namespace moses::generator
