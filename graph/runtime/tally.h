#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "graph/runtime/buffer.h"
#include "graph/runtime/sparse_array.h"

namespace moses {

// Sums of positive amounts, for the few of many keys that a task meets. One for each worker.
template <typename T>
class Tally {
 public:
  // For the keys below `bound`. It must be empty.
  void make_room(std::size_t bound) {
    assert(size_ == 0);
    sums_.widen(bound);
  }

  void add(std::uint32_t key, T amount) {
    add_many(1, [&](auto add_one) { add_one(key, amount); });
  }

  // For a hot loop: fill(add) may call add(key, amount) up to `most` times.
  template <typename Fill>
  [[gnu::always_inline]] void add_many(std::size_t most, Fill fill) {
    if (keys_.size() < size_ + most) [[unlikely]]
      lengthen(most);
    std::uint32_t* next = keys_.data() + size_;
    const auto fill_by = [&](auto sum_at) {
      fill([&](std::uint32_t key, T amount) {
        assert(amount > 0);
        T& sum = sum_at(key);
        *next = key;
        next += sum == 0 ? 1 : 0;
        sum += amount;
      });
    };
    if (sums_.is_array()) {
      fill_by([sums = sums_.data()](std::uint32_t key) -> T& { return sums[key]; });
    } else {
      fill_by([this](std::uint32_t key) -> T& { return sums_.at(key); });
    }
    size_ = next - keys_.data();
  }

  T operator[](std::uint32_t key) const { return sums_[key]; }
  std::span<const std::uint32_t> keys() const { return {keys_.data(), size_}; }  // as first met

  // Calls visit(key, sum) for each, and forgets them.
  template <typename Visit>
  void drain(Visit&& visit) {
    T* const sums = sums_.data();
    for (const std::uint32_t key : keys()) visit(key, std::exchange(sums[sums_.place_of(key)], 0));
    sums_.clear();
    size_ = 0;
  }

 private:
  [[gnu::noinline]] void lengthen(std::size_t more) { keys_.resize(2 * (size_ + more)); }

  SparseArray<T> sums_;
  Buffer<std::uint32_t> keys_;
  std::size_t size_ = 0;
};

}  // namespace moses
