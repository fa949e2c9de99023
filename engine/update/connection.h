#pragma once

#include <span>

#include "engine/update/live_cover.h"
#include "graph/change/live_graph.h"

namespace moses {

// Whether paths inside the community join all these members of it. A search starts from each, and
// all take turns, so the time is that to where they meet, or that of the smallest piece.
bool are_connected(const LiveGraph& graph, const LiveCover& cover, LiveCover::Place q,
                   std::span<const NodeId> members);

}  // namespace moses
