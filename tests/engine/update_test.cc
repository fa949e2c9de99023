#include "moses/update.h"
#include "engine/entry/detect.h"
#include "engine/parallel/tuning.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>
#include <stdexcept>

#include "engine/parallel/focus.h"
#include "engine/update/snapshot.h"
#include "tests/engine/cliques.h"

namespace moses {
namespace {

Result mend(Pool& pool, const Graph& before, const Result& known, const Graph& graph,
            const Options& options, const Tuning& tuning) {
  const Difference changed = difference(pool, before, graph, {});
  const Renumbering same;
  const Parameters parameters = parameters_of(known.fit);
  const Earlier earlier = {known.cover, known.ids, same, changed, changed.share, &parameters};
  return Fitted::result_of(pool, Fitted::mend(pool, earlier, graph, options, &tuning)).value();
}

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Kind = CommunityChange::Kind;

class UpdateTest : public ::testing::TestWithParam<Model> {
 protected:
  Tracker track(const Graph& graph) const { return Tracker::start({graph, {}}, options).value(); }

  Options options = {.threads = 2, .model = GetParam(), .verify = true};
};

INSTANTIATE_TEST_SUITE_P(Models, UpdateTest,
                         ::testing::Values(Model::kMoses, Model::kDegreeCorrected, Model::kGroups));

TEST_P(UpdateTest, NoChangeMakesNoDifference) {
  const Graph graph = planted(150, 3, 1).graph;
  Tracker tracker = track(graph);
  const Cover before = tracker.result().cover;
  const std::vector<Edge> some = {edges_of(graph).front()};
  for (const Batch& batch : {Batch(), Batch{.added = some, .removed = some}}) {
    ASSERT_EQ(tracker.update(batch), absl::OkStatus());
    EXPECT_EQ(tracker.result().cover, before);
    EXPECT_THAT(tracker.result().changes, IsEmpty());
    EXPECT_EQ(id_of(tracker.result(), before.back()), before.size());
  }
}

TEST_P(UpdateTest, SaysWhatWasBornAndWhatEndedAndNeverUsesAnIdAgain) {
  Tracker tracker = track(many_cliques());
  const Community club = span_of(620, 15);
  for (const std::uint64_t id : {33, 34}) {
    ASSERT_EQ(tracker.update({.added = clique(club), .new_nodes = id == 33 ? 15U : 0}),
              absl::OkStatus());
    EXPECT_THAT(tracker.result().changes, ElementsAre(CommunityChange{Kind::kBorn, id}));
    EXPECT_EQ(id_of(tracker.result(), club), id);
    ASSERT_EQ(tracker.update({.removed_nodes = club}), absl::OkStatus());
    EXPECT_THAT(tracker.result().changes, ElementsAre(CommunityChange{Kind::kEnded, id}));
  }
}

TEST_P(UpdateTest, ANodeThatArrivesJoinsItsCommunity) {
  Tracker tracker = track(many_cliques());
  const std::uint64_t id = id_of(tracker.result(), span_of(600, 12));
  ASSERT_EQ(tracker.update({.added = between({620}, span_of(600, 12)), .new_nodes = 1}),
            absl::OkStatus());
  EXPECT_THAT(tracker.result().changes, ElementsAre(CommunityChange{Kind::kChanged, id}));
}

TEST_P(UpdateTest, FollowsAMergeAndASplit) {
  Tracker tracker = track(many_cliques());
  const std::uint64_t larger = id_of(tracker.result(), span_of(600, 12));
  const std::uint64_t smaller = id_of(tracker.result(), span_of(612, 8));
  const std::vector<Edge> bridges = between(span_of(600, 12), span_of(612, 8));
  ASSERT_EQ(tracker.update({.added = bridges}), absl::OkStatus());
  EXPECT_EQ(id_of(tracker.result(), span_of(600, 20)), larger);
  EXPECT_THAT(tracker.result().changes, Contains(CommunityChange{Kind::kMerged, smaller, larger}));
  ASSERT_EQ(tracker.update({.removed = bridges}), absl::OkStatus());
  EXPECT_EQ(id_of(tracker.result(), span_of(600, 12)), larger);
  EXPECT_THAT(tracker.result().changes, Contains(CommunityChange{Kind::kSplit, 33, larger}));
}

TEST_P(UpdateTest, GrowsFromNothingWithoutDrift) {
  Random random(2);
  std::vector<Edge> edges = edges_of(blocks(20, 30, 0.6, 0.01, random).graph);
  random.shuffle(std::span(edges));
  options.verify = false;
  Tracker tracker = track(graph_of(600, {}));
  for (auto rest = std::span(edges); !rest.empty();) {
    const auto some =
        rest.first(std::min<std::size_t>(rest.size(), rest.size() > 2500 ? 2300 : 100));
    ASSERT_EQ(tracker.update({.added = {some.begin(), some.end()}}), absl::OkStatus());
    rest = rest.subspan(some.size());
  }
  EXPECT_LT(tracker.result().fit.ratio, detect(graph_of(600, edges), options)->fit.ratio + 0.003);
}

TEST_P(UpdateTest, ABadBatchLeavesItAsItWas) {
  Tracker tracker = track(planted(60, 1, 3).graph);
  const std::string before = tracker.save();
  EXPECT_FALSE(tracker.update({.added = {{0, 60}}, .removed = {{0, 60}}, .new_nodes = 1}).ok());
  tracker.options().on_progress = [](const Progress&) { throw std::runtime_error("no"); };
  EXPECT_THROW((void)tracker.update({.removed_nodes = {0}}), std::runtime_error);
  EXPECT_EQ(tracker.save(), before);
}

TEST_P(UpdateTest, AssignsEveryNodeThatArrives) {
  options.assign_all = true;
  Tracker tracker = track(many_cliques());
  ASSERT_EQ(tracker.update({.added = {{620, 0}, {621, 622}}, .new_nodes = 3}), absl::OkStatus());
  EXPECT_THAT(tracker.result().cover, Contains(Contains(620)));
  EXPECT_THAT(tracker.result().cover, Contains(Community{621, 622}));
}

class UpdatePromiseTest : public UpdateTest {};

INSTANTIATE_TEST_SUITE_P(Models, UpdatePromiseTest,
                         ::testing::Values(Model::kMoses, Model::kDegreeCorrected, Model::kGroups));

TEST_P(UpdatePromiseTest, AnyThresholdsStayExactAndRepeatOnAnyThreads) {
  Pool one(1);
  Pool many(5);
  Random random(4);
  Graph graph = around_hubs(100, 5, random).graph;
  Result result = detect(graph, options).value();
  for (int step = 0; step < 8; ++step) {
    Tuning tuning = tuning_for(Preset::kDefault, GetParam());
    const auto either = [&](double low, double high) { return random.below(2) == 0 ? low : high; };
    tuning.updates = {either(1e-3, 1),
                      either(1e-3, 1),
                      either(0, 1),
                      either(0.01, 1),
                      to_score(either(0, 50)),
                      either(0, 1),
                      0,
                      step == 0 ? 0.0 : 2.0,
                      either(-1, 1),
                      either(0, 2)};
    std::vector<Edge> edges = edges_of(graph);
    std::erase_if(edges, [&](Edge) { return random.below(20) == 0; });
    add_clique(span_of(random.below(390), 6), edges);
    Graph next = graph_of(graph.num_nodes(), edges);
    if (step % 2 == 1) next = weighted(next, [](NodeId u, NodeId v) { return 1 + (u + v) % 3; });
    const Result threaded = mend(many, graph, result, next, {.model = GetParam()}, tuning);
    result = mend(one, graph, result, next, options, tuning);
    EXPECT_EQ(threaded.cover, result.cover);
    EXPECT_EQ(threaded.ids, result.ids);
    EXPECT_EQ(threaded.fit.objective, result.fit.objective);
    graph = next;
  }
}

TEST_P(UpdateTest, GoesOnFromASavedCopyAsItWouldHave) {
  Random random(5);
  const Graph graph =
      weighted(planted(100, 2, 5).graph, [&](NodeId, NodeId) { return random.unit(); });
  options.seed = 7;
  Tracker tracker = track(graph);
  ASSERT_EQ(tracker.update({.removed_nodes = tracker.result().cover.front()}), absl::OkStatus());
  Tracker loaded = Tracker::load(tracker.save(), 1).value();
  for (Tracker* each : {&tracker, &loaded}) {
    const Batch batch = {
        .added = clique(span_of(100, 9)), .weights = std::vector(36, 0.5), .new_nodes = 9};
    ASSERT_EQ(each->update(batch), absl::OkStatus());
  }
  EXPECT_EQ(loaded.save(), tracker.save());
  EXPECT_EQ(loaded.result().fit.objective, tracker.result().fit.objective);
}

TEST_P(UpdateTest, LabelsChangeNothingElseOfALoadedCopy) {
  Tracker tracker = track(many_cliques());
  ASSERT_EQ(tracker.update({.removed = between({0, 1}, span_of(2, 9))}), absl::OkStatus());
  Tracker named = Tracker::load(tracker.save()).value();
  Labels labels;
  for (NodeId v = 0; v < 619; ++v) labels.push_back(std::to_string(v));
  EXPECT_THAT(named.set_labels(labels).message(), HasSubstr("620 nodes, but 619 labels"));
  labels.push_back("last");
  ASSERT_EQ(named.set_labels(labels), absl::OkStatus());
  EXPECT_EQ(named.input().labels[619], "last");
  ASSERT_EQ(named.set_labels({}), absl::OkStatus());
  EXPECT_EQ(named.save(), tracker.save());
}

TEST_P(UpdateTest, TheNextUpdateDoesWhatOneThatWasCutShortLeft) {
  const LabelledGraph before = {many_cliques(), {}};
  const Result first = detect(before.graph, options).value();
  std::vector<Edge> edges = edges_of(before.graph);
  add_clique(span_of(620, 15), edges);
  const LabelledGraph after = {graph_of(635, edges), {}};
  Options hurried = options;
  hurried.time_limit = 0;
  const Result cut = update(before, first.cover, first.ids, after, hurried).value();
  EXPECT_EQ(cut.outcome, Outcome::kTimeLimit);
  EXPECT_EQ(cut.backlog.nodes, span_of(620, 15));
  const Result done = update(after, cut.cover, cut.ids, after, options, cut.backlog).value();
  EXPECT_EQ(id_of(done, span_of(620, 15)), 33);
  EXPECT_THAT(done.backlog.nodes, IsEmpty());
  Tracker tracker = Tracker::resume(after, cut.cover, cut.ids, options, cut.backlog).value();
  ASSERT_EQ(tracker.update({}), absl::OkStatus());
  EXPECT_EQ(id_of(tracker.result(), span_of(620, 15)), 33);
}

TEST(Update, TwoCommunitiesThatBecomeEqualAreOne) {
  std::vector<Edge> edges = clique(span_of(0, 9));
  add_clique(span_of(9, 9), edges);
  Tracker tracker =
      Tracker::resume({graph_of(18, edges), {}}, {span_of(0, 9), span_of(0, 8), span_of(9, 9)})
          .value();
  ASSERT_EQ(tracker.update({.removed_nodes = {8}}), absl::OkStatus());
  EXPECT_EQ(tracker.result().cover, (Cover{span_of(9, 9), span_of(0, 8)}));
}

TEST(Update, KeepsAGivenCount) {
  Tracker tracker =
      Tracker::start({many_cliques(), {}}, {.model = Model::kGroups, .count = 32}).value();
  for (const Batch& batch : {Batch{.added = clique(span_of(620, 15)), .new_nodes = 15},
                             Batch{.removed_nodes = span_of(0, 40)}}) {
    ASSERT_EQ(tracker.update(batch), absl::OkStatus());
    EXPECT_EQ(tracker.result().cover.size(), 32);
  }
}

TEST(Update, NamesWhatIsWrongWithItsInput) {
  const LabelledGraph bare = {graph_of(2, {{0, 1}}), {}};
  const auto message = [&](const Cover& cover, const StableIds& ids, const LabelledGraph& after,
                           const Options& options) {
    return update(bare, cover, ids, after, options).status().ToString();
  };
  EXPECT_THAT(message({{0, 2}}, {}, bare, {}), HasSubstr("names node 2"));
  EXPECT_THAT(message({{0, 1}}, {{1, 2}}, bare, {}), HasSubstr("2 ids for 1"));
  EXPECT_THAT(message({}, {}, {bare.graph, Labels("ab", {1, 2})}, {}), HasSubstr("only one"));
  EXPECT_THAT(message({}, {}, {bare.graph, Labels("a", {1})}, {}), HasSubstr("1 labels"));
  EXPECT_THAT(message({}, {}, bare, {.engine = Engine::kReference}), HasSubstr("reference"));
  EXPECT_THAT(message({}, {.next = StableIds::kLargest + 1}, {many_cliques(), {}}, {}),
              HasSubstr("used up"));
  EXPECT_EQ(message({{0, 1}}, {}, {graph_of(1, {}), {}}, {}), "OK");
}

TEST(Update, IsTheSameWhetherTheWaysBackAreListedOrSearched) {
  Pool pool(2);
  const Graph before = many_cliques();
  std::vector<Edge> edges = edges_of(before);
  add_clique(span_of(15, 10), edges);
  const Graph after = graph_of(before.num_nodes(), edges);
  const Result known = detect(before, {}).value();
  const auto mended = [&](double few_reverses) {
    Tuning tuning;
    tuning.updates.few_reverses = few_reverses;
    return mend(pool, before, known, after, {.verify = true}, tuning).cover;
  };
  EXPECT_NE(mended(0), known.cover);
  EXPECT_EQ(mended(0), mended(1));
}

TEST(Update, CountsTheLoadsAtANodeOfFewCommunitiesOrVeryMany) {
  for (const NodeId petals : {32, 33}) {
    Cover flower;
    std::vector<Edge> edges;
    for (NodeId i = 0; i < petals; ++i) {
      flower.push_back(span_of(7 * i, 7));
      flower.back().push_back(7 * petals);
      add_clique(flower.back(), edges);
    }
    const LabelledGraph input = {graph_of(7 * petals + 1, edges), {}};
    EXPECT_EQ(update(input, flower, {}, input, {.verify = true}).value().cover, flower);
  }
}

TEST(Focus, DrawsInProportionBelowEachWearAndAlwaysFromIt) {
  Pool pool(1);
  Random random(6);
  const Graph graph = blocks(40, 11, 1, 0, random).graph;
  const SearchGraph search_graph(pool, graph);
  const Difference tenth = {Buffer<NodeId>(440, 1), {}, 0.1};
  const auto focus = [&](const Tuning::Updates& tuning) {
    return Focus(pool, search_graph, tenth, tuning, 0);
  };
  const auto due = [&](double wear) {
    const Focus drawn = focus({.node_wear = wear});
    return static_cast<double>(
        std::ranges::count_if(span_of(0, 440), [&](NodeId v) { return drawn.is_due(v); }));
  };
  EXPECT_EQ(due(0.1), 440);
  EXPECT_NEAR(due(0.4), 110, 30);
  for (const double bound : {0.09, 0.11}) {
    const Focus drawn = focus({.community_wear = 1e9,
                               .doubtful_wear = bound,
                               .loose_wear = bound,
                               .slight = bound,
                               .few_edges = 0,
                               .upheaval = bound});
    EXPECT_EQ(drawn.judge(span_of(0, 11), 0).is_doubtful, bound < 0.1);
    EXPECT_EQ(drawn.seeds().size(), bound < 0.1 ? graph.num_arcs() : 0);
    EXPECT_EQ(drawn.is_slight(), bound > 0.1);
    EXPECT_EQ(drawn.deserves_whole_search(false, 0.1), bound < 0.1);
  }
  EXPECT_TRUE(focus({.few_edges = 2200}).deserves_whole_search(false, 0));
  EXPECT_FALSE(focus({.few_edges = 2199}).deserves_whole_search(false, 0));
}

TEST(Snapshot, DamageIsNoticedAndNeverFollowed) {
  const Graph graph =
      weighted(graph_of(4, clique(span_of(0, 4))), [](NodeId u, NodeId) { return 1 + u; });
  const std::string saved = Tracker::resume({graph, Labels("abcd", {1, 2, 3, 4})}, {{0, 1, 3}},
                                            {{9}}, {.model = Model::kGroups})
                                ->save();
  EXPECT_EQ(Tracker::load(saved)->input().labels[3], "d");
  Random random(7);
  std::set<absl::StatusCode> codes;
  for (std::size_t at = 0; at < saved.size(); ++at) {
    EXPECT_FALSE(Tracker::load(saved.substr(0, at)).ok());
    std::string bytes = saved;
    bytes[at] = static_cast<char>(bytes[at] ^ (1 + random.below(255)));
    EXPECT_FALSE(Tracker::load(bytes).ok());
    bytes.resize(bytes.size() - 8);
    append_checksum(bytes);
    codes.insert(Tracker::load(bytes, 1).status().code());
  }
  EXPECT_THAT(codes, ElementsAre(absl::StatusCode::kOk, absl::StatusCode::kInvalidArgument,
                                 absl::StatusCode::kDataLoss));
  EXPECT_THAT(Tracker::load("moses-tracker\n\x04 and so on").status().ToString(),
              HasSubstr("later release"));
}

}  // namespace
}  // namespace moses
