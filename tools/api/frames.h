// What the rows and columns of a table in memory mean, by the rules for files. A front end shows
// the first rows as text, and then takes the columns from its own objects.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "moses/read.h"

namespace moses::api {

extern const std::size_t kSampleRows;
extern const std::size_t kMaxAttributes;

struct Frame {
  std::vector<std::string> names;              // none if the columns have none; an index's is empty
  std::vector<std::vector<std::string>> rows;  // the first kSampleRows, with missing values empty
};

// Columns count from 0. An adjacency list has its neighbours from `target` on, or else all in that
// cell with any of `list_marks` between them. A matrix has its cells from `target` on.
struct GraphColumns {
  InputFormat format = InputFormat::kEdgeList;  // or kAdjacencyList or kMatrix
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight{};  // a row with zero there is no edge
  std::string list_marks{};
  std::vector<std::string> notes{};
  bool may_have_two_modes = false;  // such as users and items, whose ids may be equal by chance
};

absl::StatusOr<GraphColumns> find_graph_columns(const Frame& frame);

std::vector<std::string> split_list(std::string_view cell, std::string_view marks);

// A row and a column get the same name only if they are one node.
struct MatrixNames {
  std::vector<std::string> rows;  // none if the frame has none
  std::vector<std::string> columns;
  std::vector<std::string> notes{};
};

// `places` has the row and the column of each of the `values`: those that are not zero, row by row.
absl::StatusOr<MatrixNames> name_matrix(MatrixNames given, NodeId rows,
                                        std::span<const NodeId> places,
                                        std::span<const double> values);

struct CoverColumns {
  std::size_t node = 0;
  std::size_t community = 1;
  bool lists = false;  // a cell may name several communities
};

absl::StatusOr<CoverColumns> find_cover_columns(const Frame& frame);

// The communities that one cell names.
std::vector<std::string> communities_in(std::string_view cell, const CoverColumns& columns);

}  // namespace moses::api
