#include "engine/kernels.h"

#include <bit>

namespace moses::kernels {

void price(std::span<const Toll> tolls, float weight, float share, float* out) {
  for (std::size_t i = 0; i < tolls.size(); ++i) out[i] = tolls[i].nats(weight) * share;
}

std::size_t find_negative(std::span<const std::uint32_t> keys, const float* values,
                          std::uint32_t* out) {
  std::size_t found = 0;
  for (std::uint32_t i = 0; i < keys.size(); ++i) {
    out[found] = i;
    found += std::bit_cast<std::uint32_t>(values[keys[i]]) >> 31;
  }
  return found;
}

}  // namespace moses::kernels
