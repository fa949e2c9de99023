#include "tools/api/frames.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "io/table/cells.h"
#include "io/table/cover_layout.h"
#include "io/table/layout.h"
#include "io/table/modes.h"
#include "io/text/limits.h"

namespace moses::api {

const std::size_t kSampleRows = moses::kSampleRows;
const std::size_t kMaxAttributes = moses::kMaxAttributes;

absl::StatusOr<GraphColumns> find_graph_columns(const Frame& frame) {
  const absl::StatusOr<FrameLayout> found = find_frame_layout(frame.names, frame.rows);
  if (!found.ok()) return found.status();
  return GraphColumns{found->format,
                      found->source,
                      found->target,
                      found->weight,
                      found->list_marks,
                      found->notes,
                      found->may_have_two_modes};
}

std::vector<std::string> split_list(std::string_view cell, std::string_view marks) {
  const std::vector<std::string_view> items = moses::split_list(cell, marks);
  return {items.begin(), items.end()};
}

absl::StatusOr<MatrixNames> name_matrix(MatrixNames given, NodeId rows,
                                        std::span<const NodeId> places,
                                        std::span<const double> values) {
  Matrix matrix{rows, static_cast<NodeId>(given.columns.size()), std::move(given.rows),
                std::move(given.columns)};
  matrix.cells.reserve(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    matrix.cells.push_back({places[2 * i], places[2 * i + 1], values[i]});
  }
  InputInfo info;
  if (const absl::Status named = name_nodes(matrix, std::nullopt, info); !named.ok()) {
    // A file's remedy is a flag.
    const absl::string_view cause = *absl::StrSplit(named.message(), "; ").begin();
    return absl::InvalidArgumentError(absl::StrCat(
        cause,
        "; give a row and a column the same name only if they are one node, or pass the edges"));
  }
  return MatrixNames{std::move(matrix.row_names), std::move(matrix.column_names),
                     std::move(info.notes)};
}

absl::StatusOr<CoverColumns> find_cover_columns(const Frame& frame) {
  const std::optional<TableShape> shape = find_frame_table(frame.names, frame.rows);
  if (!shape) {
    return absl::InvalidArgumentError(
        "cannot tell which columns of the frame hold the cover; name them 'node' and 'community'");
  }
  return CoverColumns{shape->node, shape->community, shape->lists};
}

std::vector<std::string> communities_in(std::string_view cell, const CoverColumns& columns) {
  if (is_missing(cell)) return {};
  if (columns.lists || is_list(cell)) return split_list(cell, kListMarks);
  return {std::string(cell)};
}

}  // namespace moses::api
