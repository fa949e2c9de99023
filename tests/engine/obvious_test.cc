// Graphs whose cover anyone would draw, and graphs that have none.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/entry/detect.h"
#include "engine/parallel/tuning.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

// In a row, each sharing so many nodes with the next.
Cover blocks(NodeId count, NodeId size, NodeId shared = 0) {
  Cover cover;
  for (NodeId q = 0; q < count; ++q) cover.push_back(span_of(q * (size - shared), size));
  return cover;
}

PlantedGraph cliques(const Cover& cover, std::vector<Edge> edges = {}) {
  for (const Community& members : cover) add_clique(members, edges);
  return {graph_of(cover.back().back() + 1, edges), cover};
}

PlantedGraph ring(NodeId count, NodeId size) {
  std::vector<Edge> bridges;
  for (NodeId q = 1; q <= count; ++q) bridges.push_back({q * size - 1, q % count * size});
  return cliques(blocks(count, size), bridges);
}

// No triangle: each community joins its even nodes to its odd ones.
PlantedGraph two_mode(NodeId count, NodeId side, double p_in, double p_out) {
  Random random(count);
  const auto chance = [&](NodeId u, NodeId v) {
    return u % 2 == v % 2 ? 0 : u / (2 * side) == v / (2 * side) ? p_in : p_out;
  };
  return {draw_graph(2 * side * count, random, chance), blocks(count, 2 * side)};
}

class ObviousTest : public ::testing::TestWithParam<Model> {
 protected:
  void expect_no_worse_than_drawn(const PlantedGraph& drawn) {
    const double bound = score(drawn.graph, drawn.truth, GetParam(), 1)->objective;
    const Cover found =
        detect(drawn.graph, {.seed = ++seed, .threads = 1, .model = GetParam()}).value().cover;
    EXPECT_GE(score(drawn.graph, found, GetParam(), 1)->objective, bound - 0.01 * std::abs(bound))
        << found.size() << " communities for " << drawn.truth.size() << " of "
        << drawn.truth[0].size() << " and " << drawn.truth.back().size() << " nodes, in "
        << drawn.graph.num_nodes() << " nodes and " << drawn.graph.num_edges() << " edges";
  }

  std::uint64_t seed = 0;
};

INSTANTIATE_TEST_SUITE_P(Models, ObviousTest,
                         ::testing::Values(Model::kMoses, Model::kDegreeCorrected));

TEST_P(ObviousTest, SeparateCliques) {
  for (const NodeId size : {3, 4, 5, 8}) {
    for (const NodeId count : {2, 3, 10, 40})
      expect_no_worse_than_drawn(cliques(blocks(count, size)));
  }
}

TEST_P(ObviousTest, RingsOfCliques) {
  for (const NodeId size : {4, 5, 7}) {
    for (const NodeId count : {3, 8, 30}) expect_no_worse_than_drawn(ring(count, size));
  }
}

TEST_P(ObviousTest, CliquesThatShareNodes) {
  for (const auto& [size, shared] : {std::pair{4, 1}, {5, 1}, {6, 2}, {8, 3}, {10, 5}}) {
    for (const NodeId count : {2, 3, 7})
      expect_no_worse_than_drawn(cliques(blocks(count, size, shared)));
  }
}

TEST_P(ObviousTest, ASmallCliqueBesideALargeOne) {
  for (const NodeId large : {10, 20, 40}) {
    for (const NodeId small : {4, 5, 7}) {
      expect_no_worse_than_drawn(cliques({span_of(0, large), span_of(large, small)}, {{0, large}}));
    }
  }
}

TEST_P(ObviousTest, TwoModeBlocks) {
  for (const NodeId side : {4, 6, 10}) {
    for (const NodeId count : {3, 4, 12}) expect_no_worse_than_drawn(two_mode(count, side, 1, 0));
  }
  expect_no_worse_than_drawn(two_mode(20, 15, 0.7, 0.005));
  expect_no_worse_than_drawn(two_mode(10, 30, 0.4, 0.01));
}

TEST_P(ObviousTest, ThousandsOfTriangles) { expect_no_worse_than_drawn(cliques(blocks(3000, 3))); }

TEST_P(ObviousTest, AnInitialCommunityOfAllDoesNotHoldTheSearch) {
  const auto [graph, truth] = ring(10, 8);
  EXPECT_EQ(detect(graph, {.model = GetParam(), .initial_cover = {span_of(0, 80)}})->cover, truth);
}

