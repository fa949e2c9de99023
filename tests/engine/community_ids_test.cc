#include "engine/layout/community_ids.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "graph/runtime/random.h"

namespace moses {
namespace {

TEST(CommunityIds, AgreeWithASetAsTheyGrowAndShrink) {
  for (const CommunityId range : {40, 300, 5000, 100'000}) {
    Random random(range);
    CommunityIds ids;
    std::set<CommunityId> plain;
    for (CommunityId step = 1; step <= 600; ++step) {
      // Later ids are higher, as in a search.
      const auto q = static_cast<CommunityId>(random.below(1 + range * step / 600));
      const auto next = plain.lower_bound(q);
      if (next != plain.end() && (*next == q || step % 4 == 0)) {
        ids.erase(*next);
        ASSERT_FALSE(ids.contains(plain.extract(next).value()));
      } else {
        ids.insert(q);
        plain.insert(q);
      }
    }
    EXPECT_THAT(std::vector(ids.begin(), ids.end()), ::testing::ElementsAreArray(plain));
    for (CommunityId q = 0; q < 3 * range; ++q) ASSERT_EQ(ids.contains(q), plain.contains(q)) << q;
  }
}

TEST(CommunityIds, HaveBitsOnlyWhileLongAndNotTooSparse) {
  CommunityIds ids;
  for (CommunityId q = 0; q < CommunityIds::kLong / 2; ++q) ids.insert(q);
  EXPECT_FALSE(ids.has_bits());
  constexpr CommunityId kTooHigh = CommunityIds::kLong * CommunityIds::kMostBitsPerId;
  ids.insert(kTooHigh - 1);
  EXPECT_TRUE(ids.has_bits());
  ids.insert(kTooHigh);
  EXPECT_FALSE(ids.has_bits());
  EXPECT_TRUE(ids.contains(kTooHigh - 1) && ids.contains(kTooHigh) && !ids.contains(kTooHigh - 2));
}

}  // namespace
}  // namespace moses
