// To drop an edge as a header is as bad as to read a header as an edge. The best sign of an edge is
// that its labels come again in other rows.
#include "io/table/heading.h"

#include <algorithm>
#include <optional>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/table/column_names.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

bool has_numeric_ends(const SampleRow& row) {
  return row.fields.size() >= 2 && is_number(row.fields[0]) && is_number(row.fields[1]);
}

// Whether one of the row's first two fields is also in another row. A copy of the row is no proof.
bool recurs(const SampleRow& row, Rows rows) {
  const std::span ends = std::span(row.fields).first(std::min<std::size_t>(row.fields.size(), 2));
  return std::ranges::any_of(rows, [&](const SampleRow& other) {
    return other.fields != row.fields && std::ranges::any_of(ends, [&](const std::string& end) {
             return !end.empty() && std::ranges::count(other.fields, end) > 0;
           });
  });
}

bool has_usual_names(const SampleRow& row) {
  return has_pair(row.fields, ColumnPair::Kind::kOpposites);
}

bool has_asked_names(const SampleRow& row, const std::vector<std::string>& columns) {
  return std::ranges::all_of(columns, [&](const std::string& column) {
    return is_count(column) || std::ranges::count(row.fields, lowered(column), lowered) > 0;
  });
}

// The first row with the names that were asked for, or else with usual ones and only titles above.
std::optional<std::size_t> find_named_header(Rows rows, const ReadOptions& options) {
  const bool by_name = !std::ranges::all_of(options.columns, is_count);
  for (std::size_t r = 0; r < std::min(rows.size(), kMaxTitles + 1); ++r) {
    if (by_name && has_asked_names(rows[r], options.columns)) return r;
    if (has_usual_names(rows[r])) {
      const Rows below = rows.subspan(r + 1);
      const auto is_edge = [&](const SampleRow& above) {
        return has_numeric_ends(above) ||
               (above.fields.size() == rows[r].fields.size() && recurs(above, below));
      };
      // "Calls from A to B" is a title, if a surer header follows.
      const bool surer_follows = !below.empty() && rows[r].fields != below[0].fields &&
                                 has_usual_names(below[0]) && !recurs(below[0], below);
      if (surer_follows) continue;
      if (r == 0 || (!recurs(rows[r], below) && std::ranges::none_of(rows.first(r), is_edge))) {
        return r;
      }
    }
  }
  return std::nullopt;
}

bool is_word(std::string_view field) {
  return !is_number(field) && !is_one_of(lowered(field), {"", "na", "nan", "null", "none", "n/a"});
}

// Some column holds a word in the first row, and numbers in all others.
bool tops_numbers(Rows rows) {
  const std::vector<std::string>& first = rows[0].fields;
  for (std::size_t column = 0; column < first.size(); ++column) {
    if (!is_word(first[column])) continue;
    std::size_t numbers = 0;
    std::size_t words = 0;
    for (const SampleRow& row : rows.subspan(1)) {
      if (column >= row.fields.size() || row.fields == first) continue;
      numbers += is_number(row.fields[column]);
      words += is_word(row.fields[column]);
    }
    if (numbers > 0 && words == 0) return true;
  }
  return false;
}

std::string stem_of(std::string_view label) {
  const std::string key = name_key(label);
  std::string_view rest = key;
  return std::string(take_while(rest, absl::ascii_isalpha));
}

// "user1, user2" names columns above "ann, bob", but not above "user3, user4".
bool has_node_names(Rows rows) {
  std::span<const std::string> names = rows[0].fields;
  if (names.size() > 2 && names_an_index(names[0]) && names_a_node(names[2])) {
    names = names.subspan(1);
  }
  if (!names_a_node(names[0]) || !names_a_node(names[1])) {
    const std::vector<ColumnPair> pairs = paired_columns(names);
    if (pairs.empty() || !names_a_node(names[pairs[0].source])) return false;
    names = names.subspan(pairs[0].source);
  }
  const std::string stem = stem_of(names[0]);
  return std::ranges::none_of(rows.subspan(1), [&](const SampleRow& row) {
    return row.fields != rows[0].fields && std::ranges::any_of(row.fields, [&](const auto& label) {
             return stem_of(label) == stem || names_a_node(label) ||
                    (names[0].size() == 1 && label.size() == 1 && is_word(label));
           });
  });
}

// pandas numbers the columns that have no names.
bool has_numbered_names(Rows rows) {
  const std::vector<std::string>& names = rows[0].fields;
  const std::size_t skipped = names[0].empty() ? 1 : 0;
  for (std::size_t i = skipped; i < names.size(); ++i) {
    if (names[i] != std::to_string(i - skipped)) return false;
  }
  return skipped == 1 || std::ranges::all_of(rows.subspan(1), [](const SampleRow& row) {
           return row.fields.size() > 1 && is_word(row.fields[0]) && is_word(row.fields[1]);
         });
}

bool seems_a_header(Rows rows) {
  if (rows.size() < 2 || rows[0].fields.size() < 2) return false;
  const std::vector<std::string>& names = rows[0].fields;
  if (has_numbered_names(rows)) return true;
  if (std::ranges::any_of(names, is_number)) return false;
  if (names[0].empty() && names.size() > 2) return true;  // above row numbers
  return !recurs(rows[0], rows) && (tops_numbers(rows) || has_node_names(rows) ||
                                    has_pair(names, ColumnPair::Kind::kQualified));
}

