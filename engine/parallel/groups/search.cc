#include "engine/parallel/groups/search.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/parallel/commit/community_reconciler.h"
#include "engine/parallel/connect.h"
#include "engine/parallel/propose/choice_proposer.h"
#include "engine/parallel/propose/overlay.h"
#include "engine/parallel/sweeps.h"
#include "engine/state/worth.h"

namespace moses {
namespace {

// Tunes a cover's nodes, and deletes the communities that do not pay unless their count is given.
class Refinement {
 public:
  Refinement(const GroupsSearch& search, GroupsState& state)
      : search_(search),
        pool_(search.pool),
        monitor_(search.monitor),
        state_(state),
        activity_(pool_, state.graph().num_nodes(), state.num_ids()),
        sweeps_(pool_, state, activity_, monitor_, search.tuning),
        reconciler_(pool_, state, activity_) {}

  void run() {
    const Tuning::Partitions tuning = hastened(search_.tuning, state_.graph().num_edges());
    for (bool is_settled = false; !is_settled;) {
      monitor_.next_round();
      const Score before = state_.objective();
      monitor_.phase("tune", state_, [&] {
        sweeps_.run(search_.tuning.rounds.tune_share, [](Score, Work) { return true; });
      });
      const double enough = tuning.overlap_tolerance * std::max(explained(state_), 1.0);
      is_settled = to_nats(state_.objective() - before) <= enough || monitor_.should_stop();
      if (is_settled) {
        settle();
      } else {
        refit(Effort::kStep);
      }
      if (is_settled && !search_.count) is_settled = prune_few(tuning.few_pruned);
    }
  }

  void settle() {
    monitor_.phase(kConnect, state_, [&] {
      connect(pool_, state_, activity_, reconciler_, search_.count.has_value());
    });
    converge();
  }

 private:
  void refit(Effort effort) {
    monitor_.phase("refit", state_, [&] { state_.refit(pool_, effort); });
  }
  void converge() { refit(monitor_.should_stop() ? Effort::kStep : Effort::kConverge); }

  // Prunes and fits in turn, until every community gains. Returns false if it stops short, as it
  // does once it deletes this share of them.
  bool prune_few(double share) {
    for (;; converge()) {
      const double few = share * static_cast<double>(state_.num_communities());
      std::size_t pruned = 0;
      monitor_.phase("prune", state_, [&] { pruned = prune(); });
      if (pruned == 0 || static_cast<double>(pruned) >= few) return pruned == 0;
    }
  }

  // Estimates spare most communities the exact count.
  std::size_t prune() {
    const Buffer<double> of_edges =
        state_.model().worths_of_edges(pool_, state_.communities(), state_.memberships(),
                                       {state_.loads(), state_.graph().num_arcs()});
    const Score count_loss = state_.num_communities() == 0 ? 0 : -state_.count_change(-1);
    const Tuning::Revisions& safety = search_.tuning.revisions;
    PerWorker<Overlay<GroupsModel>> overlays(pool_, [&] { return Overlay<GroupsModel>(state_); });
    auto proposals = pool_.gather<CommunityProposal<GroupsModel>>(
        state_.num_ids(), 1 + state_.num_ids() / 1024, [&](CommunityId q, auto& out, int worker) {
          const RatedCommunity<GroupsModel>& community = state_.community(q);
          if (community.members.empty()) return;
          Score of_nodes = 0;
          for (const NodeId v : community.members) of_nodes += node_worth(state_, v);
          const Score rest =
              of_nodes + count_loss + state_.community_term(community.mass, community.rate);
          if (of_edges[q] / (1 + safety.margin) + to_nats(rest) > safety.least_margin) return;
          Overlay<GroupsModel>& overlay = overlays[worker];
          overlay.remove(q);
          if (overlay.evaluate() > of_nodes) out.push_back(overlay.proposal());
          overlay.clear();
        });
    return reconciler_.commit(proposals);
  }

  const GroupsSearch& search_;
  Pool& pool_;
  Monitor& monitor_;
  GroupsState& state_;
  Activity activity_;
  Sweeps<GroupsModel, ChoiceProposer> sweeps_;
  CommunityReconciler<GroupsModel> reconciler_;
};

std::unique_ptr<GroupsState> refined(const GroupsSearch& search, const SearchGraph& graph,
                                     const GroupsModel& model, Cover cover) {
  search.monitor.enter("refit");
  auto state = std::make_unique<GroupsState>(search.pool, graph, model, std::move(cover));
  Refinement(search, *state).run();
  return state;
}

// For each node, the community in which its edges are worth most.
Labelling main_communities(Pool& pool, const GroupsState& state) {
  const WalkByNode walk(pool, state);
  Labelling labels(state.graph().num_nodes());
  pool.for_each(labels.size(), Pool::kCheapGrain, [&](NodeId v) {
    const std::span<const Score> worths = walk.edges_of(v);
    labels[v] =
        worths.empty()
            ? kNoPart
            : state.memberships(v).begin()[std::ranges::max_element(worths) - worths.begin()];
  });
  return labels;
}

}  // namespace

absl::StatusOr<std::unique_ptr<GroupsState>> search_groups(const GroupsSearch& search,
                                                           const SearchGraph& graph,
                                                           const GroupsModel& model,
                                                           Cover initial) {
  std::unique_ptr<GroupsState> resumed;
  if (!initial.empty()) resumed = refined(search, graph, model, std::move(initial));
  const bool may_stand =
      resumed && resumed->num_communities() == search.count.value_or(resumed->num_communities());
  if (resumed && search.monitor.should_stop()) return resumed;

  search.monitor.enter(kStartUp);
  absl::StatusOr<BestPartition> start =
      resumed ? best_partition(search, graph, model, main_communities(search.pool, *resumed),
                               resumed->num_ids())
              : best_partition(search, graph, model);
  if (!start.ok() && !may_stand) return start.status();
  if (!start.ok()) return resumed;
  std::unique_ptr<GroupsState> best;
  if (start->is_cut_finer) {  // Tuning would undo the cuts.
    best = std::make_unique<GroupsState>(search.pool, graph, model, std::move(start->cover));
    Refinement(search, *best).settle();
  } else {
    best = refined(search, graph, model, std::move(start->cover));
  }
  if (may_stand && resumed->objective() >= best->objective()) best = std::move(resumed);
  // Communities that pay only together may also lose together.
  if (!search.count && best->num_communities() > 0 && explained(*best) < 0)
    return refined(search, graph, model, {});
  return best;
}

}  // namespace moses
