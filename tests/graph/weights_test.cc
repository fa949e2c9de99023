#include <gmock/gmock.h>

#include <algorithm>
#include <limits>
#include <map>
#include <utility>
#include <vector>

#include "graph/generate/shuffle.h"
#include "moses/generate.h"
#include "moses/graph.h"

namespace moses {
namespace {

using testing::HasSubstr;
using Weights = std::map<std::pair<NodeId, NodeId>, double>;

struct Row {
  NodeId u;
  NodeId v;
  double weight;
};

absl::StatusOr<Graph> graph_of(NodeId nodes, const std::vector<Row>& rows, int threads = 1) {
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (const auto [u, v, weight] : rows) {
    edges.push_back({u, v});
    weights.push_back(weight);
  }
  return Graph::from_weighted_edges(nodes, edges, weights, threads);
}

// Both arcs of an edge must agree.
Weights weights_of(const Graph& graph) {
  Weights weights;
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    for (ArcId arc = graph.first_arc(u); arc < graph.first_arc(u + 1); ++arc) {
      const NodeId v = graph.head(arc);
      EXPECT_EQ(weights.emplace(std::minmax(u, v), graph.weight(arc)).first->second,
                graph.weight(arc));
    }
  }
  return weights;
}

TEST(Weights, RepeatsAddUpUnlessEveryEdgeIsMirrored) {
  std::vector<Row> rows = {{0, 1, 2}, {1, 0, 2}, {2, 1, 5}, {1, 2, 5}, {2, 2, 7}};
  EXPECT_EQ(weights_of(*graph_of(3, rows)), (Weights{{{0, 1}, 2}, {{1, 2}, 5}}));
  rows.push_back({0, 2, 1});
  EXPECT_EQ(weights_of(*graph_of(3, rows)), (Weights{{{0, 1}, 4}, {{0, 2}, 1}, {{1, 2}, 10}}));
  EXPECT_EQ(weights_of(*graph_of(2, {{0, 1, 2}, {1, 0, 3}})), (Weights{{{0, 1}, 5}}));
}

TEST(Weights, NeitherOrderNorThreadsTouchABitOfTheSums) {
  Random random(1);
  std::vector<Row> rows(50'000);
  Weights sums;
  for (Row& row : rows) {
    row = {static_cast<NodeId>(random.below(90)), static_cast<NodeId>(random.below(90)),
           random.unit()};
    if (row.u != row.v) sums[std::minmax(row.u, row.v)] += row.weight;
  }
  const Weights first = weights_of(*graph_of(90, rows));
  ASSERT_EQ(first.size(), sums.size());
  for (const auto& [edge, sum] : sums) ASSERT_NEAR(first.at(edge), sum, 1e-12);
  random.shuffle(std::span(rows));
  EXPECT_TRUE(weights_of(*graph_of(90, rows, 4)) == first);
}

TEST(Weights, ASumBeyondTheLargestNumberStaysFinite) {
  constexpr double kLargest = std::numeric_limits<double>::max();
  EXPECT_EQ(graph_of(2, {{0, 1, kLargest}, {0, 1, kLargest}})->weight(0), kLargest);
}

TEST(Weights, ComeFromCsrArraysAndCanBeLeftOut) {
  const std::vector<ArcId> offsets = {0, 2, 3, 4};
  const std::vector<NodeId> heads = {2, 1, 0, 0};
  const Graph graph =
      Graph::copy_weighted_csr(offsets, heads, std::vector{0.5, 3.0, 3.0, 0.5}).value();
  EXPECT_EQ(weights_of(graph), (Weights{{{0, 1}, 3}, {{0, 2}, 0.5}}));
  EXPECT_FALSE(graph.without_weights().has_weights());
  EXPECT_EQ(weights_of(graph.without_weights()), (Weights{{{0, 1}, 1}, {{0, 2}, 1}}));
  EXPECT_FALSE(Graph::copy_weighted_csr(offsets, heads, std::vector{1.0}).ok());
}

TEST(Weights, ABadOneIsNamed) {
  for (const double bad : {-1e-300, std::numeric_limits<double>::infinity(),
                           std::numeric_limits<double>::quiet_NaN()}) {
    EXPECT_THAT(graph_of(3, {{0, 1, 0}, {1, 2, bad}}).status().ToString(), HasSubstr("edge 1 has"));
  }
}

TEST(Shuffle, KeepsTheDegreesAndTheWeightsButFewEdges) {
  const Graph plain = generate(CliquesParameters{.nodes = 600, .size = 6}).value().graph;
  std::vector<Row> rows;
  for (const auto& [edge, one] : weights_of(plain))
    rows.push_back({edge.first, edge.second, static_cast<double>(rows.size())});
  const Graph graph = graph_of(600, rows).value();
  Pool pool(2);
  const Graph copy = shuffled_copy(pool, graph, 3, Random(1), [] { return true; });
  for (NodeId v = 0; v < 600; ++v) ASSERT_EQ(copy.degree(v), graph.degree(v));
  const Weights before = weights_of(graph);
  std::size_t kept = 0;
  std::vector<double> weights;
  for (const auto& [edge, weight] : weights_of(copy)) {
    kept += before.count(edge);
    weights.push_back(weight);
  }
  EXPECT_LT(kept, rows.size() / 20);
  std::ranges::sort(weights);
  for (std::size_t i = 0; i < rows.size(); ++i) ASSERT_EQ(weights[i], rows[i].weight);
}

}  // namespace
}  // namespace moses
