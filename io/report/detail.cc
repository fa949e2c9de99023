// Both the lists and the edges are chosen against a quota, at the least that each item can cost.
// So the first try takes everything if that could fit, and the quota shrinks until the bytes do.
#include "io/report/detail.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "io/report/maps.h"

namespace moses::report {
namespace {

constexpr NodeId kUnlisted = std::numeric_limits<NodeId>::max();
constexpr std::size_t kLeastNodeBytes = 4;  // with the zero that ends its row of edges
constexpr std::size_t kLeastCommunityBytes = 8;
constexpr std::size_t kLeastMemberBytes = 2;
constexpr std::size_t kSketchedMembers = 3;
constexpr std::size_t kMapsShare = 3;  // maps and their sketches get one part in so many
constexpr std::size_t kUsualEdgeBytes = 3;
constexpr std::size_t kMaxSharedPrefix = 127;  // bounds what the page's labels expand to

class Quota {
 public:
  explicit Quota(std::size_t limit) : limit_(limit) {}
  std::size_t limit() const { return limit_; }
  std::size_t spent() const { return spent_; }

  bool spend(std::size_t cost) {
    if (cost > limit_ - spent_) return false;
    spent_ += cost;
    return true;
  }

 private:
  std::size_t limit_;
  std::size_t spent_ = 0;
};

// The first make(quota) that fits. It must come to no bytes on a quota of zero.
template <typename Make>
auto shrink_to_fit(std::size_t room, Make make) {
  for (Quota quota(room);;) {
    auto part = make(quota);
    if (part.size() <= room) return part;
    const double scale = 0.98 * static_cast<double>(room) / static_cast<double>(part.size());
    quota = Quota(static_cast<std::size_t>(scale * static_cast<double>(quota.spent())));
  }
}

std::size_t shared_prefix(std::string_view before, std::string_view label) {
  before = before.substr(0, kMaxSharedPrefix);
  return std::ranges::mismatch(before, label).in1 - before.begin();
}

// Their places in the community, in any order.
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

struct LevelLists {
  std::vector<std::uint32_t> listed;  // by falling gain
  std::vector<std::uint32_t> sketched;
};

struct Lists {
  std::vector<LevelLists> levels;
  std::vector<std::size_t> shapes;  // how many of each map's communities are here
  std::vector<NodeId> nodes;        // ascending
  std::vector<NodeId> numbers;      // each node's place in `nodes`, or kUnlisted
  Detail records;                   // all but the edges

  std::size_t size() const { return records.size() + nodes.size(); }
};

// Spends a quota on the maps, then on communities, and then on the other nodes.
class ListChooser {
 public:
  ListChooser(const Subject& subject, Quota& quota)
      : subject_(subject), quota_(quota), has_node_(subject.labels.size()) {
    for (const ShownLevel& level : subject.levels) is_sketched_.emplace_back(level.cover.size());
  }

  // `by_gain` has each level's communities.
  Lists choose(std::span<const Map> maps, std::span<const std::vector<std::uint32_t>> by_gain) && {
    Lists lists;
    for (const Map& map : maps) {
      const auto first_left_out = std::ranges::find_if_not(
          map.communities, [&](std::uint32_t q) { return sketch(map.level, q); });
      lists.shapes.push_back(first_left_out - map.communities.begin());
    }
    // A map ends in the members of the finest level, so those come first.
    lists.levels.resize(by_gain.size());
    for (std::size_t l = by_gain.size(); l-- > 0;) {
      for (const std::uint32_t q : by_gain[l]) {
        if (take(l, q, subject_.levels[l].cover[q], quota_.limit())) {
          lists.levels[l].listed.push_back(q);
        } else if (is_sketched_[l][q]) {
          lists.levels[l].sketched.push_back(q);
        }
      }
    }
    lists.numbers.assign(has_node_.size(), kUnlisted);
    for (NodeId v = 0; v < has_node_.size(); ++v) {
      if (!quota_.spend(node_cost(v))) continue;
      lists.numbers[v] = static_cast<NodeId>(lists.nodes.size());
      lists.nodes.push_back(v);
    }
    return lists;
  }

