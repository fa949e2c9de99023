#include "engine/control/options.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "moses/update.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

// None of those that the table has is at its default.
Options unusual_options() {
  return {.seed = ~std::uint64_t{0},
          .preset = Preset::kFast,
          .model = Model::kGroups,
          .engine = Engine::kReference,
          .time_limit = 0.1 + 0.2,
          .verify = true,
          .count = 1,
          .resolution = 1.0 / 3,
          .assign_all = true,
          .no_weights = true,
          .weighting = Weighting::kRaw,
          .runs = 3,
          .min_confidence = 0.25,
          .min_members = 4,
          .max_members = 9};
}

// A new field stops this from compiling, until it has a row or is named here as one that needs
// none.
TEST(OptionTable, HasEveryFieldOfThePublicStruct) {
  Options copy;
  copy_options(unusual_options(), copy, Reach::kCall);
  const auto& [seed, threads, preset, model, engine, initial_cover, time_limit, verify, on_progress,
               stop, count, resolution, assign_all, no_weights, initial_ids, weighting, runs,
               min_confidence, min_members, max_members] = copy;
  EXPECT_EQ(std::tie(seed, preset, model, engine, time_limit, verify, count, resolution, assign_all,
                     no_weights, weighting, runs, min_confidence),
            std::tuple(~std::uint64_t{0}, Preset::kFast, Model::kGroups, Engine::kReference,
                       std::optional(0.1 + 0.2), true, std::optional<std::size_t>(1),
                       std::optional(1.0 / 3), true, true, Weighting::kRaw, std::size_t{3},
                       std::optional(0.25)));
  EXPECT_TRUE(min_members == 4U && max_members == 9U);
  copy_options({}, copy, Reach::kInherited);
  EXPECT_TRUE(!count && !resolution && !assign_all && seed != 0);
}

TEST(OptionTable, AWordOfTheWrongTypeChangesNothing) {
  Options options = unusual_options();
  for (const Option& option : table_of(options)) {
    const std::string before = option.field.text();
    for (const char* word : {"", "nan", "1x"}) EXPECT_FALSE(option.field.set(word)) << option.name;
    EXPECT_EQ(option.field.text(), before);
  }
}

TEST(OptionTable, ATrackerSavesJustThoseThatShapeItsCovers) {
  Options options = unusual_options();
  options.engine = Engine::kParallel;
  options.runs = 1;
  options.min_confidence.reset();
  options.count.reset();
  const Tracker saved = Tracker::resume({graph_of(2, {{0, 1}}), {}}, {{0, 1}}, {}, options).value();
  const Tracker loaded = Tracker::load(saved.save()).value();
  const Options defaults;
  for (const Option& option : table_of(loaded.options())) {
    const OptionTable expected = table_of(option.reach >= Reach::kSaved ? options : defaults);
    EXPECT_EQ(option.field.text(), find_option(expected, option.name)->field.text()) << option.name;
  }
}

TEST(OptionTable, NoWeightsIsLikeAGraphWithoutThem) {
  Random random(1);
  const Graph plain = blocks(4, 12, 0.7, 0.2, random).graph;
  const Graph heavy = weighted(plain, [](NodeId u, NodeId v) { return u % 2 == v % 2 ? 9 : 1; });
  const auto objective = [](const Graph& graph, bool no_weights) {
    return detect(graph, {.model = Model::kGroups, .no_weights = no_weights}).value().fit.objective;
  };
  EXPECT_EQ(objective(heavy, true), objective(plain, false));
  EXPECT_NE(objective(heavy, false), objective(plain, false));
}

}  // namespace
}  // namespace moses
