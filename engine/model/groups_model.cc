#include "engine/model/groups_model.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "engine/model/portable_math.h"

namespace moses {
namespace {

double knob(const char* name, double otherwise) {
  return getenv(name) ? atof(getenv(name)) : otherwise;
}
const double kPriorScale = knob("G_L", 0.7);
const double kPrice = knob("G_P", 4);
const double kLever = knob("G_C", 0.1);
const double kExponent = knob("G_E", 0);
const double kPhi = knob("G_PHI", 1);
constexpr double kLeastDispersion = 1e-3;

// Beyond so many times the mean degree the prior decides alone, and could overflow a score.
constexpr double kMostPriorPerDegree = 32;

}  // namespace

GroupsModel::GroupsModel(Pool& pool, const SearchGraph& graph, double resolution,
                         std::optional<Weighting> weighting)
    : graph_(&graph),
      resolution_(resolution),
      weighting_(weighting),
      weights_(pool, graph.given(), weighting),
      units_at_(graph.num_nodes()) {
  if (graph.num_edges() == 0) return;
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
  dispersion_ =
      std::max(arcs.squares / (2 * weight) - weight / graph.num_pairs(), kLeastDispersion);
  volume_unit_ = kWeightUnit / std::sqrt(2 * weight);
  mean_pair_ = 2 * weight / nodes / nodes;
  b_ = weight / all_pairs();
  set_prior();

  const auto volumes = pool.sum<double>(nodes, 4096, [&](NodeId v) {
    return static_cast<double>(units_at_[v]) * kWeightUnit *
           portable::quick_log(volume(units_at_[v]));
  });
  constant_ = to_score(volumes - arcs.logs / 2 + weight);
  random_likelihood_ = to_nats(base_term()) + weight * portable::quick_log(b_);
}

GroupsModel GroupsModel::at_resolution(double resolution) const {
  GroupsModel other = *this;
  other.resolution_ = resolution;
  other.set_prior();
  return other;
}

// What a node's edges say of its place grows with its degree, and so must a lever on the sizes.
// Below 1 the resolution adds to the prior, which favours large communities. Above 1 it charges
// each member the log of its community's size, and a node in none as if all were one.
void GroupsModel::set_prior() {
  constexpr NodeId kTabulatedSizes = 1024;
  const NodeId nodes = graph_->num_nodes();
  const double degree = static_cast<double>(graph_->num_arcs()) / nodes;
  const auto lever = [&](double times) {
    return kLever * degree * (std::sqrt(std::max(times, 1.0)) - 1);
  };
  const auto in_nats = [&](double factor) {
    return std::min(factor * (dispersion_ > 1 ? std::pow(dispersion_, kPhi) : dispersion_),
                    kMostPriorPerDegree * degree);
  };
  prior_factor_ = in_nats(kPriorScale * std::pow(degree / 16, kExponent) + lever(1 / resolution_));
  size_charge_ = in_nats(lever(resolution_));
  log_nodes_ = portable::log(nodes);
  price_ = to_score(prior_factor_ * kPrice);
  price_of_none_ = price_ + to_score(size_charge_ * log_nodes_);
  size_priors_.clear();
  for (NodeId size = 0; size <= std::min(nodes, kTabulatedSizes); ++size)
    size_priors_.push_back(compute_size_prior(size));
}

double GroupsModel::compute_size_prior(NodeId size) const {
  return prior_factor_ * (portable::log_factorial(size) - size * log_nodes_ - kPrice) -
         size_charge_ * size * portable::quick_log(std::max<NodeId>(size, 1));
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
