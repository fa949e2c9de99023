// Towards a given number of communities.
#pragma once

#include <cstddef>

#include "engine/parallel/groups/cycles.h"

namespace moses {

std::size_t count_communities(Pool& pool, const Partition& partition);

// As many pairs of linked nodes as a greedy matching finds: the finest partition worth trying.
Partition pair_up(Workshop& shop, const CoarseGraph& level);

// Makes the cheapest merges until `count` communities are left, and moves nodes between those. One
// that has no edge to any other is dissolved instead. There must be enough to begin with. Returns
// what the partition gains over the empty cover.
double merge_down(Workshop& shop, const CoarseGraph& level, Partition& partition,
                  PartitionObjective& objective, std::size_t count);

}  // namespace moses
