// What the values in a column say of it, when no header does.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "io/table/sample.h"

namespace moses {

// Whether the first two columns have no label in common, while one of them has with a later one.
// Triples such as "ann knows bo" are like that, and so is "Ann Lee Bo Li".
bool has_ends_elsewhere(Rows rows);

// The first or second of three columns, if it holds times or weights and the other two the ends.
std::optional<std::size_t> time_among_ends(Rows rows, const std::array<std::size_t, 3>& columns);

// Whether a zero in this column may be a moment, and not the weight of an edge that is absent.
bool may_count_time(Rows rows, std::size_t column);

// Whether the column is one of several that are often zero, as those of a matrix are even if a
// stray word or a column of notes hides it.
bool is_among_cells(Rows rows, std::size_t column);

// Rows such as "(1, 2)" or "1: 2", whose punctuation would become part of the labels.
bool has_stray_marks(Rows rows, std::size_t source, std::size_t target);

}  // namespace moses
