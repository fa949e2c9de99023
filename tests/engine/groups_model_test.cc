#include "engine/model/groups_model.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "engine/model/moses_model.h"
#include "engine/parallel/groups/cycles.h"
#include "engine/state/worth.h"
#include "moses/detect.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

double plain_median(const Graph& graph) {
  std::vector<double> weights;
  for (ArcId arc = 0; arc < graph.num_arcs(); ++arc) {
    if (graph.weight(arc) > 0) weights.push_back(graph.weight(arc));
  }
  std::ranges::sort(weights);
  return weights.empty() ? 0 : weights[(weights.size() - 1) / 2];
}

// The formula of docs/models.md, summed over all pairs at the parameters of `fit`. Every node must
// have an edge.
double plain_objective(const Graph& graph, const Cover& cover, const Fit& fit, double resolution,
                       Weighting weighting = Weighting::kDamped) {
  const NodeId nodes = graph.num_nodes();
  const double median = plain_median(graph);
  std::vector<std::vector<double>> weights(nodes, std::vector<double>(nodes));
  double sum = 0;
  double squares = 0;
  for (NodeId u = 0; u < nodes; ++u) {
    for (ArcId arc = graph.first_arc(u); arc < graph.first_arc(u + 1); ++arc) {
      double w = graph.weight(arc);
      if (weighting == Weighting::kDamped) w /= w + 4 * median;
      sum += weights[u][graph.head(arc)] = w;
      squares += w * w;
    }
  }
  const auto arcs = static_cast<double>(graph.num_arcs());
  const double mean = sum / arcs;
  std::vector<double> rates(fit.densities.size());
  std::ranges::transform(fit.densities, rates.begin(), rate_of);

  double likelihood = 0;
  double prior = 0;
  const double spread = std::max(squares / arcs / (mean * mean) - arcs / nodes / (nodes - 1), 1e-3);
  const double weight = 0.8 + 0.1 * arcs / nodes * std::max(1 / std::sqrt(resolution) - 1, 0.0);
  const double charge =
      std::min(spread, 1.0) *
      (std::pow(16.0 * nodes * nodes / arcs, std::max(std::log10(resolution) / 3, 0.0)) - 1);
  double charged = 0;
  for (NodeId v = 0; v < nodes; ++v) {
    for (NodeId u = 0; u < v; ++u) {
      const double w = weights[u][v] / mean;
      const double expected =
          fit.weights[u] * fit.weights[v] * (rate_of(fit.p_out) + shared_rate(cover, rates, u, v));
      likelihood += (w > 0 ? w * std::log(expected / w) : 0) + w - expected;
    }
    const auto holds = [&](const Community& q) { return std::ranges::binary_search(q, v); };
    const auto more = static_cast<double>(std::ranges::count_if(cover, holds) - 1);
    prior -= more < 0 ? 3 : 3 * more * std::max(std::sqrt(arcs / nodes) / 2, 1.0);
    if (std::ranges::none_of(cover, holds)) charged += std::min(charge * arcs / nodes, 512.0);
  }
  if (const auto count = static_cast<double>(cover.size()); count > 0) {
    prior += std::lgamma(count + 1) + std::lgamma(count) + std::lgamma(nodes + 1) -
             std::lgamma(nodes + count);
  }
  for (const Community& members : cover) {
    const auto size = static_cast<double>(members.size());
    prior += std::lgamma(size + 1) - size * std::log(nodes) - 3;
    double inside = 0;
    for (const NodeId v : members) {
      for (const NodeId u : members)
        inside += u < v ? fit.weights[u] * fit.weights[v] * arcs / nodes / nodes : 0;
    }
    charged += std::min(charge * inside, 512 * size);
  }
  return likelihood + spread * weight * prior - charged;
}

Graph with_random_weights(const Graph& graph, Random& random) {
  return weighted(graph, [&](NodeId, NodeId) { return 1 + 30 * std::pow(random.unit(), 3); });
}

TEST(GroupsModel, EqualsTheSumOverAllPairs) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Random random(seed);
    const PlantedGraph drawn = planted(80, 2, seed);
    const Graph graph = seed % 2 == 0 ? drawn.graph : with_random_weights(drawn.graph, random);
    const double resolution = std::array{1.0, 0.25, 3.0}[seed % 3];
    const Weighting weighting = seed == 3 ? Weighting::kRaw : Weighting::kDamped;
    for (const Cover& cover : {Cover(), drawn.truth, spoiled(drawn, random)}) {
      const Fit fit = score(graph, cover, Model::kGroups, 2, resolution, weighting).value();
      EXPECT_NEAR(fit.objective, plain_objective(graph, cover, fit, resolution, weighting), 1e-2)
          << seed;
      if (cover.empty()) {
        EXPECT_NEAR(fit.ratio, 1, 1e-6);
      }
    }
  }
}

