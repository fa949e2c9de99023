#include "tools/cli/summary/closing.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/run.h"
#include "io/cover/write.h"
#include "io/message.h"
#include "tools/cli/summary/timing.h"

namespace moses::cli {
namespace {

constexpr NodeId kTinyGraphNodes = 200;

std::string why_nothing(const Graph& graph, Outcome outcome) {
  if (graph.num_edges() == 0) return "the graph has no edges";
  if (outcome != Outcome::kFinished) return "the search ended too early";
  return absl::StrCat(
      "no group of nodes was so much denser than the whole graph that chance would not explain it",
      graph.num_nodes() < kTinyGraphNodes
          ? "; a graph this small often holds too little evidence for any"
          : "; that is usual with few triangles, as in trees and bipartite graphs");
}

}  // namespace

std::vector<std::string> advice_on(const Graph& graph, const Result& result) {
  std::vector<std::string> notes;
  if (result.outcome == Outcome::kTimeLimit) {
    notes.emplace_back("The time limit ended the search; --init resumes from this cover.");
  }
  if (result.cover.empty()) {
    notes.push_back("No community was found: " + why_nothing(graph, result.outcome) + ".");
  }
  if (result.outcome == Outcome::kFinished && result.fit.model == Model::kMoses &&
      result.degree_dispersion > kSkewedDispersion) {
    notes.push_back(
        absl::StrFormat("The degrees vary %.1f times as much as this model explains; "
                        "--model degree-corrected may suit the graph better.",
                        result.degree_dispersion));
  }
  return notes;
}

void say_summary(Session& session, const Graph& graph, const Result& result,
                 const CoverStatistics& statistics) {
  Console& console = session.console();
  const std::size_t count = result.cover.size();
  console.say(absl::StrFormat("Found %s in %s and %s, in %.2f s.",
                              count == 1 ? "1 community" : absl::StrCat(count, " communities"),
                              count_of(graph.num_nodes(), "node"),
                              count_of(graph.num_edges(), "edge"),
                              sum_of(session.pool().ledger().phases()).wall));
  if (result.cover.empty()) return;
  console.say(absl::StrFormat("  overlap %.2f communities a node, %s unassigned",
                              statistics.overlap, count_of(statistics.unassigned, "node")));
  console.say(absl::StrFormat("  p_in %.3g, p_out %.3g, ratio %.4f (lower is better)",
                              result.fit.p_in, result.fit.p_out, result.fit.ratio));
}

std::string how_to_resume(const OutputFile& cover, std::optional<CoverFormat> format) {
  const std::string& path = cover.path();
  const CoverFormat written = format.value_or(cover_format_of(path));
  if (written == CoverFormat::kGraphml || written == CoverFormat::kGexf) {
    return "interrupted; the best cover so far was written, but --init cannot read this format";
  }
  if (cover.temporary_path().empty()) {
    return "interrupted; the best cover so far was written, and --init resumes from it";
  }
  return absl::StrCat("interrupted; the best cover so far is in ", path, ", and --init ", path,
                      " resumes from it");
}

}  // namespace moses::cli
