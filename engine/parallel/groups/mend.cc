#include "engine/parallel/groups/mend.h"

#include <utility>
#include <vector>

#include "engine/parallel/commit/community_reconciler.h"
#include "engine/parallel/connect.h"
#include "engine/parallel/groups/recaster.h"
#include "engine/parallel/propose/choice_proposer.h"
#include "engine/parallel/sweeps.h"

namespace moses {

void mend_groups(const GroupsSearch& search, GroupsState& state, const Focus& focus) {
  Pool& pool = search.pool;
  Monitor& monitor = search.monitor;
  Activity activity(pool, state.graph().num_nodes(), state.num_ids());
  Sweeps<GroupsModel, ChoiceProposer> sweeps(pool, state, activity, monitor, search.tuning);
  CommunityReconciler<GroupsModel> reconciler(pool, state, activity);
  Recaster recaster(search, state);

  const auto tune = [&] {
    monitor.phase("tune", state, [&] { sweeps.run(1, [](Score, Work) { return true; }); });
  };
  const auto commit = [&](std::vector<Recaster::Proposal> proposals) {
    if (search.count)
      std::erase_if(proposals, [](const auto& proposal) { return proposal.count_change() != 0; });
    reconciler.commit(proposals);
  };
  const auto choose = [&](bool Focus::Verdict::*is_chosen) {
    return pool.gather<CommunityId>(state.num_ids(), 256, [&](CommunityId q, auto& out) {
      if (state.is_partial(q)) return;
      const RatedCommunity<GroupsModel>& community = state.community(q);
      if (focus.judge(community.members, community.fingerprint).*is_chosen) out.push_back(q);
    });
  };

  sweeps.narrow_to(focus);
  take_as_connected(pool, state, activity, focus);
  monitor.next_round();
  // First, or tuning would draw a new group's nodes into old ones, one by one.
  monitor.phase("expand", state, [&] {
    commit(recaster.births(
        pool.gather<NodeId>(state.graph().num_nodes(), Pool::kCheapGrain, [&](NodeId v, auto& out) {
          if (focus.is_loose(v) || (focus.wear(v) > 0 && state.memberships(v).size() == 0))
            out.push_back(v);
        })));
  });
  tune();
  monitor.phase("split", state, [&] { commit(recaster.recasts(choose(&Focus::Verdict::is_due))); });
  tune();
  monitor.phase(kConnect, state,
                [&] { connect(pool, state, activity, reconciler, search.count.has_value()); });
  monitor.phase("prune", state,
                [&] { commit(recaster.removals(choose(&Focus::Verdict::is_doubtful))); });
  monitor.phase("refit", state, [&] { state.refit(pool, Effort::kConverge); });
}

}  // namespace moses
