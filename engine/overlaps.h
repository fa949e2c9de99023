#pragma once

#include <cstdint>
#include <vector>

namespace moses {

// For each arc of the caller's graph, how many communities hold both its ends; or empty. Counting
// them would be the largest cost of a small update, so each update leaves them to the next.
using Overlaps = std::vector<std::uint8_t>;

inline constexpr std::uint8_t kUncounted = 255;  // for a new arc, and for that many or more

}  // namespace moses
