// Included by one source file for each model, which instantiates Solver with it.
#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/parallel/search.h"
#include "engine/reference/search.h"
#include "engine/solver.h"
#include "engine/state/describe.h"
#include "graph/runtime/sort.h"

namespace moses {

template <typename M>
absl::StatusOr<Result> Solver<M>::detect(Pool& pool, const SearchGraph& graph, Cover initial,
                                         const Options& options, const Tuning& tuning,
                                         Monitor& monitor) {
  State<M> state(pool, graph, std::move(initial));
  if (graph.num_edges() > 0) {
    if (options.engine == Engine::kReference) {
      Pool one_thread(1);
      ReferenceSearch<M>(one_thread, state, monitor, options).run();
    } else {
      ParallelSearch<M>(pool, state, monitor, tuning, options.seed).run();
    }
  }
  if (!monitor.status().ok()) return monitor.status();

  pool.ledger().enter("finish");
  Buffer<CommunityId> order =
      pool.gather<CommunityId>(state.num_ids(), 4096, [&](CommunityId q, auto& out) {
        if (!state.community(q).members.empty()) out.push_back(q);
      });
  merge_sort(pool, order, [&](CommunityId p, CommunityId q) {
    const Community& one = state.community(p).members;
    const Community& other = state.community(q).members;
    return one.size() != other.size() ? one.size() > other.size() : one < other;
  });
  Result result{.cover = Cover(order.size()),
                .fit = describe(pool, state, order),
                .outcome = monitor.outcome(),
                .degree_dispersion = degree_dispersion(pool, state),
                .times = {}};
  pool.for_each(order.size(), 256,
                [&](std::size_t i) { result.cover[i] = state.community(order[i]).members; });
  state.release(pool);
  return result;
}

template <typename M>
Fit Solver<M>::score(Pool& pool, const SearchGraph& graph, Cover cover) {
  std::vector<CommunityId> order(cover.size());
  std::iota(order.begin(), order.end(), 0);
  const State<M> state(pool, graph, std::move(cover));
  return describe(pool, state, order);
}

}  // namespace moses
