#include "engine/run.h"
#include "graph/measure/compare.h"
#include "io/cover/write.h"
#include "io/message.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/inputs.h"
#include "tools/cli/commands/outputs.h"
#include "tools/cli/summary/facts.h"

namespace moses::cli {
namespace {

struct ScoreArguments {
  GraphInput graph;
  std::string cover;
  std::string truth;
  ReadCoverOptions cover_options;
  ReadCoverOptions truth_options;
  Model model = Model::kMoses;
  CoverOutputs outputs;
  bool json = false;
};

// A truth may name more nodes than the graph, as an edge list cannot hold those without an edge.
absl::StatusOr<Comparison> compare_with_truth(Session& session, const ScoreArguments& arguments,
                                              const Labels& labels, const Cover& cover) {
  Labels all = labels;
  const absl::StatusOr<Cover> truth =
      load_cover_adding_labels(session, arguments.truth, all, arguments.truth_options);
  if (!truth.ok()) return truth.status();
  if (all.size() > labels.size()) {
    session.console().note(absl::StrCat(
        arguments.truth, " names nodes that are not in the graph (", all.size() - labels.size(),
        ", such as ", excerpt(all[labels.size()]), "); they count in the comparison."));
  }
  return compare(session.pool(), cover, *truth);
}

absl::Status run_score(Session& session, const ScoreArguments& arguments) {
  std::optional<OutputFile> cover_file;
  std::optional<OutputFile> communities_file;
  absl::Status opened = session.open_output(arguments.outputs.cover, cover_file);
  opened.Update(session.open_output(arguments.outputs.communities, communities_file));
  if (!opened.ok()) return opened;

  const absl::StatusOr<GraphFile> input = load_graph(session, arguments.graph);
  if (!input.ok()) return input.status();
  const absl::StatusOr<Cover> cover =
      load_cover(session, arguments.cover, input->labels, arguments.cover_options);
  if (!cover.ok()) return cover.status();

  Pool& pool = session.pool();
  session.console().progress("fitting the model");
  const absl::StatusOr<Fit> fit = score(pool, input->graph, *cover, arguments.model);
  if (!fit.ok()) return fit.status();
  const CoverStatistics statistics = cover_statistics(pool, input->graph, *cover);
  Facts facts("moses-score");
  add_cover_facts(facts, input->graph, statistics, *fit);
  if (!arguments.truth.empty()) {
    const absl::StatusOr<Comparison> comparison =
        compare_with_truth(session, arguments, input->labels, *cover);
    if (!comparison.ok()) return comparison.status();
    add_comparison_facts(facts, *comparison);
  }

  session.console().clear_progress();
  Writes writes(session.console());
  if (cover_file) {
    writes.add(write_cover(pool, *cover_file, *input, *cover,
                           {.format = arguments.outputs.format, .fit = &*fit}));
  }
  if (communities_file) writes.add(write_communities(pool, *communities_file, statistics, *fit));
  if (!session.writes_to_standard_output()) writes.add(session.print(facts.text(arguments.json)));
  return writes.status();
}

}  // namespace

void add_score_command(Command program) {
  const Command command =
      program.subcommand("score", "Measure how well a cover fits its graph, or matches a truth");
  ScoreArguments& arguments = command.runs(run_score);
  command.input("--truth", arguments.truth, "Also compare the cover with this one");
  add_model_flag(command, arguments.model);
  add_layout_flag(command, "--cover-format", arguments.cover_options, "COVER");
  add_layout_flag(command, "--truth-format", arguments.truth_options, "--truth");
  command.flag("--json", arguments.json, "Print JSON");
  add_cover_outputs(command, arguments.outputs,
                    "Write the cover again, as in 'moses detect': this converts it, and adds each "
                    "membership's strength");
  add_graph_input(command, arguments.graph);
  command.input("COVER", arguments.cover,
                "The communities, from any tool: one a line, a table of nodes and communities, or "
                "JSON");
  command.footer(
      "Examples:\n"
      "  moses score graph.txt cover.txt --truth truth.txt\n"
      "  moses score graph.txt cover.txt -o cover.gexf");
}

}  // namespace moses::cli
