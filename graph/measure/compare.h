#pragma once

#include "graph/runtime/pool.h"
#include "moses/compare.h"

namespace moses {

// It can take far longer than the other measures.
enum class Omega { kCounted, kLeftOut };

absl::StatusOr<Comparison> compare(Pool& pool, const Cover& first, const Cover& second,
                                   Omega omega = Omega::kCounted);

}  // namespace moses
