#include "graph/measure/categories.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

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

bool may_group_digits(std::string_view number) {
  const std::size_t comma = number.find(',');
  return comma == std::string_view::npos ||
         std::min(number.find_first_of(",.", comma + 1), number.size()) == comma + 4;
}

// Each number with its category, ascending. Nothing if some value is no number.
std::vector<std::pair<double, std::uint32_t>> sorted_numbers(
    const std::vector<std::string>& values) {
  const char* const comma = std::ranges::all_of(values, may_group_digits) ? "" : ".";
  std::vector<std::pair<double, std::uint32_t>> numbers;
  for (const std::string& value : values) {
    double number = 0;
    if (!absl::SimpleAtod(absl::StrReplaceAll(value, {{",", comma}}), &number) ||
        std::isnan(number))
      return {};
    numbers.emplace_back(number, numbers.size());
  }
  std::ranges::sort(numbers);
  return numbers;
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
  if (values.names.size() <= kMostUnbinnedNumbers) return std::nullopt;
  const std::vector<std::pair<double, std::uint32_t>> numbers = sorted_numbers(values.names);
  if (numbers.empty()) return std::nullopt;

  Categories ranges = {.of = values.of, .population = values.population};
  std::vector<std::uint32_t> range_of(numbers.size());
  // Each range takes its share of the nodes that are left, so a very common value costs only one.
  for (std::size_t next = 0, left = values.population; next < numbers.size();) {
    const std::size_t first = next;
    const std::size_t ranges_left = kBins - ranges.sizes.size();
    NodeId size = 0;
    for (; size * ranges_left < left; ++next) {
      size += values.sizes[numbers[next].second];
      range_of[numbers[next].second] = static_cast<std::uint32_t>(ranges.sizes.size());
    }
    std::string& name = ranges.names.emplace_back(values.names[numbers[first].second]);
    if (next - first > 1) name += " to " + values.names[numbers[next - 1].second];
    ranges.sizes.push_back(size);
    left -= size;
  }
  for (std::uint32_t& category : ranges.of) {
    if (category != Categories::kNone) category = range_of[category];
  }
  return ranges;
}

}  // namespace moses
