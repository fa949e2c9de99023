#include "graph/runtime/system.h"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <limits>
#include <span>
#include <thread>

namespace moses {
namespace {

TEST(System, PagesKeepTheirContentsAsTheyGrow) {
  constexpr std::size_t kSize = 100'000;
  void* const first = map_pages(kSize);
  ASSERT_NE(first, nullptr);
  std::ranges::fill(std::span(static_cast<char*>(first), kSize), 'x');
  EXPECT_EQ(grow_pages(first, kSize, std::numeric_limits<std::size_t>::max() / 4), nullptr);
  const std::span all(static_cast<char*>(grow_pages(first, kSize, 50 * kSize)), 50 * kSize);
  advise_huge_pages(all.data(), all.size());
  EXPECT_EQ(std::ranges::count(all.first(kSize), 'x'), kSize);
  EXPECT_EQ(std::ranges::count(all, '\0'), 49 * kSize);
  munmap(all.data(), all.size());
}

TEST(System, ASemaphoreCountsItsPosts) {
  Semaphore there;
  Semaphore back;
  std::atomic<int> woken = 0;  // ThreadSanitizer does not see what a copied pipe orders
  there.post();
  const std::jthread waiter([&] {
    for (; woken < 2; ++woken) there.wait();
    back.post();
  });
  there.post();
  back.wait();
  EXPECT_EQ(woken, 2);
}

TEST(System, OnlyAnInterruptedCallIsRepeated) {
  int calls = 0;
  const auto fails_with = [&](int error) {
    return uninterrupted([&] {
      errno = error;
      return ++calls < 3 ? -1 : calls;
    });
  };
  EXPECT_EQ(fails_with(EIO), -1);
  EXPECT_EQ(fails_with(EINTR), 3);
}

}  // namespace
}  // namespace moses
