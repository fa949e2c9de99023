// Brings a cover's communities within bounds on their size, and leaves no node behind if it can be
// helped. Members ascend, in the ids of the caller's graph.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>

#include "engine/fitted/inside.h"

namespace moses {

struct Bounds {
  explicit Bounds(const Options& options)
      : least(std::max<std::size_t>(options.min_members.value_or(0), 2)),
        most(options.max_members.value_or(std::numeric_limits<NodeId>::max())) {}

  bool hold(std::size_t size) const { return least <= size && size <= most; }

  std::size_t least;
  std::size_t most;
};

// Each community that is too large gives way to its parts, or else to its halves. They are
// connected, and may be too small.
absl::StatusOr<Cover> cut_to_size(const InnerSearch& search, Cover cover, Bounds bounds);

// Each that is too small grows, or gives its nodes to others. A node loses its last place only if
// fewer than the least number are connected to it.
Cover grow_to_size(const Graph& graph, Cover cover, Bounds bounds, const Tuning::Bounds& tuning);

}  // namespace moses
