// The parts that a reconciler is made of.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>

#include "engine/parallel/commit/claim_map.h"
#include "engine/parallel/commit/contests.h"
#include "engine/parallel/commit/turns.h"
#include "graph/runtime/random.h"

namespace moses {
namespace {

TEST(ClaimMap, GivesEachEdgeOnePlaceOnManyThreads) {
  Pool pool(8);
  constexpr std::size_t kClaims = 50'000;
  const auto arc_of = [](std::size_t i) { return Random(3, i).below(20'000) * 3; };
  ClaimMap<std::int32_t> map;
  map.reset(pool, kClaims);
  std::vector<std::uint32_t> places(kClaims);
  pool.for_each(kClaims, 64, [&](std::size_t i) { places[i] = map.claim(arc_of(i)); });
  std::map<ArcId, std::uint32_t> plain;
  for (std::size_t i = 0; i < kClaims; ++i) {
    ASSERT_EQ(plain.try_emplace(arc_of(i), places[i]).first->second, places[i]);
    ASSERT_EQ(map[places[i]].key, arc_of(i) + 1);
    ASSERT_EQ(map[places[i]].shift, 0);
  }
}

TEST(Contests, FindTheEdgesOfSeveralProposalsInEachBatch) {
  Pool pool(8);
  constexpr ArcId kArcs = 5000;
  struct Change {
    ArcId arc;
  };
  Contests contests(pool, kArcs);
  Random random(4);
  for (int batch = 0; batch < 3; ++batch) {
    std::vector<std::vector<Change>> proposals(100);
    std::vector<int> plain(kArcs);
    for (std::vector<Change>& changes : proposals) {
      for (ArcId arc = random.below(kArcs); arc < kArcs && changes.size() < 50;
           arc += 1 + random.below(20)) {
        changes.push_back({arc});
        ++plain[arc];
      }
    }
    EXPECT_EQ(pool.sum<std::size_t>(proposals.size(), 1,
                                    [&](std::size_t i) { return contests.enter(proposals[i]); }),
              std::ranges::count_if(plain, [](int count) { return count > 1; }));
    for (ArcId arc = 0; arc < kArcs; ++arc) ASSERT_EQ(contests.is_contested(arc), plain[arc] > 1);
    pool.for_each(proposals.size(), 1, [&](std::size_t i) { contests.leave(proposals[i]); });
  }
}

TEST(Turns, GoByGainUnlessTwoAreNearOrOutOfRange) {
  Pool pool(1);
  const std::vector<double> gains = {-5, 0.9, 1.1, 1030, 1040, 1070, 3e9, 5e9};
  Turns turns;
  turns.rank(pool, gains.size(),
             [&](std::size_t i) { return std::pair(to_score(gains[i]), std::size_t{0}); });
  std::vector<std::uint32_t> order;
  for (const Turns::Turn& turn : turns) order.push_back(turn.proposal);
  EXPECT_THAT(order, ::testing::ElementsAre(6, 7, 5, 3, 4, 2, 0, 1));
}

TEST(Turns, SharesCoverEachListOfSmallAndGiantProposalsOnce) {
  Pool pool(2);
  std::vector<std::vector<int>> lists;
  for (const std::size_t size : {0, 3, 9000, 1, 700}) lists.emplace_back(size);
  std::vector<int> firsts(lists.size());
  Turns turns;
  turns.rank(pool, lists.size(),
             [&](std::size_t i) { return std::pair(Score{0}, 3 * lists[i].size()); });
  turns.for_each_share(pool, [&](const Turns::Turn& turn, Share share) {
    for (int& visits : share.of(lists[turn.proposal])) ++visits;
    if (share.is_first()) ++firsts[turn.proposal];
  });
  EXPECT_THAT(lists, ::testing::Each(::testing::Each(1)));
  EXPECT_THAT(firsts, ::testing::Each(1));
}

}  // namespace
}  // namespace moses
