#include "io/text/sheet.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <functional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/text/fields.h"
#include "io/text/limits.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"
#include "io/text/utf8.h"

namespace moses {
namespace {

constexpr std::size_t kStrayGap = 10;  // empty columns
constexpr std::size_t kKindsOfBadCell = 32;

// Excel writes what XML cannot hold as _x000D_, and a look-alike's underscore as _x005F_.
void append_unescaped(std::string& out, std::string_view text) {
  while (!text.empty()) {
    std::uint32_t code = 0;
    const bool escape = text.size() >= 7 && text.starts_with("_x") && text[6] == '_' &&
                        std::from_chars(&text[2], &text[6], code, 16).ptr == &text[6] &&
                        is_code_point(code);
    escape ? append_character(out, code) : out.push_back(text[0]);
    text.remove_prefix(escape ? 7 : 1);
  }
}

// Leaves the 7 of "B7", and returns 2. Zero if there is no letter.
std::size_t take_column(std::string_view& reference) {
  std::size_t column = 0;
  for (const char letter : take_while(reference, absl::ascii_isupper).substr(0, 4))
    column = 26 * column + (letter - 'A' + 1);
  return column;
}

std::string reference_of(std::size_t row, std::size_t column) {
  std::string letters;
  for (; column > 0; column = (column - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (column - 1) % 26));
  return absl::StrCat(letters, row);
}

// Google Sheets stores 3 as 3.0 and 12345678 as 1.2345678E7, and Excel 2.3 as 2.2999999999999998.
std::string as_shown(const std::string& number) {
  const std::optional<double> value = parse_real(number);
  if (!value || number.find_first_of(".eE") == std::string::npos) return number;
  if (std::abs(*value) < 0x1p53 && *value == std::floor(*value))
    return absl::StrCat(static_cast<std::int64_t>(*value));
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), *value).ptr};
}

}  // namespace

absl::Status SheetCells::open(const XmlElement& element) {
  if (element.name == "rPh") in_reading_aid_ = true;
  if (element.name == "f") has_formula_ = true;
  if (element.name == "mergeCell") merge(element.attribute("ref"));
  if (element.name == "si" || element.name == "c") {
    value_.clear();
    has_formula_ = has_value_ = false;
  }
  if (element.name == "row") {
    const std::uint64_t row = parse_count(element.attribute("r")).value_or(row_ + 1);
    if (row <= row_ || row > kMaxSheetRows) {
      return absl::InvalidArgumentError(
          absl::StrCat("a row is out of order, or beyond the limit of ", kMaxSheetRows));
    }
    row_ = row;
    column_ = 0;
  } else if (element.name == "c") {
    std::string_view reference = element.attribute("r");
    const std::size_t column = reference.empty() ? column_ + 1 : take_column(reference);
    if (column <= column_ || column > kMaxSheetColumns) {
      return absl::InvalidArgumentError(
          absl::StrCat("a column is out of order, or beyond the limit of ", kMaxSheetColumns));
    }
    column_ = column;
    type_ = element.attribute("t");
  }
  return absl::OkStatus();
}

absl::Status SheetCells::close(std::string_view name, std::string_view content) {
  if (name == "rPh") in_reading_aid_ = false;
  if ((name == "t" && !in_reading_aid_) || name == "v") {
    append_unescaped(value_, content);
    has_value_ = !value_.empty() || type_ == "str";  // Only a text may be empty.
  }
  if (name == "si") strings_.push_back(value_);
  return name == "c" ? add_cell() : absl::OkStatus();
}

