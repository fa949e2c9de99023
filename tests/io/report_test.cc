// What the page shows is tested in a browser, in tests/report.
#include "io/report/report.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "graph/runtime/arena.h"
#include "io/report/detail.h"
#include "io/report/maps.h"

namespace moses {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

struct Shape {
  NodeId nodes;
  std::size_t communities;
  std::size_t community_size;
  std::size_t stray_edges;
  std::size_t label_length = 0;  // of the random text after each label's number
};

// Random cliques and stray edges, with a made-up fit in which later communities gain more.
struct ReportSample {
  explicit ReportSample(const Shape& shape) {
    std::mt19937 random(1);
    const auto any_node = [&] { return static_cast<NodeId>(random() % shape.nodes); };
    std::vector<Edge> edges;
    for (std::size_t q = 0; q < shape.communities; ++q) {
      Community& members = cover.emplace_back();
      while (members.size() < shape.community_size) {
        const NodeId v = any_node();
        if (std::ranges::count(members, v) > 0) continue;
        for (const NodeId u : members) edges.push_back({u, v});
        members.push_back(v);
      }
      fit.gains.push_back(static_cast<double>(q));
      fit.densities.push_back(1);
      fit.strengths.emplace_back(members.size(), 2.5);
    }
    for (std::size_t i = 0; i < shape.stray_edges; ++i) edges.push_back({any_node(), any_node()});
    input.graph = *Graph::from_edges(shape.nodes, edges, 1);
    for (NodeId v = 0; v < shape.nodes; ++v) {
      std::string label = std::to_string(v);
      for (std::size_t i = 0; i < shape.label_length; ++i) {
        label += static_cast<char>('a' + random() % 26);
      }
      input.labels.push_back(label);
    }
  }

  absl::StatusOr<std::string> page(std::size_t max_bytes = kDefaultReportBytes,
                                   int threads = 1) const {
    Pool pool(threads);
    return report_page(pool, input, cover, fit, origin, max_bytes);
  }

  report::Detail detail(std::size_t room) const {
    Pool pool(1);
    return report::encode_detail(pool, {pool, input, {}, cover, fit, origin.ids}, room);
  }

  // The cover, under a level that joins each `fan` of its communities.
  std::vector<Level> levels(std::size_t fan) const {
    Level fine{Level::Kind::kCircles, cover, fit, {}, {}};
    Level coarse{Level::Kind::kGroups, {}, {}, {}, {}};
    for (std::size_t q = 0; q < cover.size(); ++q) {
      if (q % fan == 0) {
        coarse.cover.emplace_back();
        coarse.ids.values.push_back(cover.size() + coarse.cover.size());
      }
      coarse.cover.back().insert(coarse.cover.back().end(), cover[q].begin(), cover[q].end());
      fine.parents.push_back(coarse.ids.values.back());
    }
    for (Community& members : coarse.cover) {
      std::ranges::sort(members);
      members.erase(std::unique(members.begin(), members.end()), members.end());
      coarse.fit.gains.push_back(1);
      coarse.fit.densities.push_back(1);
      coarse.fit.strengths.emplace_back(members.size(), 2.5);
      coarse.parents.push_back(Level::kNoParent);
    }
    return {coarse, fine};
  }

  report::Detail detail(const std::vector<Level>& hierarchy, std::size_t room) const {
    Pool pool(1);
    return report::encode_detail(pool, {pool, input, {}, hierarchy}, room);
  }

  absl::StatusOr<std::string> page(const std::vector<Level>& hierarchy, int threads = 1) const {
    Pool pool(threads);
    return report_page(pool, input, hierarchy, origin, kMinReportBytes);
  }

