// What lies between communities: the nodes that bridge them, and the pairs that touch.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/memberships.h"
#include "graph/node_view.h"
#include "graph/runtime/pool.h"
#include "moses/cover.h"
#include "moses/graph.h"

namespace moses {

// A neighbour with more than so many communities for each of a node's, and one more, is searched
// and not walked. So a hub that is in thousands costs its neighbours only their own few.
inline constexpr std::size_t kWalkedForEachOwn = 16;

// For each node, the chance that two of its edges, drawn at random, lead into different
// communities: Guimerà and Amaral's participation coefficient. An edge leads into the neighbour's
// strongest community of those that both share, or else into the neighbour's main one. An edge to a
// node in no community does not count. `strengths` is a column, or empty if all are equal.
std::vector<double> bridging(Pool& pool, const Graph& graph, std::size_t communities,
                             const NodeView& view, std::span<const double> strengths);

struct CommunityPair {
  std::uint32_t first;  // positions in the cover, the lower one first
  std::uint32_t second;
  NodeId shared;
  ArcId edges;    // between the members that they do not share
  double weight;  // of those edges

  friend bool operator==(const CommunityPair&, const CommunityPair&) = default;
};

// The pairs with a shared member or an edge between, whose first is from `begin` up to `end`. They
// come in order.
Buffer<CommunityPair> community_pairs(Pool& pool, const Graph& graph, const Cover& cover,
                                      const Memberships& memberships, std::size_t begin,
                                      std::size_t end);

}  // namespace moses
