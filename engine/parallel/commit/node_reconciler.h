// Turns a batch of node proposals, each made on the same frozen state, into exact commits.
//
// An edge has two ends, so they interact on edges only in pairs. What each pair of adjacent nodes
// does to their common edge is found in parallel, and the serial step merely adds up the
// corrections of the proposals that it has accepted. They also interact through masses, which it
// reads live.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/parallel/activity.h"
#include "engine/parallel/proposal.h"
#include "graph/runtime/prefetch.h"

namespace moses {

template <CommunityModel M>
class NodeReconciler {
 public:
  NodeReconciler(Pool& pool, State<M>& state, Activity& activity)
      : pool_(pool),
        state_(state),
        graph_(state.graph()),
        activity_(activity),
        turns_(pool.filled<Turn>(graph_.num_nodes(), kNoTurn)) {}

  // Commits, in order, the proposals that still gain, and returns how many. A node has one at most.
  std::size_t commit(std::span<NodeProposal<M>> proposals) {
    if (couplings_.size() < proposals.size()) couplings_.resize(proposals.size());
    const std::size_t grain = 1 + proposals.size() / 512;
    digests_.resize(proposals.size());
    nodes_.resize(proposals.size());
    pool_.for_each(proposals.size(), 512, [&](Turn turn) {
      turns_[nodes_[turn] = proposals[turn].node] = turn;
      digests_[turn] = digest(proposals[turn]);
    });
    pool_.for_each(proposals.size(), grain, [&](Turn turn) { couple(proposals, turn); });

    accepted_.assign(proposals.size(), 0);
    std::size_t commits = 0;
    for (Turn turn = 0; turn < proposals.size(); ++turn) {
      if (const Turn ahead = turn + 8; ahead < proposals.size()) {
        prefetch_to_read(proposals[ahead].flips.data());
        prefetch_to_read(couplings_[ahead].data());
      }
      accepted_[turn] = try_booking(proposals[turn], couplings_[turn]);
      commits += accepted_[turn];
    }

    activity_.tick();
    pool_.for_each(proposals.size(), grain, [&](Turn turn) {
      if (turn + 1 < proposals.size()) prefetch(nodes_[turn + 1]);
      const NodeProposal<M> proposal = std::move(proposals[turn]);  // frees it here, in parallel
      if (accepted_[turn]) apply(proposal, couplings_[turn]);
    });
    state_.merge_long_lists(pool_);
    pool_.for_each(nodes_.size(), Pool::kCheapGrain,
                   [&](Turn turn) { turns_[nodes_[turn]] = kNoTurn; });
    return commits;
  }

 private:
  using Load = typename M::Load;
  using Turn = std::uint32_t;
  static constexpr Turn kNoTurn = ~Turn{0};

  // How a proposal and an earlier one at a neighbour differ together from the sum of the two apart.
  struct Coupling {
    Turn earlier;
    NodeId rank;
    Load load;
    Score gain;
  };

  // Two proposals whose digests do not meet flip no community in common.
  static std::uint64_t digest(const NodeProposal<M>& proposal) {
    std::uint64_t bits = 0;
    for (const Flip flip : proposal.flips) bits |= std::uint64_t{1} << (flip.community % 64);
    return bits;
  }

  static Load delta_at(const NodeProposal<M>& proposal, NodeId rank) {
    const auto at =
        std::ranges::lower_bound(proposal.changes, rank, {}, &NodeProposal<M>::Change::rank);
    return at != proposal.changes.end() && at->rank == rank ? at->delta : 0;
  }

  // The load that arises, or is counted twice, because both nodes flip the same communities.
  Load joint_load(const NodeProposal<M>& one, const NodeProposal<M>& other) const {
    if (one.flips.size() > other.flips.size()) return joint_load(other, one);
    Load load = 0;
    for (const auto [q, joins] : one.flips) {
      const auto at = std::ranges::lower_bound(other.flips, q, {}, &Flip::community);
      if (at == other.flips.end() || at->community != q) continue;
      load += at->joins == joins ? state_.community(q).rate : -state_.community(q).rate;
    }
    return load;
  }

