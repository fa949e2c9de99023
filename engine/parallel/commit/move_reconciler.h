#pragma once

#include <span>

#include "engine/parallel/move.h"

namespace moses {

// Takes, in order, the moves that still gain on the live partition, and adds their gains to
// `total`.
template <typename Objective>
void commit_moves(const CoarseGraph& level, Partition& partition, MoveRules<Objective> rules,
                  std::span<const Move> moves, double& total) {
  constexpr std::size_t kAhead = 8;
  auto& [labels, parts] = partition;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    if (i + kAhead < moves.size()) {
      const Move& later = moves[i + kAhead];
      prefetch_to_write(&parts[later.from]);
      prefetch_to_write(&parts[later.to]);
      prefetch_to_write(&labels[later.node]);
      prefetch_to_read(&level.totals()[later.node]);
    }
    const Move& move = moves[i];
    double weight_from = move.weight_from;
    double weight_to = move.weight_to;
    for (const auto [node, part, weight] : move.rivals) {
      weight_from += (labels[node] == move.from ? weight : 0) - (part == move.from ? weight : 0);
      weight_to += (labels[node] == move.to ? weight : 0) - (part == move.to ? weight : 0);
    }
    const Totals& own = level.totals()[move.node];
    Totals& home = parts[move.from];
    Totals& target = parts[move.to];
    const Totals rest = home.without(own, weight_from);
    const Totals joined = target.with(own, weight_to);
    if (!rules.allow(home, rest, target)) continue;
    const Objective& value = rules.value;
    const double gain = value(rest) - value(home) + value(joined) - value(target);
    if (gain <= rules.kLeastGain) continue;
    home = rest;
    target = joined;
    labels[move.node] = move.to;
    total += gain;
  }
}

}  // namespace moses
