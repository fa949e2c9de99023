#include "moses/detect.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <future>
#include <set>
#include <string>
#include <tuple>

#include "graph/measure/statistics.h"
#include "graph/runtime/arena.h"
#include "moses/compare.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::Each;
using ::testing::Gt;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::SizeIs;

double nmi(const Cover& found, const Cover& truth) { return compare(found, truth)->nmi_max; }

class DetectTest : public ::testing::TestWithParam<std::tuple<Model, Engine>> {
 protected:
  Result run(const Graph& graph) const { return detect(graph, options).value(); }

  Options options = {.threads = 2,
                     .model = std::get<Model>(GetParam()),
                     .engine = std::get<Engine>(GetParam()),
                     .verify = true};
};

INSTANTIATE_TEST_SUITE_P(
    All, DetectTest,
    ::testing::Combine(::testing::Values(Model::kMoses, Model::kDegreeCorrected),
                       ::testing::Values(Engine::kParallel, Engine::kReference)));

TEST_P(DetectTest, RecoversAPlantedCoverWithEachPreset) {
  const auto [graph, truth] = planted(400, 2, 1);
  for (const Preset preset : {Preset::kFast, Preset::kDefault, Preset::kStrong}) {
    options.preset = preset;
    const Result result = run(graph);
    const bool is_thorough = options.engine == Engine::kParallel && preset != Preset::kFast;
    EXPECT_GT(nmi(result.cover, truth), is_thorough ? 0.95 : 0.75);
    EXPECT_THAT(result.fit.gains, Each(Gt(0)));
  }
}

TEST_P(DetectTest, ReportsTheObjectiveOfItsCover) {
  const Graph graph = planted(120, 3, 2).graph;
  const Result result = run(graph);
  EXPECT_THAT(result.cover, SizeIs(Gt(5)));
  EXPECT_NEAR(result.fit.objective, brute_force_objective(graph, result.cover, result.fit), 1e-2);
  Pool pool(1);
  EXPECT_EQ(static_cast<double>(result.covered_edges) / static_cast<double>(graph.num_edges()),
            cover_statistics(pool, graph, result.cover).edge_coverage);
}

TEST_P(DetectTest, NoPhaseAfterTheStartLowersTheObjective) {
  double ratio = 0;
  int phases = 0;
  options.on_progress = [&](const Progress& progress) {
    if (progress.phase != "start" && progress.phase != "connect") {
      EXPECT_LE(progress.ratio, ratio + 1e-9) << progress.phase;
      ++phases;
    }
    ratio = progress.ratio;
  };
  run(planted(300, 5, 3).graph);
  EXPECT_GT(phases, 10);
}

TEST_P(DetectTest, TheLastProgressIsTheResultsWhicheverRestartWon) {
  Progress last;
  options.on_progress = [&](const Progress& progress) { last = progress; };
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const Result result = run(planted(80, 3, seed).graph);
    EXPECT_EQ(last.communities, result.cover.size());
    EXPECT_EQ(last.ratio, result.fit.ratio);
  }
}

TEST_P(DetectTest, IsolatedNodesChangeNothing) {
  const Graph graph = planted(200, 2, 4).graph;
  std::vector<Edge> spread;
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) spread.push_back({2 * u + 1, 2 * v + 1});
  }
  Result dense = run(graph);
  for (Community& members : dense.cover) {
    for (NodeId& v : members) v = 2 * v + 1;
  }
  const Result sparse = run(graph_of(500, spread));
  EXPECT_EQ(sparse.cover, dense.cover);
  EXPECT_EQ(sparse.fit.objective, dense.fit.objective);
}

