#pragma once

#include <cstdint>
#include <vector>

namespace moses {

using Overlap = std::uint8_t;               // how many communities hold both ends of an arc
inline constexpr Overlap kUncounted = 255;  // for a new arc, and for that many or more

// One for each arc of the caller's graph, or none. Counting them would be the largest cost of a
// small update, so each update leaves them to the next.
using Overlaps = std::vector<Overlap>;

}  // namespace moses