  void couple(std::span<const NodeProposal<M>> proposals, Turn turn) {
    const NodeProposal<M>& proposal = proposals[turn];
    const std::span<const NodeId> row = graph_.neighbors(proposal.node);
    couplings_[turn].clear();
    auto change = proposal.changes.begin();
    for (NodeId rank = 0; rank < row.size(); ++rank) {
      const NodeId u = row[rank];
      const Turn earlier = turns_[u];
      if (earlier >= turn) continue;
      const bool may_meet = (digests_[turn] & digests_[earlier]) != 0;
      const Load joint = may_meet ? joint_load(proposal, proposals[earlier]) : 0;
      while (change != proposal.changes.end() && change->rank < rank) ++change;
      const Load mine =
          change != proposal.changes.end() && change->rank == rank ? change->delta : 0;
      if (joint == 0 && mine == 0) continue;
      const ArcId arc = graph_.first_arc(proposal.node) + rank;
      const auto their_rank = static_cast<NodeId>(graph_.reverse(arc) - graph_.first_arc(u));
      const Load theirs = delta_at(proposals[earlier], their_rank);
      if (joint == 0 && theirs == 0) continue;
      const Load load = state_.load(arc);
      const Score gain = state_.edge_change(proposal.node, u, arc, load + theirs, mine + joint) -
                         state_.edge_change(proposal.node, u, arc, load, mine);
      couplings_[turn].push_back({earlier, rank, joint, gain});
    }
  }

  bool try_booking(const NodeProposal<M>& proposal, std::span<const Coupling> couplings) {
    Score gain = proposal.edge_gain + membership_gain(state_, proposal);
    for (const Coupling& coupling : couplings) {
      if (accepted_[coupling.earlier]) gain += coupling.gain;
    }
    if (gain <= 0) return false;
    // Two flips of one node cannot make unequal communities equal, so each is checked alone.
    for (const auto [q, joins] : proposal.flips) {
      if (!joins && state_.community(q).mass.size <= 2) return false;
      if (state_.is_taken(state_.flipped_fingerprint(proposal.node, q, joins))) return false;
    }
    for (const auto [q, joins] : proposal.flips) state_.book_flip(proposal.node, q, joins);
    state_.book_gain(gain);
    return true;
  }

  void prefetch(NodeId v) const {
    state_.prefetch_row(v);
    for (ArcId arc = graph_.first_arc(v); arc < graph_.end_arc(v); arc += 32)
      graph_.prefetch_arc(arc);
  }

  void apply(const NodeProposal<M>& proposal, std::span<const Coupling> couplings) {
    const ArcId first = graph_.first_arc(proposal.node);
    for (const auto [rank, delta] : proposal.changes) state_.prefetch_reverse(first + rank);
    for (const auto [rank, delta] : proposal.changes) {
      const ArcId arc = first + rank;
      turns_[graph_.head(arc)] == kNoTurn ? state_.shift_own_load(arc, delta)
                                          : state_.shift_load(arc, delta);
    }
    for (const Coupling& coupling : couplings) {
      if (accepted_[coupling.earlier] && coupling.load != 0) {
        state_.shift_load(first + coupling.rank, coupling.load);
      }
    }
    for (const auto [q, joins] : proposal.flips) {
      state_.set_own_membership(proposal.node, q, joins);
      state_.set_member(q, proposal.node, joins);
    }
    activity_.note_node(proposal.node);
  }

  Pool& pool_;
  State<M>& state_;
  const SearchGraph& graph_;
  Activity& activity_;
  Buffer<Turn> turns_;    // for each node, its place in the batch
  Buffer<NodeId> nodes_;  // for each turn
  Buffer<std::uint64_t> digests_;
  std::vector<std::vector<Coupling>> couplings_;
  std::vector<std::uint8_t> accepted_;
};

}  // namespace moses
