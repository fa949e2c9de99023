#include <algorithm>
#include <vector>

#include "graph/measure/compare.h"
#include "io/message.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/inputs.h"
#include "tools/cli/summary/facts.h"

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

// Covers that name their nodes differently would otherwise just seem to disagree.
bool share_no_node(const Cover& second, NodeId nodes_of_first) {
  return std::ranges::none_of(
      second, [&](const Community& members) { return members.front() < nodes_of_first; });
}

// Without a graph, this is all that shows a misspelt label or a title taken for a community.
void note_unshared_nodes(Console& console, const Labels& labels, const Cover& first,
                         const Cover& second) {
  const auto members_of = [&](const Cover& cover) {
    std::vector<bool> is_member(labels.size());
    for (const Community& members : cover) {
      for (const NodeId v : members) is_member[v] = true;
    }
    return is_member;
  };
  const std::vector<bool> in_first = members_of(first);
  const std::vector<bool> in_second = members_of(second);
  NodeId count = 0;
  NodeId last = 0;
  for (NodeId v = 0; v < labels.size(); ++v) {
    if (in_first[v] == in_second[v]) continue;
    ++count;
    last = v;
  }
  if (count == 0) return;
  console.note(absl::StrCat("Some nodes are in only one of the covers (", count, ", such as ",
                            excerpt(labels[last]), ")."));
}

absl::Status run_compare(Session& session, const CompareArguments& arguments) {
  Console& console = session.console();
  console.progress("reading the covers");
  Labels labels;
  const absl::StatusOr<Cover> first =
      load_cover_adding_labels(session, arguments.first.path, labels, arguments.first.options);
  if (!first.ok()) return first.status();
  const NodeId nodes_of_first = labels.size();
  const absl::StatusOr<Cover> second =
      load_cover_adding_labels(session, arguments.second.path, labels, arguments.second.options);
  if (!second.ok()) return second.status();
  if (first->empty() != second->empty()) {
    console.note((first->empty() ? arguments.first : arguments.second).path +
                 " holds no community, so every measure is 0.");
  } else if (!first->empty() && share_no_node(*second, nodes_of_first)) {
    console.note(absl::StrCat("The covers share no node: one has labels such as ",
                              excerpt(labels[0]), ", the other such as ",
                              excerpt(labels[nodes_of_first]), "."));
  } else {
    note_unshared_nodes(console, labels, *first, *second);
  }

  console.progress("comparing");
  const absl::StatusOr<Comparison> comparison = compare(session.pool(), *first, *second);
  if (!comparison.ok()) return comparison.status();
  Facts facts("moses-compare");
  facts.add("nodes", labels.size(), "nodes in either cover")
      .add("first_communities", first->size())
      .add("second_communities", second->size());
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
  add_layout_flag(command, "--first-format", arguments.first.options, "FIRST");
  add_layout_flag(command, "--second-format", arguments.second.options, "SECOND");
  command.encoding();
  command.flag("--json", arguments.json, "Print JSON");
  command.footer(
      "Example:\n"
      "  moses compare cover.txt truth.txt");
}

}  // namespace moses::cli
