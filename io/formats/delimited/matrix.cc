// A grid of cells. What its rows and columns stand for is decided once all are read.
#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "io/formats/collect.h"
#include "io/formats/delimited/readers.h"
#include "io/message.h"
#include "io/table/cells.h"
#include "io/table/modes.h"

namespace moses {
namespace {

using Fields = std::span<const std::string_view>;

class GridReader {
 public:
  explicit GridReader(const MatrixLayout& layout)
      : side_(layout.has_row_names ? 1 : 0),
        matrix_{.columns = static_cast<NodeId>(layout.column_names.size()),
                .column_names = layout.column_names} {}

  // Returns what is wrong with the row, or nothing.
  std::string add(Fields fields) {
    if (matrix_.rows == 1) is_triangle_ = fields.size() == width_ + 1;
    const std::size_t expected = width_ + (is_triangle_ ? 1 : 0);
    if (matrix_.rows > 0 && fields.size() != expected) {
      return absl::StrCat("expected ", expected, " fields in this row of the matrix, but found ",
                          fields.size());
    }
    width_ = fields.size();
    if (side_ == 1) {
      if (fields[0].empty() || !names_.declare(names_.find(fields[0], fields[0].data()))) {
        return absl::StrCat("each row of the matrix needs its own name, but this has ",
                            excerpt(fields[0]));
      }
      matrix_.row_names.emplace_back(fields[0]);
    }
    const Fields cells = filled_fields(fields.subspan(side_));
    if (cells.size() > matrix_.columns && !matrix_.column_names.empty())
      return "the row has more cells than there are names along the top";
    matrix_.columns = std::max(matrix_.columns, static_cast<NodeId>(cells.size()));
    for (NodeId column = 0; column < cells.size(); ++column) {
      const std::optional<double> value = cell_value(cells[column]);
      if (!value) return bad_weight(cells[column]);
      if (*value != 0) matrix_.cells.push_back({matrix_.rows, column, *value});
    }
    ++matrix_.rows;
    return "";
  }

  Matrix take() && {
    // Empty fields at the end of all rows are padding, unless they make the matrix square.
    if (matrix_.column_names.empty() && side_ + matrix_.rows == width_)
      matrix_.columns = matrix_.rows;
    return std::move(matrix_);
  }

 private:
  std::size_t side_;  // the fields before the cells
  Matrix matrix_;
  NodeIndex names_;
  std::size_t width_ = 0;  // of the row before
  bool is_triangle_ = false;
};

}  // namespace

absl::StatusOr<OrderedGraph> read_matrix(Reading& reading, const MatrixLayout& layout,
                                         std::optional<InputFormat> stated) {
  GridReader grid(layout);
  Dialect dialect = layout.dialect;  // Below a header, a name may start with # or %.
  if (layout.has_row_names && !layout.column_names.empty() && dialect.delimiter != ' ')
    dialect.label_marks = "#%";
  RowReader rows(layout.body, dialect);
  std::vector<const char*> row_starts;
  while (rows.next()) {
    row_starts.push_back(rows.row().data());
    if (const std::string fault = grid.add(rows.fields()); !fault.empty()) {
      return reading.text.error_at(rows.row().data(), fault);
    }
  }
  if (!rows.fault().empty()) return reading.text.error_at(rows.row().data(), rows.fault());
  Matrix matrix = std::move(grid).take();
  if (const absl::Status named = name_nodes(matrix, stated, reading.info); !named.ok())
    return reading.text.named(named);
  reading.is_two_mode = reading.info.format == InputFormat::kIncidence;

  NodeIndex nodes;
  const auto nodes_named = [&](const std::vector<std::string>& names) {
    std::vector<NodeId> found(names.size());
    std::ranges::transform(names, found.begin(),
                           [&](const std::string& name) { return nodes.find(name, nullptr); });
    return found;
  };
  const std::vector<NodeId> of_row = nodes_named(matrix.row_names);
  const std::vector<NodeId> of_column = nodes_named(matrix.column_names);
  EdgeSink edges(reading);
  for (const auto [row, column, value] : matrix.cells)
    edges.add_cell(of_row[row], of_column[column], value, row_starts[row]);
  return nodes.order(reading, edges.take());
}

}  // namespace moses
