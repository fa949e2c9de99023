#include "io/cover/description.h"

#include <algorithm>
#include <utility>

#include "io/table/column_names.h"
#include "io/text/lines.h"

namespace moses {
namespace {

// Readers of covers take names in any case, and would mistake such a column for ours.
bool is_reserved(const std::string& name) {
  return is_one_of(name_key(name),
                   {"node", "id", "community", "communities", "memberships", "strength",
                    "strengths", "weight", "nodeweight", "confidence", "memberconfidences", "level",
                    "parent", "label", "communitylabel", "bridging"});
}

}  // namespace

Column label_column(std::vector<std::string> labels) {
  return {Column::Of::kCommunities, "label", "labels", std::move(labels),
          "the values that stand out among its members, or else the strongest members"};
}

std::vector<Column> attribute_columns(std::span<const Attribute> attributes,
                                      std::span<const Column> others) {
  const std::string prefix = "attribute_";
  std::vector<Column> columns;
  for (const Attribute& attribute : attributes) {
    const auto is_taken = [&](const std::string& name) {
      return is_reserved(name) || std::ranges::count(others, name, &Column::name) > 0 ||
             std::ranges::count(columns, name, &Column::name) > 0 ||
             (name != attribute.name && std::ranges::count(attributes, name, &Attribute::name) > 0);
    };
    std::string name = attribute.name;
    while (is_taken(name)) name.insert(0, prefix);
    columns.push_back({Column::Of::kNodes, name, prefix + attribute.name, attribute.values});
  }
  return columns;
}

}  // namespace moses
