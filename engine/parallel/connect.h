// The pass that leaves every community connected, for any model. No objective asks for that, so it
// may cost a little.
#pragma once

#include <functional>
#include <utility>

#include "engine/parallel/commit/community_reconciler.h"
#include "engine/parallel/focus.h"
#include "engine/parallel/propose/piece_proposer.h"
#include "engine/state/prefetch_walks.h"

namespace moses {

// It runs even when the search must stop.
template <CommunityModel M>
void connect(Pool& pool, State<M>& state, Activity& activity, CommunityReconciler<M>& reconciler,
             bool keeps_count = false) {
  PerWorker<PieceProposer<M>> proposers(pool, [&] { return PieceProposer<M>(state); });
  // A proposal is refused if an earlier one has just made the same piece.
  for (bool is_done = false; !is_done;) {
    const std::size_t ids = state.num_ids();
    auto proposals = pool.gather<CommunityProposal<M>>(
        ids, 1 + ids / 1024, [&](CommunityId q, auto& out, int worker) {
          const std::uint64_t print = state.community(q).fingerprint;
          std::uint64_t& connected = activity.visits(q).connected;
          if (connected == print || state.is_partial(q)) return;
          prefetch_walks(state, q, ids, std::identity());
          if (auto proposal = proposers[worker].propose(q, keeps_count)) {
            out.push_back(*std::move(proposal));
          } else {
            connected = print;
          }
        });
    is_done = proposals.empty() || reconciler.commit(proposals) == proposals.size();
  }
}

// Spares it the communities that a change of the graph has not touched.
template <CommunityModel M>
void take_as_connected(Pool& pool, const State<M>& state, Activity& activity, const Focus& focus) {
  pool.for_each(state.num_ids(), 256, [&](CommunityId q) {
    const RatedCommunity<M>& community = state.community(q);
    if (std::ranges::none_of(community.members, [&](NodeId v) { return focus.wear(v) > 0; }))
      activity.visits(q).connected = community.fingerprint;
  });
}

}  // namespace moses
