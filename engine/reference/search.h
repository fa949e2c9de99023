// The paper's algorithm, plainly written and on one thread: rounds of edge expansion and community
// deletion, then node tuning. It is the oracle for the parallel search, and its baseline.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "engine/control/monitor.h"
#include "engine/layout/inner_edges.h"
#include "engine/state/state.h"
#include "graph/runtime/random.h"

namespace moses {

template <SeededModel M>
class ReferenceSearch {
 public:
  ReferenceSearch(Pool& pool, State<M>& state, Monitor& monitor, const Options& options)
      : pool_(pool),
        state_(state),
        graph_(state.graph()),
        monitor_(monitor),
        preset_(options.preset),
        random_(options.seed),
        inner_edges_(graph_),
        pulls_(graph_.num_nodes()),
        links_(graph_.num_nodes()),
        is_member_(graph_.num_nodes()) {}

  void run() {
    const int rounds = preset_ == Preset::kFast ? 5 : preset_ == Preset::kStrong ? 20 : 10;
    // The paper does not say how to start. At the p_in of an empty cover nothing may grow, so the
    // first rounds grow their seeds at trial densities.
    const int trial_rounds = state_.num_communities() == 0 ? rounds / 2 : 0;
    for (int round = 0; round < rounds && !monitor_.should_stop(); ++round) {
      monitor_.next_round();
      const bool is_trial = round < trial_rounds;
      monitor_.phase(is_trial ? kStartUp : "expand", state_, [&] { expand_edges(is_trial); });
      monitor_.phase("prune", state_, [&] { delete_communities(); });
    }
    for (int sweep = 0; sweep < 2 * rounds / 5 && !monitor_.should_stop(); ++sweep) {
      monitor_.phase("tune", state_, [&] { tune_nodes(); });
      monitor_.phase("prune", state_, [&] { delete_communities(); });
    }
    monitor_.phase("prune", state_, [&] {
      do {
        state_.refit(pool_, Effort::kConverge);
      } while (delete_communities() > 0);
    });
  }

 private:
  using Load = typename M::Load;
  static constexpr std::size_t kLookahead = 2;

  void expand_edges(bool is_trial) {
    // A trial round draws this many densities, and grows an equal share of its seeds at each.
    constexpr int kTrials = 8;
    const ArcId seeds = std::max<ArcId>(graph_.num_edges() / 10 / kTrials, 16);
    for (int trial = 0; trial < kTrials; ++trial) {
      if (is_trial) state_.assume_density(pool_, 0.3 + 0.65 * random_.unit());
      for (ArcId i = 0; i < seeds && (i % 64 != 0 || !monitor_.should_stop()); ++i) {
        const ArcId arc = random_.below(graph_.num_arcs());
        add_if_better(grow(graph_.tail(arc), graph_.head(arc)));
      }
    }
    state_.refit(pool_);
  }

  // Adds the best neighbour until kLookahead steps in a row bring no new best, and returns that
  // best. Gives up on an edge that is in no triangle.
  Community grow(NodeId u, NodeId v) {
    const M& model = state_.model();
    const Load rate = model.seed_rate();
    Community members;
    typename M::Mass mass{};
    const auto add = [&](NodeId member) {
      members.push_back(member);
      mass += model.mass(member);
      is_member_[member] = 1;
      for (ArcId arc = graph_.first_arc(member); arc < graph_.end_arc(member); ++arc) {
        const NodeId other = graph_.head(arc);
        if (++links_[other] == 1) reached_.push_back(other);
        if (links_[other] == 2) frontier_.push_back(other);
        pulls_[other] += model.edge_gain(member, other, state_.load(arc), rate);
      }
    };
    add(u);
    add(v);

    Score value = 0;
    Score best_value = std::numeric_limits<Score>::lowest();
    std::size_t best_size = 0;
    while (best_size == 0 || members.size() < best_size + kLookahead) {
      const Toll toll = state_.toll(mass, rate);
      std::optional<NodeId> next;
      Score next_gain = std::numeric_limits<Score>::lowest();
      for (const NodeId candidate : frontier_) {
        const Score gain = pulls_[candidate] - toll.of(model.weight(candidate));
        if (gain > next_gain && is_member_[candidate] == 0) {
          next = candidate;
          next_gain = gain;
        }
      }
      if (!next) break;
      add(*next);
      value += next_gain;
      if (value > best_value) {
        best_value = value;
        best_size = members.size();
      }
    }

    for (const NodeId node : reached_) pulls_[node] = links_[node] = is_member_[node] = 0;
    reached_.clear();
    frontier_.clear();
    members.resize(best_size);
    std::ranges::sort(members);
    return members;
  }

  void list_edges(const Community& members) {
    arcs_.clear();
    edges_.clear();
    inner_edges_.for_each(members, state_.loads(), [&](NodeId u, NodeId v, ArcId arc) {
      arcs_.push_back(arc);
      edges_.push_back({u, v, state_.load(arc)});
    });
  }

  // The exact gain from adding (+1) or removing (-1) the community whose edges are listed.
  Score gain_of(const RatedCommunity<M>& community, int sign) const {
    Score gain =
        sign * state_.community_term(community.mass, community.rate) + state_.count_change(sign);
    for (auto arc = arcs_.begin(); const auto [u, v, load] : edges_)
      gain += state_.edge_change(u, v, *arc++, load, sign * community.rate);
    return gain;
  }

