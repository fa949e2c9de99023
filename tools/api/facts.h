#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include "io/json_writer.h"
#include "moses/compare.h"
#include "tools/api/answer.h"

namespace moses::api {

// What a command found out, under the same names for people and as JSON.
class Facts {
 public:
  // `format` names the JSON document, such as "moses-info".
  explicit Facts(std::string_view format);

  // `meaning` is shown to people only.
  Facts& add(std::string_view key, std::string_view value, std::string_view meaning = "");
  Facts& add(std::string_view key, double value, std::string_view meaning = "");

  template <std::integral T>
  Facts& add(std::string_view key, T value, std::string_view meaning = "") {
    json_.add(key, value);
    if constexpr (std::same_as<T, bool>) return add_row(key, value ? "yes" : "no", meaning);
    return add_row(key, std::to_string(value), meaning);
  }

  // For people only, and for JSON only.
  Facts& add_row(std::string_view key, std::string_view value, std::string_view meaning = "");
  JsonObject& json() { return json_; }

  std::string text(bool as_json) const;

 private:
  struct Row {
    std::string key;
    std::string value;
    std::string meaning;
  };

  JsonObject json_;
  std::vector<Row> rows_;
};

NodeId count_isolated(const Graph& graph);

// The graph's size, and how any file was understood.
Facts facts_of(const Input& input);
void add_cover_facts(Facts& facts, const Answer& answer, const CoverFigures& figures);
void add_comparison_facts(Facts& facts, const Comparison& comparison);

// The JSON of a run's settings, figures and times.
std::string summary_of(const Answer& answer, const CoverFigures& figures, const Log& log);

}  // namespace moses::api
