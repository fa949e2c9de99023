#pragma once

#include <cstdint>
#include <vector>

#include "graph/generate/power_law.h"
#include "graph/memberships.h"
#include "graph/runtime/pool.h"
#include "graph/runtime/random.h"
#include "moses/cover.h"

namespace moses::generator {

// How many edges each node is to have, and where.
struct DegreePlan {
  std::vector<std::vector<NodeId>> inside;  // for each member of each community; each sum is even
  Buffer<NodeId> outside;                   // for each node
  std::uint64_t wanted_inside = 0;          // the sum of `inside`, had there been room for all
};

DegreePlan plan_degrees(Pool& pool, const Cover& cover, const Memberships& memberships,
                        const PowerLaw& law, double mu, Random& random);

}  // namespace moses::generator
