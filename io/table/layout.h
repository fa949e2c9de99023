// What do these rows and columns mean? The one answer for text files, workbooks and data frames.
//
// A table is an edge list unless its rows speak for another layout. That one is read if it clearly
// wins, and otherwise the error names the candidates and the flag that picks each.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "io/table/edge_rows.h"
#include "io/table/heading.h"
#include "io/table/list_layout.h"
#include "io/table/matrix_layout.h"
#include "moses/read.h"

namespace moses {

using Layout = std::variant<EdgeLayout, ListLayout, MatrixLayout>;

// Obeys `options.format`, and records in `info` the format, the header and each guess. An error is
// a bare cause, without the file or the line.
absl::StatusOr<Layout> find_layout(const Sample& sample, const Heading& heading,
                                   const ReadOptions& options, InputInfo& info);

struct FrameLayout {
  InputFormat format = InputFormat::kEdgeList;  // or kAdjacencyList, or kMatrix for one mode or two
  // Columns from 0. A matrix has its cells from `target` on. An adjacency list has neighbours from
  // `target` on, or else all in that cell with any of `list_marks` between them.
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight{};  // a row with zero there is no edge
  std::string list_marks{};
  std::vector<std::string> notes{};
  bool may_have_two_modes = false;
};

// Takes a data frame's column names and its first kSampleRows rows as text, with missing values
// empty. An index that is more than a count goes first, under an empty name. Bare rows have no
// names at all.
absl::StatusOr<FrameLayout> find_frame_layout(const std::vector<std::string>& names,
                                              std::span<const std::vector<std::string>> rows);

}  // namespace moses
