#include "tools/cli/help.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace moses::cli {
namespace {

constexpr std::size_t kHelpIndent = 26;
constexpr std::size_t kHelpWidth = 92;

std::string wrapped(const HelpRow& row) {
  std::string lines;
  std::string line = "  " + row.name;
  const auto begin_line = [&] {
    absl::StrAppend(&lines, line, "\n");
    line.clear();
  };
  if (line.size() >= kHelpIndent) begin_line();
  for (const absl::string_view word : absl::StrSplit(row.text, ' ')) {
    if (line.size() >= kHelpIndent && line.size() + 1 + word.size() >= kHelpWidth) begin_line();
    line.resize(std::max(line.size() + 1, kHelpIndent), ' ');
    absl::StrAppend(&line, word);
  }
  begin_line();
  return lines;
}

}  // namespace

std::string lay_out(const Help& help) {
  std::string text = absl::StrCat(help.description, "\nUsage: ", help.usage, "\n");
  for (const HelpRow& first : help.rows) {
    if (&*std::ranges::find(help.rows, first.heading, &HelpRow::heading) != &first) continue;
    absl::StrAppend(&text, "\n", first.heading, ":\n");
    for (const HelpRow& row : help.rows) {
      if (row.heading == first.heading) text += wrapped(row);
    }
  }
  return help.footer.empty() ? text : absl::StrCat(text, "\n", help.footer, "\n");
}

}  // namespace moses::cli
