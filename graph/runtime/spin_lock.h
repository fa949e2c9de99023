#pragma once

#include <atomic>
#include <thread>

namespace moses {

// For a few dozen instructions, where std::mutex's two atomic operations would be most of the cost.
// oneTBB has one too, but ThreadSanitizer must not see its headers.
class SpinLock {
 public:
  void lock() {
    while (is_held_.exchange(true, std::memory_order_acquire)) std::this_thread::yield();
  }
  void unlock() { is_held_.store(false, std::memory_order_release); }

 private:
  std::atomic<bool> is_held_ = false;
};

}  // namespace moses
