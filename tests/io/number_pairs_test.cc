#include "io/formats/delimited/number_pairs.h"

#include <gtest/gtest.h>

#include <array>
#include <string>

#include "graph/runtime/random.h"
#include "moses/read.h"

namespace moses {
namespace {

NodeId number_of_any_length(Random& random) {
  std::uint64_t bound = 10;
  for (auto more = random.below(random.below(8) == 0 ? 10 : 8); more > 0; --more) bound *= 10;
  return static_cast<NodeId>(random.below(std::min<std::uint64_t>(bound, kMaxNodes)));
}

TEST(NumberPairs, EveryTargetTakesAllRowsUpToTheFirstThatIsAnythingElse) {
  constexpr std::array kOthers = {
      "07 1\n",    "1 07\n", "1\n",      "1 2 3\n",         "1  2\n",
      " 1 2\n",    "1,2\n",  "1 2\r3\n", "1 -2\n",          "\n",
      "1 2\xb3\n", "1 2:\n", "/1 2\n",   "1 99999999999\n", "1 2\r\r\n"};
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    std::vector<Edge> expected(random.below(40));
    std::string text;
    for (Edge& e : expected) {
      e = {number_of_any_length(random), number_of_any_length(random)};
      text += std::to_string(e.u) + (random.below(2) == 0 ? ' ' : '\t') + std::to_string(e.v);
      text += random.below(3) == 0 ? "\r\n" : "\n";
    }
    std::string rest = seed % 4 == 0 ? "" : kOthers[seed % kOthers.size()];
    while (!rest.empty() && rest.size() < 100) rest += "5 6\n";
    text += rest;
    const std::vector<char> exact(text.begin(), text.end());  // so that ASan sees an overrun
    for (const Kernels& kernels : supported_kernels()) {
      std::string_view left(exact.data(), exact.size());
      std::vector<Edge> edges;
      take_number_pairs(left, {' ', 0, kMaxNodes}, edges, kernels);
      ASSERT_EQ(edges, expected) << kernels.target << seed;
      ASSERT_EQ(left, rest) << kernels.target << seed;
    }
  }
}

TEST(NumberPairs, ANumberOutOfRangeEndsThem) {
  for (const std::string other : {"0,5\n", "5,10\n", "5\t5\n"}) {
    std::string rows;
    for (int i = 0; i < 30; ++i) rows += "1,9\n";
    std::string text = rows;
    text.append(other).append(rows);
    std::string_view left = text;
    std::vector<Edge> edges;
    take_number_pairs(left, {',', 1, 9}, edges);
    EXPECT_EQ(left, other + rows);
  }
}

}  // namespace
}  // namespace moses
