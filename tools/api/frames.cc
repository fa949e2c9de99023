#include "tools/api/frames.h"

#include "io/table/column_names.h"

namespace moses::api {

std::vector<std::size_t> endpoint_columns(const std::vector<std::string>& names) {
  if (const std::vector<ColumnPair> pairs = paired_columns(names);
      !pairs.empty() && pairs[0].kind <= ColumnPair::Kind::kOpposites) {
    return {pairs[0].source, pairs[0].target};
  }
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const bool attribute =
        names.size() == 2 ? name_key(names[i]) == "weight" : names_an_attribute(names[i]);
    if (!attribute && !names[i].starts_with("Unnamed: ")) columns.push_back(i);
  }
  if (columns.size() > 2 && names_an_index(names[columns[0]])) columns.erase(columns.begin());
  return columns;
}

}  // namespace moses::api
