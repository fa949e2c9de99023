// Gives each node its row of a table, whether that was a file or a data frame.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/pool.h"
#include "moses/read.h"

namespace moses {

// Finds the node that a cell names. It borrows the labels.
class NodeKeys {
 public:
  explicit NodeKeys(const Labels& labels);

  const Labels& labels() const { return labels_; }
  // Also if a program wrote a whole number as 3.0 or 1e+05, or an accent in another way, or if
  // moses guarded a formula.
  std::optional<NodeId> find(std::string_view cell) const;

 private:
  const Labels& labels_;
  HashMap<std::string_view, NodeId> nodes_;
  bool all_ascii_ = true;  // so the cells of other columns need not be respelt
};

// What a message calls a row, such as "line 7".
using PlaceOf = absl::FunctionRef<std::string(std::size_t row)>;

// A frame has nulls, so its "NA" is text. In a file that word may stand for no value.
enum class Gaps { kEmpty, kMayBeSpelt };

// `columns` have a value for each row, and any names. `key` is the name or the number of the one
// with the nodes' labels, or empty for the one that seems to be.
absl::StatusOr<NodesFile> join_nodes(Pool& pool, std::vector<Attribute> columns,
                                     const NodeKeys& keys, const std::string& key, Gaps gaps,
                                     PlaceOf place_of);

}  // namespace moses
