// Replaces a community that is in pieces by those. One for each worker.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/layout/pieces.h"
#include "engine/parallel/proposal.h"

namespace moses {

template <CommunityModel M>
class PieceProposer {
 public:
  explicit PieceProposer(const State<M>& state) : state_(state), pieces_(state.graph()) {}

  // Nothing if it is connected. If the count must stay, only the largest piece does, or else one
  // edge of a member.
  std::optional<CommunityProposal<M>> propose(CommunityId q, bool keeps_count) {
    const RatedCommunity<M>& whole = state_.community(q);
    Cover pieces = pieces_.of(whole.members);
    if (pieces.empty()) return std::nullopt;

    CommunityProposal<M> proposal = {
        .removed = {q}, .added = {}, .changes = {}, .is_required = true};
    for (Community& members : pieces) {
      if (members.size() > 1 && (!keeps_count || proposal.added.empty()))
        add(std::move(members), whole, proposal);
    }
    Community reach = whole.members;
    if (keeps_count && proposal.added.empty() && !add_an_edge(whole, proposal, reach))
      return std::nullopt;
    Community kept;
    for (const RatedCommunity<M>& piece : proposal.added)
      kept.insert(kept.end(), piece.members.begin(), piece.members.end());
    std::ranges::sort(kept);
    // No edge joins two pieces.
    const auto load_in = [&](const Community& members, NodeId u, NodeId v) {
      return std::ranges::binary_search(members, u) && std::ranges::binary_search(members, v)
                 ? whole.rate
                 : 0;
    };
    count_proposal(
        state_, reach,
        [&](NodeId u, NodeId v) { return load_in(kept, u, v) - load_in(whole.members, u, v); },
        proposal);
    return proposal;
  }

 private:
  bool add(Community members, const RatedCommunity<M>& whole,
           CommunityProposal<M>& proposal) const {
    RatedCommunity<M> piece = state_.make_community(std::move(members), whole.rate);
    if (state_.is_taken(piece.fingerprint)) return false;
    proposal.added.push_back(std::move(piece));
    return true;
  }

  bool add_an_edge(const RatedCommunity<M>& whole, CommunityProposal<M>& proposal,
                   Community& reach) const {
    for (const NodeId u : whole.members) {
      for (const NodeId v : state_.graph().neighbors(u)) {
        if (!add({std::min(u, v), std::max(u, v)}, whole, proposal)) continue;
        if (!std::ranges::binary_search(reach, v))
          reach.insert(std::ranges::lower_bound(reach, v), v);
        return true;
      }
    }
    return false;
  }

  const State<M>& state_;
  Pieces pieces_;
};

}  // namespace moses
