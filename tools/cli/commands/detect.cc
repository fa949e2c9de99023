#include <utility>

#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/search.h"

namespace moses::cli {
namespace {

absl::Status run_detect(Session& session, const SearchArguments& arguments) {
  if (absl::Status usage = check_groups_flags(arguments.search); !usage.ok()) return usage;
  SearchFiles files;
  if (absl::Status opened = open_files(session, arguments, files); !opened.ok()) return opened;
  const absl::StatusOr<GraphFile> input =
      load_graph(session, arguments.graph, weights_for(arguments.search.model));
  if (!input.ok()) return input.status();
  Options options = arguments.search;
  if (!arguments.start.empty()) {
    absl::StatusOr<CoverFile> start = session.job().read_cover(
        arguments.start, input->labels, with_encoding(session, arguments.start_options));
    if (!start.ok()) return start.status();
    options.initial_cover = std::move(start->cover);
  }
  const absl::StatusOr<Result> result =
      session.job().detect(input->graph, begin_search(session, std::move(options)));
  if (!result.ok()) return result.status();
  return write_results(session, arguments, files, *input, *result);
}

}  // namespace

void add_detect_command(Command program) {
  const Command command =
      program.subcommand("detect", "Find the overlapping communities of a graph");
  SearchArguments& arguments = command.runs(run_detect);
  add_search_outputs(command, arguments);
  add_model_flag(command, arguments.search.model).group(kSearchingHeading);
  add_search_flags(command, arguments);
  command
      .input("--init", arguments.start,
             "Start from this cover, to resume a run or refine another tool's result")
      .group(kSearchingHeading);
  add_layout_flag(command, "--cover-format", arguments.start_options, "--init")
      .group(kSearchingHeading);
  add_graph_input(command, arguments.graph);
  command.footer(
      "A cover is a set of communities; a node may be in many of them, or in none. Their number\n"
      "is chosen by the model. Ctrl-C stops the search and keeps the best cover so far.\n\n"
      "Examples:\n"
      "  moses detect graph.txt -o cover.txt\n"
      "  moses detect edges.csv -o members.csv --communities sizes.csv --report page.html\n"
      "  moses detect weighted.csv --model groups --count 5\n"
      "  moses detect graph.txt --init cover.txt --preset strong -o better.txt");
}

}  // namespace moses::cli
