// What every front end calls the values of an option. T is Preset, Engine, Model, Outcome,
// CoverFormat, CoverLayout or CommunityChange::Kind. moses/read.h names the formats of graphs.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace moses::api {

template <typename T>
struct Choice {
  static std::vector<std::string> names();
  static std::string name(T value);
  static std::optional<T> named(std::string_view word);
};

template <typename T>
std::string name(T value) {
  return Choice<T>::name(value);
}

}  // namespace moses::api
