// Turns a batch of proposals, each made on the same frozen state, into commits whose gains are
// exact.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "engine/parallel/activity.h"
#include "engine/parallel/commit/claim_map.h"
#include "engine/parallel/proposal.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/prefetch.h"

namespace moses {

template <CommunityModel M>
class CommunityReconciler {
 public:
  CommunityReconciler(Pool& pool, State<M>& state, Activity& activity)
      : pool_(pool), state_(state), activity_(activity) {}

  // Commits the proposals that still gain when their turn comes, and returns how many those are.
  std::size_t commit(std::span<CommunityProposal<M>> proposals) {
    verdicts_.assign(proposals.size(), {});
    committed_changes_ = 0;
    live_memberships_.clear();
    rank(proposals);
    claim(proposals);
    const std::size_t commits = reconcile(proposals);
    apply(proposals);
    return commits;
  }

  // What each proposal of the last batch gained: zero if it was dropped.
  Score gain_of(std::size_t i) const { return verdicts_[i].gain; }
  // How many edges its commits changed.
  std::size_t committed_changes() const { return committed_changes_; }

 private:
  using Load = typename M::Load;
  using Change = typename CommunityProposal<M>::Change;

  struct Verdict {
    std::size_t contested = 0;  // the first so many changes
    Score gain = 0;
    absl::InlinedVector<CommunityId, 2> ids;
  };

  // The best go first. A proposal claims the communities that it removes, so of two that want the
  // same one only the better stays in the running.
  void rank(std::span<const CommunityProposal<M>> proposals) {
    order_.clear();
    for (std::size_t i = 0; i < proposals.size(); ++i) order_.emplace_back(-proposals[i].gain, i);
    std::ranges::sort(order_);
    is_claimed_.resize(state_.num_ids());
    std::size_t kept = 0;
    for (const auto& entry : order_) {
      const auto& removed = proposals[entry.second].removed;
      if (std::ranges::any_of(removed, [&](CommunityId q) { return is_claimed_[q]; })) continue;
      for (const CommunityId q : removed) is_claimed_[q] = true;
      order_[kept++] = entry;
    }
    order_.resize(kept);
    for (const CommunityProposal<M>& proposal : proposals) {
      for (const CommunityId q : proposal.removed) is_claimed_[q] = false;
    }
  }

  void claim(std::span<CommunityProposal<M>> proposals) {
    std::size_t claims = 0;
    for (const auto& [loss, i] : order_) claims += proposals[i].changes.size();
    grain_ = std::max<std::size_t>(1, 512 * order_.size() / (claims + 1));
    claims_.reset(pool_, std::min<std::size_t>(claims, state_.graph().num_edges()));
    pool_.for_each(order_.size(), grain_, [&](std::size_t turn) {
      const std::size_t i = order_[turn].second;
      for (const Change& change : proposals[i].changes) claims_.prefetch(change.arc);
      for (Change& change : proposals[i].changes) {
        change.claim = claims_.claim(change.arc, state_.load(change.arc));
      }
    });
    pool_.for_each(order_.size(), grain_, [&](std::size_t turn) {
      const std::size_t i = order_[turn].second;
      std::vector<Change>& changes = proposals[i].changes;
      std::size_t contested = 0;
      for (Change& change : changes) {
        if (claims_[change.claim].rivals > 0) std::swap(change, changes[contested++]);
      }
      verdicts_[i].contested = contested;
    });
  }

  std::size_t reconcile(std::span<CommunityProposal<M>> proposals) {
    std::size_t commits = 0;
    for (std::size_t turn = 0; turn < order_.size(); ++turn) {
      prefetch(proposals, turn);
      const std::size_t i = order_[turn].second;
      CommunityProposal<M>& proposal = proposals[i];
      const std::span<const Change> contested(proposal.changes.data(), verdicts_[i].contested);
      if (!is_possible(proposal)) continue;
      const Score gain = live_gain(proposal, contested, shift_memberships(proposal, 1));
      if (gain <= 0) {
        shift_memberships(proposal, -1);
        continue;
      }
      for (const Change& change : contested) claims_[change.claim].live += change.delta;
      state_.book_gain(gain);
      verdicts_[i].gain = gain;
      book(proposal, verdicts_[i]);
      ++commits;
      committed_changes_ += proposal.changes.size();
    }
    return commits;
  }

