// The groups model where nothing overlaps. Its best parameters then have a closed form, so a part
// is worth what a few sums say. A test holds this against the model's terms.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "engine/model/groups_model.h"

namespace moses {

// All that an objective needs of a set of the graph's nodes.
struct Totals {
  double inner = 0;   // the weight of its edges
  double volume = 0;  // the sum of t
  double squares = 0;
  NodeId size = 0;

  // Whether it is a community. A node by itself is in none.
  bool counts() const { return size > 1; }
  double pairs() const { return (volume * volume - squares) / 2; }

  // With another set more or less, which has edges of this weight to the rest.
  Totals with(const Totals& other, double weight) const {
    return {inner + other.inner + weight, volume + other.volume, squares + other.squares,
            size + other.size};
  }
  Totals without(const Totals& other, double weight) const {
    if (size == other.size) return {};
    return {inner - other.inner - weight, volume - other.volume, squares - other.squares,
            size - other.size};
  }
};

// The objective, above that of leaving the nodes out.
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

  static double most_gain(const Totals& /*node*/, float /*weight*/) { return HUGE_VAL; }

  // From now on, not even a hub escapes the resolution's charge by being in no community.
  void keep_nodes_in() { refund_ = std::sqrt(2 * model_.total_weight()); }

  // Fits the background to these parts, and returns what they gain over the empty cover.
  double refit(Pool& pool, std::span<const Totals> parts);

 private:
  double own_value(const Totals& part) const {
    const double charge = refund_ > 0 ? model_.charge() * (part.pairs() - refund_ * part.volume)
                                      : model_.charge_on(part.size, part.pairs());
    const double prior = model_.size_prior(part.size) - part.size * left_out_ - charge;
    return GroupsModel::at_best_rate(prior, part.inner, b_ * part.pairs());
  }

  const GroupsModel& model_;
  double left_out_;
  bool is_fixed_ = false;
  double b_ = 1;
  double refund_ = 0;      // the volume of the whole graph, or none
  double count_step_ = 0;  // what the count's term gains from one more
};

}  // namespace moses
