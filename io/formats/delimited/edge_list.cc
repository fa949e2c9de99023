#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "graph/runtime/hash_table.h"
#include "io/formats/delimited/edge_scan.h"
#include "io/formats/delimited/readers.h"
#include "io/message.h"
#include "io/table/modes.h"
#include "io/table/odd_labels.h"
#include "io/table/sample.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

// What the comments of SNAP and KONECT say of the rows below them.
struct Preamble {
  bool directed = false;
  bool undirected = false;
  bool bipartite = false;
  std::string kind;  // KONECT's word for what the third column and repeated rows mean
  std::optional<std::uint64_t> edges;
  const char* edges_at = nullptr;
};

Preamble read_preamble(std::string_view text) {
  Preamble preamble;
  bool follows_konect_kind = false;
  for (const std::string_view comment : leading_comments(text)) {
    std::string_view rest = comment;
    const std::array words = {take_word(rest), take_word(rest), take_word(rest), take_word(rest)};
    const bool snap_counts = words[0] == "Nodes:" && words[2] == "Edges:";
    if (snap_counts || follows_konect_kind) {
      preamble.edges = parse_count(words[snap_counts ? 3 : 0]);
      preamble.edges_at = comment.data();
    }
    follows_konect_kind = is_one_of(words[0], {"sym", "asym", "bip"}) && words[2].empty();
    preamble.directed |= comment.starts_with("Directed graph");
    preamble.undirected |= comment.starts_with("Undirected graph");
    if (follows_konect_kind) {
      preamble.directed = words[0] == "asym";
      preamble.undirected = words[0] == "sym";
      preamble.kind = words[1];
      preamble.bipartite = words[0] == "bip";
    }
  }
  return preamble;
}

// Returns whether the third column is known to be no time.
bool obey(const Preamble& preamble, Reading& reading, EdgeLayout& layout) {
  reading.info.directed |= preamble.directed;
  reading.is_undirected = preamble.undirected || layout.is_undirected;
  reading.is_two_mode = preamble.bipartite || reading.options.two_mode;
  reading.is_multigraph = preamble.kind == "positive";
  if (reading.is_two_mode) layout.target_prefix = kSideMark;
  const bool has_ratings = is_one_of(preamble.kind, {"weighted", "multiweighted"});
  if (!has_ratings && !is_one_of(preamble.kind, {"positive", "posweighted", "multiposweighted",
                                                 "signed", "multisigned"}))
    return false;
  layout.drops_zeros = !has_ratings;
  return true;
}

bool has_node_in_both_columns(const Buffer<Edge>& edges) {
  HashSet<NodeId> sources;
  for (const Edge e : edges) {
    if (e.u != e.v) sources.insert(e.u);
  }
  return std::ranges::any_of(edges, [&](Edge e) { return e.u != e.v && sources.contains(e.v); });
}

absl::Status check_count(Reading& reading, const Preamble& preamble, std::uint64_t rows) {
  // Some files count each edge once and list it in both directions, or the other way round.
  const std::uint64_t promised = preamble.edges.value_or(rows);
  if (rows == promised || rows == 2 * promised) return absl::OkStatus();
  const std::string counts =
      absl::StrCat(" header promises ", count_of(promised, "edge"), ", but the file has ", rows);
  if (rows > promised || 2 * rows == promised) {
    reading.note(absl::StrCat("The", counts, "."));
    return absl::OkStatus();
  }
  return reading.text.error_at(
      preamble.edges_at,
      absl::StrCat("the", counts, ": was it cut short? --no-header reads it as it is"));
}

// The first row, while it may yet prove to be a header.
struct FirstEdge {
  std::string source;
  std::string target;
  std::size_t line;
};

std::optional<FirstEdge> doubtful_first_edge(const Reading& reading, const EdgeLayout& layout) {
  EdgeRows rows(layout.body, layout);
  if (reading.options.header || !reading.info.header.empty() || !rows.next()) return std::nullopt;
  return FirstEdge{std::string(rows.source()), std::string(rows.target()),
                   reading.text.line_of(rows.rows().row().data())};
}

