// Finds the best memberships for one node while all others stand still, by leaving, joining and
// swapping communities. One for each worker.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/parallel/proposal.h"
#include "engine/parallel/propose/neighborhood.h"

namespace moses {

template <SeededModel M>
class NodeProposer {
 public:
  NodeProposer(const State<M>& state, const Tuning& tuning)
      : state_(state), graph_(state.graph()), neighborhood_(state, tuning.tally) {}

  Work work() const { return neighborhood_.work(); }  // so far

  // Only one whose exact gain is positive.
  std::optional<NodeProposal<M>> propose(NodeId v) {
    node_ = v;
    row_ = graph_.neighbors(v);
    neighborhood_.survey(v);
    if (neighborhood_.promising().empty() && neighborhood_.own().empty()) return std::nullopt;
    list_own_communities();
    const bool left = leave_losers();
    queue_hopeful_communities();
    const bool joined = join_hopeful();
    if (joined) leave_losers();
    return left || joined ? describe() : std::nullopt;
  }

 private:
  using Load = typename M::Load;
  using Lead = typename Neighborhood<M>::Lead;
  using Index = std::uint32_t;

  // A community that the node is in, or might gain from.
  struct Option {
    CommunityId community;
    Load rate;
    Score toll;
    Index begin;  // its edges, in ranks_
    Index end;
    bool was_in;
    bool is_in;
    Score worth = 0;   // while in: what leaving would lose
    Score relief = 0;  // scratch for hope_of_joining
  };

  struct EdgeState {
    Load load;
    Index holders;  // how many options that the node is in hold this edge
    Index holder;   // the exclusive or of their indices
  };

  // An edge that an option would take from its only holder.
  struct Takeover {
    NodeId rank;
    Index holder;
    Score gain;  // beside the holder
  };

  std::span<const NodeId> ranks(const Option& option) const {
    return {ranks_.data() + option.begin, ranks_.data() + option.end};
  }
  Score edge_gain(NodeId rank, Load load, Load rate) const {
    return state_.model().edge_gain(node_, row_[rank], load, rate);
  }

  void list_own_communities() {
    options_.clear();
    edges_.assign(row_.size(), {});
    takeovers_.resize(row_.size());
    rival_room_.resize(row_.size());
    for (const Lead& lead : neighborhood_.own()) {
      add_option(lead, state_.flipped_mass(node_, lead.community, false));
      options_.back().was_in = true;
      set(options_.size() - 1, true);
    }
  }

  void queue_hopeful_communities() {
    queue_.clear();
    for (const Lead& lead : neighborhood_.promising()) {
      add_option(lead, state_.community(lead.community).mass);
      if (const Score hope = hope_of_joining(options_.back()); hope > 0) {
        queue_.emplace_back(-hope, options_.size() - 1);
      } else {
        options_.pop_back();
      }
    }
  }

  void add_option(const Lead& lead, const typename M::Mass& others) {
    const Load rate = state_.community(lead.community).rate;
    const Score toll = state_.toll(others, rate).of(state_.model().weight(node_));
    const Index begin = options_.empty() ? 0 : options_.back().end;
    if (ranks_.size() <= begin + row_.size()) ranks_.resize(2 * (begin + row_.size()));
    const auto end =
        static_cast<Index>(neighborhood_.edges_into(lead, &ranks_[begin]) - ranks_.data());
    options_.push_back({lead.community, rate, toll, begin, end, false, false});
  }

  void set(Index i, bool is_in) {
    Option& option = options_[i];
    option.is_in = is_in;
    for (const NodeId rank : ranks(option)) {
      EdgeState& edge = edges_[rank];
      edge.load += is_in ? option.rate : -option.rate;
      edge.holders += is_in ? 1 : -1;
      edge.holder ^= i;
    }
  }

  // What being in the option is worth, given the others.
  Score worth(const Option& option) const {
    const Load own = option.is_in ? option.rate : 0;
    Score sum = -option.toll;
    for (const NodeId rank : ranks(option))
      sum += edge_gain(rank, edges_[rank].load - own, option.rate);
    return sum;
  }

  bool may_leave(const Option& option) const {
    return !option.was_in || state_.community(option.community).mass.size > 2;
  }

  // Leaves the communities that cost more than they bring, worst first. Returns whether there were
  // any.
  bool leave_losers() {
    queue_.clear();
    for (Index i = 0; i < options_.size(); ++i) {
      Option& option = options_[i];
      if (option.is_in && (option.worth = worth(option)) < 0) queue_.emplace_back(option.worth, i);
    }
    std::ranges::sort(queue_);
    bool changed = false;
    for (const auto& [stale, i] : queue_) {
      if (!may_leave(options_[i]) || worth(options_[i]) > -kNoise) continue;
      set(i, false);
      state_.prefetch_members(options_[i].community);
      changed = true;
    }
    return changed;
  }

