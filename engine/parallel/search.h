// One parallel search: which passes run, in what order, and for how long.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <string_view>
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
        prices_(tuning.prices),
        passes_(pool, state, monitor, tuning, seed) {}

  void run() {
    if (state_.num_communities() == 0) {
      phase(kStartUp, [&] {
        grow_cores();
        swell_cores();
      });
    }
    climb();
  }

  // From an empty cover, but as if other communities already explained most edges, so that the
  // background has this density. That finds communities which pay only together. Returns false, and
  // leaves the cover empty, if even so no seed gains.
  bool run_boldly(double background) {
    is_bold_ = true;
    bool has_start = false;
    phase(kStartUp, [&] {
      state_.assume_background(background);
      has_start = grow_cores();
    });
    if (has_start) climb();
    return has_start;
  }

 private:
  // A bold search may be thrown away, so to the caller all of it is start-up.
  template <typename Body>
  void phase(std::string_view name, Body&& body) {
    monitor_.phase(is_bold_ ? kStartUp : name, state_, body);
  }

  // Returns whether it tried.
  bool grow_cores() {
    const Expansion how = {.lookahead = start_.lookahead};
    const std::optional<double> density = starting_density(how);
    const bool tries = density || !is_bold_;
    if (tries) {
      assumed_density_ = density.value_or(start_.blind_density);
      state_.assume_density(pool_, assumed_density_);
      passes_.expand(draws(), how);
    }
    state_.refit(pool_);
    return tries;
  }

  // Grows the same seeds at falling densities, and takes the one that gains most.
  std::optional<double> starting_density(const Expansion& how) {
    std::vector<double> best;
    std::optional<double> chosen;
    double density = is_bold_ ? start_.first_bold_density : start_.first_density;
    for (int step = 0; step < start_.densities && !monitor_.should_stop();
         ++step, density *= start_.density_step) {
      state_.assume_density(pool_, density);
      std::vector<double> gains = passes_.probe(how);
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

  // Seeds find dense cores, and a density fitted to those would keep them apart for ever. So they
  // swell once at a lower density. The fit has just fallen from the assumed density, which shows
  // how much looser the communities want to be, and it falls by as much again.
  void swell_cores() {
    if (state_.num_communities() == 0) return;
    const double fitted = state_.density();
    const double share = std::clamp(start_.swelling * fitted / assumed_density_,
                                    start_.least_swelling, start_.most_swelling);
    const double floor = std::min(portable::chance(state_.model().background()), fitted);
    state_.assume_density(pool_, floor + share * (fitted - floor));
    passes_.tune(rounds_.tune_share, prices_.swelling);
    passes_.revise(Revision::kRemove, 0);  // those that others have swallowed
    state_.refit(pool_);
  }

  void climb() {
    const Economy<M>& economy = passes_.economy();
    while (!monitor_.should_stop()) {
      const Score before = state_.objective();
      run_round();
      const double gain = to_nats(state_.objective() - before);
      if (gain <= rounds_.tolerance * economy.thrift() * economy.explained()) break;
      if (is_spent()) break;
    }
    phase("prune", [&] { prune_to_the_end(); });
  }

  void run_round() {
    if (!is_bold_) monitor_.next_round();
    revise("prune", Revision::kRemove);
    const Score before = state_.objective();
    phase("expand", [&] {
      passes_.expand(draws(), {.lookahead = rounds_.lookahead, .denser = true},
                     [&] { return !is_spent(); });
    });
    const double gain = to_nats(state_.objective() - before);
    if (gain < rounds_.least_expansion * passes_.economy().explained()) return;
    if (rounds_.revises) {
      revise("merge", Revision::kMerge);
      revise("merge", Revision::kBlend);
      revise("split", Revision::kSplit);
      revise("regrow", Revision::kRegrow);
    }
    phase("tune", [&] { passes_.tune(rounds_.tune_share, prices_.tuning); });
    phase("refit", [&] { state_.refit(pool_); });
  }

  bool is_spent() {
    const Economy<M>& economy = passes_.economy();
    return economy.in_passes(passes_.work()) * economy.thrift() > rounds_.most_passes;
  }

  void revise(std::string_view name, Revision revision) {
    if (is_spent()) return;
    phase(name, [&] { passes_.revise(revision, rounds_.revise_share); });
  }

  // Fits and prunes in turn, until every community gains.
  void prune_to_the_end() {
    for (Scope scope = Scope::kAll;;) {
      state_.refit(pool_, monitor_.should_stop() ? Effort::kHurry : Effort::kConverge);
      const auto pruned = static_cast<double>(passes_.prune(scope));
      if (pruned == 0) return;
      const bool were_few =
          pruned < rounds_.few_pruned * static_cast<double>(state_.num_communities());
      scope = were_few ? Scope::kDoubtful : Scope::kAll;
    }
  }

  ArcId draws() const {
    const auto draws = static_cast<ArcId>(rounds_.seeds_per_node * state_.graph().num_nodes());
    return std::max(draws, std::min<ArcId>(rounds_.fewest_seeds, state_.graph().num_arcs()));
  }

  Pool& pool_;
  State<M>& state_;
  Monitor& monitor_;
  Tuning::Start start_;
  Tuning::Rounds rounds_;
  Tuning::Prices prices_;
  Passes<M> passes_;
  double assumed_density_ = 1;
  bool is_bold_ = false;
};

}  // namespace moses
