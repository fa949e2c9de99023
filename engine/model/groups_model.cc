#include "engine/model/groups_model.h"

#include <algorithm>
#include <cmath>

#include "engine/model/portable_math.h"

namespace moses {
namespace {

// The model's two constants. Agreement with named groups is flat from 0.25 to 0.35, and from 2
// to 4. The prior counts kPriorScale * sqrt(mean degree * spread) times. In it, a community, a node
// in none, and each membership after a node's first cost kPrice nats.
constexpr double kPriorScale = 0.3;
constexpr double kPrice = 4;

// Beyond so many times the mean degree the prior decides alone, and could overflow a score.
constexpr double kMostPriorPerDegree = 32;

}  // namespace

GroupsModel::GroupsModel(Pool& pool, const SearchGraph& graph, double resolution, Weights weights)
    : graph_(&graph), resolution_(resolution), units_at_(graph.num_nodes()) {
  if (graph.num_edges() == 0) return;
  if (graph.given().has_weights() && weights == Weights::kUse) choose_unit(pool);
  struct Sums {
    double squares = 0;
    double logs = 0;
    void operator+=(Sums other) { *this = {squares + other.squares, logs + other.logs}; }
  };
  const auto arcs = graph.sum_over_nodes<Sums>(pool, 16384, [&](NodeId v) {
    Sums row;
    units_at_[v] = 0;
    for (ArcId arc = graph.first_arc(v); arc < graph.end_arc(v); ++arc) {
      const double w = edge_weight(arc);
      units_at_[v] += units(arc);
      row += {w * w, w == 1 ? 0 : w * portable::quick_log(w)};
    }
    return row;
  });
  const NodeId nodes = graph.num_nodes();
  total_ = pool.sum<Mass>(nodes, 4096, [&](NodeId v) { return mass(v); });
  const double weight = total_weight();
  spread_ = arcs.squares / (2 * weight);
  volume_unit_ = kWeightUnit / std::sqrt(2 * weight);
  mean_pair_ = 2 * weight / nodes / nodes;
  b_ = weight / all_pairs();
  set_prior();

  const auto volumes = pool.sum<double>(nodes, 4096, [&](NodeId v) {
    return static_cast<double>(units_at_[v]) * kWeightUnit *
           portable::quick_log(volume(units_at_[v]));
  });
  constant_ = to_score(volumes - arcs.logs / 2 + weight);
  random_objective_ =
      to_nats(base_term() + nodes * node_term(0)) + weight * portable::quick_log(b_);
}

// By way of the heaviest, so that no sum overflows.
void GroupsModel::choose_unit(Pool& pool) {
  struct Largest {
    double value = 0;
    void operator+=(Largest other) { value = std::max(value, other.value); }
  };
  const ArcId arcs = graph_->num_arcs();
  heaviest_ = pool.sum<Largest>(arcs, 4 * Pool::kCheapGrain,
                                [&](ArcId arc) { return Largest{graph_->given().weight(arc)}; })
                  .value;
  if (heaviest_ == 0) return;
  const auto sum = pool.sum<double>(arcs, 4 * Pool::kCheapGrain, [&](ArcId arc) {
    return graph_->given().weight(arc) / heaviest_;
  });
  units_of_heaviest_ = static_cast<double>(arcs) / sum / kWeightUnit;
}

void GroupsModel::set_prior() {
  constexpr NodeId kTabulatedSizes = 1024;
  const NodeId nodes = graph_->num_nodes();
  const double degree = static_cast<double>(graph_->num_arcs()) / nodes;
  prior_factor_ = std::min(kPriorScale * std::sqrt(degree * spread_) / resolution_,
                           kMostPriorPerDegree * degree);
  log_nodes_ = portable::log(nodes);
  price_ = to_score(prior_factor_ * kPrice);
  for (NodeId size = 0; size <= std::min(nodes, kTabulatedSizes); ++size)
    size_priors_.push_back(compute_size_prior(size));
}

double GroupsModel::compute_size_prior(NodeId size) const {
  return prior_factor_ * (portable::log_factorial(size) - size * log_nodes_ - kPrice);
}

// With the sizes' terms, this is the chance of a partition whose shares are drawn uniformly.
Score GroupsModel::count_term(std::size_t communities) const {
  if (communities == 0) return 0;
  using portable::log_factorial;
  const std::size_t nodes = graph_->num_nodes();
  return to_score(prior_factor_ *
                  (log_factorial(communities) + log_factorial(communities - 1) +
                   (log_factorial(nodes) - log_factorial(nodes + communities - 1))));
}

void GroupsModel::describe(Pool& pool, Fit& fit) const {
  fit.model = Model::kGroups;
  fit.weights.resize(graph_->num_original_nodes());
  pool.for_each(units_at_.size(), Pool::kCheapGrain, [&](NodeId v) {
    fit.weights[graph_->original(v)] =
        static_cast<double>(units_at_[v]) / static_cast<double>(total_.sum) * graph_->num_nodes();
  });
}

}  // namespace moses
