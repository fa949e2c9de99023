// Turns a batch of proposals, each made on the same frozen state, into commits whose gains are
// exact.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <utility>
#include <vector>

#include "engine/parallel/activity.h"
#include "engine/parallel/commit/claim_map.h"
#include "engine/parallel/commit/contests.h"
#include "engine/parallel/commit/turns.h"
#include "engine/parallel/proposal.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/prefetch.h"
#include "graph/runtime/runs.h"

namespace moses {

template <CommunityModel M>
class CommunityReconciler {
 public:
  CommunityReconciler(Pool& pool, State<M>& state, Activity& activity)
      : pool_(pool),
        state_(state),
        activity_(activity),
        contests_(pool, state.graph().num_arcs()) {}

  static constexpr std::size_t kClaimsPerTask = 4096;

  // Commits the proposals that still gain when their turn comes, and returns how many those are.
  std::size_t commit(std::span<CommunityProposal<M>> proposals) {
    proposals_ = proposals;
    committed_changes_ = 0;
    live_memberships_.clear();
    rank();
    claim_communities();
    claim_edges();
    const std::size_t commits = reconcile();
    apply();
    return commits;
  }

  // What each proposal of the last batch gained: zero if it was dropped.
  Score gain_of(std::size_t i) const { return gains_[i]; }
  // How many edges its commits changed.
  std::size_t committed_changes() const { return committed_changes_; }

 private:
  using Load = typename M::Load;
  using Proposal = CommunityProposal<M>;
  using Change = typename Proposal::Change;
  using Turn = Turns::Turn;
  using Entries = Turns::Entries;

  template <typename Body>
  void for_each_share(Body&& body) {
    turns_.for_each_share(
        pool_, [&](Turn& turn, Share share) { body(turn, proposals_[turn.proposal], share); });
  }

  void rank() {
    gains_.resize(proposals_.size());
    turns_.rank(pool_, proposals_.size(), [&](std::size_t i) {
      const Proposal& proposal = proposals_[i];
      std::size_t size = proposal.changes.size();
      for (const CommunityId q : proposal.removed) size += state_.community(q).mass.size;
      for (const RatedCommunity<M>& added : proposal.added) size += added.mass.size;
      gains_[i] = 0;
      return std::pair(proposal.gain, size);
    });
  }

  // Of two proposals that remove the same community, only the better stays in the running.
  void claim_communities() {
    is_claimed_.assign(state_.num_ids(), false);
    fewest_ = state_.num_communities();
    std::size_t counts = 1;
    for (Turn& turn : turns_) {
      const Proposal& proposal = proposals_[turn.proposal];
      turn.is_running =
          std::ranges::none_of(proposal.removed, [&](CommunityId q) { return is_claimed_[q]; });
      if (!turn.is_running) continue;
      for (const CommunityId q : proposal.removed) is_claimed_[q] = true;
      fewest_ -= std::max(-proposal.count_change(), 0);
      counts += std::abs(proposal.count_change());
    }
    count_terms_.resize(counts);
    pool_.for_each(counts, 256, [&](std::size_t k) {
      count_terms_[k] = state_.model().count_term(fewest_ + k);
    });
  }

  void claim_edges() {
    std::size_t contests = 0;
    for_each_share([&](const Turn& turn, const Proposal& proposal, Share share) {
      if (!turn.is_running) return;
      if (const std::size_t more = contests_.enter(share.of(proposal.changes)))
        shared_add(contests, more);
    });
    if (contests == 0) return;
    claims_.reset(pool_, contests);
    const auto is_large = [](const Turn& turn) { return turn.contested > kClaimsPerTask; };
    std::atomic<bool> has_large = false;
    for_each_share([&](Turn& turn, Proposal& proposal, Share share) {
      if (!turn.is_running || !share.is_first()) return;
      std::uint32_t contested = 0;
      for (Change& change : proposal.changes) {
        if (contests_.is_contested(change.arc)) std::swap(change, proposal.changes[contested++]);
      }
      turn.contested = contested;
      is_large(turn) ? has_large.store(true) : claim({proposal.changes.data(), contested});
    });
    if (!has_large) return;
    for_each_share([&](const Turn& turn, Proposal& proposal, Share share) {
      const std::span contested(proposal.changes.data(), turn.contested);
      if (is_large(turn)) claim(share.of(contested));
    });
  }

