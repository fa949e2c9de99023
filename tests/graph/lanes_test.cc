#include "graph/runtime/lanes.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace moses {
namespace {

using ::testing::ElementsAre;

// The threads that each job got, added up if it ran twice.
std::vector<int> threads_for(int threads, const std::vector<std::size_t>& works) {
  Pool pool(threads);
  std::vector<int> got(works.size());
  side_by_side(pool, works, [&](Pool& own, std::size_t i) { got[i] += own.threads(); });
  return got;
}

TEST(Lanes, EachJobRunsOnceOnItsShareOfTheThreads) {
  EXPECT_THAT(threads_for(8, {}), ElementsAre());
  EXPECT_THAT(threads_for(8, {1, 2, 1}), ElementsAre(2, 4, 2));
  EXPECT_THAT(threads_for(2, {1, 1, 0, 1, 1}), ElementsAre(1, 1, 1, 1, 1));
  EXPECT_THAT(threads_for(1, {0, 0}), ElementsAre(1, 1));
}

TEST(Lanes, AJobWithOverTwoThirdsOfTheWorkGetsAllThreads) {
  EXPECT_THAT(threads_for(6, {4, 1, 1}), ElementsAre(4, 1, 1));
  EXPECT_THAT(threads_for(6, {5, 1, 1}), ElementsAre(6, 3, 3));
}

}  // namespace
}  // namespace moses
