#include "io/read.h"

#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "graph/options/names.h"
#include "graph/runtime/hash_table.h"
#include "io/formats/detect.h"
#include "io/formats/direction.h"
#include "io/message.h"
#include "io/text/lines.h"
#include "io/text/sheet.h"
#include "io/text/text.h"
#include "io/text/utf8.h"

namespace moses {
namespace {

// Each format's own name comes before its others.
constexpr auto kFormatNames = std::to_array<Named<InputFormat>>({
    {"edgelist", InputFormat::kEdgeList}, {"mtx", InputFormat::kMatrixMarket},
    {"metis", InputFormat::kMetis},       {"pajek", InputFormat::kPajek},
    {"gml", InputFormat::kGml},           {"graphml", InputFormat::kGraphMl},
    {"gexf", InputFormat::kGexf},         {"adjlist", InputFormat::kAdjacencyList},
    {"matrix", InputFormat::kMatrix},     {"incidence", InputFormat::kIncidence},
    {"sif", InputFormat::kSif},           {"tgf", InputFormat::kTgf},
    {"json", InputFormat::kJson},         {"edges", InputFormat::kEdgeList},
    {"csv", InputFormat::kEdgeList},      {"tsv", InputFormat::kEdgeList},
    {"txt", InputFormat::kEdgeList},      {"matrixmarket", InputFormat::kMatrixMarket},
    {"graph", InputFormat::kMetis},       {"net", InputFormat::kPajek},
});

constexpr Names<char, 6> kDelimiterNames = {{{"space", ' '},
                                             {"tab", '\t'},
                                             {"comma", ','},
                                             {"semicolon", ';'},
                                             {"pipe", '|'},
                                             {"\\t", '\t'}}};

bool can_delimit(char c) { return is_ascii(c) && !is_line_end(c) && c != '"' && c != '\0'; }

absl::Status check(const ReadOptions& options) {
  if (options.min_weight && std::isnan(*options.min_weight)) {
    return absl::InvalidArgumentError("--min-weight is not a number");
  }
  if (options.delimiter && !can_delimit(*options.delimiter)) {
    return absl::InvalidArgumentError("--delimiter must be ASCII, and no quote or line end");
  }
  if (options.two_mode && options.mutual) {
    return absl::InvalidArgumentError(
        "--mutual cannot go with --two-mode, where no tie is returned");
  }
  return absl::OkStatus();
}

// An error in a workbook's cell is harmless in a column that is not read, but it is no node. A
// formula without its result may also be why the sheet could not be read.
absl::Status check_cells(const Text& text, const absl::StatusOr<OrderedGraph>& ordered) {
  for (const auto& [value, reference] : text.bad_cells) {
    bool matters = !ordered.ok() && value == kUncomputed;
    for (NodeId v = 0; ordered.ok() && v < ordered->labelled.labels.size(); ++v)
      matters |= ordered->labelled.labels[v] == value;
    if (!matters) continue;
    return text.error(value == kUncomputed
                          ? absl::StrCat("some formulas have no stored result, such as that in ",
                                         reference, "; ", kComputeThem)
                          : absl::StrCat("the error ", excerpt(value),
                                         " stands in place of a node, and comes first in ",
                                         reference, "; mend or remove those rows"));
  }
  return ordered.status();
}

void note_idle_options(const Reading& reading, InputInfo& info) {
  if (reading.options.two_mode && !reading.is_two_mode)
    info.notes.emplace_back("This file has one set of nodes, so --two-mode does nothing.");
  if (reading.options.mutual && (reading.is_undirected || reading.is_two_mode))
    info.notes.emplace_back("This file's edges have no direction, so --mutual does nothing.");
}

void note_what_was_left_out(GraphFile& file, const Dropped& left_out, const ReadOptions& options) {
  InputInfo& info = file.info;
  const bool has_weights = file.graph.has_weights();
  if (const auto note = note_on_weights(file.graph, left_out)) info.notes.push_back(*note);
  std::vector<std::string> ignored;
  if (info.weighted && !has_weights && !options.min_weight) ignored.emplace_back("weights");
  if (info.directed && !options.mutual) ignored.emplace_back("direction");
  if (!ignored.empty()) {
    info.notes.push_back(
        absl::StrCat("Ignored the edges' ", absl::StrJoin(ignored, " and "),
                     ignored[0] == "weights" ? "; --min-weight drops light edges." : "."));
  }
  if (options.min_weight && !info.weighted) {
    info.notes.emplace_back("The file has no weights, so --min-weight took each to be 1.");
  }
  std::vector<std::string> dropped;
  if (info.repeats > 0 && !has_weights) dropped.push_back(count_of(info.repeats, "repeated edge"));
  if (info.loops > 0) dropped.push_back(count_of(info.loops, "self-loop"));
  if (info.filtered > 0) {
    dropped.push_back(count_of(info.filtered, "edge") +
                      (options.min_weight ? " below --min-weight" : " of weight zero"));
  }
  if (info.one_way > 0) dropped.push_back(count_of(info.one_way, "one-way edge"));
  if (!dropped.empty()) {
    info.notes.push_back(absl::StrCat("Dropped ", absl::StrJoin(dropped, " and "), "."));
  }
  if (info.filtered > 0 && !options.min_weight && info.format != InputFormat::kMatrixMarket)
    info.notes.emplace_back(
        "If a weight of zero is a tie, as an e-value's is, --min-weight 0 keeps it.");
}

EdgeList rows_of(EdgeList given, const OrderedGraph& ordered) {
  const Graph& graph = ordered.labelled.graph;
  if (given.edges.empty()) {  // They have no direction.
    for (NodeId u = 0; u < graph.num_nodes(); ++u) {
      for (ArcId arc = graph.first_arc(u); arc < graph.first_arc(u + 1); ++arc) {
        given.edges.push_back({u, graph.head(arc)});
        if (graph.has_weights()) given.weights.push_back(graph.weight(arc));
      }
    }
    return given;
  }
  HashMap<NodeId, NodeId> ids(graph.num_nodes());
  for (NodeId v = 0; v < graph.num_nodes(); ++v) ids.try_emplace(ordered.origin[v], v);
  for (Edge& edge : given.edges) edge = {ids[edge.u], ids[edge.v]};
  return given;
}

// What a Markdown fence around the whole text holds. Its first line stays, so lines count alike.
std::string_view without_fence(std::string_view text) {
  if (!text.starts_with("```")) return text;
  std::string_view inside = text.substr(3);
  take_while(inside, absl::ascii_isalnum);  // the language
  while (!inside.empty() && is_space(inside.back())) inside.remove_suffix(1);
  if (!inside.ends_with("```")) return text;
  inside.remove_suffix(3);
  if (inside.empty() || !is_line_end(inside.front()) || !is_line_end(inside.back())) return text;
  return inside;
}

absl::StatusOr<GraphFile> read_text(Pool& pool, absl::StatusOr<Text> text, ReadOptions options,
                                    EdgeList* rows = nullptr) {
  if (absl::Status status = check(options); !status.ok()) return status;
  if (!text.ok()) return text.status();
  text->bytes.keep_only(without_fence(text->view()));
  options.max_nodes = std::min(options.max_nodes, kMaxNodes);
  Reading reading{pool, *text, options};
  if (rows != nullptr) reading.rows.emplace();
  absl::StatusOr<OrderedGraph> ordered = read_any_format(reading);
  if (absl::Status status = check_cells(*text, ordered); !status.ok()) return status;
  if (options.keep_weights == KeepWeights::kYes && !reading.info.weight_fault.empty()) {
    return absl::InvalidArgumentError(reading.info.weight_fault +
                                      "; --no-weights ignores all weights");
  }
  if (ordered->labelled.graph.num_nodes() > options.max_nodes) {
    return text->error(absl::StrCat("there are more nodes than the limit of ", options.max_nodes));
  }
  if (reading.rows) *rows = rows_of(*std::move(reading.rows), *ordered);
  GraphFile file{std::move(ordered->labelled), std::move(reading.info),
                 std::move(reading.attributes)};
  InputInfo& info = file.info;
  info.compression = text->compression;
  info.member = text->member;
  info.encoding = text->encoding;
  info.repeats = ordered->dropped.repeats;
  info.loops = ordered->dropped.loops - 2 * info.one_way;
  if (file.graph.has_weights() && !info.weighted) {  // They count a multigraph's repeats.
    info.weighted = info.repeats > 0;
    if (!info.weighted) file.graph = file.graph.without_weights();
  }
  info.notes.insert(info.notes.begin(), text->notes.begin(), text->notes.end());
  if (info.negative > 0 && !options.min_weight) {
    info.notes.push_back(
        absl::StrCat("Edges of negative weight (", info.negative,
                     ") count as ties like any other; --min-weight 0 drops them."));
  }
  note_idle_options(reading, info);
  info.warnings = info.notes;
  note_what_was_left_out(file, ordered->dropped, options);
  if (info.repeats > 0 && info.repeats != file.graph.num_edges() &&
      has_returned_tie(std::move(reading.first_edges)))
    info.notes.emplace_back("Some ties are returned; --mutual drops any that are not.");
  return file;
}

}  // namespace

std::optional<std::string> note_on_weights(const Graph& graph, const Dropped& dropped) {
  if (!graph.has_weights() || dropped.repeats == 0) return std::nullopt;
  const auto added = [](ArcId repeats) {
    return "Added up the weights of " + count_of(repeats, "repeated edge");
  };
  if (!dropped.mirrored) return added(dropped.repeats) + ", in either direction.";
  std::string once = "Each edge has one weight in both directions, which counts once.";
  if (dropped.repeats <= graph.num_edges()) return once;
  return added(dropped.repeats - graph.num_edges()) + ". " + once;
}

std::string_view input_format_name(InputFormat format) { return name_of(kFormatNames, format); }

absl::StatusOr<InputFormat> parse_input_format(std::string_view name) {
  if (const auto format = value_named(kFormatNames, lowered(name))) return *format;
  return absl::InvalidArgumentError(
      absl::StrCat("the input format ", excerpt(name),
                   " is not one of edgelist, adjlist, matrix, incidence, sif, tgf, mtx, metis, "
                   "pajek, gml, graphml, gexf, json"));
}

std::string delimiter_name(char delimiter) {
  const std::string_view name = name_of(kDelimiterNames, delimiter);
  return name.empty() ? std::string{delimiter} : std::string(name);
}

absl::StatusOr<char> parse_delimiter(std::string_view name) {
  if (const auto delimiter = value_named(kDelimiterNames, lowered(name))) return *delimiter;
  if (name.size() == 1 && can_delimit(name[0])) return name[0];
  return absl::InvalidArgumentError(
      absl::StrCat("the delimiter ", excerpt(name),
                   " is not space, tab, comma, semicolon, pipe or one other character"));
}

absl::StatusOr<GraphFile> read_graph(Pool& pool, const std::string& path,
                                     const ReadOptions& options) {
  return read_text(pool, load_text(pool, path, options), options);
}

absl::StatusOr<GraphFile> read_rows(Pool& pool, const std::string& path, const ReadOptions& options,
                                    EdgeList& rows) {
  return read_text(pool, load_text(pool, path, options), options, &rows);
}

absl::StatusOr<GraphFile> read_graph(const std::string& path, const ReadOptions& options) {
  Pool pool(options.threads);
  return read_graph(pool, path, options);
}

absl::StatusOr<GraphFile> parse_graph(std::string_view bytes, const std::string& name,
                                      const ReadOptions& options) {
  Pool pool(options.threads);
  return read_text(pool, borrow_text(pool, bytes, name, options), options);
}

}  // namespace moses
