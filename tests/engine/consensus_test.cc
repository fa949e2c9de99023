#include "moses/consensus.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>
#include <thread>

#include "engine/combine/ballots.h"
#include "engine/combine/circles_chance.h"
#include "engine/entry/detect.h"
#include "graph/generate/shuffle.h"
#include "moses/compare.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::Ge;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::SizeIs;

const Column::Reals& confidences_in(const Result& result, std::size_t column) {
  return std::get<Column::Reals>(result.fit.columns.at(column).values);
}

double plain_jaccard(const Community& one, const Community& other) {
  Community both;
  std::ranges::set_intersection(one, other, std::back_inserter(both));
  return static_cast<double>(both.size()) /
         static_cast<double>(one.size() + other.size() - both.size());
}

Graph clique_of(NodeId nodes) {
  std::vector<Edge> edges;
  add_clique(span_of(0, nodes), edges);
  return graph_of(nodes, edges);
}

TEST(Ballots, FindTheCopiesThatComparingAllPairsDoes) {
  Pool pool(1);
  Random random(1);
  std::vector<Cover> runs(3, Cover(80));
  for (Cover& cover : runs) {
    for (Community& members : cover) {
      const double share = random.unit();
      for (NodeId v = 0; v < 12; ++v) {
        if (random.unit() < share * 3 / (3 + v)) members.push_back(v);
      }
    }
  }
  for (const std::size_t hub_memberships : {0, 20, 1000}) {
    Ballots ballots(pool, 12, runs, hub_memberships);
    for (Ballots::Id id = 0; id < ballots.size(); ++id) {
      std::set<std::pair<Ballots::Id, double>> expected;
      std::set<std::pair<Ballots::Id, double>> found;
      for (Ballots::Id other = 0; other < ballots.size(); ++other) {
        if (const double index = plain_jaccard(ballots[id], ballots[other]); index >= 0.5)
          expected.emplace(other, index);
      }
      for (const auto [other, index] : ballots.copies_of(ballots[id], 0))
        found.emplace(other, index);
      ASSERT_EQ(found, expected) << id;
    }
  }
}

TEST(Consensus, KeepsWhatHalfOfTheRunsAndHalfOfTheCopiesHave) {
  const std::vector<Cover> covers = {{{0, 1, 2, 3, 4}, {10, 11, 12}, {7, 8}},
                                     {{0, 1, 2, 3, 4}, {10, 11, 12}},
                                     {{5, 3, 2, 1, 0}},
                                     {{0, 1, 2, 3}}};
  const Result result = consensus(clique_of(13), covers).value();
  EXPECT_EQ(result.cover, (Cover{{0, 1, 2, 3, 4}, {10, 11, 12}}));
  EXPECT_THAT(confidences_in(result, 0), ElementsAre(1, 0.5));
  EXPECT_THAT(confidences_in(result, 1), ElementsAre(1, 1, 1, 1, 0.5, 1, 1, 1));
  EXPECT_EQ(result.runs, 4);
  double agreement = 0;
  for (int i = 0; i < 3; ++i) agreement += compare(covers[i], covers[i + 1])->nmi_max / 3;
  EXPECT_NEAR(result.agreement.value(), agreement, 1e-9);
  for (const auto& [least, count] : {std::pair{0.25, 3}, {0.26, 2}, {0.51, 1}})
    EXPECT_THAT(consensus(clique_of(13), covers, {.min_confidence = least})->cover, SizeIs(count));
}

TEST(Consensus, ALeftoverDoesNotBorrowTheConfidenceOfItsLike) {
  const Community large = span_of(0, 8);
  const Community inner = span_of(0, 6);
  std::vector<Cover> covers = {{large, inner}, {large}, {large}, {large}};
  EXPECT_EQ(consensus(clique_of(9), covers)->cover, Cover{large});
  covers[1] = covers[2] = covers[0];
  EXPECT_EQ(consensus(clique_of(9), covers)->cover, (Cover{large, inner}));
}

