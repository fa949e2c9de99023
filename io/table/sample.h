// The first rows of an edge list, from which its layout is worked out.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/rows.h"

namespace moses {

struct SampleRow {
  std::string_view text;
  std::vector<std::string> fields;  // at least one, and the last is not empty
};

struct Sample {
  Dialect dialect;
  std::vector<SampleRow> rows{};
  bool whole = false;  // there are no other rows
};

Dialect edge_dialect(char delimiter);

// Splits the rows by the given delimiter, or else by the one that suits them best.
Sample take_sample(std::string_view text, std::optional<char> delimiter);

}  // namespace moses
