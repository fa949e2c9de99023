// What the objective would lose without each community, and without each membership. There are two
// walks, which give the same scores: by community where nodes are in many, and by node where a
// community is too large for one task.
#pragma once

#include <algorithm>
#include <span>
#include <type_traits>

#include "engine/layout/inner_edges.h"
#include "engine/state/prefetch_walks.h"
#include "engine/state/recount.h"

namespace moses {

// What an edge would lose without one of its communities. A wrong load must come out as an error of
// the recount, and not as a read outside a table.
template <CommunityModel M>
Score edge_worth(const State<M>& state, NodeId u, NodeId v, ArcId arc, typename M::Load rate) {
  return -state.edge_change(u, v, arc, std::max(state.load(arc), rate), -rate);
}

// What a node's own term would lose without one of its memberships.
template <CommunityModel M>
Score node_worth(const State<M>& state, NodeId v) {
  const std::size_t memberships = state.memberships(v).size();
  return state.node_term(memberships) - state.node_term(memberships - 1);
}

// One community's worth, from that of its members' edges.
template <CommunityModel M>
class Worth {
 public:
  // `count_loss` is what the count's term would lose.
  Worth(const State<M>& state, CommunityId q, Score count_loss)
      : state_(state),
        q_(q),
        own_term_(state.community_term(state.community(q).mass, state.community(q).rate)),
        of_community_(own_term_ + count_loss) {}

  // Takes the worth of a member's edges inside the community, and returns that of its membership.
  Score add_member(NodeId v, Score edges) {
    const Score node = node_worth(state_, v);
    of_community_ += node;
    from_both_ends_ += edges;
    return edges + node + own_term_ -
           state_.community_term(state_.flipped_mass(v, q_, false), state_.community(q_).rate);
  }

  Score of_community() const { return of_community_ + from_both_ends_ / 2; }

 private:
  const State<M>& state_;
  CommunityId q_;
  Score own_term_;
  Score of_community_;
  Score from_both_ends_ = 0;
};

// Each walk has a method that sets edges[i], for the ith member of a community, to the worth of its
// edges there. That returns its share of the recount, and `shared` holds the rest.

template <CommunityModel M>
class WalkByCommunity {
 public:
  WalkByCommunity(Pool& pool, const State<M>& state)
      : state_(state), inner_edges_(pool, [&state] { return InnerEdges{state.graph()}; }) {}

  Recount shared() const { return {}; }

  Recount weigh_members(CommunityId q, std::span<Score> edges, int worker) {
    const RatedCommunity<M>& community = state_.community(q);
    Recount recount;
    std::ranges::fill(edges, 0);
    InnerEdges& inner_edges = inner_edges_[worker];
    inner_edges.for_each(community.members, state_.loads(), [&](NodeId u, NodeId v, ArcId arc) {
      recount.add_load(arc, community.rate);
      const Score worth = edge_worth(state_, u, v, arc, community.rate);
      edges[inner_edges.rank(u)] += worth;
      edges[inner_edges.rank(v)] += worth;
    });
    return recount;
  }

 private:
  const State<M>& state_;
  PerWorker<InnerEdges> inner_edges_;
};

template <CommunityModel M>
class WalkByNode {
 public:
  WalkByNode(Pool& pool, const State<M>& state)
      : state_(state), starts_(state.graph().num_nodes()) {
    pool.for_each(starts_.size(), Pool::kCheapGrain,
                  [&](NodeId v) { starts_[v] = state.memberships(v).size(); });
    edges_ = pool.filled<Score>(pool.exclusive_scan(std::span(starts_)), 0);
    shared_ = state.graph().template sum_over_nodes<Recount>(pool, 4096,
                                                             [&](NodeId u) { return walk_row(u); });
  }

  Recount shared() const { return shared_; }

  // For each of the node's memberships.
  std::span<const Score> edges_of(NodeId v) const {
    return std::span(edges_).subspan(starts_[v], state_.memberships(v).size());
  }

  Recount weigh_members(CommunityId q, std::span<Score> edges, int /*worker*/) const {
    Recount recount;
    for (std::size_t i = 0; const NodeId v : state_.community(q).members) {
      recount.add_membership(q, v, 1);
      const CommunityIds& own = state_.memberships(v);
      edges[i++] = own.size() == 0 ? 0 : edges_of(v)[own.place_of(q)];
    }
    return recount;
  }

 private:
  Recount walk_row(NodeId u) {
    const SearchGraph& graph = state_.graph();
    const CommunityIds& own = state_.memberships(u);
    Recount recount;
    for (const CommunityId q : own) recount.add_membership(q, u, -1);
    state_.prefetch_neighbors(u);
    for (ArcId arc = graph.first_arc(u); arc < graph.end_arc(u); ++arc) {
      const NodeId v = graph.head(arc);
      for_common(own, state_.memberships(v), [&](CommunityId q, std::uint32_t place) {
        const auto rate = state_.community(q).rate;
        if (u < v) recount.add_load(arc, rate);
        edges_[starts_[u] + place] += edge_worth(state_, u, v, arc, rate);
      });
    }
    return recount;
  }

  const State<M>& state_;
  Buffer<ArcId> starts_;
  Buffer<Score> edges_;
  Recount shared_;
};

template <CommunityModel M>
using QuickestWalk = std::conditional_t<PricesNodes<M>, WalkByNode<M>, WalkByCommunity<M>>;

// Calls visit(i, worth of the community, worth of each member in order) for each of the ids that
// is in use, and returns the recount of them all.
template <typename Walk, CommunityModel M, typename Visit>
Recount appraise(Pool& pool, const State<M>& state, std::span<const CommunityId> ids,
                 Visit&& visit) {
  const Score count_loss = state.num_communities() == 0 ? 0 : -state.count_change(-1);
  Walk walk(pool, state);
  PerWorker<Buffer<Score>> scratch(pool);
  auto recount =
      pool.sum<Recount>(ids.size(), 1 + ids.size() / 4096, [&](std::size_t i, int worker) {
        prefetch_walks(state, i, ids.size(), [&](std::size_t k) { return ids[k]; });
        const RatedCommunity<M>& community = state.community(ids[i]);
        if (community.members.empty()) return Recount();
        Buffer<Score>& of_member = scratch[worker];
        of_member.resize(community.members.size());
        Recount part = Recount::of_members(state.model(), community);
        part += walk.weigh_members(ids[i], of_member, worker);
        Worth<M> worth(state, ids[i], count_loss);
        for (std::size_t k = 0; k < of_member.size(); ++k)
          of_member[k] = worth.add_member(community.members[k], of_member[k]);
        visit(i, worth.of_community(), std::span<const Score>(of_member));
        return part;
      });
  recount += walk.shared();
  return recount;
}

}  // namespace moses
