// What one cell of a table may stand for.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace moses {

// Empty, or what spreadsheets, databases, pandas and R put where there is no value.
bool is_missing(std::string_view cell);

// What a spreadsheet has in a cell that it could not compute, such as #REF!.
bool is_error_value(std::string_view cell);

// Such as 2024-01-05, 5/1/2024 or 10:30.
bool is_date_or_time(std::string_view cell);

// A matrix's cell: a number, TRUE or x for 1, or FALSE or a missing value for 0.
std::optional<double> cell_value(std::string_view cell);

constexpr bool is_bracketed(std::string_view cell) {
  return (cell.starts_with('[') && cell.ends_with(']')) ||
         (cell.starts_with('{') && cell.ends_with('}'));
}

// Such as "[a, b]" or "1;4", whatever the column is called.
constexpr bool is_list(std::string_view cell) {
  return is_bracketed(cell) || cell.find_first_not_of("0123456789 ,;|") == std::string_view::npos;
}

inline constexpr std::string_view kListMarks = " ,;|[]{}";

// The items between any of the `marks`, as in "bo; cy" or "['bo', 'cy']".
std::vector<std::string_view> split_list(std::string_view cell, std::string_view marks);

}  // namespace moses