TEST_P(DetectTest, MendsAnInitialCoverWhateverItsOrder) {
  Random random(5);
  const PlantedGraph drawn = planted(300, 2, 5);
  options.initial_cover = spoiled(drawn, random);
  const Result result = run(drawn.graph);
  EXPECT_GT(nmi(result.cover, drawn.truth), nmi(options.initial_cover, drawn.truth) + 0.1);

  options.initial_cover.push_back(options.initial_cover.front());
  options.initial_cover.push_back({7});
  random.shuffle(std::span(options.initial_cover));
  random.shuffle(std::span(options.initial_cover.back()));
  EXPECT_EQ(run(drawn.graph).cover, result.cover);
}

TEST_P(DetectTest, AStopAfterAnyPhaseLeavesAPrunedCover) {
  const Graph graph = planted(200, 3, 6).graph;
  for (int last_phase = 1; last_phase < 5; ++last_phase) {
    std::stop_source source;
    int phase = 0;
    options.stop = source.get_token();
    options.on_progress = [&](const Progress&) {
      if (++phase == last_phase) source.request_stop();
    };
    const Result result = run(graph);
    EXPECT_EQ(result.outcome, Outcome::kStopped);
    EXPECT_THAT(result.cover, SizeIs(Gt(0)));
    EXPECT_THAT(result.fit.gains, Each(Gt(0)));
  }
}

TEST_P(DetectTest, NoTimeAtAllOnlyPrunesTheInitialCover) {
  const auto [graph, truth] = planted(200, 1, 7);
  options.time_limit = 0;
  EXPECT_THAT(run(graph).cover, IsEmpty());
  options.initial_cover = truth;
  options.initial_cover.push_back({0, 50, 100, 150});
  const Result result = run(graph);
  EXPECT_EQ(result.outcome, Outcome::kTimeLimit);
  EXPECT_EQ(result.cover, truth);
}

TEST_P(DetectTest, FindsNothingInShapesWithoutCommunities) {
  Random random(8);
  for (const Graph& graph :
       {Graph(), graph_of(5, {}), graph_of(2, {{0, 1}}), graph_of(3, {{0, 1}, {1, 2}, {0, 2}}),
        draw_graph(3000, random, [](NodeId u, NodeId) { return u == 0 ? 1 : 0; }),
        draw_graph(500, random, [](NodeId u, NodeId v) { return u + 1 == v ? 1 : 0; }),
        draw_graph(60, random, [](NodeId, NodeId) { return 1; }),
        draw_graph(60, random, [](NodeId u, NodeId v) { return (u + v) % 2; }),
        draw_graph(300, random, [](NodeId, NodeId) { return 0.05; })}) {
    const Result result = run(graph);
    EXPECT_THAT(result.cover, IsEmpty()) << graph.num_edges() << " edges";
    EXPECT_TRUE(std::isfinite(result.fit.objective));
  }
}

TEST_P(DetectTest, SurvivesEverySmallRandomGraph) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const double density = random.unit();
    const NodeId blocks = 1 + random.below(3);
    const Graph graph = draw_graph(2 + random.below(20), random, [&](NodeId u, NodeId v) {
      return u % blocks == v % blocks ? std::sqrt(density) : density / 20;
    });
    const Result result = run(graph);
    EXPECT_TRUE(std::isfinite(result.fit.ratio)) << seed;
    EXPECT_THAT(result.fit.gains, Each(::testing::Ge(0))) << seed;
  }
}

class PromiseTest : public ::testing::TestWithParam<Model> {};

INSTANTIATE_TEST_SUITE_P(Models, PromiseTest,
                         ::testing::Values(Model::kMoses, Model::kDegreeCorrected, Model::kGroups));

TEST_P(PromiseTest, AnyNumberOfThreadsGivesTheSameResult) {
  const Graph graph = planted(250, 4, 9).graph;
  const Result one = detect(graph, {.threads = 1, .model = GetParam()}).value();
  for (const int threads : {2, 3, 8, 64}) {
    const Result many = detect(graph, {.threads = threads, .model = GetParam()}).value();
    EXPECT_EQ(many.cover, one.cover) << threads;
    EXPECT_EQ(many.fit.objective, one.fit.objective) << threads;
    EXPECT_EQ(many.fit.strengths, one.fit.strengths) << threads;
    EXPECT_EQ(many.fit.weights, one.fit.weights) << threads;
  }
}

