// The search that grows communities from seed edges: which passes run, in what order, and for how
// long.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/control/monitor.h"
#include "engine/model/portable_math.h"
#include "engine/parallel/seeded/passes.h"
#include "engine/parallel/tuning.h"

namespace moses {

template <SeededModel M>
class SeededSearch {
 public:
  SeededSearch(Pool& pool, State<M>& state, Monitor& monitor, const Tuning& tuning,
               std::uint64_t seed)
      : pool_(pool),
        state_(state),
        monitor_(monitor),
        tuning_(hastened(tuning, state.graph().num_arcs(), state.graph().is_very_skewed(),
                         M::kRatesDiffer)),
        passes_(pool, state, monitor, tuning_, seed) {}
  SeededSearch(const SeededSearch&) = delete;

  void run() {
    if (state_.num_communities() == 0) phase(kStartUp, [&] { start(); });
    climb();
  }

  // A search from an empty cover that may be thrown away, so to the caller all of it is start-up.
  // With a background, it starts boldly: as if other communities already explained so many edges
  // that this density is left. That finds communities which pay only together. Returns false if
  // even so no seed gains, or if that start stays far behind the objective to beat.
  bool run_as_restart(std::optional<double> background, Score to_beat) {
    is_restart_ = true;
    bool has_start = true;
    phase(kStartUp, [&] {
      if (background) {
        has_start = start_boldly(*background) && may_beat(to_beat);
      } else {
        start();
      }
    });
    if (has_start) climb();
    return has_start;
  }

  // On an empty cover: the density that a search would start from, if any gains.
  std::optional<double> probe() { return starting_density(start_.first_density); }

  // On an empty cover, with so little background that even a triangle pays: the share of the seeds
  // that then grow into cliques.
  double share_in_cliques(double background) {
    state_.assume_background(background);
    state_.assume_density(pool_, start_.first_bold_density);
    const std::vector<double> gains = passes_.probe({.lookahead = start_.lookahead});
    const auto gaining = std::ranges::count_if(gains, [](double gain) { return gain > 0; });
    return static_cast<double>(gaining) /
           static_cast<double>(std::max<std::size_t>(gains.size(), 1));
  }

  // One round on what a change of the graph has touched. Tuning and seeds go on whatever they gain,
  // as the change bounds their work.
  void mend(const Focus& focus) {
    passes_.narrow_to(focus);
    monitor_.next_round();
    phase("tune", [&] { passes_.tune(1, {}); });
    phase("prune", [&] { passes_.prune(Scope::kDoubtful); });
    phase("expand", [&] {
      passes_.expand(std::min<ArcId>(focus.seeds().size(), draws()),
                     {.lookahead = rounds_.lookahead, .denser = true}, {},
                     [&] { return !is_spent(); });
    });
    reshape();
    phase("tune", [&] { passes_.tune(1, prices_.tuning); });
    phase(kConnect, [&] { passes_.connect(); });
    revise("prune", Revision::kRemove);
    if (focus.is_slight()) return phase("refit", [&] { state_.refit(pool_); });
    phase("prune", [&] { prune_to_the_end(); });
  }

 private:
  template <typename Body>
  void phase(std::string_view name, Body&& body) {
    monitor_.phase(is_restart_ ? kStartUp : name, state_, body);
  }

  void start() {
    const double density = starting_density(start_.first_density).value_or(start_.blind_density);
    grow_cores(density, start_.fits_cores ? Effort::kStep : Effort::kHurry);
    swell_cores(density);
  }

  bool start_boldly(double background) {
    state_.assume_background(background);
    const std::optional<double> density = starting_density(start_.first_bold_density);
    density ? grow_cores(*density, Effort::kStep) : state_.refit(pool_);
    return density.has_value();
  }

  // A bold start takes all nodes to be alike, so it is judged only once their weights are fitted.
  bool may_beat(Score objective) {
    const auto is_near = [&] {
      return to_nats(objective - state_.objective()) <=
             tuning_.restarts.most_behind * to_nats(-objective);
    };
    if (!is_near()) state_.refit(pool_, Effort::kConverge);
    return is_near();
  }

