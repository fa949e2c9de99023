// Tells the title and the header of an edge list from its first edges.
#pragma once

#include <cstddef>

#include "io/table/sample.h"
#include "moses/read.h"

namespace moses {

struct Heading {
  std::size_t titles = 0;  // rows before the header or the edges
  bool has_header = false;
  bool guessed = false;  // the header's names are not the usual ones
};

Heading find_heading(const Sample& sample, const ReadOptions& options);

}  // namespace moses
