#include "engine/search_graph.h"

#include <gtest/gtest.h>

#include <set>
#include <utility>

#include "engine/parallel/commit/claim_map.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

// Every third node is isolated, and node 1 is a hub.
Graph graph_with_gaps_and_a_hub() {
  Random random(1);
  return draw_graph(900, random, [](NodeId u, NodeId v) {
    if (u % 3 == 0 || v % 3 == 0) return 0.0;
    return u == 1 ? 0.9 : 0.05;
  });
}

TEST(SearchGraph, DropsIsolatedNodesAndLinksEachArcToItsReverse) {
  Pool pool(2);
  const Graph graph = graph_with_gaps_and_a_hub();
  const SearchGraph search_graph(pool, graph);
  ASSERT_EQ(search_graph.num_nodes(), 600);
  for (NodeId v = 0; v < search_graph.num_nodes(); ++v) {
    ASSERT_EQ(search_graph.internal(search_graph.original(v)), v);
    ASSERT_EQ(search_graph.degree(v), graph.degree(search_graph.original(v)));
    for (ArcId arc = search_graph.first_arc(v); arc < search_graph.end_arc(v); ++arc) {
      ASSERT_EQ(search_graph.tail(arc), v);
      ASSERT_EQ(search_graph.reverse(search_graph.reverse(arc)), arc);
      ASSERT_EQ(arc >= search_graph.first_forward_arc(v), search_graph.head(arc) > v);
    }
  }
}

TEST(SearchGraph, InnerEdgesAreThoseOfAPlainScan) {
  Pool pool(1);
  const SearchGraph search_graph(pool, graph_with_gaps_and_a_hub());
  InnerEdges inner_edges(search_graph);
  Random random(2);
  for (const double share : {0.01, 0.03, 0.2, 1.0}) {
    Community members = {0};  // the hub
    for (NodeId v = 1; v < search_graph.num_nodes(); ++v) {
      if (random.unit() < share) members.push_back(v);
    }
    std::vector<ArcId> plain;
    for (const NodeId u : members) {
      for (ArcId arc = search_graph.first_forward_arc(u); arc < search_graph.end_arc(u); ++arc) {
        if (std::ranges::binary_search(members, search_graph.head(arc))) plain.push_back(arc);
      }
    }
    std::vector<ArcId> fast;
    inner_edges.for_each(members, [&](NodeId, NodeId, ArcId arc) { fast.push_back(arc); });
    EXPECT_FALSE(plain.empty());
    EXPECT_EQ(fast, plain);
  }
}

TEST(ClaimMap, CountsTheClaimsOfManyThreads) {
  const ThreadAllowance allowance(8);
  Pool pool(8);
  constexpr std::size_t kClaims = 50'000;
  const auto arc_of = [](std::size_t i) { return Random(3, i).below(20'000) * 3; };
  ClaimMap<std::int32_t> map;
  map.reset(pool, kClaims);
  std::vector<std::uint32_t> places(kClaims);
  pool.for_each(kClaims, 64, [&](std::size_t i) {
    places[i] = map.claim(arc_of(i), static_cast<std::int32_t>(arc_of(i) % 7));
  });
  std::multiset<ArcId> plain;
  for (std::size_t i = 0; i < kClaims; ++i) plain.insert(arc_of(i));
  for (std::size_t i = 0; i < kClaims; ++i) {
    ASSERT_EQ(map[places[i]].rivals + 1, plain.count(arc_of(i)));
    ASSERT_EQ(map[places[i]].live, arc_of(i) % 7);
  }
}

}  // namespace
}  // namespace moses
