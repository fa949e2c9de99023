#include "engine/model/log_chance.h"

#include <limits>

namespace moses {

const LogChance& LogChance::tables() {
  static const LogChance kTables;
  return kTables;
}

LogChance::LogChance() {
  const auto tangent = [](std::uint64_t piece) {
    const auto x = std::bit_cast<double>(piece << kCubicShift);
    return std::array{x, portable::log(portable::chance(x)), 1 / portable::expm1(x)};
  };
  for (std::uint64_t piece = kFirstCubic; tangent(piece)[0] < kHigh; ++piece) {
    const auto [x0, y0, slope0] = tangent(piece);
    const auto [x1, y1, slope1] = tangent(piece + 1);
    const double width = x1 - x0;
    const double secant = (y1 - y0) / width;
    cubics_.push_back({y0, slope0, (3 * secant - 2 * slope0 - slope1) / width,
                       (slope0 + slope1 - 2 * secant) / (width * width)});
    const double slope = (x1 * slope1 - x0 * slope0) / width;
    chords_.push_back({x0 * (slope0 - slope), slope});
  }
  chords_.push_back({0, 0});

  const auto last = std::bit_cast<std::uint32_t>(std::numeric_limits<float>::max()) >> kStepShift;
  for (std::uint32_t step = 0; step <= last; ++step) {
    const auto middle = std::bit_cast<float>((2 * step + 1) << (kStepShift - 1));
    steps_.push_back(static_cast<float>(value(middle)));
  }
}

}  // namespace moses
