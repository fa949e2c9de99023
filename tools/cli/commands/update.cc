#include "absl/strings/str_cat.h"
#include "io/cover/write.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/search.h"

namespace moses::cli {
namespace {

struct UpdateArguments : SearchArguments {
  std::string old_graph;
  std::optional<Model> model;
};

// What the flags leave open is as the old cover records it.
SearchArguments inherit(const UpdateArguments& arguments, const api::RecordedCover& old) {
  SearchArguments settled = arguments;
  Options& search = settled.search;
  search.model = arguments.model.value_or(old.scoring.model);
  search.assign_all |= old.assigned_all;
  if (search.model != Model::kGroups) return settled;
  if (!search.count) search.count = old.count;
  if (!search.resolution) search.resolution = old.scoring.resolution;
  settled.graph.no_weights |= !old.used_weights;
  return settled;
}

absl::Status check_flags(const Options& options) {
  if (options.engine == Engine::kReference)
    return usage_error("--engine reference cannot update a cover");
  return check_groups_flags(options);
}

void note_pitfalls(Console& console, const SearchArguments& arguments,
                   const api::RecordedCover& old) {
  const CoverOutputs& outputs = arguments.outputs;
  if (outputs.format.value_or(cover_format_of(outputs.cover)) == CoverFormat::kPlain)
    console.note("A plain cover holds no ids; write .json to keep them for the next update.");
  if (old.min_weight && old.min_weight != arguments.graph.options.min_weight) {
    console.note(absl::StrCat("The old cover was found with --min-weight ", *old.min_weight,
                              ", and this run was not."));
  }
}

absl::Status run_update(Session& session, const UpdateArguments& given) {
  SearchFiles files;
  if (absl::Status opened = open_files(session, given, files); !opened.ok()) return opened;
  GraphInput old_input = given.graph;
  old_input.path = given.old_graph;
  absl::StatusOr<GraphFile> before = load_graph(session, old_input, weights_for(given.model));
  if (!before.ok()) return before.status();
  const absl::StatusOr<api::RecordedCover> old = session.job().read_recorded_cover(
      given.start, before->labels, with_encoding(session, given.start_options));
  if (!old.ok()) return old.status();
  if (!old->id_fault.empty()) return absl::InvalidArgumentError(old->id_fault);

  const SearchArguments arguments = inherit(given, *old);
  const Model model = arguments.search.model;
  absl::Status status = check_flags(arguments.search);
  status.Update(settle_weights(*before, reads_weights(model) && !arguments.graph.no_weights));
  if (!status.ok()) return status;
  const absl::StatusOr<GraphFile> after = load_graph(session, arguments.graph, weights_for(model));
  if (!after.ok()) return after.status();
  note_pitfalls(session.console(), arguments, *old);

  const absl::StatusOr<Result> result = session.job().update(
      *before, old->cover, old->ids, *after, begin_search(session, arguments.search));
  if (!result.ok()) return result.status();
  return write_results(session, arguments, files, *after, *result);
}

}  // namespace

void add_update_command(Command program) {
  const Command command = program.subcommand(
      "update", "Bring a cover up to date with a changed graph, and keep its communities' ids");
  UpdateArguments& arguments = command.runs(run_update);
  arguments.updates = true;
  add_search_outputs(command, arguments);
  command.choice("--model", arguments.model, "As for 'moses detect'")
      .shows_default("the one that a JSON cover records, or else moses")
      .group(kSearchingHeading);
  add_search_flags(command, arguments);
  add_layout_flag(command, "--cover-format", arguments.start_options, "OLD_COVER");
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
