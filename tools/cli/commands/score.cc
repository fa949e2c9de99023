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
  api::Scoring scoring;
  CoverOutputs outputs;
  bool json = false;
};

absl::Status run_score(Session& session, const ScoreArguments& arguments) {
  const auto [model, resolution] = arguments.scoring;
  if (absl::Status usage = check_groups_flags({.model = model, .resolution = resolution});
      !usage.ok())
    return usage;
  std::optional<OutputFile> cover_file;
  std::optional<OutputFile> communities_file;
  absl::Status opened = session.open_output(arguments.outputs.cover, cover_file);
  opened.Update(session.open_output(arguments.outputs.communities, communities_file));
  if (!opened.ok()) return opened;

  const absl::StatusOr<GraphFile> input = load_graph(session, arguments.graph, weights_for(model));
  if (!input.ok()) return input.status();
  api::Job& job = session.job();
  const absl::StatusOr<CoverFile> file = job.read_cover(
      arguments.cover, input->labels, with_encoding(session, arguments.cover_options));
  if (!file.ok()) return file.status();
  const Cover& cover = file->cover;

  session.console().progress("fitting the model");
  const absl::StatusOr<Fit> fit = job.score(input->graph, cover, arguments.scoring);
  if (!fit.ok()) return fit.status();
  Facts facts("moses-score");
  add_cover_facts(facts, input->graph, cover, job.figures_of(input->graph, cover), *fit);
  if (!arguments.truth.empty()) {
    const absl::StatusOr<Comparison> comparison = job.compare_with_truth(
        input->labels, cover, arguments.truth, with_encoding(session, arguments.truth_options));
    if (!comparison.ok()) return comparison.status();
    add_comparison_facts(facts, *comparison);
  }

  session.console().clear_progress();
  Writes writes(session.console());
  if (cover_file) {
    writes.add(job.write_cover(*cover_file, *input, cover,
                               {.format = arguments.outputs.format,
                                .fit = &*fit,
                                .parameters = api::parameters_of(input->graph, arguments.scoring),
                                .ids = file->ids}));
  }
  if (communities_file) {
    writes.add(job.write_communities(*communities_file, input->graph, cover, *fit, file->ids));
  }
  if (!session.writes_to_standard_output()) writes.add(session.print(facts.text(arguments.json)));
  return writes.status();
}

}  // namespace

void add_score_command(Command program) {
  const Command command =
      program.subcommand("score", "Measure how well a cover fits its graph, or matches a truth");
  ScoreArguments& arguments = command.runs(run_score);
  command.input("--truth", arguments.truth, "Also compare the cover with this one");
  add_model_flag(command, arguments.scoring.model);
  add_resolution_flag(command, arguments.scoring.resolution);
  add_no_weights_flag(command, arguments.graph);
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
