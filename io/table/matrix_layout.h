// Matrices as text: a grid of cells, with names along the top, down the side, both or neither.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/evidence.h"
#include "io/table/sample.h"

namespace moses {

struct MatrixLayout {
  std::string_view body{};
  Dialect dialect{};
  std::size_t titles = 0;
  std::vector<std::string> column_names{};  // empty if there are none
  bool has_row_names = false;
};

// `header` says whether there are names along the top, if that is known.
Candidate<MatrixLayout> weigh_as_matrix(const Sample& sample, std::optional<bool> header);

}  // namespace moses
