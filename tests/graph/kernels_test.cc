#include "graph/runtime/kernels.h"

#include <gtest/gtest.h>

#include <array>
#include <bit>

#include "graph/runtime/random.h"

namespace moses {
namespace {

const Kernels& plain() { return supported_kernels().front(); }

TEST(Kernels, ThePlainOnesGiveKnownValues) {
  std::array<float, 2> values{};
  plain().evaluate_lines(std::array<Line, 2>{{{1, 2}, {-3, 0.5F}}}, 4, 2, values.data());
  EXPECT_EQ(values, (std::array<float, 2>{18, -2}));
  std::vector<std::uint64_t> counts = {1};
  plain().count_values(std::array{3, 0, 3}, counts);
  EXPECT_EQ(counts, (std::vector<std::uint64_t>{2, 0, 0, 2}));
  std::array<char, 64> text{};
  text.fill('0');
  text[1] = '/';
  text[2] = '9';
  text[63] = ':';
  EXPECT_EQ(plain().mark_non_digits(text.data()), 0x8000000000000002);
}

#ifdef __aarch64__
TEST(Kernels, ArmHasVectorOnes) {
  EXPECT_EQ(std::string_view(supported_kernels().back().target), "neon");
}
#endif

TEST(Kernels, EveryTargetEvaluatesLinesToTheSameBits) {
  Random random(1);
  const auto draw = [&] { return static_cast<float>(100 * random.unit() - 30); };
  for (std::size_t size = 0; size < 40; ++size) {
    std::vector<Line> lines(size);
    for (Line& line : lines) line = {draw(), draw()};
    const auto bits_from = [&, x = draw(), factor = draw()](const Kernels& kernels) {
      std::vector<float> values(size);
      kernels.evaluate_lines(lines, x, factor, values.data());
      std::vector<std::uint32_t> bits(size);
      for (std::size_t i = 0; i < size; ++i) bits[i] = std::bit_cast<std::uint32_t>(values[i]);
      return bits;
    };
    for (const Kernels& kernels : supported_kernels()) {
      EXPECT_EQ(bits_from(kernels), bits_from(plain())) << kernels.target;
    }
  }
}

TEST(Kernels, EveryTargetCountsTheSame) {
  Random random(2);
  for (const std::uint64_t bound : {1, 2, 8, 9, 1000}) {
    for (const std::size_t size : {0, 59, 60, 119, 120, 121, 5000}) {
      std::vector<std::int32_t> values(size);
      for (std::int32_t& x : values) {
        x = static_cast<std::int32_t>(
            random.below(random.below(10) == 0 ? bound : 1 + bound / 200));
      }
      std::vector<std::uint64_t> expected = {7};
      plain().count_values(values, expected);
      for (const Kernels& kernels : supported_kernels()) {
        std::vector<std::uint64_t> counts = {7};
        kernels.count_values(values, counts);
        EXPECT_EQ(counts, expected) << kernels.target << ' ' << bound << ' ' << size;
      }
    }
  }
}

TEST(Kernels, EveryTargetMarksTheSameBytes) {
  std::array<char, 256 + 64> bytes{};
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(i);
  for (const Kernels& kernels : supported_kernels()) {
    for (std::size_t i = 0; i < 256; ++i) {
      ASSERT_EQ(kernels.mark_non_digits(&bytes[i]), plain().mark_non_digits(&bytes[i]))
          << kernels.target;
    }
  }
}

}  // namespace
}  // namespace moses
