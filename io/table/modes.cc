#include "io/table/modes.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "graph/runtime/hash_table.h"
#include "io/message.h"
#include "io/table/column_names.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

using Cells = std::vector<std::string>;

enum class Modes { kByPosition, kByName, kTwo, kInDoubt };

Cells numbered(NodeId count) {
  Cells names;
  for (NodeId i = 1; i <= count; ++i) names.push_back(std::to_string(i));
  return names;
}

std::size_t count_common(const Cells& a, const Cells& b) {
  const std::set<std::string_view> in_a(a.begin(), a.end());
  return std::ranges::count_if(b, [&](const std::string& name) { return in_a.contains(name); });
}

// Whether the names agree as far as both go. R turns "Ann Lee" into Ann.Lee, and 1 into X1 or V1.
bool names_agree(const Matrix& matrix) {
  const auto agree = [](const std::string& row, const std::string& column) {
    const std::string key = name_key(column);
    return key == name_key(row) || key == absl::StrCat("x", name_key(row)) ||
           key == absl::StrCat("v", row);
  };
  const auto [row, column] = std::ranges::mismatch(matrix.row_names, matrix.column_names, agree);
  return row == matrix.row_names.end() || column == matrix.column_names.end();
}

bool is_hollow(const Matrix& matrix) {
  return std::ranges::none_of(matrix.cells,
                              [](const Matrix::Cell& c) { return c.row == c.column; });
}

// Of the square at its top left, which must hold something.
bool is_symmetric(const Matrix& matrix) {
  const NodeId size = std::min(matrix.rows, matrix.columns);
  bool filled = false;
  for (const auto [row, column, value] : matrix.cells) {
    if (row >= size || column >= size) continue;
    if (!std::ranges::binary_search(matrix.cells, Matrix::Cell{column, row, value})) return false;
    filled = true;
  }
  return filled;
}

// As 0, 1, 2 or 1, 2, 3, which say nothing of who is who.
bool only_count(const Cells& names) {
  const std::uint64_t first = names[0] == "0" ? 0 : 1;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (parse_count(names[i]) != first + i) return false;
  }
  return true;
}

Modes weigh_modes(const Matrix& matrix) {
  const Cells& rows = matrix.row_names;
  const Cells& columns = matrix.column_names;
  const bool square = matrix.rows == matrix.columns;
  const bool has_words = !std::ranges::all_of(rows, is_number) && !columns.empty();
  if (square && names_agree(matrix)) {
    return has_words || is_hollow(matrix) || is_symmetric(matrix) ? Modes::kByPosition
                                                                  : Modes::kInDoubt;
  }
  // An adjacency matrix that was cut short, or whose columns have other names than its rows.
  const bool may_be_adjacency = square || (matrix.rows < matrix.columns && names_agree(matrix));
  const std::size_t common = count_common(rows, columns);
  const bool reordered = square && common == matrix.rows;
  if (may_be_adjacency && !reordered && matrix.rows > 2 && is_hollow(matrix) &&
      is_symmetric(matrix))
    return Modes::kInDoubt;
  if (common == 0 || (!square && only_count(rows) && only_count(columns))) return Modes::kTwo;
  const bool has_loops = std::ranges::any_of(
      matrix.cells, [&](const Matrix::Cell& c) { return rows[c.row] == columns[c.column]; });
  const bool overlap = 2 * common >= std::min(rows.size(), columns.size());
  return overlap && (has_words || !has_loops) ? Modes::kByName : Modes::kInDoubt;
}

Modes modes_of_adjacency(const Matrix& matrix) {
  const bool square = matrix.rows == matrix.columns;
  if (square && names_agree(matrix)) return Modes::kByPosition;
  if (count_common(matrix.row_names, matrix.column_names) > 0) return Modes::kByName;
  return square ? Modes::kByPosition : Modes::kInDoubt;
}

