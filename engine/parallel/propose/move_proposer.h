#pragma once

#include <algorithm>
#include <span>

#include "engine/parallel/move.h"

namespace moses {

// The part that a node gains most from, which may be its own. `links` is working space.
template <typename Objective>
Move best_move(const CoarseGraph& level, const Partition& partition, MoveRules<Objective> rules,
               NodeId v, Tally<float>& tally, Buffer<CoarseGraph::Link>& links) {
  const NodeId* const labels = partition.labels.data();
  const Totals* const parts = partition.parts.data();
  tally.add_many(level.most_links(v), [&](auto add) {
    level.for_links(v, [&](NodeId u, float weight) { add(labels[u], weight); });
  });
  Move move = {v, labels[v], labels[v], tally[labels[v]], 0, {}};
  if (links.size() < tally.keys().size()) links.resize(tally.keys().size());
  CoarseGraph::Link* end = links.data();
  float heaviest = 0;  // to another part
  tally.drain([&, from = move.from](NodeId part, float weight) {
    *end = {part, weight};
    end += part != from ? 1 : 0;
    heaviest = std::max(heaviest, weight * static_cast<float>(part != from));
  });
  const float least = rules.least_link * std::max(heaviest, move.weight_from);
  if (heaviest <= least) return move;

  const Totals& own = level.totals()[v];
  const Totals& home = parts[move.from];
  const Totals rest = home.without(own, move.weight_from);
  double best = rules.value(home) - rules.value(rest) + rules.kLeastGain;
  CoarseGraph::Link* kept = links.data();
  for (const CoarseGraph::Link link : std::span(links.data(), end)) {
    *kept = link;
    kept += (link.weight > least) & (rules.value.most_gain(own, link.weight) > best);
  }
  for (const auto& [part, weight] : std::span(links.data(), kept)) prefetch_to_read(&parts[part]);
  for (const auto& [part, weight] : std::span(links.data(), kept)) {
    if (!rules.allow(home, rest, parts[part])) continue;
    const double gain = rules.value(parts[part].with(own, weight)) - rules.value(parts[part]);
    if (gain <= best) continue;
    best = gain;
    move.to = part;
    move.weight_to = weight;
  }
  return move;
}

}  // namespace moses
