// The flags and the reading that commands share.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "tools/cli/command.h"

namespace moses::cli {

using api::ModelIs;

// The argument GRAPH, and the flags that say how to read it. Declare it before other arguments.
void add_graph_input(Command command, std::string& path, const std::string& name = "GRAPH");
absl::StatusOr<api::Input> load_graph(Session& session, const std::string& path,
                                      ModelIs model = ModelIs::kSettled);

// The flag --nodes, and those that say how to read its table.
void add_nodes_input(Command command, std::string& path);
// With the attributes of the table of `nodes`, if that is not empty.
absl::StatusOr<api::Input> load_graph(Session& session, const std::string& path,
                                      const std::string& nodes, ModelIs model = ModelIs::kSettled);

// A flag such as truth-format, which says how one of several covers is laid out.
void add_layout_flag(Command command, const char* name, ReadCoverOptions& options,
                     const char* help);

// The search's options of this reach or more. With `model` open, their defaults are the cover's.
void add_search_flags(Command command, Reach least, ModelIs model,
                      const std::string& heading = "Options");

// Refuses flags that do not go together.
absl::Status check_flags(Session& session);

}  // namespace moses::cli
