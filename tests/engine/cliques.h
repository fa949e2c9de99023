// Graphs and batches in which the right update is plain.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "moses/detect.h"
#include "tests/engine/graphs.h"

namespace moses {

inline std::vector<Edge> clique(const Community& members) {
  std::vector<Edge> edges;
  add_clique(members, edges);
  return edges;
}

inline std::vector<Edge> between(const Community& some, const Community& others) {
  std::vector<Edge> edges;
  for (const NodeId u : some) {
    for (const NodeId v : others) edges.push_back({u, v});
  }
  return edges;
}

inline std::uint64_t id_of(const Result& result, const Community& members) {
  const auto found = std::ranges::find(result.cover, members);
  return found == result.cover.end() ? 0 : result.ids[found - result.cover.begin()];
}

inline bool is_of_a_window(const Result& result) {
  return !result.times.empty() && result.times.front().phase == "window";
}

// With too many edges for a whole search to compete: cliques of 20, but the last two have 12 and 8.
inline Graph many_cliques() {
  std::vector<Edge> edges;
  for (NodeId first = 0; first < 600; first += 20) {
    add_clique(span_of(first, 20), edges);
    edges.push_back({first, (first + 25) % 600});
  }
  add_clique(span_of(600, 12), edges);
  add_clique(span_of(612, 8), edges);
  return graph_of(620, edges);
}

}  // namespace moses
