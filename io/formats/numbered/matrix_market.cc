#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "io/formats/collect.h"
#include "io/formats/delimited/edge_scan.h"
#include "io/formats/reading.h"
#include "io/message.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

struct Matrix {
  std::string banner;  // in lower case; Network Repository's files may have none
  std::string_view size_line{};
  std::string_view body{};
  NodeId size = 0;

  bool is(std::string_view word) const { return contains(banner, word); }
  bool is_triangle() const { return is("symmetric") || is("hermitian"); }
};

absl::Status check_entries(const Text& text, const Matrix& matrix, std::uint64_t promised,
                           std::uint64_t found) {
  if (found == promised) return absl::OkStatus();
  return text.error_at(matrix.size_line.data(),
                       absl::StrCat("the header promises ", promised, " entries, but the file has ",
                                    found, found < promised ? ": was it cut short?" : ""));
}

absl::StatusOr<OrderedGraph> read_coordinates(Reading& reading, const Matrix& matrix,
                                              std::uint64_t entries) {
  EdgeLayout layout{.body = matrix.body,
                    .dialect = {.delimiter = ' ',
                                .quoting = Quoting::kNone,
                                .comment_marks = "%",
                                .max_row_bytes = kMaxRowBytes},
                    .weight = 2,
                    .surplus = Surplus::kRefused,
                    .min_weight = reading.options.min_weight,
                    .matrix_size = matrix.size};
  // Published files say "pattern" and have values, or "real" and have none.
  if (RowReader first(matrix.body, layout.dialect); first.next()) {
    layout.width = std::clamp<std::size_t>(first.fields().size(), 2, matrix.is("complex") ? 4 : 3);
  }
  absl::StatusOr<ScannedEdges> scanned = scan_edges(reading.pool, reading.text, layout);
  if (!scanned.ok()) return scanned.status();
  absl::Status status = check_entries(reading.text, matrix, entries, scanned->tally.rows);
  if (!status.ok()) return status;
  reading.info.weighted = scanned->tally.weighted > 0;
  reading.info.filtered = scanned->tally.filtered;
  reading.text.bytes = Bytes();
  return order_scanned(reading.pool, *std::move(scanned), layout);
}

// Every cell, column by column. A symmetric matrix has only those from the diagonal down.
absl::StatusOr<OrderedGraph> read_array(Reading& reading, const Matrix& matrix) {
  if (matrix.is("complex")) return reading.text.error("a dense complex matrix is not read");
  const std::uint64_t n = matrix.size;
  const NodeId below = matrix.is("skew") ? 1 : 0;
  const auto first_row = [&](NodeId column) { return matrix.is_triangle() ? column + below : 1; };
  const std::uint64_t cells = matrix.is_triangle() ? n * (n + 1) / 2 - below * n : n * n;
  EdgeSink edges(reading);
  std::uint64_t found = 0;
  NodeId column = 1;
  NodeId row = first_row(column);
  for (std::string_view rest = matrix.body; !rest.empty();) {
    for (std::string_view line = take_filled_line(rest, "%"); !line.empty();) {
      const std::string_view value = take_word(line);
      if (++found > cells) continue;
      if (!edges.add_cell(row, column, value)) {
        return reading.text.error_at(value.data(), bad_weight(value));
      }
      if (++row > n) row = first_row(++column);
    }
  }
  if (absl::Status status = check_entries(reading.text, matrix, cells, found); !status.ok()) {
    return status;
  }
  return order_by_number(reading.pool, edges.take(), {1, matrix.size + 1});
}

}  // namespace

absl::StatusOr<OrderedGraph> read_matrix_market(Reading& reading) {
  std::string_view rest = reading.text.view();
  Matrix matrix{lowered(take_filled_line(rest, ""))};
  if (!matrix.is("matrixmarket")) matrix.banner.clear();
  matrix.body = reading.text.view();
  std::string_view line = matrix.size_line = take_filled_line(matrix.body, "%");
  const bool dense = matrix.is("array");
  const std::optional<std::uint64_t> rows = parse_count(take_word(line));
  const std::optional<std::uint64_t> columns = parse_count(take_word(line));
  const std::optional<std::uint64_t> entries = dense ? 0 : parse_count(take_word(line));
  const char* const where = matrix.size_line.data();
  if (!rows || !columns || !entries || !line.empty()) {
    return reading.text.error_at(
        where, absl::StrCat("expected the matrix's size, but found ", excerpt(matrix.size_line),
                            "; if this is an edge list, say --input-format edgelist"));
  }
  if (*rows != *columns) {
    return reading.text.error_at(where,
                                 absl::StrCat("the matrix has ", *rows, " rows and ", *columns,
                                              " columns, but a graph's is square"));
  }
  if (absl::Status status = reading.check_declared(*rows, where); !status.ok()) return status;
  matrix.size = static_cast<NodeId>(*rows);
  reading.info.directed = matrix.is("general");
  return dense ? read_array(reading, matrix) : read_coordinates(reading, matrix, *entries);
}

}  // namespace moses
