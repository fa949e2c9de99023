#pragma once

#include <string>
#include <vector>

#include "moses/graph.h"

namespace moses {

// Changes to a graph. Removals come first. Order and self loops do not matter, and direction only
// to a directed tracker.
struct Batch {
  // An edge that the graph has already only gets the new weight.
  std::vector<Edge> added{};
  // One for each added edge if the graph has weights, and else none. A graph without edges takes
  // either. Zero is a weight like any other. Those of an edge's repeats add up, but if its two
  // directions come to the same, that counts once.
  std::vector<double> weights{};
  std::vector<Edge> removed{};  // each must be in the graph, but see `missing_ok`

  // These get the ids after the graph's own. They need labels just if the graph has labels, and
  // those must be new.
  NodeId new_nodes = 0;
  std::vector<std::string> new_labels{};

  // These lose all their edges. They stay as isolated nodes, so that no id changes; or with
  // `closes_gaps` they go, and the nodes above move down. One that an added edge names stays.
  std::vector<NodeId> removed_nodes{};
  bool closes_gaps = false;

  bool missing_ok = false;  // lets the removal of an edge or a node pass that is not there
};

}  // namespace moses
