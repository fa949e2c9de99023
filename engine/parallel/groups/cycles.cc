#include "engine/parallel/groups/cycles.h"

#include <cmath>
#include <utility>

namespace moses {
namespace {

template <typename T>
Buffer<T> copy_of(Pool& pool, std::span<const T> values) {
  Buffer<T> copy(values.size());
  pool.for_each(copy.size(), Pool::kCheapGrain, [&](std::size_t i) { copy[i] = values[i]; });
  return copy;
}

Partition lone_nodes(Pool& pool, const CoarseGraph& level) {
  Partition partition = {Labelling(level.size()), copy_of(pool, level.totals())};
  pool.for_each(level.size(), Pool::kCheapGrain, [&](NodeId v) { partition.labels[v] = v; });
  return partition;
}

double move_nodes(Workshop& shop, const CoarseGraph& level, Partition& partition,
                  const PartitionObjective& value) {
  return Mover(shop, level, partition,
               MoveRules<PartitionObjective>{.value = value, .least_link = shop.tuning.least_link})
      .run();
}

// Moves whole parts, then parts of those, and so on up, and then the nodes of each level down to
// the one above this.
template <typename Objective>
void move_parts(Workshop& shop, const CoarseGraph& level, Partition& partition,
                const Objective& value) {
  if (shop.monitor.should_stop()) return;
  Labelling& labels = partition.labels;
  const NodeId count = close_gaps(shop.pool, labels, partition.parts.size());
  partition.parts = Buffer<Totals>();
  const CoarseGraph coarse = shop.contract(level, labels, count);
  Partition of_parts = lone_nodes(shop.pool, coarse);
  if (move_nodes(shop, coarse, of_parts, value) > shop.least_gain) {
    move_parts(shop, coarse, of_parts, value);
    move_nodes(shop, coarse, of_parts, value);
  }
  shop.pool.for_each(labels.size(), Pool::kCheapGrain,
                     [&](NodeId v) { labels[v] = of_parts.labels[labels[v]]; });
  partition.parts = std::move(of_parts.parts);
}

}  // namespace

Partition partition_by(Workshop& shop, const CoarseGraph& level, Labelling labels,
                       std::size_t bound) {
  shop.pool.for_each(labels.size(), Pool::kCheapGrain, [&](NodeId v) {
    if (labels[v] == kNoPart) labels[v] = static_cast<NodeId>(bound + v);
  });
  const NodeId count = close_gaps(shop.pool, labels, bound + labels.size());
  Buffer<Totals> parts = copy_of(
      shop.pool, shop.contract(level, labels, count, CoarseGraph::Links::kDropped).totals());
  return {std::move(labels), std::move(parts)};
}

NodeId label_communities(Pool& pool, Partition partition, Labelling& labels) {
  labels = std::move(partition.labels);
  pool.for_each(labels.size(), Pool::kCheapGrain, [&](NodeId v) {
    if (!partition.parts[labels[v]].counts()) labels[v] = kNoPart;
  });
  return close_gaps(pool, labels, partition.parts.size());
}

double move_nodes(Workshop& shop, const CoarseGraph& level, Partition& partition,
                  Modularity value) {
  return Mover(shop, level, partition, MoveRules<Modularity>{value}).run();
}

Partition gather_nodes(Workshop& shop, const CoarseGraph& level, Modularity value,
                       std::optional<int> sweeps) {
  Partition partition = lone_nodes(shop.pool, level);
  Mover(shop, level, partition, MoveRules<Modularity>{value}).run(sweeps);
  return partition;
}

Partition gather_parts(Workshop& shop, const CoarseGraph& level, const Partition& first,
                       Modularity value) {
  Partition partition = {copy_of(shop.pool, std::span(first.labels)),
                         copy_of(shop.pool, std::span(first.parts))};
  move_parts(shop, level, partition, value);
  return partition;
}

double climb(Workshop& shop, const CoarseGraph& level, Partition& partition,
             PartitionObjective& objective) {
  objective.refit(shop.pool, partition.parts);
  move_nodes(shop, level, partition, objective);
  double gain = objective.refit(shop.pool, partition.parts);
  for (int round = 0; round < shop.tuning.most_cycles; ++round) {
    move_parts(shop, level, partition, objective);
    const double of_nodes = move_nodes(shop, level, partition, objective);
    const double before = std::exchange(gain, objective.refit(shop.pool, partition.parts));
    // Parts that the nodes have barely changed would merge no further.
    if (std::min(gain - before, std::max(of_nodes, 1.0) * shop.tuning.next_cycle) <=
        shop.tuning.cycle_tolerance * std::abs(gain))
      break;
  }
  return gain;
}

}  // namespace moses
