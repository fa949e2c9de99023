// The groups of a graph, their unions above, their parts below, and the circles at the bottom.
#pragma once

#include "engine/parallel/tuning.h"
#include "graph/runtime/pool.h"
#include "moses/hierarchy.h"

namespace moses {

// It checks no option.
absl::StatusOr<Hierarchy> find_levels(Pool& pool, const Graph& graph, const Options& options,
                                      const Tuning::Levels& tuning = {});

// For each community of `finer`, the id of the smallest that holds most of its members.
std::vector<std::uint64_t> parents_in(Pool& pool, NodeId nodes, const Level& above,
                                      const Cover& finer);

}  // namespace moses
