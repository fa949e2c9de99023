#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>
#include <string>
#include <utility>

#include "graph/change/edit.h"
#include "graph/change/succession.h"
#include "graph/runtime/random.h"

namespace moses {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pointee;
using Kind = CommunityChange::Kind;
using Change = CommunityChange;

// The plain counterpart of a graph: each edge's weight, by the labels of its ends.
using Plain = std::map<std::pair<std::string, std::string>, double>;

std::pair<std::string, std::string> key(std::string_view a, std::string_view b) {
  return {std::string(std::min(a, b)), std::string(std::max(a, b))};
}

Plain plain(const LabelledGraph& input) {
  Plain edges;
  for (NodeId u = 0; u < input.graph.num_nodes(); ++u) {
    EXPECT_TRUE(std::ranges::is_sorted(input.graph.neighbors(u)));
    for (ArcId arc = input.graph.first_arc(u); arc < input.graph.first_arc(u + 1); ++arc)
      edges[key(input.labels[u], input.labels[input.graph.head(arc)])] = input.graph.weight(arc);
  }
  EXPECT_EQ(edges.size(), input.graph.num_edges());
  return edges;
}

LiveGraph live(Pool& pool, LabelledGraph input) {
  return {pool, std::make_shared<const LiveGraph::Compact>(LiveGraph::Compact{std::move(input)})};
}

TEST(Change, EditsAndDifferencesAgreeWithPlainSets) {
  Pool pool(2);
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    LabelledGraph input;
    int names = 0;
    for (int step = 0; step < 12; ++step) {
      const NodeId nodes = input.graph.num_nodes();
      const Plain before = plain(input);
      Plain expected = before;
      Batch batch = {.new_nodes = static_cast<NodeId>(2 + random.below(4)),
                     .closes_gaps = seed % 2 == 0};
      Labels labels = input.labels;
      for (NodeId i = 0; i < batch.new_nodes; ++i)
        labels.push_back(batch.new_labels.emplace_back(std::to_string(names++)));
      for (NodeId u = 0; u < nodes; ++u) {
        if (random.below(12) == 0) batch.removed_nodes.push_back(u);
        for (const NodeId v : input.graph.neighbors(u)) {
          const bool is_removed = random.below(10) == 0;
          if (is_removed) batch.removed.push_back({u, v});
          if (is_removed || std::ranges::count(batch.removed_nodes, u) > 0)
            expected.erase(key(labels[u], labels[v]));
        }
      }
      for (NodeId u = 0; u < labels.size(); ++u) {
        const NodeId v = random.below(u + 1);
        if (std::ranges::count(batch.removed_nodes, u) +
                std::ranges::count(batch.removed_nodes, v) >
            0)
          continue;
        batch.added.push_back({u, v});
        if (seed % 4 < 2) batch.weights.push_back(static_cast<double>(1 + random.below(2)));
        if (u != v)
          expected[key(labels[u], labels[v])] = batch.weights.empty() ? 1 : batch.weights.back();
      }
      const LiveGraph graph = live(pool, input);
      const LiveGraph edited = graph.after(pool, edit_of(pool, graph, batch, true).value());
      const LabelledGraph next = edited.compact(pool)->input;
      ASSERT_EQ(plain(next), expected);
      EXPECT_EQ(next.labels.size(),
                labels.size() - (batch.closes_gaps ? batch.removed_nodes.size() : 0));

      std::map<std::string, NodeId> changes;
      std::size_t added = 0;
      std::size_t changed = 0;
      Plain both = before;
      both.insert(expected.begin(), expected.end());
      for (const auto& [edge, weight] : both) {
        added += before.contains(edge) ? 0 : 1;
        if (before.contains(edge) && expected.contains(edge) && expected.at(edge) == weight)
          continue;
        ++changed;
        ++changes[edge.first];
        ++changes[edge.second];
      }
      for (const Renumbering& ids :
           {edited.renumbering(pool), Renumbering(pool, input.labels, next.labels)}) {
        const Difference found = difference(pool, input.graph, next.graph, ids);
        EXPECT_EQ(found.added.size(), added);
        EXPECT_DOUBLE_EQ(found.share, share_of(changed, next.graph.num_edges()));
        for (NodeId v = 0; v < next.labels.size(); ++v)
          ASSERT_EQ(found.changes[v], changes[std::string(next.labels[v])]);
      }
      input = next;
    }
  }
}

