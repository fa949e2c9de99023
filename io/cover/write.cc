#include "io/cover/write.h"

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "graph/change/succession.h"
#include "graph/columns.h"
#include "graph/levels.h"
#include "graph/measure/naming.h"
#include "io/cover/description.h"
#include "io/cover/formats.h"
#include "io/text/lines.h"

namespace moses {
namespace {

absl::Status check_cover(const LabelledGraph& input, const Cover& cover,
                         const WriteCoverOptions& options) {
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
  absl::Status status =
      options.fit != nullptr ? check_fit(*options.fit, nodes, cover) : absl::OkStatus();
  status.Update(check_ids(options.ids, cover.size()));
  status.Update(check_attributes(options.attributes, nodes));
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

std::vector<Column> columns_to_write(Pool& pool, const Labels& labels, const Cover& cover,
                                     const WriteCoverOptions& options) {
  std::vector<Column> columns;
  if (options.fit != nullptr) columns = columns_of(*options.fit);
  if (options.attributes.empty()) return columns;
  const auto is_label = [](const Column& column) {
    return column.of == Column::Of::kCommunities && column.name == "label";
  };
  if (std::ranges::none_of(columns, is_label)) {
    std::span<const std::vector<double>> strengths;
    if (options.fit != nullptr) strengths = options.fit->strengths;
    columns.push_back(
        label_column(Namer(pool, labels, options.attributes).labels_of(pool, cover, strengths)));
  }
  std::ranges::move(attribute_columns(options.attributes, columns), std::back_inserter(columns));
  return columns;
}

absl::StatusOr<std::vector<std::string>> write_cover(Pool& pool, OutputFile& file,
                                                     const LabelledGraph& input, const Cover& cover,
                                                     const WriteCoverOptions& options) {
  CoverWriting writing{pool, file, input.graph, input.labels, cover, options};
  if (!options.format) note_misleading_name(writing);
  const CoverFormat format = options.format.value_or(cover_format_of(file.path()));
  if (format != CoverFormat::kPlain)
    writing.columns = columns_to_write(pool, input.labels, cover, options);
  switch (format) {
    case CoverFormat::kPlain:
      write_plain(writing);
      break;
    case CoverFormat::kTsv:
      write_memberships(writing, '\t');
      break;
    case CoverFormat::kCsv:
      write_memberships(writing, ',');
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
  if (absl::Status valid = check_cover(input, cover, options); !valid.ok()) return valid;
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
    Level all = flattened(levels, Column::Of::kMemberships);
    if (!options.attributes.empty()) {
      const Namer namer(pool, input.labels, options.attributes);
      std::vector<std::string> labels;
      for (const Level& level : levels) {
        std::ranges::move(namer.labels_of(pool, level.cover, level.fit.strengths),
                          std::back_inserter(labels));
      }
      all.fit.columns.push_back(label_column(std::move(labels)));
    }
    return write_cover(
        pool, file, input, all.cover,
        {.format = *format, .fit = &all.fit, .ids = all.ids, .attributes = options.attributes});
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
  absl::Status valid = check_cover(input, {}, {.attributes = options.attributes});
  for (const Level& level : levels) {
    valid.Update(check_cover(input, level.cover, {.fit = &level.fit, .ids = level.ids}));
    if (level.parents.size() != level.cover.size())
      valid.Update(absl::InvalidArgumentError("each community of a level needs a parent, or 0"));
  }
  if (!valid.ok()) return valid;
  absl::StatusOr<OutputFile> file = OutputFile::open(path);
  if (!file.ok()) return file.status();
  Pool pool(options.threads);
  return write_levels(pool, *file, input, levels, options);
}

absl::StatusOr<std::vector<Column>> cover_table(CoverTable table, const LabelledGraph& input,
                                                const Cover& cover,
                                                const WriteCoverOptions& options) {
  if (absl::Status valid = check_cover(input, cover, options); !valid.ok()) return valid;
  Pool pool(options.threads);
  return whole_table(pool, table, input, cover, options);
}

absl::StatusOr<std::vector<std::string>> write_table(const std::string& path, CoverTable table,
                                                     const LabelledGraph& input, const Cover& cover,
                                                     const WriteCoverOptions& options) {
  if (absl::Status valid = check_cover(input, cover, options); !valid.ok()) return valid;
  absl::StatusOr<OutputFile> file = OutputFile::open(path);
  if (!file.ok()) return file.status();
  Pool pool(options.threads);
  return write_table(pool, *file,
                     [&](TakeRows take) { make_table(pool, table, input, cover, options, take); });
}

}  // namespace moses
