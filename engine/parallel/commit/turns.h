#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/model/score.h"
#include "graph/runtime/runs.h"
#include "graph/runtime/sort.h"

namespace moses {

// The order in which a batch's community proposals are decided, and its division into tasks.
class Turns {
 public:
  // A turn's entries in a list of the whole batch.
  class Entries {
   public:
    Entries() = default;
    Entries(std::size_t first, std::size_t count)
        : first_(static_cast<std::uint32_t>(first)), count_(static_cast<std::uint32_t>(count)) {}

    template <typename T>
    std::span<T> in(std::vector<T>& list) const {
      return {list.data() + first_, count_};
    }

   private:
    std::uint32_t first_;
    std::uint32_t count_;
  };

  struct Turn {
    std::uint32_t proposal;
    std::uint16_t place;      // by its gain
    bool is_running;          // until it is dropped
    std::uint32_t contested;  // the first so many changes
    Entries retired;
    Entries born;
    std::size_t size;
    std::size_t start;  // the sum of the sizes before it
  };

  // The best go first, but those within 3%, or below a nat, may keep their order. measure(i) gives
  // a proposal's gain, and how many changes and members it has.
  template <typename Measure>
  void rank(Pool& pool, std::size_t proposals, Measure&& measure) {
    turns_.resize(proposals);
    spare_.resize(proposals);
    pool.for_each(proposals, 256, [&](std::uint32_t i) {
      const auto [gain, size] = measure(i);
      turns_[i] = {i, place_of(gain), true, 0, {0, 0}, {0, 0}, size + 1, 0};
    });
    radix_sort(pool, turns_, spare_, kPlaceBits, [](const Turn& turn) { return turn.place; });
    total_ = 0;
    for (Turn& turn : turns_) turn.start = std::exchange(total_, total_ + turn.size);
  }

  std::size_t size() const { return turns_.size(); }
  Turn& operator[](std::size_t t) { return turns_[t]; }
  const Turn& operator[](std::size_t t) const { return turns_[t]; }
  auto begin() { return turns_.begin(); }
  auto end() { return turns_.end(); }

  // Calls body(turn, share). Proposals differ in size a thousandfold, so tasks are cut across them.
  template <typename Body>
  void for_each_share(Pool& pool, Body&& body) {
    const auto start = [&](std::size_t t) { return t < size() ? turns_[t].start : total_; };
    for_each_run(pool, size(), start, 512 + total_ / 512, [&](Run run) {
      body(turns_[run.row], Share{run.begin, run.end, turns_[run.row].size});
    });
  }

 private:
  static constexpr int kPlaceBits = 10;

  // It falls by 32 with each doubling of the gain, which a float's leading bits count.
  static std::uint16_t place_of(Score gain) {
    constexpr double kMost = 0x1p31;
    const auto bits = [](double x) { return std::bit_cast<std::uint32_t>(static_cast<float>(x)); };
    return (bits(kMost) - bits(std::clamp(to_nats(gain), 1.0, kMost))) >> 18;
  }

  Buffer<Turn> turns_;
  Buffer<Turn> spare_;
  std::size_t total_ = 0;
};

}  // namespace moses
