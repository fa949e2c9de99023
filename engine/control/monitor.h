// The search's link to its caller: time, cancellation, progress and verification.
#pragma once

#include <algorithm>
#include <atomic>
#include <string_view>

#include "absl/status/status.h"
#include "engine/state/verify.h"
#include "moses/detect.h"

namespace moses {

// The phases of a search in which the objective may fall. The first works at trial densities.
inline constexpr std::string_view kStartUp = "start";
inline constexpr std::string_view kConnect = "connect";

class Monitor {
 public:
  Monitor(Pool& pool, const Options& options) : pool_(pool), options_(options) {}

  // Safe on any thread.
  bool should_stop() {
    if (options_.stop.stop_requested()) {
      outcome_ = Outcome::kStopped;
    } else if (options_.time_limit && clock_.seconds() >= *options_.time_limit) {
      outcome_ = Outcome::kTimeLimit;
    }
    return !status_.ok() || outcome_ != Outcome::kFinished;
  }

  // Why should_stop said yes, if it ever did.
  Outcome outcome() const { return outcome_; }

  // The caller's, for a search within this one. It has the time that is left.
  Options options_within() const {
    Options options = options_;
    if (options.time_limit)
      options.time_limit = std::max(*options.time_limit - clock_.seconds(), 0.0);
    return options;
  }

  // The first difference that verification found.
  const absl::Status& status() const { return status_; }

  void next_round() { ++round_; }

  // While one of these lives, searches are on other graphs than the caller's. They count towards
  // the phase that it began in, and tell no progress.
  class Aside {
   public:
    explicit Aside(Monitor& monitor) : monitor_(monitor) { monitor_.is_aside_ = true; }
    Aside(const Aside&) = delete;
    ~Aside() { monitor_.is_aside_ = false; }

   private:
    Monitor& monitor_;
  };

  void enter(std::string_view phase) {
    if (!is_aside_) pool_.ledger().enter(phase);
  }

  void report(std::string_view phase, std::size_t communities, double ratio) const {
    if (options_.on_progress && !is_aside_)
      options_.on_progress({phase, round_, communities, ratio});
  }

  // Runs one phase of the search.
  template <CommunityModel M, typename Body>
  void phase(std::string_view name, const State<M>& state, Body&& body) {
    enter(name);
    body();
    report(name, state.num_communities(), state.ratio());
    if (options_.verify && status_.ok()) {
      enter("verify");
      status_ = verify(pool_, state);
    }
  }

 private:
  Pool& pool_;
  const Options& options_;
  Stopwatch clock_;
  std::atomic<Outcome> outcome_ = Outcome::kFinished;
  int round_ = 0;
  bool is_aside_ = false;
  absl::Status status_;
};

}  // namespace moses