bool has_blank_line_after(const SampleRow& row, const SampleRow& next) {
  std::string_view gap(row.text.data() + row.text.size(), next.text.data());
  skip_line_end(gap);
  return !gap.empty();
}

bool is_title(Rows rows) {
  const SampleRow& row = rows[0];
  const Rows below = rows.subspan(1);
  if (below.empty() || below.back().fields.size() < 2 || is_number(row.fields[0])) return false;
  if (row.fields.size() == 1) return !recurs(row, below);
  if (recurs(row, below)) return false;
  // NodeXL has captions above groups of columns, but none above those of the nodes.
  if (row.fields[0].empty()) {
    return seems_a_header(below) && !below[0].fields[0].empty() &&
           (row.fields[1].empty() || has_node_names(below));
  }

  // Words above rows of numbers, unless they can be the columns' names.
  const Rows numeric = below.subspan(seems_a_header(below) ? 1 : 0);
  const std::size_t width = below.back().fields.size();
  if (std::ranges::all_of(numeric, has_numeric_ends) && !is_number(row.fields[1])) {
    if (numeric.size() < below.size()) return numeric.size() > 1;
    return row.fields.size() > width;
  }
  // A phrase that a blank line sets off, and that is no edge with a weight or with attributes.
  const std::string& last = row.fields.back();
  const bool is_phrase = is_word(row.fields[1]) && !last.ends_with('}') &&
                         (is_word(last) || (is_count(last) && last.size() == 4));  // a year
  return is_phrase && row.fields.size() > width && has_blank_line_after(row, below[0]) &&
         std::ranges::all_of(below,
                             [&](const SampleRow& other) { return other.fields.size() == width; });
}

Heading find_heading_rows(Rows rows, const ReadOptions& options) {
  if (const std::optional<std::size_t> header = find_named_header(rows, options)) {
    return {*header, true, recurs(rows[*header], rows) && !options.header};
  }
  std::size_t titles = 0;
  while (titles < kMaxTitles && is_title(rows.subspan(titles))) ++titles;
  if (options.header == true) {
    // The header is the last row above the edges, even if it does not look like one.
    const bool took_header = titles > 0 && has_numeric_ends(rows[titles]);
    return {titles - (took_header ? 1 : 0), true, false};
  }
  const bool has_header = seems_a_header(rows.subspan(titles));
  return {titles, has_header, has_header && !rows[titles].fields[0].empty()};
}

// The last comment above the rows, if it has a field for each of the first row's.
std::vector<std::string> comment_above(const Sample& sample, const SampleRow& first) {
  const std::vector<std::string_view> comments = leading_comments(sample.text);
  if (comments.empty()) return {};
  RowReader row(comments.back(), sample.dialect);
  if (!row.next() || row.fields().size() < first.fields.size() || row.fields().size() > first.width)
    return {};
  return {row.fields().begin(), row.fields().end()};
}

// Between blanks any words make fields, so there a header needs the names of nodes.
bool comment_names_ends(const std::vector<std::string>& names, char delimiter) {
  const std::vector<ColumnPair> pairs = paired_columns(names);
  if (pairs.empty()) return false;
  if (pairs[0].kind <= ColumnPair::Kind::kOpposites) return true;
  return std::ranges::none_of(names, is_number) &&
         (delimiter != ' ' || names_a_node(names[pairs[0].source]));
}

}  // namespace

// SNAP, NumPy, STRING and BioGRID write the header as the last comment.
Heading find_heading(const Sample& sample, const ReadOptions& options) {
  const Rows rows = sample.rows;
  if (rows.empty() || options.header == false) return {};
  Heading heading = find_heading_rows(rows, options);
  const SampleRow& first = rows[heading.titles];
  std::vector<std::string> comment = comment_above(sample, first);
  const bool names_ends = comment_names_ends(comment, sample.dialect.delimiter);
  if (options.header == true && !comment.empty() && find_heading_rows(rows, {}).size() == 0) {
    // "# nodes edges" may stand above a row of counts, which --header is there to skip.
    const bool may_count = sample.dialect.delimiter == ' ' && has_numeric_ends(first);
    if (names_ends || (recurs(first, rows) && !may_count)) return {.names = std::move(comment)};
  }
  if (heading.has_header) {
    heading.names = first.fields;
  } else if (names_ends || !std::ranges::all_of(options.columns, is_count)) {
    heading.names = std::move(comment);
  }
  return heading;
}

void note_heading(const Sample& sample, const Heading& heading, InputInfo& info) {
  if (heading.titles > 0) {
    info.notes.push_back(absl::StrCat("Skipped ", count_of(heading.titles, "title row"), ", from ",
                                      excerpt(sample.rows[0].text),
                                      "; --no-header reads every row."));
  }
  if (heading.guessed) {
    info.notes.push_back(absl::StrCat("Read ", excerpt(sample.rows[heading.titles].text),
                                      " as a header; --no-header reads it as an edge."));
  }
}

}  // namespace moses
