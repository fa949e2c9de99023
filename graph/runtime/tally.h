#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "graph/runtime/buffer.h"

namespace moses {

// Sums of positive amounts, for the few of many keys that a task meets. One for each worker.
template <typename T>
class Tally {
 public:
  // For the keys below `bound`.
  void make_room(std::size_t bound) {
    if (bound <= sums_.size()) return;
    sums_.resize(bound);
    keys_.resize(bound + 1);
  }

  void add(std::uint32_t key, T amount) {
    assert(amount > 0);
    keys_[size_] = key;
    size_ += sums_[key] == 0 ? 1 : 0;
    sums_[key] += amount;
  }

  T operator[](std::uint32_t key) const { return sums_[key]; }
  std::span<const std::uint32_t> keys() const { return {keys_.data(), size_}; }  // as first met

  // Calls visit(key, sum) for each, and forgets them.
  template <typename Visit>
  void drain(Visit&& visit) {
    for (const std::uint32_t key : keys()) visit(key, std::exchange(sums_[key], 0));
    size_ = 0;
  }

 private:
  std::vector<T> sums_;
  Buffer<std::uint32_t> keys_;
  std::size_t size_ = 0;
};

}  // namespace moses
