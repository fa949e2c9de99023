#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "io/formats/collect.h"
#include "io/formats/delimited/edge_scan.h"
#include "io/formats/reading.h"
#include "io/message.h"
#include "io/table/modes.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

struct Header {
  std::string banner;  // in lower case; Network Repository's files may have none
  std::string_view size_line{};
  std::string_view body{};
  NodeId rows = 0;
  NodeId columns = 0;
  bool has_two_modes = false;  // then its columns are numbered after its rows

  NodeId node_of_column(NodeId column) const { return has_two_modes ? rows + column : column; }
  bool is(std::string_view word) const { return contains(banner, word); }
  bool is_triangle() const { return is("symmetric") || is("hermitian"); }
};

absl::Status check_entries(const Text& text, const Header& matrix, std::uint64_t promised,
                           std::uint64_t found) {
  if (found == promised) return absl::OkStatus();
  return text.error_at(matrix.size_line.data(),
                       absl::StrCat("the header promises ", promised, " entries, but the file has ",
                                    found, found < promised ? ": was it cut short?" : ""));
}

absl::Status take_tally(Reading& reading, const Header& matrix, std::uint64_t entries,
                        const RowTally& tally, EdgeList& list) {
  reading.info.weighted = tally.weighted > 0;
  reading.info.filtered = tally.filtered;
  reading.info.negative = tally.negative;
  reading.settle(tally.weights, list);
  return check_entries(reading.text, matrix, entries, tally.rows);
}

// The edges' ends count from 1.
OrderedGraph order_nodes(Reading& reading, const Header& matrix, EdgeList list) {
  if (!matrix.has_two_modes)
    return order_by_number(reading.pool, std::move(list), {1, matrix.rows + 1});
  reading.note(
      absl::StrCat(matrix.rows == matrix.columns ? "The matrix" : "The matrix is not square, so it",
                   " was read as two-mode data; its columns were named r1, r2 and so on."));
  Labels labels;
  for (NodeId v = 1; v <= matrix.rows; ++v) labels.push_back(std::to_string(v));
  for (NodeId v = 1; v <= matrix.columns; ++v) labels.push_back(absl::StrCat(kSecondSide, v));
  for (Edge& e : list.edges) e = {e.u - 1, e.v - 1};
  return order_by_label(reading.pool, labels, std::move(list));
}

absl::StatusOr<OrderedGraph> read_two_modes(Reading& reading, const Header& matrix,
                                            const EdgeLayout& layout, std::uint64_t entries) {
  EdgeList list;
  EdgeRows rows(layout.body, layout);
  while (rows.next()) {
    const auto row = static_cast<NodeId>(parse_count(rows.source()).value_or(0));
    const auto column = static_cast<NodeId>(parse_count(rows.target()).value_or(0));
    if (row > matrix.rows || column > matrix.columns) {
      return reading.text.error_at(rows.rows().row().data(),
                                   absl::StrCat("the entry lies outside the ", matrix.rows,
                                                " rows and ", matrix.columns, " columns"));
    }
    if (!rows.kept()) continue;
    list.edges.push_back({row, matrix.node_of_column(column)});
    if (const std::optional<double> weight = rows.weight()) list.weights.push_back(*weight);
  }
  if (!rows.fault().empty()) return reading.text.error_at(rows.rows().row().data(), rows.fault());
  if (absl::Status status = take_tally(reading, matrix, entries, rows.tally(), list); !status.ok())
    return status;
  return order_nodes(reading, matrix, std::move(list));
}

absl::StatusOr<OrderedGraph> read_coordinates(Reading& reading, const Header& matrix,
                                              std::uint64_t entries) {
  EdgeLayout layout{.body = matrix.body,
                    .dialect = {.delimiter = ' ',
                                .quoting = Quoting::kNone,
                                .comment_marks = "%",
                                .max_row_bytes = kMaxRowBytes},
                    .weight = 2,
                    .surplus = Surplus::kRefused,
                    .min_weight = reading.options.min_weight,
                    .matrix_size = std::max(matrix.rows, matrix.columns),
                    .keeps_weights = reading.keeps_weights()};
  // Published files say "pattern" and have values, or "real" and have none.
  if (RowReader first(matrix.body, layout.dialect); first.next()) {
    layout.width = std::clamp<std::size_t>(first.fields().size(), 2, matrix.is("complex") ? 4 : 3);
  }
  if (matrix.has_two_modes) return read_two_modes(reading, matrix, layout, entries);
  absl::StatusOr<ScannedEdges> scanned = scan_edges(reading.pool, reading.text, layout);
  if (!scanned.ok()) return scanned.status();
  if (absl::Status status = take_tally(reading, matrix, entries, scanned->tally, scanned->list);
      !status.ok())
    return status;
  reading.text.bytes = Bytes();
  return order_scanned(reading.pool, *std::move(scanned), layout);
}

// Every cell, column by column. A symmetric matrix has only those from the diagonal down.
absl::StatusOr<OrderedGraph> read_array(Reading& reading, const Header& matrix) {
  if (matrix.is("complex")) return reading.text.error("a dense complex matrix is not read");
  const std::uint64_t n = matrix.rows;
  const NodeId below = matrix.is("skew") ? 1 : 0;
  const auto first_row = [&](NodeId column) { return matrix.is_triangle() ? column + below : 1; };
  const std::uint64_t cells =
      matrix.is_triangle() ? n * (n + 1) / 2 - below * n : n * matrix.columns;
  EdgeSink edges(reading);
  std::uint64_t found = 0;
  NodeId column = 1;
  NodeId row = first_row(column);
  for (std::string_view rest = matrix.body; !rest.empty();) {
    for (std::string_view line = take_filled_line(rest, "%"); !line.empty();) {
      const std::string_view value = take_word(line);
      if (++found > cells) continue;
      if (!edges.add_cell(row, matrix.node_of_column(column), value)) {
        return reading.text.error_at(value.data(), bad_weight(value));
      }
      if (++row > n) row = first_row(++column);
    }
  }
  if (absl::Status status = check_entries(reading.text, matrix, cells, found); !status.ok()) {
    return status;
  }
  return order_nodes(reading, matrix, edges.take());
}

}  // namespace

absl::StatusOr<OrderedGraph> read_matrix_market(Reading& reading) {
  std::string_view rest = reading.text.view();
  Header matrix{lowered(take_filled_line(rest, ""))};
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
  const bool square = *rows == *columns;
  if (!square && matrix.is_triangle()) {
    return reading.text.error_at(where,
                                 absl::StrCat("the matrix has ", *rows, " rows and ", *columns,
                                              " columns, but a symmetric one is square"));
  }
  if (!square && matrix.banner.empty()) {
    return reading.text.error_at(
        where,
        "the size is not square, and no banner says that it is a size; add the banner for two-mode "
        "data, or say --input-format edgelist");
  }
  matrix.has_two_modes = !square || (reading.options.two_mode && !matrix.is_triangle());
  for (const std::uint64_t nodes : {*rows, *columns, matrix.has_two_modes ? *rows + *columns : 0}) {
    if (absl::Status status = reading.check_declared(nodes, where); !status.ok()) return status;
  }
  matrix.rows = static_cast<NodeId>(*rows);
  matrix.columns = static_cast<NodeId>(*columns);
  reading.info.directed = !matrix.has_two_modes && matrix.is("general");
  reading.is_undirected = matrix.is_triangle();
  reading.is_two_mode = matrix.has_two_modes;
  return dense ? read_array(reading, matrix) : read_coordinates(reading, matrix, *entries);
}

}  // namespace moses
