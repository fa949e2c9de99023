// The one door to oneTBB's scheduler. Behind it no code is a template, which keeps builds quick and
// gives ThreadSanitizer a single fork and a single join to be told about.
#pragma once

#include <cstddef>
#include <memory>

#include "absl/functional/function_ref.h"

namespace moses {

// The cores that this process may use, by its affinity and by its container's quota.
int available_threads();

// The threads start when a loop first needs them, and end with the arena. If some cannot start, the
// others do their work.
class Arena {
 public:
  explicit Arena(int threads);
  ~Arena();

  // Calls task(index, worker) for each index below `tasks`. No two calls at once share a worker.
  // The first exception cancels the rest and is thrown again here.
  void run(std::size_t tasks, absl::FunctionRef<void(std::size_t, int)> task);

 private:
  struct Scheduler;
  std::unique_ptr<Scheduler> scheduler_;  // null if loops run on their caller's thread
};

// While it lives, an arena may have this many threads even on fewer cores. This is process-wide
// state, so it is for programs and tests, never for the library. Make it before the Pool.
class ThreadAllowance {
 public:
  explicit ThreadAllowance(int threads);
  ~ThreadAllowance();

 private:
  struct Control;
  std::unique_ptr<Control> control_;
};

}  // namespace moses