  void claim(std::span<Change> contested) {
    for (const Change& change : contested) claims_.prefetch(change.arc);
    for (Change& change : contested) change.claim = claims_.claim(change.arc);
  }

  std::size_t reconcile() {
    retired_.clear();
    born_.clear();
    std::size_t commits = 0;
    for (std::size_t t = 0; t < turns_.size(); ++t) {
      prefetch(t);
      Turn& turn = turns_[t];
      turn.is_running = turn.is_running && try_booking(turn, proposals_[turn.proposal]);
      commits += turn.is_running ? 1 : 0;
    }
    return commits;
  }

  bool try_booking(Turn& turn, Proposal& proposal) {
    if (!is_possible(proposal)) return false;
    const std::span<const Change> contested(proposal.changes.data(), turn.contested);
    const Score gain = live_gain(proposal, contested, shift_memberships(proposal, 1));
    if (gain <= 0 && !proposal.is_required) {
      shift_memberships(proposal, -1);
      return false;
    }
    for (const Change& change : contested) claims_[change.claim].shift += change.delta;
    state_.book_gain(gains_[turn.proposal] = gain);
    committed_changes_ += proposal.changes.size();
    turn.retired = Entries(retired_.size(), proposal.removed.size());
    turn.born = Entries(born_.size(), proposal.added.size());
    for (const CommunityId q : proposal.removed) retired_.emplace_back(q, state_.book_removal(q));
    for (RatedCommunity<M>& added : proposal.added)
      born_.push_back(state_.book_new(std::move(added)));
    return true;
  }

  // This step is serial, and would spend most of its time waiting for what other cores wrote.
  void prefetch(std::size_t t) const {
    if (t + 12 >= turns_.size()) return;
    const Proposal& farthest = proposals_[turns_[t + 12].proposal];
    prefetch_to_read(&farthest.removed);
    prefetch_to_read(&farthest.gain);

    const Proposal& far = proposals_[turns_[t + 8].proposal];
    prefetch_to_read(far.changes.data());
    prefetch_to_write(far.added.data());
    for (const CommunityId q : far.removed) prefetch_to_write(&state_.community(q));

    const Turn& turn = turns_[t + 4];
    if (!turn.is_running) return;
    const Proposal& near = proposals_[turn.proposal];
    for (const auto& added : near.added) state_.prefetch_print(added.fingerprint);
    for (const CommunityId q : near.removed) state_.prefetch_print(state_.community(q).fingerprint);
    constexpr std::uint32_t kInFlight = 32;
    for (const Change& change :
         std::span(near.changes).first(std::min(turn.contested, kInFlight))) {
      prefetch_to_read(state_.loads() + change.arc);
      claims_.prefetch(change.arc);
    }
  }

  // A proposal may not copy a community that exists.
  bool is_possible(const Proposal& proposal) const {
    if (proposal.added.size() == 2 &&
        proposal.added[0].fingerprint == proposal.added[1].fingerprint) {
      return false;
    }
    return std::ranges::all_of(proposal.added, [&](const RatedCommunity<M>& community) {
      return !state_.is_taken(community.fingerprint) ||
             std::ranges::any_of(proposal.removed, [&](CommunityId q) {
               return state_.community(q).fingerprint == community.fingerprint;
             });
    });
  }

