#include "graph/generate/shuffle.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <vector>

#include "graph/builder.h"
#include "moses/graph.h"

namespace moses {
namespace {

Graph shuffled(const Graph& graph, int threads = 2) {
  Pool pool(threads);
  return shuffled_copy(pool, graph, 3, Random(1), [] { return true; });
}

template <typename Holds>
std::size_t count_edges(const Graph& graph, Holds holds) {
  return std::ranges::count_if(list_edges(graph).edges, holds);
}

std::size_t shared_edges(const Graph& a, const Graph& b) {
  return count_edges(a, [&](Edge e) { return std::ranges::binary_search(b.neighbors(e.u), e.v); });
}

// Cliques of 8, the last of which may be a part. The first `hubs` nodes are joined to no other hub,
// but each to a fiftieth of the rest.
constexpr NodeId kCliqueNodes = 10'000;
Graph cliques(ArcId num_edges, NodeId hubs = 0) {
  std::vector<Edge> edges;
  for (NodeId v = hubs; v < kCliqueNodes; ++v) {
    if (v % 50 < hubs) edges.push_back({v % 50, v});
  }
  for (NodeId u = hubs; edges.size() < num_edges; ++u) {
    for (NodeId v = u + 1; v % 8 != 0 && edges.size() < num_edges; ++v) edges.push_back({u, v});
  }
  return Graph::from_edges(kCliqueNodes, edges, 1).value();
}

TEST(Shuffle, KeepsTheDegreesButNoCliquesOnAnyNumberOfThreads) {
  for (const ArcId edges : {kEdgesToShuffleInParallel - 1, kEdgesToShuffleInParallel}) {
    const Graph graph = cliques(edges);
    ASSERT_EQ(graph.num_edges(), edges);
    const Graph copy = shuffled(graph, 3);
    for (NodeId v = 0; v < kCliqueNodes; ++v) ASSERT_EQ(copy.degree(v), graph.degree(v));
    // One edge in 400 is never drawn, and one in 1,300 comes back.
    EXPECT_LT(shared_edges(copy, graph), edges / 200);
    EXPECT_EQ(shared_edges(copy, shuffled(graph, 1)), edges);
  }
}

TEST(Shuffle, JoinsHubsAsOftenInParallelAsOnOneThread) {
  constexpr NodeId kHubs = 48;
  const auto joined_hubs = [](ArcId edges) {
    return static_cast<double>(count_edges(shuffled(cliques(edges, kHubs)),
                                           [](Edge e) { return std::max(e.u, e.v) < kHubs; }));
  };
  const double plain = joined_hubs(kEdgesToShuffleInParallel - 1);
  EXPECT_GT(plain, 300);
  EXPECT_NEAR(joined_hubs(kEdgesToShuffleInParallel), plain, 0.15 * plain);
}

TEST(Shuffle, EndsEarlyWithTheDegreesKept) {
  Pool pool(2);
  for (const ArcId edges : {kEdgesToShuffleInParallel - 1, kEdgesToShuffleInParallel}) {
    const Graph graph = cliques(edges);
    std::atomic<int> calls = 0;
    const Graph copy = shuffled_copy(pool, graph, 3, Random(1), [&] { return ++calls < 10; });
    for (NodeId v = 0; v < kCliqueNodes; ++v) ASSERT_EQ(copy.degree(v), graph.degree(v));
    EXPECT_THAT(shared_edges(copy, graph),
                testing::AllOf(testing::Gt(edges - 1000), testing::Lt(edges)));
  }
}

}  // namespace
}  // namespace moses
