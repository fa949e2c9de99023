// The omega index needs, for each pair of nodes, the number of communities it shares in each cover.
// Pairs that share none are counted by subtraction, but a giant community still holds too many.
//
// So the communities are peeled off in bands of like size, smallest first. Each band corrects the
// tally for just the pairs that it holds. Once the small communities are gone, most nodes are twins
// (they are in the same remaining ones) and merge into one weighted node. By the time a giant's
// turn comes, it has a handful of members.
//
// Where large communities cross, few nodes are twins. But a node in few communities has few sets of
// them, and the pairs of such *light* nodes follow from how many lie in each set.
#include "graph/measure/omega.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "graph/memberships.h"

namespace moses {
namespace {

// The largest community of a band has at most this many times the nodes of its smallest.
constexpr std::size_t kBandRatio = 4;

// What a binary search costs, in steps of a plain walk.
constexpr std::size_t kStepsOfSearch = 16;

// A node is light if its sets, at so many steps each, cost less than the walk over its pairs.
constexpr std::size_t kStepsOfSet = 32;
// That allows no more communities than this, as each has fewer than 2^32 nodes.
constexpr std::size_t kMostOfLight = 30;

// How many communities a pair shares: the first cover's in the low half, the second's in the high.
using Shared = std::uint64_t;
constexpr Shared kInFirst = 1;
constexpr Shared kInSecond = Shared{1} << 32;

// The communities not yet peeled off, largest first, over weighted nodes.
struct Remainder {
  Cover communities;
  std::vector<Shared> sides;       // for each community, kInFirst or kInSecond
  std::vector<std::size_t> sizes;  // for each community, before any twins merged
  std::vector<std::int64_t> weights;
};

Remainder combine(Pool& pool, NodeId nodes, const Cover& first, const Cover& second) {
  const auto community = [&](std::size_t q) -> const Community& {
    return q < first.size() ? first[q] : second[q - first.size()];
  };
  std::vector<std::size_t> order(first.size() + second.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t q) { return community(q).size(); });
  Remainder all{Cover(order.size()), std::vector<Shared>(order.size()),
                std::vector<std::size_t>(order.size()), std::vector<std::int64_t>(nodes, 1)};
  pool.for_each(order.size(), 256, [&](std::size_t q) {
    all.communities[q] = community(order[q]);
    all.sides[q] = order[q] < first.size() ? kInFirst : kInSecond;
    all.sizes[q] = all.communities[q].size();
  });
  return all;
}

// Each community in turn splits the classes that it cuts. The first node of a class stands for it.
void merge_twins(Pool& pool, Remainder& remainder) {
  constexpr NodeId kNone = std::numeric_limits<NodeId>::max();
  std::vector<std::size_t> class_of(remainder.weights.size());
  std::vector<std::size_t> latest_part(1);
  for (const Community& members : remainder.communities) {
    const std::size_t first_new = latest_part.size();
    for (const NodeId v : members) {
      if (latest_part[class_of[v]] < first_new) {
        latest_part[class_of[v]] = latest_part.size();
        latest_part.push_back(0);
      }
      class_of[v] = latest_part[class_of[v]];
    }
  }
  std::vector<NodeId> class_id(latest_part.size(), kNone);
  std::vector<NodeId> new_id(class_of.size(), kNone);
  std::vector<std::int64_t> weights;
  for (std::size_t v = 0; v < class_of.size(); ++v) {
    NodeId& id = class_id[class_of[v]];
    if (id == kNone) {
      new_id[v] = id = static_cast<NodeId>(weights.size());
      weights.push_back(0);
    }
    weights[id] += remainder.weights[v];
  }
  remainder.weights = std::move(weights);
  pool.for_each(remainder.communities.size(), 256, [&](std::size_t q) {
    for (NodeId& v : remainder.communities[q]) v = new_id[v];
    std::erase(remainder.communities[q], kNone);
  });
}

// Changes to the number of pairs that share t communities, and to those the covers disagree on.
struct PairTally {
  std::vector<std::int64_t> first;
  std::vector<std::int64_t> second;
  std::int64_t disagreements = 0;

  void make_room(std::size_t most_shared) {
    if (first.size() > most_shared) return;
    first.resize(most_shared + 1);
    second.resize(most_shared + 1);
  }

