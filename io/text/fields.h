// Labels as fields of a line. The plain cover and both tables quote as CSV does, and differ in the
// separator: a space (which stands for any run of blanks), a tab, or a comma.
#pragma once

#include <string>
#include <string_view>

namespace moses {

// Appends the label, in quotes only if some usual reader would get it wrong otherwise.
void append_field(std::string& out, std::string_view label, char separator);
void append_quoted(std::string& out, std::string_view label);

inline bool starts_comment(std::string_view text) {
  return text.starts_with('#') || text.starts_with('%');
}

// Whether CSV needs an apostrophe before this label, lest a spreadsheet run it. That includes a
// formula that has apostrophes before it already, so that removing one always restores the label.
bool is_formula(std::string_view label);

}  // namespace moses
