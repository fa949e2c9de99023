#include "graph/options/field.h"

#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"

namespace moses {
namespace {

template <typename T>
std::optional<T> parse_field(std::string_view word) {
  const absl::string_view text(word.data(), word.size());
  T value{};
  bool is_valid = false;
  if constexpr (std::same_as<T, bool>) {
    is_valid = absl::SimpleAtob(text, &value);
  } else if constexpr (std::integral<T>) {
    is_valid = absl::SimpleAtoi(text, &value) && !word.starts_with('-');
  } else {
    is_valid = absl::SimpleAtod(text, &value) && !std::isnan(value);
  }
  return is_valid ? std::optional(value) : std::nullopt;
}

template <typename T>
std::string digits_of(T value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr};
}

std::string truth_of(bool value) { return value ? "true" : "false"; }

}  // namespace

Field Field::blank(Type type, std::string expected, std::string value_name) {
  return {type, std::move(expected), std::move(value_name), {}, {}};
}

Field Field::of_switch(bool& value) {
  return of(value, blank(Type::kSwitch, "true or false", ""), parse_field<bool>, truth_of);
}

Field Field::of_switch(std::optional<bool>& value) {
  return of(value, blank(Type::kSwitch, "true or false", ""), parse_field<bool>, truth_of);
}

Field Field::of_word(std::string& value, const char* value_name) {
  return of(
      value, blank(Type::kWord, "a word", value_name),
      [](std::string_view word) { return std::optional(word); }, std::identity());
}

Field Field::choice_among(const std::vector<std::string_view>& words) {
  Field field = blank(Type::kWord, "one of ", "");
  for (const std::string_view word : words) {
    field.expected.append(field.value_name.empty() ? "" : ", ").append(word);
    field.value_name.append(field.value_name.empty() ? "" : "|").append(word);
  }
  return field;
}

template <typename Target, typename T>
Field Field::number(Target& value, T least, T most) {
  const std::string range = absl::StrCat(" from ", least, " to ", most);
  const bool is_open = std::floating_point<T> && most == std::numeric_limits<T>::max();
  Field field = std::integral<T> ? blank(Type::kWhole, "a whole number" + range, "N")
                : !is_open       ? blank(Type::kReal, "a number" + range, "X")
                : least > -most
                    ? blank(Type::kReal, absl::StrCat("a number, at least ", least), "X")
                    : blank(Type::kReal, "a number", "X");
  field.least = digits_of(least);
  field.most = digits_of(most);
  field.is_in_range = [&value, least, limit = is_open ? std::numeric_limits<T>::infinity() : most] {
    const T* const number = held(value);
    return number == nullptr || (*number >= least && *number <= limit);
  };
  return of(value, std::move(field), parse_field<T>, digits_of<T>);
}

template <typename T>
Field Field::of_number(T& value, std::type_identity_t<T> least, std::type_identity_t<T> most) {
  return number(value, least, most);
}

template <typename T>
Field Field::of_number(std::optional<T>& value, std::type_identity_t<T> least,
                       std::type_identity_t<T> most) {
  return number(value, least, most);
}

template Field Field::of_number(int&, int, int);
template Field Field::of_number(std::uint32_t&, std::uint32_t, std::uint32_t);
template Field Field::of_number(std::uint64_t&, std::uint64_t, std::uint64_t);
template Field Field::of_number(double&, double, double);
template Field Field::of_number<std::size_t>(std::optional<std::size_t>&, std::size_t, std::size_t);
template Field Field::of_number<double>(std::optional<double>&, double, double);

}  // namespace moses
