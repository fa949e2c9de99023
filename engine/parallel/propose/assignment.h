// Finds a place for each node that no community holds. Nodes are placed in waves, outwards from the
// communities, each where the frozen state loses least.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "engine/parallel/tuning.h"
#include "engine/state/state.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/tally.h"

namespace moses {

template <CommunityModel M>
class Assignment {
 public:
  Assignment(Pool& pool, const State<M>& state, const Tuning::Choices& tuning)
      : pool_(pool),
        state_(state),
        graph_(state.graph()),
        tuning_(tuning),
        homes_(pool.filled<CommunityId>(graph_.num_nodes(), kNowhere)),
        is_reached_(graph_.num_nodes()),
        tallies_(pool) {
    list_offers_of_hubs();
    Buffer<NodeId> wave = pool.gather<NodeId>(graph_.num_nodes(), 1024, [&](NodeId v, auto& out) {
      const auto is_member = [&](NodeId u) { return state.memberships(u).size() > 0; };
      if (!is_member(v) && std::ranges::any_of(graph_.neighbors(v), is_member)) out.push_back(v);
      is_reached_[v] = is_member(v) || (!out.empty() && out.back() == v) ? 1 : 0;
    });
    while (!wave.empty()) wave = place(wave);
  }

  // A component without a community becomes one, or joins one if the count must stay.
  Cover cover(bool keeps_count) && {
    Cover cover(state_.num_ids());
    std::optional<CommunityId> refuge;
    for (NodeId v = 0; v < graph_.num_nodes(); ++v) {
      if (is_reached_[v] != 0) continue;
      if (keeps_count && !refuge) refuge = cheapest_for(v);
      place_component(v, refuge.value_or(cover.size()));
      if (!refuge) cover.emplace_back();
    }
    for (NodeId v = 0; v < graph_.num_nodes(); ++v) {
      if (homes_[v] != kNowhere) cover[homes_[v]].push_back(v);
    }
    pool_.for_each(state_.num_ids(), 64, [&](CommunityId q) {
      const Community& members = state_.community(q).members;
      const auto middle = cover[q].insert(cover[q].end(), members.begin(), members.end());
      std::inplace_merge(cover[q].begin(), middle, cover[q].end());
    });
    return cover;
  }

 private:
  static constexpr CommunityId kNowhere = std::numeric_limits<CommunityId>::max();

  bool is_hub(NodeId u) const { return state_.memberships(u).size() > tuning_.hub_memberships; }

  Score toll(NodeId v, CommunityId q) const {
    const RatedCommunity<M>& community = state_.community(q);
    return state_.community_term(community.mass, community.rate) -
           state_.community_term(state_.flipped_mass(v, q, true), community.rate);
  }
  // The edges of such a node have no load yet.
  Score edge_gain(NodeId v, ArcId arc, CommunityId q) const {
    return std::max<Score>(
        state_.edge_change(v, graph_.head(arc), arc, 0, state_.community(q).rate), 1);
  }

  // A hub offers only those communities that suit its first such neighbour best.
  void list_offers_of_hubs() {
    const Buffer<NodeId> hubs =
        pool_.gather<NodeId>(graph_.num_nodes(), Pool::kCheapGrain, [&](NodeId u, auto& out) {
          if (is_hub(u)) out.push_back(u);
        });
    for (const NodeId hub : hubs) offers_[hub];
    pool_.for_each(hubs.size(), 1, [&](std::size_t i) {
      const std::span<const NodeId> row = graph_.neighbors(hubs[i]);
      const auto first =
          std::ranges::find_if(row, [&](NodeId v) { return state_.memberships(v).size() == 0; });
      if (first == row.end()) return;
      const ArcId arc = graph_.reverse(graph_.first_arc(hubs[i]) + (first - row.begin()));
      std::vector<std::pair<Score, CommunityId>> losses;
      for (const CommunityId q : state_.memberships(hubs[i]))
        losses.emplace_back(toll(*first, q) - edge_gain(*first, arc, q), q);
      std::ranges::sort(losses);
      losses.resize(std::min(losses.size(), tuning_.most_tries));
      for (const auto& [loss, q] : losses) offers_.find(hubs[i])->second.push_back(q);
    });
  }

  // Returns the next wave, in any order.
  Buffer<NodeId> place(const Buffer<NodeId>& wave) {
    Buffer<CommunityId> chosen(wave.size());
    pool_.for_each(wave.size(), 64, [&](std::size_t i, int worker) {
      chosen[i] = best_for(wave[i], tallies_[worker]);
    });
    return pool_.gather<NodeId>(wave.size(), 1024, [&](std::size_t i, auto& out) {
      homes_[wave[i]] = chosen[i];
      for (const NodeId u : graph_.neighbors(wave[i])) {
        const std::atomic_ref is_reached(is_reached_[u]);
        if (is_reached.load(std::memory_order_relaxed) == 0 && is_reached.exchange(1) == 0)
          out.push_back(u);
      }
    });
  }

  CommunityId best_for(NodeId v, Tally<Score>& gains) const {
    gains.make_room(state_.num_ids());
    std::vector<ArcId> to_hubs;
    for (ArcId arc = graph_.first_arc(v); arc < graph_.end_arc(v); ++arc) {
      const NodeId u = graph_.head(arc);
      if (homes_[u] != kNowhere) {
        gains.add(homes_[u], edge_gain(v, arc, homes_[u]));
      } else if (is_hub(u)) {
        to_hubs.push_back(arc);
        for (const CommunityId q : offers_.find(u)->second) gains.add(q, 1);
      } else {
        for (const CommunityId q : state_.memberships(u)) gains.add(q, edge_gain(v, arc, q));
      }
    }
    std::pair best(std::numeric_limits<Score>::max(), kNowhere);
    gains.drain([&](CommunityId q, Score gain) {
      for (const ArcId arc : to_hubs) {
        if (state_.memberships(graph_.head(arc)).contains(q)) gain += edge_gain(v, arc, q);
      }
      best = std::min(best, {toll(v, q) - gain, q});
    });
    return best.second;
  }

  std::optional<CommunityId> cheapest_for(NodeId v) const {
    std::optional<CommunityId> best;
    for (CommunityId q = 0; q < state_.num_ids(); ++q) {
      if (!state_.community(q).members.empty() && (!best || toll(v, q) < toll(v, *best))) best = q;
    }
    return best;
  }

  void place_component(NodeId root, std::size_t home) {
    is_reached_[root] = 1;
    for (std::vector<NodeId> stack = {root}; !stack.empty();) {
      const NodeId v = stack.back();
      stack.pop_back();
      homes_[v] = static_cast<CommunityId>(home);
      for (const NodeId u : graph_.neighbors(v)) {
        if (std::exchange(is_reached_[u], 1) == 0) stack.push_back(u);
      }
    }
  }

  Pool& pool_;
  const State<M>& state_;
  const SearchGraph& graph_;
  Tuning::Choices tuning_;
  Buffer<CommunityId> homes_;  // of the nodes placed so far
  Buffer<std::uint8_t> is_reached_;
  HashMap<NodeId, std::vector<CommunityId>> offers_;
  PerWorker<Tally<Score>> tallies_;
};

}  // namespace moses
