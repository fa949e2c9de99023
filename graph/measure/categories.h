// The ways in which an attribute sorts the nodes into categories.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "moses/column.h"
#include "moses/graph.h"

namespace moses {

inline constexpr std::size_t kMostUnbinnedNumbers = 12;
inline constexpr std::size_t kBins = 5;

struct Categories {
  static constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

  std::vector<std::uint32_t> of;  // for each node; kNone if it has no value
  std::vector<std::string> names{};
  std::vector<NodeId> sizes{};
  NodeId population = 0;  // the nodes that have a value
};

// A category for each value, in the order of the nodes that first have them.
Categories categories_by_value(const Attribute& attribute);

// If the values are many numbers, ranges of them that hold about as many nodes each. A few
// other values may be among them, and are in no range.
std::optional<Categories> categories_by_range(const Categories& values);

}  // namespace moses
