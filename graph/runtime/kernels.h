// The flat loops that gain from vector instructions: once plainly, and once for each instruction
// set. All give the same bytes.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace moses {

struct Line {
  float intercept;
  float slope;
};

struct Kernels {
  std::string_view target;

  // Writes each line's value at x, times `factor`.
  void (*evaluate_lines)(std::span<const Line> lines, float x, float factor, float* out);

  // Adds one to counts[x] for each value x, and first makes room for it. None may be negative.
  void (*count_values)(std::span<const std::int32_t> values, std::vector<std::uint64_t>& counts);

  // Bit i tells whether byte i of the next 64 is anything but a digit.
  std::uint64_t (*mark_non_digits)(const char* text);
};

// Those that this processor can run, from the plain ones to the best.
std::span<const Kernels> supported_kernels();
inline const Kernels& best_kernels() { return supported_kernels().back(); }

}  // namespace moses