  void add_if_better(Community members) {
    if (members.empty()) return;
    RatedCommunity<M> community =
        state_.make_community(std::move(members), state_.model().seed_rate());
    list_edges(community.members);
    if constexpr (M::kRatesDiffer) {
      community.rate = state_.model().best_rate(community.mass, edges_, community.rate);
    }
    const Score gain = gain_of(community, +1);
    if (gain <= 0 || state_.is_taken(community.fingerprint)) return;
    for (const ArcId arc : arcs_) state_.shift_own_load(arc, community.rate);
    state_.book_gain(gain);
    const CommunityId q = state_.book_new(std::move(community));
    for (const NodeId v : state_.community(q).members) state_.set_own_membership(v, q, true);
  }

  std::size_t delete_communities() {
    const std::size_t before = state_.num_communities();
    for (CommunityId q = 0; q < state_.num_ids(); ++q) {
      const RatedCommunity<M>& community = state_.community(q);
      if (community.members.empty()) continue;
      list_edges(community.members);
      const Score gain = gain_of(community, -1);
      if (gain <= 0) continue;
      for (const ArcId arc : arcs_) state_.shift_own_load(arc, -community.rate);
      state_.book_gain(gain);
      for (const NodeId v : state_.book_removal(q)) state_.set_own_membership(v, q, false);
    }
    return before - state_.num_communities();
  }

  void tune_nodes() {
    arcs_into_.resize(state_.num_ids());
    for (NodeId v = 0; v < graph_.num_nodes() && (v % 64 != 0 || !monitor_.should_stop()); ++v) {
      tune(v);
    }
    state_.refit(pool_);
  }

  // The node leaves its communities and joins the best of its neighbours' ones, as long as one
  // gains. All is undone if that ends worse than it began.
  void tune(NodeId v) {
    std::vector<CommunityId> nearby;
    for (ArcId arc = graph_.first_arc(v); arc < graph_.end_arc(v); ++arc) {
      for (const CommunityId q : state_.memberships(graph_.head(arc))) {
        if (arcs_into_[q].empty()) nearby.push_back(q);
        arcs_into_[q].push_back(arc);
      }
    }
    const Score before = state_.objective();
    std::vector<std::pair<CommunityId, bool>> flips;
    const CommunityIds& own = state_.memberships(v);
    for (const CommunityId q : std::vector(own.begin(), own.end())) {
      if (state_.community(q).mass.size > 2 && flip(v, q, false)) flips.emplace_back(q, false);
    }
    // Each join only lowers the gains of the others, so one that does not gain now never will.
    std::vector<CommunityId> hopeful = nearby;
    std::erase_if(hopeful, [&](CommunityId q) { return own.contains(q); });
    const auto gain = [&](CommunityId q) { return flip_gain(v, q, true); };
    while (true) {
      std::erase_if(hopeful, [&](CommunityId q) { return gain(q) <= 0; });
      if (hopeful.empty()) break;
      const auto best = std::ranges::max_element(hopeful, {}, gain);
      if (flip(v, *best, true)) flips.emplace_back(*best, true);
      hopeful.erase(best);
    }
    if (state_.objective() < before) {
      for (; !flips.empty(); flips.pop_back()) flip(v, flips.back().first, !flips.back().second);
    }
    for (const CommunityId q : nearby) arcs_into_[q].clear();
  }

  Score flip_gain(NodeId v, CommunityId q, bool joins) const {
    const RatedCommunity<M>& community = state_.community(q);
    Score gain = state_.community_term(state_.flipped_mass(v, q, joins), community.rate) -
                 state_.community_term(community.mass, community.rate);
    for (const ArcId arc : arcs_into_[q]) {
      gain += state_.edge_change(v, graph_.head(arc), arc, state_.load(arc),
                                 joins ? community.rate : -community.rate);
    }
    return gain;
  }

  // Refuses to make two communities equal.
  bool flip(NodeId v, CommunityId q, bool joins) {
    if (state_.is_taken(state_.flipped_fingerprint(v, q, joins))) return false;
    const Load rate = state_.community(q).rate;
    state_.book_gain(flip_gain(v, q, joins));
    state_.book_flip(v, q, joins);
    state_.set_member(q, v, joins);
    state_.merge_long_lists(pool_);
    state_.set_own_membership(v, q, joins);
    for (const ArcId arc : arcs_into_[q]) state_.shift_own_load(arc, joins ? rate : -rate);
    return true;
  }

  Pool& pool_;
  State<M>& state_;
  const SearchGraph& graph_;
  Monitor& monitor_;
  Preset preset_;
  Random random_;

  InnerEdges inner_edges_;
  std::vector<ArcId> arcs_;
  std::vector<LoadedEdge<Load>> edges_;

  // For each node, while a community grows: what its edges into it gain, and how many they are.
  std::vector<Score> pulls_;
  std::vector<NodeId> links_;
  std::vector<std::uint8_t> is_member_;
  std::vector<NodeId> reached_;
  std::vector<NodeId> frontier_;  // those with two links or more

  std::vector<std::vector<ArcId>> arcs_into_;  // for each community, from the node being tuned
};

}  // namespace moses
