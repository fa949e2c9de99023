// The multilevel method of Blondel and others, with the nodes moved again on the way back down.
#pragma once

#include <optional>

#include "engine/parallel/groups/mover.h"

namespace moses {

// Modularity, times the weight of all edges. Unlike the model, it can get from lone nodes to
// communities by single moves.
struct Modularity {
  double resolution;
  double operator()(const Totals& part) const {
    return part.inner - resolution * part.volume * part.volume / 2;
  }
  // What a part gains at most from a node with links of this weight into it.
  double most_gain(const Totals& node, float weight) const { return (*this)(node) + weight; }
};

// The partition with these labels, which lie below `bound`. A node of no part is by itself.
Partition partition_by(Workshop& shop, const CoarseGraph& level, Labelling labels,
                       std::size_t bound);

// Each node's part if that is a community, or else no part. Returns how many there are.
NodeId label_communities(Pool& pool, Partition partition, Labelling& labels);

// The steps to high modularity: single moves from lone nodes, moves of whole parts, and single
// moves.
Partition gather_nodes(Workshop& shop, const CoarseGraph& level, Modularity value,
                       std::optional<int> sweeps = {});
Partition gather_parts(Workshop& shop, const CoarseGraph& level, const Partition& first,
                       Modularity value);
double move_nodes(Workshop& shop, const CoarseGraph& level, Partition& partition, Modularity value);

// Raises the model's objective, and returns what the partition gains over the empty cover.
double climb(Workshop& shop, const CoarseGraph& level, Partition& partition,
             PartitionObjective& objective);

}  // namespace moses
