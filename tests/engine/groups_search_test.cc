#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "engine/entry/detect.h"
#include "engine/parallel/tuning.h"
#include "moses/compare.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::Each;
using ::testing::Ge;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::SizeIs;
using ::testing::UnorderedElementsAreArray;

class GroupsSearchTest : public ::testing::Test {
 protected:
  Result run(const Graph& graph) const { return detect(graph, options).value(); }
  std::string error(const Graph& graph) const { return detect(graph, options).status().ToString(); }

  Random random{1};
  Options options = {.threads = 2, .model = Model::kGroups, .verify = true};
};

TEST_F(GroupsSearchTest, FindsLargeLooseGroupsWithEachPreset) {
  const auto [graph, truth] = blocks(4, 100, 0.15, 0.02, random);
  for (const Preset preset : {Preset::kFast, Preset::kDefault, Preset::kStrong}) {
    options.preset = preset;
    const Result result = run(graph);
    EXPECT_GT(compare(result.cover, truth)->nmi_max, 0.95);
    EXPECT_EQ(result.beyond_chance, true);
  }
}

TEST_F(GroupsSearchTest, FindsGroupsThatShowOnlyInTheWeights) {
  const auto [complete, truth] = blocks(4, 12, 1, 1, random);
  const Graph graph =
      weighted(complete, [](NodeId u, NodeId v) { return u / 12 == v / 12 ? 9 : 1; });
  const Result result = run(graph);
  EXPECT_EQ(result.cover, truth);
  EXPECT_EQ(result.beyond_chance, true);
  EXPECT_EQ(run(graph.without_weights()).beyond_chance, false);
}

TEST_F(GroupsSearchTest, AMatrixOfSimilaritiesIsBeyondChanceIfItHasGroups) {
  const auto [complete, truth] = blocks(4, 25, 1, 1, random);
  for (const double between : {0.2, 0.6, 0.9}) {
    const Result result = run(weighted(complete, [&](NodeId u, NodeId v) {
      return (u / 25 == v / 25 ? 0.9 : between) + 0.1 * random.unit();
    }));
    EXPECT_EQ(result.cover == truth, between < 0.9) << between;
    EXPECT_EQ(result.beyond_chance, between < 0.9) << between;
  }
}

TEST_F(GroupsSearchTest, HeavyEdgesHideNoGroupsUnlessTheyAreTakenRaw) {
  const auto [plain, truth] = blocks(10, 20, 0.5, 0.02, random);
  for (const double share : {0.002, 0.02}) {
    const Graph graph =
        weighted(plain, [&](NodeId, NodeId) { return random.unit() < share ? 1e6 : 1; });
    for (const Weighting weighting : {Weighting::kDamped, Weighting::kRaw}) {
      options.weighting = weighting;
      EXPECT_EQ(compare(run(graph).cover, truth)->nmi_max > 0.9, weighting == Weighting::kDamped);
    }
  }
}

TEST_F(GroupsSearchTest, PartsARingOfSmallCliquesWithFewStartsOrMany) {
  std::vector<Edge> edges;
  Cover truth;
  for (NodeId first = 0; first < 240; first += 4) {
    add_clique(truth.emplace_back(span_of(first, 4)), edges);
    edges.push_back({first, (first + 5) % 240});
  }
  Pool pool(2);
  Tuning tuning;
  for (const ArcId affordable : {0, 1 << 20}) {
    tuning.partitions.affordable_edges = affordable;
    EXPECT_EQ(detect(pool, graph_of(240, edges), options, tuning)->cover, truth) << affordable;
  }
}

TEST_F(GroupsSearchTest, ANodeOfTwoGroupsIsInBoth) {
  std::vector<Edge> edges;
  const Cover truth = {span_of(0, 16), span_of(15, 16), span_of(31, 16), span_of(47, 16)};
  for (const Community& members : truth) add_clique(members, edges);
  EXPECT_EQ(run(graph_of(63, edges)).cover, truth);
}

TEST_F(GroupsSearchTest, GivesAnyCountThatCanBeHad) {
  const auto [graph, truth] = blocks(6, 10, 0.9, 0.03, random);
  for (const std::size_t count : {1, 2, 5, 6, 7, 13, 26}) {
    options.count = count;
    const Cover cover = run(graph).cover;
    EXPECT_THAT(cover, SizeIs(count));
    EXPECT_THAT(cover, Each(SizeIs(Ge(2))));
    EXPECT_EQ(cover == truth, count == 6);
  }
  options.count = 31;
  EXPECT_THAT(error(graph), HasSubstr("cannot find 31 communities"));
  options.count = 1;
  EXPECT_THAT(error(graph_of(3, {})), HasSubstr("at most 0"));
}

TEST_F(GroupsSearchTest, TheCountHoldsForComponentsAndInitialCovers) {
  const auto [graph, truth] = blocks(6, 8, 1, 0, random);
  for (const bool resumes : {false, true}) {
    if (resumes) options.initial_cover = truth;
    for (const std::size_t count : {2, 6, 9}) {
      options.count = count;
      EXPECT_THAT(run(graph).cover, SizeIs(count));
    }
  }
}

TEST_F(GroupsSearchTest, TheResolutionChoosesAmongNestedGroups) {
  const Graph graph = draw_graph(360, random, [](NodeId u, NodeId v) {
    return u / 20 == v / 20 ? 0.6 : u / 120 == v / 120 ? 0.05 : 0.005;
  });
  options.resolution = 0.25;
  EXPECT_THAT(run(graph).cover, SizeIs(3));
  options.resolution = 2;
  EXPECT_THAT(run(graph).cover, SizeIs(18));
}

