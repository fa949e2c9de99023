// The parallel search: which passes run, in what order, and for how long.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "engine/model/portable_math.h"
#include "engine/monitor.h"
#include "engine/parallel/passes.h"
#include "engine/parallel/tuning.h"

namespace moses {

template <CommunityModel M>
class ParallelSearch {
 public:
  ParallelSearch(Pool& pool, State<M>& state, Monitor& monitor, const Tuning& tuning,
                 std::uint64_t seed)
      : pool_(pool),
        state_(state),
        monitor_(monitor),
        start_(tuning.start),
        rounds_(tuning.rounds),
        passes_(pool, state, monitor, tuning, seed) {}

  void run() {
    if (state_.num_communities() == 0) monitor_.phase(kStartUp, state_, [&] { start_up(); });
    while (!monitor_.should_stop()) {
      const Score before = state_.objective();
      run_round();
      if (to_nats(state_.objective() - before) <= rounds_.tolerance * explained()) break;
    }
    monitor_.phase("prune", state_, [&] {
      do {
        state_.refit(pool_, monitor_.should_stop() ? Effort::kHurry : Effort::kConverge);
      } while (passes_.prune(Scope::kAll) > 0);
    });
  }

 private:
  // Seeds find dense cores, and a density fitted to those would keep them apart for ever. So the
  // cores swell once at a much lower density, before the fit takes over.
  void start_up() {
    state_.assume_density(pool_, starting_density());
    passes_.expand(draws(), start_.lookahead, Seeding::kUsualRate);
    state_.refit(pool_);
    if (state_.num_communities() == 0) return;
    const double floor = std::min(portable::chance(state_.model().background()), state_.density());
    state_.assume_density(pool_, floor + start_.swelling * (state_.density() - floor));
    passes_.tune(rounds_.tune_share);
    state_.refit(pool_);
  }

  // Grows the same seeds at falling densities, and takes the one that gains most. A dense start
  // breaks communities up, so down to a middling density it is enough to come near the best.
  double starting_density() {
    std::vector<double> best;
    double chosen = 0.5;
    double density = start_.first_density;
    for (int step = 0; step < start_.densities && !monitor_.should_stop();
         ++step, density *= start_.density_step) {
      state_.assume_density(pool_, density);
      std::vector<double> gains = passes_.probe(start_.lookahead);
      if (best.empty()) best.resize(gains.size());
      const std::size_t seeds = std::min(best.size(), gains.size());
      const double gain = std::accumulate(gains.data(), gains.data() + seeds, 0.0);
      const double best_gain = std::accumulate(best.data(), best.data() + seeds, 0.0);
      if (gain < (density > start_.middling_density ? start_.near : start_.better) * best_gain)
        break;
      if (gain > 0) chosen = density;
      if (gain > best_gain) best = std::move(gains);
    }
    return chosen;
  }

  void run_round() {
    monitor_.next_round();
    monitor_.phase("prune", state_, [&] { passes_.prune(Scope::kChanged); });
    const Score before = state_.objective();
    monitor_.phase("expand", state_,
                   [&] { passes_.expand(draws(), rounds_.lookahead, Seeding::kAlsoDenser); });
    if (to_nats(state_.objective() - before) < rounds_.least_expansion * explained()) return;
    monitor_.phase("tune", state_, [&] { passes_.tune(rounds_.tune_share); });
    if (rounds_.revises) {
      revise("merge", Revision::kMerge);
      revise("split", Revision::kSplit);
      revise("regrow", Revision::kRegrow);
    }
    monitor_.phase("refit", state_, [&] { state_.refit(pool_); });
  }

  void revise(std::string_view name, Revision revision) {
    const double mean_worth = explained() / static_cast<double>(state_.num_communities() + 1);
    const Score least_gain = to_score(rounds_.tolerance * mean_worth);
    monitor_.phase(name, state_,
                   [&] { passes_.revise(revision, rounds_.revise_share, least_gain); });
  }

  ArcId draws() const {
    const auto draws = static_cast<ArcId>(rounds_.seeds_per_node * state_.graph().num_nodes());
    return std::max(draws, std::min<ArcId>(rounds_.fewest_seeds, state_.graph().num_arcs()));
  }

  // In nats, how much better than a random graph the cover is.
  double explained() const {
    return std::max(to_nats(state_.objective()) - state_.graph().random_log_likelihood(), 1.0);
  }

  Pool& pool_;
  State<M>& state_;
  Monitor& monitor_;
  Tuning::Start start_;
  Tuning::Rounds rounds_;
  Passes<M> passes_;
};

}  // namespace moses
