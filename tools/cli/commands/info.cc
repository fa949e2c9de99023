#include "tools/api/facts.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/inputs.h"

namespace moses::cli {
namespace {

struct InfoArguments {
  std::string graph;
  bool json = false;
};

absl::Status run_info(Session& session, const InfoArguments& arguments) {
  const absl::StatusOr<api::Input> input = load_graph(session, arguments.graph);
  return input.ok() ? session.print(facts_of(*input).text(arguments.json)) : input.status();
}

}  // namespace

void add_info_command(Command program) {
  const Command command =
      program.subcommand("info", "Show a graph's size, and how its file was understood");
  InfoArguments& arguments = command.runs(run_info);
  command.flag("--json", arguments.json, "Print JSON");
  add_graph_input(command, arguments.graph);
  command.footer(
      "Examples:\n"
      "  moses info graph.txt.gz\n"
      "  moses info calls.csv --columns caller,callee --json");
}

}  // namespace moses::cli
