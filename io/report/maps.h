// What the page's maps show. The page lays them out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "graph/runtime/pool.h"
#include "io/report/bytes.h"
#include "io/report/links.h"
#include "io/report/subject.h"

namespace moses::report {

inline constexpr std::size_t kMaxShapes = 300;  // more could not be told apart
inline constexpr std::size_t kLinksPerShape = 6;

// The largest communities of a level, or the largest parts of one community.
struct Map {
  std::size_t level;
  std::uint64_t parent;                    // its id, or Level::kNoParent for the whole level
  std::vector<std::uint32_t> communities;  // the largest first
  std::vector<std::vector<Link>> links{};  // from each of them, to places in `communities`
};

// In the order in which they get room: each level's, and then the parts of the largest communities.
std::vector<Map> plan_maps(Pool& pool, const Subject& subject);

// The map of the first `shapes` communities: the parent, their number, and for each its id, its
// number of links, and each link's place and closeness. The map's greatest closeness is 127.
void put_map(Bytes& out, const Subject& subject, const Map& map, std::size_t shapes);

}  // namespace moses::report
