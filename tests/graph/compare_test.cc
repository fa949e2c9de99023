#include "graph/measure/compare.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <vector>

#include "graph/runtime/random.h"

namespace moses {
namespace {

// The measures as they are defined, over all pairs of communities and all pairs of nodes.
class PlainMeasures {
 public:
  PlainMeasures(const Cover& first, const Cover& second) {
    std::set<NodeId> named;
    for (const Cover* cover : {&first, &second}) {
      for (const Community& members : *cover) named.insert(members.begin(), members.end());
    }
    nodes_ = named.size();
    for (const Community& members : first) first_.push_back(indicator(members, named));
    for (const Community& members : second) second_.push_back(indicator(members, named));
  }

  Comparison all() const {
    const Side a = side(first_, second_);
    const Side b = side(second_, first_);
    const double entropy = std::max(a.entropy, b.entropy);
    return {.nmi_lfk = 1 - (a.lost_share + b.lost_share) / 2,
            .nmi_max = entropy > 0 ? (a.entropy - a.lost + b.entropy - b.lost) / 2 / entropy : 1,
            .omega = omega(),
            .f1 = (a.f1 + b.f1) / 2};
  }

 private:
  using Indicator = std::vector<int>;
  using Indicators = std::vector<Indicator>;
  struct Side {
    double entropy = 0;
    double lost = 0;
    double lost_share = 0;
    double f1 = 0;
  };

  static Indicator indicator(const Community& members, const std::set<NodeId>& named) {
    Indicator holds;
    for (const NodeId v : named) holds.push_back(static_cast<int>(std::ranges::count(members, v)));
    return holds;
  }

  double h(double count) const {
    const double p = count / static_cast<double>(nodes_);
    return count > 0 ? -p * std::log(p) : 0;
  }

  Side side(const Indicators& cover, const Indicators& others) const {
    Side sums;
    for (const Indicator& x : cover) {
      const double size = std::reduce(x.begin(), x.end());
      const double entropy = h(size) + h(static_cast<double>(nodes_) - size);
      double lost = entropy;
      double f1 = 0;
      for (const Indicator& y : others) {
        std::vector<double> cells(4);
        for (std::size_t v = 0; v < nodes_; ++v) ++cells[2 * x[v] + y[v]];
        const double alike = h(cells[0]) + h(cells[3]);
        const double unlike = h(cells[1]) + h(cells[2]);
        const double known = h(cells[0] + cells[2]) + h(cells[1] + cells[3]);
        if (alike >= unlike) lost = std::min(lost, alike + unlike - known);
        f1 = std::max(f1, 2 * cells[3] / (2 * cells[3] + cells[1] + cells[2]));
      }
      sums.entropy += entropy;
      sums.lost += lost;
      const double unmatched = std::ranges::count(others, x) == 0 ? 1 : 0;
      sums.lost_share +=
          (entropy > 0 ? lost / entropy : unmatched) / static_cast<double>(cover.size());
      sums.f1 += f1 / static_cast<double>(cover.size());
    }
    return sums;
  }

  double omega() const {
    std::map<int, double> in_first;
    std::map<int, double> in_second;
    double pairs = 0;
    double agreed = 0;
    for (std::size_t u = 0; u < nodes_; ++u) {
      for (std::size_t v = 0; v < u; ++v) {
        const auto shared = [&](const Indicators& cover) {
          return static_cast<int>(
              std::ranges::count_if(cover, [&](const Indicator& x) { return x[u] + x[v] == 2; }));
        };
        ++pairs;
        ++in_first[shared(first_)];
        ++in_second[shared(second_)];
        agreed += shared(first_) == shared(second_) ? 1 : 0;
      }
    }
    if (agreed == pairs) return 1;
    double expected = 0;
    for (const auto& [count, number] : in_first) expected += number * in_second[count] / pairs;
    return (agreed - expected) / (pairs - expected);
  }

