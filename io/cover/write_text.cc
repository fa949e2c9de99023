// The formats that are rows of fields.
#include <algorithm>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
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

void write_communities_as_json(Pool& pool, OutputFile& file, const CoverStatistics& statistics,
                               const Fit& fit, const StableIds& ids) {
  file.write("[");
  file.write_each(pool, fit.gains.size(), kNodesPerTask, [&](std::size_t q, std::string& out) {
    const CommunityStatistics& community = statistics.communities[q];
    JsonObject row;
    row.add("community", ids[q])
        .add("size", community.size)
        .add("edges", community.internal_edges)
        .add("density", community.density)
        .add("conductance", community.conductance)
        .add("gain", fit.gains[q])
        .add("fitted_density", fit.densities[q]);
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
  const Fit* fit = writing.options.fit;
  const NodeView view(writing);
  std::string header = absl::StrCat("node community", fit != nullptr ? " strength" : "",
                                    writing.has_node_weights() ? " weight\n" : "\n");
  std::ranges::replace(header, ' ', separator);
  writing.file.write(header);

  const auto append_rows = [&](NodeId v, std::string& out) {
    const std::string_view label = writing.labels[v];
    const std::span<const std::uint32_t> communities = view.communities(v);
    const bool assigned = !communities.empty();
    for (std::size_t i = 0; i < std::max<std::size_t>(communities.size(), 1); ++i) {
      if (separator == ',' && is_formula(label)) {
        append_field(out, std::string("'").append(label), separator);
      } else {
        append_field(out, label, separator);
      }
      out += separator;
      if (assigned) absl::StrAppend(&out, writing.options.ids[communities[i]]);
      if (fit != nullptr) out += separator;
      if (fit != nullptr && assigned) append_number(out, view.strength(v, i));
      if (writing.has_node_weights()) append_number(out += separator, fit->weights[v]);
      out += '\n';
    }
  };
  writing.file.write_each(writing.pool, writing.labels.size(), kNodesPerTask, append_rows);
  if (separator == ',') note_formulas(writing);
}

absl::Status write_communities(Pool& pool, OutputFile& file, const CoverStatistics& statistics,
                               const Fit& fit, const StableIds& ids) {
  const CoverFormat format = cover_format_of(file.path());
  if (format == CoverFormat::kJson) {
    write_communities_as_json(pool, file, statistics, fit, ids);
    return file.commit();
  }
  const char* separator = format == CoverFormat::kCsv ? "," : "\t";
  file.write(absl::StrReplaceAll("community size edges density conductance gain fitted_density\n",
                                 {{" ", separator}}));
  file.write_each(pool, fit.gains.size(), kNodesPerTask, [&](std::size_t q, std::string& out) {
    const CommunityStatistics& community = statistics.communities[q];
    absl::StrAppend(&out, ids[q], separator, community.size, separator, community.internal_edges);
    for (const double value :
         {community.density, community.conductance, fit.gains[q], fit.densities[q]}) {
      append_number(out += separator, value);
    }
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
