// Finds the best memberships for one node while all others stand still, by leaving, joining and
// swapping communities. One for each worker.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "engine/parallel/proposal.h"
#include "engine/parallel/tuning.h"
#include "engine/state/state.h"

namespace moses {

template <CommunityModel M>
class NodeProposer {
 public:
  NodeProposer(const State<M>& state, const Tuning& tuning)
      : state_(state), graph_(state.graph()), tuning_(tuning.tally) {}

  // Fills in `proposal` and returns true if its exact gain is positive.
  bool propose(NodeId v, NodeProposal<M>& proposal) {
    node_ = v;
    row_ = graph_.neighbors(v);
    tally_neighbors();
    list_own_communities();
    const bool left = leave_losers();
    list_hopeful_communities();
    const bool joined = join_hopeful();
    if (joined) leave_losers();
    return (left || joined) && describe(proposal);
  }

 private:
  using Load = typename M::Load;
  using Index = std::uint32_t;

  // The node's edges into one community form a chain of links. Link zero ends every chain.
  struct Link {
    NodeId rank;
    Index previous;
  };
  struct Chain {
    CommunityId community;
    Index last;
  };
  struct Tally {
    float promise = 0;  // in nats: a generous guess at what these edges would gain
    Index last = 0;
  };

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

  std::span<const NodeId> ranks(const Option& option) const {
    return {ranks_.data() + option.begin, ranks_.data() + option.end};
  }
  Score edge_gain(NodeId rank, Load load, Load rate) const {
    return state_.model().edge_gain(node_, row_[rank], load, rate);
  }
  float edge_nats(NodeId rank, Load load, Load rate) const {
    return static_cast<float>(edge_gain(rank, load, rate)) / float{kScorePerNat};
  }

  void make_room() {
    tallies_.resize(state_.num_ids());
    for (const NodeId u : row_) __builtin_prefetch(&state_.memberships(u));
    std::size_t links = 1;
    for (const NodeId u : row_) {
      const CommunityIds& communities = state_.memberships(u);
      links += communities.size();
      __builtin_prefetch(communities.data());
    }
    if (links_.size() >= links) return;
    links_.resize(2 * links);
    touched_.resize(2 * links);
    ranks_.resize(2 * links);
  }

  // The hot loop: every membership of every neighbour.
  void tally_neighbors() {
    make_room();
    own_rate_ = state_.model().seed_rate();
    for (const CommunityId q : state_.memberships(node_)) {
      own_rate_ = std::max(own_rate_, state_.community(q).rate);
    }
    num_touched_ = 0;
    num_links_ = 1;
    hubs_.clear();
    for (NodeId rank = 0; rank < row_.size(); ++rank) {
      const CommunityIds& communities = state_.memberships(row_[rank]);
      communities.size() > tuning_.hub_memberships ? hubs_.push_back(rank)
                                                   : tally(rank, communities);
    }
    for (const NodeId rank : hubs_) tally_hub(rank);
  }

  // Of a neighbour in a great many communities, only those count that the node knows from
  // elsewhere.
  void tally_hub(NodeId rank) {
    const CommunityIds& communities = state_.memberships(row_[rank]);
    if (communities.size() <= tuning_.steps_per_search * num_touched_)
      return tally(rank, communities);
    known_.assign(touched_.data(), touched_.data() + num_touched_);
    for (const CommunityId q : state_.memberships(node_)) {
      if (tallies_[q].last == 0) known_.push_back(q);
    }
    std::erase_if(known_,
                  [&](CommunityId q) { return !std::ranges::binary_search(communities, q); });
    tally(rank, known_);
  }

  [[gnu::always_inline]] void tally(NodeId rank, std::span<const CommunityId> communities) {
    // An edge that only one community holds gains more if the node swaps that community for
    // another, though the other edges of that community lose.
    const Load load = state_.loads_from(node_)[rank];
    const float plain = edge_nats(rank, load, own_rate_);
    const float bonus = load <= own_rate_ ? (edge_nats(rank, 0, own_rate_) - plain) / 2 : 0;
    Tally* const tallies = tallies_.data();
    Link* const chain = links_.data();
    CommunityId* touched = touched_.data() + num_touched_;
    Index next = num_links_;
    for (const CommunityId q : communities) {
      const Tally old = tallies[q];
      *touched = q;
      touched += old.last == 0 ? 1 : 0;
      chain[next] = {rank, old.last};
      const float gain = M::kRatesDiffer ? edge_nats(rank, load, state_.community(q).rate) : plain;
      tallies[q] = {old.promise + (gain + bonus), next++};
    }
    num_touched_ = touched - touched_.data();
    num_links_ = next;
  }

