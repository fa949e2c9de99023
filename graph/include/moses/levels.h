#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "moses/cover.h"

namespace moses {

inline constexpr std::size_t kMaxLevels = 10;

// One scale of a hierarchy. Levels run from coarse to fine, and no two communities of them share an
// id.
struct Level {
  enum class Kind {
    kMerged,   // unions of the groups
    kGroups,   // what the groups model finds in the whole graph
    kSplit,    // what it finds inside the communities of the level above
    kCircles,  // what the degree-corrected model finds; these may reach outside their parents
  };
  static constexpr std::uint64_t kNoParent = 0;

  Kind kind;
  Cover cover;  // largest community first, members ascending
  Fit fit;      // under the degree-corrected model for circles, and else under the groups model
  StableIds ids;
  // For each community, the id of the one in the level above that holds most of its members.
  std::vector<std::uint64_t> parents;
  ArcId covered_edges = 0;  // those inside a community
};

}  // namespace moses
