// One reader for each layout, and what they share.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "graph/runtime/hash_table.h"
#include "io/table/cover_layout.h"
#include "io/text/text.h"
#include "moses/cover_file.h"

namespace moses {

// Numbers the labels of a cover: the known ones as they are, and strangers after them.
class LabelIndex {
 public:
  explicit LabelIndex(const Labels& known);

  NodeId num_known() const { return known_.size(); }
  bool knows(std::string_view label) const;
  std::string_view label(NodeId v) const {
    return v < num_known() ? known_[v] : strangers_[v - num_known()];
  }

  // `at` is where the label stands in the text, if that is known.
  NodeId node(std::string_view label, const char* at);

  // So that the text can be read again in another layout.
  void forget_strangers();

  const std::deque<std::string>& strangers() const { return strangers_; }
  const char* first_stranger_at() const { return first_stranger_at_; }

 private:
  const Labels& known_;
  HashMap<std::string_view, NodeId> nodes_;
  std::deque<std::string> strangers_;
  const char* first_stranger_at_ = nullptr;
};

struct CoverReading {
  const Text& text;
  LabelIndex labels;
  bool of_graph;  // the known labels are a graph's, so a stranger is an error
  std::vector<std::string> notes{};
  StableIds ids{};  // as given, and not yet checked
  StableIds table_ids{};
  std::vector<Parameter> parameters{};
  // These too are not yet checked.
  Column::Reals confidences{};
  std::vector<Column::Reals> member_confidences{};
  std::optional<bool> beyond_chance{};
  std::optional<double> agreement{};
  double drift = 0;
  std::vector<std::string> pending{};
  std::optional<std::size_t> level{};  // that the caller wants of a hierarchy
};

// Members come in the file's order, and may be repeated.
absl::StatusOr<Cover> read_plain(CoverReading& reading, char delimiter, bool named = false);
absl::StatusOr<Cover> read_table(CoverReading& reading, const TableShape& shape);
// A community's number for each node in turn. The nodes are labelled by numbers from `first`.
absl::StatusOr<Cover> read_partition(CoverReading& reading, const PajekPartition& partition,
                                     char delimiter, NodeId first);
absl::StatusOr<Cover> read_json(CoverReading& reading);

}  // namespace moses
