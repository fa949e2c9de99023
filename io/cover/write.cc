#include "io/cover/write.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "graph/change/succession.h"
#include "graph/columns.h"
#include "graph/levels.h"
#include "io/cover/formats.h"
#include "io/text/lines.h"

namespace moses {
namespace {

absl::Status check_cover(const LabelledGraph& input, const Cover& cover, const Fit* fit,
                         const StableIds& ids) {
  const NodeId nodes = input.graph.num_nodes();
  if (input.labels.size() != nodes) {
    return absl::InvalidArgumentError(
        absl::StrCat("the graph has ", nodes, " nodes, but ", input.labels.size(), " labels"));
  }
  std::vector<std::size_t> last_seen_in(nodes, cover.size());
  for (std::size_t q = 0; q < cover.size(); ++q) {
    for (const NodeId v : cover[q]) {
      if (v >= nodes || std::exchange(last_seen_in[v], q) == q) {
        return absl::InvalidArgumentError(absl::StrCat(
            "community ", q, " holds node ", v, v < nodes ? " twice" : ", which the graph lacks"));
      }
    }
  }
  absl::Status status = fit != nullptr ? check_fit(*fit, nodes, cover) : absl::OkStatus();
  status.Update(check_ids(ids, cover.size()));
  return status;
}

// In lower case, without the dot, and before any .gz.
std::string extension_of(std::string_view path) {
  const std::string dotted = std::filesystem::path(without_compression_suffix(path)).extension();
  return dotted.empty() ? "" : absl::AsciiStrToLower(dotted.substr(1));
}

void note_misleading_name(CoverWriting& writing) {
  const std::string extension = extension_of(writing.file.path());
  if (is_one_of(extension, {"dot", "gml", "html", "net", "parquet", "xls", "xlsx", "xml", "zip"})) {
    writing.notes.push_back(absl::StrCat(
        "There is no .", extension,
        " output, so the file is plain text; use .tsv, .csv, .json, .graphml or .gexf."));
  }
}

}  // namespace

CoverFormat cover_format_of(std::string_view path) {
  return value_named(kNames<CoverFormat>, extension_of(path)).value_or(CoverFormat::kPlain);
}

absl::StatusOr<std::vector<std::string>> write_cover(Pool& pool, OutputFile& file,
                                                     const LabelledGraph& input, const Cover& cover,
                                                     const WriteCoverOptions& options) {
  CoverWriting writing{pool, file, input.graph, input.labels, cover, options};
  if (!options.format) note_misleading_name(writing);
  const CoverFormat format = options.format.value_or(cover_format_of(file.path()));
  if (options.fit != nullptr && format != CoverFormat::kPlain)
    writing.columns = columns_of(*options.fit);
  switch (format) {
    case CoverFormat::kPlain:
      write_plain(writing);
      break;
    case CoverFormat::kTsv:
      write_table(writing, '\t');
      break;
    case CoverFormat::kCsv:
      write_table(writing, ',');
      break;
    case CoverFormat::kJson:
      write_json(writing);
      break;
    case CoverFormat::kGraphml:
      write_graphml(writing);
      break;
    case CoverFormat::kGexf:
      write_gexf(writing);
      break;
  }
  if (absl::Status committed = file.commit(); !committed.ok()) return committed;
  return std::move(writing.notes);
}

absl::StatusOr<std::vector<std::string>> write_cover(const std::string& path,
                                                     const LabelledGraph& input, const Cover& cover,
                                                     const WriteCoverOptions& options) {
  if (absl::Status valid = check_cover(input, cover, options.fit, options.ids); !valid.ok())
    return valid;
  absl::StatusOr<OutputFile> file = OutputFile::open(path);
  if (!file.ok()) return file.status();
  Pool pool(options.threads);
  return write_cover(pool, *file, input, cover, options);
}

absl::StatusOr<CoverFormat> format_for_levels(std::string_view path,
                                              std::optional<CoverFormat> given) {
  const CoverFormat format = given.value_or(cover_format_of(path));
  if (format == CoverFormat::kTsv || format == CoverFormat::kCsv) return format;
  if (format == CoverFormat::kJson || (format == CoverFormat::kPlain && !given))
    return CoverFormat::kJson;
  return absl::InvalidArgumentError(absl::StrCat(
      "a hierarchy is written as json, csv or tsv, not as ", std::string(name_of(format)),
      "; 'moses score --level N -o FILE' converts one level"));
}

absl::StatusOr<std::vector<std::string>> write_levels(Pool& pool, OutputFile& file,
                                                      const LabelledGraph& input,
                                                      std::span<const Level> levels,
                                                      const WriteCoverOptions& options) {
  const absl::StatusOr<CoverFormat> format = format_for_levels(file.path(), options.format);
  if (!format.ok()) return format.status();
  if (*format != CoverFormat::kJson) {
    const Level all = flattened(levels, Column::Of::kMemberships);
    return write_cover(pool, file, input, all.cover,
                       {.format = *format, .fit = &all.fit, .ids = all.ids});
  }
  const Cover none;
  CoverWriting writing{pool, file, input.graph, input.labels, none, options};
  write_json(writing, levels);
  if (absl::Status committed = file.commit(); !committed.ok()) return committed;
  return std::move(writing.notes);
}

absl::StatusOr<std::vector<std::string>> write_levels(const std::string& path,
                                                      const LabelledGraph& input,
                                                      std::span<const Level> levels,
                                                      const WriteCoverOptions& options) {
  absl::Status valid = check_cover(input, {}, nullptr, {});
  for (const Level& level : levels) {
    valid.Update(check_cover(input, level.cover, &level.fit, level.ids));
    if (level.parents.size() != level.cover.size())
      valid.Update(absl::InvalidArgumentError("each community of a level needs a parent, or 0"));
  }
  if (!valid.ok()) return valid;
  absl::StatusOr<OutputFile> file = OutputFile::open(path);
  if (!file.ok()) return file.status();
  Pool pool(options.threads);
  return write_levels(pool, *file, input, levels, options);
}

}  // namespace moses
