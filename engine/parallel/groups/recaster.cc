#include "engine/parallel/groups/recaster.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace moses {

Recaster::Recaster(const GroupsSearch& search, const GroupsState& state)
    : state_(state),
      graph_(state.graph()),
      model_(state.model()),
      shop_{search.pool, search.monitor, search.tuning.partitions, 0, Random(search.seed)},
      whole_(search.pool, graph_, model_),
      places_(search.pool.filled<NodeId>(graph_.num_nodes(), kNoPart)) {}

std::vector<Recaster::Proposal> Recaster::births(std::span<const NodeId> nodes) {
  std::vector<Proposal> proposals;
  for (RatedCommunity<GroupsModel>& community : partition(nodes)) {
    const Community members = community.members;
    proposals.push_back(replace(members, {}, {std::move(community)}));
  }
  return proposals;
}

Recaster::Proposal Recaster::recast(CommunityId q) {
  std::vector<CommunityId> removed = {q};
  if (const std::optional<CommunityId> partner = partner_of(q)) removed.push_back(*partner);
  Community nodes;
  std::ranges::set_union(state_.community(q).members, state_.community(removed.back()).members,
                         std::back_inserter(nodes));
  return replace(nodes, removed, partition(nodes));
}

Recaster::Proposal Recaster::removal(CommunityId q) {
  return replace(state_.community(q).members, {&q, 1}, {});
}

Recaster::Communities Recaster::partition(std::span<const NodeId> nodes) {
  const auto count = static_cast<NodeId>(nodes.size());
  for (NodeId i = 0; i < count; ++i) places_[nodes[i]] = i;
  const Level level(shop_.pool, whole_, places_, nodes, count, shop_.tallies,
                    shop_.tuning.arcs_per_task, Level::Links::kKept);
  Totals all;
  for (NodeId i = 0; i < count; ++i) {
    places_[nodes[i]] = kNoPart;
    all = all.with(level.totals()[i], 0);
    level.for_links(i, [&](NodeId /*u*/, float weight) { all.inner += weight / 2; });
  }
  if (all.inner == 0) return {};

  // The modularity of these nodes' own graph cuts finely, and the climb joins what belongs
  // together.
  shop_.least_gain = shop_.tuning.sweep_tolerance * all.inner;
  Partition found =
      gather_nodes(shop_, level, Modularity{2 * all.inner / (all.volume * all.volume)});
  PartitionObjective objective(model_, state_.num_communities());
  climb(shop_, level, found, objective);

  Cover parts(found.parts.size());
  for (NodeId i = 0; i < count; ++i) parts[found.labels[i]].push_back(nodes[i]);
  Communities communities;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Totals& part = found.parts[i];
    if (!part.counts() || part.pairs() <= 0) continue;
    communities.push_back(
        state_.make_community(std::move(parts[i]), model_.rate_for(part.inner, part.pairs())));
  }
  return communities;
}

Recaster::Proposal Recaster::replace(std::span<const NodeId> nodes,
                                     std::span<const CommunityId> removed, Communities added) {
  Proposal proposal = {{removed.begin(), removed.end()}, std::move(added), {}};
  for (const CommunityId q : removed)
    proposal.gain -= state_.community_term(state_.community(q).mass, state_.community(q).rate);
  const auto unplaced = static_cast<NodeId>(proposal.added.size());
  for (const NodeId v : nodes) places_[v] = unplaced;
  for (NodeId i = 0; i < unplaced; ++i) {
    proposal.gain += state_.community_term(proposal.added[i].mass, proposal.added[i].rate);
    for (const NodeId v : proposal.added[i].members) places_[v] = i;
  }
  const auto is_inside = [&](NodeId /*u*/, NodeId v) { return places_[v] != kNoPart; };
  state_.for_inner_edges(nodes, is_inside, [&](NodeId u, NodeId v, ArcId arc) {
    const bool is_joined = places_[u] == places_[v] && places_[u] != unplaced;
    GroupsModel::Load delta = is_joined ? proposal.added[places_[u]].rate : 0;
    for (const CommunityId q : removed) {
      if (state_.memberships(u).contains(q) && state_.memberships(v).contains(q))
        delta -= state_.community(q).rate;
    }
    if (delta == 0) return;
    proposal.changes.push_back({arc, delta, 0});
    proposal.gain += state_.edge_change(u, v, arc, state_.load(arc), delta);
  });
  for (const NodeId v : nodes) places_[v] = kNoPart;
  return proposal;
}

std::optional<CommunityId> Recaster::partner_of(CommunityId q) {
  weights_.make_room(state_.num_ids());
  for (const NodeId v : state_.community(q).members) {
    for (ArcId arc = graph_.first_arc(v); arc < graph_.end_arc(v); ++arc) {
      const CommunityIds& theirs = state_.memberships(graph_.head(arc));
      if (theirs.size() > 0 && !theirs.contains(q))
        weights_.add(*theirs.begin(), model_.edge_weight(arc));
    }
  }
  std::optional<CommunityId> partner;
  double best = 0;
  weights_.drain([&](CommunityId other, double weight) {
    const double closeness = weight * weight / model_.volume(state_.community(other).mass.sum);
    if (closeness <= best) return;
    best = closeness;
    partner = other;
  });
  return partner;
}

}  // namespace moses
