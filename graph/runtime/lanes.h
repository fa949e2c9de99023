// Jobs of unequal size that have parallel loops of their own.
#pragma once

#include <cstddef>
#include <span>

#include "absl/functional/function_ref.h"
#include "graph/runtime/pool.h"

namespace moses {

// Calls run(own, i) for each job, the largest first. `own` has that job's share of the threads, by
// its work, and no more threads run at once than the pool has.
void side_by_side(Pool& pool, std::span<const std::size_t> works,
                  absl::FunctionRef<void(Pool&, std::size_t)> run);

}  // namespace moses