TEST(Change, AnotherOrderOfTheNodesIsNoDifference) {
  Pool pool(1);
  const Graph before =
      Graph::from_edges(4, std::vector<Edge>{{0, 1}, {0, 2}, {0, 3}, {1, 2}}).value();
  const Graph after =
      Graph::from_edges(4, std::vector<Edge>{{3, 2}, {3, 1}, {3, 0}, {2, 1}}).value();
  const Difference found = difference(pool, before, after, Renumbering({3, 2, 1, 0}));
  EXPECT_THAT(found.changes, ElementsAre(0, 0, 0, 0));
  EXPECT_THAT(found.added, IsEmpty());
}

TEST(Change, ABadBatchIsRefusedWithItsCause) {
  Pool pool(1);
  const std::vector<Edge> edges = {{0, 1}};
  LabelledGraph input = {Graph::from_edges(3, edges).value(), {}};
  const auto refusal = [&](const Batch& batch) {
    return edit_of(pool, live(pool, input), batch, true).status().ToString();
  };
  EXPECT_THAT(refusal({.added = {{0, 4}}, .new_nodes = 1}), HasSubstr("to node 4"));
  EXPECT_EQ(refusal({.added = {{0, 3}}, .new_nodes = 1}), "OK");
  EXPECT_THAT(refusal({.removed = {{0, 2}}}), HasSubstr("from 0 to 2, which is not in the graph"));
  EXPECT_THAT(refusal({.removed = {{7, 0}}}), HasSubstr("not in the graph"));
  EXPECT_THAT(refusal({.removed_nodes = {3}}), HasSubstr("removes node 3"));
  EXPECT_THAT(refusal({.new_nodes = ~NodeId{0} - 3}), HasSubstr("too many"));
  EXPECT_THAT(refusal({.new_nodes = 1, .new_labels = {"a"}}),
              HasSubstr("1 new labels, but needs 0"));
  EXPECT_EQ(refusal({.removed = {{0, 2}, {7, 0}}, .removed_nodes = {3}, .missing_ok = true}), "OK");
  EXPECT_THAT(refusal({.added = {{1, 2}}, .weights = {1}}), HasSubstr("the graph has none"));
  input.graph = Graph::from_weighted_edges(3, edges, std::vector{2.0}).value();
  EXPECT_THAT(refusal({.added = {{1, 2}}}), HasSubstr("there are 0 for the 1"));
  EXPECT_THAT(refusal({.added = {{1, 2}}, .weights = {-1}}), HasSubstr("the weight -1"));
  input.labels = Labels("abc", {1, 2, 3});
  EXPECT_THAT(refusal({.new_nodes = 1, .new_labels = {"b"}}), HasSubstr("have the label b"));
  EXPECT_THAT(refusal({.new_nodes = 2, .new_labels = {"d", "d"}}), HasSubstr("have the label d"));
  EXPECT_EQ(
      refusal({.new_nodes = 1, .new_labels = {"b"}, .removed_nodes = {1}, .closes_gaps = true}),
      "OK");
}

TEST(Change, AnEdgesWeightDependsOnItsOwnRowsAlone) {
  Pool pool(1);
  const std::vector<Edge> edges = {{0, 1}};
  const LiveGraph graph =
      live(pool, {Graph::from_weighted_edges(4, edges, std::vector{2.0}).value(), {}});
  const auto tie = [&](const Batch& batch) {
    return graph.after(pool, edit_of(pool, graph, batch, true).value()).tie(0, 1);
  };
  EXPECT_EQ(tie({.added = {{0, 1}, {1, 0}}, .weights = {5, 5}}).weight, 5);
  EXPECT_EQ(tie({.added = {{0, 1}, {1, 0}, {2, 3}}, .weights = {5, 5, 1}}).weight, 5);
  EXPECT_EQ(tie({.added = {{0, 1}, {1, 0}}, .weights = {5, 3}}).weight, 8);
  EXPECT_EQ(tie({.added = {{0, 1}, {0, 1}}, .weights = {5, 5}}).weight, 10);
  EXPECT_EQ(tie({.added = {{0, 1}}, .weights = {0}}), (Tie{kBothWays, 0}));
}

