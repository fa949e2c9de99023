#include "tools/api/facts.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/inputs.h"

namespace moses::cli {
namespace {

struct CoverInput {
  std::string path;
  ReadCoverOptions options;
};

struct CompareArguments {
  CoverInput first;
  CoverInput second;
  bool json = false;
};

absl::Status run_compare(Session& session, const CompareArguments& arguments) {
  Console& console = session.console();
  console.progress("reading the covers");
  Labels labels;
  const auto read = [&](const CoverInput& input) {
    return session.job().read_cover_adding_labels(input.path, labels, input.options);
  };
  const absl::StatusOr<api::StoredCover> first = read(arguments.first);
  if (!first.ok()) return first.status();
  const absl::StatusOr<api::StoredCover> second = read(arguments.second);
  if (!second.ok()) return second.status();
  if (const std::optional<api::Note> note = api::note_on_nodes(
          labels, {arguments.first.path, first->cover}, {arguments.second.path, second->cover})) {
    console.note(note->text);
  }

  console.progress("comparing");
  const absl::StatusOr<Comparison> comparison = session.job().compare(first->cover, second->cover);
  if (!comparison.ok()) return comparison.status();
  api::Facts facts("moses-compare");
  facts.add("nodes", labels.size(), "nodes in either cover")
      .add("first_communities", first->cover.size())
      .add("second_communities", second->cover.size());
  add_comparison_facts(facts, *comparison);
  return session.print(facts.text(arguments.json));
}

}  // namespace

void add_compare_command(Command program) {
  const Command command = program.subcommand("compare", "Measure how alike two covers are");
  CompareArguments& arguments = command.runs(run_compare);
  command.input("FIRST", arguments.first.path,
                "A cover, from any tool: one community a line, a table of nodes and communities, "
                "or JSON");
  command.input("SECOND", arguments.second.path, "Another; the order does not matter");
  add_layout_flag(command, "first-format", arguments.first.options, "How to read FIRST");
  add_layout_flag(command, "second-format", arguments.second.options, "How to read SECOND");
  command.setting("level");
  command.setting("encoding");
  command.flag("--json", arguments.json, "Print JSON");
  command.footer(
      "Example:\n"
      "  moses compare cover.txt truth.txt");
}

}  // namespace moses::cli
