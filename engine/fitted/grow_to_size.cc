// A stray is a node whose communities were all too small. Strays that are many together keep their
// community, which grows. The others join a neighbour's, or if none has room, grow one after all.
#include <algorithm>
#include <deque>
#include <limits>
#include <queue>
#include <tuple>
#include <utility>

#include "engine/fitted/bounds.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/tally.h"

namespace moses {
namespace {

class Strays {
 public:
  Strays(const Graph& graph, Cover cover, Bounds bounds, const Tuning::Bounds& tuning)
      : graph_(graph),
        bounds_(bounds),
        reach_(std::max(tuning.hub_degree, bounds.least)),
        is_stray_(graph.num_nodes()),
        homes_(graph.num_nodes()),
        passed_(graph.num_nodes()) {
    std::ranges::sort(cover, [](const Community& a, const Community& b) {
      return a.size() != b.size() ? a.size() > b.size() : a < b;
    });
    for (Community& members : cover) {
      if (members.size() >= bounds.least) {
        found(std::move(members));
      } else {
        for (const NodeId v : members) is_stray_[v] = homes_[v].empty() ? 1 : 0;
        small_.push_back(std::move(members));
      }
    }
  }

  Cover place_all() && {
    for (const Community& members : small_) {
      if (2 * count_strays(members) > members.size()) grow(members, Need::kHalfStrays);
    }
    join_neighbours();
    for (const Community& members : small_) {
      if (count_strays(members) > 0) grow(members, Need::kNone);
    }
    for (Community& members : cover_) std::ranges::sort(members);
    return std::move(cover_);
  }

 private:
  enum class Need { kNone, kHalfStrays };

  std::size_t count_strays(const Community& members) const {
    return std::ranges::count_if(members, [&](NodeId v) { return is_stray_[v] != 0; });
  }

  void admit(NodeId v, std::size_t q) {
    is_stray_[v] = 0;
    homes_[v].push_back(static_cast<NodeId>(q));
  }

  void found(Community members) {
    for (const NodeId v : members) admit(v, cover_.size());
    cover_.push_back(std::move(members));
  }

  // Of a hub, only the first neighbours, and as many from its first stray on.
  template <typename Visit>
  void for_some_neighbours(NodeId u, Visit visit) {
    const std::span<const NodeId> row = graph_.neighbors(u);
    for (const NodeId v : row.first(std::min(row.size(), reach_))) visit(v);
    if (row.size() <= reach_) return;
    NodeId& passed = passed_[u] = std::max(passed_[u], static_cast<NodeId>(reach_));
    while (passed < row.size() && is_stray_[row[passed]] == 0) ++passed;
    for (const NodeId v : row.subspan(passed, std::min(row.size() - passed, reach_))) visit(v);
  }

  // Adds strays before other nodes, and of either the one with the greatest share of its edges
  // inside. The last resort goes on beyond the least size while there are strays.
  void grow(const Community& seed, Need need) {
    constexpr NodeId kInside = std::numeric_limits<NodeId>::max();
    Community members;
    HashMap<NodeId, NodeId> links;
    std::priority_queue<std::tuple<bool, double, NodeId>> frontier;
    std::size_t strays = 0;
    const auto add = [&](NodeId u) {
      members.push_back(u);
      strays += is_stray_[u];
      links[u] = kInside;
      for_some_neighbours(u, [&](NodeId v) {
        if (NodeId& count = links[v]; count != kInside)
          frontier.emplace(is_stray_[v] != 0, static_cast<double>(++count) / graph_.degree(v), v);
      });
    };
    std::ranges::for_each(seed, add);
    const auto is_wanted = [&] { return need == Need::kNone || 2 * strays >= bounds_.least; };
    while (!frontier.empty() &&
           members.size() < (need == Need::kNone ? bounds_.most : bounds_.least)) {
      const auto [is_stray, share, v] = frontier.top();
      frontier.pop();
      if (links[v] == kInside) continue;
      if (!is_stray && !is_wanted()) return;
      if (!is_stray && members.size() >= bounds_.least) break;
      add(v);
    }
    if (members.size() < bounds_.least) {  // That is all of their component.
      for (const NodeId v : members) is_stray_[v] = 0;
    } else if (is_wanted()) {
      found(std::move(members));
    }
  }

  // Each joins the community with room to which it has most edges, and the strays beside it follow.
  void join_neighbours() {
    std::deque<NodeId> waiting;
    std::vector<char> is_waiting = is_stray_;
    for (NodeId v = 0; v < graph_.num_nodes(); ++v) {
      if (is_stray_[v] != 0) waiting.push_back(v);
    }
    Tally<NodeId> edges;
    edges.make_room(cover_.size());
    for (; !waiting.empty(); waiting.pop_front()) {
      const NodeId u = waiting.front();
      is_waiting[u] = 0;
      for (const NodeId v : graph_.neighbors(u)) {
        const std::span<const NodeId> homes = homes_[v];
        for (const NodeId q : homes.last(std::min(homes.size(), reach_))) {
          if (cover_[q].size() < bounds_.most) edges.add(q, 1);
        }
      }
      std::pair<NodeId, NodeId> best = {0, 0};  // of equals the last, which began the smallest
      edges.drain([&](NodeId q, NodeId count) { best = std::max(best, {count, q}); });
      if (best.first == 0) continue;
      cover_[best.second].push_back(u);
      admit(u, best.second);
      for (const NodeId v : graph_.neighbors(u)) {
        if (is_stray_[v] != 0 && std::exchange(is_waiting[v], 1) == 0) waiting.push_back(v);
      }
    }
  }

  const Graph& graph_;
  Bounds bounds_;
  std::size_t reach_;
  Cover cover_;
  Cover small_;
  std::vector<char> is_stray_;
  std::vector<std::vector<NodeId>> homes_;  // each node's places in `cover_`
  std::vector<NodeId> passed_;              // of a hub's neighbours, these first are no strays
};

}  // namespace

Cover grow_to_size(const Graph& graph, Cover cover, Bounds bounds, const Tuning::Bounds& tuning) {
  return Strays(graph, std::move(cover), bounds, tuning).place_all();
}

}  // namespace moses
