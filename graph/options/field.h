// A field of a struct of settings, whatever its type. Its values come and go as text, which is what
// flags, C's callers and files hold.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "graph/options/names.h"

namespace moses {

struct Field {
  enum class Type { kSwitch, kWhole, kReal, kWord };

  Type type;
  std::string expected;    // such as "a number from 0 to 1"
  std::string value_name;  // in the help, such as "X"
  // Empty if the field is unset. Reading it back gives the same value.
  std::function<std::string()> text;
  // Changes nothing and returns false, unless the word is of the field's type.
  std::function<bool(std::string_view)> set;
  std::function<void()> unset{};  // if it can be
  std::function<bool()> is_in_range = [] { return true; };
  std::string least{};  // of a number
  std::string most{};

  // All of these refer to `value`, which is a T or an optional one.
  static Field of_switch(bool& value);
  static Field of_switch(std::optional<bool>& value);
  static Field of_word(std::string& value, const char* value_name);

  template <typename T>
  static Field of_number(T& value, std::type_identity_t<T> least = std::numeric_limits<T>::lowest(),
                         std::type_identity_t<T> most = std::numeric_limits<T>::max());
  template <typename T>
  static Field of_number(std::optional<T>& value,
                         std::type_identity_t<T> least = std::numeric_limits<T>::lowest(),
                         std::type_identity_t<T> most = std::numeric_limits<T>::max());

  template <typename Target>
  static Field of_choice(Target& value) {
    using T = std::remove_reference_t<decltype(*held(value))>;
    std::vector<std::string_view> words;
    for (const Named<T>& named : kNames<T>) words.push_back(named.name);
    return of(
        value, choice_among(words),
        [](std::string_view word) { return value_named(kNames<T>, word); },
        [](T chosen) { return std::string(name_of(chosen)); });
  }

  // Completes `field` for any type. parse(word) gives an optional value, and format(value) its
  // text.
  template <typename Target, typename Parse, typename Format>
  static Field of(Target& value, Field field, Parse parse, Format format) {
    field.text = [&value, format] { return held(value) ? format(*held(value)) : std::string(); };
    field.set = [&value, parse](std::string_view word) {
      const auto parsed = parse(word);
      if (parsed) value = *parsed;
      return parsed.has_value();
    };
    if constexpr (requires { value.reset(); }) field.unset = [&value] { value.reset(); };
    return field;
  }
  static Field blank(Type type, std::string expected, std::string value_name);

 private:
  template <typename T>
  static T* held(T& value) {
    return &value;
  }
  template <typename T>
  static T* held(std::optional<T>& value) {
    return value ? &*value : nullptr;
  }
  static Field choice_among(const std::vector<std::string_view>& words);
  template <typename Target, typename T>
  static Field number(Target& value, T least, T most);
};

}  // namespace moses