  LabelledGraph input;
  Cover cover;
  Fit fit;
  Origin origin;
};

constexpr Shape kSmall = {.nodes = 50, .communities = 5, .community_size = 6, .stray_edges = 20};
constexpr Shape kMedium = {
    .nodes = 3000, .communities = 100, .community_size = 12, .stray_edges = 20'000};

TEST(ReportDetail, FitsAnyRoom) {
  const ReportSample sample(kMedium);
  const std::vector<Level> levels = sample.levels(10);
  for (std::size_t room = 0; room < 100'000; room += 1 + room / 2) {
    EXPECT_LE(sample.detail(room).size(), room);
    EXPECT_LE(sample.detail(levels, room).size(), room);
  }
}

TEST(ReportDetail, DropsStrayEdgesThenUnassignedNodesThenWeakCommunities) {
  const ReportSample sample(kMedium);
  const report::Detail all = sample.detail(1'000'000);
  EXPECT_EQ(all.num_edges, sample.input.graph.num_edges());

  const report::Detail fewer_edges = sample.detail(all.size() - 1);
  EXPECT_LT(fewer_edges.num_edges, all.num_edges);
  EXPECT_EQ(fewer_edges.num_nodes, kMedium.nodes);
  EXPECT_EQ(fewer_edges.levels[0].num_drawable, kMedium.communities);

  const report::Detail fewer_nodes = sample.detail(all.nodes.size() + all.levels[0].size());
  EXPECT_LT(fewer_nodes.num_nodes, kMedium.nodes);
  EXPECT_EQ(fewer_nodes.levels[0].num_listed, kMedium.communities);

  const report::Detail fewer_communities = sample.detail(all.levels[0].size());
  EXPECT_LT(fewer_communities.levels[0].num_listed, kMedium.communities);
  ASSERT_GT(fewer_communities.levels[0].num_drawable, 0);
  // Gains rise with the ids, and the map has the first so many.
  const auto on_the_map = fewer_communities.levels[0].maps[1];
  EXPECT_EQ(fewer_communities.levels[0].communities.front(), on_the_map);
}

TEST(ReportDetail, UnassignedNodesLeaveRoomForDrawings) {
  const ReportSample sample(
      {.nodes = 50'000, .communities = 20, .community_size = 10, .stray_edges = 50'000});
  const report::Detail detail = sample.detail(20'000);
  EXPECT_LT(detail.num_nodes, 50'000);
  EXPECT_EQ(detail.levels[0].num_drawable, 20);
}

TEST(ReportDetail, SketchesTheCoarseLevelBeforeItDropsAnyOfTheFine) {
  const ReportSample sample(
      {.nodes = 3000, .communities = 40, .community_size = 50, .stray_edges = 0});
  const std::vector<Level> levels = sample.levels(10);
  const report::Detail all = sample.detail(levels, 1'000'000);
  EXPECT_EQ(all.levels[0].num_listed, 4);
  EXPECT_EQ(all.levels[0].num_sketched, 0);

  const report::Detail less = sample.detail(levels, 24'000);
  EXPECT_EQ(less.levels[1].num_listed, 40);
  EXPECT_GT(less.levels[0].num_sketched, 0);
  EXPECT_EQ(less.levels[0].num_listed + less.levels[0].num_sketched, 4);
  EXPECT_LT(less.num_edges, all.num_edges);
  for (std::size_t l = 0; l < 2; ++l) EXPECT_EQ(less.levels[l].maps, all.levels[l].maps);
}

TEST(ReportDetail, HoldsOnceTheNodesValuesThatLevelsShare) {
  const ReportSample sample(kSmall);
  std::vector<Level> levels = sample.levels(2);
  for (Level& level : levels) level.fit.weights.assign(kSmall.nodes, 1);
  EXPECT_THAT(sample.detail(levels, 100'000).levels[1].node_values, ::testing::IsEmpty());
  levels[1].fit.weights.back() = 2;
  EXPECT_THAT(sample.detail(levels, 100'000).levels[1].node_values, Not(::testing::IsEmpty()));
}

TEST(ReportMaps, ShowTheLargestOfALevelAndOfEachParent) {
  for (const std::size_t parts : {report::kMaxShapes, report::kMaxShapes + 1}) {
    const ReportSample sample(
        {.nodes = 500, .communities = parts + 2, .community_size = 3, .stray_edges = 0});
    std::vector<Level> levels = sample.levels(parts);
    levels[1].cover[0].pop_back();
    levels[1].fit.strengths[0].pop_back();
    Pool pool(1);
    const std::vector<report::Map> maps = report::plan_maps(pool, {pool, sample.input, {}, levels});
    ASSERT_EQ(maps.size(), 4);
    EXPECT_EQ(maps[1].parent, Level::kNoParent);
    EXPECT_EQ(maps[1].communities.size(), report::kMaxShapes);
    EXPECT_EQ(maps[2].parent, levels[0].ids[0]);
    EXPECT_EQ(maps[2].communities.size(), report::kMaxShapes);
    EXPECT_EQ(maps[2].communities.back() == 0, parts == report::kMaxShapes);
    EXPECT_THAT(maps[3].communities, ::testing::ElementsAre(parts, parts + 1));
  }
}

TEST(ReportPage, UsesItsLimitButStaysWithinIt) {
  ReportSample sample({.nodes = 4000,
                       .communities = 500,
                       .community_size = 8,
                       .stray_edges = 100,
                       .label_length = 400});
  sample.origin.settings.assign(1000, {.name = "long", .value = std::string(10'000, 'x')});
  const std::size_t size = sample.page(kMinReportBytes)->size();
  EXPECT_LE(size, kMinReportBytes);
  EXPECT_GT(size, kMinReportBytes * 9 / 10);
  const std::size_t of_levels = sample.page(sample.levels(10))->size();
  EXPECT_LE(of_levels, kMinReportBytes);
  EXPECT_GT(of_levels, kMinReportBytes * 9 / 10);
}

TEST(ReportPage, IsTheSameOnAnyThreads) {
  const ReportSample sample(kMedium);
  EXPECT_TRUE(*sample.page(kMinReportBytes, 1) == *sample.page(kMinReportBytes, 7));
  EXPECT_TRUE(*sample.page(sample.levels(60), 1) == *sample.page(sample.levels(60), 7));
}

TEST(ReportPage, HoldsNoRawTextOfTheUsers) {
  const std::string markup = "</script><blink>";
  ReportSample sample(kSmall);
  sample.input.labels = {};
  for (NodeId v = 0; v < kSmall.nodes; ++v) sample.input.labels.push_back(markup);
  sample.origin = {.graph_name = markup, .cover_name = markup, .settings = {{markup, markup}}};
  EXPECT_THAT(*sample.page(), Not(HasSubstr("<blink")));
}

TEST(ReportPage, RefusesWhatDoesNotBelongTogether) {
  const auto error_after = [](void (*change)(ReportSample&)) {
    ReportSample sample(kSmall);
    change(sample);
    return sample.page().status().ToString();
  };
  EXPECT_THAT(error_after([](ReportSample& s) { s.input.labels.push_back("more"); }),
              HasSubstr("50 nodes but 51 labels"));
  EXPECT_THAT(error_after([](ReportSample& s) { s.cover[0][0] = 50; }), HasSubstr("not a node"));
  EXPECT_THAT(error_after([](ReportSample& s) { s.fit.gains.pop_back(); }), HasSubstr("the fit"));
  EXPECT_THAT(error_after([](ReportSample& s) { s.fit.strengths[4].clear(); }),
              HasSubstr("the fit"));
  EXPECT_THAT(error_after([](ReportSample& s) { s.fit.weights = {1}; }), HasSubstr("the fit"));
}

TEST(ReportPage, RefusesLevelsThatAreNoHierarchy) {
  using Levels = std::vector<Level>;
  const ReportSample sample(kSmall);
  const auto error_after = [&](void (*change)(Levels&)) {
    Levels levels = sample.levels(2);
    change(levels);
    return sample.page(levels).status().ToString();
  };
  EXPECT_EQ(error_after([](Levels& l) { l.clear(); }), "OK");
  EXPECT_EQ(error_after([](Levels& l) { l.resize(kMaxLevels); }), "OK");
  EXPECT_THAT(error_after([](Levels& l) { l.resize(kMaxLevels + 1); }), HasSubstr("at most 10"));
  EXPECT_THAT(error_after([](Levels& l) { l[1].fit.gains.clear(); }), HasSubstr("the fit"));
  EXPECT_THAT(error_after([](Levels& l) { l[1].parents.pop_back(); }), HasSubstr("for each"));
  EXPECT_THAT(error_after([](Levels& l) { l[0].ids.values.pop_back(); }), HasSubstr("for each"));
  EXPECT_THAT(error_after([](Levels& l) { l[0].ids.values[2] = 1; }), HasSubstr("of its own"));
  EXPECT_THAT(error_after([](Levels& l) { l[1].parents[1] = 1; }), HasSubstr("level above"));
  EXPECT_THAT(error_after([](Levels& l) { l[1].parents[1] = 99; }), HasSubstr("level above"));
}

TEST(ReportPage, RefusesALimitOutOfRange) {
  const ReportSample sample(kSmall);
  EXPECT_THAT(sample.page(kMinReportBytes - 1).status().ToString(), HasSubstr("size limit"));
  EXPECT_THAT(sample.page(kMaxReportBytes + 1).status().ToString(), HasSubstr("size limit"));
}

}  // namespace
}  // namespace moses
