// Each proposal's claimed gain, alone and in a batch, against the objective counted from scratch.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>

#include "engine/model/degree_corrected_model.h"
#include "engine/model/moses_model.h"
#include "engine/parallel/commit/community_reconciler.h"
#include "engine/parallel/commit/node_reconciler.h"
#include "engine/parallel/propose/community_proposer.h"
#include "engine/parallel/propose/node_proposer.h"
#include "engine/state/describe.h"
#include "engine/state/verify.h"
#include "tests/engine/graphs.h"

namespace moses {
namespace {

template <typename M>
struct Workbench {
  Workbench(const Graph& graph, const Cover& cover, const Tuning& tuning = {})
      : search_graph(pool, graph),
        state(pool, search_graph, inner_cover(search_graph, cover)),
        activity(pool, search_graph.num_nodes(), cover.size()),
        community_reconciler(pool, state, activity),
        node_reconciler(pool, state, activity),
        community_proposer(state, tuning),
        node_proposer(state, tuning) {}

  // The kinds are the revisions, and then expansion.
  typename CommunityProposer<M>::Proposal propose(std::size_t kind, Random& random) {
    if (kind == kRevisions) {
      const ArcId seed = random.below(search_graph.num_arcs());
      return community_proposer.expand({search_graph.tail(seed), search_graph.head(seed)},
                                       {6, random.below(2) == 0, state.count_change(1)},
                                       Random(random.next()));
    }
    const auto q = static_cast<CommunityId>(random.below(state.num_ids()));
    if (state.community(q).members.empty()) return std::nullopt;

    return community_proposer.revise(static_cast<Revision>(kind), q, Random(random.next()));
  }

  // Verification counts the objective from scratch, and fails unless it is the booked one.
  Score verified_objective() {
    EXPECT_EQ(verify(pool, state), absl::OkStatus());
    return state.objective();
  }

  void assume_density(double density) {
    state.assume_density(pool, density);
    const auto& model = state.model();
    const std::span loads(state.loads(), search_graph.num_arcs());
    state.book_gain(model.base_term() + sum_edge_terms(pool, search_graph, model, loads) -
                    state.objective());
  }

  Pool pool{3};
  SearchGraph search_graph;
  State<M> state;
  Activity activity;
  CommunityReconciler<M> community_reconciler;
  NodeReconciler<M> node_reconciler;
  CommunityProposer<M> community_proposer;
  NodeProposer<M> node_proposer;
};

template <typename M>
Workbench<M> spoiled_workbench(Random& random) {
  const PlantedGraph drawn = planted(150, 2, random.next());
  return {drawn.graph, spoiled(drawn, random)};
}

template <typename M>
class ProposalsTest : public ::testing::Test {};
using Models = ::testing::Types<MosesModel, DegreeCorrectedModel>;
TYPED_TEST_SUITE(ProposalsTest, Models);

TYPED_TEST(ProposalsTest, EachKindOfProposalGainsWhatItClaims) {
  for (std::size_t kind = 0; kind <= kRevisions; ++kind) {
    int commits = 0;
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
      Random random(seed);
      auto bench = spoiled_workbench<TypeParam>(random);
      for (int attempt = 0; attempt < 30; ++attempt) {
        auto proposal = bench.propose(kind, random);
        if (!proposal) continue;
        const Score promised = bench.state.objective() + proposal->gain +
                               bench.state.count_change(proposal->count_change());
        if (bench.community_reconciler.commit({&*proposal, 1}) == 0) continue;
        ASSERT_EQ(bench.verified_objective(), promised) << "kind " << kind;
        ++commits;
      }
    }
    EXPECT_GT(commits, 0) << "kind " << kind;
  }
}

TYPED_TEST(ProposalsTest, ANodeProposalGainsWhatItClaims) {
  Random random(1);
  auto bench = spoiled_workbench<TypeParam>(random);
  int commits = 0;
  for (NodeId v = 0; v < bench.search_graph.num_nodes(); ++v) {
    auto proposal = bench.node_proposer.propose(v);
    if (!proposal) continue;
    const Score promised =
        bench.state.objective() + proposal->edge_gain + membership_gain(bench.state, *proposal);
    if (bench.node_reconciler.commit({&*proposal, 1}) == 0) continue;
    ASSERT_EQ(bench.verified_objective(), promised);
    ++commits;
  }
  EXPECT_GT(commits, 20);
}

TYPED_TEST(ProposalsTest, ABatchOfClashingProposalsStaysExact) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    auto bench = spoiled_workbench<TypeParam>(random);
    std::vector<CommunityProposal<TypeParam>> batch;
    for (int attempt = 0; attempt < 200; ++attempt) {
      if (auto proposal = bench.propose(attempt % (kRevisions + 1), random))
        batch.push_back(*std::move(proposal));
    }
    const Score before = bench.state.objective();
    EXPECT_LT(bench.community_reconciler.commit(batch), batch.size());
    EXPECT_GT(bench.verified_objective(), before);
  }
}

