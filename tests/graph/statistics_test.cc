#include "graph/measure/statistics.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "graph/memberships.h"
#include "graph/runtime/random.h"

namespace moses {
namespace {

using ::testing::ElementsAre;

TEST(Memberships, ListsEachNodesCommunitiesInOrder) {
  Pool pool(1);
  const Memberships memberships(pool, 4, {{2, 0}, {}, {3, 2}, {2}});
  const auto row = [&](NodeId v) {
    return std::vector(memberships[v].begin(), memberships[v].end());
  };
  EXPECT_THAT(row(1), ElementsAre());
  EXPECT_THAT(row(2), ElementsAre(0, 2, 3));
  EXPECT_THAT(row(3), ElementsAre(2));
  EXPECT_EQ(memberships.total(), 5);
}

TEST(CoverStatistics, DescribesASmallCover) {
  // A triangle with a tail of three edges, and an isolated node.
  const std::vector<Edge> edges = {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 4}, {4, 5}};
  const Graph graph = Graph::from_edges(7, edges).value();
  Pool pool(1);
  const CoverStatistics found = cover_statistics(pool, graph, {{2, 0, 1}, {2, 3, 0}, {4}});
  EXPECT_EQ(found.communities[0].volume, 7);
  EXPECT_DOUBLE_EQ(found.communities[0].density, 1);
  EXPECT_DOUBLE_EQ(found.communities[0].conductance, 1.0 / 5);
  EXPECT_DOUBLE_EQ(found.communities[1].density, 2.0 / 3);
  EXPECT_DOUBLE_EQ(found.communities[2].density, 0);
  EXPECT_DOUBLE_EQ(found.communities[2].conductance, 1);
  EXPECT_DOUBLE_EQ(found.overlap, 7.0 / 6);
  EXPECT_DOUBLE_EQ(found.node_coverage, 5.0 / 6);
  EXPECT_DOUBLE_EQ(found.edge_coverage, 4.0 / 6);
  EXPECT_EQ(found.unassigned, 2);
  EXPECT_EQ(cover_statistics(pool, Graph(), {}).overlap, 0);
}

TEST(CoverStatistics, MatchesAPlainCountAroundAHub) {
  constexpr NodeId kNodes = 6000;
  Random random(1);
  const auto any_node = [&] { return static_cast<NodeId>(random.below(kNodes)); };
  std::vector<Edge> edges;
  for (NodeId v = 1; v < kNodes; ++v) edges.insert(edges.end(), {{0, v}, {v, any_node()}});
  const Graph graph = Graph::from_edges(kNodes, edges).value();
  Cover cover;
  for (std::size_t size = 1; size < 600; size += 10) {
    std::set<NodeId> members = {size % 4 == 1 ? 0 : any_node()};
    while (members.size() < size) members.insert(any_node());
    cover.emplace_back(members.begin(), members.end());
  }

  Pool pool(4);
  const CoverStatistics found = cover_statistics(pool, graph, cover);
  std::set<std::pair<NodeId, NodeId>> covered;
  for (std::size_t q = 0; q < cover.size(); ++q) {
    ArcId volume = 0;
    ArcId internal_edges = 0;
    for (const NodeId u : cover[q]) {
      volume += graph.degree(u);
      for (const NodeId v : graph.neighbors(u)) {
        if (v < u || !std::ranges::binary_search(cover[q], v)) continue;
        ++internal_edges;
        covered.emplace(u, v);
      }
    }
    EXPECT_EQ(found.communities[q].volume, volume) << q;
    EXPECT_EQ(found.communities[q].internal_edges, internal_edges) << q;
  }
  EXPECT_DOUBLE_EQ(found.edge_coverage,
                   static_cast<double>(covered.size()) / static_cast<double>(graph.num_edges()));
}

}  // namespace
}  // namespace moses