TEST(GroupsModel, TheChargeOnANodeHasALimit) {
  const PlantedGraph drawn = planted(100, 1, 1);
  for (const double resolution : {100.0, 1000.0}) {
    for (const Cover& cover : {Cover{span_of(0, 90)}, drawn.truth}) {
      const Fit fit = score(drawn.graph, cover, Model::kGroups, 1, resolution).value();
      EXPECT_NEAR(fit.objective, plain_objective(drawn.graph, cover, fit, resolution), 0.1);
    }
  }
}

TEST(GroupsModel, PricesSizesOnBothSidesOfItsTable) {
  Random random(1);
  const Graph ring = draw_graph(1100, random, [](NodeId u, NodeId v) { return v - u < 3 ? 1 : 0; });
  for (const NodeId size : {1024, 1025}) {
    const Cover cover = {span_of(0, size)};
    const Fit fit = score(ring, cover, Model::kGroups).value();
    EXPECT_NEAR(fit.objective, plain_objective(ring, cover, fit, 1), 1e-2);
  }
}

TEST(GroupsModel, ThePriorStopsGrowingWhereItDecidesAlone) {
  const Graph graph =
      weighted(planted(60, 1, 1).graph, [](NodeId u, NodeId) { return u == 0 ? 1e3 : 1; });
  const auto objective = [&](double resolution) {
    return score(graph, {}, Model::kGroups, 1, resolution, Weighting::kRaw).value().objective;
  };
  EXPECT_EQ(objective(0.001), objective(0.002));
  EXPECT_LT(objective(0.002), objective(0.9));
}

TEST(GroupsModel, WeightsThatHardlyVaryStillHaveAPrior) {
  Random random(1);
  const auto [complete, truth] = blocks(2, 10, 1, 1, random);
  for (const double inside : {1.0, 1.01, 1.2}) {
    const Graph graph =
        weighted(complete, [&](NodeId u, NodeId v) { return u / 10 == v / 10 ? inside : 1; });
    const Fit fit = score(graph, {}, Model::kGroups).value();
    EXPECT_NEAR(fit.objective, plain_objective(graph, {}, fit, 1), 1e-3) << inside;
    EXPECT_LT(fit.objective, -0.04);
  }
}

TEST(MedianWeight, IsThatOfTheSortedWeightsAboveZero) {
  Pool pool(2);
  Random random(7);
  for (int trial = 0; trial < 40; ++trial) {
    const double range = std::array{1.0, 1 + 1e-14, 3.0, 1e300}[trial % 4];
    const double zeros = trial % 5 / 4.0;
    const Graph graph =
        weighted(blocks(1, 2 + 9 * trial, 0.5, 0, random).graph, [&](NodeId, NodeId) {
          return random.unit() < zeros ? 0 : std::pow(range, 2 * random.unit() - 1);
        });
    if (graph.has_weights()) {
      EXPECT_EQ(median_weight(pool, graph), plain_median(graph)) << trial;
    }
  }
}

TEST(GroupsModel, NoNearbyRatesFitBetter) {
  Random random(1);
  const PlantedGraph drawn = planted(80, 2, 1);
  const Graph graph = with_random_weights(drawn.graph, random);
  const Fit best = score(graph, drawn.truth, Model::kGroups).value();
  for (const double factor : {0.95, 1.05}) {
    for (std::size_t q = 0; q <= drawn.truth.size(); ++q) {
      Fit other = best;
      double& chance = q < drawn.truth.size() ? other.densities[q] : other.p_out;
      chance = 1 - std::pow(1 - chance, factor);
      EXPECT_LT(plain_objective(graph, drawn.truth, other, 1), best.objective) << q;
    }
  }
}

TEST(GroupsModel, GainsAndStrengthsAreWhatRemovalLoses) {
  Random random(2);
  const auto [plain, truth] = planted(60, 2, 2);
  const Graph graph = with_random_weights(plain, random);
  const Fit fit = score(graph, truth, Model::kGroups).value();
  for (std::size_t q = 0; q < truth.size(); ++q) {
    Cover fewer = truth;
    fewer[q].erase(fewer[q].begin() + 1);
    EXPECT_NEAR(fit.strengths[q][1], fit.objective - plain_objective(graph, fewer, fit, 1), 1e-2);
    Fit without = fit;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(q));
    without.densities.erase(without.densities.begin() + static_cast<std::ptrdiff_t>(q));
    EXPECT_NEAR(fit.gains[q], fit.objective - plain_objective(graph, fewer, without, 1), 1e-2);
  }
}

