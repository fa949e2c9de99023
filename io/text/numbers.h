// Numbers as files spell them. Each function takes the whole word or nothing.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>

namespace moses {

// Digits only. A number too large for 64 bits gives the largest that fits.
inline std::optional<std::uint64_t> parse_count(std::string_view word) {
  std::uint64_t count = UINT64_MAX;
  const char* const end = word.data() + word.size();
  if (word.empty() || std::from_chars(word.data(), end, count).ptr != end) return std::nullopt;
  return count;
}

inline bool is_count(std::string_view word) { return parse_count(word).has_value(); }

// With a decimal point or a decimal comma, and perhaps an exponent, also as in Fortran's 1.0D+00.
// NaN is no number.
std::optional<double> parse_real(std::string_view word);

// Quick to say no, so that weights need not be parsed.
inline bool is_zero(std::string_view word) {
  for (const char c : word) {
    if (c >= '1' && c <= '9') return false;
    if (c == 'e' || c == 'E') break;
  }
  return !word.empty() && parse_real(word) == 0;
}

inline bool is_number(std::string_view word) { return parse_real(word).has_value(); }

}  // namespace moses
