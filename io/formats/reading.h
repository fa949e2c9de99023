// What the readers of all graph formats share.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "graph/label_order.h"
#include "graph/runtime/pool.h"
#include "io/table/weight_check.h"
#include "io/text/limits.h"
#include "io/text/text.h"
#include "moses/read.h"

namespace moses {

// One file on its way to a graph. A reader records in `info` how it understood the text.
struct Reading {
  Pool& pool;
  Text& text;
  const ReadOptions& options;
  InputInfo info{};
  std::vector<Attribute> attributes{};

  // What the file says of its edges, or the options do.
  bool is_undirected = false;
  bool is_two_mode = false;
  bool is_multigraph = false;  // so without weights, each edge weighs as often as it is given

  // Enough to see whether some ties are returned.
  static constexpr std::size_t kFirstEdges = 16384;
  std::vector<Edge> first_edges{};

  // If it is there, it gets the edges as they were given, those of weight zero too. An undirected
  // one comes both ways.
  std::optional<EdgeList> rows{};

  void note(std::string sentence) { info.notes.push_back(std::move(sentence)); }
  void note(const std::vector<std::string>& sentences) {
    info.notes.insert(info.notes.end(), sentences.begin(), sentences.end());
  }

  bool keeps_weights() const { return options.keep_weights != KeepWeights::kNo; }

  // Every reader's edges pass through here, while the text is still there. They keep their weights
  // if all are valid, and --mutual drops some; in a mixed graph, none that is `undirected`.
  void settle(const WeightCheck& check, EdgeList& list, const std::vector<bool>& undirected = {});

  // Refuses a number of nodes that a header states at `where`, before anything is allocated.
  absl::Status check_declared(std::uint64_t nodes, const char* where) const {
    const std::uint64_t limit =
        std::min<std::uint64_t>(options.max_nodes, kMaxUnlistedNodes + text.view().size());
    if (nodes <= limit) return absl::OkStatus();
    return text.error_at(where, absl::StrCat("the header declares more nodes than the limit of ",
                                             limit, " for a file of this size"));
  }
};

// An edge list, an adjacency list or a matrix: the one that is `stated`, or else that the rows
// show.
absl::StatusOr<OrderedGraph> read_table(Reading& reading, std::optional<InputFormat> stated);
absl::StatusOr<OrderedGraph> read_matrix_market(Reading& reading);
absl::StatusOr<OrderedGraph> read_metis(Reading& reading);
absl::StatusOr<OrderedGraph> read_pajek(Reading& reading);
absl::StatusOr<OrderedGraph> read_tgf(Reading& reading);
absl::StatusOr<OrderedGraph> read_gml(Reading& reading);
absl::StatusOr<OrderedGraph> read_graphml(Reading& reading);
absl::StatusOr<OrderedGraph> read_gexf(Reading& reading);
absl::StatusOr<OrderedGraph> read_node_link(Reading& reading);

}  // namespace moses
