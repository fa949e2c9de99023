#include "io/json_writer.h"

#include <array>
#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"

namespace moses {

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (absl::ascii_iscntrl(c)) {
      absl::StrAppendFormat(&out, "\\u%04x", c);
      continue;
    }
    if (c == '"' || c == '\\') out += '\\';
    out += c;
  }
  out += '"';
}

void append_json_number(std::string& out, double value) {
  if (!std::isfinite(value)) {
    out += "null";
    return;
  }
  std::array<char, 32> digits{};
  out.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
}

JsonObject& JsonObject::add(std::string_view key, std::string_view value) {
  std::string json;
  append_json_string(json, value);
  return add_json(key, json);
}

JsonObject& JsonObject::add(std::string_view key, double value) {
  std::string json;
  append_json_number(json, value);
  return add_json(key, json);
}

JsonObject& JsonObject::add(std::string_view key, std::span<const std::string> values) {
  std::string json = "[";
  for (const std::string& value : values) {
    if (json.size() > 1) json += ", ";
    append_json_string(json, value);
  }
  return add_json(key, json + "]");
}

JsonObject& JsonObject::add(std::string_view key, std::span<const int> values) {
  return add_json(key, absl::StrCat("[", absl::StrJoin(values, ", "), "]"));
}

JsonObject& JsonObject::add(std::string_view key, std::span<const std::uint64_t> values) {
  return add_json(key, absl::StrCat("[", absl::StrJoin(values, ", "), "]"));
}

JsonObject& JsonObject::add(std::string_view key, const JsonObject& value) {
  if (value.members_.empty()) return add_json(key, "{}");
  return add_json(
      key, absl::StrReplaceAll(absl::StrCat("{\n", value.members_, "\n}"), {{"\n", "\n  "}}));
}

JsonObject& JsonObject::add_json(std::string_view key, std::string_view json) {
  members_ += members_.empty() ? "  " : ",\n  ";
  append_json_string(members_, key);
  members_.append(": ").append(json);
  return *this;
}

}  // namespace moses
