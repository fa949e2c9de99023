#include "io/cover/formats.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace moses {

std::string beside(std::initializer_list<std::string_view> taken, const Column& column,
                   const std::string& name) {
  constexpr std::array kPrefixes = {"node_", "community_", "membership_"};
  return std::ranges::count(taken, name) == 0 ? name
                                              : kPrefixes[static_cast<int>(column.of)] + name;
}

void append_number(std::string& out, double value) {
  std::array<char, 32> digits{};
  out.append(digits.data(),
             std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 9).ptr);
}

}  // namespace moses
