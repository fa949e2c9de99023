// The flags and the reading that commands share.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "moses/cover_file.h"
#include "moses/read.h"
#include "tools/cli/command.h"

namespace moses::cli {

struct GraphInput {
  std::string path;
  ReadOptions options;
};

// The argument GRAPH, and the flags that say how to read it. Declare it before other arguments.
void add_graph_input(Command command, GraphInput& input);
absl::StatusOr<GraphFile> load_graph(Session& session, const GraphInput& input);

// A flag such as --cover-format, which says how a cover's file is laid out.
Flag add_layout_flag(Command command, const std::string& name, ReadCoverOptions& options,
                     const std::string& whose);
ReadCoverOptions with_encoding(const Session& session, ReadCoverOptions options);

Flag add_model_flag(Command command, Model& model);

}  // namespace moses::cli
