#include "tools/cli/closing.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "io/cover/write.h"
#include "io/message.h"
#include "tools/api/timing.h"

namespace moses::cli {

void say_summary(Session& session, const Graph& graph, const Result& result,
                 const api::CoverFigures& figures) {
  Console& console = session.console();
  const std::size_t count = result.cover.size();
  console.say(absl::StrFormat("Found %s in %s and %s, in %.2f s.",
                              count == 1 ? "1 community" : absl::StrCat(count, " communities"),
                              count_of(graph.num_nodes(), "node"),
                              count_of(graph.num_edges(), "edge"),
                              api::sum_of(*session.job().log().phases).wall));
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
