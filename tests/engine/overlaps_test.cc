#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/model/moses_model.h"
#include "engine/state/describe.h"
#include "engine/update/update.h"
#include "graph/change/patch.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;

Overlaps count_overlaps(const Graph& graph, const Cover& cover) {
  Overlaps overlaps;
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) {
      overlaps.push_back(std::ranges::count_if(cover, [&](const Community& members) {
        return std::ranges::binary_search(members, u) && std::ranges::binary_search(members, v);
      }));
    }
  }
  return overlaps;
}

class OverlapsTest : public ::testing::Test {
 protected:
  absl::StatusOr<Result> apply(const Graph& graph, const Cover& cover, const Overlaps& known,
                               const Batch& batch, Model model = Model::kMoses) {
    const PatchedGraph patched = patch(pool, {graph, {}}, batch, false).value();
    next = patched.graph;
    return update(pool, {graph, cover, {}, nullptr, known}, next, patched.renumbering,
                  {.model = model}, tuning, &left);
  }

  Pool pool{2};
  Tuning tuning = tuning_for(Preset::kDefault, Model::kMoses);
  Graph next;
  Overlaps left = {1};
};

TEST_F(OverlapsTest, AreLeftToTheNextUpdateAndChangeNoResult) {
  tuning.updates.few_edges = 0;
  Random random(1);
  Graph graph = planted(200, 3, 1).graph;
  Cover cover = detect(graph, {}).value().cover;
  Overlaps known;
  for (int step = 0; step < 12; ++step) {
    const NodeId nodes = graph.num_nodes();
    const auto draw = [&] { return static_cast<NodeId>(1 + random.below(nodes - 2)); };
    const NodeId leaver = std::array{0U, draw(), nodes - 1}[step % 3];
    Batch batch = {.new_nodes = 2, .removed_nodes = {leaver}, .closes_gaps = step % 2 == 1};
    for (const Edge edge : edges_of(graph)) {
      if (random.below(200) == 0) batch.removed.push_back(edge);
    }
    for (const Edge edge : {Edge{draw(), draw()}, {draw(), draw()}, {draw(), nodes}}) {
      if (edge.u != leaver && edge.v != leaver) batch.added.push_back(edge);
    }
    const Result counted = apply(graph, cover, {}, batch).value();
    const Result carried = apply(graph, cover, known, batch).value();
    ASSERT_EQ(carried.cover, counted.cover);
    ASSERT_EQ(carried.fit.objective, counted.fit.objective);
    ASSERT_EQ(left, count_overlaps(next, carried.cover));
    std::tie(graph, cover, known) = std::tie(next, carried.cover, left);
  }
}

TEST_F(OverlapsTest, AWrongOneFailsTheClosingCheck) {
  const auto [graph, cover] = planted(100, 2, 2);
  Overlaps known = count_overlaps(graph, cover);
  ASSERT_EQ(apply(graph, cover, known, {}).status(), absl::OkStatus());
  ++known.front();
  EXPECT_THAT(apply(graph, cover, known, {}).status().message(), HasSubstr("closing check"));
}

TEST_F(OverlapsTest, AreCountedAgainWhenTwoCommunitiesBecomeOne) {
  std::vector<Edge> edges;
  add_clique(span_of(0, 9), edges);
  add_clique(span_of(9, 9), edges);
  const Graph graph = graph_of(18, edges);
  const Cover cover = {span_of(0, 9), span_of(0, 8), span_of(9, 9)};
  const Result result =
      apply(graph, cover, count_overlaps(graph, cover), {.removed_nodes = {8}}).value();
  EXPECT_EQ(result.cover, (Cover{span_of(9, 9), span_of(0, 8)}));
  EXPECT_EQ(left, count_overlaps(next, result.cover));
}

TEST_F(OverlapsTest, AreNotKeptUnderOtherModelsOrOtherOrdersOfTheArcs) {
  Random random(3);
  const auto [graph, cover] = planted(100, 2, 3);
  for (const Model model : {Model::kDegreeCorrected, Model::kGroups}) {
    ASSERT_TRUE(apply(graph, cover, count_overlaps(graph, cover), {}, model).ok());
    EXPECT_THAT(left, IsEmpty());
  }
  tuning.updates.few_reverses = 0;
  const auto [skewed, around] = around_hubs(100, 5, random);
  ASSERT_FALSE(SearchGraph(pool, skewed).keeps_arcs());
  ASSERT_TRUE(apply(skewed, around, count_overlaps(skewed, around), {}).ok());
  EXPECT_THAT(left, IsEmpty());
}

TEST_F(OverlapsTest, ThoseTooLargeForAByteAreCountedAgain) {
  for (const NodeId pages : {254, 255, 256}) {
    Cover book;
    std::vector<Edge> edges;
    for (NodeId v = 2; v < pages + 2; ++v) add_clique(book.emplace_back(Community{0, 1, v}), edges);
    const SearchGraph graph(pool, graph_of(pages + 2, edges), SearchGraph::Order::kGiven);
    list_overlaps(pool, State<MosesModel>(pool, graph, book), left);
    EXPECT_EQ(left.front() == kUncounted, pages >= 255);
    EXPECT_EQ(State<MosesModel>(pool, graph, {pool, graph}, book, {}, left).load(0), pages);
  }
}

}  // namespace
}  // namespace moses