absl::Status SheetCells::add_cell() {
  if (has_formula_ && (!has_value_ || (awaits_computing_ && value_ == "0" && type_ != "s"))) {
    value_ = kUncomputed;
    type_ = "e";
  }
  if (value_.empty()) return absl::OkStatus();
  if (row_ == 0 || column_ == 0) return absl::InvalidArgumentError("a cell is outside any row");
  if (!cells_.empty() && cells_.back().row == row_ && cells_.back().column == column_)
    return absl::InvalidArgumentError("a cell is within another");
  const std::size_t string =
      type_ == "s" ? parse_count(value_).value_or(strings_.size()) : strings_.size();
  if (type_ != "s") strings_.push_back(text_of_cell());
  if (string >= strings_.size())
    return absl::InvalidArgumentError("a cell names a shared string that is not there");
  if (!trimmed(strings_[string]).empty()) cells_.push_back({row_, column_, string, row_});
  if (type_ == "e" && bad_cells_.size() < kKindsOfBadCell &&
      std::ranges::count(bad_cells_, value_, &BadCell::value) == 0)
    bad_cells_.push_back({value_, reference_of(row_, column_)});
  return absl::OkStatus();
}

std::string SheetCells::text_of_cell() const {
  if (type_ == "b") return value_ == "0" ? "FALSE" : "TRUE";
  return is_one_of(type_, {"", "n"}) ? as_shown(value_) : value_;
}

// A value holds for each of its rows, as in pandas's grouped tables. It is not repeated sideways,
// as what spans columns is a title.
void SheetCells::merge(std::string_view range) {
  const std::size_t column = take_column(range);
  const std::size_t row = parse_count(take_while(range, is_digit)).value_or(0);
  take_while(range, std::not_fn(is_digit));
  const auto place_of = [](const Cell& cell) { return std::pair(cell.row, cell.column); };
  const auto cell = std::ranges::lower_bound(cells_, std::pair(row, column), {}, place_of);
  if (cell != cells_.end() && place_of(*cell) == std::pair(row, column))
    cell->last_row = std::clamp<std::size_t>(parse_count(range).value_or(0), row, row_);
}

// A few cells far to the right are no part of the table, and would widen its every row.
void SheetCells::drop_strays(Text& text) {
  std::vector<std::size_t> counts(kMaxSheetColumns + 1);
  for (const Cell& cell : cells_) ++counts[cell.column];
  std::size_t beyond = cells_.size();
  std::size_t right = 0;
  for (std::size_t column = 1; column < counts.size(); ++column) {
    if (counts[column] == 0) continue;
    if (column - right > kStrayGap && 4 * beyond <= cells_.size()) break;
    beyond -= counts[column];
    right = column;
  }
  if (beyond == 0) return;
  const auto is_stray = [&](const Cell& cell) { return cell.column > right; };
  const Cell first = *std::ranges::find_if(cells_, is_stray);
  text.notes.push_back(absl::StrCat("Left out ", count_of(beyond, "cell"),
                                    " far to the right of the table, from ",
                                    reference_of(first.row, first.column), "."));
  std::erase_if(cells_, is_stray);
}

absl::StatusOr<std::string> SheetCells::take_csv(Text& text) {
  drop_strays(text);
  text.bad_cells = std::move(bad_cells_);
  const auto [left, right] = std::ranges::minmax(cells_, {}, &Cell::column);
  std::size_t size = 0;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const Cell& cell = cells_[i];
    if (i == 0 || cell.row != cells_[i - 1].row) size += right.column - left.column + 1;
    size += strings_[cell.string].size() * (cell.last_row - cell.row + 1);
  }
  if (size > kMaxSheetBytes) {
    return absl::InvalidArgumentError(
        absl::StrCat("the sheet is larger than the limit of ", kMaxSheetBytes, " bytes as text"));
  }
  std::string csv;
  std::size_t line = 1;
  std::vector<Cell> latest(right.column + 1);
  for (auto cell = cells_.begin(); cell != cells_.end();) {
    const std::size_t row = cell->row;
    for (; cell != cells_.end() && cell->row == row; ++cell) latest[cell->column] = *cell;
    csv.append(row - std::exchange(line, row), '\n');
    for (std::size_t column = left.column; column <= right.column; ++column) {
      if (latest[column].last_row >= row) {
        const std::string_view value = trimmed(strings_[latest[column].string]);
        starts_comment(value) ? append_quoted(csv, value) : append_field(csv, value, ',');
      }
      if (column < right.column) csv += ',';
    }
  }
  return csv + '\n';
}

}  // namespace moses
