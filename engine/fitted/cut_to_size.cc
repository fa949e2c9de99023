#include <algorithm>
#include <iterator>
#include <queue>
#include <utility>

#include "engine/fitted/bounds.h"

namespace moses {
namespace {

// Marks so many nodes. It begins at the one with the fewest edges, and always adds the one with the
// greatest share of its edges to those marked.
std::vector<char> grow_half(const Graph& graph, NodeId size) {
  std::vector<char> is_in(graph.num_nodes());
  std::vector<NodeId> links(graph.num_nodes());
  std::priority_queue<std::pair<double, NodeId>> frontier;
  for (NodeId v = 0; v < graph.num_nodes(); ++v) frontier.emplace(-1.0 * graph.degree(v), v);
  while (size > 0) {
    const NodeId u = frontier.top().second;
    frontier.pop();
    if (std::exchange(is_in[u], 1) != 0) continue;
    --size;
    for (const NodeId v : graph.neighbors(u)) {
      if (is_in[v] == 0) frontier.emplace(static_cast<double>(++links[v]) / graph.degree(v), v);
    }
  }
  return is_in;
}

// The connected pieces of two sides, which can each be cut into equal communities of the most size.
Cover halves_of(const Graph& whole, const Community& members, std::size_t most) {
  const Graph graph = graph_inside(whole, members);
  const std::size_t cuts = Pool::count_blocks(members.size(), most);
  const std::vector<char> sides =
      grow_half(graph, static_cast<NodeId>(members.size() * (cuts / 2) / cuts));
  std::vector<char> is_seen(members.size());
  Cover pieces;
  for (NodeId first = 0; first < members.size(); ++first) {
    if (std::exchange(is_seen[first], 1) != 0) continue;
    Community& piece = pieces.emplace_back(1, first);
    for (std::size_t i = 0; i < piece.size(); ++i) {
      for (const NodeId v : graph.neighbors(piece[i])) {
        if (sides[v] == sides[first] && std::exchange(is_seen[v], 1) == 0) piece.push_back(v);
      }
    }
    for (NodeId& v : piece) v = members[v];
    std::ranges::sort(piece);
  }
  return pieces;
}

// A member that no part holds becomes one of its own, so that it will get a place.
void add_strays(Cover& parts, const Community& members) {
  std::vector<char> is_held(members.size());
  for (const Community& part : parts) {
    for (const NodeId v : part) is_held[rank_in(members, v)] = 1;
  }
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (is_held[i] == 0) parts.push_back({members[i]});
  }
}

}  // namespace

absl::StatusOr<Cover> cut_to_size(const InnerSearch& search, Cover cover, Bounds bounds) {
  Cover kept;
  while (true) {
    Cover large;
    for (Community& members : cover)
      (members.size() > bounds.most ? large : kept).push_back(std::move(members));
    if (large.empty()) return kept;
    absl::StatusOr<std::vector<Cover>> found = parts_of(search, large);
    if (!found.ok()) return found.status();
    search.pool.for_each(large.size(), 1, [&](std::size_t q) {
      Cover& parts = (*found)[q];
      const double largest =
          search.tuning.bounds.largest_part * static_cast<double>(large[q].size());
      if (!parts.empty() && parts[1].size() >= bounds.least &&
          static_cast<double>(parts[0].size()) < largest) {
        add_strays(parts, large[q]);
      } else {
        parts = halves_of(search.graph, large[q], bounds.most);
      }
    });
    cover.clear();
    for (Cover& parts : *found) std::ranges::move(parts, std::back_inserter(cover));
  }
}

}  // namespace moses
