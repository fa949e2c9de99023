#include "graph/runtime/kernels.h"

#include <algorithm>
#include <array>
#include <cstddef>

namespace moses::plain {
namespace {

void evaluate_lines(std::span<const Line> lines, float x, float factor, float* out) {
  for (const Line line : lines) *out++ = (line.intercept + line.slope * x) * factor;
}

void count_values(std::span<const std::int32_t> values, std::vector<std::uint64_t>& counts) {
  for (const std::size_t x : values) {
    if (x >= counts.size()) counts.resize(x + 1);
    ++counts[x];
  }
}

std::uint64_t mark_non_digits(const char* text) {
  std::uint64_t marks = 0;
  for (int i = 0; i < 64; ++i) marks |= std::uint64_t{text[i] < '0' || text[i] > '9'} << i;
  return marks;
}

}  // namespace
}  // namespace moses::plain

// Highway reads the vector kernels once for each target. Only its headers are used, since loading
// its library spends 6 ms on calibrating a timer. So we ask the processor ourselves.
#ifdef __x86_64__
#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_DISABLED_TARGETS ~(HWY_AVX2 | HWY_SSE4 | HWY_EMU128 | HWY_SCALAR)
#define HWY_DISABLE_BMI2_FMA
#define HWY_DISABLE_F16C
#define HWY_DISABLE_PCLMUL_AES
#define HWY_IS_DEBUG_BUILD 0
#define HWY_TARGET_INCLUDE "graph/runtime/vector_kernels.inc"
#include <hwy/foreach_target.h>

#include HWY_TARGET_INCLUDE
#elif defined(__aarch64__)
#define HWY_COMPILE_ONLY_STATIC  // Every such processor has NEON.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#define HWY_IS_DEBUG_BUILD 0
#include "graph/runtime/vector_kernels.inc"
#endif

namespace moses {

std::span<const Kernels> supported_kernels() {
  static const std::vector<Kernels> kSupported = [] {
    std::vector<Kernels> all = {
        {"plain", plain::evaluate_lines, plain::count_values, plain::mark_non_digits}};
#ifdef __x86_64__
    if (__builtin_cpu_supports("sse4.2")) all.push_back(N_SSE4::kKernels);
    if (__builtin_cpu_supports("avx2")) all.push_back(N_AVX2::kKernels);
#elif defined(__aarch64__)
    all.push_back(HWY_NAMESPACE::kKernels);
#endif
    return all;
  }();
  return kSupported;
}

}  // namespace moses
