// The moves on whole communities. Each drafts an edit on the frozen state, and returns it only if
// its exact gain there is positive. One drafter for each worker.
#pragma once

#include <algorithm>
#include <array>
#include <iterator>
#include <optional>
#include <vector>

#include "engine/parallel/edit.h"
#include "engine/parallel/grower.h"
#include "graph/runtime/random.h"

namespace moses {

enum class Revision { kMerge, kSplit, kRegrow };

template <CommunityModel M>
class Drafter {
 public:
  using Proposal = std::optional<Edit<M>>;

  explicit Drafter(const State<M>& state)
      : state_(state), network_(state.network()), sketch_(state), grower_(state) {}

  // Grows a new community from an edge. In deep overlap a seed seldom takes off, and growing a
  // `denser` core first helps. `count_bonus` is the state's count_change(1).
  Proposal expand(ArcId seed, bool denser, std::size_t lookahead, Score count_bonus) {
    const Load rate = state_.model().seed_rate();
    const std::array ends = {network_.tail(seed), network_.head(seed)};
    grower_.start(sketch_, ends, denser ? kMaxSeedRates * rate : rate);
    std::size_t in_vain = grower_.grow(lookahead);
    const auto is_hopeless = [&](Score hope) {
      return grower_.size() - in_vain < 3 || grower_.best_value() + count_bonus + hope < 0;
    };
    if (denser) {
      if (is_hopeless(2 * kHope)) return std::nullopt;
      grower_.start(sketch_, grower_.sorted_members(in_vain), rate);
      in_vain = grower_.grow(lookahead);
    }
    if (is_hopeless(kHope)) return std::nullopt;
    grower_.take_back(in_vain);
    if (grower_.trim()) grower_.polish(lookahead);
    if (!M::kRatesDiffer && grower_.value() + count_bonus < 0) return std::nullopt;
    keep(0, rate);
    if constexpr (M::kRatesDiffer) polish(0);
    return finish();
  }

  Proposal remove(GroupId q) {
    sketch_.remove(q);
    if (!is_needed(state_.group(q))) return finish();
    sketch_.clear();
    return std::nullopt;
  }

  Proposal revise(Revision revision, GroupId q, Random random) {
    if (!is_revisable(q)) return std::nullopt;
    if (revision == Revision::kMerge) return merge(q, random);
    return revision == Revision::kSplit ? split(q, random) : regrow(q, random);
  }

 private:
  using Load = typename M::Load;
  static constexpr std::size_t kLookahead = 3;
  static constexpr std::size_t kPolishLookahead = 2;
  static constexpr Score kHope = to_score(10);  // what polishing may yet make up
  static constexpr Score kLeastGain = to_score(1e-3);

  // Whether the edges of a group that the sketch removes pay for it. Most groups are worth far more
  // than they cost, and then a part of their edges settles it.
  bool is_needed(const Group<M>& group) const {
    Score gain = state_.count_change(-1) - state_.group_term(group.mass, group.rate);
    const std::span<const NodeId> members = group.members;
    for (std::size_t i = 0; i + 1 < members.size() && gain > 0; ++i) {
      state_.prefetch_forward_arcs(members[i + 1]);
      network_.for_forward_arcs_into(
          members[i], members.subspan(i + 1), [&](NodeId v) { return sketch_.touches(v); },
          [&](NodeId v, ArcId arc) {
            gain += state_.edge_change(members[i], v, state_.load(arc), -group.rate);
          });
    }
    return gain <= 0;
  }

  bool is_revisable(GroupId q) const {
    const NodeId size = state_.group(q).mass.size;
    return size > 0 && size <= Grower<M>::kMaxSize / 2;
  }

  // Grows the community again from one of its edges, and a second one from what that leaves.
  Proposal regrow(GroupId q, Random& random) {
    const Group<M>& group = state_.group(q);
    sketch_.remove(q);
    Proposal best;
    Score best_gain = kLeastGain;
    for (int slot = 0; slot < Sketch<M>::kDrafts; ++slot) {
      if (!start_inside(group, random)) break;
      grower_.take_back(grower_.grow(kLookahead));
      grower_.polish(kPolishLookahead);
      if (slot > 0 && grower_.value() + kHope < 0) break;
      keep(slot, group.rate);
      if (sketch_.draft(0) == group.members) break;
      if (const Score gain = sketch_.evaluate(); gain > best_gain) {
        best_gain = gain;
        best = sketch_.edit();
      }
    }
    sketch_.clear();
    return best;
  }

