// A logarithm for the hot loops: as portable as portable::log, within 1e-12 of it, and several
// times as quick.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <numbers>

namespace moses::portable {

namespace internal {

struct LogPiece {
  double inverse;  // of the middle of the piece
  double log;
};

inline constexpr int kLogPieceBits = 7;
inline constexpr auto kLogPieces = [] {
  std::array<LogPiece, 1 << kLogPieceBits> pieces{};
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const double middle = 1 + (static_cast<double>(i) + 0.5) / pieces.size();
    const double z = (middle - 1) / (middle + 1);
    double sum = 0;
    for (int k = 41; k > 0; k -= 2) sum = sum * (z * z) + 1.0 / k;
    pieces[i] = {1 / middle, 2 * z * sum};
  }
  return pieces;
}();

}  // namespace internal

// For a positive, normal x.
inline double quick_log(double x) {
  constexpr int kMantissaBits = 52;
  constexpr std::uint64_t kMantissa = (std::uint64_t{1} << kMantissaBits) - 1;
  const auto bits = std::bit_cast<std::uint64_t>(x);
  const int exponent = static_cast<int>(bits >> kMantissaBits) - 1023;
  const auto [inverse, log] =
      internal::kLogPieces[(bits & kMantissa) >> (kMantissaBits - internal::kLogPieceBits)];
  const double r =
      std::bit_cast<double>((bits & kMantissa) | std::bit_cast<std::uint64_t>(1.0)) * inverse - 1;
  return (exponent * std::numbers::ln2 + log) + r * ((1 - r * 0.5) + r * r * (1.0 / 3 - r * 0.25));
}

}  // namespace moses::portable
