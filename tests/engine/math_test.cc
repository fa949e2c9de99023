#include <gtest/gtest.h>

#include <cmath>

#include "engine/model/log_chance.h"
#include "engine/model/moses_model.h"
#include "engine/model/portable_math.h"
#include "engine/model/prior.h"
#include "engine/model/quick_log.h"
#include "graph/runtime/random.h"

namespace moses {
namespace {

// Spread evenly over the orders of magnitude.
double draw_between(Random& random, double low, double high) {
  return low * std::pow(high / low, random.unit());
}

TEST(PortableMath, AgreesWithTheStandardLibrary) {
  Random random(1);
  for (int i = 0; i < 10'000; ++i) {
    const double x = draw_between(random, 1e-18, 600);
    EXPECT_NEAR(portable::log(x), std::log(x), 1e-14 * (1 + std::abs(std::log(x)))) << x;
    EXPECT_NEAR(portable::quick_log(x), std::log(x), 1e-12) << x;
    EXPECT_NEAR(portable::exp(-x) / std::exp(-x), 1, 1e-12) << x;
    EXPECT_NEAR(portable::chance(x) / -std::expm1(-x), 1, 1e-12) << x;
    const auto n = static_cast<std::uint64_t>(draw_between(random, 0.5, 4e9));
    const double exact = std::lgamma(static_cast<double>(n) + 1);
    EXPECT_NEAR(portable::log_factorial(n), exact, 1e-12 * (1 + exact)) << n;
  }
}

TEST(PortableMath, SolvesAFallingFunctionOrStopsAtAnEnd) {
  const auto decay = [](double x) { return portable::Tangent{std::exp(-x), -std::exp(-x)}; };
  EXPECT_NEAR(portable::solve_falling(decay, 0.01, 1, 1e-3, 50, 1e-12), std::log(100), 1e-9);
  EXPECT_EQ(portable::solve_falling(decay, 2, 1, 1e-3, 50, 1e-12), 1e-3);
  EXPECT_EQ(portable::solve_falling(decay, 0, 1, 1e-3, 50, 1e-12), 50);
}

TEST(LogChance, TablesKeepTheirStatedErrors) {
  const LogChance& table = LogChance::tables();
  Random random(2);
  for (int i = 0; i < 100'000; ++i) {
    const double x = draw_between(random, 1e-20, 1e4);
    const double exact = std::log(-std::expm1(-x));
    ASSERT_NEAR(table.value(x), exact, 1e-7) << x;
    ASSERT_NEAR(table.estimate(static_cast<float>(x)), exact, 0.004) << x;
    const auto [intercept, slope] = table.elasticity(x);
    ASSERT_NEAR(intercept + slope * x, x / std::expm1(x), 1e-4) << x;
  }
}

TEST(Prior, GrowthCostIsTheDifferenceOfSizeTerms) {
  const Prior prior(5000);
  for (NodeId size = 0; size < 5000; ++size) {
    ASSERT_NEAR(prior.growth_cost(size), to_nats(prior.size_term(size) - prior.size_term(size + 1)),
                1e-5);
  }
}

TEST(Tables, ThePriorIsTheSameOnBothSidesOfThem) {
  for (const auto& [nodes, last] :
       {std::pair(2000U, 1024U), {1U << 17, 2048U}, {1U << 21, 1U << 14}}) {
    const Prior prior(nodes);
    for (NodeId size = 0; size < std::min(nodes, 2 * last); ++size) {
      const double cost = std::log((nodes - size) / (size + 1.0));
      ASSERT_NEAR(prior.growth_cost(size), cost, 1e-5) << size;
      ASSERT_NEAR(to_nats(prior.size_term(size) - prior.size_term(size + 1)), cost, 1e-5) << size;
    }
  }
}

TEST(Tables, AnEdgesTermIsTheSameOnBothSidesOfThem) {
  Pool pool(1);
  std::vector<Edge> path(20'000);
  for (NodeId v = 0; v < path.size(); ++v) path[v] = {v, v + 1};
  const SearchGraph graph(pool, Graph::from_edges(20'001, path).value());
  MosesModel model(pool, graph);
  model.assume_background(1e-3);
  model.assume_density(0.01);
  for (MosesModel::Load load = 0; load < 100; ++load) {
    const double x = model.background() + model.intensity(load);
    EXPECT_NEAR(to_nats(model.edge_term(0, 1, 0, load)), std::log(std::expm1(x)), 1e-6) << load;
  }
}

}  // namespace
}  // namespace moses
