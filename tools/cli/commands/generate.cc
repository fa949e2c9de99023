#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "tools/api/facts.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/outputs.h"

namespace moses::cli {
namespace {

struct GenerateArguments {
  api::Family family;
  std::string graph = "-";
  std::string truth;
};

// The library names a parameter min_size where the flag is --min-size.
absl::Status as_usage_error(const absl::Status& conflict) {
  return usage_error(absl::StrReplaceAll(conflict.message(), {{"_", "-"}}));
}

absl::Status run_generate(Session& session, const GenerateArguments& arguments) {
  std::optional<OutputFile> graph_file;
  std::optional<OutputFile> truth_file;
  absl::Status opened = session.open_output(arguments.graph, graph_file);
  opened.Update(session.open_output(arguments.truth, truth_file));
  if (!opened.ok()) return opened;

  Console& console = session.console();
  console.progress("drawing the graph");
  const absl::StatusOr<PlantedGraph> planted = session.job().generate(arguments.family);
  if (!planted.ok()) return as_usage_error(planted.status());
  const Graph& graph = planted->graph;

  console.clear_progress();
  Writes writes(console);
  writes.add(session.job().write_edges(*graph_file, graph));
  if (truth_file) {
    writes.add(session.job().write_cover(*truth_file, api::input_of({graph, {}}), planted->truth));
  }
  if (writes.status().ok() && !writes.reader_left()) {
    const NodeId isolated = api::count_isolated(graph);
    if (isolated > 0) {
      console.note(absl::StrCat("Nodes that drew no edge (", isolated,
                                ") are in neither the graph nor a community."));
    }
    console.say(absl::StrFormat("Generated nodes: %d, edges: %d, communities: %d.",
                                graph.num_nodes() - isolated, graph.num_edges(),
                                planted->truth.size()));
  }
  return writes.status();
}

void add_family(Command parent, const std::string& name, const char* description,
                const std::string& example) {
  const Command command = parent.subcommand(name, description);
  GenerateArguments& arguments = command.runs(run_generate);
  arguments.family = *api::Family::named(name);
  command.output("-o,--output", arguments.graph, "Write the graph here, as an edge list")
      .shows_default("standard output");
  if (!std::holds_alternative<RmatParameters>(arguments.family.parameters))
    command.output("--truth", arguments.truth,
                   "Write the true cover here, in a format of 'moses detect -o'");
  for (const Option& option : arguments.family.table()) {
    const std::string letter(option.name == "nodes" ? "N" : option.name);
    command.option(option, letter.size() == 1 ? "-" + letter : "");
  }
  command.footer(absl::StrCat("Example:\n  moses generate ", name, " ", example));
}

}  // namespace

void add_generate_command(Command program) {
  const Command command =
      program.subcommand("generate", "Make a benchmark graph, with its true cover");
  add_family(command, "model", "A draw from the MOSES model",
             "--overlap 10 -o graph.txt --truth truth.txt");
  add_family(command, "cliques", "Cliques, or communities of one size, in noise",
             "--overlap 15 -o graph.txt --truth truth.txt");
  add_family(command, "lfr",
             "The overlapping benchmark of Lancichinetti and Fortunato, with power-law degrees",
             "--k 75 --maxk 225 --on 2000 --om 5 -o graph.txt --truth truth.txt");
  add_family(command, "rmat", "A graph of many hubs, with no planted community",
             "--scale 18 -o graph.txt");
  command.footer("The defaults are the settings of the MOSES paper, and for rmat of Graph500.");
}

}  // namespace moses::cli
