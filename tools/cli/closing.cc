#include "tools/cli/closing.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "io/cover/write.h"
#include "io/message.h"
#include "tools/api/timing.h"

namespace moses::cli {

namespace {

void say_found(Session& session, const std::string& found, const Graph& graph) {
  session.console().say(absl::StrFormat(
      "Found %s in %s and %s, in %.2f s.", found, count_of(graph.num_nodes(), "node"),
      count_of(graph.num_edges(), "edge"), api::sum_of(*session.job().log().phases).wall));
}

}  // namespace

void say_summary(Session& session, const Graph& graph, const Result& result,
                 const api::CoverFigures& figures) {
  Console& console = session.console();
  const std::size_t count = result.cover.size();
  say_found(session, count == 1 ? "1 community" : absl::StrCat(count, " communities"), graph);
  if (result.cover.empty()) return;
  console.say(absl::StrFormat("  overlap %.2f communities a node, %s unassigned", figures.overlap,
                              count_of(figures.unassigned, "node")));
  console.say(absl::StrFormat("  p_in %.3g, p_out %.3g, ratio %.4f (lower is better)",
                              result.fit.p_in, result.fit.p_out, result.fit.ratio));
  if (result.agreement) {
    console.say(absl::StrFormat("  consensus of %d runs, which agree at %.2f (1 is a match)",
                                result.runs, *result.agreement));
  }
}

absl::Status say_levels(Session& session, const api::Levels& levels, bool is_result) {
  const std::vector<Level>& all = levels.hierarchy->levels;
  const Graph& graph = levels.input.graph();
  say_found(session, count_of(all.size(), "level"), graph);
  if (all.empty()) return absl::OkStatus();
  std::vector<std::string> rows = {"level  kind     communities  largest   median  edges inside"};
  for (const Level& level : all) {
    rows.push_back(absl::StrFormat(
        "%5d  %-7s  %11d  %7d  %7d  %11.0f%%%s", rows.size(), std::string(name_of(level.kind)),
        level.cover.size(), level.cover.front().size(), level.cover[level.cover.size() / 2].size(),
        100.0 * static_cast<double>(level.covered_edges) / static_cast<double>(graph.num_edges()),
        level.kind == Level::Kind::kGroups ? "  <- if in doubt" : ""));
  }
  if (is_result) return session.print(absl::StrJoin(rows, "\n") + "\n");
  for (const std::string& row : rows) session.console().say(row);
  return absl::OkStatus();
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
