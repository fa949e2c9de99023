// Graphs as short strings, so that a test can say what a file must read as.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "absl/strings/str_cat.h"
#include "io/formats/delimited/edge_scan.h"
#include "moses/read.h"

namespace moses {

// Each edge as "a~b", or "a~b:weight", and then each isolated node, in the order of the nodes, with
// | between them.
inline std::string outline(const LabelledGraph& file) {
  std::string text;
  for (NodeId u = 0; u < file.graph.num_nodes(); ++u) {
    if (file.graph.degree(u) == 0) text.append("|").append(file.labels[u]);
    for (ArcId arc = file.graph.first_arc(u); arc < file.graph.first_arc(u + 1); ++arc) {
      const NodeId v = file.graph.head(arc);
      if (u > v) continue;
      text.append("|").append(file.labels[u]).append("~").append(file.labels[v]);
      if (file.graph.has_weights()) absl::StrAppend(&text, ":", file.graph.weight(arc));
    }
  }
  return text.empty() ? text : text.substr(1);
}

// The graph's outline, or the error.
inline std::string read_as(std::string_view bytes, const ReadOptions& options = {},
                           const std::string& name = "f") {
  const absl::StatusOr<GraphFile> file = parse_graph(bytes, name, options);
  return file.ok() ? outline(*file) : "error: " + absl::StrCat(file.status().message());
}

inline std::string notes_on(std::string_view bytes, const ReadOptions& options = {}) {
  const GraphFile file = parse_graph(bytes, "f", options).value();
  std::string notes;
  for (const std::string& note : file.info.notes) notes += note;
  return notes;
}

// The graph's outline and all the counts of a scan, or the error.
inline std::string outline(Pool& pool, absl::StatusOr<ScannedEdges> scanned,
                           const EdgeLayout& layout) {
  if (!scanned.ok()) return absl::StrCat(scanned.status().message());
  const RowTally tally = scanned->tally;
  if (tally.weights.has_fault()) scanned->list.weights = {};
  const OrderedGraph ordered = order_scanned(pool, *std::move(scanned), layout);
  std::string text = outline(ordered.labelled);
  for (const std::uint64_t count :
       {tally.rows, tally.filtered, tally.weighted, tally.kept_zeros, tally.wide,
        tally.rowlike_comments, ordered.dropped.repeats, ordered.dropped.loops}) {
    text.append(" ").append(std::to_string(count));
  }
  return text + tally.weights.cause();
}

}  // namespace moses
