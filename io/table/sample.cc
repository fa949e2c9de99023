#include "io/table/sample.h"

#include <algorithm>
#include <utility>

#include "io/table/column_names.h"
#include "io/table/edge_rows.h"
#include "io/text/limits.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

constexpr std::size_t kLeastRows = 4;  // however long they are, as a large matrix's may be
constexpr std::size_t kSampleBytes = std::size_t{1} << 20;
constexpr std::string_view kDelimiters = "\t;,|";  // those that labels hold least often come first

// Excel reads and writes a first line such as sep=; to name the delimiter.
std::optional<char> take_separator_line(std::string_view& text) {
  std::string_view rest = text.substr(0, 16);
  std::string_view line = take_line(rest);
  if (line.size() == 7 && line.starts_with('"')) line = line.substr(1, 5);
  if (line.size() != 5 || lowered(line.substr(0, 4)) != "sep=") return std::nullopt;
  take_line(text);
  return line[4];
}

Sample sample_by(std::string_view text, const Dialect& dialect) {
  Sample sample{.dialect = dialect, .text = text};
  Dialect lenient = dialect;
  lenient.quoting = Quoting::kLenient;
  RowReader rows(text, lenient);
  const char* start = nullptr;
  while (sample.rows.size() < kSampleRows && rows.next()) {
    if (start == nullptr) start = rows.row().data();
    const std::span<const std::string_view> fields = filled_fields(rows.fields());
    if (!fields.empty())
      sample.rows.push_back({rows.row(), {fields.begin(), fields.end()}, rows.fields().size()});
    const auto bytes = static_cast<std::size_t>(rows.rest().data() - start);
    if (bytes > kSampleBytes && sample.rows.size() >= kLeastRows) break;
  }
  sample.whole = rows.rest().empty();
  return sample;
}

bool starts_with_two_numbers(std::string_view field) {
  const std::string_view first = take_word(field);
  return is_number(first) && is_number(take_word(field));
}

// Whether the delimiter seems to lie within one field of a row that spaces divide.
bool splits_a_field(const SampleRow& row, char delimiter) {
  const std::string_view first = row.fields[0];
  if (delimiter == ',' && first.starts_with('(') && contains(row.text, ") (")) return true;
  if (delimiter != '\t' && first.starts_with('"') && row.text.starts_with(first) &&
      contains(row.text, "\" "))
    return true;
  const std::size_t last_blank = first.find_last_of(" \t");
  if (last_blank == std::string_view::npos || row.text.starts_with("\"" + row.fields[0] + '"')) {
    return false;
  }
  if (contains(first, " {") || contains(first, " # ")) return true;
  if (starts_with_two_numbers(first)) return !starts_with_two_numbers(row.fields[1]);
  if (delimiter == '\t') return false;

  const bool verbatim = row.text.starts_with(first);
  if (verbatim && std::ranges::count(first, '"') % 2 == 1) return true;
  const bool decimal_comma = delimiter == ',' && row.fields.size() == 2 &&
                             is_number(first.substr(last_blank + 1)) && is_count(row.fields[1]);
  return decimal_comma && first.find_first_of(" \t") != last_blank;
}

// Higher is better, and zero is out of the question.
std::size_t merit(const Sample& sample) {
  std::size_t split = 0;
  std::size_t clean = 0;
  std::size_t lone_words = 0;  // which speak for no delimiter
  bool has_header = false;
  for (const SampleRow& row : sample.rows) {
    lone_words +=
        row.fields.size() == 1 && row.fields[0].find_first_of(" \t;,|") == std::string::npos;
    if (row.fields.size() < 2 || splits_a_field(row, sample.dialect.delimiter)) continue;
    if (++split <= 3) has_header |= has_pair(row.fields, ColumnPair::Kind::kOpposites);
    clean += row.text.starts_with('"') ||
             (row.fields[0] + row.fields[1]).find_first_of(kDelimiters) == std::string::npos;
  }
  if (has_header) return 8 * kSampleRows + split;
  return 2 * split > sample.rows.size() - lone_words ? 2 * split + clean : 0;
}

