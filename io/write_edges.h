#pragma once

#include "absl/status/status.h"
#include "graph/runtime/pool.h"
#include "io/output_file.h"
#include "moses/graph.h"

namespace moses {

// Writes the line "u v" for each edge, with u < v and in ascending order, and commits the file.
absl::Status write_edges(Pool& pool, OutputFile& file, const Graph& graph);

}  // namespace moses
