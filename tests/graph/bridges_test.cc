#include "graph/measure/bridges.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "graph/runtime/random.h"

namespace moses {
namespace {

TEST(Bridging, FollowsEachEdgeIntoOneCommunity) {
  Pool pool(1);
  // Node 2 is in both triangles, 5 hangs on it and is in none, and 6 hangs on 0 alone.
  const std::vector<Edge> edges = {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {2, 4},
                                   {3, 4}, {2, 5}, {0, 6}, {5, 0}};
  const Graph graph = Graph::from_edges(8, edges, 1).value();
  const NodeView view(pool, 8, {{0, 1, 2}, {2, 3, 4}});
  const std::vector<double> second_is_main = {1, 1, 1, 2, 1, 1};
  EXPECT_THAT(bridging(pool, graph, 2, view, second_is_main),
              ::testing::ElementsAre(0, 0, 0.5, 0, 0, 0.5, 0, 0));
  EXPECT_EQ(bridging(pool, graph, 2, view, {})[5], 0);
}

TEST(Bridging, TakesTheNeighboursStrongestOfTheSharedCommunities) {
  Pool pool(1);
  const Graph star = Graph::from_edges(3, std::vector<Edge>{{0, 1}, {0, 2}}, 1).value();
  const NodeView view(pool, 3, {{0, 1, 2}, {0, 1, 2}, {1}});
  EXPECT_EQ(bridging(pool, star, 3, view, std::vector<double>{0, 1, 1, 0, 2, 2, 9})[0], 0);
  EXPECT_EQ(bridging(pool, star, 3, view, std::vector<double>{0, 3, 1, 0, 2, 2, 9})[0], 0.5);
}

TEST(Bridging, IsThatOfTheDefinitionWhetherNeighboursAreWalkedOrSearched) {
  // Node v is in v communities, so that for the first few, later ones are on each side of the
  // bound.
  constexpr NodeId kAll = 4 * kWalkedForEachOwn + 2;
  Random random(1);
  std::vector<std::uint32_t> order(2 * kAll);
  std::iota(order.begin(), order.end(), 0);
  Cover cover(order.size());
  std::vector<Edge> edges;
  for (NodeId v = 0; v < kAll; ++v) {
    random.shuffle(std::span(order));
    for (const std::uint32_t q : std::span(order).first(v)) cover[q].push_back(v);
    for (NodeId u = 0; u < v; ++u) edges.push_back({u, v});
  }
  std::vector<double> strengths;
  std::vector<std::map<std::size_t, double>> own(kAll);
  for (std::size_t q = 0; q < cover.size(); ++q) {
    for (const NodeId v : cover[q])
      own[v][q] = strengths.emplace_back(static_cast<double>(random.below(3)));
  }
  std::vector<double> expected(kAll, 1);
  for (NodeId u = 0; u < kAll; ++u) {
    std::map<std::size_t, double> shares;
    for (NodeId v = 1; v < kAll; ++v) {
      const auto best = std::ranges::max_element(own[v], {}, [&](const auto& membership) {
        return std::pair(own[u].contains(membership.first), membership.second);
      });
      if (v != u) shares[best->first] += 1.0 / (u == 0 ? kAll - 1 : kAll - 2);
    }
    for (const auto& [q, share] : shares) expected[u] -= share * share;
  }
  const Graph graph = Graph::from_edges(kAll, edges, 1).value();
  Pool pool(2);
  EXPECT_THAT(bridging(pool, graph, cover.size(), NodeView(pool, kAll, cover), strengths),
              ::testing::Pointwise(::testing::DoubleNear(1e-12), expected));
}

TEST(CommunityPairs, AreThoseOfTheDefinitionOnAnyThreads) {
  constexpr NodeId kAll = 60;
  std::vector<Edge> edges;
  std::vector<double> weights;
  Cover cover(25);
  for (NodeId u = 0; u < kAll; ++u) {
    for (NodeId v = 0; v < u; ++v) {
      if (mix(kAll * u + v) % 20 > 0) continue;
      edges.push_back({u, v});
      weights.push_back(1 + v);
    }
    for (std::size_t q = 0; q < cover.size(); ++q) {
      if (mix(9999 + kAll * q + u) % 12 == 0) cover[q].push_back(u);
    }
  }
  std::vector<CommunityPair> expected;
  for (std::uint32_t q = 0; q < cover.size(); ++q) {
    for (std::uint32_t r = q + 1; r < cover.size(); ++r) {
      const auto side = [&](NodeId v) {
        return std::ranges::count(cover[q], v) + 2 * std::ranges::count(cover[r], v);
      };
      CommunityPair pair = {q, r, 0, 0, 0};
      for (NodeId v = 0; v < kAll; ++v) pair.shared += side(v) == 3 ? 1 : 0;
      for (std::size_t e = 0; e < edges.size(); ++e) {
        if (side(edges[e].u) * side(edges[e].v) != 2) continue;
        ++pair.edges;
        pair.weight += weights[e];
      }
      if (pair.shared + pair.edges > 0) expected.push_back(pair);
    }
  }
  ASSERT_THAT(expected.size(), ::testing::AllOf(::testing::Gt(100), ::testing::Lt(300)));
  const Graph graph = Graph::from_weighted_edges(kAll, edges, weights, 1).value();
  for (const int threads : {1, 4}) {
    Pool pool(threads);
    EXPECT_THAT(
        community_pairs(pool, graph, cover, Memberships(pool, kAll, cover), 0, cover.size()),
        ::testing::ElementsAreArray(expected));
  }
}

}  // namespace
}  // namespace moses
