#pragma once

#include <atomic>
#include <bit>
#include <cstdint>

#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "moses/graph.h"

namespace moses {

// Finds the edges that several proposals of a batch would change. Two bits for each arc stay in the
// cache where a hash map does not, and the changes of one row share their words.
class Contests {
 public:
  Contests(Pool& pool, ArcId arcs) : words_(pool.filled<Word>(arcs / kArcs + 1, {})) {}

  // Takes changes of distinct arcs, and returns how many of those it makes contested. Safe on many
  // threads at once.
  template <typename Changes>
  std::size_t enter(const Changes& changes) {
    std::size_t contested = 0;
    for (auto change = changes.begin(); change != changes.end();) {
      const ArcId at = change->arc / kArcs;
      Bits bits = 0;
      for (; change != changes.end() && change->arc / kArcs == at; ++change)
        bits |= bit(change->arc);
      const Bits again = bits & set(words_[at].once, bits);
      if (again != 0) contested += std::popcount(again & ~set(words_[at].twice, again));
    }
    return contested;
  }

  bool is_contested(ArcId arc) const { return (words_[arc / kArcs].twice & bit(arc)) != 0; }

  // All that entered must leave before the next batch. Safe on many threads at once.
  template <typename Changes>
  void leave(const Changes& changes) {
    for (const auto& change : changes)
      std::atomic_ref(words_[change.arc / kArcs]).store({}, std::memory_order_relaxed);
  }

 private:
  using Bits = std::uint32_t;
  static constexpr ArcId kArcs = 32;
  struct alignas(8) Word {
    Bits once;
    Bits twice;
  };

  static Bits bit(ArcId arc) { return Bits{1} << arc % kArcs; }
  // Returns the former bits.
  static Bits set(Bits& word, Bits bits) {
    return std::atomic_ref(word).fetch_or(bits, std::memory_order_relaxed);
  }

  Buffer<Word> words_;
};

}  // namespace moses
