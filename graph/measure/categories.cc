#include "graph/measure/categories.h"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "graph/runtime/hash_table.h"

namespace moses {
namespace {

// pandas writes 2008.0 in a column of whole numbers that has gaps.
std::string_view without_zero_fraction(std::string_view value) {
  const bool is_whole = value.size() > 2 && value.ends_with(".0") &&
                        value.find_first_not_of("-0123456789") == value.size() - 2;
  return is_whole ? value.substr(0, value.size() - 2) : value;
}

constexpr const char* kDigits = "0123456789";

// In "1,5" and "1.250,000" it is, and in "1,250" it may only group the digits.
bool has_decimal_comma(std::string_view value) {
  const std::size_t comma = value.find(',');
  if (comma == std::string_view::npos || value.find_first_of(kDigits) > comma) return false;
  const std::size_t end = std::min(value.find_first_not_of(kDigits, comma + 1), value.size());
  return (end > comma + 1 && end != comma + 4) || value.find('.') < comma;
}

struct Quantity {
  std::string unit;  // what stands around the number
  double number;
  std::uint32_t category = 0;
};

// Such as "1 250,5 kg" or "$1,250". A letter in front makes it a code, and no quantity.
std::optional<Quantity> parse_quantity(const std::string& value, bool decimal_comma) {
  std::size_t begin = value.find_first_of(kDigits);
  if (begin == std::string::npos) return std::nullopt;
  while (begin > 0 && absl::StrContains("+-.", value[begin - 1])) --begin;
  const std::size_t end = value.find_last_of(kDigits) + 1;
  const std::string before = value.substr(0, begin);
  const std::string digits =
      absl::StrReplaceAll(value.substr(begin, end - begin), {{",", decimal_comma ? "." : ""},
                                                             {".", decimal_comma ? "" : "."},
                                                             {" ", ""},
                                                             {"'", ""},
                                                             {"\u00a0", ""},
                                                             {"\u202f", ""}});
  Quantity quantity = {before + '0' + value.substr(end), 0};
  if (std::ranges::any_of(before, absl::ascii_isalpha) ||
      !absl::SimpleAtod(digits, &quantity.number))
    return std::nullopt;
  return quantity;
}

// The values that are quantities of the usual unit, ascending. Nothing unless nearly all are.
std::vector<Quantity> sorted_quantities(const Categories& values) {
  const bool decimal_comma = std::ranges::any_of(values.names, has_decimal_comma);
  std::vector<Quantity> quantities;
  std::map<std::string, std::size_t> nodes_by_unit;
  for (std::uint32_t c = 0; c < values.names.size(); ++c) {
    std::optional<Quantity> quantity = parse_quantity(values.names[c], decimal_comma);
    if (!quantity) continue;
    quantity->category = c;
    nodes_by_unit[quantity->unit] += values.sizes[c];
    quantities.push_back(*std::move(quantity));
  }
  const auto usual = std::ranges::find_if(nodes_by_unit, [&](const auto& unit) {
    return 10 * unit.second >= 9 * std::size_t{values.population};
  });
  if (usual == nodes_by_unit.end()) return {};
  std::erase_if(quantities, [&](const Quantity& each) { return each.unit != usual->first; });
  std::ranges::stable_sort(quantities, {}, &Quantity::number);
  return quantities;
}

}  // namespace

Categories categories_by_value(const Attribute& attribute) {
  Categories categories = {std::vector(attribute.values.size(), Categories::kNone)};
  HashMap<std::string_view, std::uint32_t> known;
  for (std::size_t v = 0; v < attribute.values.size(); ++v) {
    const std::string_view value = without_zero_fraction(attribute.values[v]);
    if (value.empty()) continue;
    const auto [entry, is_new] = known.try_emplace(value, categories.names.size());
    if (is_new) {
      categories.names.emplace_back(value);
      categories.sizes.push_back(0);
    }
    categories.of[v] = entry->second;
    ++categories.sizes[entry->second];
    ++categories.population;
  }
  return categories;
}

std::optional<Categories> categories_by_range(const Categories& values) {
  const std::vector<Quantity> numbers = sorted_quantities(values);
  if (numbers.size() <= kMostUnbinnedNumbers) return std::nullopt;

  Categories ranges = {values.of};
  for (const Quantity& number : numbers) ranges.population += values.sizes[number.category];
  std::vector range_of(values.names.size(), Categories::kNone);
  // Each range takes its share of the nodes that are left, so a very common value costs only one.
  for (std::size_t next = 0, left = ranges.population; next < numbers.size();) {
    const std::size_t first = next;
    const std::size_t ranges_left = kBins - ranges.sizes.size();
    NodeId size = 0;
    for (; size * ranges_left < left; ++next) {
      size += values.sizes[numbers[next].category];
      range_of[numbers[next].category] = static_cast<std::uint32_t>(ranges.sizes.size());
    }
    std::string& name = ranges.names.emplace_back(values.names[numbers[first].category]);
    if (next - first > 1) name += " to " + values.names[numbers[next - 1].category];
    ranges.sizes.push_back(size);
    left -= size;
  }
  for (std::uint32_t& category : ranges.of) {
    if (category != Categories::kNone) category = range_of[category];
  }
  return ranges;
}

}  // namespace moses
