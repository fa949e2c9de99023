// What a parallel loop costs beyond its tasks.
#include <benchmark/benchmark.h>

#include <algorithm>

#include "graph/runtime/limits.h"
#include "graph/runtime/pool.h"

namespace moses {
namespace {

// Each thread gets one task that waits for 20 microseconds. "overhead" is the rest of the time.
void fork_and_join_of_a_loop(benchmark::State& timer) {
  constexpr double kTask = 20e-6;
  Pool pool(static_cast<int>(timer.range(0)));
  const Stopwatch all;
  while (timer.KeepRunning()) {
    pool.for_each(pool.threads(), 1, [](std::size_t /*task*/) {
      for (const Stopwatch task; task.seconds() < kTask;) benchmark::ClobberMemory();
    });
  }
  timer.counters["overhead"] = all.seconds() / static_cast<double>(timer.iterations()) - kTask;
}
BENCHMARK(fork_and_join_of_a_loop)
    ->RangeMultiplier(2)
    ->Range(2, std::max(available_threads(), 2))
    ->UseRealTime();

}  // namespace
}  // namespace moses
