#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/outputs.h"

namespace moses::cli {
namespace {

constexpr const char* kOverlapHelp = "The mean number of communities of a node";
constexpr const char* kInsideHelp = "The chance that a community joins two of its members";
constexpr const char* kAnywhereHelp = "The chance of an edge anywhere";

struct Paths {
  std::string graph = "-";
  std::string truth;
};

template <typename Parameters>
struct GenerateArguments {
  Parameters parameters;
  Paths paths;
};

// The library names a parameter min_size where the flag is --min-size.
absl::Status as_usage_error(const absl::Status& conflict) {
  return usage_error(absl::StrReplaceAll(conflict.message(), {{"_", "-"}}));
}

Labels numbers_below(NodeId nodes) {
  Labels labels;
  for (NodeId v = 0; v < nodes; ++v) labels.push_back(std::to_string(v));
  return labels;
}

absl::Status draw_and_write(Session& session, const Paths& paths,
                            absl::FunctionRef<absl::StatusOr<PlantedGraph>()> draw) {
  std::optional<OutputFile> graph_file;
  std::optional<OutputFile> truth_file;
  absl::Status opened = session.open_output(paths.graph, graph_file);
  opened.Update(session.open_output(paths.truth, truth_file));
  if (!opened.ok()) return opened;

  Console& console = session.console();
  console.progress("drawing the graph");
  const absl::StatusOr<PlantedGraph> planted = draw();
  if (!planted.ok()) return as_usage_error(planted.status());
  const Graph& graph = planted->graph;

  console.clear_progress();
  Writes writes(console);
  writes.add(session.job().write_edges(*graph_file, graph));
  if (truth_file) {
    writes.add(session.job().write_cover(*truth_file, {graph, numbers_below(graph.num_nodes())},
                                         planted->truth, {}));
  }
  if (writes.status().ok() && !writes.reader_left()) {
    const NodeId isolated = api::figures_of(graph).isolated;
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

template <typename Parameters>
absl::Status run_generate(Session& session, const GenerateArguments<Parameters>& arguments) {
  return draw_and_write(session, arguments.paths,
                        [&] { return session.job().generate(arguments.parameters); });
}

// Declares what all families share, and returns the arguments for the rest.
template <typename Parameters>
GenerateArguments<Parameters>& add_family(Command command) {
  GenerateArguments<Parameters>& arguments = command.runs(run_generate<Parameters>);
  command.output("-o,--output", arguments.paths.graph, "Write the graph here, as an edge list")
      .shows_default("standard output");
  command.number("--seed", arguments.parameters.seed,
                 "The same seed gives the same graph, on any number of threads");
  return arguments;
}

template <typename Parameters>
Parameters& add_planted_family(Command command) {
  auto& [parameters, paths] = add_family<Parameters>(command);
  command.output("--truth", paths.truth,
                 "Write the true cover here, in a format of 'moses detect -o'");
  command.number("-N,--nodes", parameters.nodes, "The number of nodes");
  return parameters;
}

void add_model_family(Command command) {
  auto& p = add_planted_family<ModelParameters>(command);
  command.number("--overlap", p.overlap, kOverlapHelp, 0);
  command.number("--min-size", p.min_size, "The least size of a community");
  command.number("--max-size", p.max_size, "The greatest size of a community");
  command.number("--p-in", p.p_in, kInsideHelp, 0, 1);
  command.number("--p-out", p.p_out, kAnywhereHelp, 0, 1).shows_default("3 overlap / nodes");
  command.footer("Example:\n  moses generate model --overlap 10 -o graph.txt --truth truth.txt");
}

void add_cliques_family(Command command) {
  auto& p = add_planted_family<CliquesParameters>(command);
  command.number("--overlap", p.overlap, kOverlapHelp, 0);
  command.number("--size", p.size, "The size of every community");
  command.number("--p-in", p.p_in, kInsideHelp, 0, 1);
  command.number("--p-out", p.p_out, kAnywhereHelp, 0, 1).shows_default("10 / nodes");
  command.footer("Example:\n  moses generate cliques --overlap 15 -o graph.txt --truth truth.txt");
}

void add_lfr_family(Command command) {
  auto& p = add_planted_family<LfrParameters>(command);
  command.number("-k,--k", p.k, "The mean degree");
  command.number("--maxk", p.maxk, "The greatest degree");
  command.number("--minc", p.minc, "The least size of a community");
  command.number("--maxc", p.maxc, "The greatest size of a community");
  command.number("--t1", p.t1, "The chance of degree d goes as d^-t1");
  command.number("--t2", p.t2, "The chance of size s goes as s^-t2");
  command.number("--mu", p.mu, "The share of a node's neighbours outside its communities", 0, 1);
  command.number("--on", p.on, "The number of overlapping nodes");
  command.number("--om", p.om, "The number of communities of each of those; the others have one");
  command.footer(
      "Example:\n"
      "  moses generate lfr --k 75 --maxk 225 --on 2000 --om 5 -o graph.txt --truth truth.txt");
}

void add_rmat_family(Command command) {
  auto& p = add_family<RmatParameters>(command).parameters;
  command.number("--scale", p.scale, "There are 2^scale nodes");
  command.number("--edge-factor", p.edge_factor,
                 "The edges drawn for each node, repeats and loops included", 0);
  command.number("-a,--a", p.a, "The chance of the matrix's upper left quarter", 0, 1);
  command.number("-b,--b", p.b, "The chance of its upper right quarter", 0, 1);
  command.number("-c,--c", p.c, "The chance of its lower left quarter", 0, 1);
  command.footer("Example:\n  moses generate rmat --scale 18 -o graph.txt");
}

}  // namespace

void add_generate_command(Command program) {
  const Command command =
      program.subcommand("generate", "Make a benchmark graph, with its true cover");
  add_model_family(command.subcommand("model", "A draw from the MOSES model"));
  add_cliques_family(
      command.subcommand("cliques", "Cliques, or communities of one size, in noise"));
  add_lfr_family(command.subcommand(
      "lfr", "The overlapping benchmark of Lancichinetti and Fortunato, with power-law degrees"));
  add_rmat_family(command.subcommand("rmat", "A graph of many hubs, with no planted community"));
  command.footer("The defaults are the settings of the MOSES paper, and for rmat of Graph500.");
}

}  // namespace moses::cli
