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

// The same, and sets `rows` to the edges as a batch takes them: each in its own direction or, if it
// has none, in both, and with those of weight zero.
absl::StatusOr<GraphFile> read_rows(Pool& pool, const std::string& path, const ReadOptions& options,
                                    EdgeList& rows);

// How the weights of repeated edges were combined, if any were.
std::optional<std::string> note_on_weights(const Graph& graph, const Dropped& dropped);

}  // namespace moses
