// What the readers of all graph formats share.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "graph/label_order.h"
#include "graph/runtime/pool.h"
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

  void note(std::string sentence) { info.notes.push_back(std::move(sentence)); }

  // Refuses a number of nodes that a header states at `where`, before anything is allocated.
  absl::Status check_declared(std::uint64_t nodes, const char* where) const {
    const std::uint64_t limit =
        std::min<std::uint64_t>(options.max_nodes, kMaxUnlistedNodes + text.view().size());
    if (nodes <= limit) return absl::OkStatus();
    return text.error_at(where, absl::StrCat("the header declares more nodes than the limit of ",
                                             limit, " for a file of this size"));
  }
};

absl::StatusOr<OrderedGraph> read_edge_list(Reading& reading);
absl::StatusOr<OrderedGraph> read_matrix_market(Reading& reading);
absl::StatusOr<OrderedGraph> read_metis(Reading& reading);
absl::StatusOr<OrderedGraph> read_pajek(Reading& reading);
absl::StatusOr<OrderedGraph> read_gml(Reading& reading);
absl::StatusOr<OrderedGraph> read_graphml(Reading& reading);
absl::StatusOr<OrderedGraph> read_gexf(Reading& reading);

}  // namespace moses
