// Tells a cover's layout from its content.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "io/text/rows.h"
#include "moses/cover.h"

namespace moses {

inline constexpr std::size_t kHeadRows = 8;

using IsLabel = absl::FunctionRef<bool(std::string_view)>;

struct TableShape {
  std::string_view body;  // the text below the header
  char delimiter = ' ';
  std::size_t columns = 0;  // zero without a header: then all but the first name communities
  std::size_t node = 0;
  std::size_t community = 1;
  bool lists = false;  // a cell may name several communities
};

inline Dialect cover_dialect(char delimiter) {
  return {.delimiter = delimiter, .comment_marks = "#%"};
}

// Quotes around the first label mark a plain cover, unless later labels have them for no reason
// too, as in R's tables.
bool is_marked_plain(std::string_view text);

bool begins_as_json(std::string_view text, IsLabel is_label);
bool begins_as_xml(std::string_view text, IsLabel is_label);

// The table whose header has a column for nodes and one for communities, if there is one.
std::optional<TableShape> find_header(std::string_view text);

struct Delimiter {
  char mark = ' ';
  char rival = '\0';  // another that was possible, if neither labels nor quotes ruled it out
};

// What separates the fields of a text without a header.
Delimiter find_delimiter(std::string_view text, IsLabel is_label);

// Whether the lines of a plain cover may rather be nodes, each with the numbers of its communities.
bool looks_like_table(const Cover& rows);

// Whether a reader that knows no labels would take this for labels between spaces.
bool begins_as_plain_cover(std::string_view text);

}  // namespace moses
