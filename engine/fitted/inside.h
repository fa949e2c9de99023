// The groups search inside each of many communities, side by side.
#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "engine/control/monitor.h"
#include "engine/parallel/tuning.h"

namespace moses {

// The edges among these members, which ascend. Node i of it is members[i].
Graph graph_inside(const Graph& graph, const Community& members);

struct InnerSearch {
  Pool& pool;
  Monitor& monitor;  // it gives the seed, the weighting, the time limit and the stop
  const Graph& graph;
  const Tuning& tuning;
  double resolution = 1;
  bool assigns_all = false;
  bool asks_chance = false;  // parts that chance would give too count as none
};

// The parts of each community, largest first. It has none unless its search ended with two or more.
absl::StatusOr<std::vector<Cover>> parts_of(const InnerSearch& search, const Cover& communities);

}  // namespace moses