TEST(Detect, AnotherSeedGivesAnotherCover) {
  const Graph graph = planted(300, 8, 9).graph;
  EXPECT_NE(detect(graph, {.seed = 1})->cover, detect(graph, {.seed = 2})->cover);
}

TEST_P(PromiseTest, TwoDetectionsAtOnceGiveWhatTheyGiveApart) {
  const Graph graph = planted(200, 3, 10).graph;
  const auto run = [&](std::uint64_t seed) {
    return detect(graph, {.seed = seed, .threads = 2, .model = GetParam()}).value().cover;
  };
  std::future<Cover> other = std::async(std::launch::async, run, 1);
  const Cover mine = run(2);
  EXPECT_EQ(other.get(), run(1));
  EXPECT_EQ(mine, run(2));
}

TEST(Detect, CountsAnEdgeInsideHundredsOfCommunities) {
  std::vector<Edge> edges;
  for (NodeId i = 0; i < 300; ++i) {
    Community members = span_of(2 + 10 * i, 10);
    members.insert(members.end(), {0, 1});
    add_clique(members, edges);
  }
  const Cover cover = detect(graph_of(3002, edges), {.verify = true}).value().cover;
  EXPECT_THAT(cover, SizeIs(300));
  EXPECT_THAT(cover, Each(SizeIs(12)));
}

TEST(Detect, FindsLargeLooseCommunitiesAndSmallCliquesWithOneSetting) {
  const auto loose = generate(ModelParameters{
      .nodes = 1500, .min_size = 150, .max_size = 250, .p_in = 0.12, .p_out = 0.003});
  EXPECT_GT(nmi(detect(loose->graph)->cover, loose->truth), 0.95);
  const auto small =
      generate(CliquesParameters{.nodes = 1000, .overlap = 3, .size = 7, .p_out = 0.001});
  EXPECT_GT(nmi(detect(small->graph)->cover, small->truth), 0.98);
}

TEST(Detect, FindsCliquesThatHoldHalfOfAllPairs) {
  std::vector<Edge> edges;
  const Cover halves = {span_of(0, 200), span_of(200, 200)};
  for (const Community& members : halves) add_clique(members, edges);
  EXPECT_EQ(detect(graph_of(400, edges), {.preset = Preset::kFast})->cover, halves);
}

TEST(Detect, OnlyTheMosesModelTakesHubsForCommunities) {
  Random random(11);
  const auto weight = [](NodeId v) { return std::pow(v + 5.0, -0.7); };
  const Graph graph = draw_graph(
      1500, random, [&](NodeId u, NodeId v) { return -std::expm1(-60 * weight(u) * weight(v)); });
  const Result plain = detect(graph).value();
  EXPECT_THAT(plain.cover, SizeIs(Gt(0)));
  EXPECT_THAT(detect(graph, {.model = Model::kDegreeCorrected})->cover, SizeIs(::testing::Le(1)));
  EXPECT_GT(plain.degree_dispersion, 2 * detect(planted(400, 2, 1).graph)->degree_dispersion);
}

TEST(Detect, NamesWhatIsWrongWithItsInput) {
  const Graph graph = graph_of(3, {{0, 1}, {1, 2}});
  const auto message = [&](const Options& options) {
    return detect(graph, options).status().ToString();
  };
  EXPECT_THAT(message({.threads = -1}), HasSubstr("threads"));
  EXPECT_THAT(message({.time_limit = -1}), HasSubstr("time limit"));
  EXPECT_THAT(message({.initial_cover = {{0, 3}}}), HasSubstr("names node 3"));
  EXPECT_THAT(message({.initial_cover = {{0, 1}, {2, 2}}}), HasSubstr("node 2 twice"));
}

}  // namespace
}  // namespace moses
