#include "io/text/numbers.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "absl/strings/charconv.h"

namespace moses {

std::optional<double> parse_real(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  if (word.empty()) return std::nullopt;
  double value = 0;
  const char* const end = word.data() + word.size();
  const auto [stop, fault] = absl::from_chars(word.data(), end, value);
  if (fault == std::errc::result_out_of_range) value *= 2;  // from the largest number to infinity
  if (stop == end) return std::isnan(value) ? std::nullopt : std::optional(value);
  const bool fortran = (*stop == 'D' || *stop == 'd') && std::find(word.data(), stop, '.') != stop;
  if ((*stop != ',' && !fortran) || stop + 1 == end) return std::nullopt;
  std::string respelled(word);
  std::ranges::replace(respelled, *stop, fortran ? 'e' : '.');
  return parse_real(respelled);
}

}  // namespace moses
