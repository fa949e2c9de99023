#include "engine/model/parameters.h"

#include <algorithm>
#include <limits>

#include "engine/model/degree_corrected_model.h"
#include "engine/model/groups_model.h"
#include "engine/model/moses_model.h"

namespace moses {

std::int64_t weight_of_node(const Whole& whole, NodeId degree, const double* weights,
                            std::int64_t before) {
  if (degree == 0) return 0;
  switch (whole.constants.model) {
    case Model::kMoses:
      break;
    case Model::kDegreeCorrected:
      return before > 0 ? before : DegreeCorrectedModel::first_weight(whole, degree);
    case Model::kGroups: {
      const EdgeWeights row(weights, whole.constants);
      if (!row.are_used()) return degree * row.units(0);
      std::int64_t sum = 0;
      for (NodeId i = 0; i < degree; ++i) sum += row.units(i);
      return sum;
    }
  }
  return 1;
}

void unfit(Parameters& parameters, const Graph& graph, std::span<const NodeId> waiting) {
  if (waiting.empty()) return;
  std::vector<std::int64_t>& weights = parameters.weights;
  const auto linked = static_cast<NodeId>(weights.size() - std::ranges::count(weights, 0));
  const Whole whole = {parameters.constants, linked, graph.num_edges()};
  for (const NodeId v : waiting)
    weights[v] = std::min(weights[v], weight_of_node(whole, graph.degree(v), nullptr, 0));
}

double heaviness(const Constants& constants, double weight) {
  const EdgeWeights one(&weight, constants);
  if (!one.are_used()) return weight > 0 ? std::numeric_limits<double>::infinity() : 1;
  const double means = one.in_means(0);
  return means >= 0 ? std::max(means, 1.0) : std::numeric_limits<double>::infinity();
}

double ordinary_weight(const Constants& constants) {
  return constants.typical_weight > 0 ? EdgeWeights(nullptr, constants).ordinary() : 0;
}

Constants fit_constants(const Census& census, NodeId nodes) {
  return MosesModel::fit(census, nodes);
}

Parameters parameters_of(const Fit& fit) { return DegreeCorrectedModel::parameters_of(fit); }

bool are_sound(const Parameters& parameters, const Graph& graph) {
  switch (parameters.constants.model) {
    case Model::kMoses:
      break;
    case Model::kDegreeCorrected:
      return DegreeCorrectedModel::are_sound(parameters, graph);
    case Model::kGroups:
      return GroupsModel::are_sound(parameters, graph);
  }
  return false;  // Its fit needs none.
}

}  // namespace moses
