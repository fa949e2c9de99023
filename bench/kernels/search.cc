// The steps of the search, on one thread, with half of the true communities in place.
#include <benchmark/benchmark.h>

#include <vector>

#include "bench/kernels/graphs.h"
#include "engine/model/moses_model.h"
#include "engine/parallel/commit/community_reconciler.h"
#include "engine/parallel/propose/community_proposer.h"
#include "engine/parallel/propose/node_proposer.h"

namespace moses {
namespace {

struct HalfSolved {
  Cover every_other_community() const {
    const Cover& truth = kernel_graph().truth;
    Cover half;
    for (std::size_t q = 0; q < truth.size(); q += 2) half.push_back(truth[q]);
    for (Community& members : half) {
      std::erase_if(members,
                    [&](NodeId v) { return search_graph.internal(v) == SearchGraph::kIsolated; });
      for (NodeId& v : members) v = search_graph.internal(v);
      std::ranges::sort(members);
    }
    return half;
  }

  CommunityProposer<MosesModel>::Proposal expand_unexplained_edge() {
    constexpr std::size_t kLookahead = 6;
    ArcId seed = random.below(search_graph.num_arcs());
    while (state.load(seed) != 0) seed = random.below(search_graph.num_arcs());
    return community_proposer.expand(
        {search_graph.tail(seed), search_graph.head(seed)},
        {.lookahead = kLookahead, .count_bonus = state.count_change(1)}, Random(seed));
  }

  Pool pool{1};
  Random random{1};
  SearchGraph search_graph{pool, kernel_graph().graph};
  State<MosesModel> state{pool, search_graph, every_other_community()};
  CommunityProposer<MosesModel> community_proposer{state, {}};
};

void expansion(benchmark::State& timer) {
  HalfSolved search;
  while (timer.KeepRunning()) benchmark::DoNotOptimize(search.expand_unexplained_edge());
}
BENCHMARK(expansion)->Unit(benchmark::kMicrosecond);

// Items are nodes.
void tuning_sweep(benchmark::State& timer) {
  const HalfSolved search;
  NodeProposer<MosesModel> node_proposer(search.state, {});

  while (timer.KeepRunning()) {
    for (NodeId v = 0; v < search.search_graph.num_nodes(); ++v) {
      benchmark::DoNotOptimize(node_proposer.propose(v));
    }
  }
  timer.SetItemsProcessed(timer.iterations() * search.search_graph.num_nodes());
}
BENCHMARK(tuning_sweep)->Unit(benchmark::kMillisecond);

// Claims, reconciles and applies one batch. Items are proposals.
void reconciliation(benchmark::State& timer) {
  constexpr std::int64_t kProposals = 1024;
  HalfSolved search;
  std::vector<CommunityProposal<MosesModel>> proposals;
  while (std::ssize(proposals) < kProposals) {
    if (auto proposal = search.expand_unexplained_edge()) proposals.push_back(*std::move(proposal));
  }
  while (timer.KeepRunning()) {
    timer.PauseTiming();
    HalfSolved fresh;
    Activity activity(fresh.pool, fresh.search_graph.num_nodes(), fresh.state.num_ids());
    CommunityReconciler<MosesModel> reconciler(fresh.pool, fresh.state, activity);
    std::vector<CommunityProposal<MosesModel>> batch = proposals;
    timer.ResumeTiming();
    benchmark::DoNotOptimize(reconciler.commit(batch));
  }
  timer.SetItemsProcessed(timer.iterations() * kProposals);
}
BENCHMARK(reconciliation)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace moses