TYPED_TEST(ProposalsTest, AllNodesMovingAtOnceStaysExact) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    auto bench = spoiled_workbench<TypeParam>(random);
    std::vector<NodeProposal<TypeParam>> batch;
    for (NodeId v = 0; v < bench.search_graph.num_nodes(); ++v) {
      if (auto proposal = bench.node_proposer.propose(v)) batch.push_back(*std::move(proposal));
    }
    const Score before = bench.state.objective();
    EXPECT_GT(bench.node_reconciler.commit(batch), 20);
    EXPECT_GT(bench.verified_objective(), before);
  }
}

// A ring of 300 nodes, with cliques on 0 to 11 and on 8 to 19.
Graph two_overlapping_cliques() {
  std::vector<Edge> edges(300);
  for (NodeId v = 0; v < 300; ++v) edges[v] = {v, (v + 1) % 300};
  add_clique(span_of(0, 12), edges);
  add_clique(span_of(8, 12), edges);
  return graph_of(300, edges);
}

template <typename M>
CommunityProposal<M> birth(const State<M>& state, const Community& members) {
  Overlay<M> overlay(state);
  overlay.set_candidate(0, inner_cover(state.graph(), {members})[0], state.model().seed_rate());
  EXPECT_GT(overlay.evaluate(), 0);
  return overlay.proposal();
}

TYPED_TEST(ProposalsTest, OfTwoProposalsOfOneCommunityTheBetterWins) {
  Workbench<TypeParam> bench(two_overlapping_cliques(), {});
  bench.assume_density(0.5);
  std::vector batch = {birth(bench.state, span_of(0, 11)), birth(bench.state, span_of(0, 12))};
  const Score promised = bench.state.objective() + batch[1].gain;
  ASSERT_EQ(bench.community_reconciler.commit(batch), 1);
  EXPECT_EQ(bench.search_graph.originals(bench.state.community(0).members), span_of(0, 12));
  EXPECT_EQ(bench.verified_objective(), promised);
}

TYPED_TEST(ProposalsTest, TwoProposalsThatShareEdgesGainLessTogether) {
  Workbench<TypeParam> bench(two_overlapping_cliques(), {});
  bench.assume_density(0.5);
  std::vector batch = {birth(bench.state, span_of(0, 12)), birth(bench.state, span_of(8, 12))};
  const Score stale = bench.state.objective() + batch[0].gain + batch[1].gain;
  ASSERT_EQ(bench.community_reconciler.commit(batch), 2);
  EXPECT_LT(bench.verified_objective(), stale - to_score(1));
}

TYPED_TEST(ProposalsTest, SharedEdgesAreCountedWhetherOneTaskClaimsThemOrMany) {
  constexpr std::size_t kPerTask = CommunityReconciler<TypeParam>::kClaimsPerTask;
  static_assert(91 * 90 / 2 <= kPerTask && 92 * 91 / 2 > kPerTask);
  for (const NodeId shared : {91, 92}) {
    const Cover cover = {span_of(0, 120), span_of(120 - shared, 120)};
    std::vector<Edge> edges;
    for (const Community& members : cover) add_clique(members, edges);
    for (NodeId v = 200; v < 2000; v += 2) edges.push_back({v, v + 1});
    Workbench<TypeParam> bench(graph_of(2000, edges), {});
    bench.assume_density(0.1);
    std::vector batch = {birth(bench.state, cover[0]), birth(bench.state, cover[1])};
    const Score stale = bench.state.objective() + batch[0].gain + batch[1].gain;
    ASSERT_GT(bench.community_reconciler.commit(batch), 0);
    EXPECT_LT(bench.verified_objective(), stale - to_score(1000));
  }
}

