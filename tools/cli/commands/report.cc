#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/inputs.h"

namespace moses::cli {
namespace {

struct ReportArguments {
  std::string graph;
  std::string nodes;
  std::string cover;
  std::string page;
};

absl::Status run_report(Session& session, const ReportArguments& arguments) {
  absl::StatusOr<OutputFile> file = session.open_output(arguments.page);
  if (!file.ok()) return file.status();
  const absl::StatusOr<api::Input> input =
      load_graph(session, arguments.graph, arguments.nodes, ModelIs::kOpen);
  if (!input.ok()) return input.status();
  api::Job& job = session.job();
  const absl::StatusOr<api::StoredCover> stored =
      job.read_cover(arguments.cover, input->labels(), input->info);
  if (!stored.ok()) return stored.status();
  job.inherit(*stored, *input, Reach::kScored);
  if (absl::Status usage = check_flags(session); !usage.ok()) return usage;

  session.console().progress("fitting the model");
  absl::StatusOr<api::Answer> answer = job.score(*input, *stored);
  if (!answer.ok()) return answer.status();
  answer->record = stored->record;  // The page tells how the cover was made.
  session.console().clear_progress();
  return job.write_report(*file, *answer);
}

}  // namespace

void add_report_command(Command program) {
  const Command command =
      program.subcommand("report", "Write an HTML page on which to explore a cover");
  ReportArguments& arguments = command.runs(run_report);
  command.output("-o,--output", arguments.page, "Write the page here; - is standard output")
      .required();
  add_search_flags(command, Reach::kScored, ModelIs::kOpen);
  command.setting("max-size");
  command.setting("level");
  command.setting("cover-format");
  add_nodes_input(command, arguments.nodes);
  add_graph_input(command, arguments.graph);
  command.input("COVER", arguments.cover, "The communities, in any form that 'moses score' reads");
  command.footer(
      "The page is one file that opens offline. It holds the graph's labels and edges.\n\n"
      "Example:\n"
      "  moses report graph.txt cover.txt -o report.html");
}

}  // namespace moses::cli
