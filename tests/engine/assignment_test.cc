#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "engine/entry/detect.h"
#include "engine/parallel/tuning.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

using ::testing::Contains;
using ::testing::IsSupersetOf;
using ::testing::SizeIs;

std::set<NodeId> assigned(const Cover& cover) {
  std::set<NodeId> nodes;
  for (const Community& members : cover) nodes.insert(members.begin(), members.end());
  return nodes;
}

// Four cliques. A path of 40 to 44 hangs on the first, and node 45 has one edge into the second and
// two into the third. 46 and 47 are a component, and 48 has no edge.
Graph cliques_and_stragglers() {
  std::vector<Edge> edges = {{0, 40},  {40, 41}, {41, 42}, {42, 43}, {43, 44},
                             {45, 10}, {45, 20}, {45, 21}, {46, 47}};
  for (NodeId first = 0; first < 40; first += 10) add_clique(span_of(first, 10), edges);
  return graph_of(49, edges);
}

class AssignmentTest : public ::testing::TestWithParam<Model> {};

INSTANTIATE_TEST_SUITE_P(Models, AssignmentTest,
                         ::testing::Values(Model::kMoses, Model::kDegreeCorrected, Model::kGroups));

TEST_P(AssignmentTest, PlacesEachLinkedNodeWhereItFitsBest) {
  const Graph graph = cliques_and_stragglers();
  Pool pool(2);
  Tuning tuning;
  for (const std::size_t hub_memberships : {0, 256}) {
    tuning.choices.hub_memberships = hub_memberships;
    const Result result =
        detect(pool, graph, {.model = GetParam(), .verify = true, .assign_all = true}, tuning)
            .value();
    EXPECT_THAT(assigned(result.cover), SizeIs(48));
    EXPECT_THAT(result.cover, Contains(IsSupersetOf({20, 29, 45})));
    EXPECT_THAT(result.cover, Contains(Community{46, 47}));
    EXPECT_NEAR(result.fit.objective, score(graph, result.cover, GetParam())->objective, 0.5);
  }
}

TEST(Assignment, OnlyAddsMembersAndShowsTheirTrueStrength) {
  const Result result = detect(cliques_and_stragglers(), {.assign_all = true}).value();
  const Community with_path = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 40, 41, 42, 43, 44};
  ASSERT_EQ(result.cover.front(), with_path);
  EXPECT_GT(result.fit.strengths.front().front(), 0);
  EXPECT_LT(result.fit.strengths.front().back(), 0);
}

TEST(Assignment, KeepsAGivenCount) {
  const Options options = {.model = Model::kGroups, .count = 2, .assign_all = true};
  const Cover cover = detect(cliques_and_stragglers(), options).value().cover;
  EXPECT_THAT(cover, SizeIs(2));
  EXPECT_THAT(assigned(cover), SizeIs(48));
}

}  // namespace
}  // namespace moses
