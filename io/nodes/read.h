#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "graph/runtime/pool.h"
#include "io/text/text.h"
#include "moses/read.h"

namespace moses {

// As in moses/read.h, but on the caller's pool.
absl::StatusOr<NodesFile> read_nodes(Pool& pool, const std::string& path, const Labels& labels,
                                     const ReadNodesOptions& options = {});

// `key` is as the options' `column`.
absl::StatusOr<NodesFile> parse_nodes(Pool& pool, const Text& text, const Labels& labels,
                                      const std::string& key = "");

}  // namespace moses
