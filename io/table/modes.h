// Whether a matrix's rows and columns are the same nodes, or the two sides of two-mode data.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "moses/read.h"

namespace moses {

// Goes before the labels of the second side, where they would clash with those of the first.
inline constexpr const char* kSecondSide = "r";

// Stands before a label of the second side until all are known. It is in no text, not being UTF-8.
inline constexpr std::string_view kSideMark = "\xff";

// Replaces each kSideMark by `prefix`, with as many kSecondSide more as keep the sides apart.
// Returns what that came to.
std::string name_second_side(Labels& labels, std::string prefix, InputInfo& info);

struct Matrix {
  struct Cell {
    NodeId row;
    NodeId column;
    double value;

    auto operator<=>(const Cell&) const = default;
  };

  NodeId rows = 0;
  NodeId columns = 0;
  std::vector<std::string> row_names{};  // empty if there are none
  std::vector<std::string> column_names{};
  std::vector<Cell> cells{};  // those that are not zero, row by row
};

// Gives every row and column a name, and the same name only if they are one node. Sets
// `info.format` to kMatrix or kIncidence: the one that is `stated`, or else the one that is clear.
absl::Status name_nodes(Matrix& matrix, std::optional<InputFormat> stated, InputInfo& info);

}  // namespace moses
