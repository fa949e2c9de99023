#include "io/table/layout.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "io/table/column_names.h"
#include "io/table/column_signs.h"
#include "io/table/edge_layout.h"
#include "io/text/lines.h"

namespace moses {
namespace {

absl::Status ask(Evidence lists, Evidence matrix) {
  std::string candidates;
  std::string flags;
  if (lists > Evidence::kNone) {
    candidates += "an adjacency list, with several targets in a row, or ";
    flags += "--input-format adjlist, ";
  }
  if (matrix > Evidence::kNone) {
    candidates += "an adjacency matrix, a two-mode incidence table, or ";
    flags += "--input-format matrix, --input-format incidence, ";
  }
  return absl::InvalidArgumentError(absl::StrCat("this may be ", candidates, "an edge list; say ",
                                                 flags,
                                                 "or name an edge's two ends with --columns"));
}

Layout as_lists(const Sample& sample, const Heading& heading, ListLayout layout, InputInfo& info) {
  note_heading(sample, heading, info);
  info.format = InputFormat::kAdjacencyList;
  info.header = heading.names;
  return layout;
}

Layout as_matrix(const Sample& sample, MatrixLayout layout, InputInfo& info) {
  note_heading(sample, {.titles = layout.titles}, info);
  info.format = InputFormat::kMatrix;
  return layout;
}

// In a list a lone node looks like a title, and any row like a header of unusual names.
Heading heading_of_lists(const Heading& heading) {
  const bool names_nodes =
      heading.has_header && (!heading.guessed || names_a_node(heading.names[0]));
  return names_nodes ? heading : Heading();
}

Layout as_sif(const Sample& sample, const Heading& heading, InputInfo& info) {
  note_heading(sample, heading, info);
  info.format = InputFormat::kSif;
  return ListLayout{.body = sample.below(heading.size()), .dialect = sample.dialect, .target = 2};
}

// The remedies of a file are flags, which a frame has not.
std::string for_frame(std::string_view sentence) {
  const std::size_t remedy = sentence.rfind("; ");
  if (remedy == sentence.npos || !contains(sentence.substr(remedy), "--"))
    return std::string(sentence);
  return std::string(sentence.substr(0, remedy)) +
         "; name the two columns of the edges 'source' and 'target'" +
         (sentence.ends_with('.') ? "." : "");
}

}  // namespace

absl::StatusOr<Layout> find_layout(const Sample& sample, const Heading& heading,
                                   const ReadOptions& options, InputInfo& info) {
  const std::optional<InputFormat> stated = options.format;
  if (stated == InputFormat::kMatrix || stated == InputFormat::kIncidence) {
    return as_matrix(sample, weigh_as_matrix(sample, options.header).layout, info);
  }
  // A SIF file with a header, as Pathway Commons writes it, is a table of edges.
  const bool names_ends =
      !options.columns.empty() || (heading.has_header && !paired_columns(heading.names).empty());
  if (stated == InputFormat::kSif && !names_ends)
    return as_sif(sample, heading_of_lists(heading), info);

  InputInfo as_edges = info;
  as_edges.format = InputFormat::kEdgeList;
  absl::StatusOr<EdgeLayout> edges = find_edge_layout(sample, heading, options, as_edges);
  const EdgeLayout* const ends = edges.ok() ? &*edges : nullptr;
  if (stated == InputFormat::kAdjacencyList) {
    if (!options.columns.empty() && !edges.ok()) return edges.status();
    const Heading skipped = heading_of_lists(heading);
    ListLayout layout = weigh_as_lists(sample, skipped, ends).layout;
    if (!options.columns.empty()) {
      layout.source = ends->source;
      layout.target = ends->target;
    }
    return as_lists(sample, skipped, layout, info);
  }

  if (options.columns.empty()) {
    const auto [for_lists, lists] =
        stated ? Candidate<ListLayout>() : weigh_as_lists(sample, heading, ends);
    auto [for_matrix, matrix] = weigh_as_matrix(sample, options.header);
    if (ends != nullptr && !has_pair(heading.names, ColumnPair::Kind::kQualified) &&
        is_among_cells(Rows(sample.rows).subspan(heading.size()), ends->target)) {
      for_matrix = std::max(for_matrix, Evidence::kPossible);
    }
    if (for_lists >= Evidence::kClear && for_lists > for_matrix) {
      info.notes.emplace_back(
          "Read each row as a node and its neighbours; --columns reads one edge from each.");
      return as_lists(sample, heading, lists, info);
    }
    if (for_matrix >= Evidence::kClear && for_matrix > for_lists && !stated)
      return as_matrix(sample, matrix, info);
    // "csv" is a name of the edge list too, so to state it does not rule out a clear matrix.
    if (std::max(for_lists, for_matrix) >= (stated ? Evidence::kClear : Evidence::kPossible))
      return ask(for_lists, for_matrix);
  }
  if (!edges.ok()) return edges.status();
  info = std::move(as_edges);
  return *std::move(edges);
}

absl::StatusOr<FrameLayout> find_frame_layout(const std::vector<std::string>& names,
                                              std::span<const std::vector<std::string>> rows) {
  const Sample sample = sample_frame(names, rows);
  if (sample.rows.empty() || sample.rows[0].width < 2) {
    return absl::InvalidArgumentError(
        "a frame of edges needs two named columns, such as 'source' and 'target'");
  }

  InputInfo info;
  const absl::StatusOr<Layout> layout = find_layout(
      sample, {.has_header = !names.empty(), .names = names}, {.header = !names.empty()}, info);
  if (!layout.ok())
    return absl::InvalidArgumentError(for_frame(std::string(layout.status().message())));
  FrameLayout frame{info.format};
  if (const auto* edges = std::get_if<EdgeLayout>(&*layout)) {
    frame = {info.format, edges->source, edges->target,
             edges->weight < names.size() ? edges->weight : std::nullopt};
    frame.may_have_two_modes = edges->may_have_two_modes;
  } else if (const auto* lists = std::get_if<ListLayout>(&*layout)) {
    frame = {info.format, lists->source, lists->target,
             lists->weight < names.size() ? lists->weight : std::nullopt,
             std::string(lists->marks)};
  } else if (!std::get<MatrixLayout>(*layout).has_row_names) {
    frame.target = 0;
  }
  for (const std::string& note : info.notes) frame.notes.push_back(for_frame(note));
  return frame;
}

}  // namespace moses
