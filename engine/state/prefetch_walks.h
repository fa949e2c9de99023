#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "engine/state/state.h"
#include "graph/runtime/prefetch.h"

namespace moses {

// For a loop that walks the inner edges of id_of(i), for each i below n. A small community is a
// chain of cache misses, so each link is started a step before the next.
template <CommunityModel M, typename IdOf>
void prefetch_walks(const State<M>& state, std::size_t i, std::size_t n, IdOf id_of) {
  if (i + 4 >= n) return;
  const SearchGraph& graph = state.graph();
  const auto first_members = [&](std::size_t k) {
    const std::span<const NodeId> members = state.community(id_of(k)).members;
    return members.first(std::min<std::size_t>(members.size(), 8));
  };
  prefetch_to_read(&state.community(id_of(i + 4)));
  prefetch_to_read(first_members(i + 3).data());
  for (const NodeId v : first_members(i + 2)) {
    graph.prefetch_forward_node(v);
    prefetch_to_read(&state.memberships(v));
  }
  for (const NodeId v : first_members(i + 1)) {
    const ArcId first = graph.first_forward_arc(v);
    graph.prefetch(first, first + 1, state.loads());
  }
}

}  // namespace moses
