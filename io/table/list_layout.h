// Adjacency lists: each row has a node and its neighbours, in fields of their own or in one cell.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "io/table/edge_rows.h"
#include "io/table/evidence.h"
#include "io/table/heading.h"

namespace moses {

struct ListLayout {
  std::string_view body{};
  Dialect dialect{};
  std::size_t source = 0;
  std::size_t target = 1;    // the first neighbour's column
  std::string_view marks{};  // if any, that column holds all neighbours, with these between them
  std::optional<std::size_t> weight{};  // only beside such a cell
};

// `edges` has the columns that the table would have as an edge list, if it could be one.
Candidate<ListLayout> weigh_as_lists(const Sample& sample, const Heading& heading,
                                     const EdgeLayout* edges);

}  // namespace moses
