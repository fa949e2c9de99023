#include <algorithm>

#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/inputs.h"
#include "tools/cli/summary/facts.h"

namespace moses::cli {
namespace {

struct InfoArguments {
  GraphInput graph;
  bool json = false;
};

constexpr NodeId kSampleLabels = 5;

void add_list(Facts& facts, std::string_view key, const std::vector<std::string>& values) {
  facts.json().add(key, values);
  facts.add_row(key, values.empty() ? "none" : absl::StrJoin(values, " | "));
}

void add_graph_facts(Facts& facts, const GraphFile& file) {
  const Graph& graph = file.graph;
  const auto [isolated, max_degree] = api::figures_of(graph);
  facts.add("nodes", graph.num_nodes())
      .add("edges", graph.num_edges())
      .add("isolated", isolated, "nodes without an edge")
      .add("mean_degree", static_cast<double>(graph.num_arcs()) / std::max(graph.num_nodes(), 1U))
      .add("max_degree", max_degree);
  std::vector<std::string> labels;
  for (NodeId v = 0; v < std::min(kSampleLabels, graph.num_nodes()); ++v) {
    labels.emplace_back(file.labels[v]);
  }
  add_list(facts, "first_labels", labels);
}

void add_file_facts(Facts& facts, const InputInfo& info) {
  facts.add("input_format", input_format_name(info.format))
      .add("compression", info.compression.empty() ? "none" : info.compression);
  if (!info.member.empty()) facts.add("member", info.member);
  facts.add("encoding", info.encoding);
  if (info.delimiter) {
    facts.add("delimiter", delimiter_name(*info.delimiter));
    add_list(facts, "header", info.header);
    facts.json().add("columns", info.columns);
    facts.add_row("columns", absl::StrJoin(info.columns, ","), "the endpoints, and any weight");
  }
  facts.add("weighted", info.weighted)
      .add("directed", info.directed)
      .add("repeats", info.repeats, "edges given again, in either direction")
      .add("loops", info.loops, "edges from a node to itself")
      .add("filtered", info.filtered, "edges below --min-weight, and a matrix's zeros");
  facts.json().add("notes", info.notes);
}

absl::Status run_info(Session& session, const InfoArguments& arguments) {
  const absl::StatusOr<GraphFile> file = load_graph(session, arguments.graph);
  if (!file.ok()) return file.status();
  Facts facts("moses-info");
  add_graph_facts(facts, *file);
  add_file_facts(facts, file->info);
  return session.print(facts.text(arguments.json));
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