TEST(Patches, ACopyKeepsWhatItHad) {
  Random random(1);
  std::vector<std::pair<Patches<int>, std::map<std::uint32_t, int>>> versions(1);
  for (int value = 0; value < 200; ++value) {
    auto next = versions[random.below(versions.size())];
    for (int i = 0; i < 2; ++i) {
      const auto index = static_cast<std::uint32_t>(random.below(1ULL << (1 + random.below(32))));
      next.first.set(index, next.second[index] = value);
    }
    versions.push_back(std::move(next));
  }
  for (const auto& [patches, expected] : versions) {
    for (const auto& [index, value] : expected) EXPECT_THAT(patches.find(index), Pointee(value));
    for (const auto& [index, value] : versions.back().second)
      EXPECT_EQ(patches.find(index) != nullptr, expected.contains(index));
  }
}

Community run_of(NodeId first, NodeId end) {
  Community members(end - first);
  std::iota(members.begin(), members.end(), first);
  return members;
}

Succession succession(const Cover& before, const Cover& after, const StableIds& ids = {}) {
  Pool pool(2);
  return succeed(pool, 2000, before, ids, before, after);
}

TEST(Succession, TheLargerPartKeepsTheId) {
  const Cover parts = {run_of(0, 4), run_of(4, 10)};
  const Succession merged = succession(parts, {run_of(0, 10)});
  EXPECT_THAT(merged.ids.values, ElementsAre(2));
  EXPECT_THAT(merged.changes, ElementsAre(Change{Kind::kMerged, 1, 2}, Change{Kind::kChanged, 2}));
  const Succession split = succession({run_of(0, 10)}, parts, merged.ids);
  EXPECT_THAT(split.ids.values, ElementsAre(3, 2));
  EXPECT_THAT(split.changes, ElementsAre(Change{Kind::kSplit, 3, 2}, Change{Kind::kChanged, 2}));
}

TEST(Succession, OneLivesOnOnlyIfMostOfTheSmallerIsShared) {
  const StableIds ids = {{7}, 20};
  EXPECT_THAT(succession({run_of(0, 10)}, {run_of(4, 14)}, ids).changes,
              ElementsAre(Change{Kind::kChanged, 7}));
  EXPECT_THAT(succession({run_of(0, 10)}, {run_of(5, 15)}, ids).changes,
              ElementsAre(Change{Kind::kBorn, 20}, Change{Kind::kEnded, 7}));
}

TEST(Succession, OneInsideAnotherIsNeitherMergedNorSplit) {
  const Succession ended = succession({run_of(0, 20), run_of(0, 5)}, {run_of(0, 21)});
  EXPECT_THAT(ended.changes, ElementsAre(Change{Kind::kEnded, 2}, Change{Kind::kChanged, 1}));
  EXPECT_THAT(succession({run_of(0, 21)}, {run_of(0, 20), run_of(0, 5)}, ended.ids).changes,
              ElementsAre(Change{Kind::kBorn, 3}, Change{Kind::kChanged, 1}));
}

TEST(Succession, HubsCountThoughTheyAreNotFollowed) {
  for (const NodeId count : {256, 257}) {
    Cover before;
    Cover after;
    for (NodeId q = 0; q < count; ++q) {
      before.push_back({0, 1, 10 + 3 * q, 11 + 3 * q});
      after.push_back({0, 1, 10 + 3 * q, 12 + 3 * q});
    }
    const Community counting = run_of(1, count + 1);
    EXPECT_TRUE(std::ranges::equal(succession(before, after).ids.values, counting));
  }
}

TEST(Succession, IdsMustFitTheirCover) {
  EXPECT_THAT(check_ids({{1, 2}}, 3).ToString(), HasSubstr("2 ids for 3"));
  EXPECT_THAT(check_ids({{4, 4}}, 2).ToString(), HasSubstr("the id 4"));
  EXPECT_FALSE(check_ids({{0}}, 1).ok());
  EXPECT_FALSE(check_ids({{StableIds::kLargest + 1}}, 1).ok());
  EXPECT_TRUE(check_ids({{1, StableIds::kLargest}}, 2).ok());
}

}  // namespace
}  // namespace moses