  void add(Shared shared, std::int64_t pairs) {
    const Shared in_first = shared % kInSecond;
    const Shared in_second = shared / kInSecond;
    first[in_first] += pairs;
    second[in_second] += pairs;
    disagreements += in_first == in_second ? 0 : pairs;
  }

  void operator+=(const PairTally& other) {
    for (std::size_t t = 0; t < other.first.size(); ++t) {
      make_room(t);
      first[t] += other.first[t];
      second[t] += other.second[t];
    }
    disagreements += other.disagreements;
  }
};

// Counts the band of communities from `cut` on. Each pair in it moves from what it shares in the
// larger communities, where later bands will put it, to that plus what it shares in the band.
class BandCounter {
 public:
  BandCounter(const Remainder& remainder, const Memberships& memberships, std::size_t cut,
              std::span<const std::uint8_t> is_light)
      : remainder_(remainder),
        memberships_(memberships),
        is_light_(is_light),
        in_band_(remainder.weights.size()),
        marks_(cut) {}

  const PairTally& tally() const { return tally_; }

  // The pairs within u. If it is not light, also those with the light nodes and all before it.
  void count(NodeId u) {
    const std::span<const std::uint32_t> row = memberships_[u];
    const std::span larger(row.begin(), std::ranges::lower_bound(row, marks_.size()));
    tally_.make_room(row.size());
    for (const std::uint32_t q : row.subspan(larger.size())) {
      const Shared side = remainder_.sides[q];
      const auto meet = [&](NodeId v) {
        if (in_band_[v] == 0) partners_.push_back(v);
        in_band_[v] += side;
      };
      if (is_light_[u] != 0) {
        meet(u);
        continue;
      }
      for (const NodeId v : remainder_.communities[q]) {
        if (v > u && is_light_[v] == 0) break;  // The light ones come first.
        meet(v);
      }
    }
    for (const std::uint32_t q : larger) marks_[q] = remainder_.sides[q];
    const std::int64_t weight = remainder_.weights[u];
    for (const NodeId v : partners_) {
      const std::int64_t pairs =
          v == u ? weight * (weight - 1) / 2 : weight * remainder_.weights[v];
      const Shared in_larger = larger.empty() ? 0 : shared_with(v, larger);
      tally_.add(in_larger, -pairs);
      tally_.add(in_larger + std::exchange(in_band_[v], 0), pairs);
    }
    for (const std::uint32_t q : larger) marks_[q] = 0;
    partners_.clear();
  }

 private:
  // What v shares of u's larger communities. A hub's memberships are searched, and not walked.
  Shared shared_with(NodeId v, std::span<const std::uint32_t> larger) const {
    Shared shared = 0;
    if (memberships_[v].size() > kStepsOfSearch * larger.size()) {
      for (const std::uint32_t q : larger) {
        if (std::ranges::binary_search(memberships_[v], q)) shared += marks_[q];
      }
      return shared;
    }
    for (const std::uint32_t q : memberships_[v]) {
      if (q >= marks_.size()) break;
      shared += marks_[q];
    }
    return shared;
  }

  const Remainder& remainder_;
  const Memberships& memberships_;
  std::span<const std::uint8_t> is_light_;
  std::vector<Shared> in_band_;  // for each node, what it shares with u
  std::vector<Shared> marks_;    // for each larger community, its side if it holds u
  std::vector<NodeId> partners_;
  PairTally tally_;
};

// Counts the pairs of light nodes. A pair that shares a communities of the first cover and b of the
// second lies in C(a, i) C(b, j) of the sets that have i and j of them, and that can be inverted.
// Only sets with one of the band count, which gives the band's change to the tally.
class SetCounter {
 public:
  SetCounter(const Remainder& remainder, const Memberships& memberships)
      : remainder_(remainder), memberships_(memberships) {}

  // Takes the set whose lowest community is q, with these nodes, and all that add lower ones.
  void count(std::span<const NodeId> nodes, std::uint32_t q, Shared above = 0) {
    if (nodes.size() < 2) return;
    const Shared set = above + remainder_.sides[q];
    std::uint64_t& pairs = in_sets_[set % kInSecond][set / kInSecond];
    std::vector<std::pair<std::uint32_t, NodeId>> links;
    for (std::uint64_t before = 0; const NodeId v : nodes) {
      pairs += before * remainder_.weights[v];
      before += remainder_.weights[v];
      for (const std::uint32_t lower : memberships_[v]) {
        if (lower >= q) break;
        links.emplace_back(lower, v);
      }
    }
    std::ranges::sort(links);
    std::vector<NodeId> part;
    for (std::size_t i = 0; i < links.size(); ++i) {
      part.push_back(links[i].second);
      if (i + 1 < links.size() && links[i + 1].first == links[i].first) continue;
      count(part, links[i].first, set);
      part.clear();
    }
  }