  std::size_t nodes_;
  Indicators first_;
  Indicators second_;
};

// Sizes run from one node to all, members are unsorted, and ids have gaps.
Cover random_cover(Random& random, NodeId nodes, std::size_t communities) {
  Community all(nodes);
  for (NodeId v = 0; v < nodes; ++v) all[v] = 37 * v;
  Cover cover(communities);
  for (Community& members : cover) {
    random.shuffle<NodeId>(all);
    members.assign(all.begin(), all.begin() + std::lround(std::pow(nodes, random.unit())));
  }
  return cover;
}

void expect_near(const Comparison& found, const Comparison& expected, double tolerance) {
  EXPECT_NEAR(found.nmi_lfk, expected.nmi_lfk, tolerance);
  EXPECT_NEAR(found.nmi_max, expected.nmi_max, tolerance);
  EXPECT_NEAR(found.omega, expected.omega, tolerance);
  EXPECT_NEAR(found.f1, expected.f1, tolerance);
}

TEST(Compare, GivesThePublishedValues) {
  const Comparison found = compare({{1, 2}, {3, 5}, {4}, {6}}, {{1, 3}, {4, 5}, {2}, {6}}).value();
  EXPECT_NEAR(found.nmi_lfk, 0.470025, 5e-7);
  EXPECT_NEAR(found.nmi_max, 0.423228, 5e-7);
}

TEST(Compare, OnlyLfkFlattersOneCommunityOfTwenty) {
  Cover truth(20);
  for (NodeId v = 0; v < 200; ++v) truth[v / 10].push_back(v);
  const Comparison found = compare({truth[0]}, truth).value();
  EXPECT_NEAR(found.nmi_lfk, 0.525, 1e-12);
  EXPECT_NEAR(found.nmi_max, 0.05, 1e-12);
  expect_near(compare(truth, truth).value(), {1, 1, 1, 1}, 1e-12);
}

TEST(Compare, MatchesThePlainDefinitions) {
  Random random(1);
  Pool pool(2);
  for (int trial = 0; trial < 200; ++trial) {
    SCOPED_TRACE(trial);
    const auto nodes = static_cast<NodeId>(1 + random.below(trial % 20 == 0 ? 300 : 50));
    const Cover first = random_cover(random, nodes, 1 + random.below(12));
    Cover second = random_cover(random, nodes, 1 + random.below(12));
    if (trial % 2 == 0) second.insert(second.end(), first.begin() + 1, first.end());
    expect_near(compare(pool, first, second).value(), PlainMeasures(first, second).all(), 1e-9);
  }
}

TEST(Compare, GivesOneForEqualCovers) {
  for (const Cover& cover : {Cover{}, Cover{{7}}, Cover{{1, 2, 3}}, Cover{{1, 2, 3, 4}, {1, 2}}}) {
    expect_near(compare(cover, cover).value(), {1, 1, 1, 1}, 0);
  }
  const Comparison split = compare({{1, 2, 3, 4}}, {{1, 2}, {3, 4}}).value();
  EXPECT_EQ(split.nmi_lfk, 0);
  EXPECT_EQ(split.nmi_max, 0);
}

TEST(Compare, MatchesThePlainDefinitionsBesideHubs) {
  Random random(3);
  const auto with_hubs = [&] {
    Cover cover(60);
    for (Community& members : cover) {
      std::set<NodeId> drawn = {static_cast<NodeId>(random.below(3)), 39};
      for (auto i = random.below(2) * random.below(20); i > 0; --i) drawn.insert(random.below(39));
      members.assign(drawn.begin(), drawn.end());
    }
    return cover;
  };
  for (int trial = 0; trial < 20; ++trial) {
    const Cover first = with_hubs();
    const Cover second = trial % 2 == 0 ? with_hubs() : random_cover(random, 3, 4);
    expect_near(compare(first, second, 1).value(), PlainMeasures(first, second).all(), 1e-9);
  }
}

// Walking the hub's memberships for each community or partner would take billions of steps.
TEST(Compare, TakesAHubInAllOfManyCommunities) {
  Cover cover;
  for (NodeId v = 1; v < 400'000; v += 10) {
    cover.push_back({0, v});
    cover.push_back({0, v, v + 1, v + 2, v + 3, v + 4, v + 5, v + 6, v + 7, v + 8});
  }
  expect_near(compare(cover, cover).value(), {1, 1, 1, 1}, 1e-12);
}

TEST(Compare, GivesTheSameBitsOnAnyThreads) {
  Random random(2);
  const Cover first = random_cover(random, 600, 100);
  const Cover second = random_cover(random, 600, 100);
  expect_near(compare(first, second, 8).value(), compare(first, second, 1).value(), 0);
}

// Few nodes are twins, and most lie in so few communities that their pairs are counted by sets.
TEST(Compare, MatchesThePlainDefinitionsWhereLargeCommunitiesCross) {
  Random random(2);
  Pool pool(2);
  const auto crossing = [&] {
    Cover cover(24);
    for (NodeId v = 0; v < 1000; ++v) {
      std::set<std::uint64_t> own;
      const std::size_t count = v % 50 == 0 ? 12 : 1 + v % 2;
      while (own.size() < count) own.insert(random.below(1 + random.below(cover.size())));
      for (const std::uint64_t q : own) cover[q].push_back(v);
    }
    return cover;
  };
  const Cover first = crossing();
  const Cover second = crossing();
  expect_near(compare(pool, first, second).value(), PlainMeasures(first, second).all(), 1e-9);
}

TEST(Compare, CountsTheBillionsOfPairsInGiants) {
  // Halves against odd and even: independent, so omega is that of chance, -1 / (n - 2).
  constexpr NodeId kNodes = 200000;
  Cover halves(2);
  Cover parities(2);
  for (NodeId v = 0; v < kNodes; ++v) {
    halves[2 * v / kNodes].push_back(v);
    parities[v % 2].push_back(v);
  }
  expect_near(compare(halves, parities).value(), {0, 0, -1.0 / (kNodes - 2), 0.5}, 1e-12);
}

TEST(Compare, IgnoresEmptyCommunitiesAndRefusesRepeatedMembers) {
  expect_near(compare({{}, {1, 2}, {3}}, {{3}, {2, 1}}).value(), {1, 1, 1, 1}, 1e-12);
  expect_near(compare({}, {{1, 2}}).value(), {0, 0, 0, 0}, 0);
  EXPECT_EQ(compare({{1}}, {{1}, {5, 2, 5}}).status().message(),
            "community 1 of the second cover holds node 5 twice");
}

}  // namespace
}  // namespace moses
