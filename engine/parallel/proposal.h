// The two kinds of change that propose/ makes and commit/ decides on.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "engine/state/state.h"

namespace moses {

// The proposals that begin with one community that exists.
enum class Revision { kRemove, kMerge, kBlend, kSplit, kRegrow };
inline constexpr std::size_t kRevisions = 5;

// Takes some communities out and puts others in: a birth, deletion, regrowth, merge or split.
template <CommunityModel M>
struct CommunityProposal {
  struct Change {
    ArcId arc;  // forward
    typename M::Load delta;
    std::uint32_t claim;  // its place in the claim map, if the edge is contested
  };

  absl::InlinedVector<CommunityId, 2> removed;
  std::vector<RatedCommunity<M>> added;
  std::vector<Change> changes;
  Score gain = 0;  // exact on the frozen state, but without the terms of the count and the nodes
  bool is_required = false;  // whatever it gains

  int count_change() const {
    return static_cast<int>(added.size()) - static_cast<int>(removed.size());
  }
};

// Sets the changes and the gain of a proposal from what it removes and adds. `nodes` are the
// members of all those, ascending, and shift(u, v) is what the load of an edge from one of them
// gains.
template <CommunityModel M, typename Shift>
void count_proposal(const State<M>& state, std::span<const NodeId> nodes, Shift shift,
                    CommunityProposal<M>& proposal) {
  Score gain = 0;
  for (const CommunityId q : proposal.removed)
    gain -= state.community_term(state.community(q).mass, state.community(q).rate);
  for (const RatedCommunity<M>& added : proposal.added)
    gain += state.community_term(added.mass, added.rate);
  proposal.changes.clear();
  state.for_inner_edges(
      nodes, [&](NodeId u, NodeId v) { return shift(u, v) != 0; },
      [&](NodeId u, NodeId v, ArcId arc) {
        gain += state.edge_change(u, v, arc, state.load(arc), shift(u, v));
        proposal.changes.push_back({arc, shift(u, v), 0});
      });
  proposal.gain = gain;
}

template <CommunityModel M>
std::size_t count_changes(std::span<const CommunityProposal<M>> proposals) {
  std::size_t changes = 0;
  for (const CommunityProposal<M>& proposal : proposals) changes += proposal.changes.size();
  return changes;
}

struct Flip {
  CommunityId community;
  bool joins;
};

// Changes the memberships of one node.
template <CommunityModel M>
struct NodeProposal {
  struct Change {
    NodeId rank;  // of the edge in the node's row
    typename M::Load delta;
  };

  NodeId node = 0;
  absl::InlinedVector<Flip, 4> flips;  // by ascending community
  std::vector<Change> changes;         // by ascending rank
  Score edge_gain = 0;                 // exact on the frozen state
};

// What the flips do to the terms of the node and of their communities, at the masses booked so far.
template <CommunityModel M>
Score membership_gain(const State<M>& state, const NodeProposal<M>& proposal) {
  Score gain = 0;
  const std::size_t before = state.memberships(proposal.node).size();
  std::size_t after = before;
  for (const auto [q, joins] : proposal.flips) {
    joins ? ++after : --after;
    const RatedCommunity<M>& community = state.community(q);
    gain += state.community_term(state.flipped_mass(proposal.node, q, joins), community.rate) -
            state.community_term(community.mass, community.rate);
  }
  return gain + state.node_term(after) - state.node_term(before);
}

}  // namespace moses
