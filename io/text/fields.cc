#include "io/text/fields.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "io/text/utf8.h"

namespace moses {
namespace {

bool needs_quotes(std::string_view label, char separator) {
  if (label.empty() || label.front() == '"' || label.starts_with(kByteOrderMark)) return true;
  if (absl::ascii_isspace(label.front()) || absl::ascii_isspace(label.back())) return true;
  return std::ranges::any_of(label, [separator](char c) {
    if (separator == ' ') return absl::ascii_isspace(c);
    // Some spreadsheets split CSV at semicolons, which could lay bare a formula.
    if (separator == ',' && (c == ',' || c == ';')) return true;
    // R opens a quotation even in the middle of a field.
    return c == '"' || c == '\t' || c == '\n' || c == '\r';
  });
}

bool is_negative_number(std::string_view text) {
  return text.size() > 1 && text.front() == '-' &&
         text.find_first_not_of("0123456789.", 1) == std::string_view::npos;
}

}  // namespace

void append_field(std::string& out, std::string_view label, char separator) {
  if (needs_quotes(label, separator)) {
    append_quoted(out, label);
  } else {
    out += label;
  }
}

void append_quoted(std::string& out, std::string_view label) {
  out += '"';
  for (const char c : label) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

bool is_formula(std::string_view label) {
  label.remove_prefix(std::min(label.find_first_not_of("' \n"), label.size()));
  return label.find_first_of("=+-@\t\r") == 0 && !is_negative_number(label);
}

}  // namespace moses
