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
    const Memberships memberships(pool, input.graph.num_nodes(), cover);
    const CoverStatistics statistics = cover_statistics(pool, input.graph, cover, memberships);
    return report::encode_detail(
        pool, {input.graph, input.labels, cover, fit, memberships, statistics, {}}, room);
  }

  LabelledGraph input;
  Cover cover;
  Fit fit;
  Origin origin;
};

std::size_t bytes_of(const report::Detail& detail) {
  return detail.nodes.size() + detail.communities.size() + detail.edges.size();
}

constexpr Shape kSmall = {.nodes = 50, .communities = 5, .community_size = 6, .stray_edges = 20};
constexpr Shape kMedium = {
    .nodes = 3000, .communities = 100, .community_size = 12, .stray_edges = 20'000};

TEST(ReportDetail, FitsAnyRoom) {
  const ReportSample sample(kMedium);
  for (std::size_t room = 0; room < 100'000; room += 1 + room / 2) {
    EXPECT_LE(bytes_of(sample.detail(room)), room);
  }
}

TEST(ReportDetail, DropsStrayEdgesThenUnassignedNodesThenWeakCommunities) {
  const ReportSample sample(kMedium);
  const report::Detail all = sample.detail(1'000'000);
  EXPECT_EQ(all.num_edges, sample.input.graph.num_edges());

  const report::Detail fewer_edges = sample.detail(bytes_of(all) - 1);
  EXPECT_LT(fewer_edges.num_edges, all.num_edges);
  EXPECT_EQ(fewer_edges.num_nodes, kMedium.nodes);
  EXPECT_EQ(fewer_edges.num_drawable, kMedium.communities);

  const report::Detail fewer_nodes = sample.detail(all.nodes.size() + all.communities.size());
  EXPECT_LT(fewer_nodes.num_nodes, kMedium.nodes);
  EXPECT_EQ(fewer_nodes.num_communities, kMedium.communities);

  const report::Detail fewer_communities = sample.detail(all.communities.size());
  EXPECT_LT(fewer_communities.num_communities, kMedium.communities);
  ASSERT_GT(fewer_communities.num_drawable, 0);
  EXPECT_EQ(fewer_communities.communities.front(), 100) << "the highest gain comes first";
}

TEST(ReportDetail, UnassignedNodesLeaveRoomForDrawings) {
  const ReportSample sample(
      {.nodes = 50'000, .communities = 20, .community_size = 10, .stray_edges = 50'000});
  const report::Detail detail = sample.detail(20'000);
  EXPECT_LT(detail.num_nodes, 50'000);
  EXPECT_EQ(detail.num_drawable, 20);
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
}

TEST(ReportPage, IsTheSameOnAnyThreads) {
  const ThreadAllowance allowance(7);
  const ReportSample sample(kMedium);
  EXPECT_TRUE(*sample.page(kMinReportBytes, 1) == *sample.page(kMinReportBytes, 7));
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

TEST(ReportPage, RefusesALimitOutOfRange) {
  const ReportSample sample(kSmall);
  EXPECT_THAT(sample.page(kMinReportBytes - 1).status().ToString(), HasSubstr("size limit"));
  EXPECT_THAT(sample.page(kMaxReportBytes + 1).status().ToString(), HasSubstr("size limit"));
}

}  // namespace
}  // namespace moses
