// What one part of a partition is worth.
#pragma once

#include <algorithm>
#include <span>

#include "engine/parallel/partition/level.h"

namespace moses {

// Modularity, times the weight of all edges. Unlike the model, it can get from lone nodes to
// communities by single moves.
struct Modularity {
  double resolution;
  double operator()(const Totals& part) const {
    return part.inner - resolution * part.volume * part.volume / 2;
  }
};

// The groups model's objective, above that of leaving the nodes out. Without overlaps, a part's
// best rate is its weight over its pairs.
class PartitionObjective {
 public:
  explicit PartitionObjective(const GroupsModel& model)
      : model_(model), left_out_(to_nats(model.node_term(0))) {}

  // For a part of the graph: the background and the count stay those of the whole cover.
  PartitionObjective(const GroupsModel& model, std::size_t communities)
      : PartitionObjective(model) {
    b_ = model.background_rate();
    count_step_ = to_nats(model.count_term(communities + 1) - model.count_term(communities));
    is_fixed_ = true;
  }

  double operator()(const Totals& part) const {
    return part.counts() ? own_value(part) + count_step_ : 0;
  }

  // Fits the background to these parts, and returns what they gain over the empty cover.
  double refit(Pool& pool, std::span<const Totals> parts);

 private:
  double own_value(const Totals& part) const {
    const double prior = model_.size_prior(part.size) - part.size * left_out_;
    const double expected = b_ * part.pairs();
    if (part.inner <= expected || expected <= 0) return prior;
    return prior + part.inner * (portable::quick_log(part.inner / expected) - 1) + expected;
  }

  const GroupsModel& model_;
  double left_out_;
  bool is_fixed_ = false;
  double b_ = 1;
  double count_step_ = 0;  // what the count's term gains from one more
};

}  // namespace moses
