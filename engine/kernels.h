// The flat loops of the search.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/model/score.h"

namespace moses::kernels {

// Writes `share` of what each toll asks of a node with this weight.
void price(std::span<const Toll> tolls, float weight, float share, float* out);

// Writes each i for which values[keys[i]] has its sign set, and returns how many those are.
std::size_t find_negative(std::span<const std::uint32_t> keys, const float* values,
                          std::uint32_t* out);

}  // namespace moses::kernels