  // Where nodes have a term, a proposal claims its members too. This moves their live numbers of
  // memberships, or with a sign of -1 moves them back, and returns what their terms gain.
  Score shift_memberships(const Proposal& proposal, int sign) {
    Score gain = 0;
    if constexpr (PricesNodes<M>) {
      const auto shift = [&](const Community& members, int step) {
        for (const NodeId v : members) {
          std::size_t& live =
              live_memberships_.try_emplace(v, state_.memberships(v).size()).first->second;
          gain -= state_.node_term(live);
          gain += state_.node_term(live += step);
        }
      };
      for (const CommunityId q : proposal.removed) shift(state_.community(q).members, -sign);
      for (const RatedCommunity<M>& added : proposal.added) shift(added.members, sign);
    }
    return gain;
  }

  // The exact gain on the live loads. Zero once most of it is gone: such a proposal was shaped for
  // edges that others have taken, and a later batch will make a better one.
  Score live_gain(const Proposal& proposal, std::span<const Change> contested, Score node_gain) {
    const SearchGraph& graph = state_.graph();
    const Score* const count_term = &count_terms_[state_.num_communities() - fewest_];
    Score gain = proposal.gain + node_gain + count_term[proposal.count_change()] - *count_term;
    const Score too_little = proposal.added.empty() ? 0 : gain / 2;
    for (const Change& change : contested) {
      const Load shift = claims_[change.claim].shift;
      if (shift == 0) continue;
      const Load frozen = state_.load(change.arc);
      const NodeId u = graph.tail(change.arc);
      const NodeId v = graph.head(change.arc);
      gain += state_.edge_change(u, v, change.arc, frozen + shift, change.delta) -
              state_.edge_change(u, v, change.arc, frozen, change.delta);
      if (gain <= too_little && !proposal.is_required) return 0;
    }
    return gain;
  }

  void apply() {
    activity_.tick();
    activity_.make_room(state_.num_ids());
    for_each_share([&](const Turn& turn, Proposal& proposal, Share share) {
      contests_.leave(share.of(proposal.changes));
      if (turn.is_running) apply(turn, proposal, share);
      if (!share.is_whole()) return;
      // Here most are freed in parallel.
      for (auto& [q, members] : turn.retired.in(retired_)) Community().swap(members);
      const Proposal spent = std::move(proposal);
    });
  }

  void apply(const Turn& turn, const Proposal& proposal, Share share) {
    const std::span<const Change> changes = share.of(proposal.changes);
    for (const Change& change : changes) state_.prefetch_arc(change.arc);
    for (const auto& [q, members] : turn.retired.in(retired_))
      flip_memberships(share.of(members), q);
    for (const Change& change : changes) state_.prefetch_reverse(change.arc);
    for (const CommunityId q : turn.born.in(born_)) {
      flip_memberships(share.of(state_.community(q).members), q);
      if (share.is_first()) activity_.visits(q) = {};
    }
    const Change* const own = proposal.changes.data() + turn.contested;
    for (const Change& change : changes) {
      &change < own ? state_.shift_load(change.arc, change.delta)
                    : state_.shift_own_load(change.arc, change.delta);
    }
  }

  void flip_memberships(std::span<const NodeId> nodes, CommunityId q) {
    for (const NodeId v : nodes) state_.prefetch_memberships(v);
    for (const NodeId v : nodes) {
      state_.flip_membership(v, q);
      activity_.note_node(v);
    }
  }

  Pool& pool_;
  State<M>& state_;
  Activity& activity_;
  Contests contests_;
  ClaimMap<Load> claims_;

  std::span<Proposal> proposals_;
  Buffer<Score> gains_;
  Turns turns_;
  std::size_t committed_changes_ = 0;
  std::vector<bool> is_claimed_;
  std::size_t fewest_ = 0;     // communities that the batch can leave
  Buffer<Score> count_terms_;  // from there on
  HashMap<NodeId, std::size_t> live_memberships_;
  std::vector<std::pair<CommunityId, Community>> retired_;
  std::vector<CommunityId> born_;
};

}  // namespace moses
