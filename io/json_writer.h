// Writes JSON text piece by piece, so that large documents can be formatted in parallel.
// nlohmann-json cannot: it writes only a tree that it holds whole, and throws on a bad label.
#pragma once

#include <concepts>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace moses {

void append_json_string(std::string& out, std::string_view text);

// The shortest text that reads back as the same value. JSON has no NaN or infinity: they are null.
void append_json_number(std::string& out, double value);

// A small object whose keys keep their order.
class JsonObject {
 public:
  JsonObject& add(std::string_view key, std::string_view value);
  JsonObject& add(std::string_view key, double value);
  JsonObject& add(std::string_view key, std::span<const std::string> values);
  JsonObject& add(std::string_view key, std::span<const int> values);
  JsonObject& add(std::string_view key, std::span<const std::uint64_t> values);
  JsonObject& add(std::string_view key, const JsonObject& value);

  template <std::integral T>
  JsonObject& add(std::string_view key, T value) {
    if constexpr (std::same_as<T, bool>) {
      return add_json(key, value ? "true" : "false");
    } else {
      return add_json(key, std::to_string(value));
    }
  }

  // The members, one a line, without the braces or a last line end.
  const std::string& members() const { return members_; }

  // The whole document, with a last line end.
  std::string text() const { return "{\n" + members_ + "\n}\n"; }

 private:
  JsonObject& add_json(std::string_view key, std::string_view json);

  std::string members_;
};

}  // namespace moses
