#include "io/report/report.h"

#include <algorithm>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "graph/columns.h"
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

std::string level_json(const ShownLevel& level, const std::string& summary,
                       const LevelDetail& detail) {
  Bytes columns;
  for (const Column& column : level.columns) put_heading(columns, column);
  return absl::StrFormat(R"({"summary":%s,"listed":%d,"sketched":%d,"drawable":%d,"columns":"%s",)"
                         R"("memberships":"%s","nodeValues":"%s","communities":"%s","maps":"%s",)"
                         R"("bridges":"%s"})",
                         summary, detail.num_listed, detail.num_sketched, detail.num_drawable,
                         base64(columns), base64(detail.memberships), base64(detail.node_values),
                         base64(detail.communities), base64(detail.maps), base64(detail.bridges));
}

std::string make_page(Pool& pool, const Subject& subject, const Origin& origin,
                      std::size_t max_bytes) {
  std::vector<std::string> summaries;
  summaries.reserve(subject.levels.size());
  for (const ShownLevel& level : subject.levels) {
    summaries.push_back(summary_json(subject, level, origin));
  }
  Bytes names;
  for (const Attribute& attribute : subject.attributes)
    put_text(names, shortened(attribute.name, kMostAttributeBytes));
  const auto assemble = [&](const Detail& detail) {
    std::vector<std::string> levels(summaries.size());
    for (std::size_t l = 0; l < levels.size(); ++l) {
      levels[l] = level_json(subject.levels[l], summaries[l], detail.levels[l]);
    }
    return absl::StrFormat(
        R"(%s{"isHierarchy":%s,"listed":{"nodes":%d,"edges":%d,"maxBytes":%d},"origin":"%s",)"
        R"("levels":[%s],"nodes":"%s","edges":"%s","weights":"%s",)"
        R"("attributeNames":"%s","attributes":"%s"}%s)",
        kPageBeforeData, subject.is_hierarchy ? "true" : "false", detail.num_nodes,
        detail.num_edges, max_bytes, base64(encode_origin(origin)), absl::StrJoin(levels, ","),
        base64(detail.nodes), base64(detail.edges), base64(detail.weights), base64(names),
        base64(detail.attributes), kPageAfterData);
  };
  constexpr std::size_t kSlack = 128;  // for a level's digits of counts, and base64's padding
  Detail nothing;
  nothing.levels.resize(summaries.size());
  const std::size_t frame = assemble(nothing).size() + kSlack * summaries.size();
  const std::size_t room = (max_bytes - std::min(frame, max_bytes)) / 4 * 3;
  return assemble(encode_detail(pool, subject, room));
}

absl::Status check_page(const LabelledGraph& input, std::span<const Attribute> attributes,
                        std::size_t max_bytes) {
  if (max_bytes < kMinReportBytes || max_bytes > kMaxReportBytes) {
    return absl::InvalidArgumentError(
        absl::StrFormat("a report's size limit must be from %d to %d bytes, not %d",
                        kMinReportBytes, kMaxReportBytes, max_bytes));
  }
  if (input.labels.size() != input.graph.num_nodes()) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "the graph has %d nodes but %d labels", input.graph.num_nodes(), input.labels.size()));
  }
  return check_attributes(attributes, input.graph.num_nodes());
}

absl::Status check_cover(NodeId nodes, const Cover& cover, const Fit& fit) {
  for (const Community& community : cover) {
    if (std::ranges::any_of(community, [&](NodeId v) { return v >= nodes; })) {
      return absl::InvalidArgumentError("the cover has a member that is not a node of the graph");
    }
  }
  return check_fit(fit, nodes, cover);
}

absl::Status check_hierarchy(NodeId nodes, std::span<const Level> levels) {
  if (levels.size() > kMaxLevels) {
    return absl::InvalidArgumentError(
        absl::StrFormat("a hierarchy has at most %d levels, not %d", kMaxLevels, levels.size()));
  }
  absl::flat_hash_map<std::uint64_t, std::size_t> level_of;
  for (std::size_t l = 0; l < levels.size(); ++l) {
    const Cover& cover = levels[l].cover;
    const StableIds& ids = levels[l].ids;
    const std::span<const std::uint64_t> parents = levels[l].parents;
    if (absl::Status status = check_cover(nodes, cover, levels[l].fit); !status.ok()) {
      return status;
    }
    if (parents.size() != cover.size() ||
        (!ids.values.empty() && ids.values.size() != cover.size())) {
      return absl::InvalidArgumentError("a level needs an id and a parent for each community");
    }
    for (std::size_t q = 0; q < cover.size(); ++q) {
      if (ids[q] == Level::kNoParent || !level_of.emplace(ids[q], l).second) {
        return absl::InvalidArgumentError("each community needs an id of its own, from 1");
      }
      const auto parent = level_of.find(parents[q]);
      if (parents[q] != Level::kNoParent && (parent == level_of.end() || parent->second + 1 != l)) {
        return absl::InvalidArgumentError("a community's parent must be in the level above");
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace
}  // namespace report

absl::StatusOr<std::string> report_page(Pool& pool, const LabelledGraph& input, const Cover& cover,
                                        const Fit& fit, const Origin& origin, std::size_t max_bytes,
                                        std::span<const Attribute> attributes) {
  absl::Status status = report::check_page(input, attributes, max_bytes);
  status.Update(report::check_cover(input.graph.num_nodes(), cover, fit));
  if (!status.ok()) return status;
  return report::make_page(pool, {pool, input, attributes, cover, fit, origin.ids}, origin,
                           max_bytes);
}

absl::StatusOr<std::string> report_page(Pool& pool, const LabelledGraph& input,
                                        std::span<const Level> levels, const Origin& origin,
                                        std::size_t max_bytes,
                                        std::span<const Attribute> attributes) {
  absl::Status status = report::check_page(input, attributes, max_bytes);
  status.Update(report::check_hierarchy(input.graph.num_nodes(), levels));
  if (!status.ok()) return status;
  return report::make_page(pool, {pool, input, attributes, levels}, origin, max_bytes);
}

}  // namespace moses
