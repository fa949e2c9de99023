// What people and programs call the columns of an edge list. Case and punctuation do not matter.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace moses {

// In lower case, without ASCII's spaces and punctuation.
std::string name_key(std::string_view name);

struct ColumnPair {
  enum class Kind {
    kStandard,   // source and target
    kOpposites,  // from and to, or src_id and dst_id
    kQualified,  // origin_port and dest_port
    kMatching,   // gene1 and gene2, which could also be labels
  };
  std::size_t source;
  std::size_t target;
  Kind kind;
};

// The columns whose names go together as an edge's two ends, the surest first.
std::vector<ColumnPair> paired_columns(std::span<const std::string> names);

// Whether some pair of the names is of that kind, or a surer one.
bool has_pair(std::span<const std::string> names, ColumnPair::Kind kind);

std::optional<std::size_t> weight_column(std::span<const std::string> names);

// Such as "node", "Person A" or "user_id".
bool names_a_node(std::string_view name);
// Such as "Entrez Gene Interactor A".
bool mentions_a_node(std::string_view name);
// Such as "user_id" and "item_id".
bool name_two_kinds(std::string_view a, std::string_view b);
// Such as "EdgeId", or the empty name that pandas and R give to their row numbers.
bool names_an_index(std::string_view name);
// Such as "weight" or "date".
bool names_an_attribute(std::string_view name);

}  // namespace moses
