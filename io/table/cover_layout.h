// Tells a cover's layout from its content.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "io/text/rows.h"
#include "moses/cover.h"

namespace moses {

inline constexpr std::size_t kHeadRows = 8;

using IsLabel = absl::FunctionRef<bool(std::string_view)>;

struct TableShape {
  std::string_view body;  // the text below the header
  char delimiter = ' ';
  std::size_t columns = 0;  // zero without a header: then all but the first name communities
  std::size_t node = 0;
  std::size_t community = 1;
  bool lists = false;  // a cell may name several communities
  bool paths = false;  // Infomap's tree: a cell such as 2:1:5 starts with its community
  std::optional<std::size_t> vertex_number{};  // Infomap's column of those that Pajek's file gave
};

inline Dialect cover_dialect(char delimiter) {
  return {.delimiter = delimiter, .comment_marks = "#%"};
}

// Quotes around the first label mark a plain cover, unless later labels have them for no reason
// too, as in R's tables.
bool is_marked_plain(std::string_view text);

bool begins_as_json(std::string_view text, IsLabel is_label);
bool begins_as_xml(std::string_view text, IsLabel is_label);

// The table that shows its columns: by a header, which may be the last comment, or by its cells.
std::optional<TableShape> find_table(std::string_view text, IsLabel is_label);

// The same for a data frame: see sample_frame. The shape has no text, but only its columns.
std::optional<TableShape> find_frame_table(const std::vector<std::string>& names,
                                           std::span<const std::vector<std::string>> rows);

// Pajek's partition: the number of its nodes, and the text that has a community's number for each.
struct PajekPartition {
  std::uint64_t nodes;
  std::string_view body;
};
std::optional<PajekPartition> find_partition(std::string_view text);

// Whether the cover gives each node's number in a Pajek file, as Pajek's and Infomap's do.
bool has_vertex_numbers(std::string_view text);

struct Delimiter {
  char mark = ' ';
  char rival = '\0';  // another that was possible, if neither labels nor quotes ruled it out
};

// What separates the fields of a text without a header.
Delimiter find_delimiter(std::string_view text, IsLabel is_label);

// Lines that read as a plain cover, often without a stranger, may yet mean something else.
enum class LineMeaning {
  kCommunity,
  kNamedCommunity,  // the first field is its name
  kNode,            // and then the numbers of its communities
  kNumber,          // of the community of a node that only the line's position names
};

struct LineLabels {
  absl::FunctionRef<std::string_view(NodeId)> text;
  NodeId known = 0;       // the labels below this were there before the file was read
  bool of_graph = false;  // and no others are nodes
};

LineMeaning weigh_lines(const Cover& rows, const LineLabels& labels);

// Whether a reader that knows no labels would take this for labels between spaces.
bool begins_as_plain_cover(std::string_view text);

}  // namespace moses
