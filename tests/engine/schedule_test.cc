// What the search tries and when it gives up, on each side of the constants that decide it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "engine/entry/detect.h"
#include "engine/model/moses_model.h"
#include "engine/parallel/seeded/passes.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::Contains;
using ::testing::Not;

struct Solved {
  PlantedGraph drawn = planted(200, 2, 1);
  Pool pool{1};
  SearchGraph graph{pool, drawn.graph};
  State<MosesModel> state{pool, graph, inner_cover(graph, drawn.truth)};
};

TEST(Economy, APassEndsOnceItsCreditIsSpentHoweverMuchItGainedBefore) {
  const Solved solved;
  const Economy<MosesModel> economy(solved.state, {.least_credit = 0, .large_arcs = 1});
  const Price price = {.per_pass = 0.01, .credit = 0.02};
  const Work pass = solved.graph.num_arcs();
  double balance = 0;
  EXPECT_TRUE(economy.settle(balance, to_score(1e9), pass, price));
  EXPECT_TRUE(economy.settle(balance, to_score(0.01 * economy.explained()), pass, price));
  EXPECT_TRUE(economy.settle(balance, 0, 2 * pass - 2, price));
  EXPECT_FALSE(economy.settle(balance, 0, 4, price));
}

TEST(Economy, ASmallGraphAsksLessDownToAFloor) {
  const Solved solved;
  const auto thrift = [&](ArcId large_arcs) {
    return Economy<MosesModel>(solved.state, {.large_arcs = large_arcs}).thrift();
  };
  EXPECT_EQ(thrift(solved.graph.num_arcs() / 2), 1);
  EXPECT_EQ(thrift(2 * solved.graph.num_arcs()), 0.5);
  EXPECT_EQ(thrift(100 * solved.graph.num_arcs()), Tuning().economy.least_thrift);
}

TEST(Economy, OnlyALargeGraphTakesShortcutsAndNotUnderTheStrongPreset) {
  const auto cores = [](Preset preset, ArcId arcs, bool is_very_skewed) {
    const Tuning tuning = tuning_for(preset, Model::kMoses);
    return hastened(tuning, arcs, is_very_skewed, false).prices.cores.per_pass /
           tuning.prices.cores.per_pass;
  };
  const ArcId large = Tuning().economy.large_arcs;
  EXPECT_EQ(cores(Preset::kDefault, large - 1, true), 1);
  EXPECT_EQ(cores(Preset::kStrong, large, true), 1);
  EXPECT_GT(cores(Preset::kDefault, large, false), 1);
  EXPECT_GT(cores(Preset::kDefault, large, true), cores(Preset::kDefault, large, false));
}

TEST(Economy, TheGroupsSearchTakesShortcutsOnlyIfItCannotAffordItsFewestStarts) {
  const auto hastens = [](Preset preset, ArcId more) {
    const Tuning tuning = tuning_for(preset, Model::kGroups);
    const ArcId most = tuning.partitions.affordable_edges / tuning.partitions.fewest_starts;
    return hastened(tuning, most + more).sweep_tolerance > tuning.partitions.sweep_tolerance;
  };
  EXPECT_FALSE(hastens(Preset::kDefault, 0));
  EXPECT_TRUE(hastens(Preset::kDefault, 1));
  EXPECT_FALSE(hastens(Preset::kStrong, 1));
}

TEST(Seeds, OnlyTheFirstFewMayGrowIntoGiantsUntilTheyStopClashing) {
  const Tuning::Batches tuning;
  Seeds seeds(64 * tuning.least_giant, 0, tuning);
  const auto giants = [&] {
    std::size_t n = 0;
    while (seeds.allowance(n) == kAnyWork) ++n;
    return n;
  };
  const auto harvest = [&](std::size_t kept_edges) {
    seeds.advance({.seeds = 1,
                   .proposals = 1,
                   .commits = 1,
                   .edges = 100,
                   .kept_edges = kept_edges,
                   .work = 1});
  };
  EXPECT_EQ(giants(), 4);
  EXPECT_EQ(seeds.allowance(4), 2 * tuning.least_giant);
  EXPECT_EQ(Seeds(100, 0, tuning).allowance(4), tuning.least_giant);
  harvest(50);
  EXPECT_EQ(giants(), 8);
  for (int i = 0; i < 3; ++i) harvest(49);
  EXPECT_EQ(giants(), 2);
  seeds.begin_pass();
  EXPECT_EQ(giants(), 4);
}

