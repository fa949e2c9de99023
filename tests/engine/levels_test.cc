#include "engine/combine/levels.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>

#include "engine/combine/dendrogram.h"
#include "engine/combine/unions.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// Three wings, each of two rooms, each of two tables of 8.
Graph nested_blocks() {
  Random random(3);
  return draw_graph(96, random, [](NodeId u, NodeId v) {
    if (u / 16 == v / 16) return u / 8 == v / 8 || (u + v) % 8 < 3 ? 1 : 0;
    return u / 32 == v / 32 && (u + v) % 16 == 0 ? 1 : 0;
  });
}

Cover spans_of(NodeId size, NodeId nodes) {
  Cover cover;
  for (NodeId first = 0; first < nodes; first += size) cover.push_back(span_of(first, size));
  return cover;
}

std::vector<Level::Kind> kinds_in(const Hierarchy& found) {
  std::vector<Level::Kind> kinds;
  kinds.reserve(found.levels.size());
  for (const Level& level : found.levels) kinds.push_back(level.kind);
  return kinds;
}

// Looks at every linked pair for each join.
std::vector<double> plain_ratios(std::vector<std::vector<double>> weights,
                                 std::vector<double> strengths) {
  const double total = std::accumulate(strengths.begin(), strengths.end(), 0.0);
  for (std::vector<double> ratios;;) {
    std::tuple<double, std::size_t, std::size_t> best;
    for (std::size_t a = 0; a < weights.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b)
        best = std::max(best, {weights[a][b] * total / strengths[a] / strengths[b], a, b});
    }
    const auto [ratio, a, b] = best;
    if (ratio == 0) return ratios;
    ratios.push_back(ratio);
    strengths[a] += strengths[b];
    for (std::size_t c = 0; c < weights.size(); ++c) {
      weights[c][a] = weights[a][c] += std::exchange(weights[b][c], 0);
      weights[c][b] = 0;
    }
  }
}

TEST(Dendrogram, JoinsAsThePlainMethodDoes) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    std::vector<Cluster> clusters(25);
    std::vector weights(clusters.size(), std::vector<double>(clusters.size()));
    std::vector<double> strengths;
    for (std::uint32_t a = 0; a < clusters.size(); ++a) {
      clusters[a].strength = static_cast<std::int64_t>(1 + random.below(1 << 20));
      strengths.push_back(static_cast<double>(clusters[a].strength));
      for (std::uint32_t b = 0; b < a; ++b) {
        if (random.below(b == 0 ? 2 : 2 + seed) != 0) continue;
        const auto weight = static_cast<std::int64_t>(1 + random.below(1 << 20));
        clusters[a].links.push_back({b, weight});
        clusters[b].links.push_back({a, weight});
        weights[a][b] = weights[b][a] = static_cast<double>(weight);
      }
    }
    const std::vector<Join> joins = dendrogram_of(clusters);
    const std::vector<double> ratios = plain_ratios(weights, strengths);
    ASSERT_EQ(joins.size(), ratios.size());
    for (std::size_t i = 0; i < joins.size(); ++i)
      EXPECT_NEAR(joins[i].ratio / ratios[i], 1, 1e-12) << seed;
  }
}

TEST(Dendrogram, EndsWhereAllLinksTie) {
  std::vector<Cluster> ring(12);
  for (std::uint32_t a = 0; a < 12; ++a) ring[a] = {2, {{(a + 1) % 12, 1}, {(a + 11) % 12, 1}}};
  EXPECT_EQ(dendrogram_of(ring).size(), 11);
}

TEST(Unions, StandWhereAGapAndAStepAreWideEnough) {
  const Graph graph = nested_blocks();
  const Cover tables = spans_of(8, 96);
  const Fit fit = score(graph, tables, Model::kGroups, 1).value();
  const auto unions = [&](const Tuning::Levels& tuning) {
    Pool pool(1);
    std::vector<Cover> levels = unions_of(pool, graph, tables, fit, Weighting::kDamped, tuning);
    for (Cover& cover : levels) std::ranges::sort(cover);
    return levels;
  };
  const Cover wings = spans_of(32, 96);
  const Cover rooms = spans_of(16, 96);
  EXPECT_THAT(unions({}), ElementsAre(wings, rooms));
  // Halving the communities is a step of ln 2.
  EXPECT_THAT(unions({.least_step = 0.69}), ElementsAre(wings, rooms));
  EXPECT_THAT(unions({.least_step = 0.70}), ElementsAre(wings));
  EXPECT_THAT(unions({.most_merged = 1}), ElementsAre(wings));
  // The wings are components, so no gap is too wide for them.
  EXPECT_THAT(unions({.least_gap = 9, .wide_step = 0.69}), ElementsAre(wings, rooms));
  EXPECT_THAT(unions({.least_gap = 9, .wide_step = 0.70}), ElementsAre(wings));
}