// A header that was read as an edge leaves nodes that no other edge has.
absl::Status check_first_edge(Reading& reading, const FirstEdge& first, const LabelledGraph& file,
                              std::uint64_t rows) {
  const std::optional<std::uint64_t> nodes = parse_count(first.source);
  const bool may_count = nodes && parse_count(first.target) == rows - 1 && *nodes < rows - 2 &&
                         file.graph.num_nodes() <= *nodes + 3;
  if (rows < 3 || (!may_count && is_number(first.source) && is_number(first.target))) {
    return absl::OkStatus();
  }
  const auto is_leaf = [&](std::string_view label) {
    return reading.pool.sum<NodeId>(file.labels.size(), Pool::kCheapGrain, [&](std::size_t v) {
      return file.labels[v] == label && file.graph.degree(v) == 1;
    }) > 0;
  };
  if (!is_leaf(first.target)) return absl::OkStatus();
  const std::string row = excerpt(first.source + ' ' + first.target);
  constexpr std::uint64_t kBeyondChance = 16;
  if (may_count && rows > *nodes + kBeyondChance) {
    return reading.text.error_on_line(
        first.line, absl::StrCat(row,
                                 " seems to count the nodes and the edges; --header skips it, "
                                 "and --no-header reads it as an edge"));
  }
  if (may_count || is_leaf(first.source)) {
    reading.note(absl::StrCat("Read the first row, ", row,
                              ", as an edge; if it is a header, say --header."));
  }
  return absl::OkStatus();
}

void describe(Reading& reading, const EdgeLayout& layout, const RowTally& tally,
              bool knows_weights) {
  InputInfo& info = reading.info;
  info.columns = {static_cast<int>(layout.source + 1), static_cast<int>(layout.target + 1)};
  info.weighted = tally.weighted > 0;
  if (info.weighted && layout.weight) info.columns.push_back(static_cast<int>(*layout.weight + 1));
  info.filtered = tally.filtered;
  info.negative = tally.negative;
  if (tally.wide > 0 && info.header.empty() && reading.options.columns.empty()) {
    reading.note(absl::StrCat("Ignored the other fields of ", count_of(tally.wide, "row"),
                              "; the endpoints are columns ", layout.source + 1, " and ",
                              layout.target + 1, ", unless --columns names others."));
  }
  if (reading.options.keep_weights == KeepWeights::kYes && reading.options.columns.size() < 3) {
    if (!info.weighted && info.header.size() > 2) {
      reading.note(
          "No column is named as a weight, so each edge counts once; --columns takes one as its "
          "third.");
    } else if (info.weighted && !layout.drops_zeros && !knows_weights) {
      reading.note(
          "Took the third column for weights, though it may be a time; --no-weights ignores it.");
    }
  }
  if (tally.kept_zeros > 0 && reading.options.columns.empty() && !knows_weights && !reading.rows) {
    reading.note(absl::StrCat("Kept ", count_of(tally.kept_zeros, "row"),
                              " with 0 in the third column, which may be a time; if it is a "
                              "weight, --columns 1,2,3 drops them."));
  }
  if (tally.rowlike_comments > 0) {
    reading.note(
        absl::StrCat("Skipped ", count_of(tally.rowlike_comments, "comment"),
                     " that could be edges; a label that starts with # or % needs quotes."));
  }
}

}  // namespace

absl::StatusOr<OrderedGraph> read_edge_list(Reading& reading, EdgeLayout layout) {
  const Preamble preamble =
      reading.options.header == false ? Preamble() : read_preamble(reading.text.view());
  const bool knows_weights = obey(preamble, reading, layout);
  if (reading.rows) layout.drops_zeros = false;
  absl::StatusOr<ScannedEdges> scanned = scan_edges(reading.pool, reading.text, layout);
  if (!scanned.ok()) return scanned.status();
  const std::uint64_t rows = scanned->tally.rows;
  if (absl::Status status = check_count(reading, preamble, rows); !status.ok()) return status;
  if (preamble.kind == "dynamic" && scanned->tally.negative > 0) {
    return reading.text.error(
        "this is one of KONECT's dynamic graphs, in which a row with -1 removes an edge; "
        "--min-weight 0 reads every edge that was ever added");
  }
  describe(reading, layout, scanned->tally, knows_weights);
  if (layout.may_have_two_modes && !reading.is_two_mode &&
      has_node_in_both_columns(scanned->list.edges)) {
    reading.note(absl::StrCat("Took an id in ", excerpt(reading.info.header[layout.source]),
                              " and the same in ", excerpt(reading.info.header[layout.target]),
                              " for one node; if they are two, say --two-mode."));
  }
  reading.settle(scanned->tally.weights, scanned->list);
  std::optional<FirstEdge> first = doubtful_first_edge(reading, layout);
  if (reading.is_two_mode && scanned->labels) {
    const std::string prefix =
        name_second_side(*scanned->labels, preamble.bipartite ? kSecondSide : "", reading.info);
    if (first) first->target.replace(0, kSideMark.size(), prefix);
  }

  const bool has_text_labels = scanned->labels.has_value();
  reading.text.bytes = Bytes();  // Building is the peak of memory.
  OrderedGraph ordered = order_scanned(reading.pool, *std::move(scanned), layout);
  if (first) {
    absl::Status status = check_first_edge(reading, *first, ordered.labelled, rows);
    if (!status.ok()) return status;
  }
  if (has_text_labels) reading.note(notes_on_odd_labels(reading.pool, ordered.labelled.labels));
  return ordered;
}

}  // namespace moses
