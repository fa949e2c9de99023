// The search of the models whose communities grow from seeds, by either engine.
#pragma once

#include <memory>
#include <utility>

#include "engine/parallel/restarts.h"
#include "engine/reference/search.h"
#include "engine/solver.h"

namespace moses {

template <SeededModel M>
absl::StatusOr<Found<M>> find_cover(Pool& pool, const SearchGraph& graph, M model, Cover initial,
                                    const Options& options, const Tuning& tuning,
                                    Monitor& monitor) {
  auto state = std::make_unique<State<M>>(pool, graph, std::move(model), std::move(initial));
  if (graph.num_edges() == 0) return Found<M>{std::move(state)};
  if (options.engine == Engine::kParallel) {
    return Found<M>{
        search_with_restarts(pool, std::move(state), monitor, tuning, options.model, options.seed)};
  }
  Pool one_thread(1);
  ReferenceSearch<M>(one_thread, *state, monitor, options).run();
  return Found<M>{std::move(state)};
}

template <SeededModel M>
void mend_cover(Pool& pool, State<M>& state, const Focus& focus, const Options& /*options*/,
                const Tuning& tuning, Monitor& monitor) {
  ParallelSearch<M>(pool, state, monitor, tuning, focus.seed()).mend(focus);
}

}  // namespace moses