  void grow_cores(double density, Effort fit) {
    state_.assume_density(pool_, density);
    passes_.expand(draws(), {.lookahead = start_.lookahead}, prices_.cores);
    state_.refit(pool_, fit);
  }

  // Grows the same seeds at falling densities, and takes the one that gains most.
  std::optional<double> starting_density(double density) {
    std::vector<double> best;
    std::optional<double> chosen;
    for (int step = 0; step < start_.densities && !monitor_.should_stop();
         ++step, density *= start_.density_step) {
      state_.assume_density(pool_, density);
      std::vector<double> gains = passes_.probe({.lookahead = start_.lookahead});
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
  // how much looser the communities want to be, and it falls by a little more again.
  void swell_cores(double assumed) {
    if (state_.num_communities() == 0) return;
    const double fitted = state_.density();
    const double share =
        std::clamp(start_.swelling * fitted / assumed, start_.least_swelling, start_.most_swelling);
    const double floor = std::min(portable::chance(state_.model().background()), fitted);
    state_.assume_density(pool_, floor + share * (fitted - floor));
    passes_.tune(rounds_.tune_share, prices_.swelling);
    passes_.revise(Revision::kRemove, 0);  // those that others have swallowed
    state_.refit(pool_);
  }

  void climb() {
    const Economy<M>& economy = passes_.economy();
    // A round's gain begins with the fit before it, and the closing fit takes the place of the
    // last.
    for (Score before = state_.objective(); !monitor_.should_stop();) {
      const bool is_whole = run_round();
      const double gain = to_nats(state_.objective() - std::exchange(before, state_.objective()));
      if (gain <= rounds_.tolerance * economy.thrift() * economy.explained() || is_spent()) break;
      if (is_whole) phase("refit", [&] { state_.refit(pool_); });
    }
    phase(kConnect, [&] { passes_.connect(); });
    phase("prune", [&] { prune_to_the_end(); });
  }

  // Returns whether it went beyond the seeds.
  bool run_round() {
    if (!is_restart_) monitor_.next_round();
    revise("prune", Revision::kRemove);
    const Score before = state_.objective();
    phase("expand", [&] {
      passes_.expand(draws(), {.lookahead = rounds_.lookahead, .denser = true}, prices_.expansion,
                     [&] { return !is_spent(); });
    });
    const double gain = to_nats(state_.objective() - before);
    if (gain < rounds_.least_expansion * passes_.economy().explained()) return false;
    reshape();
    phase("tune", [&] { passes_.tune(rounds_.tune_share, prices_.tuning); });
    return true;
  }

  void reshape() {
    if (!rounds_.revises) return;
    revise("merge", Revision::kMerge);
    revise("merge", Revision::kBlend);
    revise("split", Revision::kSplit);
    revise("regrow", Revision::kRegrow);
  }

  bool is_spent() {
    const Economy<M>& economy = passes_.economy();
    return state_.graph().is_skewed() &&
           economy.in_passes(passes_.work()) * economy.thrift() > rounds_.most_passes;
  }

  void revise(std::string_view name, Revision revision) {
    if (is_spent()) return;
    phase(name, [&] { passes_.revise(revision, rounds_.revise_share); });
  }

  // Fits and prunes in turn, until every community gains.
  void prune_to_the_end() {
    for (Scope scope = Scope::kAll;;) {
      const bool hurries = scope == Scope::kDoubtful || monitor_.should_stop();
      state_.refit(pool_, hurries ? Effort::kHurry : Effort::kConverge);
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
  Tuning tuning_;
  const Tuning::Start& start_ = tuning_.start;
  const Tuning::Rounds& rounds_ = tuning_.rounds;
  const Tuning::Prices& prices_ = tuning_.prices;
  Passes<M> passes_;
  bool is_restart_ = false;
};

}  // namespace moses
