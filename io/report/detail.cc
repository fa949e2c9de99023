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

namespace moses::report {
namespace {

constexpr NodeId kUnlisted = std::numeric_limits<NodeId>::max();
constexpr std::size_t kLeastNodeBytes = 5;  // with the zero that ends its row of edges
constexpr std::size_t kLeastCommunityBytes = 8;
constexpr std::size_t kLeastMemberBytes = 2;
constexpr std::size_t kUsualEdgeBytes = 3;
constexpr std::size_t kMaxSharedPrefix = 127;  // bounds what the page's labels expand to

class Quota {
 public:
  explicit Quota(std::size_t limit) : limit_(limit) {}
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

struct Lists {
  std::vector<std::uint32_t> communities;  // by falling gain
  std::vector<NodeId> nodes;               // ascending
  std::vector<NodeId> numbers;             // each node's place in `nodes`, or kUnlisted
  Bytes node_records;
  Bytes community_records;

  std::size_t size() const { return node_records.size() + community_records.size() + nodes.size(); }
};

// A community is listed with all of its members, or not at all.
Lists choose_lists(const Subject& subject, std::span<const std::uint32_t> by_gain, Quota& quota) {
  const Labels& labels = subject.labels;
  std::vector<bool> listed(labels.size());
  const auto node_cost = [&](NodeId v) -> std::size_t {
    if (listed[v]) return 0;
    const std::size_t shared = v == 0 ? 0 : shared_prefix(labels[v - 1], labels[v]);
    return kLeastNodeBytes + labels[v].size() - shared;
  };

  Lists lists;
  for (const std::uint32_t q : by_gain) {
    std::size_t cost = kLeastCommunityBytes;
    for (const NodeId v : subject.cover[q]) cost += kLeastMemberBytes + node_cost(v);
    if (!quota.spend(cost)) continue;
    lists.communities.push_back(q);
    for (const NodeId v : subject.cover[q]) listed[v] = true;
  }
  lists.numbers.assign(labels.size(), kUnlisted);
  for (NodeId v = 0; v < labels.size(); ++v) {
    if (!quota.spend(node_cost(v))) continue;
    lists.numbers[v] = static_cast<NodeId>(lists.nodes.size());
    lists.nodes.push_back(v);
  }
  return lists;
}

// The weight of the edges from v to the neighbours for which wanted(u) holds.
template <typename Wanted>
double weight_at(const Graph& graph, NodeId v, Wanted wanted) {
  double sum = 0;
  for (ArcId arc = graph.first_arc(v); arc < graph.first_arc(v + 1); ++arc) {
    if (wanted(graph.head(arc))) sum += graph.weight(arc);
  }
  return sum;
}

double weight_inside(const Subject& subject, std::uint32_t q) {
  double sum = 0;
  for (const NodeId v : subject.cover[q]) {
    sum += weight_at(subject.graph, v, [&](NodeId u) {
      return u > v && std::ranges::binary_search(subject.memberships[u], q);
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
    put_count(out, subject.memberships[v].size());
    put_row(out, subject.columns, Column::Of::kNodes, v);
    if (subject.graph.has_weights())
      put_float(out, weight_at(subject.graph, v, [](NodeId) { return true; }));
  }
  return out;
}

Bytes encode_communities(const Subject& subject, const Lists& lists) {
  Bytes out;
  std::vector<std::pair<NodeId, std::size_t>> members;
  for (const std::uint32_t q : lists.communities) {
    const CommunityStatistics& community = subject.statistics.communities[q];
    put_count(out, subject.ids[q]);
    put_count(out, community.size);
    put_count(out, community.internal_edges);
    put_float(out, community.conductance);
    put_row(out, subject.columns, Column::Of::kCommunities, q);
    if (subject.graph.has_weights()) put_float(out, weight_inside(subject, q));

    members.clear();
    for (std::size_t i = 0; i < community.size; ++i) {
      members.emplace_back(lists.numbers[subject.cover[q][i]], subject.starts[q] + i);
    }
    std::ranges::sort(members);
    NodeId before = 0;
    for (const auto& [number, row] : members) {
      put_count(out, number - std::exchange(before, number));
      put_row(out, subject.columns, Column::Of::kMemberships, row);
    }
  }
  return out;
}

struct Edges {
  Bytes rows;
  Bytes weights;
  std::size_t drawable = 0;

  std::size_t size() const { return rows.size() + weights.size(); }
};

// The edges between listed nodes u and v for which keep(u, v) holds.
template <typename Keep>
Edges encode_edges(Pool& pool, const Graph& graph, const Lists& lists, std::size_t drawable,
                   Keep keep) {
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
              .weights = {},
              .drawable = drawable};
  while (!edges.rows.empty() && edges.rows.back() == 0) edges.rows.pop_back();
  if (graph.has_weights()) {
    edges.weights = encode(
        [&](Bytes& out, NodeId, ArcId arc) { put_float(out, graph.weight(arc)); }, [](Bytes&) {});
  }
  return edges;
}

// The edges inside as many of the first listed communities as the quota pays for.
Edges encode_inner_edges(Pool& pool, const Subject& subject, const Lists& lists, Quota& quota) {
  // An edge in several communities is stored once, so each pays its share.
  const CoverStatistics& statistics = subject.statistics;
  double with_repeats = 1;
  for (const CommunityStatistics& community : statistics.communities) {
    with_repeats += static_cast<double>(community.internal_edges);
  }
  const double share =
      statistics.edge_coverage * static_cast<double>(subject.graph.num_edges()) / with_repeats;

  std::size_t count = 0;
  std::vector<bool> drawable(subject.cover.size());
  for (const std::uint32_t q : lists.communities) {
    const double cost = share * static_cast<double>(statistics.communities[q].internal_edges);
    if (!quota.spend(1 + static_cast<std::size_t>(cost))) break;
    drawable[q] = true;
    ++count;
  }
  return encode_edges(pool, subject.graph, lists, count, [&](NodeId u, NodeId v) {
    auto few = subject.memberships[u];
    auto many = subject.memberships[v];
    if (many.size() < few.size()) std::swap(few, many);
    return std::ranges::any_of(
        few, [&](std::uint32_t q) { return drawable[q] && std::ranges::binary_search(many, q); });
  });
}

Edges fit_edges(Pool& pool, const Subject& subject, const Lists& lists, std::size_t room) {
  if (subject.graph.num_edges() <= room) {
    Edges all = encode_edges(pool, subject.graph, lists, lists.communities.size(),
                             [](NodeId, NodeId) { return true; });
    if (all.size() <= room) return all;
  }
  return shrink_to_fit(
      room, [&](Quota& quota) { return encode_inner_edges(pool, subject, lists, quota); });
}

Lists fit_lists(const Subject& subject, std::size_t room) {
  std::vector<std::uint32_t> by_gain(subject.cover.size());
  std::iota(by_gain.begin(), by_gain.end(), 0);
  std::ranges::stable_sort(by_gain, std::ranges::greater(),
                           [&](std::uint32_t q) { return subject.fit.gains[q]; });
  return shrink_to_fit(room, [&](Quota& quota) {
    Lists lists = choose_lists(subject, by_gain, quota);
    lists.node_records = encode_nodes(subject, lists);
    lists.community_records = encode_communities(subject, lists);
    return lists;
  });
}

}  // namespace

Detail encode_detail(Pool& pool, const Subject& subject, std::size_t room) {
  // Lists are worth more than drawings, but a page without any drawing would explain little.
  const std::size_t kept_for_edges =
      std::min<std::size_t>(room / 5, kUsualEdgeBytes * subject.graph.num_edges());
  Lists lists = fit_lists(subject, room - kept_for_edges);
  const std::size_t records = lists.node_records.size() + lists.community_records.size();
  Edges edges = fit_edges(pool, subject, lists, room - records);
  const auto ends_gap = [](unsigned char byte) { return byte > 0 && byte < 0x80; };
  const auto num_edges = static_cast<std::size_t>(std::ranges::count_if(edges.rows, ends_gap));
  return {.nodes = std::move(lists.node_records),
          .communities = std::move(lists.community_records),
          .edges = std::move(edges.rows),
          .weights = std::move(edges.weights),
          .num_nodes = lists.nodes.size(),
          .num_communities = lists.communities.size(),
          .num_edges = num_edges,
          .num_drawable = edges.drawable};
}

}  // namespace moses::report
