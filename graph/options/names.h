// The words that stand for the values of an enumeration, in flags and in files.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "moses/cover.h"
#include "moses/levels.h"

namespace moses {

template <typename T>
struct Named {
  std::string_view name;
  T value;
};

template <typename T, std::size_t N>
using Names = std::array<Named<T>, N>;

template <typename T, std::size_t N>
constexpr std::string_view name_of(const Names<T, N>& names, T value) {
  for (const Named<T>& named : names) {
    if (named.value == value) return named.name;
  }
  return {};
}

template <typename T, std::size_t N>
constexpr std::optional<T> value_named(const Names<T, N>& names, std::string_view name) {
  for (const Named<T>& named : names) {
    if (named.name == name) return named.value;
  }
  return std::nullopt;
}

// Whoever owns an enumeration that users name specialises this.
template <typename T>
inline constexpr auto kNames = nullptr;

template <typename T>
constexpr std::string_view name_of(T value) {
  return name_of(kNames<T>, value);
}

template <>
inline constexpr Names<Model, 3> kNames<Model> = {{{"moses", Model::kMoses},
                                                   {"degree-corrected", Model::kDegreeCorrected},
                                                   {"groups", Model::kGroups}}};

template <>
inline constexpr Names<Level::Kind, 4> kNames<Level::Kind> = {{{"merged", Level::Kind::kMerged},
                                                               {"groups", Level::Kind::kGroups},
                                                               {"split", Level::Kind::kSplit},
                                                               {"circles", Level::Kind::kCircles}}};

}  // namespace moses
