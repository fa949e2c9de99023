#include "graph/generate/generate.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "graph/generate/degree_sequence.h"
#include "graph/generate/power_law.h"
#include "graph/measure/statistics.h"
#include "graph/memberships.h"
#include "graph/runtime/random.h"

namespace moses {
namespace {

using ::testing::HasSubstr;

template <typename Parameters>
PlantedGraph draw(const Parameters& parameters, int threads = 2) {
  absl::StatusOr<PlantedGraph> planted = generate(parameters, threads);
  EXPECT_TRUE(planted.ok()) << planted.status();
  return std::move(planted).value_or(PlantedGraph());
}

template <typename Parameters>
std::string refusal(const Parameters& parameters) {
  const absl::Status status = generate(parameters, 1).status();
  EXPECT_TRUE(absl::IsInvalidArgument(status)) << status;
  return {status.message().begin(), status.message().end()};
}

Cover rows_of(const Graph& graph) {
  Cover rows;
  for (NodeId v = 0; v < graph.num_nodes(); ++v) {
    rows.emplace_back(graph.neighbors(v).begin(), graph.neighbors(v).end());
  }
  return rows;
}

template <typename Parameters>
void expect_only_the_seed_matters(Parameters parameters) {
  const PlantedGraph alone = draw(parameters, 1);
  for (const int threads : {3, 16}) {
    const PlantedGraph together = draw(parameters, threads);
    EXPECT_TRUE(rows_of(together.graph) == rows_of(alone.graph)) << threads;
    EXPECT_TRUE(together.truth == alone.truth) << threads;
  }
  ++parameters.seed;
  EXPECT_FALSE(draw(parameters).truth == alone.truth);
}

void expect_tidy_truth(const PlantedGraph& planted) {
  const Cover& truth = planted.truth;
  EXPECT_TRUE(std::ranges::is_sorted(truth, std::greater(), &Community::size));
  EXPECT_EQ(std::set(truth.begin(), truth.end()).size(), truth.size());
  for (const Community& members : truth) {
    EXPECT_EQ(std::ranges::adjacent_find(members, std::greater_equal()), members.end());
    for (const NodeId v : members) ASSERT_GT(planted.graph.degree(v), 0);
  }
}

TEST(Generate, OnlyTheSeedMatters) {
  expect_only_the_seed_matters(ModelParameters{.overlap = 3});
  expect_only_the_seed_matters(CliquesParameters{.overlap = 2});
  expect_only_the_seed_matters(LfrParameters{.nodes = 9000, .k = 8, .maxk = 20, .on = 3000});
}

TEST(GenerateModel, JoinsPairsWithTheModelsChances) {
  const ModelParameters p{.nodes = 600, .overlap = 5, .p_in = 0.3, .p_out = 0.02};
  const PlantedGraph planted = draw(p);
  expect_tidy_truth(planted);
  EXPECT_EQ(planted.truth.size(), 80);
  EXPECT_THAT(planted.truth.front().size(), testing::AllOf(testing::Gt(55), testing::Le(60)));
  EXPECT_THAT(planted.truth.back().size(), testing::AllOf(testing::Ge(15), testing::Lt(20)));

  std::vector<std::vector<int>> shared(p.nodes, std::vector<int>(p.nodes));
  for (const Community& members : planted.truth) {
    for (const NodeId u : members) {
      for (const NodeId v : members) shared[u][v] += u < v ? 1 : 0;
    }
  }
  for (int s = 0; s < 4; ++s) {
    double pairs = 0;
    double edges = 0;
    for (NodeId u = 0; u < p.nodes; ++u) {
      for (NodeId v = u + 1; v < p.nodes; ++v) pairs += shared[u][v] == s ? 1 : 0;
      for (const NodeId v : planted.graph.neighbors(u)) edges += u < v && shared[u][v] == s ? 1 : 0;
    }
    const double chance = 1 - 0.98 * std::pow(0.7, s);
    EXPECT_NEAR(edges, pairs * chance, 4 * std::sqrt(pairs * chance * (1 - chance))) << s;
  }
}

TEST(GenerateModel, HandlesTheExtremeChances) {
  EXPECT_EQ(draw(ModelParameters{.nodes = 70, .overlap = 0, .p_out = 1}).graph.num_edges(), 2415);
  const PlantedGraph empty = draw(ModelParameters{.p_in = 0, .p_out = 1e-300});
  EXPECT_EQ(empty.graph.num_edges(), 0);
  EXPECT_THAT(empty.truth, testing::IsEmpty());
  expect_tidy_truth(draw(ModelParameters{.p_in = 0.02, .p_out = 0}));
  EXPECT_EQ(draw(CliquesParameters{.nodes = 20, .overlap = 3}).truth.size(), 1);
}

TEST(GenerateCliques, PlantsCliquesInNoise) {
  const PlantedGraph planted = draw(CliquesParameters{.overlap = 2});
  Pool pool(1);
  const CoverStatistics statistics = cover_statistics(pool, planted.graph, planted.truth);
  ASSERT_EQ(planted.truth.size(), 200);
  for (const CommunityStatistics& community : statistics.communities) {
    EXPECT_EQ(community.size, 20);
    EXPECT_EQ(community.density, 1);
  }
  const auto edges = static_cast<double>(planted.graph.num_edges());
  EXPECT_NEAR(edges * (1 - statistics.edge_coverage), 0.005 * (1999000 - 38000), 400);
}

TEST(GenerateModel, NamesTheConflict) {
  constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
  EXPECT_EQ(refusal(ModelParameters{.nodes = 50}), "max_size 60 is above nodes 50");
  EXPECT_EQ(refusal(ModelParameters{.min_size = 61}), "min_size 61 is above max_size 60");
  EXPECT_EQ(refusal(CliquesParameters{.size = 1}), "size must be at least 2, not 1");
  EXPECT_EQ(refusal(CliquesParameters{.nodes = 0}), "size 20 is above nodes 0");
  EXPECT_EQ(refusal(ModelParameters{.p_in = 1.5}), "p_in must be from 0 to 1, not 1.5");
  EXPECT_THAT(refusal(ModelParameters{.p_out = kNan}), HasSubstr("p_out must be"));
  EXPECT_THAT(refusal(ModelParameters{.overlap = kNan}), HasSubstr("overlap must be"));
  EXPECT_THAT(refusal(ModelParameters{.overlap = 0.001}), HasSubstr("too little"));
  EXPECT_THAT(refusal(ModelParameters{.nodes = 100'000'000, .p_out = 0.5}), HasSubstr("GiB"));
}

TEST(PowerLaw, HasTheMeanAndTheSlopeAskedFor) {
  const auto law = generator::PowerLaw::with_mean(15, 45, 2);
  EXPECT_NEAR(law.mean(), 15, 1e-12);
  Random random(1);
  std::vector<double> counts(46);
  for (int i = 0; i < 200000; ++i) ++counts.at(law.draw(random));
  EXPECT_NEAR(counts[10] / counts[20], 4, 0.25);
  EXPECT_NEAR(counts[15] / counts[45], 9, 1);
  EXPECT_EQ(counts[6], 0);
}

TEST(RealiseDegrees, MeetsEverySequenceThatAGraphHas) {
  Random random(2);
  for (int trial = 0; trial < 100; ++trial) {
    const auto nodes = static_cast<NodeId>(trial == 0 ? 1100 : 2 + random.below(30));
    const double density = trial == 0 ? 0.01 : 2 * random.unit();
    std::vector<NodeId> degrees(nodes);
    for (NodeId u = 0; u < nodes; ++u) {
      for (NodeId v = 0; v < u; ++v) {
        if (random.unit() * nodes >= density * u) continue;
        ++degrees[u];
        ++degrees[v];
      }
    }
    const std::vector<Edge> edges = generator::realise_degrees(degrees, random);
    const Graph graph = Graph::from_edges(nodes, edges, 1).value();
    ASSERT_EQ(graph.num_edges(), edges.size());
    for (NodeId v = 0; v < nodes; ++v) ASSERT_EQ(graph.degree(v), degrees[v]) << trial;
  }
}

TEST(RealiseDegrees, ForgetsItsOrderlyStart) {
  // A random d-regular graph has (d - 1)^3 / 6 triangles on average; the start is 40 cliques.
  Random random(3);
  const std::vector<Edge> edges = generator::realise_degrees(std::vector<NodeId>(280, 6), random);
  const Graph graph = Graph::from_edges(280, edges, 1).value();
  int corners = 0;
  for (const Edge e : edges) {
    for (const NodeId w : graph.neighbors(e.u)) {
      corners += std::ranges::binary_search(graph.neighbors(e.v), w) ? 1 : 0;
    }
  }
  EXPECT_NEAR(corners / 3.0, 125 / 6.0, 16);
}

class LfrTest : public ::testing::TestWithParam<LfrParameters> {};

INSTANTIATE_TEST_SUITE_P(
    Settings, LfrTest,
    ::testing::Values(
        LfrParameters{}, LfrParameters{.maxk = 15}, LfrParameters{.mu = 0}, LfrParameters{.mu = 1},
        LfrParameters{.k = 21, .maxk = 63, .on = 800},
        LfrParameters{.k = 75, .maxk = 75, .on = 2000, .om = 5},
        LfrParameters{.k = 75, .maxk = 225, .on = 2000, .om = 5},
        LfrParameters{.k = 50, .maxk = 50, .minc = 10, .maxc = 10, .mu = 0.1, .on = 2000, .om = 5},
        LfrParameters{
            .k = 20, .maxk = 50, .minc = 20, .maxc = 100, .t2 = 1, .mu = 0.6, .on = 200, .om = 8},
        LfrParameters{.nodes = 3000, .k = 6, .maxk = 30, .minc = 1200, .maxc = 1800}));

TEST_P(LfrTest, RealisesItsParameters) {
  const LfrParameters& p = GetParam();
  const PlantedGraph planted = draw(p);
  ASSERT_EQ(planted.graph.num_nodes(), p.nodes);
  expect_tidy_truth(planted);
  EXPECT_LE(planted.truth.front().size(), p.maxc);
  EXPECT_GE(planted.truth.back().size(), p.minc);

  Pool pool(1);
  const Memberships memberships(pool, p.nodes, planted.truth);
  NodeId overlapping = 0;
  NodeId greatest_degree = 0;
  NodeId badly_mixed = 0;
  double mixing = 0;
  for (NodeId v = 0; v < p.nodes; ++v) {
    const auto own = memberships[v];
    ASSERT_THAT(own.size(), testing::AnyOf(1, p.om));
    overlapping += own.size() > 1 ? 1 : 0;
    const NodeId degree = planted.graph.degree(v);
    greatest_degree = std::max(greatest_degree, degree);
    const auto outside =
        static_cast<double>(std::ranges::count_if(planted.graph.neighbors(v), [&](NodeId w) {
          return std::ranges::find_first_of(own, memberships[w]) == own.end();
        }));
    mixing += outside / degree / p.nodes;
    badly_mixed += std::abs(outside - p.mu * degree) > 2 + 0.02 * degree ? 1 : 0;
  }
  EXPECT_EQ(overlapping, p.on);
  EXPECT_LE(greatest_degree, p.maxk);
  EXPECT_GE(greatest_degree, 0.9 * p.maxk);
  EXPECT_NEAR(static_cast<double>(planted.graph.num_arcs()) / p.nodes, p.k,
              (p.k == p.maxk ? 0.01 : 0.05) * p.k);
  EXPECT_NEAR(mixing, p.mu, p.mu == 0 || p.mu == 1 ? 1e-9 : 0.006);
  EXPECT_LE(badly_mixed, p.nodes / 100);
}

TEST(GenerateLfr, SizesFollowTheirPowerLaw) {
  const PlantedGraph planted = draw(
      LfrParameters{.nodes = 60000, .k = 2, .maxk = 2, .minc = 10, .maxc = 40, .t2 = 2, .mu = 0.1});
  const auto small = std::ranges::count_if(planted.truth, [](auto& c) { return c.size() < 20; });
  // The sum of s^-2 from 10 to 19, over that from 10 to 40.
  EXPECT_NEAR(static_cast<double>(small) / static_cast<double>(planted.truth.size()), 0.670, 0.03);
}

TEST(GenerateLfr, NamesTheConflict) {
  using P = LfrParameters;
  EXPECT_EQ(refusal(P{.k = 50}), "k 50 is above maxk 45");
  EXPECT_EQ(refusal(P{.nodes = 45}), "maxk 45 must be below nodes 45");
  EXPECT_EQ(refusal(P{.minc = 70}), "minc 70 is above maxc 60");
  EXPECT_EQ(refusal(P{.on = 2001}), "on 2001 is above nodes 2000");
  EXPECT_THAT(refusal(P{.t1 = -2}), HasSubstr("t1 must be from 0"));
  EXPECT_THAT(refusal(P{.on = 1, .om = 0}), HasSubstr("om must be at least 1"));
  EXPECT_THAT(refusal(P{.k = 2}), HasSubstr("k 2 is below 2.7"));
  EXPECT_THAT(refusal(P{.minc = 60}), HasSubstr("add up to the 2000 memberships"));
  EXPECT_THAT(refusal(P{.on = 1, .om = 500}), HasSubstr("om 500 is above the 166 communities"));
  EXPECT_THAT(refusal(P{.maxk = 100}), HasSubstr("needs 80 neighbours inside"));
  EXPECT_THAT(refusal(P{.minc = 2000, .maxc = 2000}), HasSubstr("needs 9 neighbours outside"));
  EXPECT_THAT(refusal(P{.k = 70, .maxk = 70}), HasSubstr("are too small for the edges"));
  EXPECT_THAT(refusal(P{.nodes = 100, .on = 100, .om = 30}), HasSubstr("share no community"));
}

TEST(GenerateLfr, AnyParametersEndInAGraphOrAMessage) {
  Random random(4);
  const auto up_to = [&](NodeId most) { return static_cast<NodeId>(random.below(most + 1)); };
  int graphs = 0;
  for (int trial = 0; trial < 400; ++trial) {
    LfrParameters p{.nodes = up_to(80), .t1 = 3 * random.unit(), .t2 = 2 * random.unit()};
    p.maxk = up_to(p.nodes / 2);
    p.k = p.maxk * (1 + random.unit()) / 2;
    p.maxc = up_to(p.nodes);
    p.minc = up_to(p.maxc);
    p.mu = up_to(5) / 5.0;
    p.on = up_to(p.nodes);
    p.om = up_to(5);
    const absl::StatusOr<PlantedGraph> planted = generate(p, 1);
    ASSERT_TRUE(planted.ok() || absl::IsInvalidArgument(planted.status()));
    if (!planted.ok()) continue;
    ++graphs;
    expect_tidy_truth(*planted);
    for (NodeId v = 0; v < p.nodes; ++v) ASSERT_LE(planted->graph.degree(v), p.maxk) << trial;
  }
  EXPECT_GT(graphs, 50);
}

TEST(GenerateRmat, DrawsTheEdgesAndTheHubThatItsChancesGive) {
  const RmatParameters p{.scale = 8, .edge_factor = 32, .a = 0.5, .b = 0.25, .c = 0.1, .seed = 3};
  const auto chance = [&](NodeId u, NodeId v) {
    const double quarters[2][2] = {{p.a, p.b}, {p.c, 1 - p.a - p.b - p.c}};
    double product = 1;
    for (NodeId bit = 0; bit < p.scale; ++bit) product *= quarters[u >> bit & 1][v >> bit & 1];
    return product;
  };
  double edges = 0;
  double hub_degree = 0;
  for (NodeId u = 0; u < 256; ++u) {
    for (NodeId v = u + 1; v < 256; ++v) {
      const double joined = 1 - std::pow(1 - chance(u, v) - chance(v, u), 32 * 256);
      edges += joined;
      if (u == 0) hub_degree += joined;
    }
  }
  const PlantedGraph planted = draw(p);
  NodeId hub = 0;
  for (NodeId v = 0; v < 256; ++v) {
    if (planted.graph.degree(v) > planted.graph.degree(hub)) hub = v;
  }
  EXPECT_EQ(planted.graph.num_nodes(), 256);
  EXPECT_NEAR(static_cast<double>(planted.graph.num_edges()), edges, 0.03 * edges);
  EXPECT_NEAR(planted.graph.degree(hub), hub_degree, 0.08 * hub_degree);
  EXPECT_NE(hub, 0);
  EXPECT_TRUE(planted.truth.empty());
}

TEST(GenerateRmat, NamesEachConflict) {
  using P = RmatParameters;
  EXPECT_THAT(refusal(P{.scale = 32}), HasSubstr("limit of 31"));
  EXPECT_THAT(refusal(P{.scale = 31, .edge_factor = 1e6}), HasSubstr("GiB of memory"));
  EXPECT_THAT(refusal(P{.edge_factor = -1}), HasSubstr("edge_factor"));
  EXPECT_THAT(refusal(P{.b = -0.1}), HasSubstr("b must be from 0 to 1"));
  EXPECT_THAT(refusal(P{.a = 0.63}), HasSubstr("add up to 1.01"));
  EXPECT_GT(draw(P{.scale = 4, .a = 0.62}).graph.num_edges(), 0);
  EXPECT_EQ(draw(P{.scale = 0}).graph.num_edges(), 0);
}

}  // namespace
}  // namespace moses