// Deep overlap has nodes in few communities and in many, whose edges are sorted in different ways.
TEST(GroupsModel, TheEstimatedWorthOfEdgesIsNearTheExactOne) {
  Pool pool(2);
  Random random(3);
  const auto [plain, truth] = planted(150, 4, 3);
  const SearchGraph graph(pool, with_random_weights(plain, random), SearchGraph::Order::kGiven);
  const State<GroupsModel> state(pool, graph, truth);
  const Buffer<double> estimates = state.model().worths_of_edges(
      pool, state.communities(), state.memberships(), {state.loads(), graph.num_arcs()});
  InnerEdges inner_edges(graph);
  for (CommunityId q = 0; q < truth.size(); ++q) {
    Score exact = 0;
    inner_edges.for_each(truth[q], state.loads(), [&](NodeId u, NodeId v, ArcId arc) {
      exact += edge_worth(state, u, v, arc, state.community(q).rate);
    });
    EXPECT_NEAR(estimates[q], to_nats(exact), 0.01);
  }
}

TEST(GroupsModel, TheUnitOfTheWeightsDoesNotMatter) {
  const auto [graph, truth] = planted(80, 1, 3);
  const auto objective = [&, &graph = graph, &truth = truth](double unit, NodeId kinds) {
    const auto weigh = [&](NodeId u, NodeId v) { return unit * (1 + (u + v) % kinds); };
    return score(weighted(graph, weigh), truth, Model::kGroups).value().objective;
  };
  for (const double unit : {1e-300, 0.1, 1000.0, 1e307})
    EXPECT_EQ(objective(unit, 5), objective(1, 5)) << unit;
  EXPECT_EQ(objective(7, 1), score(graph, truth, Model::kGroups)->objective);
  EXPECT_EQ(objective(0, 1), objective(7, 1));
}

TEST(Worth, BothWalksGiveTheSameScores) {
  Pool pool(2);
  Random random(4);
  const PlantedGraph drawn = planted(150, 3, 4);
  const Graph graph = with_random_weights(drawn.graph, random);
  const SearchGraph search_graph(pool, graph, SearchGraph::Order::kGiven);
  const Cover cover = spoiled(drawn, random);
  const auto check = [&]<typename M>(const State<M>& state) {
    const auto scores = [&]<typename Walk>(std::type_identity<Walk>) {
      std::vector<std::vector<Score>> all(cover.size());
      const Recount recount =
          appraise<Walk>(pool, state, span_of(0, cover.size()),
                         [&](std::size_t q, Score gain, std::span<const Score> of_member) {
                           all[q].push_back(gain);
                           all[q].insert(all[q].end(), of_member.begin(), of_member.end());
                         });
      EXPECT_EQ(recount.check(pool, state), absl::OkStatus());
      return all;
    };
    EXPECT_EQ(scores(std::type_identity<WalkByNode<M>>()),
              scores(std::type_identity<WalkByCommunity<M>>()));
  };
  check(State<GroupsModel>(pool, search_graph, cover));
  check(State<MosesModel>(pool, search_graph, cover));
}

TEST(PartitionObjective, IsTheModelsOnAPartition) {
  Pool pool(2);
  Random random(5);
  const auto [plain, truth] = blocks(5, 20, 0.5, 0.05, random);
  const Graph graph = with_random_weights(plain, random);
  const SearchGraph search_graph(pool, graph, SearchGraph::Order::kGiven);
  const GroupsModel model(pool, search_graph);
  const Options options;
  Monitor monitor(pool, options);
  for (const std::size_t arcs_per_task : {1, 4096}) {
    const Tuning::Partitions tuning = {.arcs_per_task = arcs_per_task};
    Workshop shop{pool, monitor, tuning, 0, random};
    Labelling labels(graph.num_nodes());
    for (NodeId v = 0; v < labels.size(); ++v) labels[v] = v < 80 ? v / 20 : kNoPart;
    const Partition partition =
        partition_by(shop, CoarseGraph(pool, search_graph, model), labels, 4);
    const Fit fit = score(graph, {truth.begin(), truth.begin() + 4}, Model::kGroups).value();
    EXPECT_NEAR(PartitionObjective(model).refit(pool, partition.parts),
                fit.objective - model.random_objective(), 1e-2);
  }
}

TEST(State, ListsOfAnyLengthTakeTheirMembersInAnyOrder) {
  using Tested = State<MosesModel>;
  Pool pool(2);
  Random random(6);
  constexpr NodeId kNodes = Tested::kLongList + 100;
  std::vector<Edge> path;
  for (NodeId v = 1; v < kNodes; ++v) path.push_back({v - 1, v});
  const SearchGraph graph(pool, graph_of(kNodes, path));
  for (const NodeId size : {Tested::kLongList - 200, Tested::kLongList - 1, Tested::kLongList}) {
    Tested state(pool, graph, {span_of(0, size)});
    Community flipped = span_of(size, 60);
    for (NodeId v = 0; v < 40; ++v) flipped.push_back(v);
    random.shuffle(std::span(flipped));
    pool.for_each(flipped.size(), 1,
                  [&](std::size_t i) { state.set_member(0, flipped[i], flipped[i] >= size); });
    state.merge_long_lists(pool);
    EXPECT_EQ(state.community(0).members, span_of(40, size + 20));
  }
}

}  // namespace
}  // namespace moses
