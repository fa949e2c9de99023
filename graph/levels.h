// A hierarchy as columns, which tables, C and Python show as they do any other.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "moses/levels.h"

namespace moses {

// `level` and `parent`, for each community or each membership of levels[first .. end).
std::vector<Column> level_columns(std::span<const Level> levels, std::size_t first, std::size_t end,
                                  Column::Of of);

// All levels' communities in one cover, with those columns. Of the fits it keeps the lists of the
// communities and memberships.
Level flattened(std::span<const Level> levels, Column::Of of);

}  // namespace moses
