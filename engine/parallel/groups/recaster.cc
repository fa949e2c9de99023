#include "engine/parallel/groups/recaster.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <utility>

namespace moses {

Recaster::Recaster(const GroupsSearch& search, const GroupsState& state)
    : search_(search),
      pool_(search.pool),
      state_(state),
      graph_(state.graph()),
      model_(state.model()),
      whole_(pool_, graph_, model_),
      scratch_(pool_, [this] {
        return Scratch{std::make_unique<Pool>(1), Labelling(graph_.num_nodes(), kNoPart), {}};
      }) {}

std::vector<Recaster::Proposal> Recaster::births(std::span<const NodeId> nodes) {
  Communities born = partition(nodes, pool_, scratch_[0]);
  std::vector<Proposal> proposals(born.size());
  pool_.for_each(born.size(), 1 + born.size() / 1024, [&](std::size_t i, int worker) {
    const Community members = born[i].members;
    proposals[i] = replace(members, {}, {std::move(born[i])}, scratch_[worker]);
  });
  return proposals;
}

std::vector<Recaster::Proposal> Recaster::recasts(std::span<const CommunityId> chosen) {
  Buffer<Pair> wanted = pool_.gather<Pair>(chosen.size(), 1 + chosen.size() / 1024,
                                           [&](std::size_t i, auto& out, int worker) {
                                             if (!search_.monitor.should_stop())
                                               out.push_back(pair_up(chosen[i], scratch_[worker]));
                                           });
  std::ranges::stable_sort(wanted, std::greater(), &Pair::closeness);
  const auto size_of = [&](const Pair& pair) {
    return state_.community(pair.chosen).members.size() +
           state_.community(pair.partner).members.size();
  };
  std::vector<bool> is_taken(state_.num_ids());
  std::vector<Pair> pairs;
  std::size_t total = 0;
  for (Pair pair : wanted) {
    if (is_taken[pair.chosen]) continue;
    if (is_taken[pair.partner]) pair.partner = pair.chosen;
    is_taken[pair.chosen] = is_taken[pair.partner] = true;
    total += size_of(pairs.emplace_back(pair));
  }

  // A pair that is more than a thread's share gets all the threads, which changes no result.
  const auto is_large = [&](const Pair& pair) { return size_of(pair) * pool_.threads() > total; };
  std::vector<Proposal> proposals(pairs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (is_large(pairs[i])) proposals[i] = recast(pairs[i], pool_, scratch_[0]);
  }
  pool_.for_each(pairs.size(), 1, [&](std::size_t i, int worker) {
    if (!is_large(pairs[i]))
      proposals[i] = recast(pairs[i], *scratch_[worker].alone, scratch_[worker]);
  });
  return proposals;
}

std::vector<Recaster::Proposal> Recaster::removals(std::span<const CommunityId> chosen) {
  std::vector<Proposal> proposals(chosen.size());
  pool_.for_each(chosen.size(), 1 + chosen.size() / 1024, [&](std::size_t i, int worker) {
    if (search_.monitor.should_stop()) return;
    proposals[i] =
        replace(state_.community(chosen[i]).members, chosen.subspan(i, 1), {}, scratch_[worker]);
  });
  return proposals;
}

Recaster::Proposal Recaster::recast(const Pair& pair, Pool& pool, Scratch& scratch) const {
  if (search_.monitor.should_stop()) return {};
  std::vector<CommunityId> removed = {pair.chosen};
  if (pair.partner != pair.chosen) removed.push_back(pair.partner);
  Community nodes;
  std::ranges::set_union(state_.community(pair.chosen).members,
                         state_.community(pair.partner).members, std::back_inserter(nodes));
  return replace(nodes, removed, partition(nodes, pool, scratch), scratch);
}

Recaster::Communities Recaster::partition(std::span<const NodeId> nodes, Pool& pool,
                                          Scratch& scratch) const {
  Workshop shop{pool, search_.monitor, search_.tuning.partitions, 0,
                Random(search_.seed, nodes.size())};
  const auto count = static_cast<NodeId>(nodes.size());
  for (NodeId i = 0; i < count; ++i) scratch.places[nodes[i]] = i;
  const CoarseGraph level(pool, whole_, scratch.places, nodes, count, shop.tallies,
                          shop.tuning.arcs_per_task, CoarseGraph::Links::kKept);
  Totals all;
  for (NodeId i = 0; i < count; ++i) {
    scratch.places[nodes[i]] = kNoPart;
    all = all.with(level.totals()[i], 0);
    level.for_links(i, [&](NodeId /*u*/, float weight) { all.inner += weight / 2; });
  }
  if (all.inner == 0) return {};

  // The modularity of these nodes' own graph cuts finely, and the climb joins what belongs
  // together.
  shop.least_gain = shop.tuning.sweep_tolerance * all.inner;
  Partition found =
      gather_nodes(shop, level, Modularity{2 * all.inner / (all.volume * all.volume)});
  PartitionObjective objective(model_, state_.num_communities());
  climb(shop, level, found, objective);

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
                                     std::span<const CommunityId> removed, Communities added,
                                     Scratch& scratch) const {
  Labelling& places = scratch.places;
  Proposal proposal = {{removed.begin(), removed.end()}, std::move(added), {}};
  const auto unplaced = static_cast<NodeId>(proposal.added.size());
  for (const NodeId v : nodes) places[v] = unplaced;
  for (NodeId i = 0; i < unplaced; ++i) {
    for (const NodeId v : proposal.added[i].members) places[v] = i;
  }
  const auto shift = [&](NodeId u, NodeId v) {
    GroupsModel::Load delta = 0;
    if (places[v] == kNoPart) return delta;
    if (places[u] == places[v] && places[u] != unplaced) delta = proposal.added[places[u]].rate;
    for (const CommunityId q : removed) {
      if (state_.memberships(u).contains(q) && state_.memberships(v).contains(q))
        delta -= state_.community(q).rate;
    }
    return delta;
  };
  count_proposal(state_, nodes, shift, proposal);
  for (const NodeId v : nodes) places[v] = kNoPart;
  return proposal;
}

Recaster::Pair Recaster::pair_up(CommunityId q, Scratch& scratch) const {
  scratch.weights.make_room(state_.num_ids());
  for (const NodeId v : state_.community(q).members) {
    for (ArcId arc = graph_.first_arc(v); arc < graph_.end_arc(v); ++arc) {
      const CommunityIds& theirs = state_.memberships(graph_.head(arc));
      if (theirs.size() > 0 && !theirs.contains(q))
        scratch.weights.add(*theirs.begin(), model_.edge_weight(arc));
    }
  }
  const auto volume = [&](CommunityId p) { return model_.volume(state_.community(p).mass.sum); };
  Pair best = {q, q, 0};
  scratch.weights.drain([&](CommunityId other, double weight) {
    const double closeness = weight / volume(q) * weight / volume(other);
    if (closeness > best.closeness && !state_.is_partial(other)) best = {q, other, closeness};
  });
  return best;
}

}  // namespace moses
