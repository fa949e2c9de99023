// Which communities of a cover lie close together, by the edges and the members between them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/runtime/pool.h"
#include "moses/cover.h"
#include "moses/graph.h"

namespace moses::report {

// A node in more communities than this deals its edges out among them, so an edge costs at most the
// square of this. Closeness is then an estimate.
inline constexpr std::size_t kMostExactMemberships = 4;

struct Link {
  std::uint32_t to;  // a position in the cover
  // The weight of the edges between the two, over the geometric mean of their sizes. A node in m
  // communities counts 1/m in each, and as its own neighbour by an edge of the mean weight.
  double closeness;

  friend bool operator==(const Link&, const Link&) = default;
};

// For each community, its links to the `most` closest of its family, the closest first. `families`
// has a number for each community. Members must be nodes of the graph, in any order.
std::vector<std::vector<Link>> closest_links(Pool& pool, const Graph& graph, const Cover& cover,
                                             std::span<const std::uint32_t> families,
                                             std::size_t most);

}  // namespace moses::report