TYPED_TEST(ProposalsTest, OnlyOneOfTwoNearTwinsIsDeleted) {
  Workbench<TypeParam> bench(two_overlapping_cliques(), {span_of(0, 12), span_of(0, 11)});
  std::vector<CommunityProposal<TypeParam>> batch;
  for (const CommunityId q : {0U, 1U}) {
    if (auto proposal = bench.community_proposer.remove(q)) batch.push_back(*std::move(proposal));
  }
  EXPECT_EQ(bench.community_reconciler.commit(batch), 1);
  EXPECT_GT(bench.verified_objective(), to_score(bench.search_graph.random_log_likelihood()));
}

TYPED_TEST(ProposalsTest, TheGrowersValueIsNearTheExactGain) {
  Random random(2);
  auto bench = spoiled_workbench<TypeParam>(random);
  Overlay<TypeParam> overlay(bench.state);
  Grower<TypeParam> grower(bench.state, {});
  const auto rate = bench.state.model().seed_rate();
  for (int attempt = 0; attempt < 100; ++attempt) {
    const ArcId seed = random.below(bench.search_graph.num_arcs());
    grower.start(overlay, std::array{bench.search_graph.tail(seed), bench.search_graph.head(seed)},
                 rate);
    grower.take_back(grower.grow(6) / 2);
    if (attempt % 2 == 0) grower.polish(2);
    overlay.set_candidate(0, grower.sorted_members(), rate);
    const Score exact = overlay.evaluate() - bench.state.count_change(1);
    EXPECT_NEAR(to_nats(grower.value()), to_nats(exact), 0.25);
    overlay.clear();
  }
}

TEST(Grower, GrowsTheSameBeforeAndAfterItsEpochsWrapAround) {
  Workbench<MosesModel> bench(two_overlapping_cliques(), {});
  bench.assume_density(0.5);
  const Overlay<MosesModel> overlay(bench.state);
  Grower<MosesModel> grower(bench.state, {});
  const auto grow = [&] {
    grower.start(overlay, std::array{bench.search_graph.tail(0), bench.search_graph.head(0)},
                 bench.state.model().seed_rate());
    grower.take_back(grower.grow(2));
    return std::pair(grower.sorted_members(), grower.value());
  };
  const auto first = grow();
  // Each member moves the epoch on by the most that it can pull.
  const std::size_t members = (std::size_t{1} << 31) / to_pull(kMaxEdgeGain);
  for (std::size_t i = 0; i < members / first.first.size(); ++i) ASSERT_EQ(grow(), first) << i;
}

// Beyond so many nodes, a proposer keeps its values for each in hash tables.
TEST(Proposers, FindTheSameCliquesAmongTooManyNodesForAnArray) {
  constexpr NodeId kNodes = SparseArray<std::uint8_t>::kSmallBytes + 2;
  const Cover cliques = {span_of(0, 12), span_of(8, 12)};
  std::vector<Edge> edges;
  for (const Community& members : cliques) add_clique(members, edges);
  for (NodeId v = 20; v < kNodes; v += 2) edges.push_back({v, v + 1});
  Workbench<MosesModel> bench(graph_of(kNodes, edges), {span_of(0, 11)});
  const auto inner = [&](NodeId v) { return inner_cover(bench.search_graph, {{v}})[0][0]; };
  auto born = bench.community_proposer.expand({inner(18), inner(19)}, {2}, Random(0));
  ASSERT_TRUE(born);
  ASSERT_EQ(bench.community_reconciler.commit({&*born, 1}), 1);
  auto joined = bench.node_proposer.propose(inner(11));
  ASSERT_TRUE(joined);
  ASSERT_EQ(bench.node_reconciler.commit({&*joined, 1}), 1);
  for (const CommunityId q : {0, 1})
    EXPECT_EQ(bench.search_graph.originals(bench.state.community(q).members), cliques[q]);
  EXPECT_EQ(verify(bench.pool, bench.state), absl::OkStatus());
}

TYPED_TEST(ProposalsTest, VerificationCatchesAWrongCountAndAWrongObjective) {
  Random random(3);
  auto bench = spoiled_workbench<TypeParam>(random);
  bench.state.shift_load(5, 1);
  EXPECT_FALSE(verify(bench.pool, bench.state).ok());
  bench.state.shift_load(5, -1);
  EXPECT_TRUE(verify(bench.pool, bench.state).ok());
  bench.state.book_gain(1);
  EXPECT_FALSE(verify(bench.pool, bench.state).ok());
}