TEST(Hierarchy, HasEachPlantedScaleWithItsParentsAndFitOnAnyThreads) {
  const Graph graph = nested_blocks();
  const Hierarchy found = hierarchy(graph, {.threads = 1, .verify = true}).value();
  const Hierarchy threaded = hierarchy(graph, {.threads = 5}).value();
  ASSERT_EQ(kinds_in(threaded), kinds_in(found));
  ASSERT_EQ(found.levels.size(), 3);  // The circles would repeat the rooms.
  std::uint64_t next = 1;
  for (std::size_t i = 0; i < found.levels.size(); ++i) {
    const Level& level = found.levels[i];
    EXPECT_EQ(level.cover, threaded.levels[i].cover);
    EXPECT_EQ(level.fit.objective, threaded.levels[i].fit.objective);
    for (const std::uint64_t id : level.ids.values) EXPECT_EQ(id, next++);
    EXPECT_EQ(level.cover, spans_of(32 >> i, 96));
    EXPECT_NEAR(level.fit.objective, score(graph, level.cover, Model::kGroups, 1)->objective, 1e-3);
    for (std::size_t q = 0; q < level.cover.size(); ++q)
      EXPECT_EQ(level.parents[q], i == 0 ? Level::kNoParent : found.levels[i - 1].ids[q / 2]);
  }
}

// Two cliques that meet so often that the whole graph takes them for one group, and 20 that stand
// alone.
Graph twins_among_cliques() {
  Random random(1);
  return draw_graph(176, random, [](NodeId u, NodeId v) {
    return u / 8 == v / 8 ? 1 : v < 16 ? 0.4 : 0;
  });
}

TEST(Hierarchy, ASplitOrTheCirclesAreALevelOnlyIfTheyAddEnough) {
  const Graph graph = twins_among_cliques();
  const auto kinds = [&](const Tuning::Levels& tuning) {
    Pool pool(1);
    return kinds_in(find_levels(pool, graph, {.preset = Preset::kFast}, tuning).value());
  };
  EXPECT_THAT(kinds({.smallest_split = 16, .least_split = 0.09, .repeating = 0.5}),
              ElementsAre(Level::Kind::kGroups, Level::Kind::kSplit));
  EXPECT_THAT(kinds({.least_split = 0.1, .repeating = 1}),
              ElementsAre(Level::Kind::kGroups, Level::Kind::kCircles));
  EXPECT_THAT(kinds({.smallest_split = 17, .repeating = 0.5}), ElementsAre(Level::Kind::kGroups));
}

TEST(Hierarchy, OfNoiseOrOfNoEdgesHasNoLevel) {
  Random random(2);
  for (const double chance : {0.0, 0.06}) {
    const Hierarchy found =
        hierarchy(draw_graph(150, random, [&](NodeId, NodeId) { return chance; }), {.threads = 1})
            .value();
    EXPECT_TRUE(found.levels.empty() && found.outcome == Outcome::kFinished);
  }
}

TEST(Hierarchy, ThatIsStoppedKeepsTheLevelsSoFar) {
  std::stop_source stop;
  const auto stop_at_a_union = [&](const Progress& progress) {
    if (progress.phase == "merged") stop.request_stop();
  };
  const Hierarchy found =
      hierarchy(nested_blocks(),
                {.threads = 1, .on_progress = stop_at_a_union, .stop = stop.get_token()})
          .value();
  EXPECT_EQ(found.outcome, Outcome::kStopped);
  ASSERT_GE(found.levels.size(), 2);
  EXPECT_EQ(found.levels.back().kind, Level::Kind::kGroups);
  EXPECT_EQ(hierarchy(nested_blocks(), {.time_limit = 0})->outcome, Outcome::kTimeLimit);
}

TEST(Hierarchy, RefusesTheOptionsThatItChoosesItself) {
  const auto fault = [](const Options& options) {
    return std::string(hierarchy({}, options).status().message());
  };
  EXPECT_THAT(fault({.model = Model::kGroups}), HasSubstr("no model"));
  EXPECT_THAT(fault({.max_members = 9}), HasSubstr("no max members"));
  EXPECT_THAT(fault({.initial_cover = {{0, 1}}}), HasSubstr("no initial cover"));
  EXPECT_EQ(fault({.seed = 3, .assign_all = true, .no_weights = true}), "");
}

TEST(Hierarchy, AParentIsTheSmallestOfThoseThatHoldMost) {
  Pool pool(1);
  const Level above = {.kind = Level::Kind::kGroups,
                       .cover = {{0, 1, 2, 3}, {2, 3, 4}},
                       .fit = {},
                       .ids = {{7, 8}},
                       .parents = {}};
  EXPECT_THAT(parents_in(pool, 7, above, {{1, 2, 3}, {2, 3}, {4, 5}, {5, 6}}),
              ElementsAre(7, 8, 8, Level::kNoParent));
}

}  // namespace
}  // namespace moses