TEST(Seeds, GrowthBeyondItsAllowanceIsGivenUpButTheLongestTaskKeepsWhatItHas) {
  std::vector<Edge> edges(300);
  for (NodeId v = 0; v < 300; ++v) edges[v] = {v, (v + 1) % 300};
  add_clique(span_of(0, 30), edges);
  Pool pool(1);
  const SearchGraph graph(pool, graph_of(300, edges));
  State<MosesModel> state(pool, graph);
  state.assume_density(pool, 0.9);
  CommunityProposer<MosesModel> proposer(state, {});
  const auto size_grown = [&](Work allowance, Work longest) {
    const auto proposal =
        proposer.expand({graph.internal(3), graph.internal(4)},
                        {.lookahead = 4, .allowance = allowance, .longest = longest}, Random(1));
    return proposal ? proposal->added.front().members.size() : 0;
  };
  EXPECT_EQ(size_grown(1000, kAnyWork), 0);
  EXPECT_LT(proposer.work(), 1200);
  EXPECT_EQ(size_grown(4000, kAnyWork), 30);
  EXPECT_THAT(size_grown(kAnyWork, 1200), ::testing::AllOf(::testing::Gt(10), ::testing::Lt(30)));
  EXPECT_EQ(size_grown(kAnyWork, 4000), 30);
}

TEST(Economy, OnlyAmongHubsIsThereALongestTask) {
  const auto longest = [](NodeId leaves, Work least) {
    std::vector<Edge> edges;
    for (NodeId leaf = 1; leaf <= leaves; ++leaf) edges.push_back({0, leaf});
    Pool pool(1);
    const SearchGraph graph(pool, graph_of(leaves + 1, edges));
    const State<MosesModel> state(pool, graph);
    return Economy<MosesModel>(state, {.least_longest = least}).longest_task();
  };
  EXPECT_EQ(longest(29, 1), kAnyWork);
  EXPECT_EQ(longest(32, 1), 4);
  EXPECT_EQ(longest(32, 5), 5);
}

// In a complete graph each seed grows through all of it, and none gains.
TEST(Seeds, GiveUpOnceTheyHaveReadMuchForNothing) {
  std::vector<Edge> edges;
  add_clique(span_of(0, 40), edges);
  Pool pool(1);
  const SearchGraph graph(pool, graph_of(40, edges));
  const auto passes_read = [&](double barren_passes) {
    State<MosesModel> state(pool, graph);
    Tuning tuning;
    tuning.economy = {.large_arcs = 1, .barren_passes = barren_passes};
    const Options options;
    Monitor monitor(pool, options);
    Passes<MosesModel> passes(pool, state, monitor, tuning, 0);
    passes.probe({.lookahead = 40});
    passes.expand(1024, {.lookahead = 40}, {});
    return passes.work() / graph.num_arcs();
  };
  EXPECT_LT(passes_read(1), 100);
  EXPECT_GT(passes_read(1e6), 1000);
}

TEST(Seeds, GrowthThatIsGivenUpDoesNotEndThePass) {
  std::vector<Edge> edges;
  add_clique(span_of(0, 60), edges);
  for (NodeId q = 0; q < 30; ++q) add_clique(span_of(60 + 6 * q, 6), edges);
  Pool pool(1);
  const SearchGraph graph(pool, graph_of(240, edges));
  State<MosesModel> state(pool, graph);
  state.assume_density(pool, 0.9);
  Tuning tuning;
  tuning.prices.expansion = {.per_pass = 0.15};
  tuning.economy = {.least_credit = 0, .large_arcs = 1};
  tuning.batches = {.least_giant = 600, .first_giants = 0};
  const Options options;
  Monitor monitor(pool, options);
  Passes<MosesModel>(pool, state, monitor, tuning, 0)
      .expand(graph.num_arcs(), {.lookahead = 4}, tuning.prices.expansion);
  EXPECT_EQ(state.num_communities(), 30);
}

