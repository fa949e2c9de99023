// Parallel loops whose results cannot depend on the number of threads: the caller fixes the blocks,
// and partial results are combined in block order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "absl/container/fixed_array.h"
#include "absl/functional/function_ref.h"
#include "graph/runtime/arena.h"
#include "graph/runtime/buffer.h"
#include "graph/runtime/ledger.h"

namespace moses {

inline constexpr int kMaxThreads = 4096;

// The indices of one task, and the worker that runs it.
struct Block {
  std::size_t begin;
  std::size_t end;
  std::size_t index;
  int worker;
};

// One thread drives a pool, and its loops do not nest. A task may drive a pool of one thread.
class Pool {
 public:
  // Zero threads means all that the process may use.
  explicit Pool(int threads = 0);

  int threads() const { return static_cast<int>(clocks_.size()); }
  Ledger& ledger() { return ledger_; }

  static std::size_t count_blocks(std::size_t n, std::size_t grain) {
    return (n + grain - 1) / grain;
  }

  // Cuts [0, n) into blocks of `grain` indices, one task each. Aim for 10 microseconds or more.
  void for_blocks(std::size_t n, std::size_t grain, absl::FunctionRef<void(Block)> body);

  // Calls body(i), or body(i, worker), for each i below n.
  template <typename Body>
  void for_each(std::size_t n, std::size_t grain, Body&& body) {
    for_blocks(n, grain, [&](Block block) {
      for (std::size_t i = block.begin; i < block.end; ++i) call(body, block.worker, i);
    });
  }

  // The sum of term(i), or term(i, worker), in an order that only n and `grain` decide.
  template <typename T, typename Term>
  T sum(std::size_t n, std::size_t grain, Term&& term) {
    absl::FixedArray<T, 1> parts(count_blocks(n, grain));
    for_blocks(n, grain, [&](Block block) {
      T part{};
      for (std::size_t i = block.begin; i < block.end; ++i) part += call(term, block.worker, i);
      parts[block.index] = std::move(part);
    });
    T total{};
    for (const T& part : parts) total += part;
    return total;
  }

  template <typename T>
  Buffer<T> filled(std::size_t n, const T& value) {
    Buffer<T> buffer(n);
    for_each(n, kCheapGrain, [&](std::size_t i) { buffer[i] = value; });
    return buffer;
  }

  // Replaces each value by the sum of those before it, and returns the total.
  template <typename T>
  T exclusive_scan(std::span<T> values) {
    std::vector<T> starts(count_blocks(values.size(), kCheapGrain));
    for_blocks(values.size(), kCheapGrain, [&](Block block) {
      T part{};
      for (std::size_t i = block.begin; i < block.end; ++i) part += values[i];
      starts[block.index] = part;
    });
    T total{};
    for (T& start : starts) total += std::exchange(start, total);
    for_blocks(values.size(), kCheapGrain, [&](Block block) {
      T next = starts[block.index];
      for (std::size_t i = block.begin; i < block.end; ++i) next += std::exchange(values[i], next);
    });
    return total;
  }

  // What emit(i, out), or emit(i, out, worker), appends to `out` for each i below n, in order of i.
  template <typename T, typename Emit>
  Buffer<T> gather(std::size_t n, std::size_t grain, Emit&& emit) {
    if (n <= grain) {
      std::vector<T> all;
      for (std::size_t i = 0; i < n; ++i) call(emit, 0, i, all);
      return {std::make_move_iterator(all.begin()), std::make_move_iterator(all.end())};
    }
    std::vector<std::vector<T>> parts(count_blocks(n, grain));
    for_blocks(n, grain, [&](Block block) {
      std::vector<T> part;
      for (std::size_t i = block.begin; i < block.end; ++i) call(emit, block.worker, i, part);
      parts[block.index] = std::move(part);
    });
    std::vector<std::size_t> starts(parts.size() + 1);
    for (std::size_t i = 0; i < parts.size(); ++i) starts[i + 1] = starts[i] + parts[i].size();
    Buffer<T> all(starts.back());
    const std::size_t parts_per_task = 1 + parts.size() * 32768 / (all.size() * sizeof(T) + 1);
    for_each(parts.size(), parts_per_task, [&](std::size_t i) {
      std::vector<T> part = std::move(parts[i]);
      std::move(part.begin(), part.end(), all.data() + starts[i]);
    });
    return all;
  }

  // A grain for loops that spend a few nanoseconds on each index.
  static constexpr std::size_t kCheapGrain = 8192;

 private:
  struct alignas(64) WorkerClock {
    double work = 0;
    double longest_task = 0;
  };

  template <typename Body, typename... Args>
  static decltype(auto) call(Body& body, int worker, Args&... args) {
    if constexpr (std::is_invocable_v<Body&, Args&..., int>) {
      return body(args..., worker);
    } else {
      return body(args...);
    }
  }

  std::vector<WorkerClock> clocks_;
  Arena arena_;
  Ledger ledger_;
};

// One value for each worker, made by the worker itself when it first asks.
template <typename T>
class PerWorker {
 public:
  explicit PerWorker(
      const Pool& pool, std::function<T()> make = [] { return T(); })
      : slots_(pool.threads()), make_(std::move(make)) {}

  T& operator[](int worker) {
    std::optional<T>& value = slots_[worker].value;
    if (!value) value.emplace(make_());
    return *value;
  }

  // Visits those that were made. Which worker ran what is chance, so combine them commutatively.
  template <typename Visit>
  void for_each(Visit&& visit) {
    for (Slot& slot : slots_) {
      if (slot.value) visit(*slot.value);
    }
  }

 private:
  struct alignas(64) Slot {
    std::optional<T> value;
  };
  std::vector<Slot> slots_;
  std::function<T()> make_;
};

}  // namespace moses