TYPED_TEST(ProposalsTest, TheClosingCheckRefusesAWrongCountAndAWrongObjective) {
  Random random(3);
  const PlantedGraph drawn = planted(150, 2, 3);
  Workbench<TypeParam> bench(drawn.graph, drawn.truth);
  std::vector<CommunityId> ids(drawn.truth.size());
  std::iota(ids.begin(), ids.end(), 0);
  const auto closing = [&] {
    return describe(bench.pool, bench.state, ids, drawn.truth).status().ToString();
  };
  const auto rate = bench.state.model().seed_rate();
  EXPECT_EQ(closing(), "OK");
  for (int attempt = 0; attempt < 20; ++attempt) {
    const ArcId arc = random.below(bench.search_graph.num_arcs());
    const auto error = (attempt % 2 == 0 ? 1 : -100) * rate;
    bench.state.shift_load(arc, error);
    EXPECT_THAT(closing(), ::testing::HasSubstr("the edges' counts differ"));
    bench.state.shift_load(arc, -error);
  }
  bench.state.book_gain(1);
  EXPECT_THAT(closing(), ::testing::HasSubstr("the objective differs"));
}

// A community that only one hub brings in must still count its edge to another.
TYPED_TEST(ProposalsTest, ANodeBesideHubsCountsEveryEdge) {
  Random random(4);
  const PlantedGraph drawn = around_hubs(120, 6, random);
  for (const std::size_t steps : {0, 2, 1000}) {
    Tuning tuning;
    tuning.tally = {.links_per_edge = 3,
                    .spare_links = 0,
                    .hub_memberships = 8,
                    .steps_per_ask = steps,
                    .few_hubs = 0};
    Cover cover = drawn.truth;
    for (Community& members : cover) members.pop_back();
    std::erase_if(cover, [](const Community& members) { return members.size() < 2; });
    std::ranges::sort(cover);
    cover.erase(std::unique(cover.begin(), cover.end()), cover.end());
    Workbench<TypeParam> bench(drawn.graph, cover, tuning);
    std::size_t commits = 0;
    for (NodeId v = 0; v < bench.search_graph.num_nodes(); ++v) {
      if (auto proposal = bench.node_proposer.propose(v))
        commits += bench.node_reconciler.commit({&*proposal, 1});
    }
    EXPECT_GT(commits, 20);
    bench.verified_objective();
  }
}

TYPED_TEST(ProposalsTest, AskingAndWalkingFindTheSameEdges) {
  Random random(5);
  const PlantedGraph drawn = around_hubs(120, 6, random);
  const Workbench<TypeParam> bench(drawn.graph, drawn.truth);
  for (const auto& [steps, few] :
       {std::pair<std::size_t, std::size_t>{0, 0}, {1, 0}, {1000, 0}, {1000, 2}, {1000, 1000}}) {
    Neighborhood<TypeParam> neighborhood(bench.state, {.links_per_edge = 3,
                                                       .spare_links = 0,
                                                       .hub_memberships = 8,
                                                       .steps_per_ask = steps,
                                                       .few_hubs = few});
    for (NodeId v = 0; v < bench.search_graph.num_nodes(); ++v) {
      neighborhood.survey(v);
      const std::span<const NodeId> row = bench.search_graph.neighbors(v);
      std::vector<NodeId> ranks(row.size() + 1);
      for (const auto leads : {neighborhood.own(), neighborhood.promising()}) {
        for (const auto& lead : leads) {
          std::vector<NodeId> plain;
          for (NodeId rank = 0; rank < row.size(); ++rank) {
            if (std::ranges::count(bench.state.community(lead.community).members, row[rank]) > 0)
              plain.push_back(rank);
          }
          const auto is_plain = ::testing::UnorderedElementsAreArray(plain);
          NodeId* const out = ranks.data();
          EXPECT_THAT(std::vector(out, neighborhood.edges_into(lead, out)), is_plain);
          EXPECT_THAT(std::vector(out, neighborhood.recount_edges_into(lead.community, out)),
                      is_plain);
        }
      }
    }
  }
}

}  // namespace
}  // namespace moses
