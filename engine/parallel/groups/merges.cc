#include "engine/parallel/groups/merges.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "graph/runtime/sort.h"

namespace moses {
namespace {

struct Merge {
  double gain;
  NodeId from;
  NodeId into;  // no part, to dissolve
  float weight;
};

double merge_gain(const PartitionObjective& value, const Totals& one, const Totals& other,
                  double weight) {
  return value(one.with(other, weight)) - value(one) - value(other);
}

// For each node of the level, the best first.
Buffer<Merge> propose_merges(Workshop& shop, const CoarseGraph& level,
                             const PartitionObjective& value) {
  Buffer<Merge> merges(level.size());
  const std::span<const Totals> totals = level.totals();
  shop.pool.for_each(level.size(), level.nodes_per_task(shop.tuning.arcs_per_task),
                     [&](NodeId v, int worker) {
                       Tally<float>& tally = shop.tallies[worker];
                       tally.make_room(level.size());
                       level.for_links(v, [&](NodeId u, float weight) { tally.add(u, weight); });
                       Merge& best = merges[v] = {-value(totals[v]), v, kNoPart, 0};
                       tally.drain([&](NodeId u, float weight) {
                         const double gain = merge_gain(value, totals[v], totals[u], weight);
                         if (best.into == kNoPart || gain > best.gain) best = {gain, v, u, weight};
                       });
                     });
  merge_sort(shop.pool, merges, [](const Merge& a, const Merge& b) { return a.gain > b.gain; });
  return merges;
}

// Makes at least one of the best `most` merges, and those others that stay among them.
Labelling merge_cheapest(Workshop& shop, const CoarseGraph& level, const PartitionObjective& value,
                         std::size_t most) {
  const Buffer<Merge> merges = propose_merges(shop, level, value);
  std::vector<Totals> parts(level.totals().begin(), level.totals().end());
  Labelling labels(level.size());
  std::iota(labels.begin(), labels.end(), 0);
  const auto has_grown = [&](NodeId v) { return parts[v].size != level.totals()[v].size; };
  for (const auto [gain, from, into, weight] : std::span(merges).first(most)) {
    if (has_grown(from)) continue;
    if (into != kNoPart) {
      if (labels[into] != into) continue;
      if (has_grown(into) &&
          merge_gain(value, parts[from], parts[into], weight) < merges[most - 1].gain)
        continue;
      parts[into] = parts[into].with(parts[from], weight);
    }
    labels[from] = into;
  }
  return labels;
}

// From the labels of so many communities to those of `goal`, on the way to `count`.
void merge_labels(Workshop& shop, const CoarseGraph& level, Labelling& labels, NodeId communities,
                  PartitionObjective& objective, std::size_t goal, std::size_t count) {
  for (CoarseGraph coarse = shop.contract(level, labels, communities); coarse.size() > goal;) {
    objective.refit(shop.pool, coarse.totals());
    const double due =
        std::ceil(shop.tuning.merge_share * static_cast<double>(coarse.size() - count));
    Labelling merged = merge_cheapest(
        shop, coarse, objective,
        std::clamp<std::size_t>(static_cast<std::size_t>(due), 1, coarse.size() - goal));
    const NodeId left = close_gaps(shop.pool, merged, merged.size());
    shop.pool.for_each(labels.size(), Pool::kCheapGrain, [&](NodeId v) {
      if (labels[v] != kNoPart) labels[v] = merged[labels[v]];
    });
    coarse = shop.contract(coarse, merged, left);
  }
}

}  // namespace

std::size_t count_communities(Pool& pool, const Partition& partition) {
  return pool.sum<std::size_t>(partition.parts.size(), Pool::kCheapGrain,
                               [&](std::size_t i) { return partition.parts[i].counts(); });
}

Partition pair_up(Workshop& shop, const CoarseGraph& level) {
  // The lightest first, as they have the fewest to choose from.
  Buffer<NodeId> order(level.size());
  std::iota(order.begin(), order.end(), 0);
  merge_sort(shop.pool, order, [&](NodeId u, NodeId v) {
    return level.totals()[u].volume < level.totals()[v].volume;
  });
  Labelling labels(level.size(), kNoPart);
  for (const NodeId v : order) {
    if (labels[v] != kNoPart) continue;
    std::pair best(0.0, v);
    level.for_links(v, [&](NodeId u, float weight) {
      if (labels[u] == kNoPart) best = std::max(best, {weight / level.totals()[u].volume, u});
    });
    labels[v] = labels[best.second] = v;
  }
  return partition_by(shop, level, std::move(labels), level.size());
}

double merge_down(Workshop& shop, const CoarseGraph& level, Partition& partition,
                  PartitionObjective& objective, std::size_t count) {
  for (std::size_t left = count_communities(shop.pool, partition);;) {
    objective.refit(shop.pool, partition.parts);
    Mover(shop, level, partition, MoveRules<PartitionObjective>{objective, /*keeps_count=*/true})
        .run();
    if (left == count) return objective.refit(shop.pool, partition.parts);
    Labelling labels;
    const NodeId communities = label_communities(shop.pool, std::move(partition), labels);
    left = std::max<std::size_t>(count, communities / 2);
    merge_labels(shop, level, labels, communities, objective, left, count);
    partition = partition_by(shop, level, std::move(labels), left);
  }
}

}  // namespace moses
