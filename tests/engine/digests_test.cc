// Every build gives the same bytes, whatever its compiler, libraries and processor. A change to the
// search changes these digests, and a failure shows the new one.
#include <gtest/gtest.h>

#include <bit>
#include <cstdint>
#include <string>

#include "absl/strings/str_format.h"
#include "moses/detect.h"
#include "moses/hierarchy.h"
#include "moses/update.h"
#include "tests/engine/cliques.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

class Digest {
 public:
  void add(const Cover& cover, const Fit& fit) {
    for (const Community& members : cover) {
      add_word(members.size());
      for (const NodeId v : members) add_word(v);
    }
    add_reals({fit.objective, fit.ratio, fit.p_in, fit.p_out});
    for (const auto& reals : {fit.gains, fit.densities, fit.weights}) add_reals(reals);
    for (const auto& reals : fit.strengths) add_reals(reals);
  }

  std::string text() const { return absl::StrFormat("%016x", sum_); }

 private:
  void add_word(std::uint64_t word) { sum_ = mix(sum_ + word + 1); }
  void add_reals(const std::vector<double>& reals) {
    for (const double real : reals) add_word(std::bit_cast<std::uint64_t>(real));
  }

  std::uint64_t sum_ = 0;
};

std::string digest_of(const Result& result) {
  EXPECT_GT(result.cover.size(), 1);
  Digest digest;
  digest.add(result.cover, result.fit);
  return digest.text();
}

Graph weighted_lfr() {
  const Graph graph = generate(LfrParameters{.nodes = 1500, .on = 300, .seed = 2}).value().graph;
  const std::vector<Edge> edges = edges_of(graph);
  std::vector<double> weights;
  for (Random random(3); weights.size() < edges.size();)
    weights.push_back(1 / (0.1 + random.unit()));
  return Graph::from_weighted_edges(graph.num_nodes(), edges, weights).value();
}

struct Known {
  Model model;
  const char* overlapping;
  const char* weighted;
  const char* hubs;
  const char* updated;
};

class DigestTest : public ::testing::TestWithParam<Known> {
 protected:
  const Options options = {.seed = 1, .model = GetParam().model};
};

INSTANTIATE_TEST_SUITE_P(
    Models, DigestTest,
    ::testing::Values(Known{Model::kMoses, "02f55e560be38cdd", "de41ee7082f6fe0c",
                            "64295f6aaa0d2f82", "73893498724d0454"},
                      Known{Model::kDegreeCorrected, "27c8835a2006997a", "5786455556bfd2ac",
                            "be7ea10c2ae946c1", "80ea07cb85bdf92e"},
                      Known{Model::kGroups, "0bb77f5745dcb97a", "f6a803757ee657c9",
                            "f01860d8853b9bc9", "7a13a51128ba4519"}));

TEST_P(DigestTest, OfDeepOverlap) {
  const Graph graph =
      generate(ModelParameters{.nodes = 800, .overlap = 3, .seed = 1}).value().graph;
  EXPECT_EQ(digest_of(detect(graph, options).value()), GetParam().overlapping);
}

TEST_P(DigestTest, OfHubs) {
  std::vector<Edge> edges =
      edges_of(generate(RmatParameters{.scale = 11, .seed = 1}).value().graph);
  for (NodeId first = 0; first < 200; first += 20) add_clique(span_of(first, 25), edges);
  EXPECT_EQ(digest_of(detect(graph_of(1 << 11, edges), options).value()), GetParam().hubs);
}

TEST_P(DigestTest, OfWeightsAndAnUpdate) {
  Tracker tracker = Tracker::start({weighted_lfr(), {}}, options).value();
  EXPECT_EQ(digest_of(tracker.result()), GetParam().weighted);
  Batch batch = {.removed_nodes = {7}};
  add_clique(span_of(100, 6), batch.added);
  batch.weights.assign(batch.added.size(), 2);
  ASSERT_EQ(tracker.update(batch), absl::OkStatus());
  EXPECT_EQ(digest_of(tracker.result()), GetParam().updated);
}

TEST(Digests, OfLevels) {
  const Hierarchy found = hierarchy(weighted_lfr()).value();
  ASSERT_GT(found.levels.size(), 1);
  Digest digest;
  for (const Level& level : found.levels) digest.add(level.cover, level.fit);
  EXPECT_EQ(digest.text(), "8766fb62c3803870");
}

}  // namespace
}  // namespace moses
