#include "io/table/cells.h"

#include <algorithm>
#include <string>

#include "io/text/lines.h"
#include "io/text/numbers.h"
#include "io/text/sheet.h"

namespace moses {

bool is_missing(std::string_view cell) {
  return is_one_of(cell, {"", "-", "NA", "<NA>", "N/A", "n/a", "#N/A", "#n/a", "#NA", "#NV", "NaN",
                          "nan", "NULL", "null", "None", "\\N"});
}

bool is_error_value(std::string_view cell) {
  return is_one_of(cell, {"#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#N/A",
                          "#SPILL!", "#CALC!", "#ERROR!", "#BEZUG!", "#WERT!", "#VALEUR!", "#¡REF!",
                          "#¡VALOR!", kUncomputed});
}

bool is_date_or_time(std::string_view cell) {
  if (cell.size() < 5 || !is_digit(cell.front()) || !is_digit(cell.back())) return false;
  const bool clock = cell[2] == ':' && (cell.size() == 5 || (cell.size() == 8 && cell[5] == ':'));
  return clock || (cell.size() >= 8 &&
                   (std::ranges::count(cell, '-') == 2 || std::ranges::count(cell, '/') == 2));
}

std::optional<double> cell_value(std::string_view cell) {
  if (cell == "0") return 0;  // nearly all of a large matrix
  if (const std::optional<double> number = parse_real(cell)) return number;
  const std::string word = lowered(cell);
  if (is_one_of(word, {"true", "yes", "x"})) return 1;
  if (is_one_of(word, {"false", "no", "."}) || is_missing(cell)) return 0;
  return std::nullopt;
}

std::vector<std::string_view> split_list(std::string_view cell, std::string_view marks) {
  const bool bracketed = is_bracketed(cell);
  if (bracketed) cell = cell.substr(1, cell.size() - 2);
  std::vector<std::string_view> items;
  for (cell = trimmed(cell); !cell.empty(); cell = trimmed(cell)) {
    const bool opens = bracketed && (cell[0] == '\'' || cell[0] == '"');
    const std::size_t close = opens ? cell.find(cell[0], 1) : cell.npos;
    const std::size_t end = std::min(cell.find_first_of(marks, close + 1), cell.size());
    const std::string_view item =
        close == cell.npos ? trimmed(cell.substr(0, end)) : cell.substr(1, close - 1);
    if (!item.empty()) items.push_back(item);
    cell.remove_prefix(std::min(end + 1, cell.size()));
  }
  return items;
}

}  // namespace moses
