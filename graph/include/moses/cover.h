#pragma once

#include <vector>

#include "moses/graph.h"

namespace moses {

using Community = std::vector<NodeId>;
using Cover = std::vector<Community>;

enum class Model {
  kMoses,            // one density for all communities, and no node degrees
  kDegreeCorrected,  // a density for each community and a weight for each node
  kGroups,           // few large communities, with degrees as given, and the edges' weights
};

// How well a cover explains a graph, at the model's best parameters. Values are in nats.
struct Fit {
  Model model = Model::kMoses;
  double objective = 0;  // log likelihood plus log prior: higher is better
  double ratio = 1;      // the objective over that of a random graph: lower is better
  double p_in = 0;       // if densities differ: the mean of `densities`, weighted by pairs
  double p_out = 0;

  // For each community, in the cover's order.
  std::vector<double> gains;                   // the objective lost without it
  std::vector<double> densities;               // the chance that it joins two members of weight 1
  std::vector<std::vector<double>> strengths;  // for each member, the objective lost without it

  std::vector<double> weights;  // for each node; empty under the MOSES model
};

}  // namespace moses