TEST(Consensus, KeepsTheLargestPieceOfWhatFallsApart) {
  const Graph path = graph_of(7, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}});
  const Cover cover = {{0, 1, 2, 4, 5, 6}};
  EXPECT_EQ(consensus(path, std::vector{cover, cover})->cover, (Cover{{0, 1, 2}}));
}

TEST(Consensus, ACountIsMadeUpFromTheRunsOwnCommunities) {
  const std::vector<Cover> covers = {{{0, 1, 2, 3}}, {{0, 1, 2, 4}}};
  const auto with = [&](std::size_t count) {
    return consensus(clique_of(6), covers, {.model = Model::kGroups, .count = count});
  };
  EXPECT_EQ(with(2)->cover, (Cover{{0, 1, 2, 3, 4}, {0, 1, 2, 3}}));
  EXPECT_THAT(with(4).status().ToString(), HasSubstr("only 3 distinct"));
}

TEST(Consensus, NamesWhatIsWrong) {
  const Graph graph = clique_of(3);
  const auto error = [&](const std::vector<Cover>& covers, const Options& options = {}) {
    return consensus(graph, covers, options).status().ToString();
  };
  EXPECT_THAT(error({{}}), HasSubstr("from 2 to 256 covers, not 1"));
  EXPECT_EQ(error(std::vector<Cover>(256)), "OK");
  EXPECT_THAT(error(std::vector<Cover>(257)), HasSubstr("not 257"));
  EXPECT_THAT(error({{}, {{0, 3}}}), HasSubstr("in cover 1, community 0 names node 3"));
  EXPECT_THAT(error({{}, {{1, 1}}}), HasSubstr("twice"));
  EXPECT_THAT(error({{}, {}}, {.min_confidence = 1.1}), HasSubstr("from 0 to 1"));
  EXPECT_THAT(error({{}, {}}, {.model = Model::kGroups, .count = 1, .min_confidence = 1}),
              HasSubstr("cannot go with"));
  for (const std::size_t runs : {0, 257})
    EXPECT_THAT(detect(graph, {.runs = runs}).status().ToString(), HasSubstr("from 1 to 256"));
}

class RunsTest : public ::testing::TestWithParam<Model> {
 protected:
  Random random{1};
  Graph graph = blocks(6, 15, 0.5, 0.04, random).graph;
  Options options = {.seed = 7, .preset = Preset::kFast, .model = GetParam(), .runs = 3};
};

INSTANTIATE_TEST_SUITE_P(Models, RunsTest,
                         ::testing::Values(Model::kMoses, Model::kDegreeCorrected, Model::kGroups));

TEST_P(RunsTest, AreThePlainSearchesCombinedOnAnyThreads) {
  options.assign_all = true;
  if (GetParam() == Model::kGroups) options.count = 8;
  std::vector<Cover> covers;
  for (std::size_t run = 0; run < options.runs; ++run) {
    Options one = options;
    one.runs = 1;
    one.seed = seed_of_run(options.seed, run);
    covers.push_back(detect(graph, one).value().cover);
  }
  const Result expected = consensus(graph, covers, options).value();
  EXPECT_THAT(expected.cover, SizeIs(options.count.value_or(expected.cover.size())));
  std::set<NodeId> assigned;
  for (const Community& members : expected.cover) assigned.insert(members.begin(), members.end());
  EXPECT_THAT(assigned, SizeIs(graph.num_nodes()));
  EXPECT_EQ(expected.beyond_chance, true);

  for (const int threads : {1, 2, 5}) {
    options.threads = threads;
    const Result result = detect(graph, options).value();
    EXPECT_EQ(result.cover, expected.cover);
    EXPECT_EQ(result.fit.objective, expected.fit.objective);
    EXPECT_EQ(confidences_in(result, 1), confidences_in(expected, 1));
    EXPECT_EQ(result.agreement, expected.agreement);
  }
}

