#include "io/report/detail.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "graph/runtime/hash_table.h"
#include "io/report/lists.h"
#include "io/report/maps.h"
#include "io/report/quota.h"

namespace moses::report {
namespace {

constexpr std::size_t kUsualEdgeBytes = 3;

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

Bytes encode_attributes(Pool& pool, const Subject& subject, std::span<const NodeId> nodes) {
  const Buffer<char> all = pool.gather<char>(subject.attributes.size(), 1, [&](auto a, Bytes& out) {
    HashMap<std::string_view, std::size_t> places;
    for (const NodeId v : nodes) {
      const std::string& value = subject.attributes[a].values[v];
      const auto [entry, is_new] = places.try_emplace(value, places.size() + 1);
      put_count(out, is_new ? 0 : entry->second);
      if (is_new) put_text(out, shortened(value, kMostAttributeBytes));
    }
  });
  return {all.begin(), all.end()};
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

void encode_communities(const Subject& subject, std::size_t l, const Lists& lists,
                        LevelDetail& detail) {
  const ShownLevel& level = subject.levels[l];
  Bytes& out = detail.communities;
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
  for (const auto [at, q] : lists.listed) {
    if (at != l) continue;
    ++detail.num_listed;
    put_figures(q);
    put_members(q, strongest_members(level, q, level.cover[q].size()));
  }
  for (const auto [at, q] : lists.sketched) {
    if (at != l) continue;
    ++detail.num_sketched;
    put_figures(q);
    put_count(out, std::min(kSketchedMembers, level.cover[q].size()));
    put_members(q, strongest_members(level, q, kSketchedMembers));
  }
}

Detail encode_lists(Pool& pool, const Subject& subject, std::span<const Map> maps,
                    const Lists& lists) {
  Detail detail;
  detail.nodes = encode_nodes(subject, lists);
  detail.attributes = encode_attributes(pool, subject, lists.nodes);
  detail.num_nodes = lists.nodes.size();
  detail.levels.resize(subject.levels.size());
  pool.for_each(subject.levels.size(), 1, [&](std::size_t l) {
    LevelDetail& out = detail.levels[l];
    out.memberships = encode_memberships(subject.levels[l], lists.nodes);
    for (const NodeId v : lists.nodes) {
      put_row(out.node_values, subject.levels[l].columns, Column::Of::kNodes, v);
    }
    encode_communities(subject, l, lists, out);
    const std::span<const Bridge> bridges = subject.levels[l].bridges;
    for (const auto [v, bridging] : bridges.first(std::min(bridges.size(), lists.bridges))) {
      put_count(out.bridges, lists.numbers[v]);
      put_float(out.bridges, bridging);
    }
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

// An edge in several communities of a level is stored once, so each pays this share.
double edge_share(const Graph& graph, const CoverStatistics& statistics) {
  double with_repeats = 1;
  for (const CommunityStatistics& community : statistics.communities) {
    with_repeats += static_cast<double>(community.internal_edges);
  }
  return statistics.edge_coverage * static_cast<double>(graph.num_edges()) / with_repeats;
}

// The edges inside as many of the first listed communities as the quota pays for.
Edges encode_inner_edges(Pool& pool, const Subject& subject, const Lists& lists, Quota& quota) {
  std::vector<double> shares;
  std::vector<std::vector<bool>> drawable;
  for (const ShownLevel& level : subject.levels) {
    shares.push_back(edge_share(subject.graph, level.statistics));
    drawable.emplace_back(level.cover.size());
  }
  for (const auto [l, q] : lists.listed) {
    const ArcId inside = subject.levels[l].statistics.communities[q].internal_edges;
    if (!quota.spend(1 + static_cast<std::size_t>(shares[l] * static_cast<double>(inside)))) break;
    drawable[l][q] = true;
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
    for (const LevelDetail& level : lists.records.levels) all.drawable.push_back(level.num_listed);
    if (all.size() <= room) return all;
  }
  return shrink_to_fit(
      room, [&](Quota& quota) { return encode_inner_edges(pool, subject, lists, quota); });
}

Lists fit_lists(Pool& pool, const Subject& subject, std::size_t room) {
  const std::vector<Map> maps = plan_maps(pool, subject);
  return shrink_to_fit(room, [&](Quota& quota) {
    Lists lists = choose_lists(subject, maps, quota);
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
