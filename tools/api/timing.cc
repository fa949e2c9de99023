#include "tools/api/timing.h"

#include <algorithm>
#include <string>

namespace moses::api {
namespace {

JsonObject parallelism_of(const PhaseRecord& phase) {
  JsonObject seconds;
  JsonObject speedup;
  for (std::size_t i = 0; i < kProjectedCores.size(); ++i) {
    const std::string cores = std::to_string(kProjectedCores[i]);
    const double bound = phase.serial() + phase.projected_loops[i];
    seconds.add(cores, bound);
    speedup.add(cores, bound > 0 ? (phase.serial() + phase.work) / bound : 1);
  }
  return JsonObject()
      .add("work", phase.work)
      .add("longest_task", phase.longest_task)
      .add("serial", phase.serial())
      .add("loops", phase.loops)
      .add("projected_seconds", seconds)
      .add("projected_speedup", speedup);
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
