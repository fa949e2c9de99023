#include "tools/api/facts.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/inputs.h"
#include "tools/cli/commands/outputs.h"

namespace moses::cli {
namespace {

struct ScoreArguments {
  std::string graph;
  std::string nodes;
  std::string cover;
  std::string truth;
  ReadCoverOptions truth_options;
  CoverOutputs outputs;
  bool json = false;
};

absl::Status run_score(Session& session, const ScoreArguments& arguments) {
  if (absl::Status usage = check_flags(session); !usage.ok()) return usage;
  std::optional<OutputFile> cover_file;
  TableFiles tables;
  absl::Status opened = session.open_output(arguments.outputs.cover, cover_file);
  opened.Update(tables.open(session, arguments.outputs));
  if (!opened.ok()) return opened;

  const absl::StatusOr<api::Input> input = load_graph(session, arguments.graph, arguments.nodes);
  if (!input.ok()) return input.status();
  api::Job& job = session.job();
  absl::StatusOr<api::StoredCover> stored =
      job.read_cover(arguments.cover, input->labels(), input->info);
  if (!stored.ok()) return stored.status();

  session.console().progress("fitting the model");
  const absl::StatusOr<api::Answer> answer = job.score(*input, *std::move(stored));
  if (!answer.ok()) return answer.status();
  api::Facts facts("moses-score");
  add_cover_facts(facts, *answer, job.figures_of(*answer));
  if (!arguments.truth.empty()) {
    const absl::StatusOr<Comparison> comparison =
        job.compare_with_truth(*answer, arguments.truth, arguments.truth_options);
    if (!comparison.ok()) return comparison.status();
    add_comparison_facts(facts, *comparison);
  }

  session.console().clear_progress();
  Writes writes(session.console());
  if (cover_file) writes.add(job.write_cover(*cover_file, *answer));
  tables.write(job, *answer, writes);
  if (!session.writes_to_standard_output()) writes.add(session.print(facts.text(arguments.json)));
  return writes.status();
}

}  // namespace

void add_score_command(Command program) {
  const Command command =
      program.subcommand("score", "Measure how well a cover fits its graph, or matches a truth");
  ScoreArguments& arguments = command.runs(run_score);
  command.input("--truth", arguments.truth, "Also compare the cover with this one");
  add_search_flags(command, Reach::kScored, ModelIs::kSettled);
  command.setting("level");
  command.setting("cover-format");
  add_layout_flag(command, "truth-format", arguments.truth_options, "How to read --truth");
  command.flag("--json", arguments.json, "Print JSON");
  add_cover_outputs(command, arguments.outputs,
                    "Write the cover again, as in 'moses detect': this converts it, and adds each "
                    "membership's strength");
  add_nodes_input(command, arguments.nodes);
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
