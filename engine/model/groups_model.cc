#include "engine/model/groups_model.h"

#include <algorithm>
#include <cmath>

#include "engine/model/portable_math.h"
#include "graph/csr.h"
#include "moses/detect.h"

namespace moses {
namespace {

// The prior's weight, and what a community, a node in none and a further membership cost. See
// docs/accuracy.md for how they were chosen.
constexpr double kPriorWeight = 0.8;
constexpr double kPrice = 3;
// A low resolution adds so much weight for each edge of a mean node, as that is how its evidence
// grows.
constexpr double kWeightPerDegree = 0.1;
// The highest resolution charges a pair of mean nodes so much, which is more than an edge gains.
constexpr double kMostCharge = 16;
// Equal weights on a complete graph have none, and would leave no prior.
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
      units_at_(graph.num_nodes()),
      arcs_(graph.num_arcs()) {
  if (graph.num_edges() == 0) return;
  struct OfArcs {
    double squares = 0;
    double logs = 0;
    void operator+=(OfArcs other) { *this = {squares + other.squares, logs + other.logs}; }
  };
  const auto arcs = graph.sum_over_nodes<OfArcs>(pool, 16384, [&](NodeId v) {
    OfArcs row;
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
  mean_square_ = arcs.squares / (2 * weight);
  set_scales();
  b_ = weight / all_pairs();
  set_prior();

  const auto volumes = pool.sum<double>(nodes, 4096, [&](NodeId v) {
    return static_cast<double>(units_at_[v]) * kWeightUnit *
           portable::quick_log(volume(units_at_[v]));
  });
  constant_ = to_score(volumes - arcs.logs / 2 + weight);
  random_likelihood_ = to_nats(base_term()) + weight * portable::quick_log(b_);
}

GroupsModel::GroupsModel(const SearchGraph& window, const Whole& whole,
                         std::span<const Units> weights)
    : graph_(&window),
      resolution_(whole.constants.resolution),
      weighting_(whole.constants.weighting),
      weights_(Csr::weights_of(window.given()), whole.constants),
      units_at_(weights.begin(), weights.end()),
      arcs_(2 * whole.edges),
      total_{whole.nodes, static_cast<Units>(static_cast<double>(arcs_) / kWeightUnit), 0},
      mean_square_(whole.constants.mean_square),
      b_(whole.constants.background) {
  set_scales();
  set_prior(sizes_to_tabulate(window));
}

void GroupsModel::set_scales() {
  const double weight = total_weight();
  dispersion_ = std::max(mean_square_ - weight / count_pairs(total_.size), kLeastDispersion);
  volume_unit_ = kWeightUnit / std::sqrt(2 * weight);
  mean_pair_ = 2 * weight / total_.size / total_.size;
}

GroupsModel GroupsModel::at_resolution(double resolution) const {
  GroupsModel other = *this;
  other.resolution_ = resolution;
  other.set_prior();
  return other;
}

// Below 1 the resolution adds to the prior, which favours large communities. Above 1 it charges for
// the weight that chance puts inside them, as modularity's does, so they part where that is
// weakest.
void GroupsModel::set_prior(NodeId tabulated_sizes) {
  const NodeId nodes = total_.size;
  const double degree = static_cast<double>(arcs_) / nodes;
  const double coarser = std::sqrt(std::max(1 / resolution_, 1.0)) - 1;
  const double finer = portable::log(std::max(resolution_, 1.0)) / portable::log(kMaxResolution);
  prior_factor_ = std::min(dispersion_ * (kPriorWeight + kWeightPerDegree * degree * coarser),
                           kMostPriorPerDegree * degree);
  charge_ = std::min(dispersion_, 1.0) *
            (portable::exp(finer * portable::log(kMostCharge / mean_pair_)) - 1);
  log_nodes_ = portable::log(nodes);
  // The more edges a node has, the more surely a few of them lead into some other community.
  price_ = to_score(prior_factor_ * kPrice * std::max(std::sqrt(degree) / 2, 1.0));
  // As for a member of one community of all, so that no node escapes the charge by leaving.
  price_of_none_ = to_score(prior_factor_ * kPrice + charge_on(1, mean_pair_ * nodes));
  size_priors_.clear();
  for (NodeId size = 0; size <= std::min(nodes, tabulated_sizes); ++size)
    size_priors_.push_back(compute_size_prior(size));
}

double GroupsModel::compute_size_prior(NodeId size) const {
  return prior_factor_ * (portable::log_factorial(size) - size * log_nodes_ - kPrice);
}

// With the sizes' terms, this is the chance of a partition whose shares are drawn uniformly.
Score GroupsModel::count_term(std::size_t communities) const {
  if (communities == 0) return 0;
  using portable::log_factorial;
  const std::size_t nodes = total_.size;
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

Parameters GroupsModel::parameters(Pool& pool) const {
  return {.constants = {.model = Model::kGroups,
                        .weighting = weighting_.value_or(Weighting::kDamped),
                        .resolution = resolution_,
                        .background = b_,
                        .typical_weight = weights_.typical(),
                        .weight_scale = weights_.scale(),
                        .mean_square = mean_square_},
          .weights = by_original_node(pool, *graph_, [&](NodeId v) { return units_at_[v]; })};
}

bool GroupsModel::are_sound(const Parameters& parameters, const Graph& graph) {
  const Constants& constants = parameters.constants;
  const auto arcs = static_cast<double>(graph.num_arcs());
  const EdgeWeights weights(Csr::weights_of(graph), constants);
  double sum = 0;  // A fit leaves a mean of 1.
  for (ArcId arc = 0; weights.are_used() && arc < graph.num_arcs(); ++arc)
    sum += weights.in_means(arc);
  const auto is_rate = [](Load load) { return load > 0 && rate(load) <= kMaxRate; };
  return sum <= 2 * arcs && constants.mean_square <= arcs && std::isnormal(constants.background) &&
         constants.background <= arcs && std::ranges::all_of(parameters.rates, is_rate);
}

}  // namespace moses
