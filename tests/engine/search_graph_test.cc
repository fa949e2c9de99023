#include "engine/layout/search_graph.h"

#include <gtest/gtest.h>

#include <set>
#include <utility>

#include "engine/layout/inner_edges.h"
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

void expect_same_graph(const Graph& graph, const SearchGraph& search_graph) {
  for (NodeId v = 0; v < search_graph.num_nodes(); ++v) {
    ASSERT_EQ(search_graph.internal(search_graph.original(v)), v);
    ASSERT_TRUE(std::ranges::is_sorted(search_graph.neighbors(v)));
    Community row = search_graph.originals(search_graph.neighbors(v));
    ASSERT_TRUE(std::ranges::equal(row, graph.neighbors(search_graph.original(v))));
    for (ArcId arc = search_graph.first_arc(v); arc < search_graph.end_arc(v); ++arc) {
      ASSERT_EQ(search_graph.tail(arc), v);
      ASSERT_EQ(search_graph.reverse(search_graph.reverse(arc)), arc);
      ASSERT_EQ(arc >= search_graph.first_forward_arc(v), search_graph.head(arc) > v);
    }
  }
}

TEST(SearchGraph, DropsIsolatedNodesAndKeepsTheOrderOfEvenDegrees) {
  Pool pool(2);
  const Graph graph = graph_with_gaps_and_a_hub();
  const SearchGraph search_graph(pool, graph);
  EXPECT_EQ(search_graph.num_nodes(), 600);
  EXPECT_EQ(search_graph.internal(0), SearchGraph::kIsolated);
  EXPECT_EQ(search_graph.internal(1), 0);
  expect_same_graph(graph, search_graph);
}

TEST(SearchGraph, PutsHubsLastWhereDegreesAreSkewed) {
  Pool pool(2);
  Random random(4);
  const Graph graph = around_hubs(300, 10, random).graph;
  const SearchGraph search_graph(pool, graph);
  EXPECT_GE(search_graph.internal(0), search_graph.num_nodes() - 3);
  expect_same_graph(graph, search_graph);
}

// In a star of n leaves, a neighbour's degree is (n + 1)^2 / 4n times the mean.
TEST(SearchGraph, ABriefSearchRenumbersOnlyAVerySkewedGraph) {
  Pool pool(1);
  for (const NodeId leaves : {3, 4, 29, 30}) {
    std::vector<Edge> edges;
    for (NodeId v = 1; v <= leaves; ++v) edges.push_back({0, v});
    const Graph star = graph_of(leaves + 1, edges);
    const SearchGraph brief(pool, star, SearchGraph::Order::kQuickest,
                            SearchGraph::Reverses::kSearched);
    EXPECT_EQ(brief.is_skewed(), leaves > 3);
    EXPECT_EQ(brief.internal(0), leaves < 30 ? 0 : leaves);
    expect_same_graph(star, brief);
  }
}

TEST(SearchGraph, FindsTheWayBackInARowTooLongForItsRanks) {
  Pool pool(2);
  std::vector<Edge> edges;
  for (NodeId v = 1; v < 65'540; ++v) edges.push_back({0, v});
  const Graph graph = graph_of(65'540, edges);
  expect_same_graph(graph, SearchGraph(pool, graph));
}

TEST(SearchGraph, FindsTheWayBackWithItsArcsInOneSliceOrMany) {
  Pool pool(2);
  // Cliques of 91 nodes have just under a task's arcs, and those of 92 just over.
  for (const NodeId nodes : {91, 92, 400}) {
    std::vector<Edge> edges;
    add_clique(span_of(0, nodes), edges);
    const Graph graph = graph_of(nodes, edges);
    expect_same_graph(graph, SearchGraph(pool, graph));
  }
}

TEST(SearchGraph, RunsOfAnyLengthHoldEachNodeOnce) {
  Pool pool(1);
  const SearchGraph search_graph(pool, graph_with_gaps_and_a_hub());
  for (const std::size_t arcs : {1, 7, 512, 1'000'000}) {
    Community seen;
    for (std::size_t run = 0; run < search_graph.count_runs(arcs); ++run) {
      search_graph.for_nodes_of_run(run, arcs, [&](NodeId v) { seen.push_back(v); });
    }
    EXPECT_EQ(seen, span_of(0, 600));
  }
}

TEST(SearchGraph, InnerEdgesAreThoseOfAPlainScan) {
  Pool pool(1);
  const SearchGraph search_graph(pool, graph_with_gaps_and_a_hub());
  InnerEdges inner_edges(search_graph);
  Random random(2);
  for (const double share : {0.01, 0.03, 0.2, 1.0}) {
    Community members;
    for (NodeId v = 0; v < search_graph.num_nodes(); ++v) {
      if (v == search_graph.internal(1) || random.unit() < share) members.push_back(v);
    }
    std::vector<ArcId> plain;
    for (const NodeId u : members) {
      for (ArcId arc = search_graph.first_forward_arc(u); arc < search_graph.end_arc(u); ++arc) {
        if (std::ranges::binary_search(members, search_graph.head(arc))) plain.push_back(arc);
      }
    }
    std::vector<ArcId> fast;
    inner_edges.for_each(members, search_graph.neighbors(0).data(),
                         [&](NodeId, NodeId, ArcId arc) { fast.push_back(arc); });
    EXPECT_FALSE(plain.empty());
    EXPECT_EQ(fast, plain);
  }
}

TEST(SearchGraph, KeepsTheGivenOrderIfAsked) {
  Random random(1);
  const Graph star = draw_graph(100, random, [](NodeId u, NodeId) { return u == 0 ? 1 : 0; });
  Pool pool(1);
  EXPECT_EQ(SearchGraph(pool, star).internal(0), 99);
  EXPECT_EQ(SearchGraph(pool, star, SearchGraph::Order::kGiven).internal(0), 0);
}

}  // namespace
}  // namespace moses