TEST_P(RunsTest, AStopGivesTheConsensusOfThoseThatFinished) {
  for (const std::size_t finished : {0, 1, 2}) {
    std::stop_source source;
    options.threads = 1;
    options.stop = source.get_token();
    options.on_progress = [&](const Progress& progress) {
      if (progress.finished_runs == finished) source.request_stop();
    };
    const Result result = detect(graph, options).value();
    EXPECT_EQ(result.outcome, Outcome::kStopped);
    EXPECT_EQ(result.runs, finished);
    EXPECT_EQ(result.fit.columns.empty(), finished == 0);
    EXPECT_EQ(result.agreement.has_value(), finished > 1);
    EXPECT_EQ(result.beyond_chance, std::nullopt);
  }
  options = {.model = GetParam(), .time_limit = 0, .runs = 3};
  EXPECT_EQ(detect(graph, options)->outcome, Outcome::kTimeLimit);
}

TEST_P(RunsTest, ProgressStaysOnTheCallersThreadAndEndsWithTheResult) {
  Progress last;
  options.threads = 2;
  options.on_progress = [&, caller = std::this_thread::get_id()](const Progress& progress) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    EXPECT_GE(progress.finished_runs, last.finished_runs);
    last = progress;
  };
  const Result result = detect(graph, options).value();
  EXPECT_EQ(std::tuple(last.finished_runs, last.runs, last.communities),
            std::tuple(3, 3, result.cover.size()));
  EXPECT_THAT(confidences_in(result, 0), Each(Ge(0.5)));
}

TEST(SeedOfRun, TwoSeedsShareNoRun) {
  std::set<std::uint64_t> seeds;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    EXPECT_EQ(seed_of_run(seed, 0), seed);
    for (std::size_t run = 0; run < kMaxRuns; ++run) seeds.insert(seed_of_run(seed, run));
  }
  EXPECT_THAT(seeds, SizeIs(20 * kMaxRuns));
}

TEST(CirclesChance, HubsThatGatherInAShuffledGraphAreNotBeyondIt) {
  Pool pool(1);
  Random random(2);
  const Graph real = around_hubs(200, 12, random).graph;
  const Graph noise = shuffled_copy(pool, real, 10, random, [] { return true; });
  Tuning tuning = tuning_for(Preset::kFast, Model::kMoses);
  for (const ArcId fitted_edges : {0, 1 << 20}) {
    tuning.chance.fitted_edges = fitted_edges;
    EXPECT_EQ(detect(pool, real, {}, tuning)->beyond_chance, true);
    const Result result = detect(pool, noise, {}, tuning).value();
    EXPECT_THAT(result.cover, Not(IsEmpty()));
    EXPECT_EQ(result.beyond_chance, false);
  }
}

TEST(CirclesChance, TheFitDecidesWhatASampleLeavesOpenIfItMay) {
  Pool pool(1);
  const auto [graph, truth] = planted(120, 1, 1);
  const double sampled = sampled_evidence(pool, graph, truth, 1e9);
  const auto verdict = [&, &graph = graph, &truth = truth](double sure, bool may_fit) {
    return are_beyond_chance(pool, graph, truth, {.sure_evidence = sure}, may_fit).value();
  };
  EXPECT_TRUE(verdict(sampled, false));
  EXPECT_FALSE(verdict(sampled + 1, false));
  EXPECT_TRUE(verdict(sampled + 1, true));
  EXPECT_FALSE(verdict(1e6, true));
}

TEST(CirclesChance, ASampleSkipsWhatWouldTakeLong) {
  const auto evidence = [](NodeId size) {
    Pool pool(2);
    std::vector<Edge> edges;
    for (const NodeId first : {0U, size}) add_clique(span_of(first, size), edges);
    return sampled_evidence(pool, graph_of(2 * size, edges), {span_of(0, size)}, 10);
  };
  EXPECT_GT(evidence(100), 10);
  EXPECT_EQ(evidence(140), 0);
}

}  // namespace
}  // namespace moses
