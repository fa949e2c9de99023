// A job's calls that read, compare and write covers.
#include <cmath>
#include <filesystem>
#include <utility>

#include "absl/strings/str_cat.h"
#include "graph/change/difference.h"
#include "graph/measure/compare.h"
#include "graph/measure/statistics.h"
#include "io/cover/read.h"
#include "io/cover/write.h"
#include "io/message.h"
#include "io/report/report.h"
#include "io/write_edges.h"
#include "tools/api/job.h"

namespace moses::api {
namespace {

// Without its folders, which are no business of those who are sent the page.
std::string name_for_page(const std::string& path) {
  if (path == "-") return "standard input";
  return printable(std::filesystem::path(path).filename().string());
}

WriteCoverOptions description_of(const Answer& answer) {
  const Result& result = *answer.result;
  return {.fit = &result.fit,
          .parameters = answer.record,
          .ids = result.ids,
          .beyond_chance = result.beyond_chance,
          .agreement = result.agreement,
          .attributes = answer.input.attributes(),
          .backlog = result.backlog};
}

Origin origin_of(const Input& input, const Record& record, const std::string* title) {
  Origin origin = {.graph_name = title != nullptr ? *title : name_for_page(input.path)};
  for (const Parameter& parameter : record)
    origin.settings.push_back({parameter.name, text_of(parameter)});
  return origin;
}

absl::Status write_page(OutputFile& file, const absl::StatusOr<std::string>& page) {
  if (!page.ok()) return page.status();
  file.write(*page);
  return file.commit();
}

}  // namespace

std::optional<CoverTable> table_named(std::string_view name) {
  return value_named(kNames<CoverTable>, name);
}

std::string StoredCover::name() const {
  return path.empty() ? absl::StrCat("a cover of ", cover.size(), " communities") : printable(path);
}

StoredCover stored_cover_of(const Answer& answer) {
  const Result& result = *answer.result;
  StoredCover stored = {.cover = result.cover,
                        .ids = result.ids,
                        .record = answer.record,
                        .columns = result.fit.columns,
                        .beyond_chance = result.beyond_chance,
                        .agreement = result.agreement,
                        .backlog = result.backlog};
  stored.record.push_back({"model", std::string(name_of(result.fit.model))});
  return stored;
}

absl::StatusOr<StoredCover> Job::stored(absl::StatusOr<CoverFile> file, const std::string& path) {
  if (!file.ok()) return file.status();
  warn(file->notes);
  return StoredCover{std::move(file->cover),
                     file->lasting_ids(),
                     std::move(file->id_fault),
                     std::move(file->parameters),
                     path,
                     std::move(file->columns),
                     file->beyond_chance,
                     file->agreement,
                     std::move(file->backlog)};
}

absl::StatusOr<StoredCover> Job::read_cover(const std::string& path, const Labels& labels,
                                            const InputInfo& info) {
  const ReadCoverOptions options = {.layout = settings_.cover_format,
                                    .layout_flag = "--cover-format",
                                    .encoding = settings_.read.encoding,
                                    .level = settings_.level,
                                    .vertex_numbers = info.vertex_numbers};
  absl::StatusOr<StoredCover> read =
      stored(moses::read_cover(in_phase("read"), path, labels, options), path);
  if (read.ok() && read->cover.empty())
    note({(path == "-" ? "standard input" : printable(path)) + " holds no community."});
  return read;
}

absl::StatusOr<StoredCover> Job::read_cover_adding_labels(const std::string& path, Labels& labels,
                                                          ReadCoverOptions options) {
  options.encoding = settings_.read.encoding;
  options.level = settings_.level;
  return stored(moses::read_cover_adding_labels(in_phase("read"), path, labels, options), path);
}

Cover Job::relabel(Cover cover, const Labels& own, Labels& labels) {
  const Renumbering known(*pool_, own, labels);
  std::vector<NodeId> added(own.size(), Renumbering::kGone);
  for (Community& members : cover) {
    for (NodeId& v : members) {
      if (known[v] == Renumbering::kGone && added[v] == Renumbering::kGone) {
        added[v] = labels.size();
        labels.push_back(own[v]);
      }
      v = known[v] == Renumbering::kGone ? added[v] : known[v];
    }
  }
  return cover;
}

CoverFigures Job::figures_of(const Answer& answer) {
  const Graph& graph = answer.input.graph();
  const NodeStatistics nodes = node_statistics(*pool_, graph, answer.result->cover);
  const auto edges = static_cast<double>(std::max<ArcId>(graph.num_edges(), 1));
  return {nodes.overlap, nodes.node_coverage,
          static_cast<double>(answer.result->covered_edges) / edges, nodes.unassigned};
}

std::vector<Column> Job::columns_in(const Answer& answer) {
  if (answer.input.attributes().empty()) return columns_of(answer.result->fit);
  return columns_to_write(*pool_, labelled(answer.input)->labels, answer.result->cover,
                          description_of(answer));
}

std::vector<Column> Job::table_in(CoverTable table, const Answer& answer) {
  return whole_table(*pool_, table, *labelled(answer.input), answer.result->cover,
                     description_of(answer));
}

absl::StatusOr<Comparison> Job::compare(const Cover& first, const Cover& second) {
  return moses::compare(*pool_, first, second);
}

absl::StatusOr<Comparison> Job::compare_with_truth(const Answer& answer, const std::string& path,
                                                   const ReadCoverOptions& options) {
  const NodeId nodes = answer.input.labels().size();
  Labels all = answer.input.labels();
  const absl::StatusOr<StoredCover> truth = read_cover_adding_labels(path, all, options);
  if (!truth.ok()) return truth.status();
  if (all.size() > nodes) {
    warn({absl::StrCat(printable(path), " names nodes that are not in the graph (",
                       all.size() - nodes, ", such as ", excerpt(all[nodes]),
                       "); they count in the comparison.")});
  }
  return compare(answer.result->cover, truth->cover);
}

absl::Status Job::write_edges(OutputFile& file, const Graph& graph) {
  return moses::write_edges(in_phase("write"), file, graph);
}

absl::Status Job::write(OutputFile& file, const Input& input, const Cover& cover,
                        WriteCoverOptions options) {
  options.format = settings_.output_format;
  return noted(moses::write_cover(in_phase("write"), file, *labelled(input), cover, options));
}

absl::Status Job::noted(const absl::StatusOr<std::vector<std::string>>& written) {
  if (written.ok()) warn(*written);
  return written.status();
}

absl::Status Job::write_cover(OutputFile& file, const Input& input, const Cover& cover) {
  return write(file, input, cover, {});
}

absl::Status Job::write_cover(OutputFile& file, const Answer& answer) {
  return write(file, answer.input, answer.result->cover, description_of(answer));
}

absl::Status Job::write_table(OutputFile& file, const Answer& answer, CoverTable table) {
  Pool& pool = in_phase("write");
  return noted(moses::write_table(pool, file, [&](TakeRows take) {
    make_table(pool, table, *labelled(answer.input), answer.result->cover, description_of(answer),
               take);
  }));
}

absl::Status Job::write_scores(OutputFile& file, const Answer& answer) {
  return moses::write_scores(in_phase("write"), file, answer.result->cover, answer.result->fit);
}

std::size_t Job::page_bytes() const {
  return settings_.max_size ? std::llround(std::clamp(*settings_.max_size, 0.0, 1e9) * 1e6)
                            : kDefaultReportBytes;
}

absl::Status Job::write_report(OutputFile& file, const Answer& answer, const std::string* title) {
  const Result& result = *answer.result;
  Origin origin = origin_of(answer.input, answer.record, title);
  origin.cover_name = name_for_page(answer.cover_path);
  origin.ids = result.ids;
  origin.beyond_chance = result.beyond_chance;
  origin.agreement = result.agreement;
  return write_page(file, report_page(in_phase("write"), *labelled(answer.input), result.cover,
                                      result.fit, origin, page_bytes(), answer.input.attributes()));
}

absl::Status Job::write_cover(OutputFile& file, const Levels& levels) {
  return noted(write_levels(in_phase("write"), file, *labelled(levels.input),
                            levels.hierarchy->levels,
                            {.format = settings_.output_format,
                             .parameters = levels.record,
                             .attributes = levels.input.attributes()}));
}

absl::Status Job::write_table(OutputFile& file, const Levels& levels, CoverTable table) {
  Pool& pool = in_phase("write");
  return noted(moses::write_table(pool, file, [&](TakeRows take) {
    make_table(pool, table, *labelled(levels.input), levels.hierarchy->levels,
               levels.input.attributes(), take);
  }));
}

absl::Status Job::write_report(OutputFile& file, const Levels& levels, const std::string* title) {
  return write_page(
      file, report_page(in_phase("write"), *labelled(levels.input), levels.hierarchy->levels,
                        origin_of(levels.input, levels.record, title), page_bytes(),
                        levels.input.attributes()));
}

}  // namespace moses::api
