// Included by one source file for each model, which instantiates Solver with it. That file also
// includes the find_cover and the mend_cover that suit the model.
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
std::unique_ptr<State<M>> state_of(Pool& pool, const SearchGraph& graph, M model, Start start) {
  std::vector<typename M::Load> rates;
  if constexpr (requires { model.resume(pool, *start.fit); }) {
    if (start.fit) rates = model.resume(pool, *start.fit);
  }
  std::span<const Overlap> overlaps;
  if (start.overlaps != nullptr) overlaps = *start.overlaps;
  return std::make_unique<State<M>>(pool, graph, std::move(model), std::move(start.cover), rates,
                                    overlaps);
}

// Mending cannot leave a poor start behind. So where a whole search costs little more, one is made
// too, and wins if it is clearly better.
template <typename M>
absl::StatusOr<Found<M>> update_cover(Pool& pool, const SearchGraph& graph, M model, Start start,
                                      const Focus& focus, const Options& options,
                                      const Tuning& tuning, Monitor& monitor) {
  Cover& initial = start.cover;
  if (initial.size() != options.count.value_or(initial.size()))
    return find_cover(pool, graph, std::move(model), std::move(initial), options, tuning, monitor);
  std::optional<M> unfitted;
  if (focus.deserves_whole_search(initial.empty())) unfitted.emplace(model);
  auto state = state_of(pool, graph, std::move(model), std::move(start));
  if (!focus.is_empty()) mend_cover(pool, *state, focus, options, tuning, monitor);
  monitor.phase("refit", *state, [] {});
  if (!unfitted || monitor.should_stop()) return Found<M>{std::move(state)};
  absl::StatusOr<Found<M>> whole =
      find_cover(pool, graph, *std::move(unfitted), {}, options, tuning, monitor);
  if (!whole.ok() || monitor.should_stop() ||
      whole->state->ratio() > state->ratio() - tuning.updates.clearly_better)
    return Found<M>{std::move(state)};
  return Found<M>{std::move(whole->state)};
}

template <typename M>
absl::StatusOr<Result> Solver<M>::detect(Pool& pool, const SearchGraph& graph, M model, Start start,
                                         const std::optional<Focus>& focus, const Options& options,
                                         const Tuning& tuning, Monitor& monitor) {
  Overlaps* const overlaps = start.overlaps;
  absl::StatusOr<Found<M>> found =
      focus ? update_cover(pool, graph, std::move(model), std::move(start), *focus, options, tuning,
                           monitor)
            : find_cover(pool, graph, std::move(model), std::move(start.cover), options, tuning,
                         monitor);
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

  // The last phase may have been of a search that lost.
  monitor.report("finish", state->num_communities(), state->ratio());
  monitor.enter("finish");
  absl::StatusOr<Result> result = result_of(pool, *state);
  if (overlaps != nullptr) list_overlaps(pool, *state, *overlaps);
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
