#include "engine/model/prior.h"

#include <algorithm>

#include "engine/model/portable_math.h"

namespace moses {

using portable::log_factorial;

// A large graph has larger communities, and can afford longer tables.
Prior::Prior(NodeId nodes) : Prior(nodes, std::clamp<NodeId>(nodes / 64, 1024, 1 << 14)) {}

Prior::Prior(NodeId nodes, NodeId tabulated_sizes) : nodes_(nodes) {
  for (NodeId size = 0; size <= std::min(nodes, tabulated_sizes); ++size) {
    size_terms_.push_back(compute_size_term(size));
    growth_costs_.push_back(compute_growth_cost(size));
  }
}

Score Prior::count_term(std::size_t communities) { return to_score(log_factorial(communities)); }

Score Prior::compute_size_term(NodeId size) const {
  return to_score(log_factorial(size) + log_factorial(nodes_ - size) -
                  log_factorial(ArcId{nodes_} + 1));
}

float Prior::compute_growth_cost(NodeId size) const {
  return static_cast<float>(portable::log(std::max<NodeId>(nodes_ - size, 1) / (size + 1.0)));
}

}  // namespace moses
