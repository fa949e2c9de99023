// The formats that are rows of fields.
#include <algorithm>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "graph/runtime/prefetch.h"
#include "io/cover/formats.h"
#include "io/cover/write.h"
#include "io/table/cover_layout.h"
#include "io/text/fields.h"
#include "io/text/unpack.h"

namespace moses {
namespace {

void append_line(std::string& out, const Labels& labels, const Community& community,
                 bool quote_first) {
  if (community.empty()) return;
  for (const NodeId v : community) prefetch_to_read(labels[v].data());
  for (const NodeId v : community) {
    if (v == community.front() && (quote_first || starts_comment(labels[v]))) {
      append_quoted(out, labels[v]);
    } else {
      append_field(out, labels[v], ' ');
    }
    out += ' ';
  }
  out.back() = '\n';
}

// Labels such as "node" or "[" can make a cover look like another layout, and so can many
// communities that differ in their first member only. Quotes around the first label settle that.
bool could_be_mistaken(const Labels& labels, const Cover& cover) {
  std::string head;
  std::size_t rows = 0;
  for (auto community = cover.begin(); community != cover.end() && rows < kHeadRows; ++community) {
    append_line(head, labels, *community, /*quote_first=*/false);
    rows += community->empty() ? 0 : 1;
  }
  const auto text_of = [&](NodeId v) { return labels[v]; };
  return !begins_as_plain_cover(head) || looks_packed(head) ||
         weigh_lines(cover, {text_of}) != LineMeaning::kCommunity;
}

void note_formulas(CoverWriting& writing) {
  const auto formulas =
      writing.pool.sum<std::size_t>(writing.labels.size(), Pool::kCheapGrain,
                                    [&](NodeId v) { return is_formula(writing.labels[v]); });
  if (formulas == 0) return;
  writing.notes.push_back(absl::StrCat(
      "Labels that a spreadsheet would run as formulas (", formulas,
      ") start with an apostrophe in the CSV; moses removes it on reading, and .tsv is exact."));
}

void append_cell(std::string& out, std::string_view text, char separator) {
  if (separator == ',' && is_formula(text)) {
    append_field(out, std::string("'").append(text), separator);
  } else {
    append_field(out, text, separator);
  }
}

void append_cell(std::string& out, const Column& column, std::size_t row, char separator) {
  append_value(out, column, row, append_number, [&](std::string& line, std::string_view text) {
    append_cell(line, text, separator);
  });
}

void write_communities_as_json(Pool& pool, OutputFile& file, std::size_t count,
                               std::span<const Column> columns, const StableIds& ids) {
  file.write("[");
  file.write_each(pool, count, kNodesPerTask, [&](std::size_t q, std::string& out) {
    JsonObject row;
    row.add("community", ids[q]);
    for (const Column& column : columns)
      std::visit([&](const auto& values) { row.add(column.name, values[q]); }, column.values);
    absl::StrAppend(&out, q == 0 ? "\n{\n" : ",\n{\n", row.members(), "\n}");
  });
  file.write("\n]\n");
}

}  // namespace

void write_plain(CoverWriting& writing) {
  const Cover& cover = writing.cover;
  const std::size_t first = std::ranges::find_if(cover, std::ranges::size) - cover.begin();
  const bool must_quote = could_be_mistaken(writing.labels, cover);
  writing.file.write_each(writing.pool, cover.size(), kCommunitiesPerTask,
                          [&](std::size_t q, std::string& out) {
                            append_line(out, writing.labels, cover[q], must_quote && q == first);
                          });
}

void write_table(CoverWriting& writing, char separator) {
  const NodeView view(writing);
  std::erase_if(writing.columns,
                [](const Column& column) { return column.of == Column::Of::kCommunities; });
  std::string header = std::string("node") + separator + "community";
  for (const Column& column : writing.columns)
    append_cell(header += separator, beside({"node", "community"}, column, column.name), separator);
  writing.file.write(header + '\n');

  const auto append_rows = [&](NodeId v, std::string& out) {
    const std::span<const std::uint32_t> communities = view.communities(v);
    const bool assigned = !communities.empty();
    for (std::size_t i = 0; i < std::max<std::size_t>(communities.size(), 1); ++i) {
      append_cell(out, writing.labels[v], separator);
      out += separator;
      if (assigned) absl::StrAppend(&out, writing.options.ids[communities[i]]);
      for (const Column& column : writing.columns) {
        const bool is_own = column.of == Column::Of::kNodes;
        out += separator;
        if (is_own || assigned) append_cell(out, column, is_own ? v : view.row(v, i), separator);
      }
      out += '\n';
    }
  };
  writing.file.write_each(writing.pool, writing.labels.size(), kNodesPerTask, append_rows);
  if (separator == ',') note_formulas(writing);
}

absl::Status write_communities(Pool& pool, OutputFile& file, const CoverStatistics& statistics,
                               const Fit& fit, const StableIds& ids) {
  std::vector<Column> columns = columns_of(statistics);
  for (Column& column : columns_of(fit)) {
    if (column.of != Column::Of::kCommunities) continue;
    column.name =
        beside({"community", "size", "edges", "density", "conductance"}, column, column.name);
    columns.push_back(std::move(column));
  }
  const std::size_t count = statistics.communities.size();
  const CoverFormat format = cover_format_of(file.path());
  if (format == CoverFormat::kJson) {
    write_communities_as_json(pool, file, count, columns, ids);
    return file.commit();
  }
  const char separator = format == CoverFormat::kCsv ? ',' : '\t';
  std::string header = "community";
  for (const Column& column : columns) append_cell(header += separator, column.name, separator);
  file.write(header + '\n');
  file.write_each(pool, count, kNodesPerTask, [&](std::size_t q, std::string& out) {
    absl::StrAppend(&out, ids[q]);
    for (const Column& column : columns) append_cell(out += separator, column, q, separator);
    out += '\n';
  });
  return file.commit();
}

absl::Status write_scores(Pool& pool, OutputFile& file, const Cover& cover, const Fit& fit) {
  file.write_each(pool, cover.size(), kNodesPerTask, [&](std::size_t q, std::string& out) {
    append_number(out, fit.gains[q] / std::numbers::ln2);
    absl::StrAppend(&out, "\t", cover[q].size(), "\n");
  });
  return file.commit();
}

}  // namespace moses