TEST_P(ObviousTest, RandomGraphsHoldNoCommunity) {
  for (const auto& [nodes, density] :
       {std::pair{30, 0.2}, {50, 0.05}, {100, 0.3}, {100, 0.8}, {400, 0.02}}) {
    for (int draw = 0; draw < 2; ++draw) {
      Random random(++seed);
      const Graph graph =
          draw_graph(nodes, random, [density = density](NodeId, NodeId) { return density; });
      EXPECT_THAT(detect(graph, {.threads = 1, .model = GetParam()})->cover, ::testing::IsEmpty())
          << nodes << " at " << density;
    }
  }
}

TEST(Restarts, ComeWhereTheyAreAffordableOrNothingWasFound) {
  Pool pool(1);
  const PlantedGraph drawn = cliques(blocks(10, 4));
  const auto finds_all = [&](ArcId affordable_edges, double next_to_nothing) {
    Tuning tuning;
    tuning.restarts.affordable_edges = affordable_edges;
    tuning.restarts.next_to_nothing = next_to_nothing;
    return detect(pool, drawn.graph, {}, tuning)->cover == drawn.truth;
  };
  EXPECT_TRUE(finds_all(drawn.graph.num_edges(), 0));
  EXPECT_FALSE(finds_all(drawn.graph.num_edges() - 1, 0));
  EXPECT_TRUE(finds_all(0, 0.001));
}

TEST(Restarts, AreGivenUpOnlyIfTheirStartLiesTooFarBehind) {
  Pool pool(1);
  const PlantedGraph drawn = cliques(blocks(10, 4));
  const auto objective = [&](const Cover& cover) {
    return score(drawn.graph, cover, Model::kMoses, 1)->objective;
  };
  const double behind = objective(drawn.truth) / objective({}) - 1;  // It is ahead.
  const auto finds_all = [&](double most_behind) {
    Tuning tuning;
    tuning.restarts.most_behind = most_behind;
    return detect(pool, drawn.graph, {}, tuning)->cover == drawn.truth;
  };
  EXPECT_TRUE(finds_all(behind + 0.01));
  EXPECT_FALSE(finds_all(behind - 0.01));
}

TEST(Restarts, AGivenCoverFacesAFreshSearchIfItIsTooLooseOrExplainsNextToNothing) {
  Pool pool(1);
  const PlantedGraph drawn = ring(10, 8);
  const auto finds_all = [&](double too_loose, double next_to_nothing) {
    Tuning tuning;
    tuning.restarts.too_loose = too_loose;
    tuning.restarts.next_to_nothing = next_to_nothing;
    return detect(pool, drawn.graph, {.initial_cover = {span_of(0, 80)}}, tuning)->cover ==
           drawn.truth;
  };
  EXPECT_FALSE(finds_all(0, -1));
  EXPECT_TRUE(finds_all(0.3, -1));
  EXPECT_TRUE(finds_all(0, 1));
}

TEST(Connect, CommunitiesInPiecesAreReplacedByThemEvenAfterAStop) {
  const auto [graph, truth] = cliques(blocks(12, 6));
  Cover pairs(6);
  for (NodeId v = 0; v < graph.num_nodes(); ++v) pairs[v / 6 % 6].push_back(v);
  for (const Model model : {Model::kMoses, Model::kDegreeCorrected, Model::kGroups}) {
    const Options options = {
        .model = model, .initial_cover = pairs, .time_limit = 0, .verify = true};
    EXPECT_EQ(detect(graph, options).value().cover, truth);
  }
}

// A sample of the nodes would see the hub or miss it, by the number of edges.
TEST(DegreeDispersion, HardlyChangesByOneEdge) {
  std::vector<Edge> edges;
  for (NodeId v = 2; v < 1 << 16; ++v) edges.push_back({1, v});
  const auto dispersion = [&](NodeId v) {
    edges.push_back({0, v});
    return detect(graph_of(1 << 16, edges), {.time_limit = 0})->degree_dispersion;
  };
  const double first = dispersion(2);
  EXPECT_GT(first, 1000);
  for (NodeId v = 3; v < 6; ++v) EXPECT_NEAR(dispersion(v) / first, 1, 0.01);
}

}  // namespace
}  // namespace moses
