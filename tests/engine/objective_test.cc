#include <gtest/gtest.h>

#include <cmath>

#include "engine/model/degree_corrected_model.h"
#include "engine/model/moses_model.h"
#include "engine/state/state.h"
#include "moses/detect.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

class ObjectiveTest : public ::testing::TestWithParam<Model> {};

INSTANTIATE_TEST_SUITE_P(Models, ObjectiveTest,
                         ::testing::Values(Model::kMoses, Model::kDegreeCorrected));

TEST_P(ObjectiveTest, EqualsTheSumOverAllPairs) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    const PlantedGraph drawn = planted(80, 3, seed);
    for (const Cover& cover : {Cover(), drawn.truth, spoiled(drawn, random)}) {
      const Fit fit = score(drawn.graph, cover, GetParam()).value();
      EXPECT_NEAR(fit.objective, brute_force_objective(drawn.graph, cover, fit), 1e-3);
    }
  }
}

TEST_P(ObjectiveTest, NoNearbyParametersFitBetter) {
  const auto [graph, truth] = planted(80, 2, 1);
  const Fit best = score(graph, truth, GetParam()).value();
  for (const double factor : {0.9, 1.1}) {
    Fit other = best;
    other.p_out *= factor;
    EXPECT_LT(brute_force_objective(graph, truth, other), best.objective);
    other = best;
    for (double& density : other.densities) density = 1 - std::pow(1 - density, factor);
    EXPECT_LT(brute_force_objective(graph, truth, other), best.objective);
  }
}

TEST_P(ObjectiveTest, GainsAndStrengthsAreWhatRemovalLoses) {
  const auto [graph, truth] = planted(60, 2, 2);
  const Fit fit = score(graph, truth, GetParam()).value();
  for (std::size_t q = 0; q < truth.size(); ++q) {
    Cover fewer = truth;
    fewer[q].erase(fewer[q].begin() + 1);
    EXPECT_NEAR(fit.strengths[q][1], fit.objective - brute_force_objective(graph, fewer, fit),
                1e-3);
    Fit without = fit;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(q));
    without.densities.erase(without.densities.begin() + static_cast<std::ptrdiff_t>(q));
    EXPECT_NEAR(fit.gains[q], fit.objective - brute_force_objective(graph, fewer, without), 1e-3);
  }
}

TEST_P(ObjectiveTest, StaysFiniteAtTheBoundaries) {
  std::vector<Edge> edges;
  add_clique(span_of(0, 10), edges);
  EXPECT_EQ(score(graph_of(10, edges), {span_of(0, 10)}, GetParam())->ratio, 1);
  add_clique(span_of(10, 10), edges);
  const Fit fit = score(graph_of(20, edges), {span_of(0, 10), span_of(10, 10)}, GetParam()).value();
  EXPECT_TRUE(std::isfinite(fit.objective));
  EXPECT_GT(fit.p_in, 0.99);
  EXPECT_LT(fit.p_out, 0.001);
}

TEST(DegreeCorrected, HasTheMosesLikelihoodAtUnitWeightsAndEqualRates) {
  Pool pool(1);
  const Graph graph = planted(100, 2, 3).graph;
  const SearchGraph search_graph(pool, graph);
  const State<MosesModel> empty(pool, search_graph);
  DegreeCorrectedModel corrected(pool, search_graph);
  MosesModel plain = empty.model();
  plain.assume_density(0.4);
  corrected.assume_density(0.4);
  corrected.assume_background(0.1);  // which levels the weights
  // The backgrounds differ, so each is held to the formula.
  for (int shared = 0; shared < 100; ++shared) {
    const auto term = [&](double b) { return std::log(std::expm1(b + shared * rate_of(0.4))); };
    EXPECT_NEAR(to_nats(plain.edge_term(0, 1, 0, shared)), term(plain.background()), 1e-5);
    EXPECT_NEAR(to_nats(corrected.edge_term(0, 1, 0, shared * corrected.seed_rate())),
                term(corrected.background()), 1e-5);
  }
  EXPECT_NEAR(to_nats(corrected.base_term()) / corrected.background(),
              to_nats(plain.base_term()) / plain.background(), 1e-3);
  DegreeCorrectedModel::Mass mass;
  for (NodeId v = 0; v < 30; ++v) mass += corrected.mass(v);
  EXPECT_NEAR(to_nats(corrected.community_term(mass, corrected.seed_rate())) + 2,
              to_nats(plain.community_term({30}, 1)), 1e-4);
}

TEST(DegreeCorrected, TheFitNeverLowersTheObjective) {
  Pool pool(2);
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    const PlantedGraph drawn = planted(150, 3, seed);
    const SearchGraph search_graph(pool, drawn.graph);
    State<DegreeCorrectedModel> state(pool, search_graph,
                                      inner_cover(search_graph, spoiled(drawn, random)));
    state.assume_density(pool, seed % 2 == 0 ? 0.02 : 0.95);
    state.refit(pool, Effort::kHurry);  // which only counts the objective
    const Score start = state.objective();
    for (int step = 0; step < 15; ++step) {
      const Score before = state.objective();
      state.refit(pool);
      EXPECT_GE(state.objective(), before);
    }
    EXPECT_GT(state.objective(), start + to_score(100));
  }
}

// The mean cannot be 1 then, and a fit that forced it would go in circles.
TEST(DegreeCorrected, TheFitSettlesWithAWeightAtItsBound) {
  std::vector<Edge> edges;
  for (NodeId leaf = 1; leaf < 50'000; ++leaf) edges.push_back({0, leaf});
  Pool pool(2);
  const SearchGraph star(pool, graph_of(50'000, edges));
  State<DegreeCorrectedModel> state(pool, star);
  EXPECT_EQ(state.model().weight(star.internal(0)), 0x1p14);
  const Score settled = state.objective();
  pool.ledger().enter("again");
  state.refit(pool, Effort::kConverge);
  EXPECT_GE(state.objective(), settled);
  EXPECT_LT(pool.ledger().phases().front().loops, 20);
}

TEST(DegreeCorrected, GivesItsParametersBack) {
  constexpr NodeId kNodes = 600;
  const Cover cover = {span_of(0, 250), span_of(200, 250), span_of(400, 200)};
  const std::vector<double> rates = {0.2, 0.8, 0.5};
  const auto weight = [](NodeId v) { return v % 2 == 0 ? 0.5 : 1.5; };
  Random random(4);
  const Graph graph = draw_graph(kNodes, random, [&](NodeId u, NodeId v) {
    return -std::expm1(-weight(u) * weight(v) * (0.02 + shared_rate(cover, rates, u, v)));
  });
  const Fit fit = score(graph, cover, Model::kDegreeCorrected).value();
  EXPECT_NEAR(rate_of(fit.p_out), 0.02, 0.002);
  for (std::size_t q = 0; q < cover.size(); ++q) {
    EXPECT_NEAR(rate_of(fit.densities[q]) / rates[q], 1, 0.1);
  }
  double error = 0;
  for (NodeId v = 0; v < kNodes; ++v) error += std::abs(fit.weights[v] / weight(v) - 1);
  EXPECT_LT(error / kNodes, 0.12);
}

}  // namespace
}  // namespace moses
