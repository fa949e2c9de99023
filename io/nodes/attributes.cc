#include "io/nodes/attributes.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "graph/measure/categories.h"
#include "io/message.h"
#include "io/table/cells.h"
#include "io/text/limits.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

using Words = std::initializer_list<std::string_view>;

// If all the `signs` are there, they go, and so do the `others`.
void drop_together(std::vector<Attribute>& attributes, Words signs, Words others) {
  const auto is_there = [&](std::string_view name) {
    return std::ranges::count(attributes, name, &Attribute::name) > 0;
  };
  if (!std::ranges::all_of(signs, is_there)) return;
  std::erase_if(attributes, [&](const Attribute& attribute) {
    return is_one_of(attribute.name, signs) || is_one_of(attribute.name, others);
  });
}

bool is_short_code(std::string_view value) {
  return value.size() >= 2 && value.size() <= 5 && std::ranges::all_of(value, absl::ascii_isupper);
}

}  // namespace

AttributeSink::Collected* AttributeSink::find(std::string_view name) {
  const auto known = places_.find(std::string(name));
  if (known != places_.end()) return &collected_[known->second];
  has_too_many_ |= collected_.size() == kMaxAttributes;
  if (has_too_many_) return nullptr;
  places_[std::string(name)] = collected_.size();
  return &collected_.emplace_back(Collected{{std::string(name), {}}});
}

void AttributeSink::set(NodeId node, std::string_view name, std::string_view value) {
  Collected* const own = name.empty() || value.empty() ? nullptr : find(name);
  if (own == nullptr) return;
  std::vector<std::string>& values = own->attribute.values;
  if (values.size() <= node) values.resize(node + 1);
  values[node] = value;
}

void AttributeSink::set_default(std::string_view name, std::string_view value) {
  if (Collected* const own = name.empty() || value.empty() ? nullptr : find(name))
    own->fallback = value;
}

std::vector<Attribute> AttributeSink::take(const Labels& labels, std::span<const NodeId> origin,
                                           std::vector<std::string>& notes) && {
  if (has_too_many_) notes.push_back(note_on_too_many_attributes());
  std::vector<Attribute> attributes;
  for (auto& [given, fallback] : collected_) {
    Attribute attribute = {given.name, std::vector<std::string>(labels.size())};
    bool tells_more = false;
    for (NodeId v = 0; v < labels.size(); ++v) {
      std::string& value = attribute.values[v];
      if (origin[v] < given.values.size()) value = std::move(given.values[origin[v]]);
      if (value.empty()) value = fallback;
      tells_more |= !value.empty() && value != labels[v];
    }
    if (tells_more) attributes.push_back(std::move(attribute));
  }
  drop_together(attributes, {"x", "y", "r", "g", "b"}, {"z", "size"});       // Gephi's
  drop_together(attributes, {"x", "y", "vx", "vy"}, {"index", "fx", "fy"});  // D3's
  drop_together(attributes, {"community", "memberships", "communities"},
                {"strengths", "node_weight", "member_confidences", "community_label"});
  // Those who read a graph for its edges need no note on these.
  std::vector<std::string> unsaid;
  for (Attribute& attribute : attributes) clear_missing(attribute, unsaid);
  return attributes;
}

void clear_missing(Attribute& attribute, std::vector<std::string>& notes) {
  const auto is_gap = [](std::string_view value) {
    return is_missing(value) || is_error_value(value);
  };
  std::vector<std::string>& values = attribute.values;
  const auto all_others = [&](bool (*holds)(std::string_view)) {
    return std::ranges::all_of(
        values, [&](std::string_view value) { return is_gap(value) || holds(value); });
  };
  const bool has_numbers = all_others(is_number);
  // Beside words, None is one more; and beside codes such as EU and APAC, so is NA.
  const bool has_codes = !has_numbers && all_others(is_short_code);
  std::string example;
  for (std::string& value : values) {
    if (!is_gap(value) || (value == "None" && !has_numbers) || (value == "NA" && has_codes))
      continue;
    if (example.empty() && (!has_numbers || !is_missing(value))) example = value;
    value.clear();
  }
  if (example.empty()) return;
  notes.push_back(absl::StrCat("Took ", excerpt(example), " in the column ",
                               excerpt(attribute.name), " for a missing value."));
}

std::optional<std::string> note_on_strays(const Attribute& attribute) {
  const Categories values = categories_by_value(attribute);
  const std::optional<Categories> ranges = categories_by_range(values);
  if (!ranges || ranges->population == values.population) return std::nullopt;
  NodeId v = 0;
  while (attribute.values[v].empty() || ranges->of[v] != Categories::kNone) ++v;
  return absl::StrCat("The column ", excerpt(attribute.name),
                      " holds numbers, and their ranges leave out ",
                      count_of(values.population - ranges->population, "other value"), ", such as ",
                      excerpt(attribute.values[v]), ".");
}

std::string note_on_too_many_attributes() {
  return absl::StrCat("Kept only the first ", kMaxAttributes, " of the nodes' attributes.");
}

std::vector<Attribute> merged(std::vector<Attribute> attributes, std::vector<Attribute> added) {
  for (Attribute& attribute : added) {
    const auto same = std::ranges::find(attributes, attribute.name, &Attribute::name);
    (same == attributes.end() ? attributes.emplace_back() : *same) = std::move(attribute);
  }
  return attributes;
}

}  // namespace moses
