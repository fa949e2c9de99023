// One reader for each layout of a table.
#pragma once

#include <optional>

#include "io/formats/reading.h"
#include "io/table/edge_rows.h"
#include "io/table/list_layout.h"
#include "io/table/matrix_layout.h"

namespace moses {

absl::StatusOr<OrderedGraph> read_edge_list(Reading& reading, EdgeLayout layout);
absl::StatusOr<OrderedGraph> read_adjacency_list(Reading& reading, const ListLayout& layout);
absl::StatusOr<OrderedGraph> read_matrix(Reading& reading, const MatrixLayout& layout,
                                         std::optional<InputFormat> stated);

}  // namespace moses
