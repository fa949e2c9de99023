#include "engine/parallel/groups/chance.h"

#include <algorithm>
#include <cmath>

#include "engine/model/groups_partition.h"
#include "graph/generate/shuffle.h"

namespace moses {

// Each node counts in its first community alone, which makes the cover a partition.
double evidence(Pool& pool, const GroupsState& state) {
  const SearchGraph& graph = state.graph();
  Labelling labels(graph.num_nodes());
  pool.for_each(labels.size(), Pool::kCheapGrain, [&](NodeId v) {
    labels[v] = state.memberships(v).size() > 0 ? *state.memberships(v).begin() : kNoPart;
  });
  const NodeId count = close_gaps(pool, labels, state.num_ids());
  const GroupsModel plain(pool, graph, 1, std::nullopt);
  Tallies tallies(pool);
  const CoarseGraph parts(pool, CoarseGraph(pool, graph, plain), labels, count, tallies,
                          Tuning::Partitions().arcs_per_task, CoarseGraph::Links::kDropped);

  // The model's objective, but with its prior counted once, and no price on the nodes left out.
  double prior = 0;
  double members = 0;
  std::size_t communities = 0;
  for (const Totals& part : parts.totals()) {
    if (!part.counts()) continue;
    prior += plain.size_prior(part.size);
    members += part.size;
    ++communities;
  }
  prior += to_nats(plain.count_term(communities));
  const double gain = PartitionObjective(plain).refit(pool, parts.totals());
  return gain + members * to_nats(plain.node_term(0)) - prior + prior / plain.prior_factor();
}

std::optional<bool> is_beyond_chance(const GroupsSearch& search, const GroupsState& state) {
  if (search.monitor.should_stop()) return std::nullopt;
  const double gain = explained(state);
  if (state.num_communities() == 0 || gain <= 0) return false;
  search.monitor.enter("chance");
  const Tuning::Chance& tuning = search.tuning.chance;
  if (evidence(search.pool, state) > tuning.sure_evidence) return true;

  const SearchGraph& graph = state.graph();
  const ArcId copies =
      std::clamp<ArcId>(tuning.affordable_edges / graph.num_edges(), 1, tuning.most_copies);
  const double margin = tuning.margin * state.model().dispersion() *
                        std::sqrt(state.model().total_weight() / static_cast<double>(copies));
  const Monitor::Aside aside(search.monitor);
  for (ArcId i = 0; i < copies; ++i) {
    const Graph shuffled =
        shuffled_copy(search.pool, graph.given(), tuning.swaps_per_edge, Random(search.seed, i),
                      [&] { return !search.monitor.should_stop(); });
    const SearchGraph copy(search.pool, shuffled, SearchGraph::Order::kGiven);
    const auto rival = search_groups(search, copy, state.model().on(search.pool, copy));
    if (search.monitor.should_stop()) return std::nullopt;
    if (rival.ok() && explained(**rival) + margin >= gain) return false;
  }
  return true;
}

}  // namespace moses
