// Sorts. The tasks of the parallel ones are all of one size, however skewed the keys are.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"

namespace moses {

// For a list that is mostly in order already.
template <typename List>
void ensure_sorted(List& list) {
  if (!std::ranges::is_sorted(list)) std::ranges::sort(list);
}

template <typename List>
void sort_unique(List& list) {
  ensure_sorted(list);
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

// A stable sort by key(item), which must be below 2^bits. `spare` is working space of the same
// size, and the two buffers may trade places.
template <typename T, typename Key>
void radix_sort(Pool& pool, Buffer<T>& items, Buffer<T>& spare, int bits, Key key) {
  constexpr int kMaxDigitBits = 10;
  constexpr std::size_t kMinGrain = 8192;
  constexpr std::size_t kMaxBlocks = 256;
  constexpr std::size_t kItemsPerPage = 4096 / sizeof(T);
  using Counts = std::array<std::size_t, std::size_t{1} << kMaxDigitBits>;
  if (bits == 0) return;
  const int passes = (bits + kMaxDigitBits - 1) / kMaxDigitBits;
  const int digit_bits = (bits + passes - 1) / passes;
  const std::size_t digits = std::size_t{1} << digit_bits;
  const std::size_t grain = std::max(kMinGrain, Pool::count_blocks(items.size(), kMaxBlocks));
  const std::size_t blocks = Pool::count_blocks(items.size(), grain);
  Buffer<std::size_t> starts(digits * blocks);
  for (int shift = 0; shift < bits; shift += digit_bits) {
    const auto digit = [=](const T& item) { return (key(item) >> shift) & (digits - 1); };
    const auto part = [&](Block block) {
      return std::span(items).subspan(block.begin, block.end - block.begin);
    };
    pool.for_blocks(items.size(), grain, [&, digit](Block block) {
      Counts counts{};
      for (const T& item : part(block)) ++counts[digit(item)];
      for (std::size_t d = 0; d < digits; ++d) starts[d * blocks + block.index] = counts[d];
      if (shift > 0) return;
      // Or the first task to scatter would wait for the system to clear nearly all new pages.
      for (std::size_t i = block.begin; i < block.end; i += kItemsPerPage) spare[i] = items[i];
    });
    pool.exclusive_scan(std::span(starts));
    pool.for_blocks(items.size(), grain, [&, digit, out = spare.data()](Block block) {
      Counts next{};
      for (std::size_t d = 0; d < digits; ++d) next[d] = starts[d * blocks + block.index];
      for (const T& item : part(block)) out[next[digit(item)]++] = item;
    });
    items.swap(spare);
  }
}

// How many of the first `count` items of the stable merge of a and b come from a.
template <typename T, typename Less>
std::size_t merge_rank(std::span<T> a, std::span<T> b, std::size_t count, Less less) {
  std::size_t low = count - std::min(count, b.size());
  std::size_t high = std::min(count, a.size());
  while (low < high) {
    const std::size_t middle = (low + high) / 2;
    if (less(b[count - middle - 1], a[middle])) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

// A stable sort by comparison: each task of a round writes one slice of one merge.
template <typename T, typename Less>
void merge_sort(Pool& pool, Buffer<T>& items, Less less) {
  constexpr std::size_t kGrain = 2048;
  const std::size_t n = items.size();
  pool.for_blocks(n, kGrain, [&](Block block) {
    std::stable_sort(items.data() + block.begin, items.data() + block.end, less);
  });
  Buffer<T> merged(n);
  for (std::size_t run = kGrain; run < n; run *= 2) {
    pool.for_blocks(n, kGrain, [&](Block block) {
      const std::size_t first = block.begin - block.begin % (2 * run);
      const std::span both = std::span(items).subspan(first, std::min(2 * run, n - first));
      const std::span a = both.first(std::min(run, both.size()));
      const std::span b = both.subspan(a.size());
      const std::size_t begin = block.begin - first;
      const std::size_t end = block.end - first;
      const std::size_t a_begin = merge_rank(a, b, begin, less);
      const std::size_t a_end = merge_rank(a, b, end, less);
      std::merge(a.data() + a_begin, a.data() + a_end, b.data() + (begin - a_begin),
                 b.data() + (end - a_end), merged.data() + block.begin, less);
    });
    items.swap(merged);
  }
}

}  // namespace moses
