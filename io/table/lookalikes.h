// Files that would split into rows without a fault, and give a graph that nobody meant.
#pragma once

#include <span>

#include "absl/status/status.h"
#include "io/table/edge_rows.h"
#include "io/table/sample.h"
#include "io/text/text.h"

namespace moses {

// An adjacency matrix, with or without the nodes' names around it.
absl::Status refuse_matrix(const Text& text, const Sample& sample);

// Whether the first two columns have no label in common, while one of them has with a later one.
// Triples such as "ann knows bo" are like that, and so is "Ann Lee Bo Li".
bool has_ends_elsewhere(std::span<const SampleRow> rows);

// Rows such as "(1, 2)" or "1: 2", whose punctuation would become part of the labels.
absl::Status refuse_stray_marks(const Text& text, std::span<const SampleRow> rows,
                                const EdgeLayout& layout);

}  // namespace moses