  bool join_hopeful() {
    std::ranges::sort(queue_);
    bool changed = false;
    for (const auto& [stale, i] : queue_) changed |= try_joining(i);
    return changed;
  }

  // Estimates the gain of joining, and of then leaving the communities whose edges it takes over.
  // Those are left in `rivals_`.
  Score hope_of_joining(const Option& option) {
    Score hope = -option.toll;
    const Load rate = option.rate;
    // Which edges have one holder cannot be predicted, so neither loop branches on it.
    Takeover* last = takeovers_.data();
    for (const NodeId rank : ranks(option)) {
      const EdgeState& edge = edges_[rank];
      const Score gain = edge_gain(rank, edge.load, rate);
      hope += gain;
      *last = {rank, edge.holder, gain};
      last += edge.holders == 1 ? 1 : 0;
    }
    Index* next = rival_room_.data();
    for (const auto& [rank, holder, gain] : std::span(takeovers_.data(), last)) {
      Score& relief = options_[holder].relief;
      *next = holder;
      next += relief == 0 ? 1 : 0;
      relief += std::max(edge_gain(rank, 0, rate) - gain, kNoise);
    }
    rivals_ = {rival_room_.data(), next};
    for (const Index i : rivals_) {
      Option& rival = options_[i];
      hope += std::max(std::exchange(rival.relief, 0) - rival.worth, Score{0});
    }
    return hope;
  }

  bool try_joining(Index i) {
    if (hope_of_joining(options_[i]) <= 0) return false;
    Score gain = options_[i].worth = worth(options_[i]);
    set(i, true);
    std::size_t left = 0;
    for (const Index r : rivals_) {
      const Score rest = worth(options_[r]);
      if (rest >= 0 || !may_leave(options_[r])) continue;
      gain -= rest;
      set(r, false);
      rivals_[left++] = r;
    }
    rivals_ = rivals_.first(left);
    if (gain > kNoise) {
      state_.prefetch_members(options_[i].community);
      for (const Index r : rivals_) state_.prefetch_members(options_[r].community);
      options_[i].worth = worth(options_[i]);
      return true;
    }
    for (const Index r : rivals_) set(r, true);
    set(i, false);
    return false;
  }

  // The estimates above chose the flips. What those change is counted afresh.
  std::optional<NodeProposal<M>> describe() {
    NodeProposal<M> proposal = {.node = node_, .flips = {}, .changes = {}};
    deltas_.assign(row_.size(), 0);
    for (const Option& option : options_) {
      if (option.is_in == option.was_in) continue;
      proposal.flips.push_back({option.community, option.is_in});
      const std::span ranks(ranks_.data(),
                            neighborhood_.recount_edges_into(option.community, ranks_.data()));
      assert(ranks.size() == option.end - option.begin);
      for (const NodeId rank : ranks) deltas_[rank] += option.is_in ? option.rate : -option.rate;
    }
    std::ranges::sort(proposal.flips, {}, &Flip::community);
    NodeId* changed = ranks_.data();
    for (NodeId rank = 0; rank < row_.size(); ++rank) {
      *changed = rank;
      changed += deltas_[rank] != 0 ? 1 : 0;
    }
    proposal.changes.reserve(changed - ranks_.data());
    const Load* const loads = state_.loads_from(node_);
    for (const NodeId rank : std::span(ranks_.data(), changed)) {
      proposal.changes.push_back({rank, deltas_[rank]});
      proposal.edge_gain += state_.edge_change(node_, row_[rank], graph_.first_arc(node_) + rank,
                                               loads[rank], deltas_[rank]);
    }
    if (proposal.edge_gain + membership_gain(state_, proposal) <= 0) return std::nullopt;
    return proposal;
  }

  const State<M>& state_;
  const SearchGraph& graph_;
  Neighborhood<M> neighborhood_;
  NodeId node_ = 0;
  std::span<const NodeId> row_;

  std::vector<Option> options_;  // those that the node was in come first
  Buffer<NodeId> ranks_;
  std::vector<EdgeState> edges_;
  std::vector<std::pair<Score, Index>> queue_;
  Buffer<Takeover> takeovers_;
  Buffer<Index> rival_room_;
  std::span<Index> rivals_;
  std::vector<Load> deltas_;
};

}  // namespace moses
