#include "graph/measure/statistics.h"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <span>
#include <utility>

#include "graph/runtime/prefetch.h"
#include "graph/runtime/runs.h"

namespace moses {
namespace {

using Row = std::span<const std::uint32_t>;

double share(std::uint64_t part, std::uint64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

// Returns the number of edges inside any community. Each edge is examined from the end with more
// communities, so a hub that is in thousands costs its neighbours only their own few.
ArcId count_internal_edges(Pool& pool, const Graph& graph, const Memberships& memberships,
                           std::span<CommunityStatistics> communities) {
  struct EdgeCounts {
    std::vector<NodeId> hits;  // for a community of the node at hand, one more than its edges there
    ArcId covered = 0;
  };
  PerWorker<EdgeCounts> tallies(pool);
  const auto first_arc = [&](std::size_t v) { return graph.first_arc(static_cast<NodeId>(v)); };
  for_each_run(pool, graph.num_nodes(), first_arc, 4096, [&](Run run) {
    const auto u = static_cast<NodeId>(run.row);
    const Row own = memberships[u];
    if (own.empty()) return;
    EdgeCounts& tally = tallies[run.worker];
    tally.hits.resize(communities.size());
    for (const std::uint32_t q : own) tally.hits[q] = 1;
    const auto neighbors = graph.neighbors(u).subspan(run.begin, run.end - run.begin);
    for (const NodeId v : neighbors) prefetch_to_read(memberships[v].data());
    for (const NodeId v : neighbors) {
      const Row other = memberships[v];
      if (std::pair(other.size(), v) > std::pair(own.size(), u)) continue;
      NodeId any = 0;
      for (const std::uint32_t q : other) {
        const NodeId shared = std::min<NodeId>(tally.hits[q], 1);
        tally.hits[q] += shared;
        any |= shared;
      }
      tally.covered += any;
    }
    for (const std::uint32_t q : own) {
      const NodeId edges = std::exchange(tally.hits[q], 0) - 1;
      if (edges > 0) shared_add(communities[q].internal_edges, edges);
    }
  });
  ArcId covered = 0;
  tallies.for_each([&](const EdgeCounts& tally) { covered += tally.covered; });
  return covered;
}

struct NodeCounts {
  NodeId connected = 0;
  NodeId covered = 0;  // both connected and assigned
  NodeId assigned = 0;

  void operator+=(const NodeCounts& other) {
    *this = {connected + other.connected, covered + other.covered, assigned + other.assigned};
  }
};

}  // namespace

NodeStatistics node_statistics(Pool& pool, const Graph& graph, const Cover& cover) {
  Buffer<std::uint8_t> is_assigned = pool.filled<std::uint8_t>(graph.num_nodes(), 0);
  std::uint64_t memberships = 0;
  for_each_stretch(pool, cover, [&](std::size_t /*q*/, std::span<const NodeId> members) {
    std::uint64_t connected = 0;
    for (const NodeId v : members) {
      std::atomic_ref(is_assigned[v]).store(1, std::memory_order_relaxed);
      connected += graph.degree(v) > 0 ? 1 : 0;
    }
    shared_add(memberships, connected);
  });
  const auto nodes = pool.sum<NodeCounts>(graph.num_nodes(), Pool::kCheapGrain, [&](NodeId v) {
    const NodeId connected = graph.degree(v) > 0 ? 1 : 0;
    return NodeCounts{connected, connected & is_assigned[v], is_assigned[v]};
  });
  return {.overlap = share(memberships, nodes.connected),
          .node_coverage = share(nodes.covered, nodes.connected),
          .unassigned = graph.num_nodes() - nodes.assigned};
}

CoverStatistics cover_statistics(Pool& pool, const Graph& graph, const Cover& cover) {
  return cover_statistics(pool, graph, cover, Memberships(pool, graph.num_nodes(), cover));
}

CoverStatistics cover_statistics(Pool& pool, const Graph& graph, const Cover& cover,
                                 const Memberships& memberships) {
  std::vector<CommunityStatistics> communities(cover.size());
  const ArcId covered_edges = count_internal_edges(pool, graph, memberships, communities);
  for_each_stretch(pool, cover, [&](std::size_t q, std::span<const NodeId> members) {
    ArcId volume = 0;
    for (const NodeId v : members) volume += graph.degree(v);
    shared_add(communities[q].volume, volume);
  });
  pool.for_each(cover.size(), Pool::kCheapGrain, [&](std::size_t q) {
    CommunityStatistics& community = communities[q];
    const std::uint64_t size = cover[q].size();
    community.size = static_cast<NodeId>(size);
    community.density = share(community.internal_edges, size * (size - 1) / 2);
    community.conductance = share(community.volume - 2 * community.internal_edges,
                                  std::min(community.volume, graph.num_arcs() - community.volume));
  });
  return {node_statistics(pool, graph, cover), std::move(communities),
          share(covered_edges, graph.num_edges())};
}

std::vector<Column> columns_of(const CoverStatistics& statistics) {
  const auto column = [&](const char* name, const char* key, auto values, auto field) {
    for (const CommunityStatistics& community : statistics.communities)
      values.push_back(community.*field);
    return Column{Column::Of::kCommunities, name, key, std::move(values)};
  };
  return {
      column("size", "sizes", Column::Integers(), &CommunityStatistics::size),
      column("edges", "edges", Column::Integers(), &CommunityStatistics::internal_edges),
      column("density", "densities", Column::Reals(), &CommunityStatistics::density),
      column("conductance", "conductances", Column::Reals(), &CommunityStatistics::conductance)};
}

}  // namespace moses
