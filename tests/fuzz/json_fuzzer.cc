#include "tests/fuzz/checks.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  moses::fuzz::read_and_check(moses::fuzz::bytes_of(data, size), moses::InputFormat::kJson);
  return 0;
}
