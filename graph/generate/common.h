// What all generators share.
#pragma once

#include <cstdint>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "graph/runtime/buffer.h"
#include "graph/runtime/pool.h"
#include "moses/generate.h"

namespace moses::generator {

template <typename... Parts>
absl::Status conflict(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

absl::Status check_share(const char* name, double value);

// Refuses at once what would otherwise end, much later, with the process killed.
absl::Status check_memory(double nodes, double memberships, double edges);

// A uniformly random order, the same on any number of threads.
void shuffle(Pool& pool, Buffer<std::uint32_t>& items, std::uint64_t seed);

// Drops loops and repeats, and takes nodes without an edge out of the cover, since an edge list
// cannot name them. Members must be ascending.
PlantedGraph assemble(Pool& pool, NodeId nodes, Buffer<Edge> edges, Cover truth);

}  // namespace moses::generator
