#pragma once

#include "engine/parallel/move.h"

namespace moses {

// The part that a node gains most from, which may be its own.
template <typename Objective>
Move best_move(const CoarseGraph& level, const Partition& partition, MoveRules<Objective> rules,
               NodeId v, Tally<float>& tally) {
  const NodeId* const labels = partition.labels.data();
  const Totals* const parts = partition.parts.data();
  level.for_links(v, [&](NodeId u, float weight) { tally.add(labels[u], weight); });
  Move move = {v, labels[v], labels[v], tally[labels[v]], 0, {}};
  const Totals& own = level.totals()[v];
  const Totals& home = parts[move.from];
  const bool is_inside = tally.keys().size() == 1 && move.weight_from > 0;
  const Totals rest = home.without(own, move.weight_from);
  double best = is_inside ? 0 : rules.value(home) - rules.value(rest) + rules.kLeastGain;
  for (const NodeId part : tally.keys()) prefetch_to_read(&parts[part]);
  tally.drain([&](NodeId part, float weight) {
    if (part == move.from || !rules.allow(home, rest, parts[part])) return;
    const double gain = rules.value(parts[part].with(own, weight)) - rules.value(parts[part]);
    if (gain <= best) return;
    best = gain;
    move.to = part;
    move.weight_to = weight;
  });
  return move;
}

}  // namespace moses
