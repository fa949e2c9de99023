#include "tools/api/record.h"

#include <algorithm>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "engine/control/options.h"
#include "engine/model/traits.h"

namespace moses::api {
namespace {

std::string key_of(const Option& option) {
  std::string key(option.key.empty() ? option.name : option.key);
  std::ranges::replace(key, '-', '_');
  return key;
}

void record_option(const Option& option, Model model, Record& record) {
  if (!option.suits(model) || option.is_moot || (!option.is_set() && option.fallback.empty()))
    return;
  const std::string text = option.is_set() ? option.field.text() : std::string(option.fallback);
  Parameter parameter = {key_of(option), option.word.empty() ? text : std::string(option.word)};
  std::uint64_t whole = 0;
  double real = 0;
  if (option.field.type == Field::Type::kWhole && absl::SimpleAtoi(text, &whole))
    parameter.value = whole;
  if (option.field.type == Field::Type::kReal && absl::SimpleAtod(text, &real))
    parameter.value = real;
  record.push_back(std::move(parameter));
}

}  // namespace

Record record_of(const OptionTable& table, Reach least, Model model) {
  Record record;
  for (const Option& option : table) {
    if (option.reach >= least) record_option(option, model, record);
  }
  return record;
}

Record record_of(const Options& options, Reach least, const Graph& seen, const std::string& init) {
  Record record;
  for (const Option& option : table_of(options)) {
    if (option.reach < least || option.name == "model") continue;
    record_option(option, options.model, record);
    // These are no options, but covers have them in these places.
    if (option.name == "engine" && !init.empty()) record.push_back({"init", init});
    if (option.name == "no-weights" && option.suits(options.model)) {
      if (!options.no_weights && !seen.has_weights()) record.push_back({"weights", "absent"});
      record.push_back({"edge_weights", as_seen(seen, options).has_weights() ? "used" : "none"});
    }
  }
  return record;
}

std::string text_of(const Parameter& parameter) {
  return std::visit([](const auto& value) { return absl::StrCat(value); }, parameter.value);
}

std::optional<std::string> recorded(const Record& record, std::string_view key) {
  const auto found = std::ranges::find(record, key, &Parameter::name);
  if (found == record.end()) return std::nullopt;
  if (const auto* real = std::get_if<double>(&found->value)) {
    double value = *real;
    return Field::of_number(value).text();  // with all its digits
  }
  return text_of(*found);
}

bool has_earlier_objective(const Record& record) {
  return recorded(record, "edge_weights") && !recorded(record, "weighting");
}

Options recorded_options(const Record& record, bool has_weights) {
  Options options;
  // The model comes first. Other programs have a resolution too, so an option must suit it.
  for (const Option& option : table_of(options)) {
    const std::optional<std::string> text = recorded(record, key_of(option));
    if (option.reach < Reach::kInherited || !text || !option.suits(options.model)) continue;
    option.field.set(option.word.empty() ? *text : *text == option.word ? "true" : "false");
  }
  // The first covers said only that no weights were used. If there were some, they were ignored.
  if (!recorded(record, "weights") && recorded(record, "edge_weights") == "none")
    options.no_weights = has_weights;
  return options;
}

}  // namespace moses::api
