#include "engine/update/local.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>
#include <vector>

#include "engine/fitted/bounds.h"
#include "engine/fitted/covers.h"
#include "engine/update/connection.h"
#include "engine/update/cut.h"
#include "graph/change/succession.h"
#include "graph/runtime/random.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

using Place = LiveCover::Place;
using Kind = CommunityChange::Kind;

Community flipped(std::span<const NodeId> members, const Community& nodes) {
  Community after;
  std::ranges::set_symmetric_difference(members, nodes, std::back_inserter(after));
  return after;
}

Community slots_of(const Cut& cut, const Community& nodes) {
  Community slots(nodes.size());
  std::ranges::transform(nodes, slots.begin(), [&](NodeId v) { return cut.slots[v]; });
  ensure_sorted(slots);
  return slots;
}

// What a search of a window does to the cover.
struct Rewrite {
  LiveCover cover;
  Outcome outcome = Outcome::kFinished;
  std::vector<CommunityChange> changes{};
  std::vector<NodeId> moved{};
  std::vector<Place> resized{};
  std::vector<Place> broken{};  // partial communities that it has left in pieces
};

class LocalUpdate {
 public:
  LocalUpdate(Moment& next, const Edit& edit, const Options& options, const Tuning& tuning)
      : next_(next), graph_(next.graph), edit_(edit), options_(options), tuning_(tuning) {
    for (const Edit::Change& change : edit.changes) {
      if (change.is_only_of_ways()) continue;
      ++changes_[change.ends.u];
      ++changes_[change.ends.v];
    }
  }

  absl::StatusOr<bool> mend(Pool& pool) {
    for (const NodeId v : next_.arrears.backlog.nodes)
      changes_[v] = std::max<NodeId>(graph_.degree(v), 1);
    carry();
    if (next_.cover.size() == 0) return false;
    open_nodes();
    open_communities();
    for (;;) {
      sort_unique(open_);
      ArcId arcs = 0;
      for (const NodeId v : open_) arcs += graph_.degree(v);
      if (share_of(arcs, 2 * graph_.num_edges()) > tuning_.updates.widest_window) return false;
      Pool alone(1);
      absl::StatusOr<Rewrite> rewrite = search(arcs < tuning_.updates.shared_window ? alone : pool);
      if (!rewrite.ok()) return rewrite.status();
      if (rewrite->broken.empty()) {
        commit(*std::move(rewrite));
        return keeps_bounds_and_count();
      }
      for (const Place q : rewrite->broken) open(q);
    }
  }

  absl::Status place(NodeId newcomer) {
    carry();
    open_ = {newcomer};
    Pool alone(1);
    absl::StatusOr<Rewrite> rewrite = search(alone);
    if (!rewrite.ok()) return rewrite.status();
    commit(*std::move(rewrite));
    return absl::OkStatus();
  }

 private:
  double wear(NodeId v, NodeId changes) const {
    return std::min(static_cast<double>(changes) / graph_.degree(v), 1.0);
  }

  // Brings the cover and the parameters in line with the graph, and searches nothing.
  void carry() {
    LiveCover& cover = next_.cover;
    for (const auto& [ends, before, after] : edit_.changes) {
      if (before.is_edge() && after.is_edge() && after.weight >= before.weight) continue;
      const std::vector<Place> holders = cover.shared(ends.u, ends.v);
      if (before.is_edge() != after.is_edge()) count(holders.size(), after.is_edge() ? 1 : -1);
      if (!before.is_edge()) continue;
      for (const Place q : holders) weakened_[q].insert(weakened_[q].end(), {ends.u, ends.v});
    }
    std::map<Place, Community> leavers;
    for (const auto& [v, changes] : changes_) {
      const LiveGraph::Row row = graph_.row(v);
      const auto degree = static_cast<NodeId>(row.heads.size());
      cover.set_weight(v, weight_of_node(next_.whole(), degree, row.weights, cover.weight(v)));
      if (degree > 0) continue;
      for (const Place q : cover.of(v)) leavers[q].push_back(v);
    }
    const LiveCover before = cover;
    std::vector<NodeId> moved;
    for (const auto& [q, nodes] : leavers) {
      cover.set(q, flipped(cover[q].members, nodes), cover[q].rate, moved);
      resized_.push_back(q);
    }
    for (const Place q : resized_) {
      if (const std::optional<Place> needless = needless_of(q)) end(*needless, before, moved);
    }
    refit(before, std::move(moved));
  }

  // A community that has shrunk to nothing, or the younger of two that have become equal.
  std::optional<Place> needless_of(Place q) const {
    const LiveCover& cover = next_.cover;
    if (cover[q].members.size() < 2) return q;
    for (const Place p : cover.shared(cover[q].members[0], cover[q].members[1])) {
      if (p != q && cover[p].fingerprint == cover[q].fingerprint) return std::max(p, q);
    }
    return std::nullopt;
  }

