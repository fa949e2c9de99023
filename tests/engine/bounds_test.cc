#include "engine/fitted/bounds.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "moses/update.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;

Bounds bounds_of(std::size_t least, std::size_t most) {
  return Bounds({.min_members = least, .max_members = most});
}

std::set<NodeId> placed_in(const Cover& cover) {
  std::set<NodeId> nodes;
  for (const Community& members : cover) nodes.insert(members.begin(), members.end());
  return nodes;
}

Cover within(const Graph& graph, Cover cover, Bounds bounds, const Tuning& tuning = {}) {
  Pool pool(1);
  const Options options;
  Monitor monitor(pool, options);
  cover =
      cut_to_size(
          {.pool = pool, .monitor = monitor, .graph = graph, .tuning = tuning, .assigns_all = true},
          std::move(cover), bounds)
          .value();
  return grow_to_size(graph, std::move(cover), bounds, tuning.bounds);
}

Graph chain_of_cliques(const std::vector<NodeId>& sizes) {
  std::vector<Edge> edges;
  NodeId first = 0;
  for (const NodeId size : sizes) {
    if (first > 0) edges.push_back({first - 1, first});
    add_clique(span_of(first, size), edges);
    first += size;
  }
  return graph_of(first, edges);
}

TEST(GraphInside, HasJustTheMembersEdgesWithTheirWeightsAlsoBesideAHub) {
  Random random(1);
  const Graph graph =
      weighted(draw_graph(200, random, [](NodeId u, NodeId) { return u == 0 ? 0.9 : 0.1; }),
               [](NodeId u, NodeId v) { return 1 + u + v; });
  for (const Community& members : {Community{0, 5, 9, 77, 199}, span_of(0, 60)}) {
    const Graph inner = graph_inside(graph, members);
    for (NodeId i = 0; i < members.size(); ++i) {
      Community expected;
      std::ranges::set_intersection(graph.neighbors(members[i]), members,
                                    std::back_inserter(expected));
      ASSERT_EQ(inner.degree(i), expected.size());
      for (ArcId arc = inner.first_arc(i); const NodeId v : expected) {
        EXPECT_EQ(members[inner.head(arc)], v);
        EXPECT_EQ(inner.weight(arc++), 1 + members[i] + v);
      }
    }
  }
}

TEST(Bounds, ACommunityAtEitherBoundStays) {
  const Graph graph = chain_of_cliques({5, 9});
  const Cover cliques = {span_of(5, 9), span_of(0, 5)};
  EXPECT_EQ(within(graph, cliques, bounds_of(5, 9)), cliques);
  EXPECT_THAT(within(graph, cliques, bounds_of(6, 9)), ElementsAre(span_of(5, 9), span_of(0, 6)));
  EXPECT_EQ(within(graph, cliques, bounds_of(4, 8)).size(), 3);
}

TEST(Bounds, ALargeCommunityPartsWhereItIsWeakestOrElseEvenly) {
  const Graph graph = chain_of_cliques({14, 6});
  EXPECT_THAT(within(graph, {span_of(0, 20)}, bounds_of(6, 15)),
              UnorderedElementsAre(span_of(0, 14), span_of(14, 6)));
  Tuning peeled;
  peeled.bounds.largest_part = 0.7;
  for (const Cover& halves : {within(graph, {span_of(0, 20)}, bounds_of(7, 15)),
                              within(graph, {span_of(0, 20)}, bounds_of(6, 15), peeled)})
    EXPECT_TRUE(halves.size() == 2 && halves[0].size() == 10 && halves[1].size() == 10);
  for (const Community& third : within(chain_of_cliques({30}), {span_of(0, 30)}, bounds_of(2, 11)))
    EXPECT_EQ(third.size(), 10);
}

TEST(Bounds, FewStraysJoinANeighbourAndManyKeepTheirCommunity) {
  EXPECT_THAT(within(chain_of_cliques({12, 4}), {span_of(0, 12), span_of(12, 4)}, bounds_of(9, 20)),
              ElementsAre(span_of(0, 16)));
  EXPECT_EQ(
      within(chain_of_cliques({12, 4}), {span_of(0, 12), span_of(12, 4)}, bounds_of(8, 20)).size(),
      2);
  // With no room beside them they grow after all.
  const Cover full =
      within(chain_of_cliques({12, 4}), {span_of(0, 12), span_of(12, 4)}, bounds_of(9, 12));
  EXPECT_TRUE(full.size() == 2 && full[1].size() == 9 && placed_in(full).size() == 16);
}