  void list_own_communities() {
    options_.clear();
    edges_.assign(row_.size(), {});
    for (const CommunityId q : state_.memberships(node_)) {
      add_option(q, state_.toll(state_.flipped_mass(node_, q, false), state_.community(q).rate),
                 tallies_[q].last);
      options_.back().was_in = true;
      set(options_.size() - 1, true);
      tallies_[q] = {};
    }
  }

  // Queues the communities worth trying, and clears the tallies.
  void list_hopeful_communities() {
    const float weight = state_.model().weight(node_);
    promising_.resize(num_touched_);
    std::size_t count = 0;
    for (const CommunityId q : std::span(touched_.data(), num_touched_)) {
      const Tally tally = std::exchange(tallies_[q], {});
      promising_[count] = {q, tally.last};
      count += (tally.promise > state_.toll(q).nats(weight)) & (tally.last != 0);
    }
    queue_.clear();
    for (const auto [q, last] : std::span(promising_.data(), count)) {
      add_option(q, state_.toll(q), last);
      if (const Score hope = hope_of_joining(options_.back()); hope > 0) {
        queue_.emplace_back(-hope, options_.size() - 1);
      } else {
        options_.pop_back();
      }
    }
  }

  void add_option(CommunityId q, Toll toll, Index last) {
    const Index begin = options_.empty() ? 0 : options_.back().end;
    Index end = begin;
    for (Index link = last; link != 0; link = links_[link].previous)
      ranks_[end++] = links_[link].rank;
    options_.push_back({q, state_.community(q).rate, toll.of(state_.model().weight(node_)), begin,
                        end, false, false});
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
    rivals_.clear();
    for (const NodeId rank : ranks(option)) {
      const EdgeState& edge = edges_[rank];
      const Score gain = edge_gain(rank, edge.load, option.rate);
      hope += gain;
      if (edge.holders != 1) continue;
      Option& rival = options_[edge.holder];
      if (rival.relief == 0) rivals_.push_back(edge.holder);
      rival.relief += std::max(edge_gain(rank, 0, option.rate) - gain, kNoise);
    }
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
    std::erase_if(rivals_, [&](Index r) {
      const Score rest = worth(options_[r]);
      if (rest >= 0 || !may_leave(options_[r])) return true;
      gain -= rest;
      set(r, false);
      return false;
    });
    if (gain > kNoise) {
      options_[i].worth = worth(options_[i]);
      return true;
    }
    for (const Index r : rivals_) set(r, true);
    set(i, false);
    return false;
  }

  bool describe(NodeProposal<M>& proposal) const {
    proposal.node = node_;
    proposal.flips.clear();
    for (const Option& option : options_) {
      if (option.is_in != option.was_in) proposal.flips.push_back({option.community, option.is_in});
    }
    std::ranges::sort(proposal.flips, {}, &Flip::community);
    proposal.changes.clear();
    proposal.edge_gain = 0;
    for (NodeId rank = 0; rank < row_.size(); ++rank) {
      const Load load = state_.load(graph_.first_arc(node_) + rank);
      const Load delta = edges_[rank].load - load;
      if (delta == 0) continue;
      proposal.changes.push_back({rank, delta});
      proposal.edge_gain += state_.edge_change(node_, row_[rank], load, delta);
    }
    return proposal.edge_gain + community_gain(state_, proposal) > 0;
  }

  const State<M>& state_;
  const SearchGraph& graph_;
  Tuning::Tally tuning_;
  NodeId node_ = 0;
  std::span<const NodeId> row_;
  Load own_rate_ = 0;  // the highest among the seed rate and the node's communities

  std::vector<Tally> tallies_;  // for each community; all zero between nodes
  Buffer<Link> links_;
  Index num_links_ = 0;
  Buffer<CommunityId> touched_;
  std::size_t num_touched_ = 0;
  std::vector<NodeId> hubs_;  // by rank
  std::vector<CommunityId> known_;
  Buffer<Chain> promising_;

  std::vector<Option> options_;  // those that the node was in come first
  Buffer<NodeId> ranks_;
  std::vector<EdgeState> edges_;
  std::vector<std::pair<Score, Index>> queue_;
  std::vector<Index> rivals_;
};

}  // namespace moses
