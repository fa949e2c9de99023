#include "graph/change/succession.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "graph/memberships.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/random.h"
#include "graph/runtime/sort.h"
#include "graph/runtime/tally.h"

namespace moses {
namespace {

using Position = std::uint32_t;  // in a cover
constexpr Position kNone = std::numeric_limits<Position>::max();

// A node in more changed communities is not followed to each, which would be quadratic.
constexpr std::size_t kMostFollowed = 256;

std::size_t count_shared(const Community& some, const Community& others) {
  if (some.size() > others.size()) return count_shared(others, some);
  return std::ranges::count_if(some,
                               [&](NodeId v) { return std::ranges::binary_search(others, v); });
}

bool holds_most(const Community& holder, const Community& members) {
  return 2 * count_shared(holder, members) > members.size();
}

class Matching {
 public:
  Matching(Pool& pool, NodeId nodes, const Cover& carried, const Cover& after, Position pinned)
      : carried_(carried),
        after_(after),
        equals_(carried.size()),
        heirs_(carried.size(), kNone),
        sources_(after.size(), kNone) {
    match_equals(pool, pinned);
    kin_ = find_kin(pool, nodes);
    for (Position q = 0; q < pinned; ++q) match(q, q);
    std::ranges::stable_sort(kin_, std::greater(), &Kin::likeness);
    for (const Kin& kin : kin_) match(kin.earlier, kin.later);
  }

  Position heir(Position earlier) const { return heirs_[earlier]; }
  Position source(Position later) const { return sources_[later]; }
  bool are_equal(Position earlier, Position later) const { return equals_[earlier] == later; }

  // For each earlier community, the later one that newly holds most of it.
  std::vector<Position> absorbers() const {
    std::vector<Position> found(carried_.size(), kNone);
    for (const auto [likeness, earlier, later] : kin_) {
      if (heirs_[earlier] == kNone && found[earlier] == kNone &&
          holds_most(after_[later], carried_[earlier]) &&
          !holds_most(carried_[sources_[later]], carried_[earlier]))
        found[earlier] = later;
    }
    return found;
  }

  // For each later community, the earlier one that held most of it, and no longer does.
  std::vector<Position> parents() const {
    std::vector<Position> found(after_.size(), kNone);
    for (const auto [likeness, earlier, later] : kin_) {
      if (sources_[later] == kNone && found[later] == kNone &&
          holds_most(carried_[earlier], after_[later]) &&
          !holds_most(after_[heirs_[earlier]], after_[later]))
        found[later] = earlier;
    }
    return found;
  }

 private:
  // At least one of the two gets matched.
  struct Kin {
    double likeness;  // Jaccard's
    Position earlier;
    Position later;
  };

  void match(Position earlier, Position later) {
    if (heirs_[earlier] != kNone || sources_[later] != kNone) return;
    heirs_[earlier] = later;
    sources_[later] = earlier;
  }

  void match_equals(Pool& pool, Position pinned) {
    const auto digest = [](const Community& members) {
      std::uint64_t sum = 0;
      for (const NodeId v : members) sum += mix(v + std::uint64_t{1});
      return sum;
    };
    Buffer<std::uint64_t> digests(after_.size());
    pool.for_each(after_.size(), 256, [&](Position q) { digests[q] = digest(after_[q]); });
    HashMap<std::uint64_t, Position> by_digest(after_.size());
    for (Position q = pinned; q < after_.size(); ++q) by_digest.try_emplace(digests[q], q);
    pool.for_each(carried_.size(), 256, [&](Position q) {
      const auto found = by_digest.find(digest(carried_[q]));
      const bool is_equal = found != by_digest.end() && after_[found->second] == carried_[q];
      equals_[q] = is_equal && q >= pinned ? found->second : kNone;
    });
    for (Position q = 0; q < carried_.size(); ++q) {
      if (equals_[q] != kNone) match(q, equals_[q]);
    }
  }

