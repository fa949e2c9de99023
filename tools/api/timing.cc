#include "tools/api/timing.h"

#include <algorithm>
#include <bit>
#include <string>

namespace moses::api {
namespace {

// What the start and the end of a loop cost, in seconds. Tasks spread down a tree with a level for
// each doubling of the cores, and bench/kernels/loops.cc measures one level.
double fork_and_join(unsigned cores) {
  constexpr double kPerLevel = 4e-6;
  return kPerLevel * std::countr_zero(cores);
}

JsonObject parallelism_of(const PhaseRecord& phase) {
  JsonObject seconds;
  JsonObject speedup;
  JsonObject charged;
  for (std::size_t i = 0; i < kProjectedCores.size(); ++i) {
    const int cores = kProjectedCores[i];
    const std::string key = std::to_string(cores);
    const double bound = phase.serial() + phase.projected_loops[i];
    const auto over = [&](double time) {
      return time > 0 ? (phase.serial() + phase.work) / time : 1;
    };
    charged.add(key, over(bound + static_cast<double>(phase.loops) * fork_and_join(cores)));
    if (cores != 8 && cores != 32 && cores != 64) continue;  // Programs rely on just these keys.
    seconds.add(key, bound);
    speedup.add(key, over(bound));
  }
  return JsonObject()
      .add("work", phase.work)
      .add("longest_task", phase.longest_task)
      .add("serial", phase.serial())
      .add("loops", phase.loops)
      .add("projected_seconds", seconds)
      .add("projected_speedup", speedup)
      .add("projected_speedup_with_loops", charged);
}

}  // namespace

PhaseRecord sum_of(std::span<const PhaseRecord> phases) {
  PhaseRecord total;
  for (const PhaseRecord& phase : phases) {
    total.wall += phase.wall;
    total.in_loops += phase.in_loops;
    total.work += phase.work;
    total.longest_task = std::max(total.longest_task, phase.longest_task);
    total.loops += phase.loops;
    for (std::size_t i = 0; i < kProjectedCores.size(); ++i) {
      total.projected_loops[i] += phase.projected_loops[i];
    }
  }
  return total;
}

void add_timing(JsonObject& summary, std::span<const PhaseRecord> phases) {
  JsonObject seconds;
  JsonObject parallelism;
  for (const PhaseRecord& phase : phases) {
    seconds.add(phase.name, phase.wall);
    parallelism.add(phase.name, parallelism_of(phase));
  }
  const PhaseRecord total = sum_of(phases);
  summary.add("seconds", seconds.add("total", total.wall).add("serial", total.serial()));
  summary.add("parallelism", parallelism.add("total", parallelism_of(total)));
}

}  // namespace moses::api