TEST(SizeClasses, AClassInDebtWaitsUntilNewCreditHasPaidIt) {
  SizeClasses classes(0, {});
  const auto pass = [&] {
    classes.begin_pass(1, 0);
    for (CommunityId q = 0; q < 6; ++q) classes.add(q, q < 3 ? 4 : 100);
    std::size_t tried = 0;
    for (auto tries = classes.deal(Random(1)); !tries.empty(); tries = classes.deal(Random(1))) {
      tried += tries.size();
      for (SizeClasses::Try& attempt : tries) attempt.work = attempt.community < 3 ? 0 : 1;
      classes.settle(tries,
                     [](double& balance, Score, Work work) { balance -= work > 0 ? 2.5 : 0; });
    }
    return tried;
  };
  EXPECT_EQ(pass(), 4);
  EXPECT_EQ(pass(), 3);
  EXPECT_EQ(pass(), 4);
}

TEST(SizeClasses, HandsGrowFasterWhileTheyPayAndStopWhereRoomEnds) {
  const auto hands = [](double profit, std::size_t edges) {
    SizeClasses classes(0, {.least_room = 2000, .useful_revisions = 3, .most_revisions = 50});
    classes.begin_pass(100, 0);
    for (CommunityId q = 0; q < 1000; ++q) classes.add(q, 4);
    std::vector<std::size_t> sizes;
    while (sizes.size() < 5) {
      std::vector<SizeClasses::Try> tries = classes.deal(Random(1));
      sizes.push_back(tries.size());
      for (SizeClasses::Try& attempt : tries) attempt.edges = edges;
      classes.settle(tries, [&](double& balance, Score, Work) { balance += profit; });
    }
    return sizes;
  };
  EXPECT_THAT(hands(0, 0), ::testing::ElementsAre(1, 4, 16, 50, 50));
  EXPECT_THAT(hands(-1, 0), ::testing::ElementsAre(1, 2, 4, 8, 16));
  EXPECT_THAT(hands(0, 99), ::testing::ElementsAre(1, 4, 10, 10, 10));
  EXPECT_THAT(hands(0, 5000), ::testing::ElementsAre(1, 3, 3, 3, 3));
}

TEST(Search, SpentWorkEndsTheRoundsOnASkewedGraphButNotTheLastTuning) {
  const auto phases = [](const Graph& graph, double most_passes) {
    Tuning tuning;
    tuning.restarts.affordable_edges = 0;
    tuning.rounds.most_passes = most_passes;
    std::vector<std::string> seen;
    const auto note = [&](const Progress& progress) {
      seen.push_back(std::string(progress.phase) + std::to_string(progress.round));
    };
    Pool pool(1);
    EXPECT_TRUE(detect(pool, graph, {.on_progress = note}, tuning).ok());
    return seen;
  };
  const Graph even = planted(300, 6, 1).graph;
  std::vector<Edge> edges = edges_of(even);
  for (NodeId leaf = 301; leaf < 2300; ++leaf) edges.push_back({300, leaf});
  const Graph skewed = graph_of(2300, edges);
  EXPECT_THAT(phases(skewed, 0),
              ::testing::AllOf(Contains("tune1"), Not(Contains("merge1")), Not(Contains("tune2"))));
  EXPECT_THAT(phases(skewed, 1000), Contains("merge1"));
  EXPECT_THAT(phases(even, 0), ::testing::AllOf(Contains("merge1"), Contains("tune2")));
}

}  // namespace
}  // namespace moses
