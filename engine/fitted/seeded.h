// A model whose communities grow from seeds, by either engine.
#pragma once

#include <memory>
#include <utility>

#include "engine/fitted/fitted_as.h"
#include "engine/parallel/seeded/restarts.h"
#include "engine/reference/search.h"

namespace moses {

template <SeededModel M>
class FittedBySeeds final : public FittedAs<M> {
 public:
  using FittedAs<M>::FittedAs;

  double dispersion(Pool& pool) const override { return degree_dispersion(pool, this->state()); }

 private:
  using typename FittedAs<M>::Found;
  using Run = Fitted::Run;

  M make_model(Pool& pool, const Options& /*options*/) const override {
    return M(pool, this->graph_);
  }

  absl::StatusOr<Found> search_all(const Run& run, M model, Cover initial) const override {
    const auto& [pool, monitor, options, tuning] = run;
    auto state =
        std::make_unique<State<M>>(pool, this->graph_, std::move(model), std::move(initial));
    if (this->graph_.num_edges() == 0) return state;
    if (options.engine == Engine::kParallel) {
      return Restarts<M>(pool, this->graph_, monitor, tuning, options.model, options.seed)
          .run(std::move(state));
    }
    Pool one_thread(1);
    ReferenceSearch<M>(one_thread, *state, monitor, options).run();
    return state;
  }

  void search_part(const Run& run, State<M>& state, const Focus& focus) const override {
    SeededSearch<M>(run.pool, state, run.monitor, run.tuning, focus.seed()).mend(focus);
  }
};

}  // namespace moses
