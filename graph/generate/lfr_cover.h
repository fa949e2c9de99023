#pragma once

#include "absl/status/statusor.h"
#include "graph/runtime/pool.h"
#include "graph/runtime/random.h"
#include "moses/generate.h"

namespace moses::generator {

inline std::uint64_t count_memberships(const LfrParameters& p) {
  return p.nodes - p.on + std::uint64_t{p.on} * p.om;
}

// Communities with sizes from the power law, in which `on` random nodes have `om` places each and
// the others one. Members are ascending. The parameters must have been checked.
absl::StatusOr<Cover> draw_lfr_cover(Pool& pool, const LfrParameters& p, Random& random);

}  // namespace moses::generator
