#pragma once

#include "graph/runtime/pool.h"
#include "moses/compare.h"

namespace moses {

absl::StatusOr<Comparison> compare(Pool& pool, const Cover& first, const Cover& second);

}  // namespace moses