TEST(Bounds, OnlyAComponentBelowTheLeastSizeIsLost) {
  std::vector<Edge> edges;
  add_clique(span_of(0, 6), edges);
  add_clique(span_of(6, 5), edges);
  EXPECT_THAT(within(graph_of(11, edges), {span_of(0, 3), span_of(6, 5)}, bounds_of(6, 9)),
              ElementsAre(span_of(0, 6)));
}

TEST(Bounds, TheLeavesOfAStarFillFewCommunities) {
  std::vector<Edge> edges;
  for (NodeId v = 1; v < 1000; ++v) edges.push_back({0, v});
  const Cover cover = within(graph_of(1000, edges), {span_of(0, 1000)}, bounds_of(10, 40));
  EXPECT_EQ(placed_in(cover).size(), 1000);
  EXPECT_LE(cover.size(), 27);
}

TEST(Bounds, AnyCoverComesWithinAnyBoundsConnectedAndWithAllItsNodes) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    PlantedGraph drawn = seed % 2 == 0 ? planted(80, 2, seed) : around_hubs(20, 3, random);
    std::vector<Edge> edges = edges_of(drawn.graph);
    for (NodeId v = 1; v < drawn.graph.num_nodes(); ++v) edges.push_back({v - 1, v});
    drawn.graph = graph_of(drawn.graph.num_nodes(), edges);  // in one piece
    Cover given = drawn.truth;
    std::erase_if(given,
                  [&](const Community& members) { return !is_connected(drawn.graph, members); });
    const std::size_t least = 2 + random.below(20);
    const Bounds bounds = bounds_of(least, least + random.below(seed % 3 * 10 + 1));
    const Cover cover = within(drawn.graph, given, bounds);
    EXPECT_TRUE(std::ranges::includes(placed_in(cover), placed_in(given))) << seed;
    for (const Community& members : cover)
      EXPECT_TRUE(bounds.hold(members.size()) && is_connected(drawn.graph, members)) << seed;
  }
}

TEST(Bounds, HoldAfterATimeLimitAConsensusAndEachUpdateOfASavedTracker) {
  const Graph graph = chain_of_cliques({12, 5, 8, 8});
  for (const Model model : {Model::kMoses, Model::kDegreeCorrected, Model::kGroups}) {
    Options options = {.threads = 1, .model = model, .min_members = 6, .max_members = 9};
    const auto expect_bounds = [&](const Result& result, std::size_t nodes) {
      EXPECT_EQ(placed_in(result.cover).size(), nodes);
      for (const Community& members : result.cover)
        EXPECT_TRUE(Bounds(options).hold(members.size()));
    };
    Tracker tracker = Tracker::load(Tracker::start({graph, {}}, options).value().save(), 1).value();
    Batch batch = {.new_nodes = 15};
    add_clique(span_of(33, 15), batch.added);
    ASSERT_EQ(tracker.update(batch), absl::OkStatus());
    expect_bounds(tracker.result(), 48);

    options.initial_cover = {span_of(0, 33)};
    options.time_limit = 0;
    expect_bounds(detect(graph, options).value(), 33);
    options.time_limit.reset();
    options.initial_cover.clear();
    options.runs = 2;
    options.min_confidence = 0;
    expect_bounds(detect(graph, options).value(), 33);
  }
}

TEST(Bounds, ThatCannotHoldAreRefused) {
  const auto fault = [](const Options& options) {
    return std::string(detect({}, options).status().message());
  };
  EXPECT_EQ(fault({.min_members = 5, .max_members = 5}), "");
  EXPECT_THAT(fault({.min_members = 6, .max_members = 5}),
              HasSubstr("at least 6 members and at most 5"));
  EXPECT_THAT(fault({.max_members = 1}), HasSubstr("max members"));
  EXPECT_THAT(fault({.model = Model::kGroups, .count = 2, .min_members = 3}), HasSubstr("count"));
}

}  // namespace
}  // namespace moses
