// The private view in which a worker shapes a proposal on whole communities.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/parallel/proposal.h"
#include "engine/parallel/tuning.h"
#include "engine/state/state.h"
#include "graph/runtime/sparse_array.h"

namespace moses {

// The frozen state as it would be with up to two communities taken out and two put in. Each is a
// layer, and each node has a bit for each layer, so nothing shared is written.
template <CommunityModel M>
class Overlay {
 public:
  using Load = typename M::Load;
  static constexpr int kCandidates = 2;

  explicit Overlay(const State<M>& state) : state_(state), layers_(state.graph().num_nodes()) {}

  const State<M>& state() const { return state_; }
  Work work() const { return work_; }  // so far
  bool touches(NodeId v) const { return layers_[v] != 0; }
  Load load(NodeId u, NodeId v, ArcId arc) const {
    return state_.load(arc) + shifts_[layers_[u] & layers_[v]];
  }
  // Maps a neighbour of u to what the overlay adds to the load of their edge.
  auto shifts_at(NodeId u) const {
    return [own = layers_[u], layers = layers_.reader(), shifts = shifts_.data()](NodeId v) {
      return shifts[own & layers(v)];
    };
  }
  const Community& candidate(int slot) const { return candidates_[slot].members; }
  Load candidate_rate(int slot) const { return candidates_[slot].rate; }

  void remove(CommunityId q) {
    paint(kCandidates + draft_.removed.size(), state_.community(q).members,
          -state_.community(q).rate);
    draft_.removed.push_back(q);
  }

  // Replaces the candidate in this slot. Members must be ascending; with fewer than two there is
  // none. NOLINTNEXTLINE(performance-unnecessary-value-param): it is moved
  void set_candidate(int slot, Community members, Load rate) {
    take_candidate(slot);
    if (members.size() < 2) return;
    candidates_[slot] = {.members = std::move(members), .rate = rate};
    paint(slot, candidates_[slot].members, rate);
  }

  Community take_candidate(int slot) {
    wipe(slot, candidates_[slot].members);
    return std::exchange(candidates_[slot].members, {});
  }

  // Gives the candidate the rate that suits its edges best.
  void fit_rate(int slot) {
    if constexpr (M::kRatesDiffer) {
      const Community& members = candidates_[slot].members;
      if (members.empty()) return;
      Load& rate = candidates_[slot].rate;
      typename M::Mass mass{};
      edges_.clear();
      for (const NodeId v : members) mass += state_.model().mass(v);
      state_.for_inner_edges(
          members,
          [slot, layers = layers_.reader()](NodeId /*u*/, NodeId v) {
            return (layers(v) >> slot & 1) != 0;
          },
          [&](NodeId u, NodeId v, ArcId arc) {
            edges_.push_back({u, v, load(u, v, arc) - rate});
          });
      rate = state_.model().best_rate(mass, edges_, rate);
      paint(slot, {}, rate);
    }
  }

  // The exact gain of the overlay as it stands, with the ln Q! term of the frozen state, but
  // without any terms of the nodes.
  Score evaluate() {
    nodes_.clear();
    const auto include = [&](const Community& members) {
      merged_.clear();
      std::ranges::set_union(nodes_, members, std::back_inserter(merged_));
      nodes_.swap(merged_);
    };
    for (const CommunityId q : draft_.removed) include(state_.community(q).members);
    // The draft copies no members, as only a proposal that gains needs them.
    draft_.added.clear();
    for (RatedCommunity<M>& candidate : candidates_) {
      if (candidate.members.empty()) continue;
      candidate = state_.make_community(std::move(candidate.members), candidate.rate);
      include(candidate.members);
      draft_.added.push_back({{}, candidate.mass, candidate.rate, candidate.fingerprint});
    }
    count_proposal(
        state_, nodes_,
        [this, layers = layers_.reader()](NodeId u, NodeId v) {
          return shifts_[layers(u) & layers(v)];
        },
        draft_);
    work_ += kWorkPerRow * nodes_.size() + draft_.changes.size();
    return draft_.gain + state_.count_change(draft_.count_change());
  }

  // The overlay as it was last evaluated.
  CommunityProposal<M> proposal() const {
    CommunityProposal<M> proposal = draft_;
    for (auto added = proposal.added.begin(); const RatedCommunity<M>& candidate : candidates_) {
      if (!candidate.members.empty()) added++->members = candidate.members;
    }
    return proposal;
  }

  void clear() {
    for (int slot = 0; slot < kCandidates; ++slot) take_candidate(slot);
    for (std::size_t i = 0; i < draft_.removed.size(); ++i) {
      wipe(kCandidates + i, state_.community(draft_.removed[i]).members);
    }
    draft_.removed.clear();
    layers_.clear();
  }

 private:
  static constexpr std::size_t kLayers = 4;

  void paint(std::size_t layer, const Community& members, Load rate) {
    const unsigned bit = 1U << layer;
    for (const NodeId v : members) layers_.at(v) |= bit;
    for (unsigned set = 0; set < shifts_.size(); ++set) {
      if ((set & bit) != 0) shifts_[set] = shifts_[set ^ bit] + rate;
    }
  }

  void wipe(std::size_t layer, const Community& members) {
    for (const NodeId v : members) layers_.at(v) &= ~(1U << layer);
  }

  const State<M>& state_;
  SparseArray<std::uint8_t> layers_;
  std::array<Load, 1U << kLayers> shifts_{};  // for each set of layers, the sum of their rates
  std::array<RatedCommunity<M>, kCandidates> candidates_;

  Work work_ = 0;
  CommunityProposal<M> draft_;
  Community nodes_;
  Community merged_;
  std::vector<LoadedEdge<Load>> edges_;
};

}  // namespace moses
