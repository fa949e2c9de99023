// Two tasks of one loop write the same variable, the second long after the first has ended.
// ThreadSanitizer must report it: if it does not, the annotations in graph/runtime/arena.cc hide
// races.
#include <atomic>
#include <cstddef>
#include <thread>

#include "graph/runtime/pool.h"

int main() {
  moses::Pool pool(2);
  constexpr std::size_t kTasks = 100;
  std::atomic<std::size_t> started = 0;  // Relaxed, so it orders nothing.
  std::size_t shared = 0;
  pool.for_each(kTasks, 1, [&](std::size_t /*task*/) {
    const std::size_t rank = started.fetch_add(1, std::memory_order_relaxed);
    // The first task waits, so the other worker runs all the rest.
    while (rank == 0 && started.load(std::memory_order_relaxed) < kTasks) std::this_thread::yield();
    if (rank < 2) shared += rank + 1;
  });
  return shared == 3 ? 0 : 1;
}
