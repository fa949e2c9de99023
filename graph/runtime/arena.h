// The one door to oneTBB's scheduler. Behind it no code is a template, which keeps builds quick and
// gives ThreadSanitizer a single fork and a single join to be told about.
#pragma once

#include <cstddef>
#include <memory>

#include "absl/functional/function_ref.h"

namespace moses {

// So many, or fewer if the host has limited oneTBB's threads.
int allowed_threads(int threads);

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

}  // namespace moses