TEST_F(GroupsSearchTest, AHigherResolutionGivesNoFewerAndInTheEndSplitsAnything) {
  const Graph graph = blocks(4, 30, 0.6, 0.03, random).graph;
  std::size_t count = 0;
  for (const double resolution : {0.001, 0.1, 1.0, 5.0, 30.0, 1000.0}) {
    options.resolution = resolution;
    const std::size_t finer = run(graph).cover.size();
    EXPECT_GE(finer, std::exchange(count, finer)) << resolution;
  }
  EXPECT_GE(count, 20);
}

TEST_F(GroupsSearchTest, ACountAboveTheNaturalOneCutsAtTheWeakestPlaces) {
  const Graph graph = draw_graph(120, random, [](NodeId u, NodeId v) {
    return u / 20 == v / 20 ? 0.9 : u / 40 == v / 40 ? 0.65 : 0.01;
  });
  EXPECT_THAT(run(graph).cover, SizeIs(3));
  options.count = 6;
  EXPECT_GT(compare(run(graph).cover, blocks(6, 20, 0, 0, random).truth)->f1, 0.9);
}

TEST_F(GroupsSearchTest, NoiseIsNotBeyondChanceAtAnyResolution) {
  for (const double degree : {3, 8, 20}) {
    const Graph noise = draw_graph(300, random, [&](NodeId, NodeId) { return degree / 300; });
    for (const double resolution : {0.25, 1.0, 4.0}) {
      options.resolution = resolution;
      EXPECT_EQ(run(noise).beyond_chance, false) << degree << ' ' << resolution;
    }
    options.resolution.reset();
    const auto uneven = [&](NodeId, NodeId) { return std::exp(5 * random.unit()); };
    EXPECT_EQ(run(weighted(noise, uneven)).beyond_chance, false) << degree;
  }
}

TEST_F(GroupsSearchTest, ShuffledCopiesAgreeWithSureEvidence) {
  const Graph graph = blocks(8, 25, 0.3, 0.01, random).graph;
  Pool pool(2);
  Tuning tuning;
  tuning.chance.sure_evidence = 1e9;
  for (const double resolution : {0.5, 1.0, 4.0}) {
    options.resolution = resolution;
    EXPECT_EQ(detect(pool, graph, options, tuning)->beyond_chance, true) << resolution;
  }
  tuning.chance.margin = 1e3;
  EXPECT_EQ(detect(pool, graph, options, tuning)->beyond_chance, false);
}

TEST_F(GroupsSearchTest, MendsAnInitialCoverAndNeverLosesToIt) {
  const PlantedGraph drawn = blocks(8, 20, 0.6, 0.02, random);
  options.initial_cover = spoiled(drawn, random);
  const Result mended = run(drawn.graph);
  EXPECT_GT(compare(mended.cover, drawn.truth)->nmi_max, 0.95);
  options.initial_cover = mended.cover;
  options.seed = 9;
  EXPECT_GE(run(drawn.graph).fit.objective, mended.fit.objective - 1e-3);
}

TEST_F(GroupsSearchTest, AStopLeavesACoverAndNoVerdictOnChance) {
  const auto [graph, truth] = blocks(5, 20, 0.6, 0.02, random);
  std::stop_source source;
  options.stop = source.get_token();
  options.on_progress = [&](const Progress&) { source.request_stop(); };
  const Result stopped = run(graph);
  EXPECT_EQ(stopped.outcome, Outcome::kStopped);
  EXPECT_THAT(stopped.cover, UnorderedElementsAreArray(truth));
  EXPECT_EQ(stopped.beyond_chance, std::nullopt);

  options = {.model = Model::kGroups, .time_limit = 0, .count = 3};
  EXPECT_THAT(run(graph).cover, IsEmpty());
  options.initial_cover = truth;
  EXPECT_EQ(run(graph).cover, truth);
}

TEST_F(GroupsSearchTest, SurvivesEverySmallRandomGraph) {
  options.preset = Preset::kFast;
  for (int trial = 0; trial < 60; ++trial) {
    const double density = std::pow(random.unit(), 2);
    Graph graph = draw_graph(random.below(14), random, [&](NodeId, NodeId) { return density; });
    if (trial % 2 == 0) {
      const auto extreme = [&](NodeId, NodeId) {
        return std::floor(std::pow(1e9, random.unit() - 0.1));
      };
      graph = weighted(graph, extreme);
    }
    const Result result = run(graph);
    EXPECT_LE(result.fit.ratio, 1 + 1e-6) << trial;
    EXPECT_THAT(result.fit.gains, Each(Ge(0))) << trial;
  }
}

TEST_F(GroupsSearchTest, NamesWhatIsWrongWithItsOptions) {
  const auto message = [&](const Options& bad) {
    options = bad;
    return error(graph_of(2, {{0, 1}}));
  };
  EXPECT_THAT(message({.count = 2}), HasSubstr("only the groups model takes a count"));
  EXPECT_THAT(message({.resolution = 1}), HasSubstr("only the groups model takes a resolution"));
  EXPECT_THAT(message({.model = Model::kGroups, .engine = Engine::kReference}),
              HasSubstr("reference engine"));
  EXPECT_THAT(message({.model = Model::kGroups, .count = 0}), HasSubstr("from 1 to"));
  for (const double bad : {0.0009, 1001.0, std::nan("")})
    EXPECT_THAT(message({.model = Model::kGroups, .resolution = bad}),
                HasSubstr("from 0.001 to 1000"));
  for (const double good : {0.001, 1000.0})
    EXPECT_EQ(message({.model = Model::kGroups, .resolution = good}), "OK");
}

}  // namespace
}  // namespace moses
