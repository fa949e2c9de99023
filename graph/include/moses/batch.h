#pragma once

#include <string>
#include <vector>

#include "moses/graph.h"

namespace moses {

// Changes to a graph. Removals come first. Direction, order, repeats and self loops do not matter.
struct Batch {
  // An edge that the graph has already only gets the new weight.
  std::vector<Edge> added{};
  // One for each added edge if the graph has weights, and else none. A graph without edges takes
  // either. Those of repeats combine as in Graph::from_weighted_edges.
  std::vector<double> weights{};
  std::vector<Edge> removed{};  // each must be in the graph

  // These get the ids after the graph's own. They need labels just if the graph has labels.
  NodeId new_nodes = 0;
  std::vector<std::string> new_labels{};

  // These lose all their edges. They stay as isolated nodes, so that no id changes; or with
  // `closes_gaps` they go, and the nodes above move down.
  std::vector<NodeId> removed_nodes{};
  bool closes_gaps = false;
};

}  // namespace moses
