// A search climbs by single communities, but some pay only together: each explains too few edges to
// lower the background, and all of them do. So bold searches follow the first where they are cheap
// or where it found next to nothing, and whole covers compete at their fitted parameters.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "engine/parallel/seeded/search.h"

namespace moses {

template <SeededModel M>
std::unique_ptr<State<M>> search_with_restarts(Pool& pool, std::unique_ptr<State<M>> best,
                                               Monitor& monitor, const Tuning& tuning, Model model,
                                               std::uint64_t seed) {
  const SearchGraph& graph = best->graph();
  const bool resumes = best->num_communities() > 0;
  const Score empty = best->objective();
  if (!resumes && tuning.start.follows_default) {
    best = search_with_restarts(pool, std::move(best), monitor, tuning_for(Preset::kDefault, model),
                                model, seed);
  }
  SeededSearch<M>(pool, *best, monitor, tuning, seed).run();
  if (resumes) return best;

  const Tuning::Restarts& restarts = tuning.restarts;
  std::size_t count = std::min<ArcId>(restarts.affordable_edges / graph.num_edges(), restarts.most);
  if (to_nats(best->objective() - empty) < restarts.next_to_nothing * to_nats(-empty)) {
    count = std::max(count, restarts.fewest_if_nothing);
  }
  const double density = static_cast<double>(graph.num_edges()) / graph.num_pairs();
  // Once each start has been tried, the best one gets the remaining seeds.
  std::optional<double> best_background;
  for (std::size_t i = 0; i < count && !monitor.should_stop(); ++i) {
    const std::optional<double> background =
        i < restarts.backgrounds.size() ? density * restarts.backgrounds[i] : best_background;
    auto state = std::make_unique<State<M>>(pool, graph);
    SeededSearch<M> search(pool, *state, monitor, tuning, Random(seed, i).next());
    if (search.run_as_restart(background) && state->objective() > best->objective()) {
      best.swap(state);
      best_background = background;
    }
  }
  // Communities that pay only together may also lose together.
  if (best->objective() < empty) best = std::make_unique<State<M>>(pool, graph);
  return best;
}

}  // namespace moses