 private:
  std::size_t node_cost(NodeId v) const {
    if (has_node_[v]) return 0;
    const Labels& labels = subject_.labels;
    const std::size_t shared = v == 0 ? 0 : shared_prefix(labels[v - 1], labels[v]);
    return kLeastNodeBytes + labels[v].size() - shared;
  }

  // Pays for a community with these members, if all that is spent then stays within `limit`.
  bool take(std::size_t l, std::uint32_t q, std::span<const NodeId> members, std::size_t limit) {
    std::size_t cost = is_sketched_[l][q] ? 0 : kLeastCommunityBytes;
    for (const NodeId v : members) cost += kLeastMemberBytes + node_cost(v);
    if (is_sketched_[l][q]) cost -= kLeastMemberBytes * std::min(kSketchedMembers, members.size());
    if (quota_.spent() + cost > limit || !quota_.spend(cost)) return false;
    for (const NodeId v : members) has_node_[v] = true;
    return true;
  }

  bool sketch(std::size_t l, std::uint32_t q) {
    if (is_sketched_[l][q]) return true;
    const ShownLevel& level = subject_.levels[l];
    Community members;
    for (const std::size_t i : strongest_members(level, q, kSketchedMembers)) {
      members.push_back(level.cover[q][i]);
    }
    is_sketched_[l][q] = take(l, q, members, quota_.limit() / kMapsShare);
    return is_sketched_[l][q];
  }

  const Subject& subject_;
  Quota& quota_;
  std::vector<bool> has_node_;
  std::vector<std::vector<bool>> is_sketched_;
};

// The weight of the edges from v to the neighbours for which wanted(u) holds.
template <typename Wanted>
double weight_at(const Graph& graph, NodeId v, Wanted wanted) {
  double sum = 0;
  for (ArcId arc = graph.first_arc(v); arc < graph.first_arc(v + 1); ++arc) {
    if (wanted(graph.head(arc))) sum += graph.weight(arc);
  }
  return sum;
}

double weight_inside(const Graph& graph, const ShownLevel& level, std::uint32_t q) {
  double sum = 0;
  for (const NodeId v : level.cover[q]) {
    sum += weight_at(graph, v, [&](NodeId u) {
      return u > v && std::ranges::binary_search(level.memberships[u], q);
    });
  }
  return sum;
}

Bytes encode_nodes(const Subject& subject, const Lists& lists) {
  Bytes out;
  std::string_view before;
  for (const NodeId v : lists.nodes) {
    const std::string_view label = subject.labels[v];
    const std::size_t shared = shared_prefix(std::exchange(before, label), label);
    put_count(out, shared);
    put_text(out, label.substr(shared));
    put_count(out, subject.graph.degree(v));
    if (subject.graph.has_weights())
      put_float(out, weight_at(subject.graph, v, [](NodeId) { return true; }));
  }
  return out;
}

Bytes encode_memberships(const ShownLevel& level, std::span<const NodeId> nodes) {
  Bytes out;
  for (auto run = nodes.begin(); run != nodes.end();) {
    const std::size_t count = level.memberships[*run].size();
    const auto end = std::find_if(run, nodes.end(),
                                  [&](NodeId v) { return level.memberships[v].size() != count; });
    const auto length = end - std::exchange(run, end);
    put_count(out, 2 * count + (length > 1 ? 1 : 0));
    if (length > 1) put_count(out, length);
  }
  return out;
}

Bytes encode_communities(const Subject& subject, std::size_t l, const Lists& lists) {
  const ShownLevel& level = subject.levels[l];
  Bytes out;
  const auto put_figures = [&](std::uint32_t q) {
    const CommunityStatistics& community = level.statistics.communities[q];
    put_count(out, level.ids[q]);
    put_count(out, community.size);
    put_count(out, community.internal_edges);
    put_float(out, community.conductance);
    put_row(out, level.columns, Column::Of::kCommunities, q);
    if (subject.graph.has_weights()) put_float(out, weight_inside(subject.graph, level, q));
    if (subject.is_hierarchy) {
      put_count(out, level.parents[q]);
      put_count(out, level.parts[q].size());
    }
  };
  const auto put_members = [&](std::uint32_t q, std::vector<std::size_t> places) {
    std::ranges::sort(places, {}, [&](std::size_t i) { return level.cover[q][i]; });
    NodeId before = 0;
    for (const std::size_t i : places) {
      const NodeId number = lists.numbers[level.cover[q][i]];
      put_count(out, number - std::exchange(before, number));
      put_row(out, level.columns, Column::Of::kMemberships, level.starts[q] + i);
    }
  };
  for (const std::uint32_t q : lists.levels[l].listed) {
    put_figures(q);
    put_members(q, strongest_members(level, q, level.cover[q].size()));
  }
  for (const std::uint32_t q : lists.levels[l].sketched) {
    put_figures(q);
    put_count(out, std::min(kSketchedMembers, level.cover[q].size()));
    put_members(q, strongest_members(level, q, kSketchedMembers));
  }
  return out;
}

Detail encode_lists(Pool& pool, const Subject& subject, std::span<const Map> maps,
                    const Lists& lists) {
  Detail detail;
  detail.nodes = encode_nodes(subject, lists);
  detail.num_nodes = lists.nodes.size();
  detail.levels.resize(subject.levels.size());
  pool.for_each(subject.levels.size(), 1, [&](std::size_t l) {
    LevelDetail& out = detail.levels[l];
    out.memberships = encode_memberships(subject.levels[l], lists.nodes);
    for (const NodeId v : lists.nodes) {
      put_row(out.node_values, subject.levels[l].columns, Column::Of::kNodes, v);
    }
    out.communities = encode_communities(subject, l, lists);
    out.num_listed = lists.levels[l].listed.size();
    out.num_sketched = lists.levels[l].sketched.size();
  });
  for (std::size_t l = detail.levels.size(); l-- > 1;) {
    Bytes& values = detail.levels[l].node_values;
    if (values == detail.levels[l - 1].node_values) values.clear();
  }
  for (std::size_t i = 0; i < maps.size(); ++i) {
    if (lists.shapes[i] == 0) continue;
    put_map(detail.levels[maps[i].level].maps, subject, maps[i], lists.shapes[i]);
  }
  return detail;
}

struct Edges {
  Bytes rows;
  Bytes weights;
  std::vector<std::size_t> drawable{};  // for each level

