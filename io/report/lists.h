// Which communities and nodes a page has room for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "io/report/detail.h"
#include "io/report/maps.h"
#include "io/report/quota.h"
#include "io/report/subject.h"

namespace moses::report {

inline constexpr NodeId kUnlisted = std::numeric_limits<NodeId>::max();
inline constexpr std::size_t kSketchedMembers = 3;

struct Lists {
  struct Entry {
    std::size_t level;
    std::uint32_t community;
  };

  std::vector<std::size_t> shapes;  // how many of each map's communities are here
  std::vector<Entry> listed;        // in the order in which they were taken
  std::vector<Entry> sketched;
  std::size_t bridges = 0;      // at most so many of each level's are here
  std::vector<NodeId> nodes;    // ascending
  std::vector<NodeId> numbers;  // each node's place in `nodes`, or kUnlisted
  Detail records;               // all but the edges, once they are encoded

  std::size_t size() const { return records.size() + nodes.size(); }
};

// Spends the quota on these, in turn:
// 1. Sketches of the maps' communities, with at most a third of it; and the bridges, with 2%.
// 2. The members of those in which a way down the maps ends.
// 3. The other communities, from the finest level up and by falling gain.
// 4. The other nodes.
Lists choose_lists(const Subject& subject, std::span<const Map> maps, Quota& quota);

// The bytes that a label's record takes from the one before it.
std::size_t shared_prefix(std::string_view before, std::string_view label);

// Their places in the community, in any order.
std::vector<std::size_t> strongest_members(const ShownLevel& level, std::uint32_t q,
                                           std::size_t most);

}  // namespace moses::report
