// ln(1 - e^-x), the log chance of an edge whose expected count is x, from tables that are indexed
// by the leading bits of x. The degree-corrected model needs it on every edge visit.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "engine/model/portable_math.h"

namespace moses {

class LogChance {
 public:
  // Making the tables takes a millisecond, so all searches share them.
  static const LogChance& tables();

  // Within 1e-7.
  double value(double x) const {
    if (x >= kHigh) return 0;
    if (x < kLow) return portable::log(x) - x / 2;
    const auto [c, dx] = locate(x);
    return c[0] + dx * (c[1] + dx * (c[2] + dx * c[3]));
  }

  // x / (e^x - 1), the slope against ln x, falls from 1 to 0. This is its chord around x, which
  // lies within 1e-4 of it.
  struct Chord {
    double intercept;
    double slope;
  };
  const Chord& elasticity(double x) const {
    const double inside = std::min(std::max(x, kLow), kHigh);
    return chords_[(std::bit_cast<std::uint64_t>(inside) >> kCubicShift) - kFirstCubic];
  }

  // Within 0.004, for any positive x, and without a branch.
  float estimate(float x) const { return steps_[std::bit_cast<std::uint32_t>(x) >> kStepShift]; }

 private:
  LogChance();

  using Cubic = std::array<double, 4>;
  static constexpr double kLow = 0x1p-20;
  static constexpr double kHigh = 32;
  static constexpr int kCubicShift = 52 - 5;  // 32 pieces to an octave
  static constexpr int kStepShift = 23 - 7;   // 128 steps to an octave
  static constexpr auto kFirstCubic = std::bit_cast<std::uint64_t>(kLow) >> kCubicShift;

  struct Place {
    const Cubic& cubic;
    double offset;
  };
  Place locate(double x) const {
    const std::uint64_t piece = std::bit_cast<std::uint64_t>(x) >> kCubicShift;
    return {cubics_[piece - kFirstCubic], x - std::bit_cast<double>(piece << kCubicShift)};
  }

  std::vector<Cubic> cubics_;
  std::vector<Chord> chords_;
  std::vector<float> steps_;
};

}  // namespace moses
