#include <unistd.h>

#include <algorithm>

#include "io/cover/write.h"
#include "tools/cli/closing.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/search.h"

namespace moses::cli {
namespace {

absl::Status write_levels(Session& session, SearchFiles& files, const api::Levels& levels) {
  api::Job& job = session.job();
  session.console().clear_progress();
  Writes writes(session.console());
  if (files.cover) writes.add(job.write_cover(*files.cover, levels));
  files.tables.write(job, levels, writes);
  if (files.report) writes.add(job.write_report(*files.report, levels));
  for (const std::string& advice : api::advice_on(levels)) job.note({advice});
  if (!writes.status().ok() || writes.reader_left()) return writes.status();
  return say_levels(session, levels,
                    /*is_result=*/!files.cover && !session.writes_to_standard_output());
}

absl::Status run_hierarchy(Session& session, const SearchArguments& given) {
  api::Job& job = session.job();
  SearchArguments arguments = given;
  std::string& path = arguments.outputs.cover;
  // A person gets a table, and a pipe the levels themselves.
  const bool is_free =
      arguments.report != "-" && std::ranges::count(arguments.outputs.tables, "-") == 0;
  if (path.empty() && is_free && (::isatty(STDOUT_FILENO) == 0 || job.settings().output_format))
    path = '-';
  if (const auto format = format_for_levels(path, job.settings().output_format); !format.ok())
    return usage_error(std::string(format.status().message()));
  SearchFiles files;
  if (absl::Status opened = open_files(session, arguments, files); !opened.ok()) return opened;
  const absl::StatusOr<api::Input> input =
      load_graph(session, arguments.graph, arguments.nodes, ModelIs::kOpen);
  if (!input.ok()) return input.status();
  begin_search(session);
  const absl::StatusOr<api::Levels> levels = job.hierarchy(*input);
  return levels.ok() ? write_levels(session, files, *levels) : levels.status();
}

}  // namespace

void add_hierarchy_command(Command program) {
  const Command command =
      program.subcommand("hierarchy", "Find the communities of a graph at every scale");
  SearchArguments& arguments = command.runs(run_hierarchy);
  add_cover_outputs(command, arguments.outputs,
                    "Write the levels here: JSON, or by extension a table (.tsv, .csv)")
      .shows_default("standard output, but a terminal gets a short table");
  command.output("--report", arguments.report, "Write an HTML page with a map of all levels")
      .group(kWritingHeading);
  command.setting("max-size").group(kWritingHeading);
  add_nodes_input(command, arguments.nodes);
  for (const Option& option : command.settings().searching()) {
    if (option.suits_hierarchy) command.option(option).group(kSearchingHeading);
  }
  add_graph_input(command, arguments.graph);
  command.footer(
      "Levels run from a few large groups down to small, overlapping circles. Wherever a cover is\n"
      "read, --level N picks one.\n\n"
      "Examples:\n"
      "  moses hierarchy graph.txt --report page.html\n"
      "  moses hierarchy graph.txt -o levels.json\n"
      "  moses score graph.txt levels.json --level 2 -o cover.txt");
}

}  // namespace moses::cli
