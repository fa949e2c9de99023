#pragma once

#include <atomic>
#include <bit>
#include <cstdint>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "graph/runtime/prefetch.h"
#include "moses/graph.h"

namespace moses {

// A concurrent hash map from the contested edges of a batch to the changes of their loads in
// flight. Its size is known beforehand and nothing is erased, so open addressing with one
// compare-and-swap does. bench/ holds it against oneTBB's general map.
template <typename Load>
class ClaimMap {
 public:
  struct Entry {
    ArcId key;   // the arc plus one; zero if free
    Load shift;  // of the edge's load, by the batch's commits so far
  };

  void reset(Pool& pool, std::size_t edges) {
    const std::size_t capacity = std::bit_ceil(edges + edges / 2 + 2 * kRun);
    if (entries_.size() < capacity) entries_ = Buffer<Entry>(capacity);
    mask_ = capacity - 1;
    shift_ = std::countl_zero(mask_);
    pool.for_each(capacity, Pool::kCheapGrain, [&](std::size_t i) { entries_[i] = {}; });
  }

  // Safe on many threads at once. Returns the place of the edge's entry.
  std::uint32_t claim(ArcId arc) {
    for (std::size_t at = home(arc);; at = (at + kRun + 1) & mask_) {
      const std::atomic_ref key(entries_[at].key);
      ArcId found = key.load(std::memory_order_relaxed);
      if ((found == 0 && key.compare_exchange_strong(found, arc + 1, std::memory_order_relaxed)) ||
          found == arc + 1)
        return static_cast<std::uint32_t>(at);
    }
  }

  void prefetch(ArcId arc) const { prefetch_to_write(&entries_[home(arc)]); }
  Entry& operator[](std::uint32_t place) { return entries_[place]; }

 private:
  // A run of neighbouring arcs hashes to one cache line.
  static constexpr std::size_t kRun = 4;

  std::size_t home(ArcId arc) const {
    return ((arc / kRun * 0x9e3779b97f4a7c15) >> shift_) ^ (arc % kRun);
  }

  Buffer<Entry> entries_;
  std::size_t mask_ = 0;
  int shift_ = 0;
};

}  // namespace moses