  void end(Place q, const LiveCover& before, std::vector<NodeId>& moved) {
    for (const NodeId v : next_.cover[q].members) changes_[v] = graph_.degree(v);
    next_.cover.set(q, {}, 0, moved);
    next_.deeds.changes.push_back({Kind::kEnded, before[q].id});
  }

  void count(std::size_t load, int edges) {
    if (!traits_of(options_.model).counts_loads) return;
    std::vector<ArcId>& counts = next_.census.edges;
    counts.resize(std::max(counts.size(), load + 1));
    counts[load] += edges;
  }

  // After these nodes have moved.
  void refit(const LiveCover& before, std::vector<NodeId> moved) {
    if (!traits_of(options_.model).counts_loads) return;
    sort_unique(moved);
    for (const NodeId u : moved) {
      for (const NodeId v : graph_.row(u).heads) {
        if (v < u && std::ranges::binary_search(moved, v)) continue;
        count(before.shared(u, v).size(), -1);
        count(next_.cover.shared(u, v).size(), 1);
      }
    }
    next_.census.inner_pairs = next_.cover.inner_pairs();
    next_.constants = fit_constants(next_.census, graph_.num_linked());
  }

  // As a Focus draws them, so that a hub's row is seldom read for one edge.
  void open_nodes() {
    std::uint64_t seed = mix(options_.seed + graph_.num_edges());
    for (const auto& [v, changes] : changes_)
      seed += graph_.degree(v) > 0 ? changes * mix(graph_.id_of(v)) : 0;
    for (const auto& [v, changes] : changes_) {
      if (graph_.degree(v) > 0 &&
          Random(seed, graph_.id_of(v)).unit() * tuning_.updates.node_wear < wear(v, changes))
        open_.push_back(v);
    }
  }

  // Those that are less worn wait for the next pass over the whole graph.
  void open_communities() {
    const LiveCover& cover = next_.cover;
    HashMap<Place, double> wears;
    for (const auto& [v, changes] : changes_) {
      for (const Place q : cover.of(v)) wears[q] += wear(v, changes);
    }
    for (const auto& [q, sum] : wears) {
      const double mean = sum / static_cast<double>(cover[q].members.size());
      const auto weak = weakened_.find(q);
      if (mean >= tuning_.updates.community_wear) {
        open(q);
      } else if (weak != weakened_.end()) {
        std::erase_if(weak->second, [&, q = q](NodeId v) { return !cover.holds(q, v); });
        if (mean >= tuning_.updates.doubtful_wear || !are_connected(graph_, cover, q, weak->second))
          open(q);
      }
    }
  }

  void open(Place q) {
    const std::span<const NodeId> members = next_.cover[q].members;
    open_.insert(open_.end(), members.begin(), members.end());
  }

  Difference difference_in(const Cut& cut) const {
    const auto place_of = [&](NodeId slot) {
      const auto at = std::ranges::lower_bound(open_, slot);
      const auto place = cut.window.rim + static_cast<NodeId>(at - open_.begin());
      return at != open_.end() && *at == slot ? std::optional(place) : std::nullopt;
    };
    Difference difference = {
        Buffer<NodeId>(cut.slots.size(), 0), {}, share_of(changes_.size(), 2 * graph_.num_edges())};
    for (const auto& [slot, changes] : changes_) {
      if (const auto v = place_of(slot)) difference.changes[*v] = changes;
    }
    for (const auto& [ends, before, after] : edit_.changes) {
      const auto u = place_of(ends.u);
      const auto v = place_of(ends.v);
      if (u && v && !before.is_edge()) difference.added.push_back({*u, *v});
    }
    return difference;
  }

  absl::StatusOr<Rewrite> search(Pool& pool) const {
    Rewrite rewrite = {next_.cover};
    if (open_.empty()) return rewrite;
    const Cut cut = cut_window(next_, open_, Communities::kAll);
    absl::StatusOr<MendedWindow> mended =
        Fitted::mend(pool, cut.window, difference_in(cut), options_, tuning_);
    if (!mended.ok()) return mended.status();
    rewrite.outcome = mended->outcome;
    if (absl::Status status = write_back(pool, cut, *mended, rewrite); !status.ok()) return status;
    return rewrite;
  }

