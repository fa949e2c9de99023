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

std::size_t count_formulas(Pool& pool, std::span<const Column> columns) {
  std::size_t formulas = 0;
  for (const Column& column : columns) {
    const auto* texts = std::get_if<Column::Texts>(&column.values);
    if (texts == nullptr) continue;
    formulas += pool.sum<std::size_t>(texts->size(), Pool::kCheapGrain,
                                      [&](std::size_t i) { return is_formula((*texts)[i]); });
  }
  return formulas;
}

void note_formulas(std::size_t formulas, std::vector<std::string>& notes) {
  if (formulas == 0) return;
  notes.push_back(absl::StrCat(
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
    if (!text.empty()) append_cell(line, text, separator);
  });
}

void append_json_row(std::string& out, std::span<const Column> columns, std::size_t row) {
  JsonObject object;
  for (const Column& column : columns)
    std::visit([&](const auto& values) { object.add(column.name, values[row]); }, column.values);
  absl::StrAppend(&out, "\n{\n", object.members(), "\n}");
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

void write_memberships(CoverWriting& writing, char separator) {
  const NodeView view(writing.pool, writing.graph.num_nodes(), writing.cover);
  std::erase_if(writing.columns, is_figure_of_community);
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
        out += separator;
        if (column.of == Column::Of::kNodes) {
          append_cell(out, column, v, separator);
        } else if (assigned) {
          const bool is_shared = column.of == Column::Of::kCommunities;
          append_cell(out, column, is_shared ? communities[i] : view.row(v, i), separator);
        }
      }
      out += '\n';
    }
  };
  writing.file.write_each(writing.pool, writing.labels.size(), kNodesPerTask, append_rows);
  if (separator != ',') return;
  const auto formulas =
      writing.pool.sum<std::size_t>(writing.labels.size(), Pool::kCheapGrain,
                                    [&](NodeId v) { return is_formula(writing.labels[v]); });
  note_formulas(formulas + count_formulas(writing.pool, writing.columns), writing.notes);
}

absl::StatusOr<std::vector<std::string>> write_table(Pool& pool, OutputFile& file,
                                                     absl::FunctionRef<void(TakeRows)> make) {
  const CoverFormat format = cover_format_of(file.path());
  const bool is_json = format == CoverFormat::kJson;
  const char separator = format == CoverFormat::kCsv ? ',' : '\t';
  std::string head;
  std::size_t written = 0;
  std::size_t formulas = 0;
  make([&](const std::vector<Column>& columns) {
    if (head.empty()) {
      for (const Column& column : columns) append_cell(head += separator, column.name, separator);
      file.write(is_json ? "[" : head.substr(1) + '\n');
    }
    const std::size_t rows = std::visit(std::ranges::size, columns[0].values);
    file.write_each(pool, rows, kNodesPerTask, [&](std::size_t row, std::string& out) {
      if (is_json) return append_json_row(out += written + row == 0 ? "" : ",", columns, row);
      for (const Column& column : columns) {
        append_cell(out, column, row, separator);
        out += separator;
      }
      out.back() = '\n';
    });
    written += rows;
    if (separator == ',') formulas += count_formulas(pool, columns);
  });
  if (is_json) file.write("\n]\n");
  if (absl::Status committed = file.commit(); !committed.ok()) return committed;
  std::vector<std::string> notes;
  note_formulas(formulas, notes);
  return notes;
}

absl::Status write_scores(Pool& pool, OutputFile& file, const Cover& cover, const Fit& fit) {
  file.write_each(pool, cover.size(), kNodesPerTask, [&](std::size_t q, std::string& out) {
    append_number(out, fit.gains[q] / std::numbers::ln2);
    absl::StrAppend(&out, "\t", cover[q].size(), "\n");
  });
  return file.commit();
}

}  // namespace moses
