#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/search.h"

namespace moses::cli {
namespace {

absl::Status run_detect(Session& session, const SearchArguments& arguments) {
  if (absl::Status usage = check_flags(session); !usage.ok()) return usage;
  SearchFiles files;
  if (absl::Status opened = open_files(session, arguments, files); !opened.ok()) return opened;
  const absl::StatusOr<api::Input> input = load_graph(session, arguments.graph, arguments.nodes);
  if (!input.ok()) return input.status();
  const bool resumes = !arguments.start.empty();
  const absl::StatusOr<api::StoredCover> start =
      resumes ? session.job().read_cover(arguments.start, input->labels(), input->info)
              : api::StoredCover();
  if (!start.ok()) return start.status();
  begin_search(session);
  const absl::StatusOr<api::Answer> answer =
      session.job().detect(*input, resumes ? &*start : nullptr);
  return answer.ok() ? write_results(session, files, *answer) : answer.status();
}

}  // namespace

void add_detect_command(Command program) {
  const Command command =
      program.subcommand("detect", "Find the overlapping communities of a graph");
  SearchArguments& arguments = command.runs(run_detect);
  add_search_outputs(command, arguments);
  add_search_flags(command, Reach::kCall, ModelIs::kSettled, kSearchingHeading);
  command
      .input("--init", arguments.start,
             "Start from this cover, to resume a run or refine another tool's result")
      .group(kSearchingHeading);
  command.setting("level").group(kSearchingHeading);
  command.setting("cover-format").group(kSearchingHeading);
  add_graph_input(command, arguments.graph);
  command.footer(
      "A cover is a set of communities; a node may be in many of them, or in none. Their number\n"
      "is chosen by the model. Ctrl-C stops the search and keeps the best cover so far.\n\n"
      "Examples:\n"
      "  moses detect graph.txt -o cover.txt\n"
      "  moses detect edges.csv -o members.csv --communities sizes.csv --report page.html\n"
      "  moses detect edges.csv --nodes people.csv --per-node roles.csv --report page.html\n"
      "  moses detect graph.txt --runs 8 -o members.csv\n"
      "  moses detect weighted.csv --model groups --count 5\n"
      "  moses detect graph.txt --init cover.txt --preset strong -o better.txt");
}

}  // namespace moses::cli
