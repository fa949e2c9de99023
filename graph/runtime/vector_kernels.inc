// The part of kernels.cc that is compiled for each target. The plain kernels take the remainders.
#include <hwy/highway.h>

#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_SSE4 || HWY_ARCH_ARM_A64
HWY_BEFORE_NAMESPACE();
namespace moses::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

void evaluate_lines(std::span<const Line> lines, float x, float factor, float* out) {
  const hn::ScalableTag<float> d;
  const std::size_t n = hn::Lanes(d);
  std::size_t i = 0;
  for (; i + n <= lines.size(); i += n) {
    const auto low = hn::LoadU(d, &lines[i].intercept);
    const auto high = hn::LoadU(d, &lines[i + n / 2].intercept);
    const auto rise = hn::Mul(hn::ConcatOdd(d, high, low), hn::Set(d, x));
    const auto value = hn::Add(hn::ConcatEven(d, high, low), rise);
    hn::StoreU(hn::Mul(value, hn::Set(d, factor)), d, out + i);
  }
  plain::evaluate_lines(lines.subspan(i), x, factor, out + i);
}

// Nearly all values are below 8, so each lane counts those in eight fields of four bits.
void count_values(std::span<const std::int32_t> values, std::vector<std::uint64_t>& counts) {
  constexpr int kFields = 8;
  constexpr std::size_t kMostInField = 15;
  const hn::ScalableTag<std::int32_t> d;
  const hn::RebindToUnsigned<decltype(d)> bits;
  const std::size_t n = hn::Lanes(d);
  std::array<std::uint64_t, kFields> small{};
  for (; values.size() >= kMostInField * n; values = values.subspan(kMostInField * n)) {
    auto fields = hn::Zero(bits);
    for (std::size_t i = 0; i < kMostInField * n; i += n) {
      const auto x = hn::LoadU(d, &values[i]);
      if (hn::AllTrue(d, hn::Lt(x, hn::Set(d, kFields)))) [[likely]] {
        fields = hn::Add(fields, hn::Shl(hn::Set(bits, 1), hn::BitCast(bits, hn::ShiftLeft<2>(x))));
      } else {
        plain::count_values(values.subspan(i, n), counts);
      }
    }
    // Spread over bytes, the fields of all lanes add up without a carry.
    const auto nibbles = hn::Set(bits, 0x0f0f0f0f);
    const std::array sums = {
        hn::GetLane(hn::SumOfLanes(bits, hn::And(fields, nibbles))),
        hn::GetLane(hn::SumOfLanes(bits, hn::And(hn::ShiftRight<4>(fields), nibbles)))};
    for (int x = 0; x < kFields; ++x) small[x] += sums[x % 2] >> (x / 2 * 8) & 0xff;
  }
  for (std::size_t x = 0; x < small.size(); ++x) {
    if (small[x] == 0) continue;
    counts.resize(std::max(counts.size(), x + 1));
    counts[x] += small[x];
  }
  plain::count_values(values, counts);
}

std::uint64_t mark_non_digits(const char* text) {
  const hn::ScalableTag<std::int8_t> d;
  std::uint64_t marks = 0;
  for (std::size_t i = 0; i < 64; i += hn::Lanes(d)) {
    const auto bytes = hn::LoadU(d, reinterpret_cast<const std::int8_t*>(text + i));
    std::uint64_t part = 0;
    hn::StoreMaskBits(d, hn::Or(hn::Lt(bytes, hn::Set(d, '0')), hn::Gt(bytes, hn::Set(d, '9'))),
                      reinterpret_cast<std::uint8_t*>(&part));
    marks |= part << i;
  }
  return marks;
}

constexpr const char* kTarget = HWY_TARGET == HWY_AVX2 ? "avx2" : HWY_ARCH_X86 ? "sse4" : "neon";
constexpr Kernels kKernels = {kTarget, evaluate_lines, count_values, mark_non_digits};

}  // namespace
}  // namespace moses::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
