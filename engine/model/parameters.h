// A fit in terms that all models share, so that a tracker can keep it, and search a window of the
// graph under it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "moses/cover.h"

namespace moses {

// The parameters that belong to no node and no community.
struct Constants {
  Model model = Model::kMoses;
  Weighting weighting = Weighting::kDamped;
  double resolution = 1;

  double background = 0;
  double seed_rate = 0;
  // Of the edges' weights, if they are used. See EdgeWeights.
  double typical_weight = 0;
  double weight_scale = 0;
  double mean_square = 1;
};

// All that the fit of a model that counts loads depends on.
struct Census {
  std::vector<ArcId> edges{};  // for each load
  double inner_pairs = 0;      // in each community, added up
};

// In each model's own units.
struct Parameters {
  Constants constants;
  std::vector<std::int64_t> rates{};    // for each community
  std::vector<std::int64_t> weights{};  // for each node; zero just if it has no edge
  Census census{};
};

// Over the weights of some nodes that have an edge. A model makes a mass of them.
struct Sums {
  NodeId size = 0;
  std::int64_t sum = 0;
  __int128_t sum_of_squares = 0;

  void add(std::int64_t weight, int sign = 1) {
    size += weight > 0 ? sign : 0;
    sum += sign * weight;
    sum_of_squares += __int128_t{sign} * weight * weight;
  }
};

// What a model of a window knows of the whole graph.
struct Whole {
  Constants constants;
  NodeId nodes = 0;  // that have an edge
  ArcId edges = 0;
};

// A node's weight when it has so many edges, and had this weight before. The edges' may be null.
std::int64_t weight_of_node(const Whole& whole, NodeId degree, const double* weights,
                            std::int64_t before);

// For a model that fits its nodes. A fit has raised the weights of nodes that wait for a search, to
// explain edges that a community should. This takes that back.
void unfit(Parameters& parameters, const Graph& graph, std::span<const NodeId> waiting);

// For how many ordinary edges one of this weight counts, and one at least. It may be infinite.
double heaviness(const Constants& constants, double weight);

// One that counts for one.
double ordinary_weight(const Constants& constants);

// For a model that counts loads.
Constants fit_constants(const Census& census, NodeId nodes);

// From a fit's p_out, densities and weights, for a model that fits its nodes.
Parameters parameters_of(const Fit& fit);

// Whether a window of this graph can be searched under parameters that came from a file.
bool are_sound(const Parameters& parameters, const Graph& graph);

}  // namespace moses
