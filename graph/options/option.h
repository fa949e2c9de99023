// A row of a table of options. Each public struct of settings has one table, and the command line,
// C, Python, JSON covers and saved trackers all loop over it.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "graph/options/field.h"

namespace moses {

// How far a value is remembered. Each step includes those before it.
enum class Reach {
  kCall,       // no cover records it
  kRecorded,   // JSON covers and summaries do
  kSaved,      // a tracker keeps it for all its updates
  kInherited,  // an update takes it from the old cover
  kScored,     // it is part of the objective, so it also matters where nothing is searched
};

struct Option {
  std::string_view name;  // as the flag, without its dashes
  Field field;
  std::string_view help;
  Reach reach = Reach::kCall;
  std::string_view fallback{};    // what an unset field means
  std::string_view value_name{};  // if the field's own says too little
  std::vector<Model> models{};    // those that take it; none means all
  bool is_harmless = false;       // the other models ignore it, and do not refuse it
  // A switch that is on is recorded as this key with this word. Other options go by their names.
  std::string_view key{};
  std::string_view word{};
  bool is_moot = false;          // the other options leave it nothing to do, so it is not recorded
  bool suits_hierarchy = false;  // it means the same at every level

  bool suits(Model model) const { return models.empty() || std::ranges::count(models, model) > 0; }
  bool is_set() const {
    return field.type == Field::Type::kSwitch ? field.text() == "true" : !field.text().empty();
  }
};

// Its rows refer to the fields of one struct.
using OptionTable = std::vector<Option>;

inline const Option* find_option(const OptionTable& table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &Option::name);
  return found == table.end() ? nullptr : &*found;
}

}  // namespace moses