  Buffer<Kin> find_kin(Pool& pool, NodeId nodes) const {
    Cover open(after_.size());
    for (Position q = 0; q < after_.size(); ++q) {
      if (sources_[q] == kNone) open[q] = after_[q];
    }
    const Memberships memberships(pool, nodes, open);
    PerWorker<Tally<NodeId>> tallies(pool);
    return pool.gather<Kin>(carried_.size(), 64, [&](Position earlier, auto& out, int worker) {
      if (heirs_[earlier] != kNone) return;
      Tally<NodeId>& tally = tallies[worker];
      tally.make_room(after_.size());
      Community hubs;
      for (const NodeId v : carried_[earlier]) {
        if (memberships[v].size() > kMostFollowed) {
          hubs.push_back(v);
        } else {
          for (const Position later : memberships[v]) tally.add(later, 1);
        }
      }
      tally.drain([&](Position later, std::size_t shared) {
        shared += count_shared(hubs, after_[later]);
        const auto [smaller, larger] =
            std::minmax({carried_[earlier].size(), after_[later].size()});
        if (2 * shared <= smaller) return;
        out.push_back({static_cast<double>(shared) / static_cast<double>(smaller + larger - shared),
                       earlier, later});
      });
    });
  }

  const Cover& carried_;
  const Cover& after_;
  Buffer<Position> equals_;
  std::vector<Position> heirs_;
  std::vector<Position> sources_;
  Buffer<Kin> kin_;
};

}  // namespace

absl::Status check_ids(const StableIds& ids, std::size_t communities) {
  if (!ids.values.empty() && ids.values.size() != communities) {
    return absl::InvalidArgumentError(
        absl::StrCat("there are ", ids.values.size(), " ids for ", communities, " communities"));
  }
  std::vector<std::uint64_t> sorted = ids.values;
  std::ranges::sort(sorted);
  if (ids.next > StableIds::kLargest + 1 ||
      (!sorted.empty() && (sorted.front() == 0 || sorted.back() > StableIds::kLargest))) {
    return absl::InvalidArgumentError(
        absl::StrCat("an id must be a whole number from 1 to ", StableIds::kLargest));
  }
  const auto twice = std::ranges::adjacent_find(sorted);
  if (twice == sorted.end()) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat("two communities have the id ", *twice));
}

absl::Status check_next_id(const StableIds& ids) {
  return ids.next > StableIds::kLargest + 1 ? absl::OutOfRangeError("the ids are used up")
                                            : absl::OkStatus();
}

std::uint64_t next_id(const StableIds& ids, std::size_t communities) {
  return std::max(ids.next, (ids.values.empty() ? communities : std::ranges::max(ids.values)) + 1);
}

Cover carry_over(Pool& pool, const Cover& cover, const Renumbering& renumbering) {
  Cover carried(cover.size());
  pool.for_each(cover.size(), 64, [&](std::size_t q) {
    Community& members = carried[q] = cover[q];
    for (NodeId& v : members) v = renumbering[v];
    std::erase(members, Renumbering::kGone);
    ensure_sorted(members);
  });
  return carried;
}

Succession succeed(Pool& pool, NodeId nodes, const Cover& before, const StableIds& ids,
                   const Cover& carried, const Cover& after, std::size_t pinned) {
  using Kind = CommunityChange::Kind;
  const Matching matching(pool, nodes, carried, after, static_cast<Position>(pinned));
  Succession result = {{.next = next_id(ids, before.size())}, {}};
  const std::vector<Position> parents = matching.parents();
  for (Position q = 0; q < after.size(); ++q) {
    const Position source = matching.source(q);
    const std::uint64_t id = source != kNone ? ids[source] : result.ids.next++;
    result.ids.values.push_back(id);
    if (parents[q] != kNone) {
      result.changes.push_back({Kind::kSplit, id, ids[parents[q]]});
    } else if (source == kNone) {
      result.changes.push_back({Kind::kBorn, id});
    } else if (after[q].size() != before[source].size() || !matching.are_equal(source, q)) {
      result.changes.push_back({Kind::kChanged, id});
    }
  }
  const std::vector<Position> absorbers = matching.absorbers();
  for (Position q = 0; q < before.size(); ++q) {
    if (absorbers[q] != kNone) {
      result.changes.push_back({Kind::kMerged, ids[q], result.ids[absorbers[q]]});
    } else if (matching.heir(q) == kNone) {
      result.changes.push_back({Kind::kEnded, ids[q]});
    }
  }
  std::ranges::sort(result.changes);
  return result;
}

}  // namespace moses
