#pragma once

#include "graph/runtime/pool.h"
#include "moses/cover.h"

namespace moses {

// The omega index of Collins and Dent over the nodes below `nodes`. Members must be ascending, and
// no community empty.
double omega_index(Pool& pool, NodeId nodes, const Cover& first, const Cover& second);

}  // namespace moses
