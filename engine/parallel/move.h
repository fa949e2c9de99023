// The proposal of the groups search's start: a node of a level goes to another part.
#pragma once

#include "absl/container/inlined_vector.h"
#include "engine/parallel/tuning.h"
#include "engine/state/coarse_graph.h"

namespace moses {

struct Move {
  // A neighbour that may move earlier in the same batch.
  struct Rival {
    NodeId node;
    NodeId part;
    float weight;
  };

  NodeId node = 0;
  NodeId from = 0;
  NodeId to = 0;
  float weight_from = 0;  // of its links into each, on the frozen partition
  float weight_to = 0;
  absl::InlinedVector<Rival, 2> rivals;
};

// What moves are judged by.
template <typename Objective>
struct MoveRules {
  static constexpr double kLeastGain = to_nats(kNoise);

  const Objective& value;
  bool keeps_count = false;  // of the communities
  float least_link = 0;      // of the heaviest link to a part, that one must exceed to be tried

  bool allow(const Totals& home, const Totals& rest, const Totals& target) const {
    return !keeps_count || (target.counts() && rest.counts() == home.counts());
  }
};

}  // namespace moses
