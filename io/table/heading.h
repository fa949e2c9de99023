// Tells the title and the header of a table from its first rows of data.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/table/sample.h"
#include "moses/read.h"

namespace moses {

inline constexpr std::size_t kMaxTitles = 20;

struct Heading {
  std::size_t titles = 0;            // rows before the header or the data
  bool has_header = false;           // as a row
  bool guessed = false;              // the header's names are not the usual ones
  std::vector<std::string> names{};  // from that row, or else from the last comment above

  std::size_t size() const { return titles + (has_header ? 1 : 0); }
};

Heading find_heading(const Sample& sample, const ReadOptions& options);

// Tells the user of the rows that were skipped on a guess.
void note_heading(const Sample& sample, const Heading& heading, InputInfo& info);

}  // namespace moses