  absl::Status write_back(Pool& pool, const Cut& cut, const MendedWindow& mended,
                          Rewrite& rewrite) const {
    const Window& window = cut.window;
    LiveCover& cover = rewrite.cover;
    // The partial communities that changed come first in both lists.
    std::vector<std::size_t> earlier;
    for (std::size_t i = 0; i < window.partial.size(); ++i) {
      if (mended.cover[i] != window.cover[i]) earlier.push_back(i);
    }
    const std::size_t pinned = earlier.size();
    std::vector<std::size_t> later = earlier;
    for (std::size_t i = window.partial.size(); i < mended.cover.size(); ++i) {
      if (i < window.cover.size()) earlier.push_back(i);
      if (!mended.cover[i].empty()) later.push_back(i);
    }
    std::ranges::sort(std::span(later).subspan(pinned), comes_first,
                      [&](std::size_t i) -> const Community& { return mended.cover[i]; });
    Cover before;
    Cover after;
    StableIds ids = {.next = cover.next_id()};
    for (const std::size_t i : earlier) {
      before.push_back(window.cover[i]);
      ids.values.push_back(cover[cut.places[i]].id);
    }
    for (const std::size_t i : later) after.push_back(mended.cover[i]);
    Succession found = succeed(pool, window.graph.num_nodes(), before, ids, before, after, pinned);
    if (absl::Status status = check_next_id(found.ids); !status.ok()) return status;

    for (std::size_t k = 0; k < later.size(); ++k) {
      const Place q = found.ids[k] < ids.next ? *cover.find(found.ids[k]) : cover.add();
      const Community flips =
          k < pinned ? slots_of(cut, flipped(before[k], after[k])) : Community();
      cover.set(q, k < pinned ? flipped(cover[q].members, flips) : slots_of(cut, after[k]),
                mended.rates[later[k]], rewrite.moved);
      rewrite.resized.push_back(q);
      if (k < pinned && !holds_together(cover, q, flips)) rewrite.broken.push_back(q);
    }
    for (const auto [kind, id, other] : found.changes) {
      if (kind == Kind::kEnded || kind == Kind::kMerged)
        cover.set(*cover.find(id), {}, 0, rewrite.moved);
    }
    rewrite.changes = std::move(found.changes);
    return absl::OkStatus();
  }

  // It did before these nodes flipped, so each piece would have one of them or of their neighbours.
  bool holds_together(const LiveCover& cover, Place q, const Community& flips) const {
    std::vector<NodeId> ends;
    bool has_old_member = false;
    for (const NodeId u : flips) {
      const bool has_joined = cover.holds(q, u);
      if (has_joined) ends.push_back(u);
      for (const NodeId v : graph_.row(u).heads) {
        if (has_joined && has_old_member) break;
        if (!cover.holds(q, v) || std::ranges::binary_search(flips, v)) continue;
        ends.push_back(v);
        has_old_member = true;
      }
    }
    return has_old_member && are_connected(graph_, cover, q, ends);
  }

  void commit(Rewrite rewrite) {
    const LiveCover before = std::exchange(next_.cover, std::move(rewrite.cover));
    if (!rewrite.moved.empty()) refit(before, std::move(rewrite.moved));
    std::vector<CommunityChange>& changes = next_.deeds.changes;
    changes.insert(changes.end(), rewrite.changes.begin(), rewrite.changes.end());
    for (const Place q : resized_) {
      if (!next_.cover[q].members.empty()) changes.push_back({Kind::kChanged, next_.cover[q].id});
    }
    sort_unique(changes);
    resized_.insert(resized_.end(), rewrite.resized.begin(), rewrite.resized.end());

    next_.deeds.outcome = rewrite.outcome;
    std::vector<NodeId>& unsearched = next_.arrears.backlog.nodes;
    unsearched.clear();
    for (const auto& [v, count] : changes_) {
      if (rewrite.outcome != Outcome::kFinished && graph_.degree(v) > 0) unsearched.push_back(v);
    }
  }

  bool keeps_bounds_and_count() const {
    const LiveCover& cover = next_.cover;
    const Bounds bounds(options_);
    return cover.size() > 0 && cover.size() == options_.count.value_or(cover.size()) &&
           std::ranges::all_of(resized_, [&](Place q) {
             return cover[q].members.empty() || bounds.hold(cover[q].members.size());
           });
  }

  Moment& next_;
  const LiveGraph& graph_;
  const Edit& edit_;
  const Options& options_;
  const Tuning& tuning_;
  std::map<NodeId, NodeId> changes_;  // for each worn node, how many of its edges changed
  HashMap<Place, std::vector<NodeId>> weakened_;  // with the ends of the edges that were lost
  std::vector<Place> resized_;
  std::vector<NodeId> open_;
};

}  // namespace

absl::StatusOr<bool> mend_locally(Pool& pool, Moment& next, const Edit& edit,
                                  const Options& options, const Tuning& tuning) {
  return LocalUpdate(next, edit, options, tuning).mend(pool);
}

absl::Status place_locally(Moment& next, const Edit& edit, const Options& options, Tuning tuning) {
  tuning.updates.loose_wear = 2;  // No node is, so no community is born.
  return LocalUpdate(next, edit, options, tuning).place(next.graph.num_slots() - 1);
}

}  // namespace moses
