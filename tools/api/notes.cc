#include "tools/api/notes.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/model/traits.h"
#include "io/message.h"

namespace moses::api {
namespace {

// A degree dispersion above this is worth a suggestion.
constexpr double kSkewedDispersion = 2;
// Of the nodes that have an edge. Social graphs have 0.7 or more.
constexpr double kLowCoverage = 2.0 / 3;

std::string why_nothing(const Graph& graph, const Result& result) {
  if (graph.num_edges() == 0) return "the graph has no edges";
  if (result.agreement) return "too few of the runs agree on any";
  if (result.outcome != Outcome::kFinished) return "the search ended too early";
  return "the search found no cover that fits better than the empty one";
}

}  // namespace

std::vector<std::string> advice_on(const Answer& answer, const CoverFigures& figures) {
  const Graph& graph = answer.input.graph();
  const Result& result = *answer.result;
  const ModelTraits traits = traits_of(result.fit.model);
  std::vector<std::string> notes;
  if (result.outcome != Outcome::kFinished && recorded(answer.record, "runs")) {
    notes.push_back(
        result.runs == 0
            ? "No run finished, so this is the first one's best cover so far, without confidences."
            : "The search was cut short; this is the consensus of the " +
                  count_of(result.runs, "run") + " that finished.");
  } else if (result.outcome != Outcome::kFinished && answer.is_update) {
    notes.emplace_back(
        "The search was cut short; the next update of its tracker or JSON cover does the rest.");
  } else if (result.outcome == Outcome::kTimeLimit) {
    notes.emplace_back("The time limit ended the search; --init resumes from this cover.");
  }
  if (result.cover.empty()) {
    notes.push_back("No community was found: " + why_nothing(graph, result) + ".");
  }
  if (result.beyond_chance == false && !result.cover.empty()) {
    notes.emplace_back(
        "These communities may be noise: a random graph with the same degrees gives ones as "
        "strong.");
  }
  if (result.outcome != Outcome::kFinished || traits.starts_from_partition) return notes;
  // Of the other models, only the likeliest to help is named.
  if (answer.input.info.weighted) {
    notes.emplace_back("The edges have weights, which only --model groups uses.");
  } else if (graph.num_edges() > 0 && figures.node_coverage < kLowCoverage) {
    notes.push_back(
        absl::StrFormat("%.0f%% of the linked nodes are in no community; --model groups looks for "
                        "a few large ones, and --assign-all places every node.",
                        100 * (1 - figures.node_coverage)));
  } else if (!traits.knows_degrees && result.degree_dispersion > kSkewedDispersion) {
    notes.push_back(
        absl::StrFormat("The degrees vary %.1f times as much as this model explains; "
                        "--model degree-corrected may suit the graph better.",
                        result.degree_dispersion));
  }
  return notes;
}

std::vector<std::string> advice_on(const Levels& levels) {
  const Hierarchy& hierarchy = *levels.hierarchy;
  if (hierarchy.outcome != Outcome::kFinished)
    return {
        "The search was cut short, so some levels may be missing, or not yet tested against "
        "chance."};
  if (!hierarchy.levels.empty()) return {};
  return {
      levels.input.graph().num_edges() == 0
          ? "There is no level: the graph has no edges."
          : "There is no level: a random graph with the same degrees has communities as strong."};
}

Note scored_anew(const std::string& what) {
  return {what + " was made under an earlier objective of the groups model, and is scored anew.",
          /*warns=*/true};
}

std::optional<Note> note_on_nodes(const Labels& labels, const NamedCover& first,
                                  const NamedCover& second) {
  if (first.cover.empty() != second.cover.empty()) {
    return Note{printable((first.cover.empty() ? first : second).name) +
                " holds no community, so every measure is 0."};
  }
  enum Holders : char { kFirst = 1, kSecond = 2, kBoth = 3 };
  std::vector<char> holders(labels.size());
  const auto mark = [&](const Cover& cover, Holders holder) {
    for (const Community& members : cover) {
      for (const NodeId v : members) holders[v] |= holder;
    }
  };
  mark(first.cover, kFirst);
  mark(second.cover, kSecond);
  const auto only_first = std::ranges::count(holders, kFirst);
  const auto only_second = std::ranges::count(holders, kSecond);
  if (only_first + only_second == 0) return std::nullopt;

  if (only_first > 0 && only_second > 0 && std::ranges::count(holders, kBoth) == 0) {
    const auto sample = [&](Holders holder) {
      return excerpt(labels[std::ranges::find(holders, holder) - holders.begin()]);
    };
    return Note{absl::StrCat("The covers share no node: one has labels such as ", sample(kFirst),
                             ", the other such as ", sample(kSecond), "."),
                /*warns=*/true};
  }
  NodeId last = labels.size() - 1;
  while (holders[last] != kFirst && holders[last] != kSecond) --last;
  return Note{absl::StrCat("Some nodes are in only one of the covers (", only_first + only_second,
                           ", such as ", excerpt(labels[last]), ").")};
}

}  // namespace moses::api
