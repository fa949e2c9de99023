// Replaces a community that is in pieces by those. One for each worker.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "engine/parallel/proposal.h"

namespace moses {

template <CommunityModel M>
class PieceProposer {
 public:
  explicit PieceProposer(const State<M>& state)
      : state_(state), parents_(state.graph().num_nodes(), kOutside) {}

  // Nothing if it is connected. If the count must stay, only the largest piece does.
  std::optional<CommunityProposal<M>> propose(CommunityId q, bool keeps_count) {
    const Community& members = state_.community(q).members;
    for (const NodeId v : members) parents_[v] = v;
    std::size_t pieces = members.size();
    state_.for_inner_edges(
        members, [&](NodeId /*u*/, NodeId v) { return parents_[v] != kOutside; },
        [&](NodeId u, NodeId v, ArcId /*arc*/) {
          const NodeId one = root_of(u);
          const NodeId other = root_of(v);
          parents_[std::max(one, other)] = std::min(one, other);
          pieces -= one != other ? 1 : 0;
        },
        [&] { return pieces > 1; });
    std::optional<CommunityProposal<M>> proposal;
    if (pieces > 1) proposal = replace(q, keeps_count);
    for (const NodeId v : members) parents_[v] = kOutside;
    return proposal;
  }

 private:
  static constexpr NodeId kOutside = std::numeric_limits<NodeId>::max();

  NodeId root_of(NodeId v) {
    for (; parents_[v] != v; v = parents_[v]) parents_[v] = parents_[parents_[v]];
    return v;
  }

  std::optional<CommunityProposal<M>> replace(CommunityId q, bool keeps_count) {
    const RatedCommunity<M>& whole = state_.community(q);
    Cover pieces(whole.members.size());
    for (const NodeId v : whole.members) pieces[rank_in(whole.members, root_of(v))].push_back(v);
    std::ranges::stable_sort(pieces, std::greater(), &Community::size);

    CommunityProposal<M> proposal = {
        .removed = {q}, .added = {}, .changes = {}, .is_required = true};
    for (Community& members : pieces) {
      if (members.size() < 2 || (keeps_count && !proposal.added.empty())) break;
      RatedCommunity<M> piece = state_.make_community(std::move(members), whole.rate);
      if (state_.is_taken(piece.fingerprint)) continue;
      for (const NodeId v : piece.members) parents_[v] = kOutside;
      proposal.added.push_back(std::move(piece));
    }
    if (keeps_count && proposal.added.empty()) return std::nullopt;
    // No edge joins two pieces, so only those of the pieces that go lose their load.
    count_proposal(
        state_, whole.members,
        [&](NodeId /*u*/, NodeId v) { return parents_[v] != kOutside ? -whole.rate : 0; },
        proposal);
    return proposal;
  }

  const State<M>& state_;
  std::vector<NodeId> parents_;  // of the members, in a tree for each piece
};

}  // namespace moses
