#include "engine/fitted/fitted.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/model/moses_model.h"
#include "engine/state/describe.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

TEST(Fitted, AWrongLoadFailsTheClosingCheck) {
  Pool pool(2);
  const auto [given, cover] = planted(100, 2, 2);
  const SearchGraph laid_out(pool, given, SearchGraph::Order::kGiven);
  State<MosesModel> state(pool, laid_out, cover);
  ASSERT_EQ(describe(pool, state, span_of(0, cover.size()), cover).status(), absl::OkStatus());
  state.shift_own_load(0, 1);
  EXPECT_THAT(describe(pool, state, span_of(0, cover.size()), cover).status().message(),
              HasSubstr("closing check"));
}

TEST(Fitted, ASearchKeepsTheIdsOfItsInitialCover) {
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