// A pivot table ends in a row or a column that holds as much as all the others.
void drop_totals(Matrix& matrix, NodeId Matrix::Cell::*line, NodeId& count, Cells& names,
                 InputInfo& info) {
  if (names.size() < 2 ||
      !is_one_of(name_key(names.back()), {"all", "sum", "total", "totals", "grandtotal"}))
    return;
  const auto is_last = [&](const Matrix::Cell& cell) { return cell.*line == count - 1; };
  double last = 0;
  double others = 0;
  for (const Matrix::Cell& cell : matrix.cells) (is_last(cell) ? last : others) += cell.value;
  if (std::abs(last - others) > 0.01 * std::abs(others)) return;  // They may have been rounded.
  info.notes.push_back(absl::StrCat("Left out the totals in the last ",
                                    line == &Matrix::Cell::row ? "row, " : "column, ",
                                    excerpt(names.back()), "."));
  std::erase_if(matrix.cells, is_last);
  names.pop_back();
  --count;
}

void keep_sides_apart(Matrix& matrix, InputInfo& info) {
  if (matrix.row_names.empty()) matrix.row_names = numbered(matrix.rows);
  if (matrix.column_names.empty()) matrix.column_names = numbered(matrix.columns);
  std::string note =
      "Read the matrix as two-mode data, with a node for each row and for each column";
  if (count_common(matrix.row_names, matrix.column_names) > 0) {
    do {
      for (std::string& name : matrix.column_names) name = absl::StrCat(kSecondSide, name);
    } while (count_common(matrix.row_names, matrix.column_names) > 0);
    absl::StrAppend(&note, "; the columns were named ", excerpt(matrix.column_names[0]),
                    " and so on");
  }
  info.notes.push_back(note + '.');
}

}  // namespace

std::string name_second_side(Labels& labels, std::string prefix, InputInfo& info) {
  HashSet<std::string_view> first;
  std::vector<std::string_view> second;
  for (NodeId v = 0; v < labels.size(); ++v) {
    if (labels[v].starts_with(kSideMark)) {
      second.push_back(labels[v].substr(kSideMark.size()));
    } else {
      first.insert(labels[v]);
    }
  }
  const auto clashes = [&](std::string_view label) {
    return first.contains(prefix + std::string(label));
  };
  while (std::ranges::any_of(second, clashes)) prefix += kSecondSide;
  if (!prefix.empty()) {
    info.notes.push_back(absl::StrCat("The graph is two-mode, so the second side's nodes got ",
                                      excerpt(prefix), " in front of their ids."));
  }
  Labels named;
  for (NodeId v = 0; v < labels.size(); ++v) {
    std::string label(labels[v]);
    named.push_back(label.starts_with(kSideMark) ? label.replace(0, kSideMark.size(), prefix)
                                                 : label);
  }
  labels = std::move(named);
  return prefix;
}

absl::Status name_nodes(Matrix& matrix, std::optional<InputFormat> stated, InputInfo& info) {
  drop_totals(matrix, &Matrix::Cell::row, matrix.rows, matrix.row_names, info);
  drop_totals(matrix, &Matrix::Cell::column, matrix.columns, matrix.column_names, info);
  const Modes modes = stated == InputFormat::kIncidence ? Modes::kTwo
                      : stated == InputFormat::kMatrix  ? modes_of_adjacency(matrix)
                                                        : weigh_modes(matrix);
  if (modes == Modes::kInDoubt) {
    return absl::InvalidArgumentError(
        absl::StrCat("this matrix of ", count_of(matrix.rows, "row"), " and ",
                     count_of(matrix.columns, "column"), " may be an adjacency matrix",
                     matrix.rows < matrix.columns ? " that was cut short" : "",
                     " or two-mode data; --input-format matrix reads a square or named one as the "
                     "first, and --input-format incidence any as the second"));
  }
  info.format = modes == Modes::kTwo ? InputFormat::kIncidence : InputFormat::kMatrix;
  if (modes == Modes::kTwo) {
    keep_sides_apart(matrix, info);
    return absl::OkStatus();
  }
  const bool unnamed = matrix.row_names.empty() && matrix.column_names.empty();
  if (modes == Modes::kByPosition) {
    if (matrix.row_names.empty())
      matrix.row_names = unnamed ? numbered(matrix.rows) : matrix.column_names;
    matrix.column_names = matrix.row_names;
    info.directed = !matrix.cells.empty() && !is_symmetric(matrix);
  }
  info.notes.push_back(absl::StrCat("Read the rows as an adjacency matrix",
                                    unnamed ? ", and numbered its nodes from 1." : "."));
  return absl::OkStatus();
}

}  // namespace moses
