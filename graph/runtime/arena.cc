#include "graph/runtime/arena.h"

#include <tbb/blocked_range.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <deque>
#include <exception>
#include <thread>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"

// Null unless the program runs under ThreadSanitizer.
extern "C" {
[[gnu::weak]] void __tsan_acquire(void* address);  // NOLINT(readability-identifier-naming)
[[gnu::weak]] void __tsan_release(void* address);  // NOLINT(readability-identifier-naming)
}

namespace moses {
namespace {

// Tells ThreadSanitizer what libtbb, which is not instrumented, guarantees. Each worker has a
// baton. The caller hands out all of them at the fork and collects them at the join, and a task
// holds only its own worker's, so tasks on different workers stay unordered.
using Baton = char;

void take(Baton& baton) {
  if (__tsan_acquire != nullptr) __tsan_acquire(&baton);
}

void hand_on(Baton& baton) {
  if (__tsan_release != nullptr) __tsan_release(&baton);
}

// A thread that runs an arena's tasks for as long as this lives. TBB's own workers start one
// another, so that a failure to start would end the process, and they do not survive a fork.
class Worker {
 public:
  explicit Worker(tbb::task_arena& arena)
      : thread_([this, &arena] {
          try {
            arena.execute([this] { shift_->wait(); });
          } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the others go on
          }
        }) {}

  ~Worker() {
    end_of_shift_ = {};
    thread_.join();
  }

 private:
  // A thread that waits runs other tasks, and it waits until this one, which never runs, is gone.
  tbb::task_handle begin_shift() {
    try {
      return shift_->defer([] {});
    } catch (const std::bad_alloc&) {
      std::ignore = shift_.release();  // It has counted the task, and its destructor would wait.
      throw;
    }
  }

  std::unique_ptr<tbb::task_group> shift_ = std::make_unique<tbb::task_group>();
  tbb::task_handle end_of_shift_ = begin_shift();
  std::thread thread_;
};

// oneTBB sets itself up at its first use, and if memory runs out there, every later use hangs. So
// that use is made here, and if it fails, loops run on their caller's thread from then on.
bool has_scheduler() {
  static const bool kIsSetUp = [] {
    try {
      const int cores = tbb::info::default_concurrency();
      tbb::task_arena(cores, /*reserved_for_masters=*/cores).execute([] {
        tbb::parallel_for(0, 1, [](int) {});
      });
      return true;
    } catch (const std::bad_alloc&) {
      return false;
    }
  }();
  return kIsSetUp;
}

}  // namespace

// Its default limit is the cores that it counted at its first use. That binds only its own workers.
int allowed_threads(int threads) {
  if (threads == 1 || !has_scheduler()) return 1;
  using Control = tbb::global_control;
  const std::size_t limit = Control::active_value(Control::max_allowed_parallelism);
  const bool is_default = std::cmp_equal(limit, tbb::info::default_concurrency());
  return is_default ? threads : static_cast<int>(std::min<std::size_t>(threads, limit));
}

struct Arena::Scheduler {
  explicit Scheduler(int threads)
      : arena(threads, /*reserved_for_masters=*/threads), batons(threads), limit(threads) {}

  // With the caller, there are then as many threads as tasks, or as many as could be had.
  void start_workers(std::size_t tasks) {
    arena.initialize();  // If a worker did this and failed, the others would wait for ever.
    try {
      while (workers.size() + 1 < std::min(tasks, limit)) workers.emplace_back(arena);
    } catch (const std::exception&) {
      limit = workers.size() + 1;
    }
  }

  tbb::task_arena arena;
  std::vector<Baton> batons;
  std::size_t limit;
  std::deque<Worker> workers;
};

Arena::Arena(int threads)
    : scheduler_(threads > 1 && has_scheduler() ? std::make_unique<Scheduler>(threads) : nullptr) {}
Arena::~Arena() = default;

void Arena::run(std::size_t tasks, absl::FunctionRef<void(std::size_t, int)> task) {
  if (scheduler_ == nullptr) {
    for (std::size_t index = 0; index < tasks; ++index) task(index, 0);
    return;
  }
  using Range = tbb::blocked_range<std::size_t>;
  std::vector<Baton>& batons = scheduler_->batons;
  const auto run_range = [task, &batons](const Range& range) {
    const int worker = tbb::this_task_arena::current_thread_index();
    take(batons[worker]);
    const absl::Cleanup done = [&] { hand_on(batons[worker]); };
    for (std::size_t index = range.begin(); index < range.end(); ++index) task(index, worker);
  };
  // Isolated, so that cancelling the host's own tasks cannot cut this loop short.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  scheduler_->start_workers(tasks);
  std::ranges::for_each(batons, hand_on);
  const absl::Cleanup join = [&] { std::ranges::for_each(batons, take); };
  scheduler_->arena.execute(
      [&] { tbb::parallel_for(Range(0, tasks), run_range, tbb::simple_partitioner(), context); });
}

}  // namespace moses
