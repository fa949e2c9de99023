#include "graph/measure/naming.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>

#include "graph/runtime/random.h"

namespace moses {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

Attribute attribute_of(std::string name, NodeId nodes,
                       const std::function<std::string(NodeId)>& value) {
  Attribute attribute = {std::move(name), {}};
  for (NodeId v = 0; v < nodes; ++v) attribute.values.push_back(value(v));
  return attribute;
}

Community nodes_from(NodeId begin, NodeId end) {
  Community members(end - begin);
  std::iota(members.begin(), members.end(), begin);
  return members;
}

std::vector<std::string> names_for(const Cover& cover, const std::vector<Attribute>& attributes,
                                   const std::vector<std::vector<double>>& strengths = {},
                                   int threads = 1) {
  Pool pool(threads);
  Labels labels;
  for (std::size_t v = 0; v < attributes[0].values.size(); ++v)
    labels.push_back("n" + std::to_string(v));
  return Namer(pool, labels, attributes).labels_of(pool, cover, strengths);
}

TEST(FishersTest, IsTheShareOfAllDrawsThatDoAsWell) {
  constexpr NodeId kAll = 12;
  for (NodeId marked = 1; marked < kAll; ++marked) {
    std::map<std::pair<NodeId, NodeId>, double> draws;  // by their size and their least hits
    for (unsigned set = 0; set < 1U << kAll; ++set) {
      for (int hits = std::popcount(set % (1U << marked)); hits >= 0; --hits)
        ++draws[{std::popcount(set), hits}];
    }
    for (const auto& [key, count] : draws) {
      const auto [drawn, hits] = key;
      if (hits * kAll < drawn * marked) continue;
      EXPECT_NEAR(log_chance_of(hits, drawn, marked, kAll), std::log(count / draws[{drawn, 0}]),
                  1e-11);
    }
  }
}

TEST(Namer, GivesTheTwoSurestValuesWithTheirSharesOfAllMembers) {
  const std::vector attributes = {
      attribute_of("floor", 200, [](NodeId v) { return v < 10 ? "3.0" : "4.0"; }),
      attribute_of("team", 200, [](NodeId v) { return v < 16   ? "red"
                                                      : v < 20 ? ""
                                                               : "blue"; }),
      attribute_of("desk", 200, [](NodeId v) { return v < 8 ? "yes" : "no"; })};
  EXPECT_THAT(names_for({nodes_from(0, 20)}, attributes),
              ElementsAre("team red (80%), floor 3 (50%)"));
}

TEST(Namer, CorrectsForTheCommunitiesAndTheValues) {
  // The chance is 1 in 252, and there are two values.
  std::vector attributes = {attribute_of("side", 10, [](NodeId v) { return v < 5 ? "l" : "r"; })};
  EXPECT_EQ(names_for(Cover(6, nodes_from(0, 5)), attributes)[0], "side l (100%)");
  EXPECT_EQ(names_for(Cover(7, nodes_from(0, 5)), attributes)[0], "n0, n1, n2 and 2 more");
  attributes.push_back(attribute_of("own", 10, [](NodeId v) { return std::to_string(v); }));
  EXPECT_EQ(names_for(Cover(6, nodes_from(0, 5)), attributes)[0], "side l (100%)");
  attributes[1].values[0] = "9";
  EXPECT_EQ(names_for(Cover(6, nodes_from(0, 5)), attributes)[0], "n0, n1, n2 and 2 more");
}

TEST(Namer, NeedsAnExcessOfATenth) {
  const auto name_with = [](NodeId hits) {
    const auto value = [&](NodeId v) { return v < hits || v >= 9500 ? "x" : "y"; };
    return names_for({nodes_from(0, 5000)}, {attribute_of("a", 10'000, value)})[0];
  };
  EXPECT_EQ(name_with(1001), "a x (20%)");
  EXPECT_EQ(name_with(999), "n0, n1, n2 and 4997 more");
}

TEST(Namer, SaysAHundredPercentOnlyOfAll) {
  const auto value = [](NodeId v) { return v < 999 ? "x" : "y"; };
  EXPECT_THAT(
      names_for({nodes_from(0, 1000), nodes_from(0, 999)}, {attribute_of("a", 2000, value)}),
      ElementsAre("a x (99%)", "a x (100%)"));
}

TEST(Namer, SeldomNamesByChanceAndNeverDependsOnTheThreads) {
  Cover cover;
  for (NodeId v = 0; v + 30 <= 3000; v += 10) cover.push_back(nodes_from(v, v + 30));
  const auto noise = [](NodeId v) { return std::to_string(mix(v) % 20); };
  std::vector attributes = {attribute_of("noise", 3000, noise)};
  EXPECT_THAT(names_for(cover, attributes), Not(Contains(HasSubstr("noise"))));
  attributes.push_back(
      attribute_of("block", 3000, [](NodeId v) { return std::to_string(v / 40); }));
  EXPECT_THAT(names_for(cover, attributes), ::testing::Each(::testing::StartsWith("block")));
  EXPECT_EQ(names_for(cover, attributes, {}, 1), names_for(cover, attributes, {}, 5));
}

TEST(Namer, FallsBackOnTheStrongestMembersByTheirNames) {
  const std::vector<Attribute> names = {{"Name", {"rice", "", "salt", std::string(61, 'x')}}};
  EXPECT_THAT(names_for({{0, 1, 2, 3}, {2, 1, 0}, {}}, names, {{1, 2, 2, 9}, {1, 1, 1}, {}}),
              ElementsAre(std::string(60, 'x') + "…, n1, salt and 1 more", "rice, n1, salt", ""));
  EXPECT_EQ(shortened("aé", 3), "aé");
  EXPECT_EQ(shortened("aé", 2), "a…");
}

TEST(Namer, TakesARangeOrAValueButNotBoth) {
  const auto age = [](NodeId v) { return std::to_string(v < 20 ? v : v < 40 ? 50 : v); };
  EXPECT_THAT(names_for({nodes_from(0, 20), nodes_from(20, 40)}, {attribute_of("age", 100, age)}),
              ElementsAre("age 0 to 19 (100%)", "age 50 (100%)"));
}

TEST(Categories, BinsOnlyManyNumbers) {
  const auto ranges = [](NodeId count, const std::function<std::string(NodeId)>& value) {
    const auto found = categories_by_range(categories_by_value(attribute_of("a", count, value)));
    return found ? found->names : std::vector<std::string>();
  };
  const auto number = [](NodeId v) { return std::to_string(v); };
  EXPECT_THAT(ranges(12, number), ElementsAre());
  EXPECT_THAT(ranges(13, number), ElementsAre("0 to 2", "3 to 5", "6 to 8", "9 to 10", "11 to 12"));
  EXPECT_EQ(ranges(20, [&](NodeId v) { return v >= 18 ? "99 or more" : number(v); })[4],
            "15 to 17");
  EXPECT_THAT(ranges(20, [&](NodeId v) { return v >= 17 ? "old" : number(v); }), ElementsAre());
  EXPECT_THAT(ranges(20, [&](NodeId v) { return "room " + number(v); }), ElementsAre());
  EXPECT_EQ(ranges(15, [&](NodeId v) { return "$" + number(v) + "k"; })[4], "$12k to $14k");
  EXPECT_THAT(ranges(99, [&](NodeId v) { return number(v <= 12 ? v : 0); }),
              ElementsAre("0", "1 to 3", "4 to 6", "7 to 9", "10 to 12"));
  for (const std::string large : {"1,250", "1,250.5", "1.250,500", "1 250,5", "1'250", "1.25E+03"})
    EXPECT_EQ(ranges(15, [&](NodeId v) { return v == 0 ? large : number(v); })[4],
              "13 to " + large);
  EXPECT_EQ(ranges(15, [&](NodeId v) { return v == 0 ? "1,25" : number(v); })[0], "1 to 2");
}

}  // namespace
}  // namespace moses
