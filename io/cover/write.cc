#include "io/cover/write.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "graph/change/succession.h"
#include "graph/columns.h"
#include "io/cover/formats.h"
#include "io/text/lines.h"

namespace moses {
namespace {

absl::Status check_cover(const LabelledGraph& input, const Cover& cover) {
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
  return absl::OkStatus();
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
  if (absl::Status valid = check_cover(input, cover); !valid.ok()) return valid;
  if (options.fit != nullptr) {
    if (absl::Status valid = check_fit(*options.fit, input.graph.num_nodes(), cover); !valid.ok())
      return valid;
  }
  if (absl::Status valid = check_ids(options.ids, cover.size()); !valid.ok()) return valid;
  absl::StatusOr<OutputFile> file = OutputFile::open(path);
  if (!file.ok()) return file.status();
  Pool pool(options.threads);
  return write_cover(pool, *file, input, cover, options);
}

}  // namespace moses
