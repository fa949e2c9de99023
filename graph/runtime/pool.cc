#include "graph/runtime/pool.h"

#include "graph/runtime/limits.h"

namespace moses {

Pool::Pool(int threads)
    : clocks_(allowed_threads(std::min(threads > 0 ? threads : available_threads(), kMaxThreads))),
      arena_(static_cast<int>(clocks_.size())) {}

void Pool::for_blocks(std::size_t n, std::size_t grain, absl::FunctionRef<void(Block)> body) {
  if (n == 0) return;
  if (n <= grain) {  // A lone task is serial time, and the ledger counts it so.
    body({.begin = 0, .end = n, .index = 0, .worker = 0});
    return;
  }
  const Stopwatch loop;
  arena_.run(count_blocks(n, grain), [&](std::size_t index, int worker) {
    const Stopwatch task;
    body({index * grain, std::min(n, (index + 1) * grain), index, worker});
    const double seconds = task.seconds();
    WorkerClock& clock = clocks_[worker];
    clock.work += seconds;
    clock.longest_task = std::max(clock.longest_task, seconds);
  });
  WorkerClock total;
  for (WorkerClock& clock : clocks_) {
    total.work += clock.work;
    total.longest_task = std::max(total.longest_task, clock.longest_task);
    clock = {};
  }
  ledger_.add_loop(loop.seconds(), total.work, total.longest_task);
}

}  // namespace moses
