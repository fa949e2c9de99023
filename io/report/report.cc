#include "io/report/report.h"

#include <algorithm>

#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "io/report/bytes.h"
#include "io/report/detail.h"
#include "io/report/page.h"
#include "io/report/subject.h"
#include "io/report/summary.h"

namespace moses {
namespace report {
namespace {

// An origin may come from a file, so it too needs a bound.
constexpr std::size_t kMaxOriginTexts = 100;
constexpr std::size_t kMaxOriginTextBytes = 500;

// The two names, then each setting's name and value.
Bytes encode_origin(const Origin& origin) {
  Bytes out;
  std::size_t texts = 0;
  const auto put = [&](const std::string& text) {
    if (++texts > kMaxOriginTexts) return;
    put_text(out,
             text.size() <= kMaxOriginTextBytes ? text : text.substr(0, kMaxOriginTextBytes) + "…");
  };
  put(origin.graph_name);
  put(origin.cover_name);
  for (const auto& [name, value] : origin.settings) {
    put(name);
    put(value);
  }
  return out;
}

std::string base64(const Bytes& bytes) { return absl::Base64Escape({bytes.data(), bytes.size()}); }

std::string assemble(const std::string& summary, const Bytes& origin, const Bytes& columns,
                     const Detail& detail, std::size_t max_bytes) {
  std::string page(kPageBeforeData);
  absl::StrAppendFormat(
      &page,
      R"({"summary":%s,"listed":{"nodes":%d,"communities":%d,"edges":%d,"drawable":%d,)"
      R"("maxBytes":%d},"origin":"%s","columns":"%s","nodes":"%s","communities":"%s","edges":"%s",)"
      R"("weights":"%s"})",
      summary, detail.num_nodes, detail.num_communities, detail.num_edges, detail.num_drawable,
      max_bytes, base64(origin), base64(columns), base64(detail.nodes), base64(detail.communities),
      base64(detail.edges), base64(detail.weights));
  page += kPageAfterData;
  return page;
}

absl::Status check(const LabelledGraph& input, const Cover& cover, const Fit& fit) {
  const NodeId nodes = input.graph.num_nodes();
  if (input.labels.size() != nodes) {
    return absl::InvalidArgumentError(
        absl::StrFormat("the graph has %d nodes but %d labels", nodes, input.labels.size()));
  }
  for (const Community& community : cover) {
    if (std::ranges::any_of(community, [&](NodeId v) { return v >= nodes; })) {
      return absl::InvalidArgumentError("the cover has a member that is not a node of the graph");
    }
  }
  return check_fit(fit, nodes, cover);
}

std::string make_page(Pool& pool, const Subject& subject, const Origin& origin,
                      std::size_t max_bytes) {
  constexpr std::size_t kSlack = 128;  // for the digits of the counts, and base64's padding
  const std::string summary = summary_json(subject, origin);
  const Bytes texts = encode_origin(origin);
  Bytes columns;
  for (const Column& column : subject.columns) put_heading(columns, column);
  const std::size_t frame = assemble(summary, texts, columns, {}, max_bytes).size() + kSlack;
  const std::size_t room = (max_bytes - std::min(frame, max_bytes)) / 4 * 3;
  return assemble(summary, texts, columns, encode_detail(pool, subject, room), max_bytes);
}

}  // namespace
}  // namespace report

absl::StatusOr<std::string> report_page(Pool& pool, const LabelledGraph& input, const Cover& cover,
                                        const Fit& fit, const Origin& origin,
                                        std::size_t max_bytes) {
  if (max_bytes < kMinReportBytes || max_bytes > kMaxReportBytes) {
    return absl::InvalidArgumentError(
        absl::StrFormat("a report's size limit must be from %d to %d bytes, not %d",
                        kMinReportBytes, kMaxReportBytes, max_bytes));
  }
  if (absl::Status status = report::check(input, cover, fit); !status.ok()) return status;
  const Memberships memberships(pool, input.graph.num_nodes(), cover);
  const CoverStatistics statistics = cover_statistics(pool, input.graph, cover, memberships);
  return report::make_page(
      pool, {input.graph, input.labels, cover, fit, memberships, statistics, origin.ids}, origin,
      max_bytes);
}

absl::StatusOr<std::string> report_page(Pool& pool, const LabelledGraph& input,
                                        std::span<const Level> levels, const Origin& origin,
                                        std::size_t max_bytes) {
  if (levels.empty()) return report_page(pool, input, Cover(), Fit(), origin, max_bytes);
  const auto groups = std::ranges::find(levels, Level::Kind::kGroups, &Level::kind);
  const Level& level = groups == levels.end() ? levels.front() : *groups;
  Origin with_ids = origin;
  with_ids.ids = level.ids;
  return report_page(pool, input, level.cover, level.fit, with_ids, max_bytes);
}

}  // namespace moses