  std::size_t size() const { return rows.size() + weights.size(); }
};

// The edges between listed nodes u and v for which keep(u, v) holds.
template <typename Keep>
Edges encode_edges(Pool& pool, const Graph& graph, const Lists& lists, Keep keep) {
  // Calls put(out, gap, arc) for each edge of a row, and then end(out).
  const auto encode = [&](auto put, auto end) {
    const Buffer<char> rows = pool.gather<char>(lists.nodes.size(), 256, [&](auto row, Bytes& out) {
      const NodeId u = lists.nodes[row];
      NodeId before = lists.numbers[u];
      for (ArcId arc = graph.first_arc(u); arc < graph.first_arc(u + 1); ++arc) {
        const NodeId v = graph.head(arc);
        const NodeId number = lists.numbers[v];
        if (v < u || number == kUnlisted || !keep(u, v)) continue;
        put(out, number - std::exchange(before, number), arc);
      }
      end(out);
    });
    return Bytes(rows.begin(), rows.end());
  };
  Edges edges{.rows = encode([](Bytes& out, NodeId gap, ArcId) { put_count(out, gap); },
                             [](Bytes& out) { put_count(out, 0); }),
              .weights = {}};
  while (!edges.rows.empty() && edges.rows.back() == 0) edges.rows.pop_back();
  if (graph.has_weights()) {
    edges.weights = encode(
        [&](Bytes& out, NodeId, ArcId arc) { put_float(out, graph.weight(arc)); }, [](Bytes&) {});
  }
  return edges;
}

// Which of a level's first listed communities the quota pays the edges of.
std::vector<bool> choose_drawable(const Graph& graph, const ShownLevel& level,
                                  std::span<const std::uint32_t> listed, Quota& quota) {
  // An edge in several communities is stored once, so each pays its share.
  const CoverStatistics& statistics = level.statistics;
  double with_repeats = 1;
  for (const CommunityStatistics& community : statistics.communities) {
    with_repeats += static_cast<double>(community.internal_edges);
  }
  const double share =
      statistics.edge_coverage * static_cast<double>(graph.num_edges()) / with_repeats;

  std::vector<bool> drawable(level.cover.size());
  for (const std::uint32_t q : listed) {
    const double cost = share * static_cast<double>(statistics.communities[q].internal_edges);
    if (!quota.spend(1 + static_cast<std::size_t>(cost))) break;
    drawable[q] = true;
  }
  return drawable;
}

// The edges inside the communities that the quota pays for, from the finest level up.
Edges encode_inner_edges(Pool& pool, const Subject& subject, const Lists& lists, Quota& quota) {
  std::vector<std::vector<bool>> drawable(subject.levels.size());
  for (std::size_t l = drawable.size(); l-- > 0;) {
    drawable[l] = choose_drawable(subject.graph, subject.levels[l], lists.levels[l].listed, quota);
  }
  Edges edges = encode_edges(pool, subject.graph, lists, [&](NodeId u, NodeId v) {
    for (std::size_t l = 0; l < drawable.size(); ++l) {
      auto few = subject.levels[l].memberships[u];
      auto many = subject.levels[l].memberships[v];
      if (many.size() < few.size()) std::swap(few, many);
      for (const std::uint32_t q : few) {
        if (drawable[l][q] && std::ranges::binary_search(many, q)) return true;
      }
    }
    return false;
  });
  for (const std::vector<bool>& level : drawable) {
    edges.drawable.push_back(std::count(level.begin(), level.end(), true));
  }
  return edges;
}

Edges fit_edges(Pool& pool, const Subject& subject, const Lists& lists, std::size_t room) {
  if (subject.graph.num_edges() <= room) {
    Edges all = encode_edges(pool, subject.graph, lists, [](NodeId, NodeId) { return true; });
    for (const LevelLists& level : lists.levels) all.drawable.push_back(level.listed.size());
    if (all.size() <= room) return all;
  }
  return shrink_to_fit(
      room, [&](Quota& quota) { return encode_inner_edges(pool, subject, lists, quota); });
}

Lists fit_lists(Pool& pool, const Subject& subject, std::size_t room) {
  const std::vector<Map> maps = plan_maps(pool, subject);
  std::vector<std::vector<std::uint32_t>> by_gain;
  for (const ShownLevel& level : subject.levels) {
    std::vector<std::uint32_t>& order = by_gain.emplace_back(level.cover.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::ranges::greater(),
                             [&](std::uint32_t q) { return level.fit.gains[q]; });
  }
  return shrink_to_fit(room, [&](Quota& quota) {
    Lists lists = ListChooser(subject, quota).choose(maps, by_gain);
    lists.records = encode_lists(pool, subject, maps, lists);
    return lists;
  });
}

}  // namespace

Detail encode_detail(Pool& pool, const Subject& subject, std::size_t room) {
  // Lists are worth more than drawings, but a page without any drawing would explain little.
  const std::size_t kept_for_edges =
      std::min<std::size_t>(room / 5, kUsualEdgeBytes * subject.graph.num_edges());
  Lists lists = fit_lists(pool, subject, room - kept_for_edges);
  Edges edges = fit_edges(pool, subject, lists, room - lists.records.size());
  Detail detail = std::move(lists.records);
  const auto ends_gap = [](unsigned char byte) { return byte > 0 && byte < 0x80; };
  detail.num_edges = static_cast<std::size_t>(std::ranges::count_if(edges.rows, ends_gap));
  detail.edges = std::move(edges.rows);
  detail.weights = std::move(edges.weights);
  for (std::size_t l = 0; l < detail.levels.size(); ++l) {
    detail.levels[l].num_drawable = edges.drawable[l];
  }
  return detail;
}

}  // namespace moses::report
