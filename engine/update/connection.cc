#include "engine/update/connection.h"

#include <algorithm>
#include <vector>

#include "graph/runtime/hash_table.h"

namespace moses {

bool are_connected(const LiveGraph& graph, const LiveCover& cover, LiveCover::Place q,
                   std::span<const NodeId> members) {
  struct Search {
    std::size_t leader;       // itself, or one that it has met
    std::size_t waiting = 1;  // its nodes in the queue
  };
  std::vector<Search> searches;
  std::vector<NodeId> queue;
  HashMap<NodeId, std::size_t> finders;
  for (const NodeId v : members) {
    if (!finders.try_emplace(v, searches.size()).second) continue;
    searches.push_back({searches.size()});
    queue.push_back(v);
  }
  const auto leader_of = [&](std::size_t s) {
    for (; searches[s].leader != s; s = searches[s].leader)
      searches[s].leader = searches[searches[s].leader].leader;
    return s;
  };

  const std::span<const NodeId> all = cover[q].members;
  for (std::size_t next = 0, apart = searches.size(); apart > 1; ++next) {
    const std::size_t own = leader_of(finders.find(queue[next])->second);
    // Beside a hub, the members are the shorter list.
    const std::span<const NodeId> row = graph.row(queue[next]).heads;
    const bool walks_row = row.size() <= all.size();
    for (const NodeId v : walks_row ? row : all) {
      if (!(walks_row ? cover.holds(q, v) : std::ranges::binary_search(row, v))) continue;
      const auto [at, is_new] = finders.try_emplace(v, own);
      if (is_new) {
        queue.push_back(v);
        ++searches[own].waiting;
      } else if (const std::size_t other = leader_of(at->second); other != own) {
        searches[other].leader = own;
        searches[own].waiting += searches[other].waiting;
        --apart;
      }
    }
    if (--searches[own].waiting == 0 && apart > 1) return false;
  }
  return true;
}

}  // namespace moses
