#include "engine/fitted/fitted.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/model/moses_model.h"
#include "engine/parallel/tuning.h"
#include "engine/state/describe.h"
#include "graph/change/patch.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class FittedTest : public ::testing::Test {
 protected:
  // Mends once with the earlier state's loads and once without, which must give the same.
  void apply(const Batch& batch, const Options& options = {}) {
    const PatchedGraph next = patch(pool, {graph, {}}, batch, false).value();
    const Result& known = fitted->result();
    const auto mended = [&](const Fitted* state) {
      return Fitted::mend(pool, {graph, known.cover, known.ids, &known.fit, state}, next.graph,
                          next.renumbering, options, &tuning)
          .value();
    };
    const std::unique_ptr<Fitted> counted = mended(nullptr);
    fitted = mended(fitted.get());
    graph = next.graph;
    ASSERT_EQ(fitted->result().cover, counted->result().cover);
    ASSERT_EQ(fitted->result().fit.objective, counted->result().fit.objective);
  }

  void start(const PlantedGraph& given, const Options& options = {}) {
    graph = given.graph;
    fitted = Fitted::score(pool, graph, given.truth, {}, options).value();
  }

  Pool pool{2};
  Tuning tuning = tuning_for(Preset::kDefault, Model::kMoses);
  Graph graph;
  std::unique_ptr<Fitted> fitted;
};

TEST_F(FittedTest, TheEarlierLoadsChangeNoResult) {
  tuning.updates.few_edges = 0;
  Random random(1);
  start(planted(200, 3, 1));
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
    apply(batch, {.verify = true});
  }
}

TEST_F(FittedTest, AWrongLoadFailsTheClosingCheck) {
  const auto [given, cover] = planted(100, 2, 2);
  const SearchGraph laid_out(pool, given, SearchGraph::Order::kGiven);
  const State<MosesModel> counted(pool, laid_out, cover);
  Buffer<MosesModel::Load> loads(counted.loads(), counted.loads() + given.num_arcs());
  const auto check = [&, &cover = cover] {
    const State<MosesModel> state(pool, laid_out, {pool, laid_out}, cover, {}, loads);
    return describe(pool, state, span_of(0, cover.size()), cover).status();
  };
  loads.front() = State<MosesModel>::kUncounted;
  ASSERT_EQ(check(), absl::OkStatus());
  loads.front() = counted.load(0) + 1;
  EXPECT_THAT(check().message(), HasSubstr("closing check"));
}

TEST_F(FittedTest, LoadsAreCountedAgainWhenTwoCommunitiesBecomeOne) {
  std::vector<Edge> edges;
  add_clique(span_of(0, 9), edges);
  add_clique(span_of(9, 9), edges);
  start({graph_of(18, edges), {span_of(0, 9), span_of(0, 8), span_of(9, 9)}});
  apply({.removed_nodes = {8}});
  EXPECT_EQ(fitted->result().cover, (Cover{span_of(9, 9), span_of(0, 8)}));
}

TEST_F(FittedTest, LoadsAreCountedAgainUnderOtherModelsOrOtherOrdersOfTheArcs) {
  for (const Model model : {Model::kDegreeCorrected, Model::kGroups}) {
    start(planted(100, 2, 3), {.model = model});
    apply({}, {.model = model});
    apply({});
  }
  Random random(3);
  start(around_hubs(100, 5, random));
  ASSERT_FALSE(SearchGraph(pool, graph).keeps_arcs());
  for (const double few_reverses : {1, 0, 1}) {
    tuning.updates.few_reverses = few_reverses;
    apply({});
  }
}

TEST_F(FittedTest, AnswersForOneNodeAsItsResultDoes) {
  Random random(4);
  const Graph skewed = around_hubs(60, 5, random).graph;
  for (const Model model : {Model::kMoses, Model::kDegreeCorrected, Model::kGroups}) {
    fitted = Fitted::search(pool, skewed,
                            {.model = model, .initial_cover = {{0, 1, 2}}, .initial_ids = {{70}}})
                 .value();
    const Result& result = fitted->result();
    ASSERT_GT(result.cover.size(), 1);
    std::vector<std::vector<Membership>> expected(skewed.num_nodes() + 1);
    for (std::size_t q = 0; q < result.cover.size(); ++q) {
      for (std::size_t i = 0; i < result.cover[q].size(); ++i)
        expected[result.cover[q][i]].push_back({result.ids[q], result.fit.strengths[q][i]});
    }
    for (NodeId v = 0; v < expected.size(); ++v)
      EXPECT_THAT(fitted->communities_of(v), ::testing::UnorderedElementsAreArray(expected[v]));
  }
}

TEST_F(FittedTest, ASearchKeepsTheIdsOfItsInitialCover) {
  Random random(5);
  const auto [cliques, truth] = blocks(4, 8, 1, 0, random);
  const Options options = {.initial_cover = {truth[2], truth[0]}, .initial_ids = {{7, 3}, 20}};
  const Result result = detect(cliques, options).value();
  EXPECT_EQ(result.cover, truth);
  EXPECT_THAT(result.ids.values, ElementsAre(3, 20, 7, 21));
  EXPECT_THAT(result.changes, IsEmpty());
  EXPECT_FALSE(detect(cliques, {.initial_cover = truth, .initial_ids = {{7, 3}}}).ok());
}

}  // namespace
}  // namespace moses
