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
absl::StatusOr<Result> Solver<M>::detect(Pool& pool, const Network& network, Cover initial,
                                         const Options& options, Monitor& monitor) {
  State<M> state(pool, network, std::move(initial));
  if (network.num_edges() > 0) {
    if (options.engine == Engine::kReference) {
      Pool one_thread(1);
      ReferenceSearch<M>(one_thread, state, monitor, options).run();
    } else {
      ParallelSearch<M>(pool, state, monitor, options).run();
    }
  }
  if (!monitor.status().ok()) return monitor.status();

  pool.ledger().enter("finish");
  Buffer<GroupId> order =
      pool.gather<GroupId>(state.groups().size(), 4096, [&](GroupId q, auto& out) {
        if (!state.group(q).members.empty()) out.push_back(q);
      });
  merge_sort(pool, order, [&](GroupId p, GroupId q) {
    const Community& one = state.group(p).members;
    const Community& other = state.group(q).members;
    return one.size() != other.size() ? one.size() > other.size() : one < other;
  });
  Result result{.cover = Cover(order.size()),
                .fit = describe(pool, state, order),
                .outcome = monitor.outcome(),
                .degree_dispersion = degree_dispersion(pool, state),
                .times = {}};
  pool.for_each(order.size(), 256,
                [&](std::size_t i) { result.cover[i] = state.group(order[i]).members; });
  state.release(pool);
  return result;
}

template <typename M>
Fit Solver<M>::score(Pool& pool, const Network& network, Cover cover) {
  std::vector<GroupId> order(cover.size());
  std::iota(order.begin(), order.end(), 0);
  const State<M> state(pool, network, std::move(cover));
  return describe(pool, state, order);
}

}  // namespace moses
