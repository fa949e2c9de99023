// Random numbers that are the same with every standard library and on every thread.
#pragma once

#include <cstdint>
#include <span>
#include <utility>

namespace moses {

// The finaliser of SplitMix64: a bijection that spreads each input bit over the whole word.
constexpr std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// One independent stream for each (seed, ticket). Cheap enough to make one for each task.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t ticket = 0)
      : state_(mix(mix(seed + kStep) + ticket)) {}

  std::uint64_t next() { return mix(state_ += kStep); }

  // Uniform in [0, bound).
  std::uint64_t below(std::uint64_t bound) {
    return static_cast<std::uint64_t>((static_cast<__uint128_t>(next()) * bound) >> 64);
  }

  // Uniform in [0, 1).
  double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }

  template <typename T>
  void shuffle(std::span<T> items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15;
  std::uint64_t state_;
};

}  // namespace moses
