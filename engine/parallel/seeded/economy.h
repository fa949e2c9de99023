// Decides when a pass has stopped paying. Its gains are paid into a balance, its work is charged to
// it, and it ends in debt. Work is counted and not timed, so results repeat.
#pragma once

#include <algorithm>

#include "engine/parallel/tuning.h"
#include "engine/state/state.h"

namespace moses {

template <SeededModel M>
class Economy {
 public:
  Economy(const State<M>& state, const Tuning::Economy& tuning) : state_(state), tuning_(tuning) {}

  // In nats, how much better than a random graph the cover is.
  double explained() const {
    return std::max(to_nats(state_.objective()) - state_.graph().random_log_likelihood(), 1.0);
  }

  // A small graph can afford to work for this share of the gains that a large one asks.
  double thrift() const {
    return std::clamp(arcs() / static_cast<double>(tuning_.large_arcs), tuning_.least_thrift, 1.0);
  }

  double in_passes(Work work) const { return static_cast<double>(work) / arcs(); }

  bool is_barren(Work in_vain) const {
    return in_passes(in_vain) * thrift() > tuning_.barren_passes;
  }

  Work longest_task(Work times = 1) const {
    if (!state_.graph().is_very_skewed()) return kAnyWork;
    return times *
           std::max(static_cast<Work>(tuning_.longest_share * arcs()), tuning_.least_longest);
  }

  // The highest balance, in nats. It keeps early gains from paying for a long, barren tail.
  double limit(const Price& price) const {
    return price.credit * explained() + tuning_.least_credit;
  }

  // Returns whether the pass goes on.
  bool settle(double& balance, Score gain, Work work, const Price& price) const {
    const double charge = in_passes(work) * price.per_pass * thrift() * explained();
    balance = std::min(balance + to_nats(gain) - charge, limit(price));
    return balance >= 0;
  }

 private:
  double arcs() const { return static_cast<double>(state_.graph().num_arcs()); }

  const State<M>& state_;
  Tuning::Economy tuning_;
};

}  // namespace moses
