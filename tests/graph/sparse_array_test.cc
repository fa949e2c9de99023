#include "graph/runtime/sparse_array.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <vector>

#include "graph/runtime/random.h"
#include "graph/runtime/tally.h"

namespace moses {
namespace {

using Sparse = SparseArray<std::uint32_t>;
constexpr std::size_t kMostInSmallArray = Sparse::kSmallBytes / sizeof(std::uint32_t);

TEST(SparseArray, IsAnArrayWhileThatIsSmall) {
  EXPECT_TRUE(Sparse(kMostInSmallArray).is_array());
  EXPECT_FALSE(Sparse(kMostInSmallArray + 1).is_array());
}

TEST(SparseArray, AgreesWithAMapAsItGrowsIntoAnArray) {
  constexpr std::size_t kBound = kMostInSmallArray + 1;
  Sparse sparse(kBound);
  Random random(1);
  for (const std::size_t rows : {1, 20, 3, 500, 2}) {
    const bool was_array = sparse.is_array();
    std::map<std::uint32_t, std::uint32_t> plain;
    std::vector<std::uint32_t> all;
    for (std::size_t row = 0; row < rows; ++row) {
      std::vector<std::uint32_t> keys(100);
      for (std::uint32_t& key : keys) key = random.below(row % 2 == 0 ? kBound : 500);
      const std::uint32_t* const places = sparse.places_of(keys);
      for (std::size_t i = 0; i < keys.size(); ++i) sparse.data()[places[i]] += i + 1;
      for (std::size_t i = 0; i < keys.size(); ++i) plain[keys[i]] += i + 1;
      ++sparse.at(keys.back());
      ++plain[keys.back()];
      all.insert(all.end(), keys.begin(), keys.end());
    }
    EXPECT_EQ(sparse.is_array(), was_array || rows == 500);
    for (std::uint32_t key = 0; key < 2000; ++key) plain.try_emplace(key, 0);
    for (const auto& [key, value] : plain) ASSERT_EQ(sparse.reader()(key), value);
    sparse.clear(all);
    for (const auto& [key, value] : plain) ASSERT_EQ(sparse[key], 0);
  }
}

TEST(Tally, GivesItsKeysAsFirstMetInAnArrayAndInATable) {
  for (const std::size_t bound : {std::size_t{1000}, 100 * kMostInSmallArray}) {
    Tally<int> tally;
    for (int task = 0; task < 2; ++task) {
      tally.make_room(bound);
      tally.add(999, 1);
      tally.add_many(2000, [](auto add) {
        for (std::uint32_t i = 0; i < 2000; ++i) add(i % 1000, 2);
      });
      std::vector<std::pair<std::uint32_t, int>> expected = {{999, 5}};
      for (std::uint32_t key = 0; key < 999; ++key) expected.emplace_back(key, 4);
      std::vector<std::pair<std::uint32_t, int>> drained;
      tally.drain([&](std::uint32_t key, int sum) { drained.emplace_back(key, sum); });
      EXPECT_EQ(drained, expected);
    }
  }
}

}  // namespace
}  // namespace moses
