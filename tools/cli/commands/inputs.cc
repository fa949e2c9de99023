#include "tools/cli/commands/inputs.h"

#include "engine/control/options.h"

namespace moses::cli {

void add_graph_input(Command command, std::string& path, const std::string& name) {
  command.settings().read.map_file = true;
  command.input(name, path,
                "An edge list, an adjacency list or a matrix, as text or .xlsx, or a Matrix "
                "Market, METIS, Pajek, GML, GraphML, GEXF, JSON, SIF or TGF file, "
                "compressed or not; - is standard input");
  for (const Option& option : command.settings().reading())
    command.option(option).group("Reading the graph (all is detected; these override it)");
}

absl::StatusOr<api::Input> load_graph(Session& session, const std::string& path, ModelIs model) {
  session.console().progress("reading the graph");
  return session.job().read_graph(path, session.job().settings().weights_to_keep(model));
}

void add_nodes_input(Command command, std::string& path) {
  for (const Flag& flag :
       {command.input("--nodes", path,
                      "A table with a row for each node; its other columns name the communities"),
        command.setting("node-column"), command.setting("node-sheet")}) {
    flag.group("Naming the communities");
  }
}

absl::StatusOr<api::Input> load_graph(Session& session, const std::string& path,
                                      const std::string& nodes, ModelIs model) {
  for (const char* const name : {"node-column", "node-sheet"}) {
    if (nodes.empty() && session.job().settings().is_given(name))
      return usage_error(std::string("--") + name + " needs --nodes");
  }
  absl::StatusOr<api::Input> input = load_graph(session, path, model);
  return input.ok() && !nodes.empty() ? session.job().read_nodes(*input, nodes) : input;
}

void add_layout_flag(Command command, const char* name, ReadCoverOptions& options,
                     const char* help) {
  options.layout_flag = std::string("--") + name;
  command.option({name, api::layout_field(options.layout), help, Reach::kCall, "detected"});
}

void add_search_flags(Command command, Reach least, ModelIs model, const std::string& heading) {
  for (const Option& option : command.settings().searching()) {
    if (option.reach < least) continue;
    const Flag flag = command.option(option).group(heading);
    if (model == ModelIs::kSettled || option.reach < Reach::kInherited) continue;
    const std::string otherwise =
        option.is_set() ? option.field.text() : std::string(option.fallback);
    flag.shows_default("as a JSON cover records it" +
                       (otherwise.empty() ? "" : ", or else " + otherwise));
  }
}

absl::Status check_flags(Session& session) {
  const Options& options = session.job().settings().search;
  const OptionTable table = table_of(options);
  if (const Option* option = misplaced_option(table, options.model)) {
    return usage_error("--" + std::string(option->name) + " needs --model " +
                       std::string(name_of(option->models[0])));
  }
  const absl::Status status = check_options(options);
  return status.ok() ? status : usage_error(std::string(status.message()));
}

}  // namespace moses::cli
