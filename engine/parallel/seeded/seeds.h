#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

#include "engine/parallel/tuning.h"
#include "graph/runtime/random.h"
#include "moses/graph.h"

namespace moses {

// Which arcs seed the next batch of expansions, and how many.
class Seeds {
 public:
  Seeds(ArcId arcs, std::uint64_t seed, const Tuning::Batches& tuning)
      : tuning_(tuning), arcs_(std::max<ArcId>(arcs, 1)) {
    choose_stride(arcs_, Random(seed));
  }

  // From now on, the seeds are among these.
  void narrow_to(std::span<const ArcId> arcs, std::uint64_t seed) {
    chosen_ = arcs;
    choose_stride(std::max<ArcId>(arcs.size(), 1), Random(seed));
  }

  std::size_t batch() const { return batch_; }
  ArcId arc(std::size_t ticket) const {
    return chosen_.empty() ? place(ticket) : chosen_[place(ticket)];
  }

  void begin_pass() {
    batch_ = std::min(batch_, std::max(batch_ / tuning_.first_part, tuning_.useful_seeds));
    giants_ = tuning_.first_giants;
  }

  // What the batch's nth seed may cost.
  Work allowance(std::size_t n) const {
    if (n < giants_) return kAnyWork;
    return std::max(static_cast<Work>(tuning_.giant_share * static_cast<double>(arcs_)),
                    tuning_.least_giant);
  }

  struct Harvest {
    std::size_t seeds;
    std::size_t proposals;
    std::size_t commits;
    std::size_t edges;       // in all proposals
    std::size_t kept_edges;  // in the commits
    Work work;
  };

  // Early seeds find the same few communities many times over, and later ones seldom clash. So
  // batches grow while most proposals commit and their memory stays well below the graph's.
  void advance(const Harvest& harvest) {
    const auto is_crowded = [&](std::size_t lost, std::size_t all) {
      return 100 * lost > tuning_.crowded_percent * all;
    };
    first_ = place(harvest.seeds);
    giants_ = is_crowded(harvest.edges - harvest.kept_edges, harvest.edges)
                  ? std::max(giants_ / 2, tuning_.fewest_giants)
                  : std::min(2 * giants_, tuning_.most_seeds);
    const std::size_t lost = harvest.proposals - harvest.commits;
    const std::size_t room = tuning_.room(arcs_);
    if (harvest.edges > room) {
      batch_ = std::max(batch_ / 2, tuning_.first_seeds);
    } else if (is_crowded(lost, harvest.proposals) && lost > tuning_.few_lost) {
      batch_ = std::max(batch_ / 2, tuning_.useful_seeds);
    } else if (harvest.seeds == batch_ && 2 * harvest.edges <= room &&
               harvest.work <= tuning_.work_per_room * room &&
               lost <= tuning_.calm_percent * harvest.proposals / 100 + tuning_.spare_lost) {
      batch_ = std::min(batch_ * 2, tuning_.most_seeds);
    }
  }

 private:
  // A stride near the golden section and prime to the period visits each place once in it, and
  // keeps the seeds of one batch far apart.
  void choose_stride(ArcId period, Random random) {
    period_ = period;
    first_ = random.below(period);
    stride_ = static_cast<ArcId>(static_cast<double>(period) * (0.608 + 0.02 * random.unit()));
    while (std::gcd(stride_, period) != 1) ++stride_;
  }
  ArcId place(std::size_t ticket) const { return (first_ + ticket * stride_) % period_; }

  Tuning::Batches tuning_;
  ArcId arcs_;
  std::span<const ArcId> chosen_;
  ArcId period_ = 1;
  ArcId first_ = 0;
  ArcId stride_ = 1;
  std::size_t batch_ = tuning_.first_seeds;
  std::size_t giants_ = tuning_.first_giants;
};

}  // namespace moses
