#pragma once

#include <cstddef>
#include <vector>

#include "engine/model/score.h"
#include "moses/graph.h"

namespace moses {

// The log prior of a cover of N nodes: ln Q! - sum over q of [ln(N + 1) + ln C(N, n_q)].
class Prior {
 public:
  explicit Prior(NodeId nodes);
  Prior(NodeId nodes, NodeId tabulated_sizes);

  static Score count_term(std::size_t communities);

  Score size_term(NodeId size) const {
    return size < size_terms_.size() ? size_terms_[size] : compute_size_term(size);
  }

  // What the prior loses when a community of this size takes one more node.
  float growth_cost(NodeId size) const {
    return size < growth_costs_.size() ? growth_costs_[size] : compute_growth_cost(size);
  }

 private:
  Score compute_size_term(NodeId size) const;
  float compute_growth_cost(NodeId size) const;

  NodeId nodes_;
  std::vector<Score> size_terms_;
  std::vector<float> growth_costs_;
};

}  // namespace moses
