// Included by one source file for each model, which instantiates Solver with it. That file also
// includes the find_cover that suits the model.
#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/parallel/propose/assignment.h"
#include "engine/solver.h"
#include "engine/state/describe.h"
#include "graph/runtime/sort.h"

namespace moses {

template <CommunityModel M>
absl::StatusOr<Result> result_of(Pool& pool, const State<M>& state) {
  const SearchGraph& graph = state.graph();
  Cover by_id(state.num_ids());
  Buffer<CommunityId> order = pool.gather<CommunityId>(
      by_id.size(), 1 + by_id.size() / 1024, [&](CommunityId q, auto& out) {
        by_id[q] = graph.originals(state.community(q).members);
        if (!by_id[q].empty()) out.push_back(q);
      });
  merge_sort(pool, order, [&](CommunityId p, CommunityId q) {
    return by_id[p].size() != by_id[q].size() ? by_id[p].size() > by_id[q].size()
                                              : by_id[p] < by_id[q];
  });
  Cover cover(order.size());
  pool.for_each(order.size(), 4096, [&](std::size_t i) { cover[i] = std::move(by_id[order[i]]); });
  absl::StatusOr<Fit> fit = describe(pool, state, order, cover);
  if (!fit.ok()) return fit.status();
  Result result{.cover = std::move(cover),
                .fit = *std::move(fit),
                .times = {},
                .covered_edges = count_covered_edges(pool, state)};
  if constexpr (SeededModel<M>) result.degree_dispersion = degree_dispersion(pool, state);
  return result;
}

template <typename M>
absl::StatusOr<Result> Solver<M>::detect(Pool& pool, const SearchGraph& graph, M model,
                                         Cover initial, const Options& options,
                                         const Tuning& tuning, Monitor& monitor) {
  absl::StatusOr<Found<M>> found =
      find_cover(pool, graph, std::move(model), std::move(initial), options, tuning, monitor);
  if (!found.ok()) return found.status();
  std::unique_ptr<State<M>>& state = found->state;
  if (options.assign_all && monitor.status().ok()) {
    monitor.enter("assign");
    Cover whole = Assignment<M>(pool, *state, tuning.choices).cover(options.count.has_value());
    M fitted = state->model();
    state.reset();
    state = std::make_unique<State<M>>(pool, graph, std::move(fitted), std::move(whole));
    monitor.phase("assign", *state, [] {});
  }
  if (!monitor.status().ok()) return monitor.status();

  monitor.enter("finish");
  absl::StatusOr<Result> result = result_of(pool, *state);
  state->release(pool);
  if (!result.ok()) return result;
  result->outcome = monitor.outcome();
  result->beyond_chance = found->beyond_chance;
  return result;
}

template <typename M>
absl::StatusOr<Fit> Solver<M>::score(Pool& pool, const SearchGraph& graph, M model, Cover cover,
                                     const Cover& given) {
  std::vector<CommunityId> order(cover.size());
  std::iota(order.begin(), order.end(), 0);
  const State<M> state(pool, graph, std::move(model), std::move(cover));
  return describe(pool, state, order, given);
}

}  // namespace moses
