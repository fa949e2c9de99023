// When a tracker searches only a window, and what it finds there.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/parallel/tuning.h"
#include "engine/update/connection.h"
#include "engine/update/tracker.h"
#include "tests/engine/cliques.h"

namespace moses {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class WindowTest : public ::testing::TestWithParam<Model> {
 protected:
  WindowTest() { tuning.updates.stale_background = 1e9; }

  // Whether a window was enough.
  bool apply(Tracker& changed, const Batch& batch) {
    EXPECT_EQ(Tracking::update(pool, changed, batch, options, Twins::kRefused, &tuning),
              absl::OkStatus());
    return is_of_a_window(changed.result());
  }
  bool would_be_local(const Batch& batch) {
    Tracker copy = tracker;
    return apply(copy, batch);
  }

  Pool pool{2};
  Options options = {.threads = 2, .model = GetParam(), .verify = true};
  Tuning tuning = tuning_for(Preset::kDefault, GetParam());
  Tracker tracker = Tracker::start({many_cliques(), {}}, options).value();
  // Ten changes, which open the 72 arcs of a clique of 8 and of its newcomer.
  const Batch arrival = {.added = between({620}, span_of(612, 8)), .new_nodes = 2};
};

INSTANTIATE_TEST_SUITE_P(Models, WindowTest,
                         ::testing::Values(Model::kMoses, Model::kDegreeCorrected, Model::kGroups));

TEST_P(WindowTest, FindsWhatAPassOverTheWholeGraphDoes) {
  Tracker whole = tracker;
  const std::vector<Edge> bridges = between(span_of(600, 12), span_of(612, 8));
  for (const Batch& batch : {
           Batch{.added = between({620}, span_of(0, 20)), .new_nodes = 1},
           Batch{.added = clique(span_of(621, 9)), .new_nodes = 9},
           Batch{.added = bridges},
           Batch{.removed = bridges},
           Batch{.removed_nodes = {40, 41}, .closes_gaps = true},
           Batch{.removed_nodes = span_of(619, 9)},
       }) {
    tuning.updates.slight = 0.2;
    tuning.updates.widest_window = 1;
    EXPECT_TRUE(apply(tracker, batch));
    tuning.updates.widest_window = -1;
    EXPECT_FALSE(apply(whole, batch));
    EXPECT_EQ(tracker.result().cover, whole.result().cover);
    EXPECT_EQ(tracker.result().ids, whole.result().ids);
    EXPECT_EQ(tracker.changes(), whole.changes());
  }
}

TEST_P(WindowTest, IsEnoughOnlyWithinEachBound) {
  Tracker after = tracker;
  ASSERT_TRUE(apply(after, arrival));
  const auto edges = static_cast<double>(after.num_edges());
  const Tuning::Updates usual = tuning.updates;
  const auto is_local_with = [&](auto constant, auto value) {
    tuning.updates = usual;
    tuning.updates.*constant = value;
    return would_be_local(arrival);
  };
  using Updates = Tuning::Updates;
  EXPECT_TRUE(is_local_with(&Updates::few_edges, after.num_edges() - 1));
  EXPECT_FALSE(is_local_with(&Updates::few_edges, after.num_edges()));
  EXPECT_TRUE(is_local_with(&Updates::slight, 10.5 / edges));
  EXPECT_FALSE(is_local_with(&Updates::slight, 9.5 / edges));
  EXPECT_TRUE(is_local_with(&Updates::upheaval, 8.5 / edges));
  EXPECT_FALSE(is_local_with(&Updates::upheaval, 7.5 / edges));
  EXPECT_TRUE(is_local_with(&Updates::widest_window, 36.5 / edges));
  EXPECT_FALSE(is_local_with(&Updates::widest_window, 35.5 / edges));
  // Thirty edges are in no community.
  EXPECT_TRUE(is_local_with(&Updates::stale_background, 10.5 / 30));
  EXPECT_EQ(is_local_with(&Updates::stale_background, 9.5 / 30), GetParam() == Model::kMoses);
}

TEST_P(WindowTest, SmallChangesAddUpToAPassOverTheWholeGraph) {
  tuning.updates.slight = 3.5 / static_cast<double>(tracker.num_edges());
  std::vector<bool> are_local(8);
  for (NodeId u = 0; u < 8; ++u) are_local[u] = apply(tracker, {.added = {{u, 100 + 20 * u}}});
  EXPECT_THAT(are_local, ElementsAre(true, true, true, false, true, true, true, false));
  EXPECT_DOUBLE_EQ(std::round(tracker.result().backlog.drift * tracker.num_edges()), 8);
}

TEST_P(WindowTest, IsTheSameOnOneThreadOrAll) {
  std::vector<std::string> saved;
  for (const ArcId arcs : {72, 73}) {
    tuning.updates.shared_window = arcs;
    Tracker copy = tracker;
    EXPECT_TRUE(apply(copy, arrival));
    saved.push_back(copy.save());
  }
  EXPECT_EQ(saved[0], saved[1]);
}

TEST_P(WindowTest, ACommunityThatFallsApartIsNoticed) {
  const Community club = span_of(612, 8);
  EXPECT_TRUE(apply(tracker, {.removed = between(span_of(612, 4), span_of(616, 4))}));
  EXPECT_EQ(id_of(tracker.result(), club), 0);
}

TEST_P(WindowTest, PlacesANewcomerAndChangesNothing) {
  const std::string before = tracker.save();
  const std::vector<Membership> placed = tracker.place(span_of(612, 8)).value();
  EXPECT_THAT(tracker.place({}).value(), IsEmpty());
  EXPECT_THAT(tracker.place(Community{620}).status().message(), HasSubstr("there are 620 nodes"));
  EXPECT_EQ(tracker.save(), before);
  ASSERT_TRUE(apply(tracker, arrival));
  ASSERT_EQ(placed.size(), 1);
  EXPECT_EQ(placed[0].id, tracker.communities_of(620).at(0).id);
  EXPECT_NEAR(placed[0].strength, tracker.communities_of(620).at(0).strength,
              0.05 * placed[0].strength);
}

TEST(Connection, AgreesWithAPlainSearch) {
  Pool pool(1);
  Random random(1);
  std::array<int, 2> verdicts{};
  for (int trial = 0; trial < 100; ++trial) {
    const Graph graph = draw_graph(40, random, [](NodeId u, NodeId) { return u == 0 ? 0.7 : 0.1; });
    Community members = span_of(0, 40);
    std::erase_if(members, [&](NodeId) { return random.below(3) > 0; });
    const LiveGraph live(
        pool, std::make_shared<const LiveGraph::Compact>(LiveGraph::Compact{{graph, {}}}));
    const LiveCover cover(pool, {members}, {},
                          {{}, {1}, std::vector<std::int64_t>(graph.num_nodes(), 1)});
    const bool expected = is_connected(graph, members);
    EXPECT_EQ(are_connected(live, cover, 0, members), expected);
    ++verdicts[expected ? 1 : 0];
  }
  EXPECT_GT(std::ranges::min(verdicts), 3);
}

}  // namespace
}  // namespace moses
