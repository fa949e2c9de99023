#include "graph/runtime/pool.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <tbb/global_control.h>
#include <tbb/info.h>

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <numeric>
#include <set>
#include <stdexcept>
#include <thread>
#include <vector>

#include <latch>
#include "graph/runtime/random.h"
#include "graph/runtime/spin_lock.h"

#include "graph/runtime/limits.h"

namespace moses {
namespace {

using ::testing::Each;
using ::testing::ElementsAreArray;

class PoolTest : public ::testing::TestWithParam<int> {
 protected:
  Pool pool{GetParam()};
};

INSTANTIATE_TEST_SUITE_P(Threads, PoolTest, ::testing::Values(1, 2, 3, 8, 64));

// Each task waits for all the others, which only that many threads at once can satisfy.
TEST_P(PoolTest, AllThreadsReallyRunAtOnce) {
  const std::size_t count = GetParam();
  std::mutex mutex;
  std::condition_variable arrival;
  std::set<std::thread::id> threads;
  std::set<int> workers;
  pool.for_each(count, 1, [&](std::size_t /*task*/, int worker) {
    std::unique_lock lock(mutex);
    threads.insert(std::this_thread::get_id());
    workers.insert(worker);
    arrival.notify_all();
    ASSERT_TRUE(
        arrival.wait_for(lock, std::chrono::minutes(2), [&] { return threads.size() == count; }));
  });
  EXPECT_EQ(workers.size(), count);
  EXPECT_EQ(*workers.rbegin(), pool.threads() - 1);
}

TEST_P(PoolTest, BlocksTileTheRangeOnce) {
  for (const std::size_t n : {0, 1, 7, 8, 1000}) {
    std::vector<int> visits(n);
    pool.for_blocks(n, 7, [&](Block block) {
      EXPECT_EQ(block.begin, block.index * 7);
      EXPECT_EQ(block.end, std::min(n, block.begin + 7));
      for (std::size_t i = block.begin; i < block.end; ++i) ++visits[i];
    });
    EXPECT_THAT(visits, Each(1));
  }
}

TEST_P(PoolTest, RealSumsRoundAsOnOneThread) {
  const auto term = [](std::size_t i) { return Random(1, i).unit() * (i % 3 == 0 ? 1e12 : 1); };
  EXPECT_EQ(pool.sum<double>(5000, 16, term), Pool(1).sum<double>(5000, 16, term));
  EXPECT_EQ(pool.sum<std::size_t>(5000, 16, [](std::size_t i) { return i; }), 5000 * 4999 / 2);
}

TEST_P(PoolTest, ScanEqualsThePlainOne) {
  Buffer<std::size_t> values = pool.filled<std::size_t>(3 * Pool::kCheapGrain + 5, 2);
  values[Pool::kCheapGrain] = 9;
  Buffer<std::size_t> expected(values.size());
  std::exclusive_scan(values.begin(), values.end(), expected.begin(), std::size_t{0});
  EXPECT_EQ(pool.exclusive_scan(std::span(values)), 2 * values.size() + 7);
  EXPECT_EQ(values, expected);
}

TEST_P(PoolTest, GatherKeepsTheOrderOfIndices) {
  const auto emit = [](std::size_t i, std::vector<std::size_t>& out) {
    out.insert(out.end(), i % 3, i);
  };
  std::vector<std::size_t> expected;
  for (std::size_t i = 0; i < 500; ++i) emit(i, expected);
  EXPECT_THAT(pool.gather<std::size_t>(500, 4, emit), ElementsAreArray(expected));
}

// No atomics here, so under ThreadSanitizer this also holds fork and join to their annotations.
TEST_P(PoolTest, WorkersKeepTheirOwnValuesAcrossLoops) {
  PerWorker<std::size_t> counts(pool);
  for (std::size_t step = 1; step <= 50; ++step) {
    pool.for_each(200, 1, [&](std::size_t /*task*/, int worker) { counts[worker] += step; });
  }
  std::size_t total = 0;
  counts.for_each([&](std::size_t count) { total += count; });
  EXPECT_EQ(total, 200 * (50 * 51 / 2));
}

TEST_P(PoolTest, AnExceptionReachesTheCallerAndThePoolGoesOn) {
  const auto fail = [](std::size_t i) {
    if (i % 100 == 99) throw std::runtime_error("planted");
  };
  for (int round = 0; round < 10; ++round) {
    EXPECT_THAT([&] { pool.for_each(1000, 1, fail); },
                ::testing::ThrowsMessage<std::runtime_error>(::testing::StrEq("planted")));
    EXPECT_EQ(pool.sum<int>(1000, 1, [](std::size_t /*task*/) { return 1; }), 1000);
  }
}

TEST_P(PoolTest, TheLedgerCountsOnlyLoopsOfSeveralBlocks) {
  pool.ledger().enter("phase");
  pool.for_each(10, 10, [](std::size_t /*task*/) {});
  pool.for_each(11, 10, [](std::size_t /*task*/) {});
  EXPECT_EQ(pool.ledger().phases().at(0).loops, 1);
}

TEST(Pool, ZeroThreadsMeansAllCores) { EXPECT_EQ(Pool(0).threads(), available_threads()); }

TEST(Pool, RunsMoreThreadsThanCoresAtOnceAndInSilence) {
  ::testing::internal::CaptureStderr();
  Pool pool(available_threads() + 3);
  std::latch all(pool.threads());
  pool.for_each(pool.threads(), 1, [&](std::size_t /*task*/) { all.arrive_and_wait(); });
  EXPECT_EQ(pool.threads(), available_threads() + 3);
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
}

TEST(Pool, KeepsToTheHostsLimit) {
  const int limit = tbb::info::default_concurrency() + 1;
  const tbb::global_control control(tbb::global_control::max_allowed_parallelism, limit);
  EXPECT_EQ(Pool(limit).threads(), limit);
  EXPECT_EQ(Pool(limit + 1).threads(), limit);
}

TEST(SpinLock, LetsOneThreadInAtATime) {
  Pool pool(4);
  SpinLock lock;
  std::size_t count = 0;
  pool.for_each(100'000, 100, [&](std::size_t) {
    const std::scoped_lock held(lock);
    ++count;
  });
  EXPECT_EQ(count, 100'000);
}

}  // namespace
}  // namespace moses
