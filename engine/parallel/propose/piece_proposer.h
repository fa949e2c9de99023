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

  // Nothing if it is connected. If the count must stay, only the largest piece does.
  std::optional<CommunityProposal<M>> propose(CommunityId q, bool keeps_count) {
    const RatedCommunity<M>& whole = state_.community(q);
    Cover pieces = pieces_.of(whole.members);
    if (pieces.empty()) return std::nullopt;

    CommunityProposal<M> proposal = {
        .removed = {q}, .added = {}, .changes = {}, .is_required = true};
    Community gone;
    for (Community& members : pieces) {
      RatedCommunity<M> piece = state_.make_community(std::move(members), whole.rate);
      if (piece.members.size() < 2 || (keeps_count && !proposal.added.empty()) ||
          state_.is_taken(piece.fingerprint)) {
        gone.insert(gone.end(), piece.members.begin(), piece.members.end());
      } else {
        proposal.added.push_back(std::move(piece));
      }
    }
    if (keeps_count && proposal.added.empty()) return std::nullopt;
    // No edge joins two pieces, so only those of the pieces that go lose their load.
    std::ranges::sort(gone);
    count_proposal(
        state_, whole.members,
        [&](NodeId /*u*/, NodeId v) {
          return std::ranges::binary_search(gone, v) ? -whole.rate : 0;
        },
        proposal);
    return proposal;
  }

 private:
  const State<M>& state_;
  Pieces pieces_;
};

}  // namespace moses
