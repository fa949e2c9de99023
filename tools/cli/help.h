// The text of --help. CLI11's own differs from one release to the next.
#pragma once

#include <string>
#include <vector>

namespace moses::cli {

struct HelpRow {
  std::string heading;
  std::string name;
  std::string text;
};

struct Help {
  std::string description;
  std::string usage;
  std::vector<HelpRow> rows{};  // Headings come in the order of their first rows.
  std::string footer;
};

std::string lay_out(const Help& help);

}  // namespace moses::cli
