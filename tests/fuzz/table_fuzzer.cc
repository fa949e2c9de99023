#include "tests/fuzz/checks.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using enum moses::InputFormat;
  for (const auto format : {kAdjacencyList, kSif, kMatrix, kIncidence}) {
    moses::fuzz::read_and_check(moses::fuzz::bytes_of(data, size), format);
  }
  return 0;
}
