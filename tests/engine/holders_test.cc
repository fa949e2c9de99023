#include "engine/model/holders.h"

#include <gtest/gtest.h>

#include <vector>

namespace moses {
namespace {

// Each community's id is its rate.
Holders<int> holders_of(const std::vector<CommunityId>& rates) {
  return {rates, [](CommunityId q) { return static_cast<int>(q); }};
}

TEST(Holders, ALoadTellsItsCommunitiesIfAllSumsDiffer) {
  const Holders holders = holders_of({3, 5, 6, 7});
  ASSERT_TRUE(holders.can_be_told());
  EXPECT_EQ(holders.set_of(0), 0);
  EXPECT_EQ(holders.set_of(3 + 7), 0b1001);
  EXPECT_EQ(holders.load_of(0b0110), 5 + 6);
  EXPECT_TRUE(holders_of({}).can_be_told());
}

TEST(Holders, NotIfTwoSumsAreEqualOrTheyAreTooMany) {
  EXPECT_FALSE(holders_of({4, 4}).can_be_told());
  EXPECT_FALSE(holders_of({2, 3, 5}).can_be_told());
  EXPECT_FALSE(holders_of({1, 4, 2, 3}).can_be_told());
  EXPECT_FALSE(holders_of({1, 2, 4, 8, 16}).can_be_told());
}

}  // namespace
}  // namespace moses
