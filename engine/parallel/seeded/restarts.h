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
class Restarts {
 public:
  using Best = std::unique_ptr<State<M>>;

  Restarts(Pool& pool, const SearchGraph& graph, Monitor& monitor, const Tuning& tuning,
           Model model, std::uint64_t seed)
      : pool_(pool),
        graph_(graph),
        monitor_(monitor),
        tuning_(tuning),
        model_(model),
        seed_(seed) {}

  Best run(Best start) const {
    return start->num_communities() > 0 ? resume(std::move(start)) : begin(std::move(start));
  }

 private:
  Best empty_state() const { return std::make_unique<State<M>>(pool_, graph_); }
  SeededSearch<M> search_of(State<M>& state, std::uint64_t seed) const {
    return {pool_, state, monitor_, tuning_, seed};
  }

  bool has_next_to_nothing(const State<M>& state, Score empty) const {
    return to_nats(state.objective() - empty) < tuning_.restarts.next_to_nothing * to_nats(-empty);
  }

  // The density of a given cover holds the search there. So one that explains next to nothing, or
  // is looser than any start would make it, must beat a search from the empty cover.
  Best resume(Best best) const {
    search_of(*best, seed_).run();
    if (monitor_.should_stop()) return best;
    monitor_.enter(kStartUp);
    Best trial = empty_state();
    if (!has_next_to_nothing(*best, trial->objective()) &&
        best->density() >=
            tuning_.restarts.too_loose * search_of(*trial, seed_).probe().value_or(0))
      return best;
    trial = begin(empty_state());
    return std::move(trial->objective() > best->objective() ? trial : best);
  }

  Best begin(Best best) const {
    const Score empty = best->objective();
    if (tuning_.start.follows_default) {
      const Tuning usual = tuning_for(Preset::kDefault, model_);
      best = Restarts(pool_, graph_, monitor_, usual, model_, seed_).begin(std::move(best));
    }
    search_of(*best, seed_).run();

    const Tuning::Restarts& restarts = tuning_.restarts;
    std::size_t count =
        std::min<ArcId>(restarts.affordable_edges / graph_.num_edges(), restarts.most);
    if (has_next_to_nothing(*best, empty)) count = std::max(count, restarts.fewest_if_nothing);
    const auto wins = [&](std::size_t i, std::optional<double> background) {
      Best state = empty_state();
      if (!search_of(*state, Random(seed_, i).next())
               .run_as_restart(background, best->objective()) ||
          state->objective() <= best->objective())
        return false;
      best.swap(state);
      return true;
    };
    const double density = static_cast<double>(graph_.num_edges()) / graph_.num_pairs();
    // Once each start has been tried, the best one gets the remaining seeds.
    std::optional<double> best_background;
    for (std::size_t i = 0; i < count && !monitor_.should_stop(); ++i) {
      const std::optional<double> background =
          i < restarts.backgrounds.size() ? density * restarts.backgrounds[i] : best_background;
      if (wins(i, background)) best_background = background;
    }

    // The more nodes, the lower the background must be before the smallest cliques pay. At this one
    // triangles do, and paths do not. It can only come true if nearly all edges lie in cliques.
    const double nodes = graph_.num_nodes();
    const double lowest =
        std::min(1 / (nodes * std::sqrt(nodes)), density * restarts.backgrounds.back());
    if (has_next_to_nothing(*best, empty) && !monitor_.should_stop() &&
        search_of(*empty_state(), seed_).share_in_cliques(lowest) >= restarts.nearly_all)
      wins(count, lowest);
    // Communities that pay only together may also lose together.
    return best->objective() < empty ? empty_state() : std::move(best);
  }

  Pool& pool_;
  const SearchGraph& graph_;
  Monitor& monitor_;
  const Tuning& tuning_;
  Model model_;
  std::uint64_t seed_;
};

}  // namespace moses
