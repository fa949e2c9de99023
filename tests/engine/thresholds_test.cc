// No constant of the search may cost exactness or repeatability. Small graphs would reach few of
// the thresholds, so here those are drawn at random from values on both sides of what such graphs
// have.
#include <gtest/gtest.h>

#include <initializer_list>
#include <tuple>

#include "engine/entry/detect.h"
#include "engine/fitted/bounds.h"
#include "engine/parallel/tuning.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

Tuning drawn_tuning(Tuning tuning, Random& random) {
  const auto draw = [&]<typename T>(T& value,
                                    std::initializer_list<std::type_identity_t<T>> others) {
    if (const auto i = random.below(others.size() + 1); i < others.size())
      value = others.begin()[i];
  };
  auto& [start, restarts, rounds, prices, economy, growth, revisions, tally, batches, partitions,
         choices, chance, hastens, runs, updates, bounds, levels] = tuning;
  draw(start.first_density, {0.3, 0.99});
  draw(start.middling_density, {0, 1});
  draw(start.first_seeds, {1});
  draw(start.fewest_seeds, {1});
  draw(start.most_seeds, {2, 64});
  draw(start.enough_edges, {1, 500});
  draw(start.least_swelling, {0.1});
  draw(start.most_swelling, {1});
  restarts.affordable_edges = 0;
  restarts.fewest_if_nothing = 1;
  draw(restarts.next_to_nothing, {0, 1});
  draw(rounds.fewest_seeds, {1});
  draw(rounds.tune_share, {0, 0.9});
  draw(rounds.revise_share, {0, 0.9});
  draw(rounds.few_pruned, {0, 1});
  draw(rounds.most_passes, {0, 20});
  for (Price* price :
       {&prices.cores, &prices.expansion, &prices.revision, &prices.tuning, &prices.swelling}) {
    draw(price->per_pass, {0, 0.01});
    draw(price->credit, {0});
  }
  draw(economy.least_credit, {0});
  draw(economy.large_arcs, {1, 20'000});
  draw(growth.margin, {0, 20});
  draw(growth.hub_degree, {4, 30});
  draw(growth.hub_factor, {0, 2});
  draw(growth.cached_nodes, {0});
  draw(growth.members_per_stride, {1, 3});
  draw(growth.near_best, {0, 1});
  draw(growth.hope, {0, to_score(100)});
  draw(growth.polish_passes, {0, 1});
  draw(revisions.smallest_split, {4, 20});
  draw(revisions.seed_tries, {1});
  draw(revisions.most_memberships, {2, 10});
  draw(revisions.margin, {0, 10});
  draw(tally.links_per_edge, {0, 2});
  draw(tally.spare_links, {0});
  draw(tally.hub_memberships, {0, 4});
  draw(tally.least_share, {0.01F, 1});
  draw(tally.communities_per_link, {0, 1000});
  draw(tally.fewest_tries, {0, 1});
  draw(tally.edges_per_try, {1});
  draw(tally.steps_per_ask, {0, 1, 1000});
  draw(batches.first_seeds, {1, 512});
  draw(batches.useful_seeds, {1});
  draw(batches.most_seeds, {32});
  draw(batches.giant_share, {0});
  draw(batches.least_giant, {300, 2000});
  draw(batches.first_giants, {0});
  draw(batches.least_room, {100});
  draw(batches.fewest_tunings, {1, 100});
  draw(batches.arcs_per_run, {1, 32});
  draw(batches.runs_per_tuning, {4});
  draw(batches.nodes_per_first_member, {1});
  draw(batches.most_revisions, {1});
  draw(partitions.tolerance, {-1, 1});
  partitions.affordable_edges = 1 << 14;
  draw(partitions.affordable_edges, {0});
  draw(partitions.fewest_starts, {1, 5});
  draw(partitions.hope, {0, 1});
  draw(partitions.slight_charge, {0, 1});
  draw(partitions.repeated_edges, {0});
  draw(partitions.most_cycles, {0, 1});
  draw(partitions.sweep_tolerance, {0, 10});
  draw(partitions.most_sweeps, {1});
  draw(partitions.arcs_per_task, {1, 16});
  draw(partitions.merge_share, {0, 1});
  draw(partitions.overlap_tolerance, {1});
  draw(choices.hub_memberships, {0, 1});
  draw(choices.most_tries, {1, 2});
  draw(chance.sure_evidence, {-1e9, 1e9});
  chance.most_copies = 2;
  draw(chance.affordable_edges, {0});
  draw(start.follows_default, {false});
  draw(batches.useful_revisions, {1});
  draw(tally.few_hubs, {0, 1000});
  draw(start.edges_per_seed, {1, 1000});
  draw(batches.first_part, {1});
  draw(batches.crowded_percent, {0, 100});
  draw(batches.few_lost, {0});
  draw(batches.calm_percent, {0, 100});
  draw(batches.fewest_giants, {0});
  draw(batches.paying_growth, {1});
  draw(partitions.batch_bits, {1, 6});
  draw(partitions.count_step, {1000});
  draw(partitions.count_halvings, {0});
  draw(partitions.usual_gain, {0.1, 1000});
  draw(restarts.nearly_all, {0, 2});
  draw(chance.fitted_edges, {0});
  draw(runs.edges_per_thread, {1, 500});
  draw(runs.hub_memberships, {0, 2});
  draw(bounds.largest_part, {0, 0.99});
  draw(bounds.hub_degree, {0, 4});
  draw(hastens, {false});
  draw(start.most_growth, {8});
  draw(economy.barren_passes, {0});
  draw(economy.longest_share, {0});
  draw(economy.least_longest, {200, 3000});
  draw(growth.rate_change, {1, 1000});
  draw(batches.least_hub_runs, {0});
  draw(batches.hubs_per_tuning, {1, 1000});
  draw(partitions.seeding_sweeps, {0});
  draw(partitions.least_link, {0.25F, 0.9F});
  draw(partitions.next_cycle, {0, 0.4});
  draw(partitions.large_level, {0});
  draw(start.fits_cores, {false});
  draw(restarts.most_behind, {-1, 0});
  draw(partitions.few_pruned, {0.02, 1});
  return tuning;
}

class ThresholdsTest : public ::testing::TestWithParam<std::tuple<Model, Preset>> {};

INSTANTIATE_TEST_SUITE_P(
    All, ThresholdsTest,
    ::testing::Combine(::testing::Values(Model::kMoses, Model::kDegreeCorrected, Model::kGroups),
                       ::testing::Values(Preset::kFast, Preset::kDefault, Preset::kStrong)));

TEST_P(ThresholdsTest, AnyValuesStayExactAndRepeatOnAnyThreads) {
  const auto [model, preset] = GetParam();
  Pool one(1);
  std::array<Pool, 2> many = {Pool(2), Pool(5)};
  constexpr std::uint64_t kTrials = 8;
  std::size_t communities = 0;
  for (std::uint64_t seed = 0; seed < kTrials; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed, 3 * static_cast<int>(model) + static_cast<int>(preset));
    Graph graph =
        (seed % 4 == 0 ? planted(120, 3, seed) : around_hubs(100, 2 + seed, random)).graph;
    const Tuning tuning = drawn_tuning(tuning_for(preset, model), random);
    Options options = {
        .seed = seed, .model = model, .assign_all = seed % 3 == 2, .runs = seed == 5 ? 3U : 1U};
    if (model == Model::kGroups) {
      if (seed % 2 == 1) graph = weighted(graph, [&](NodeId, NodeId) { return random.unit(); });
      if (seed >= kTrials / 2) options.count = 1 + random.below(40);
    }
    if (seed == 1 || seed == 2)
      std::tie(options.min_members, options.max_members) = std::pair(7, 5 + 4 * seed);
    const auto threaded = detect(many[seed % 2], graph, options, tuning);
    options.verify = true;
    const auto verified = detect(one, graph, options, tuning);
    ASSERT_EQ(verified.status(), absl::OkStatus());
    ASSERT_EQ(threaded.status(), absl::OkStatus());
    EXPECT_EQ(threaded->cover, verified->cover);
    EXPECT_EQ(threaded->fit.objective, verified->fit.objective);
    EXPECT_EQ(threaded->beyond_chance, verified->beyond_chance);
    EXPECT_EQ(verified->cover.size(), options.count.value_or(verified->cover.size()));
    for (const Community& members : verified->cover) {
      EXPECT_TRUE(is_connected(graph, members) || (options.count && options.assign_all));
      EXPECT_TRUE(Bounds(options).hold(members.size()));
    }
    communities += verified->cover.size();
  }
  EXPECT_GT(communities, (model == Model::kGroups ? 4 : 8) * kTrials);
}

class AgainstOtherSearches : public ::testing::TestWithParam<Model> {};

INSTANTIATE_TEST_SUITE_P(Models, AgainstOtherSearches,
                         ::testing::Values(Model::kMoses, Model::kDegreeCorrected));

TEST_P(AgainstOtherSearches, TheParallelEngineFitsNoWorseThanTheReference) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    const Graph graph =
        (seed % 2 == 0 ? planted(250, 2 + seed, seed) : around_hubs(300, 8, random)).graph;
    const auto ratio = [&](Engine engine) {
      return detect(graph, {.seed = seed, .threads = 2, .model = GetParam(), .engine = engine})
          .value()
          .fit.ratio;
    };
    EXPECT_LT(ratio(Engine::kParallel), ratio(Engine::kReference) + 0.002) << seed;
  }
}

TEST_P(AgainstOtherSearches, StrongFitsNoWorseThanTheDefault) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    const Graph graph = around_hubs(100, 8, random).graph;
    const auto objective = [&](Preset preset) {
      return detect(graph, {.seed = seed, .threads = 2, .preset = preset, .model = GetParam()})
          .value()
          .fit.objective;
    };
    EXPECT_GE(objective(Preset::kStrong), objective(Preset::kDefault)) << seed;
  }
}

}  // namespace
}  // namespace moses
