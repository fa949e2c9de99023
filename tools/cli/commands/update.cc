#include "io/cover/write.h"
#include "io/destination.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/search.h"

namespace moses::cli {
namespace {

struct UpdateArguments : SearchArguments {
  std::string old_graph;
};

absl::Status run_update(Session& session, const UpdateArguments& arguments) {
  api::Job& job = session.job();
  SearchFiles files;
  if (absl::Status opened = open_files(session, arguments, files); !opened.ok()) return opened;
  const absl::StatusOr<api::Input> before =
      load_graph(session, arguments.old_graph, ModelIs::kOpen);
  if (!before.ok()) return before.status();
  const absl::StatusOr<api::StoredCover> old =
      job.read_cover(arguments.start, before->labels(), before->info);
  if (!old.ok()) return old.status();

  job.inherit(*old, *before, Reach::kInherited);
  if (job.settings().search.engine == Engine::kReference)
    return usage_error("--engine reference cannot update a cover");
  if (job.settings().search.runs > 1)
    return usage_error("an update is one search, so it takes no --runs");
  if (absl::Status usage = check_flags(session); !usage.ok()) return usage;
  const absl::StatusOr<api::Input> after = load_graph(session, arguments.graph, arguments.nodes);
  if (!after.ok()) return after.status();
  const std::string& output = arguments.outputs.cover;
  const CoverFormat format = job.settings().output_format.value_or(cover_format_of(output));
  if (format == CoverFormat::kPlain)
    job.note({"A plain cover holds no ids; write .json to keep them for the next update."});

  begin_search(session);
  const absl::StatusOr<api::Answer> answer = job.update(*before, *old, *after);
  if (!answer.ok()) return answer.status();
  if (answer->result->outcome != Outcome::kFinished && format != CoverFormat::kJson) {
    const std::string cause =
        "update was cut short, and only a JSON cover keeps the work that is left";
    if (same_file(output, arguments.start))
      return absl::AbortedError("the " + cause + ", so the old cover stays as it is");
    job.note({"The " + cause + "; to have it done, update again from the old graph and cover."});
  }
  return write_results(session, files, *answer);
}

}  // namespace

void add_update_command(Command program) {
  const Command command = program.subcommand(
      "update", "Bring a cover up to date with a changed graph, and keep its communities' ids");
  UpdateArguments& arguments = command.runs(run_update);
  add_search_outputs(command, arguments);
  add_search_flags(command, Reach::kCall, ModelIs::kOpen, kSearchingHeading);
  command.setting("level");
  command.setting("cover-format");
  command.input("OLD_GRAPH", arguments.old_graph, "The graph as it was");
  command.input("OLD_COVER", arguments.start, "Its communities, best as JSON; -o may replace it");
  add_graph_input(command, arguments.graph, "NEW_GRAPH");
  command.footer(
      "Only what the change touches is searched again. Nodes are known by their labels, and may\n"
      "come and go. --summary lists the communities that were born, ended, merged, split or\n"
      "changed.\n\n"
      "Example:\n"
      "  moses update monday.txt monday.json tuesday.txt -o tuesday.json");
}

}  // namespace moses::cli
