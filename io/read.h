#pragma once

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "graph/builder.h"
#include "graph/runtime/pool.h"
#include "moses/read.h"

namespace moses {

// As in moses/read.h, but on the caller's pool. It enters no phase of the pool's ledger.
absl::StatusOr<GraphFile> read_graph(Pool& pool, const std::string& path,
                                     const ReadOptions& options = {});

// How the weights of repeated edges were combined, if any were.
std::optional<std::string> note_on_weights(const Graph& graph, const Dropped& dropped);

}  // namespace moses
