#include "absl/strings/str_cat.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/search.h"

namespace moses::cli {
namespace {

struct ConsensusArguments : SearchArguments {
  std::vector<std::string> covers;
};

absl::Status run_consensus(Session& session, const ConsensusArguments& arguments) {
  if (arguments.covers.size() < 2 || arguments.covers.size() > kMaxRuns) {
    return usage_error(absl::StrCat("a consensus needs from 2 to ", kMaxRuns, " covers, not ",
                                    arguments.covers.size()));
  }
  SearchFiles files;
  if (absl::Status opened = open_files(session, arguments, files); !opened.ok()) return opened;
  const absl::StatusOr<api::Input> input =
      load_graph(session, arguments.graph, arguments.nodes, ModelIs::kOpen);
  if (!input.ok()) return input.status();
  api::Job& job = session.job();
  std::vector<api::StoredCover> covers;
  for (const std::string& path : arguments.covers) {
    absl::StatusOr<api::StoredCover> stored = job.read_cover(path, input->labels(), input->info);
    if (!stored.ok()) return stored.status();
    covers.push_back(*std::move(stored));
  }
  job.inherit(covers[0], *input, Reach::kInherited);
  if (absl::Status usage = check_flags(session); !usage.ok()) return usage;

  session.console().progress("combining the covers");
  const absl::StatusOr<api::Answer> answer = job.consensus(*input, std::move(covers));
  return answer.ok() ? write_results(session, files, *answer) : answer.status();
}

}  // namespace

void add_consensus_command(Command program) {
  const Command command = program.subcommand(
      "consensus", "Combine covers into what they agree on, with a confidence for each part");
  ConsensusArguments& arguments = command.runs(run_consensus);
  add_search_outputs(command, arguments);
  command.setting("min-confidence");
  add_search_flags(command, Reach::kInherited, ModelIs::kOpen);
  command.setting("level");
  command.setting("cover-format");
  add_graph_input(command, arguments.graph);
  command.inputs("COVER", arguments.covers,
                 "Two or more, in any form that 'moses score' reads; the first may name the model");
  command.footer(
      "On one machine, 'moses detect --runs N' does the same in one step.\n\n"
      "Example:\n"
      "  moses detect graph.txt --seed $TASK -o run-$TASK.json\n"
      "  moses consensus graph.txt run-*.json -o cover.json");
}

}  // namespace moses::cli
