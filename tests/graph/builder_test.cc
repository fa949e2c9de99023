#include "graph/builder.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "graph/label_order.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

using testing::ElementsAre;
using Arcs = std::vector<std::pair<NodeId, NodeId>>;

// With loops, repeats and a hub.
Buffer<Edge> random_edges(std::mt19937& random, NodeId nodes, std::size_t count) {
  const auto node = [&] {
    return static_cast<NodeId>(random() % 5 == 0 ? nodes / 2 : random() % nodes);
  };
  Buffer<Edge> edges(count);
  for (Edge& e : edges) e = {node(), node()};
  return edges;
}

Arcs arcs_of(const Graph& graph) {
  Arcs arcs;
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) arcs.emplace_back(u, v);
  }
  return arcs;
}

std::vector<std::string> names_of(const Labels& labels) {
  std::vector<std::string> names;
  names.reserve(labels.size());
  for (NodeId v = 0; v < labels.size(); ++v) names.emplace_back(labels[v]);
  return names;
}

// The order of the labels when all but the last `isolated` are on a path.
std::vector<std::string> ordered(std::initializer_list<const char*> names, NodeId isolated = 0) {
  Labels labels;
  for (const char* name : names) labels.push_back(name);
  Buffer<Edge> edges;
  for (NodeId v = 1; v + isolated < labels.size(); ++v) edges.push_back({v - 1, v});
  Pool pool(1);
  return names_of(order_by_label(pool, labels, edges).labelled.labels);
}

TEST(Builder, AgreesWithASetOfArcs) {
  std::mt19937 random(1);
  for (const auto& [nodes, count] :
       Arcs{{1, 0}, {1, 3}, {2, 9}, {64, 500}, {65, 8193}, {1025, 20'000}, {1'100'000, 20'000}}) {
    const Buffer<Edge> edges = random_edges(random, nodes, count);
    std::set<std::pair<NodeId, NodeId>> arcs;
    for (const auto [u, v] : edges) {
      if (u != v) arcs.insert({{u, v}, {v, u}});
    }
    const ArcId loops = std::ranges::count_if(edges, [](Edge e) { return e.u == e.v; });
    for (const int threads : {1, 4}) {
      Pool pool(threads);
      const BuiltGraph built = build_graph(pool, nodes, edges);
      EXPECT_EQ(built.graph.num_nodes(), nodes);
      EXPECT_TRUE(arcs_of(built.graph) == Arcs(arcs.begin(), arcs.end())) << nodes;
      EXPECT_EQ(built.dropped.loops, loops);
      EXPECT_EQ(built.dropped.repeats, count - loops - arcs.size() / 2);
    }
  }
}

TEST(Builder, ChecksWhatACallerGives) {
  const auto from_csr = [](std::vector<ArcId> offsets, std::vector<NodeId> heads) {
    return Graph::copy_csr(offsets, heads);
  };
  EXPECT_EQ(arcs_of(from_csr({0, 0, 3, 3}, {2, 1, 0}).value()),
            (Arcs{{0, 1}, {1, 0}, {1, 2}, {2, 1}}));
  EXPECT_FALSE(from_csr({}, {}).ok());
  EXPECT_FALSE(from_csr({0, 2, 1}, {0}).ok());
  EXPECT_FALSE(from_csr({0, 1}, {1}).ok());
  EXPECT_FALSE(Graph::from_edges(2, std::vector<Edge>{{0, 2}}).ok());
  EXPECT_EQ(Graph::from_edges(0, {})->num_nodes(), 0);
}

TEST(Sorts, AreStable) {
  std::mt19937 random(2);
  Pool pool(4);
  for (const std::size_t count : {0, 1, 2048, 2049, 21'000}) {
    Buffer<Edge> expected = random_edges(random, 3000, count);
    Buffer<Edge> merged = expected;
    Buffer<Edge> counted = expected;
    Buffer<Edge> spare(count);
    const auto by_tail = [](Edge a, Edge b) { return a.u < b.u; };
    std::ranges::stable_sort(expected, by_tail);
    merge_sort(pool, merged, by_tail);
    radix_sort(pool, counted, spare, 12, [](Edge e) { return e.u; });
    EXPECT_TRUE(merged == expected) << count;
    EXPECT_TRUE(counted == expected) << count;
  }
}

TEST(LabelOrder, IsNumericOnlyIfAllLinkedLabelsAreIntegers) {
  EXPECT_THAT(ordered({"10", "7", "007", "-2", "-10", "+7"}),
              ElementsAre("-10", "-2", "+7", "007", "7", "10"));
  EXPECT_THAT(ordered({"100000000000000000000", "99999999999999999999", "-99999999999999999999",
                       "-100000000000000000000"}),
              ElementsAre("-100000000000000000000", "-99999999999999999999", "99999999999999999999",
                          "100000000000000000000"));
  EXPECT_THAT(ordered({"é", "9", "10", "long label b", "long label a"}),
              ElementsAre("10", "9", "long label a", "long label b", "é"));
  EXPECT_THAT(ordered({"10", "9", "x", "1"}, 2), ElementsAre("9", "10", "1", "x"));
}

TEST(LabelOrder, ByNumberAgreesWithByLabelUnderAnyIds) {
  constexpr NodeId kNodes = 9000;
  std::mt19937 random(3);
  Pool pool(4);
  Buffer<Edge> edges = random_edges(random, kNodes, 10'000);
  const OrderedGraph by_number = order_by_number(pool, edges, {0, kNodes});

  const auto id_of = [](NodeId number) { return kNodes - 1 - number; };
  Labels labels;
  for (NodeId id = 0; id < kNodes; ++id) labels.push_back(std::to_string(id_of(id)));
  std::shuffle(edges.begin(), edges.end(), random);
  for (Edge& e : edges) e = {id_of(e.v), id_of(e.u)};
  const OrderedGraph by_label = order_by_label(pool, labels, edges);
  EXPECT_TRUE(names_of(by_label.labelled.labels) == names_of(by_number.labelled.labels));
  EXPECT_TRUE(arcs_of(by_label.labelled.graph) == arcs_of(by_number.labelled.graph));
  for (NodeId v = 0; v < kNodes; ++v) ASSERT_EQ(by_label.origin[v], id_of(by_number.origin[v]));
}

}  // namespace
}  // namespace moses