  // Cuts the community in half around one of its edges, and lets the halves settle.
  Proposal split(GroupId q, Random& random) {
    const Group<M>& group = state_.group(q);
    if (group.members.size() < 6) return std::nullopt;
    sketch_.remove(q);
    if (start_inside(group, random)) {
      const std::size_t half = group.members.size() / 2;
      grower_.take_back(grower_.grow(half, half));
      keep(0, group.rate);
      Community rest;
      std::ranges::set_difference(group.members, sketch_.draft(0), std::back_inserter(rest));
      sketch_.set_draft(1, std::move(rest), group.rate);
      for (const int slot : {1, 0, 1}) polish(slot);
    }
    return finish();
  }

  // Joins the community with the one that shares most of its members.
  Proposal merge(GroupId q, Random& random) {
    const std::optional<GroupId> partner = closest_to(q, random);
    if (!partner || !is_revisable(*partner)) return std::nullopt;
    sketch_.remove(q);
    sketch_.remove(*partner);
    Community both;
    std::ranges::set_union(state_.group(q).members, state_.group(*partner).members,
                           std::back_inserter(both));
    sketch_.set_draft(0, std::move(both), state_.group(q).rate);
    sketch_.fit_rate(0);
    polish(0);
    return finish();
  }

  void keep(int slot, Load rate) {
    sketch_.set_draft(slot, grower_.sorted_members(), rate);
    sketch_.fit_rate(slot);
  }

  void polish(int slot) {
    const Load rate = sketch_.draft_rate(slot);
    const Community members = sketch_.take_draft(slot);
    if (members.empty()) return;
    grower_.start(sketch_, members, rate);
    grower_.polish(kPolishLookahead);
    keep(slot, rate);
  }

  Proposal finish() {
    Proposal proposal;
    if (sketch_.evaluate() > 0) proposal = sketch_.edit();
    sketch_.clear();
    return proposal;
  }

  // Starts the grower from a random edge of the removed group that the sketch leaves unexplained.
  bool start_inside(const Group<M>& group, Random& random) {
    constexpr int kTries = 8;
    for (int attempt = 0; attempt < kTries; ++attempt) {
      const NodeId u = group.members[random.below(group.members.size())];
      ends_.clear();
      network_.for_forward_arcs_into(
          u, group.members, [&](NodeId v) { return sketch_.touches(v); },
          [&](NodeId v, ArcId arc) {
            if (sketch_.load(u, v, arc) == 0) ends_.push_back(v);
          });
      if (ends_.empty()) continue;
      grower_.start(sketch_, std::array{u, ends_[random.below(ends_.size())]}, group.rate);
      return true;
    }
    return false;
  }

  std::optional<GroupId> closest_to(GroupId q, Random& random) {
    constexpr std::size_t kMostMemberships = 256;  // a node in more says little of any two
    shared_.resize(state_.groups().size());
    others_.clear();
    for (const NodeId v : state_.group(q).members) {
      if (state_.memberships(v).size() > kMostMemberships) continue;
      for (const GroupId other : state_.memberships(v)) {
        if (other != q && shared_[other]++ == 0) others_.push_back(other);
      }
    }
    std::optional<GroupId> closest;
    double best = 0;
    const double size = state_.group(q).mass.size;
    for (const GroupId other : others_) {
      const double shared = std::exchange(shared_[other], 0);
      // The cosine, blurred so that later visits try the runners-up.
      const double closeness =
          shared * shared / (size * state_.group(other).mass.size) * (1 + random.unit());
      if (closeness > best) {
        best = closeness;
        closest = other;
      }
    }
    return closest;
  }

  const State<M>& state_;
  const Network& network_;
  Sketch<M> sketch_;
  Grower<M> grower_;
  std::vector<NodeId> ends_;
  std::vector<NodeId> shared_;
  std::vector<GroupId> others_;
};

}  // namespace moses
