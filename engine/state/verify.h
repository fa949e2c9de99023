// The plain counterpart of the state's bookkeeping: everything again, from the member lists alone.
#pragma once

#include <algorithm>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "engine/state/state.h"
#include "graph/runtime/hash_table.h"

namespace moses {

// The sum of the rates of the communities that both lists name.
template <CommunityModel M>
typename M::Load shared_rates(const State<M>& state, const std::vector<CommunityId>& some,
                              const std::vector<CommunityId>& others) {
  if (some.size() > others.size()) return shared_rates(state, others, some);
  typename M::Load sum = 0;
  for (const CommunityId q : some) {
    if (std::ranges::binary_search(others, q)) sum += state.community(q).rate;
  }
  return sum;
}

template <CommunityModel M>
absl::Status verify(Pool& pool, const State<M>& state) {
  const SearchGraph& graph = state.graph();
  const auto differs = [](const auto&... what) {
    return absl::InternalError(absl::StrCat(what..., " differs from a count from scratch"));
  };

  Score objective = state.model().base_term();
  std::vector<std::vector<CommunityId>> memberships(graph.num_nodes());
  HashSet<Community> distinct;
  std::size_t communities = state.num_unseen();
  for (CommunityId q = 0; q < state.num_ids(); ++q) {
    const RatedCommunity<M>& community = state.community(q);
    if (community.members.empty() && !state.is_partial(q)) continue;
    const RatedCommunity<M> fresh =
        state.with_outside(q, state.make_community(community.members, community.rate));
    if (fresh.mass != community.mass || fresh.fingerprint != community.fingerprint ||
        !state.is_taken(fresh.fingerprint) || !std::ranges::is_sorted(community.members)) {
      return differs("community ", q);
    }
    ++communities;
    if (!state.is_partial(q) && !distinct.insert(community.members).second)
      return absl::InternalError("two equal communities");
    for (const NodeId v : community.members) memberships[v].push_back(q);
    objective += state.community_term(fresh.mass, fresh.rate);
  }
  if (communities != state.num_communities()) return differs("the number of communities");
  objective += state.model().count_term(communities);

  std::vector<std::uint8_t> wrong(graph.num_nodes());
  objective += graph.sum_over_nodes<Score>(pool, 4096, [&](NodeId u) {
    if (!std::ranges::equal(memberships[u], state.memberships(u))) wrong[u] = 1;
    Score sum = state.node_term(memberships[u].size());
    for (ArcId arc = graph.first_arc(u); arc < graph.end_arc(u); ++arc) {
      const NodeId v = graph.head(arc);
      const auto load = shared_rates(state, memberships[u], memberships[v]);
      if (load != state.load(arc)) wrong[u] = 1;
      if (u < v) sum += state.model().edge_term(u, v, arc, load);
    }
    return sum;
  });
  if (const auto at = std::ranges::find(wrong, 1); at != wrong.end()) {
    return differs("a membership or an edge's count at node ", at - wrong.begin());
  }
  if (objective != state.objective()) {
    return differs("the objective, by ", to_nats(state.objective() - objective), " nats,");
  }
  return absl::OkStatus();
}

}  // namespace moses