  // The sums may wrap around, but what they come to does not.
  PairTally tally() && {
    for (std::size_t round = 0; round < kMostOfLight; ++round) {
      for (std::size_t i = kMostOfLight; i-- > round;) {
        for (std::size_t j = 0; j <= kMostOfLight; ++j) in_sets_[i][j] -= in_sets_[i + 1][j];
      }
    }
    PairTally tally;
    tally.make_room(kMostOfLight);
    for (std::size_t i = 0; i <= kMostOfLight; ++i) {
      auto& row = in_sets_[i];
      for (std::size_t round = 0; round < kMostOfLight; ++round) {
        for (std::size_t j = kMostOfLight; j-- > round;) row[j] -= row[j + 1];
      }
      for (std::size_t j = 0; j <= kMostOfLight; ++j)
        tally.add(i * kInFirst + j * kInSecond, static_cast<std::int64_t>(row[j]));
    }
    return tally;
  }

 private:
  const Remainder& remainder_;
  const Memberships& memberships_;
  std::array<std::array<std::uint64_t, kMostOfLight + 1>, kMostOfLight + 1> in_sets_{};
};

void peel_band(Pool& pool, Remainder& remainder, PairTally& tally) {
  merge_twins(pool, remainder);
  std::size_t cut = remainder.communities.size();
  const std::size_t largest = remainder.sizes[cut - 1] * kBandRatio;
  while (cut > 0 && remainder.sizes[cut - 1] <= largest) --cut;

  const auto nodes = static_cast<NodeId>(remainder.weights.size());
  const Memberships memberships(pool, nodes, remainder.communities);
  Buffer<std::uint8_t> is_light(nodes);
  pool.for_each(nodes, 1024, [&](NodeId v) {
    std::size_t walk = 0;
    for (const std::uint32_t q : memberships[v])
      walk += q >= cut ? remainder.communities[q].size() / 2 : 0;
    is_light[v] = std::cmp_less(memberships[v].size(), std::bit_width(walk / kStepsOfSet)) ? 1 : 0;
  });

  PerWorker<SetCounter> of_light(pool, [&] { return SetCounter(remainder, memberships); });
  const std::size_t band = remainder.communities.size() - cut;
  pool.for_each(band, 1 + band / 1024, [&](std::size_t i, int worker) {
    Community& members = remainder.communities[cut + i];
    const auto light = std::ranges::count_if(members, [&](NodeId v) { return is_light[v] != 0; });
    if (light == 0) return;
    std::ranges::stable_partition(members, [&](NodeId v) { return is_light[v] != 0; });
    of_light[worker].count(std::span(members).first(light), static_cast<std::uint32_t>(cut + i));
  });
  of_light.for_each([&](SetCounter& counter) { tally += std::move(counter).tally(); });

  PerWorker<BandCounter> counters(
      pool, [&] { return BandCounter(remainder, memberships, cut, is_light); });
  pool.for_each(nodes, 128,
                [&](std::size_t u, int worker) { counters[worker].count(static_cast<NodeId>(u)); });
  counters.for_each([&](const BandCounter& counter) { tally += counter.tally(); });
  remainder.communities.resize(cut);
}

}  // namespace

double omega_index(Pool& pool, NodeId nodes, const Cover& first, const Cover& second) {
  const auto pairs = static_cast<std::int64_t>(std::uint64_t{nodes} * (nodes - 1) / 2);
  PairTally tally{.first = {pairs}, .second = {pairs}};
  Remainder remainder = combine(pool, nodes, first, second);
  while (!remainder.communities.empty()) peel_band(pool, remainder, tally);
  if (tally.disagreements == 0) return 1;

  // In terms of disagreement, because in a large graph both agreements are all but 1.
  double by_chance = 0;
  for (std::size_t t = 0; t < tally.first.size(); ++t) {
    by_chance += static_cast<double>(tally.first[t]) * static_cast<double>(pairs - tally.second[t]);
  }
  return 1 - static_cast<double>(tally.disagreements) * static_cast<double>(pairs) / by_chance;
}

}  // namespace moses
