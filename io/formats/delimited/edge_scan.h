// Turns all the rows of an edge list into edges.
#pragma once

#include <cstddef>
#include <optional>

#include "absl/status/statusor.h"
#include "graph/label_order.h"
#include "graph/runtime/pool.h"
#include "io/table/edge_rows.h"
#include "io/text/text.h"

namespace moses {

struct ScannedEdges {
  EdgeList list;                 // one that was filtered stands as two loops, to keep its nodes
  std::optional<Labels> labels;  // if there are none, each endpoint's label is its own number
  RowTally tally;
};

// In parallel, over chunks of whole lines. An error is that of the first bad row.
absl::StatusOr<ScannedEdges> scan_edges(Pool& pool, const Text& text, const EdgeLayout& layout,
                                        std::size_t chunk_bytes = std::size_t{1} << 17);

// The plain counterpart: one row after another, and every label through one map.
absl::StatusOr<ScannedEdges> scan_edges_plainly(const Text& text, const EdgeLayout& layout);

OrderedGraph order_scanned(Pool& pool, ScannedEdges scanned, const EdgeLayout& layout);

}  // namespace moses
