#include "tools/cli/huge_pages.h"

#include <gtest/gtest.h>

namespace moses::cli {
namespace {

TEST(HugePages, AreOnlyForLargeBlocks) {
  EXPECT_EQ(HugePages(kHugePage, kHugePage / 4 - 1).size, 0);
  EXPECT_EQ(HugePages(kHugePage, kHugePage / 4).size, kHugePage);
}

TEST(HugePages, AreThoseThatTheBlockTouches) {
  EXPECT_EQ(HugePages(3 * kHugePage, kHugePage).size, kHugePage);
  const HugePages across(3 * kHugePage + 1, kHugePage);
  EXPECT_EQ(across.first, 3 * kHugePage);
  EXPECT_EQ(across.size, 2 * kHugePage);
}

}  // namespace
}  // namespace moses::cli
