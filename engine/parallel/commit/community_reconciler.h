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

namespace moses {

template <CommunityModel M>
class CommunityReconciler {
 public:
  CommunityReconciler(Pool& pool, State<M>& state, Activity& activity)
      : pool_(pool), state_(state), activity_(activity) {}

  // Commits the proposals that still gain when their turn comes, and returns how many those are.
  std::size_t commit(std::span<CommunityProposal<M>> proposals) {
    verdicts_.assign(proposals.size(), {});
    claim(proposals);
    const std::size_t commits = reconcile(proposals);
    apply(proposals);
    return commits;
  }

  // What each proposal of the last batch gained: zero if it was dropped.
  Score gain_of(std::size_t i) const { return verdicts_[i].gain; }

 private:
  using Load = typename M::Load;
  using Change = typename CommunityProposal<M>::Change;

  struct Verdict {
    std::size_t contested = 0;  // the first so many changes
    Score gain = 0;
    absl::InlinedVector<CommunityId, 2> ids;
  };

  void claim(std::span<CommunityProposal<M>> proposals) {
    const std::size_t claims = count_changes<M>(proposals);
    grain_ = std::max<std::size_t>(1, 512 * proposals.size() / (claims + 1));
    claims_.reset(pool_, std::min<std::size_t>(claims, state_.graph().num_edges()));
    pool_.for_each(proposals.size(), grain_, [&](std::size_t i) {
      for (const Change& change : proposals[i].changes) claims_.prefetch(change.arc);
      for (Change& change : proposals[i].changes) {
        change.claim = claims_.claim(change.arc, state_.load(change.arc));
      }
    });
    pool_.for_each(proposals.size(), grain_, [&](std::size_t i) {
      std::vector<Change>& changes = proposals[i].changes;
      std::size_t contested = 0;
      for (Change& change : changes) {
        if (claims_[change.claim].rivals > 0) std::swap(change, changes[contested++]);
      }
      verdicts_[i].contested = contested;
    });
  }

  std::size_t reconcile(std::span<CommunityProposal<M>> proposals) {
    // The best go first: of two proposals of one community, the better one wins.
    order_.clear();
    for (std::size_t i = 0; i < proposals.size(); ++i) order_.emplace_back(-proposals[i].gain, i);
    std::ranges::sort(order_);

    std::size_t commits = 0;
    for (const auto& [rank, i] : order_) {
      CommunityProposal<M>& proposal = proposals[i];
      const std::span<const Change> contested(proposal.changes.data(), verdicts_[i].contested);
      if (!is_possible(proposal)) continue;
      const Score gain = live_gain(proposal, contested);
      if (gain <= 0) continue;
      for (const Change& change : contested) claims_[change.claim].live += change.delta;
      state_.book_gain(gain);
      verdicts_[i].gain = gain;
      book(proposal, verdicts_[i]);
      ++commits;
    }
    for (const CommunityId q : retired_ids_) is_retired_[q] = false;
    return commits;
  }

  // A proposal claims the communities that it removes, and may not copy one that exists.
  bool is_possible(const CommunityProposal<M>& proposal) {
    is_retired_.resize(state_.num_ids());
    if (std::ranges::any_of(proposal.removed, [&](CommunityId q) { return is_retired_[q]; }))
      return false;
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

  // The exact gain on the live loads. Zero once most of it is gone: such a proposal was shaped for
  // edges that others have taken, and a later batch will make a better one.
  Score live_gain(const CommunityProposal<M>& proposal, std::span<const Change> contested) {
    const SearchGraph& graph = state_.graph();
    Score gain = proposal.gain + state_.count_change(proposal.count_change());
    const Score too_little = proposal.added.empty() ? 0 : gain / 2;
    for (const Change& change : contested) {
      const Load frozen = state_.load(change.arc);
      const Load live = claims_[change.claim].live;
      if (live == frozen) continue;
      const NodeId u = graph.tail(change.arc);
      const NodeId v = graph.head(change.arc);
      gain += state_.edge_change(u, v, live, change.delta) -
              state_.edge_change(u, v, frozen, change.delta);
      if (gain <= too_little) return 0;
    }
    return gain;
  }

  void book(CommunityProposal<M>& proposal, Verdict& verdict) {
    for (const CommunityId q : proposal.removed) {
      is_retired_[q] = true;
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
      for (const NodeId v : std::exchange(retired_members_[i], {})) {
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
  std::vector<Verdict> verdicts_;
  std::vector<std::pair<Score, std::size_t>> order_;
  std::vector<bool> is_retired_;
  std::vector<CommunityId> retired_ids_;
  std::vector<Community> retired_members_;
};

}  // namespace moses
