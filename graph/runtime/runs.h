// Parallel loops over rows of very unequal length, cut by elements so that no hub or giant
// community becomes one long task.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <span>
#include <type_traits>

#include "graph/runtime/pool.h"
#include "moses/cover.h"

namespace moses {

// Elements [begin, end) of one row, counted from the row's start.
struct Run {
  std::size_t row;
  std::size_t begin;
  std::size_t end;
  int worker;
};

// Calls body(run) for runs that cover each element once. Row r has the elements start(r) ..
// start(r + 1), where start(0) is 0.
template <typename Start, typename Body>
void for_each_run(Pool& pool, std::size_t rows, Start start, std::size_t grain, Body body) {
  pool.for_blocks(start(rows), grain, [&](Block block) {
    std::size_t row = 0;
    for (std::size_t beyond = rows; beyond - row > 1;) {
      const std::size_t middle = row + (beyond - row) / 2;
      (start(middle) <= block.begin ? row : beyond) = middle;
    }
    for (std::size_t at = block.begin; at < block.end; ++row) {
      const std::size_t end = std::min<std::size_t>(start(row + 1), block.end);
      if (at < end) body(Run{row, at - start(row), end - start(row), block.worker});
      at = end;
    }
  });
}

// A run's share of a row that stands for several lists. The shares of a row's runs cover each list
// once.
struct Share {
  std::size_t begin;
  std::size_t end;
  std::size_t of_row;

  bool is_first() const { return begin == 0; }
  bool is_whole() const { return end - begin == of_row; }

  template <typename List>
  auto of(List& list) const {
    if (is_whole()) return std::span(list.data(), list.size());
    return std::span(list.data() + list.size() * begin / of_row,
                     list.data() + list.size() * end / of_row);
  }
};

// Calls body(q, members) for stretches of members that cover each community q once.
template <typename Body>
void for_each_stretch(Pool& pool, const Cover& cover, Body body) {
  Buffer<std::size_t> starts(cover.size() + 1);
  pool.for_each(starts.size(), Pool::kCheapGrain,
                [&](std::size_t q) { starts[q] = q < cover.size() ? cover[q].size() : 0; });
  pool.exclusive_scan<std::size_t>(starts);
  for_each_run(
      pool, cover.size(), [&](std::size_t q) { return starts[q]; }, Pool::kCheapGrain,
      [&](Run run) {
        body(run.row, std::span(cover[run.row]).subspan(run.begin, run.end - run.begin));
      });
}

// Adds to a counter that other tasks add to as well, and returns its former value.
template <typename T>
T shared_add(T& counter, std::type_identity_t<T> amount) {
  return std::atomic_ref(counter).fetch_add(amount, std::memory_order_relaxed);
}

}  // namespace moses