// Some rows have a tab between their two numbers, and some a space.
bool mixes_blanks(const Sample& by_tabs) {
  return std::ranges::any_of(by_tabs.rows, [](const SampleRow& row) {
    return starts_with_two_numbers(row.fields[0]) &&
           (row.fields.size() == 1 || splits_a_field(row, '\t'));
  });
}

bool starts_as_hashtag(std::string_view field) {
  return field.size() > 1 && field[0] == '#' && field[1] != '#' && !is_blank(field[1]);
}

// If a target starts with #, so may a source, and then such a line is no comment.
Sample admit_hashtags(std::string_view text, Sample sample) {
  if (!contains(text.substr(0, kSampleBytes / 16), "#")) return sample;
  Dialect dialect = sample.dialect;
  dialect.label_marks = "#";
  Sample with = sample_by(text, dialect);
  const bool found = std::ranges::any_of(with.rows, [](const SampleRow& row) {
    // "#source #target" is a header that was made a comment.
    return row.fields.size() > 1 && starts_as_hashtag(row.fields[1]) &&
           !(row.text.starts_with('#') &&
             (names_a_node(row.fields[1]) ||
              is_one_of(name_key(row.fields[1]), {"target", "to", "edges"})));
  });
  return found ? with : sample;
}

}  // namespace

std::string_view Sample::below(std::size_t count) const {
  if (count == 0 || text.empty()) return text;
  const std::string_view last = rows[count - 1].text;
  return text.substr(last.data() + last.size() - text.data());
}

Dialect edge_dialect(char delimiter) {
  // Programs that separate by blanks seldom escape the quotes within a label.
  const bool csv = !is_blank(delimiter) && delimiter != '|';
  return {.delimiter = delimiter,
          .quoting = csv ? Quoting::kStrict : Quoting::kLenient,
          .multiline = delimiter != ' ',
          .comment_marks = "#%",
          .labels_need_delimiter = true,
          .tuples = delimiter == ' ',
          .max_row_bytes = kMaxRowBytes};
}

Sample take_sample(std::string_view text, std::optional<char> delimiter) {
  if (const std::optional<char> stated = take_separator_line(text); !delimiter) delimiter = stated;
  Sample best = sample_by(text, edge_dialect(delimiter.value_or(' ')));
  if (!delimiter) {
    const std::string_view last = best.rows.empty() ? text : best.rows.back().text;
    const std::string_view head = text.substr(0, last.data() + last.size() - text.data());
    std::size_t best_merit = 0;
    for (const char candidate : kDelimiters) {
      if (head.find(candidate) == std::string_view::npos) continue;
      Sample sample = sample_by(text, edge_dialect(candidate));
      if (candidate == '\t' && mixes_blanks(sample)) continue;
      if (const std::size_t found = merit(sample); found > best_merit) {
        best_merit = found;
        best = std::move(sample);
      }
    }
  }
  return admit_hashtags(text, std::move(best));
}

Sample sample_frame(const std::vector<std::string>& names,
                    std::span<const std::vector<std::string>> rows) {
  Sample sample{.dialect = edge_dialect(','), .whole = rows.size() < kSampleRows};
  const auto add = [&](std::vector<std::string> fields) {
    const std::size_t width = fields.size();
    while (fields.size() > 1 && fields.back().empty()) fields.pop_back();
    if (!fields.empty()) sample.rows.push_back({"the frame's first", std::move(fields), width});
  };
  add(names);
  for (const auto& row : rows.first(std::min(rows.size(), kSampleRows))) add(row);
  return sample;
}

std::vector<std::string_view> leading_comments(std::string_view text) {
  constexpr std::size_t kMost = 1000;
  std::vector<std::string_view> comments;
  while (comments.size() < kMost) {
    take_while(text, is_space);
    if (take_while(text, [](char c) { return c == '#' || c == '%'; }).empty()) break;
    comments.push_back(trimmed(take_line(text)));
  }
  return comments;
}

}  // namespace moses
