// The first rows of a table, from which its layout is worked out.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/rows.h"

namespace moses {

inline constexpr std::size_t kSampleRows = 200;

struct SampleRow {
  std::string_view text;
  std::vector<std::string> fields;  // at least one, and the last of several is not empty
  std::size_t width = 0;            // with the empty fields at its end
};

using Rows = std::span<const SampleRow>;

struct Sample {
  Dialect dialect;
  std::vector<SampleRow> rows{};
  bool whole = false;       // there are no other rows
  std::string_view text{};  // of the whole table

  // The text after the first `count` rows.
  std::string_view below(std::size_t count) const;
};

Dialect edge_dialect(char delimiter);

// Splits the rows by the given delimiter, or else by the one that the text names or that suits it.
Sample take_sample(std::string_view text, std::optional<char> delimiter);

// A data frame's column names and first rows, with missing values empty. The names are the first
// row.
Sample sample_frame(const std::vector<std::string>& names,
                    std::span<const std::vector<std::string>> rows);

// The comments above the first row, without their marks.
std::vector<std::string_view> leading_comments(std::string_view text);

}  // namespace moses
