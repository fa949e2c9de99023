// Makes the proposals on whole communities, and returns only those whose exact gain on the frozen
// state is positive. One for each worker.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <optional>
#include <vector>

#include "engine/parallel/propose/grower.h"
#include "engine/parallel/propose/overlay.h"
#include "graph/runtime/random.h"
#include "graph/runtime/tally.h"

namespace moses {

// How new communities grow.
struct Expansion {
  std::size_t lookahead;
  bool denser = false;        // first grow a denser core: in deep overlap a seed seldom takes off
  Score count_bonus = 0;      // the state's count_change(1)
  Work allowance = kAnyWork;  // growth that costs more is given up
  Work longest = kAnyWork;    // and otherwise stops here, with what it has
};

template <SeededModel M>
class CommunityProposer {
 public:
  using Proposal = std::optional<CommunityProposal<M>>;

  CommunityProposer(const State<M>& state, const Tuning& tuning)
      : state_(state),
        graph_(state.graph()),
        growth_(tuning.growth),
        revisions_(tuning.revisions),
        overlay_(state),
        grower_(state, tuning.growth) {}

  Work work() const { return grower_.work() + overlay_.work() + work_; }  // so far

  // Grows a new community from an edge.
  Proposal expand(Edge seed, const Expansion& how, Random random) {
    const Load rate = state_.model().seed_rate();
    const std::array ends = {seed.u, seed.v};
    grower_.allow(std::min(how.allowance, how.longest));
    grower_.start(overlay_, ends, how.denser ? kMaxSeedRates * rate : rate);
    if (grower_.is_stuck()) extend_to_path(ends, random);
    std::size_t in_vain = grower_.grow(how.lookahead);
    const auto is_hopeless = [&](Score hope) {
      return (grower_.is_exhausted() && how.allowance < how.longest) ||
             grower_.size() - in_vain < 3 || grower_.best_value() + how.count_bonus + hope < 0;
    };
    if (how.denser) {
      if (is_hopeless(2 * growth_.hope)) return std::nullopt;
      grower_.start(overlay_, grower_.sorted_members(in_vain), rate);
      in_vain = grower_.grow(how.lookahead);
    }
    if (is_hopeless(growth_.hope)) return std::nullopt;
    if (!grower_.is_exhausted()) grower_.allow(how.longest);
    grower_.take_back(in_vain);
    if (grower_.trim()) grower_.polish(how.lookahead);
    if (!M::kRatesDiffer && grower_.value() + how.count_bonus < 0) return std::nullopt;
    keep(0, rate);
    if constexpr (M::kRatesDiffer) {
      const double change =
          static_cast<double>(overlay_.candidate_rate(0)) / static_cast<double>(rate);
      if (std::max(change, 1 / change) > growth_.rate_change) polish(0, Rate::kFitted);
    }
    return finish();
  }

  // Whether a community's edges pay for it, `with_margin` even if the parameters shift a little.
  // Most are worth far more than they cost, and then a part of their edges settles it.
  bool is_needed(CommunityId q, bool with_margin) {
    const RatedCommunity<M>& community = state_.community(q);
    Score cost = state_.count_change(-1) - state_.community_term(community.mass, community.rate);
    if (with_margin)
      cost += to_score(revisions_.margin * std::abs(to_nats(cost)) + revisions_.least_margin);
    overlay_.remove(q);
    state_.for_inner_edges(
        community.members, [&](NodeId /*u*/, NodeId v) { return overlay_.touches(v); },
        [&](NodeId u, NodeId v, ArcId arc) {
          cost += state_.edge_change(u, v, arc, state_.load(arc), -community.rate);
        },
        [&] { return cost > 0; });
    overlay_.clear();
    work_ += kWorkPerRow * community.members.size();
    return cost <= 0;
  }

  Proposal remove(CommunityId q) {
    overlay_.remove(q);
    return finish();
  }

  Proposal revise(Revision revision, CommunityId q, Random random, Work longest = kAnyWork) {
    if (state_.community(q).members.empty()) return std::nullopt;
    grower_.allow(longest);
    if (revision == Revision::kRemove) return is_needed(q, false) ? std::nullopt : remove(q);
    if (revision == Revision::kMerge) longest = kAnyWork;  // It grows nothing.
    if (!is_revisable(q, longest)) return std::nullopt;
    if (revision == Revision::kSplit) return split(q, random);
    if (revision == Revision::kRegrow) return regrow(q, random);
    return merge(q, revision == Revision::kBlend, random, longest);
  }

 private:
  using Load = typename M::Load;
  enum class Rate { kInherited, kFitted };

  // An edge in no triangle may still be in four-cycles, as all are in two-mode data. One more edge
  // makes a path, whose ends' common neighbours close them.
  void extend_to_path(std::array<NodeId, 2> ends, Random& random) {
    if (graph_.degree(ends[0]) > graph_.degree(ends[1])) std::swap(ends[0], ends[1]);
    const std::span<const NodeId> row = graph_.neighbors(ends[0]);
    if (row.size() < 2) return;
    const NodeId next = row[random.below(row.size() - 1)];
    grower_.force(next == ends[1] ? row.back() : next);
  }

  bool is_revisable(CommunityId q, Work longest) const {
    const Community& members = state_.community(q).members;
    if (members.size() > Grower<M>::kMaxSize / 2) return false;
    if (longest == kAnyWork) return true;
    Work arcs = 0;
    for (const NodeId v : members) arcs += std::min<Work>(graph_.degree(v), growth_.hub_degree);
    return revisions_.reads_per_arc * arcs <= longest;
  }

