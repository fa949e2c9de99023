// The flags and the reading that commands share.
#pragma once

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "moses/cover_file.h"
#include "moses/detect.h"
#include "moses/read.h"
#include "tools/cli/command.h"

namespace moses::cli {

struct GraphInput {
  std::string path;
  ReadOptions options;
  bool no_weights = false;
};

// The argument GRAPH, and the flags that say how to read it. Declare it before other arguments.
void add_graph_input(Command command, GraphInput& input, const std::string& name = "GRAPH");
absl::StatusOr<GraphFile> load_graph(Session& session, const GraphInput& input,
                                     KeepWeights weights = KeepWeights::kNo);

// A flag such as --cover-format, which says how a cover's file is laid out.
Flag add_layout_flag(Command command, const std::string& name, ReadCoverOptions& options,
                     const std::string& whose);
ReadCoverOptions with_encoding(const Session& session, ReadCoverOptions options);

Flag add_model_flag(Command command, Model& model);
Flag add_resolution_flag(Command command, std::optional<double>& resolution);
Flag add_no_weights_flag(Command command, GraphInput& input);

// Refuses the groups model's flags beside another model.
absl::Status check_groups_flags(const Options& options);

// Without a model, only a cover will tell whether the weights count. settle_weights must follow.
KeepWeights weights_for(std::optional<Model> model);
absl::Status settle_weights(GraphFile& input, bool are_wanted);

}  // namespace moses::cli
