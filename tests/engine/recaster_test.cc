#include "engine/parallel/groups/recaster.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::ElementsAre;
using ::testing::Pair;
using ::testing::SizeIs;
using ::testing::UnorderedElementsAre;

// What each proposal removes and adds, when all the cover's communities are chosen.
auto recasts(int threads, const Graph& graph, const Cover& cover) {
  Pool pool(threads);
  const Options options;
  const Tuning tuning = tuning_for(Preset::kDefault, Model::kGroups);
  Monitor monitor(pool, options);
  const SearchGraph search_graph(pool, graph, SearchGraph::Order::kGiven);
  const GroupsState state(pool, search_graph, GroupsModel(pool, search_graph, 1), cover);
  const GroupsSearch search = {
      .pool = pool, .monitor = monitor, .tuning = tuning, .seed = 0, .count = {}};
  std::vector<std::pair<std::vector<CommunityId>, Cover>> found;
  for (const auto& proposal : Recaster(search, state).recasts(span_of(0, cover.size()))) {
    auto& [removed, added] = found.emplace_back();
    removed.assign(proposal.removed.begin(), proposal.removed.end());
    for (const auto& community : proposal.added) added.push_back(community.members);
  }
  return found;
}

TEST(Recaster, APartnerGoesToTheClosestAndTheOthersAreRecastAlone) {
  std::vector<Edge> edges = {{0, 20}, {1, 21}};
  for (const NodeId first : {0, 10}) add_clique(span_of(first, 10), edges);
  add_clique(span_of(20, 24), edges);
  const Cover cover = {span_of(0, 20), span_of(20, 12), span_of(32, 12)};
  EXPECT_THAT(
      recasts(2, graph_of(44, edges), cover),
      ElementsAre(Pair(ElementsAre(1, 2), ElementsAre(span_of(20, 24))),
                  Pair(ElementsAre(0), UnorderedElementsAre(span_of(0, 10), span_of(10, 10)))));
}

// On one thread no pair is more than a thread's share, on three some are, and on sixteen all.
TEST(Recaster, IsTheSameWhetherAPairHasOneThreadOrAll) {
  Random random(1);
  const Graph graph = blocks(12, 100, 0.3, 0.02, random).graph;
  const Cover cover = {span_of(0, 550), span_of(550, 250), span_of(800, 150), span_of(950, 250)};
  const auto alone = recasts(1, graph, cover);
  EXPECT_THAT(alone, SizeIs(::testing::Gt(1)));
  for (const int threads : {3, 16}) EXPECT_EQ(recasts(threads, graph, cover), alone);
}

}  // namespace
}  // namespace moses