  // This step is serial, and would spend most of its time waiting for what other cores wrote.
  void prefetch(std::span<const CommunityProposal<M>> proposals, std::size_t turn) const {
    if (turn + 4 >= order_.size()) return;
    const CommunityProposal<M>& far = proposals[order_[turn + 4].second];
    prefetch_to_read(far.changes.data());
    prefetch_to_read(far.added.data());
    for (const CommunityId q : far.removed) prefetch_to_read(&state_.community(q));

    const std::size_t near = order_[turn + 2].second;
    for (const auto& added : proposals[near].added) state_.prefetch_print(added.fingerprint);
    for (const CommunityId q : proposals[near].removed)
      state_.prefetch_print(state_.community(q).fingerprint);
    constexpr std::size_t kInFlight = 32;
    for (std::size_t k = 0; k < std::min(verdicts_[near].contested, kInFlight); ++k) {
      const Change& change = proposals[near].changes[k];
      prefetch_to_read(state_.loads() + change.arc);
      claims_.prefetch(change.arc);
    }
  }

  // A proposal may not copy a community that exists.
  bool is_possible(const CommunityProposal<M>& proposal) const {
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
  Score shift_memberships(const CommunityProposal<M>& proposal, int sign) {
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
  Score live_gain(const CommunityProposal<M>& proposal, std::span<const Change> contested,
                  Score node_gain) {
    const SearchGraph& graph = state_.graph();
    Score gain = proposal.gain + node_gain + state_.count_change(proposal.count_change());
    const Score too_little = proposal.added.empty() ? 0 : gain / 2;
    for (const Change& change : contested) {
      const Load frozen = state_.load(change.arc);
      const Load live = claims_[change.claim].live;
      if (live == frozen) continue;
      const NodeId u = graph.tail(change.arc);
      const NodeId v = graph.head(change.arc);
      gain += state_.edge_change(u, v, change.arc, live, change.delta) -
              state_.edge_change(u, v, change.arc, frozen, change.delta);
      if (gain <= too_little) return 0;
    }
    return gain;
  }

  void book(CommunityProposal<M>& proposal, Verdict& verdict) {
    for (const CommunityId q : proposal.removed) {
      retired_ids_.push_back(q);
      retired_members_.push_back(state_.book_removal(q));
    }
    for (RatedCommunity<M>& community : proposal.added) {
      verdict.ids.push_back(state_.book_new(std::move(community)));
      activity_.note_new_community(verdict.ids.back());
    }
  }

  void apply(std::span<CommunityProposal<M>> proposals) {
    activity_.tick();
    pool_.for_each(retired_ids_.size(), 8, [&](std::size_t i) {
      const Community members = std::move(retired_members_[i]);
      for (const NodeId v : members) state_.prefetch_memberships(v);
      for (const NodeId v : members) {
        state_.set_membership(v, retired_ids_[i], false);
        activity_.note_node(v);
      }
    });
    retired_ids_.clear();
    retired_members_.clear();

    pool_.for_each(proposals.size(), grain_, [&](std::size_t i) {
      const CommunityProposal<M> proposal = std::move(proposals[i]);  // frees it here, in parallel
      const Verdict& verdict = verdicts_[i];
      if (verdict.gain == 0) return;
      for (const Change& change : proposal.changes) state_.prefetch_arc(change.arc);
      for (const CommunityId q : verdict.ids) {
        for (const NodeId v : state_.community(q).members) state_.prefetch_memberships(v);
      }
      for (const Change& change : proposal.changes) state_.prefetch_reverse(change.arc);
      for (std::size_t k = 0; k < proposal.changes.size(); ++k) {
        const Change& change = proposal.changes[k];
        k < verdict.contested ? state_.shift_load(change.arc, change.delta)
                              : state_.shift_own_load(change.arc, change.delta);
      }
      for (const CommunityId q : verdict.ids) {
        for (const NodeId v : state_.community(q).members) {
          state_.set_membership(v, q, true);
          activity_.note_node(v);
        }
      }
    });
  }

  Pool& pool_;
  State<M>& state_;
  Activity& activity_;
  ClaimMap<Load> claims_;
  std::size_t grain_ = 1;
  std::size_t committed_changes_ = 0;
  std::vector<Verdict> verdicts_;
  std::vector<std::pair<Score, std::size_t>> order_;
  std::vector<bool> is_claimed_;
  HashMap<NodeId, std::size_t> live_memberships_;
  std::vector<CommunityId> retired_ids_;
  std::vector<Community> retired_members_;
};

}  // namespace moses
