#include "io/report/lists.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace moses::report {
namespace {

constexpr std::size_t kLeastNodeBytes = 4;  // with the zero that ends its row of edges
constexpr std::size_t kLeastCommunityBytes = 8;
constexpr std::size_t kLeastMemberBytes = 2;
constexpr std::size_t kLeastBridgeBytes = 5;
constexpr std::size_t kMaxSharedPrefix = 127;  // bounds what the page's labels expand to

class ListChooser {
 public:
  ListChooser(const Subject& subject, Quota& quota)
      : subject_(subject), quota_(quota), has_node_(subject.labels.size()) {
    for (const ShownLevel& level : subject.levels) states_.emplace_back(level.cover.size());
  }

  void sketch_map(const Map& map) {
    const auto first_left_out = std::ranges::find_if_not(
        map.communities, [&](std::uint32_t q) { return sketch(map.level, q); });
    lists_.shapes.push_back(first_left_out - map.communities.begin());
  }

  // Rank by rank, so that all levels fare alike.
  void list_bridges() {
    const std::size_t limit = quota_.spent() + quota_.limit() / 50;
    for (std::size_t& rank = lists_.bridges; rank < kRankedBridges; ++rank) {
      for (const ShownLevel& level : subject_.levels) {
        if (rank < level.bridges.size() &&
            !take({&level.bridges[rank].node, 1}, kLeastBridgeBytes, limit))
          return;
      }
    }
  }

  void list_ends(const Map& map) {
    if (map.parent != Level::kNoParent && map.communities.size() == 1) return;  // never shown
    std::vector<std::uint32_t> ends = map.communities;
    std::erase_if(ends, [&](std::uint32_t q) {
      return states_[map.level][q] != State::kSketched || opens_a_map(map.level, q);
    });
    list_by_gain(map.level, std::move(ends));
  }

  void list_level(std::size_t l) {
    std::vector<std::uint32_t> all(states_[l].size());
    std::iota(all.begin(), all.end(), 0);
    list_by_gain(l, std::move(all));
    for (std::uint32_t q = 0; q < states_[l].size(); ++q) {
      if (states_[l][q] == State::kSketched) lists_.sketched.push_back({l, q});
    }
  }

  Lists with_other_nodes() && {
    lists_.numbers.assign(has_node_.size(), kUnlisted);
    for (NodeId v = 0; v < has_node_.size(); ++v) {
      if (!quota_.spend(node_cost(v))) continue;
      lists_.numbers[v] = static_cast<NodeId>(lists_.nodes.size());
      lists_.nodes.push_back(v);
    }
    return std::move(lists_);
  }

 private:
  enum class State : std::uint8_t { kAbsent, kSketched, kListed };

  // As innerMap in page/levels.js.
  bool opens_a_map(std::size_t l, std::uint32_t q) const {
    for (; l + 1 < states_.size(); ++l) {
      const std::vector<std::uint32_t>& parts = subject_.levels[l].parts[q];
      const auto is_here = [&](std::uint32_t r) { return states_[l + 1][r] != State::kAbsent; };
      if (std::ranges::none_of(parts, is_here)) return false;
      if (parts.size() > 1) return true;
      q = parts.front();
    }
    return false;
  }

  std::size_t node_cost(NodeId v) const {
    if (has_node_[v]) return 0;
    const Labels& labels = subject_.labels;
    const std::size_t shared = v == 0 ? 0 : shared_prefix(labels[v - 1], labels[v]);
    return kLeastNodeBytes + subject_.attributes.size() + labels[v].size() - shared;
  }

  // Pays `cost` and for these nodes, if all that is spent then stays within `limit`.
  bool take(std::span<const NodeId> members, std::size_t cost, std::size_t limit) {
    for (const NodeId v : members) cost += node_cost(v);
    if (quota_.spent() + cost > limit || !quota_.spend(cost)) return false;
    for (const NodeId v : members) has_node_[v] = true;
    return true;
  }

  static std::size_t record_cost(std::size_t members) {
    return kLeastCommunityBytes + kLeastMemberBytes * members;
  }

  bool sketch(std::size_t l, std::uint32_t q) {
    if (states_[l][q] == State::kSketched) return true;
    const ShownLevel& level = subject_.levels[l];
    Community members;
    for (const std::size_t i : strongest_members(level, q, kSketchedMembers)) {
      members.push_back(level.cover[q][i]);
    }
    if (!take(members, record_cost(members.size()), quota_.limit() / 3)) return false;
    states_[l][q] = State::kSketched;
    return true;
  }

  void list_by_gain(std::size_t l, std::vector<std::uint32_t> communities) {
    const ShownLevel& level = subject_.levels[l];
    std::ranges::stable_sort(communities, std::ranges::greater(),
                             [&](std::uint32_t q) { return level.fit.gains[q]; });
    for (const std::uint32_t q : communities) {
      State& state = states_[l][q];
      const std::size_t size = level.cover[q].size();
      const std::size_t paid =
          state == State::kSketched ? record_cost(std::min(kSketchedMembers, size)) : 0;
      if (state != State::kListed &&
          take(level.cover[q], record_cost(size) - paid, quota_.limit())) {
        state = State::kListed;
        lists_.listed.push_back({l, q});
      }
    }
  }

  const Subject& subject_;
  Quota& quota_;
  std::vector<bool> has_node_;
  std::vector<std::vector<State>> states_;
  Lists lists_;
};

}  // namespace

Lists choose_lists(const Subject& subject, std::span<const Map> maps, Quota& quota) {
  ListChooser chooser(subject, quota);
  for (const Map& map : maps) chooser.sketch_map(map);
  chooser.list_bridges();
  for (const Map& map : maps) chooser.list_ends(map);
  for (std::size_t l = subject.levels.size(); l-- > 0;) chooser.list_level(l);
  return std::move(chooser).with_other_nodes();
}

std::size_t shared_prefix(std::string_view before, std::string_view label) {
  before = before.substr(0, kMaxSharedPrefix);
  return std::ranges::mismatch(before, label).in1 - before.begin();
}

std::vector<std::size_t> strongest_members(const ShownLevel& level, std::uint32_t q,
                                           std::size_t most) {
  const std::vector<double>& strengths = level.fit.strengths[q];
  std::vector<std::size_t> places(strengths.size());
  std::iota(places.begin(), places.end(), 0);
  if (places.size() <= most) return places;
  const auto last = places.begin() + static_cast<std::ptrdiff_t>(most);
  std::ranges::nth_element(
      places, last, {}, [&](std::size_t i) { return std::pair(-strengths[i], level.cover[q][i]); });
  places.erase(last, places.end());
  return places;
}

}  // namespace moses::report