  // Grows the community again from one of its edges, and a second one from what that leaves.
  Proposal regrow(CommunityId q, Random& random) {
    const RatedCommunity<M>& community = state_.community(q);
    overlay_.remove(q);
    Proposal best;
    Score best_gain = kNoise;
    for (int slot = 0; slot < Overlay<M>::kCandidates; ++slot) {
      if (!start_inside(community, random)) break;
      grower_.take_back(grower_.grow(growth_.regrow_lookahead));
      grower_.polish(growth_.polish_lookahead);
      if (slot > 0 && grower_.value() + growth_.hope < 0) break;
      keep(slot, community.rate);
      if (overlay_.candidate(0) == community.members) break;
      if (const Score gain = overlay_.evaluate(); gain > best_gain) {
        best_gain = gain;
        best = overlay_.proposal();
      }
    }
    overlay_.clear();
    return best;
  }

  // Cuts the community in half around one of its edges, and lets the halves settle.
  Proposal split(CommunityId q, Random& random) {
    const RatedCommunity<M>& community = state_.community(q);
    if (community.members.size() < revisions_.smallest_split) return std::nullopt;
    overlay_.remove(q);
    if (start_inside(community, random)) {
      const std::size_t half = community.members.size() / 2;
      grower_.take_back(grower_.grow(half, half));
      keep(0, community.rate);
      Community rest;
      std::ranges::set_difference(community.members, overlay_.candidate(0),
                                  std::back_inserter(rest));
      overlay_.set_candidate(1, std::move(rest), community.rate);
      for (int turn = 1; turn <= revisions_.split_turns; ++turn) polish(turn % 2, Rate::kInherited);
    }
    return finish();
  }

  // Joins the community with the one that shares most of its members. Most unions that gain do so
  // as they are, and polishing costs several times as much.
  Proposal merge(CommunityId q, bool polished, Random& random, Work longest) {
    const std::optional<CommunityId> partner = closest_to(q, random);
    if (!partner || !is_revisable(*partner, longest)) return std::nullopt;
    overlay_.remove(q);
    overlay_.remove(*partner);
    Community both;
    std::ranges::set_union(state_.community(q).members, state_.community(*partner).members,
                           std::back_inserter(both));
    overlay_.set_candidate(0, std::move(both), state_.community(q).rate);
    polished ? polish(0, Rate::kInherited) : overlay_.fit_rate(0);
    return finish();
  }

  void keep(int slot, Load rate) {
    overlay_.set_candidate(slot, grower_.sorted_members(), rate);
    overlay_.fit_rate(slot);
  }

  void polish(int slot, Rate so_far) {
    const Load rate = overlay_.candidate_rate(slot);
    const Community members = overlay_.take_candidate(slot);
    if (members.empty()) return;
    grower_.start(overlay_, members, rate);
    grower_.polish(growth_.polish_lookahead);
    overlay_.set_candidate(slot, grower_.sorted_members(), rate);
    if (so_far == Rate::kInherited || overlay_.candidate(slot) != members) overlay_.fit_rate(slot);
  }

  Proposal finish() {
    Proposal proposal;
    if (overlay_.evaluate() > 0) proposal = overlay_.proposal();
    overlay_.clear();
    return proposal;
  }

  // Starts the grower from a random edge of the removed community that nothing else explains.
  bool start_inside(const RatedCommunity<M>& community, Random& random) {
    for (int attempt = 0; attempt < revisions_.seed_tries; ++attempt) {
      const NodeId u = community.members[random.below(community.members.size())];
      ends_.clear();
      graph_.for_forward_arcs_into(
          u, community.members, [&](NodeId v) { return overlay_.touches(v); },
          [&](NodeId v, ArcId arc) {
            if (overlay_.load(u, v, arc) == 0) ends_.push_back(v);
          });
      if (ends_.empty()) continue;
      grower_.start(overlay_, std::array{u, ends_[random.below(ends_.size())]}, community.rate);
      return true;
    }
    return false;
  }

  std::optional<CommunityId> closest_to(CommunityId q, Random& random) {
    shared_.make_room(state_.num_ids());
    for (const NodeId v : state_.community(q).members) {
      if (state_.memberships(v).size() > revisions_.most_memberships) continue;
      work_ += state_.memberships(v).size();
      shared_.add_many(state_.memberships(v).size(), [&](auto add) {
        for (const CommunityId other : state_.memberships(v)) add(other, 1);
      });
    }
    std::optional<CommunityId> closest;
    double best = 0;
    const double size = state_.community(q).mass.size;
    shared_.drain([&](CommunityId other, double shared) {
      if (other == q || state_.is_partial(other)) return;
      // Most are too far even if they have no other members.
      if (2 * shared <= best * size) return;
      // The cosine, blurred so that later visits try the runners-up.
      const double closeness =
          shared * shared / (size * state_.community(other).mass.size) * (1 + random.unit());
      if (closeness > best) {
        best = closeness;
        closest = other;
      }
    });
    return closest;
  }

  const State<M>& state_;
  const SearchGraph& graph_;
  Tuning::Growth growth_;
  Tuning::Revisions revisions_;
  Overlay<M> overlay_;
  Grower<M> grower_;
  Work work_ = 0;
  std::vector<NodeId> ends_;
  Tally<NodeId> shared_;
};

}  // namespace moses
