// Included by one source file for each model, which instantiates Solver with it.
#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/parallel/restarts.h"
#include "engine/reference/search.h"
#include "engine/solver.h"
#include "engine/state/describe.h"
#include "graph/runtime/sort.h"

namespace moses {

template <typename M>
absl::StatusOr<Result> Solver<M>::detect(Pool& pool, const SearchGraph& graph, Cover initial,
                                         const Options& options, const Tuning& tuning,
                                         Monitor& monitor) {
  auto state = std::make_unique<State<M>>(pool, graph, std::move(initial));
  if (graph.num_edges() > 0) {
    if (options.engine == Engine::kReference) {
      Pool one_thread(1);
      ReferenceSearch<M>(one_thread, *state, monitor, options).run();
    } else {
      state = search_with_restarts(pool, std::move(state), monitor, tuning, options.seed);
    }
  }
  if (!monitor.status().ok()) return monitor.status();

  pool.ledger().enter("finish");
  Cover by_id(state->num_ids());
  Buffer<CommunityId> order = pool.gather<CommunityId>(
      by_id.size(), 1 + by_id.size() / 1024, [&](CommunityId q, auto& out) {
        by_id[q] = graph.originals(state->community(q).members);
        if (!by_id[q].empty()) out.push_back(q);
      });
  merge_sort(pool, order, [&](CommunityId p, CommunityId q) {
    return by_id[p].size() != by_id[q].size() ? by_id[p].size() > by_id[q].size()
                                              : by_id[p] < by_id[q];
  });
  Cover cover(order.size());
  pool.for_each(order.size(), 4096, [&](std::size_t i) { cover[i] = std::move(by_id[order[i]]); });
  absl::StatusOr<Fit> fit = describe(pool, *state, order, cover);
  if (!fit.ok()) return fit.status();
  Result result{.cover = std::move(cover),
                .fit = *std::move(fit),
                .outcome = monitor.outcome(),
                .degree_dispersion = degree_dispersion(pool, *state),
                .times = {},
                .covered_edges = count_covered_edges(pool, *state)};
  state->release(pool);
  return result;
}

template <typename M>
absl::StatusOr<Fit> Solver<M>::score(Pool& pool, const SearchGraph& graph, Cover cover,
                                     const Cover& given) {
  std::vector<CommunityId> order(cover.size());
  std::iota(order.begin(), order.end(), 0);
  const State<M> state(pool, graph, std::move(cover));
  return describe(pool, state, order, given);
}

}  // namespace moses
