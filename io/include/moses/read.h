#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "moses/column.h"
#include "moses/labels.h"

namespace moses {

enum class InputFormat {
  kEdgeList,
  kMatrixMarket,
  kMetis,
  kPajek,
  kGml,
  kGraphMl,
  kGexf,
  kAdjacencyList,
  kMatrix,     // an adjacency matrix, as a table
  kIncidence,  // a matrix of two-mode data: its rows and its columns are different nodes
  kSif,
  kTgf,
  kJson,  // the node-link form of D3 and NetworkX
};

// "edgelist", "mtx", "metis", "pajek", "gml", "graphml", "gexf", "adjlist", "matrix", "incidence",
// "sif", "tgf" or "json".
std::string_view input_format_name(InputFormat format);

// Takes those names in any case, and usual extensions such as "csv". The error lists the names.
absl::StatusOr<InputFormat> parse_input_format(std::string_view name);

// "space", "tab", "comma", "semicolon", "pipe", or else the character itself.
std::string delimiter_name(char delimiter);
absl::StatusOr<char> parse_delimiter(std::string_view name);

inline constexpr NodeId kMaxNodes = 2'000'000'000;

// What to do with the edges' weights. A valid one is a finite number that is not negative.
enum class KeepWeights {
  kNo,
  kYes,      // one that is missing or not valid is an error
  kIfValid,  // the graph then has no weights, and InputInfo has the error
};

// What is left unset is detected. Messages call each option by the flag given here.
struct ReadOptions {
  std::optional<InputFormat> format{};  // --input-format
  std::string encoding{};               // --encoding: any name that iconv knows

  // Tables only.
  std::optional<char> delimiter{};  // --delimiter: ' ' means any run of spaces and tabs
  std::optional<bool> header{};     // --header, --no-header
  // --columns SOURCE,TARGET[,WEIGHT]: each a name from the header, or a number from 1.
  std::vector<std::string> columns{};

  // --min-weight: drops lighter edges, but keeps their nodes. An edge with no weight has weight 1.
  // If it is not set, edges of weight zero are dropped.
  std::optional<double> min_weight{};
  // --node-ids: names nodes by their ids, even if the file labels them.
  bool node_ids = false;

  NodeId max_nodes = kMaxNodes;  // a larger graph is refused
  int threads = 0;               // zero: all that the process may use

  std::string sheet{};  // --sheet: of a workbook

  // Maps the file, and so saves a copy's memory. If the file then shrinks while it is read, the
  // process gets SIGBUS.
  bool map_file = false;

  // For the groups model. A file without weights gives a graph without them.
  KeepWeights keep_weights = KeepWeights::kNo;

  // --two-mode: the two columns of a table hold different nodes, even where their ids are equal.
  bool two_mode = false;
  // --mutual: drops each tie that is not returned, but keeps its nodes.
  bool mutual = false;
};

// How a file was understood. Text from the file is as it stood there, except in `notes`.
struct InputInfo {
  InputFormat format = InputFormat::kEdgeList;
  std::string compression;  // outermost first, such as "gzip" or "bzip2, tar"; empty if none
  std::string member;       // the file that was read from an archive, or the sheet from a workbook
  std::string encoding;

  // Tables only.
  std::optional<char> delimiter;
  std::vector<std::string> header;  // empty if there is none
  std::vector<int> columns;         // source, target and any weight, counted from 1

  bool weighted = false;
  bool directed = false;       // the file says that it is
  std::uint64_t repeats = 0;   // edges given again, in either direction
  std::uint64_t loops = 0;     // edges from a node to itself
  std::uint64_t filtered = 0;  // edges below `min_weight`, or of weight zero

  // What a user should know: all that was dropped, ignored or guessed. Each is a plain sentence,
  // safe to print on a terminal.
  std::vector<std::string> notes;
  // Those of the notes that tell of a guess, or of something that is seldom meant.
  std::vector<std::string> warnings{};

  std::string weight_fault{};  // why the file's weights could not be kept; else empty
  std::uint64_t negative = 0;  // edges of negative weight that were kept
  std::uint64_t one_way = 0;   // edges that `mutual` dropped

  // Of a Pajek file: each node's number there, by which Pajek's and Infomap's covers name it.
  Labels vertex_numbers{};
};

struct GraphFile : LabelledGraph {
  InputInfo info;
  std::vector<Attribute> attributes{};  // those that GraphML, GEXF, GML or JSON gives the nodes
};

// Reads a graph in any of the formats, compressed or not. The path "-" is standard input. An error
// names the file, the line and the cause, and is safe to print on a terminal.
absl::StatusOr<GraphFile> read_graph(const std::string& path, const ReadOptions& options = {});

// The same for a file's bytes in memory. `name` serves in messages, and as a hint of the format.
absl::StatusOr<GraphFile> parse_graph(std::string_view bytes, const std::string& name,
                                      const ReadOptions& options = {});

struct ReadNodesOptions {
  std::string column{};    // --node-column: that of the nodes' labels, by name or by number from 1
  std::string sheet{};     // --node-sheet: of a workbook
  std::string encoding{};  // of a file that is not UTF-8; by default detected
  int threads = 0;
};

struct NodesFile {
  std::vector<Attribute> attributes;
  std::vector<std::string> notes;  // for the user: what was guessed, missing or left out
};

// Reads a table with a row for each of the nodes that `labels` names, in any order. Other rows and
// missing ones get a note, and a second row for one node is an error.
absl::StatusOr<NodesFile> read_nodes(const std::string& path, const Labels& labels,
                                     const ReadNodesOptions& options = {});

}  // namespace moses
