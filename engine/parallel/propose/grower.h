// Shapes one community greedily against an overlay. Each node's pull is what its edges into the
// community gain, so a step costs one row. Only nodes whose pull nears the toll are kept on a
// shortlist, which makes the search for the best of them short.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "engine/parallel/propose/overlay.h"
#include "engine/parallel/tuning.h"
#include "graph/runtime/prefetch.h"
#include "graph/runtime/sparse_array.h"

namespace moses {

template <SeededModel M>
class Grower {
 public:
  using Load = typename M::Load;

  // Larger communities would overflow a slot. They change by node moves alone.
  static constexpr std::size_t kMaxSize = (1 << 16) - 2;

  Grower(const State<M>& state, const Tuning::Growth& tuning)
      : state_(state), graph_(state.graph()), tuning_(tuning), slots_(graph_.num_nodes()) {}

  // Starts again from these nodes, on the loads of the overlay.
  void start(const Overlay<M>& overlay, std::span<const NodeId> nodes, Load rate) {
    forget();
    overlay_ = &overlay;
    rate_ = rate;
    value_ = state_.community_term({}, rate);
    NodeId least_degree = std::numeric_limits<NodeId>::max();
    typename M::Mass final_mass{};
    for (const NodeId v : nodes) {
      slots_.at(v) = epoch_ | kKnown;
      least_degree = std::min(least_degree, graph_.degree(v));
      final_mass += state_.model().mass(v);
    }
    hub_degree_ = std::max<ArcId>(tuning_.hub_degree, tuning_.hub_factor * least_degree);
    bar_ = bar_for(final_mass);
    constexpr std::size_t kAhead = 4;
    for (const NodeId v : nodes.first(std::min(kAhead, nodes.size()))) state_.prefetch_row(v);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i + kAhead < nodes.size()) state_.prefetch_row(nodes[i + kAhead]);
      enter(nodes[i]);
    }
  }

  // Adds a node that is no member and has no two edges into the community.
  void force(NodeId v) {
    Slot& slot = slots_.at(v);
    slot = std::max(slot, epoch_) | kKnown;
    shortlist_.push_back(v);
    add(shortlist_.size() - 1);
  }

  std::size_t size() const { return members_.size(); }
  bool is_stuck() const { return shortlist_.empty(); }
  Work work() const { return work_; }  // so far, in all communities

  // Growth ends after so much more work.
  void allow(Work work) { last_work_ = work_ + work; }
  bool is_exhausted() const { return work_ > last_work_; }

  // An estimate of what the community would add to the objective, but for the ln Q! term.
  Score value() const { return value_; }

  Community sorted_members(std::size_t but_last = 0) const {
    Community sorted(members_.begin(), members_.end() - but_last);
    std::ranges::sort(sorted);
    return sorted;
  }

  // Adds the best node until the next step would be the `lookahead`th loss in a row, or the size
  // reaches `limit`. Returns how many steps came after the best value, in vain.
  std::size_t grow(std::size_t lookahead, std::size_t limit = kMaxSize) {
    best_value_ = value();
    std::size_t best_size = size();
    std::size_t losses = 0;
    // In a dense graph even a clique loses for many steps, but less with each. Those do not count.
    Score climb = size() <= 3 ? std::numeric_limits<Score>::lowest() : 0;
    while (size() < limit && !is_exhausted()) {
      const auto [place, gain] = best_outsider();
      losses = gain > std::min<Score>(climb, 0) ? 0 : losses + 1;
      climb = losses == 0 && climb < 0 ? gain : 0;
      if (shortlist_.empty() || losses >= lookahead) break;
      const std::size_t stride = std::min(size() / tuning_.members_per_stride, limit - size());
      gain > 0 && stride > 1 ? add_several(gain, stride) : add(place);
      if (value() > best_value_) {
        best_value_ = value();
        best_size = size();
      }
    }
    return size() - best_size;
  }

  // The value before the steps that `grow` took in vain.
  Score best_value() const { return best_value_; }

  void take_back(std::size_t steps) {
    for (; steps > 0; --steps) drop(size() - 1);
  }

  // Drops the members that cost more than they bring, worst first. Returns whether there were any.
  bool trim() {
    const M& model = state_.model();
    const std::size_t before = size();
    while (size() > 2) {
      const Toll toll = {model.growth_cost(mass_.size - 1), model.join_cost(mass_, rate_)};
      std::size_t worst = size();
      Score worst_gain = -kNoise;
      for (std::size_t i = 0; i < size(); ++i) {
        const NodeId v = members_[i];
        const Toll from_others = {toll.fixed,
                                  toll.per_weight - model.join_cost(model.mass(v), rate_)};
        const Score gain = pull(v) - from_others.of(model.weight(v));
        if (gain < worst_gain) {
          worst_gain = gain;
          worst = i;
        }
      }
      if (worst == size()) break;
      drop(worst);
    }
    return size() < before;
  }

  // Trims and grows until neither helps.
  void polish(std::size_t lookahead) {
    trim();
    for (int pass = 0; pass < tuning_.polish_passes; ++pass) {
      take_back(grow(lookahead));
      if (!trim()) break;
    }
  }

 private:
  // A slot holds the epoch plus the node's pull. One below the epoch is left from an earlier
  // community, so nothing is cleared. The top bit marks members and the shortlist, and as it makes
  // the slot negative, no bar is ever met twice.
  using Slot = std::uint32_t;
  static constexpr Slot kKnown = Slot{1} << 31;
  static constexpr Slot kLastEpoch = kKnown / 2;
  static constexpr Slot kMostPerMember = to_pull(kMaxEdgeGain);

  static_assert((kMaxSize + 1) * kMostPerMember < kLastEpoch);

  struct Choice {
    std::size_t place;  // in the shortlist
    Score gain;
  };

  Score pull(NodeId v) const { return ((slots_[v] & ~kKnown) - epoch_) * kScorePerPull; }

  void forget() {
    slots_.clear(members_);
    slots_.clear(shortlist_);
    members_.clear();
    shortlist_.clear();
    mass_ = {};
    epoch_ += (std::exchange(largest_size_, 0) + 1) * kMostPerMember;
    if (epoch_ >= kLastEpoch) {
      slots_ = SparseArray<Slot>(graph_.num_nodes());
      epoch_ = kMostPerMember;
    }
  }

  // A small community lists nearly all nodes that pay for their gaps, whatever the prior asks.
  Toll bar_for(const typename M::Mass& mass) const {
    Toll bar = state_.toll(mass, rate_);
    bar.fixed =
        std::min(bar.fixed - tuning_.margin, tuning_.ramp * (static_cast<float>(mass.size) - 2));
    return bar;
  }

  // Also strikes from the shortlist those that have fallen below the bar.
  Choice best_outsider() {
    const Toll toll = state_.toll(mass_, rate_);
    const Score margin = rough_score(toll.fixed - bar_for(mass_).fixed);
    Choice best = {0, std::numeric_limits<Score>::lowest()};
    work_ += shortlist_.size();
    Choice second = best;
    std::size_t kept = 0;
    const NodeId* place = slots_.places_of(shortlist_);
    Slot* const slots = slots_.data();
    const Slot known = epoch_ | kKnown;
    for (const NodeId v : shortlist_) {
      Slot& slot = slots[*place++];
      const Score gain = (slot - known) * kScorePerPull - toll.of(state_.model().weight(v));
      const bool stays = gain >= -margin;
      slot ^= stays ? 0 : kKnown;
      second.place = gain > best.gain ? best.place : gain > second.gain ? kept : second.place;
      second.gain = std::max(second.gain, std::min(gain, best.gain));
      best.place = gain > best.gain ? kept : best.place;
      best.gain = std::max(gain, best.gain);
      shortlist_[kept] = v;
      kept += stays ? 1 : 0;
    }
    shortlist_.resize(kept);
    if (second.place < kept) state_.prefetch_row(shortlist_[second.place]);
    return best;
  }

  void add(std::size_t place) {
    const NodeId v = std::exchange(shortlist_[place], shortlist_.back());
    shortlist_.pop_back();
    state_.prefetch_row(v);
    typename M::Mass next = mass_;
    next += state_.model().mass(v);
    bar_ = bar_for(next);
    enter(v);
  }

  // A large community has a long shortlist and no doubt about its next members. So one scan takes
  // several that gain nearly as much as the best, and their rows are fetched ahead.
  void add_several(Score best_gain, std::size_t most) {
    const auto gain_of = [&](NodeId v, Toll toll) {
      return pull(v) - toll.of(state_.model().weight(v));
    };
    const auto enough = static_cast<Score>(tuning_.near_best * static_cast<double>(best_gain));
    const Toll toll = state_.toll(mass_, rate_);
    places_.clear();  // descending, so that adding one moves none of the rest
    for (std::size_t place = shortlist_.size(); place-- > 0 && places_.size() < most;) {
      if (gain_of(shortlist_[place], toll) >= enough) places_.push_back(place);
    }
    for (std::size_t i = 0; i < places_.size() && !is_exhausted(); ++i) {
      if (i + 1 < places_.size()) state_.prefetch_row(shortlist_[places_[i + 1]]);
      if (gain_of(shortlist_[places_[i]], state_.toll(mass_, rate_)) >= 0) add(places_[i]);
    }
  }

  void enter(NodeId v) {
    value_ += pull(v) - state_.toll(mass_, rate_).of(state_.model().weight(v));
    mass_ += state_.model().mass(v);
    members_.push_back(v);
    largest_size_ = std::max(largest_size_, mass_.size);
    spread<+1>(v);
  }

  void drop(std::size_t position) {
    const NodeId v = std::exchange(members_[position], members_.back());
    members_.pop_back();
    mass_ -= state_.model().mass(v);
    value_ -= pull(v) - state_.toll(mass_, rate_).of(state_.model().weight(v));
    shortlist_.push_back(v);
    bar_ = bar_for(mass_);
    spread<-1>(v);
  }

  // A hub may join, but pulls nobody: its row would cost more than all the rest. The estimates
  // then run low, and tuning finds the nodes that were missed.
  template <int kSign>
  void spread(NodeId u) {
    if (graph_.degree(u) > hub_degree_) return;
    if (overlay_->touches(u)) {
      spread<kSign>(u, overlay_->shifts_at(u));
    } else {
      spread<kSign>(u, [](NodeId /*v*/) { return Load{0}; });
    }
  }

  // The hot loop. A node's first edge into the community never lists it.
  template <int kSign, typename ShiftAt>
  [[gnu::noinline]] void spread(NodeId u, ShiftAt shift_at) {
    const M& model = state_.model();
    const std::span<const NodeId> row = graph_.neighbors(u);
    const Load* const loads = state_.loads_from(u);
    work_ += row.size() + kWorkPerRow;
    const Slot epoch = epoch_;
    const Toll bar = {bar_.fixed * kPullPerNat, bar_.per_weight * kPullPerNat};
    const auto bar_of = [&](NodeId v) {
      constexpr float kOutOfReach = kLastEpoch;
      return static_cast<Pull>(std::min(bar.fixed + bar.per_weight * model.weight(v), kOutOfReach));
    };
    const Load rate = rate_;
    const NodeId* const places = slots_.places_of(row);
    Slot* const slots = slots_.data();
    const std::size_t degree = row.size();
    if (listed_.size() < degree) listed_.resize(degree);
    NodeId* next = listed_.data();
    if (graph_.num_nodes() > tuning_.cached_nodes && slots_.is_array()) {
      for (const NodeId v : row) {
        prefetch_to_write(slots + v);
        model.prefetch_weight(v);
      }
    }
    const auto pull_row = [&](auto few_meet_bar) {
#pragma GCC unroll 2
      for (std::size_t i = 0; i < degree; ++i) {
        const NodeId v = row[i];
        const Slot old = slots[places[i]];
        const Slot slot =
            std::max(old, epoch) + kSign * model.edge_pull(u, v, loads[i] + shift_at(v), rate);
        slots[places[i]] = slot;
        const bool meets_bar = static_cast<Pull>(slot) >= static_cast<Pull>(epoch) + bar_of(v);
        if (few_meet_bar && !meets_bar) [[likely]]
          continue;
        *next = static_cast<NodeId>(i);
        next += meets_bar & (old > epoch);
      }
    };
    // Once no single edge meets the bar, a branch is predicted well enough to save instructions.
    bar_of(u) > model.edge_pull(u, u, 0, rate) ? pull_row(std::true_type())
                                               : pull_row(std::false_type());
    for (const NodeId i : std::span(listed_.data(), next)) {
      slots[places[i]] |= kKnown;
      shortlist_.push_back(row[i]);
      graph_.prefetch_node(row[i]);
    }
  }

  const State<M>& state_;
  const SearchGraph& graph_;
  Tuning::Growth tuning_;
  const Overlay<M>* overlay_ = nullptr;
  Load rate_ = 0;
  ArcId hub_degree_ = 0;

  SparseArray<Slot> slots_;
  Slot epoch_ = 0;
  NodeId largest_size_ = 0;  // in this epoch, which bounds its pulls
  Buffer<NodeId> shortlist_;
  Buffer<NodeId> listed_;  // the ranks that one row adds to it
  std::vector<std::size_t> places_;
  Toll bar_{};  // the pull that the shortlist asks for

  Community members_;  // in order of entry, until one is trimmed
  typename M::Mass mass_{};
  Score value_ = 0;
  Score best_value_ = 0;
  Work work_ = 0;
  Work last_work_ = kAnyWork;
};

}  // namespace moses
