#include "io/formats/detect.h"

#include <algorithm>
#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "io/formats/declared/tgf.h"
#include "io/formats/foreign.h"
#include "io/text/lines.h"
#include "io/text/members.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

constexpr std::size_t kHeadBytes = std::size_t{1} << 14;
constexpr int kHeadLines = 50;

// The name of the first element, after any declaration and comments.
std::string_view xml_root(std::string_view text) {
  for (take_while(text, is_space); text.starts_with("<?") || text.starts_with("<!");) {
    if (text.starts_with("<!DOCTYPE")) {
      text.remove_prefix(9);
      take_while(text, is_space);
      return take_while(text, [](char c) { return !is_space(c) && c != '>' && c != '['; });
    }
    const std::string_view end = text.starts_with("<!--") ? "-->" : ">";
    if (!contains(text, end)) return {};
    text.remove_prefix(text.find(end) + end.size());
    take_while(text, is_space);
  }
  if (!text.starts_with('<')) return {};
  const std::string_view tag = take_while(text, [](char c) { return !is_space(c) && c != '>'; });
  return tag.substr(tag.find_last_of("<:") + 1);
}

// NetworkX heads an adjacency list with the command, and then the time.
bool is_from_networkx(std::string_view text) {
  return take_filled_line(text, "").starts_with('#') &&
         take_filled_line(text, "").starts_with("# GMT ");
}

bool opens_json_object(std::string_view text) {
  take_while(text, is_space);
  if (!text.starts_with('{')) return false;
  text.remove_prefix(1);
  take_while(text, is_space);
  return text.starts_with('"');
}

std::optional<InputFormat> format_of_content(std::string_view text) {
  if (xml_root(text) == "graphml") return InputFormat::kGraphMl;
  if (xml_root(text) == "gexf") return InputFormat::kGexf;
  if (opens_json_object(text)) return InputFormat::kJson;
  std::string_view rest = text;
  const std::string first = lowered(take_filled_line(rest, "").substr(0, 64));
  if (first.starts_with('%') && contains(first, "matrixmarket")) return InputFormat::kMatrixMarket;
  rest = text;
  for (int i = 0; i < kHeadLines; ++i) {
    const std::string line = lowered(take_filled_line(rest, "%#").substr(0, 256));
    std::string_view words = line;
    const std::string_view word = take_word(words);
    if (word == "*vertices" && is_count(take_word(words))) return InputFormat::kPajek;
    // GML may have a creator and a version before its graph, on any lines.
    const std::size_t bracket = line.find('[');
    const std::string_view before = trimmed({line.data(), std::min(bracket, line.size())});
    std::string_view after = rest;
    take_while(after, is_space);
    const bool opens = bracket != std::string::npos || after.starts_with('[');
    const bool has_credit = is_one_of(word, {"creator", "version"}) && before.ends_with(" graph");
    if (opens && (before == "graph" || has_credit)) return InputFormat::kGml;
  }
  if (is_from_networkx(text)) return InputFormat::kAdjacencyList;
  return looks_like_tgf(text) ? std::optional(InputFormat::kTgf) : std::nullopt;
}

std::optional<InputFormat> format_of_name(const std::string& name) {
  const std::string_view extension = extension_of(name);
  if (extension == "mtx") return InputFormat::kMatrixMarket;
  if (extension == "paj") return InputFormat::kPajek;
  if (extension == "adjlist") return InputFormat::kAdjacencyList;
  if (extension == "sif") return InputFormat::kSif;
  if (extension == "tgf") return InputFormat::kTgf;
  if (extension == "gml") return InputFormat::kGml;
  if (extension == "graphml") return InputFormat::kGraphMl;
  if (extension == "gexf") return InputFormat::kGexf;
  return std::nullopt;
}

// The first lines, as METIS would see them.
struct NumberLines {
  bool numeric = true;
  bool ragged = false;
  bool square = false;  // the first line's two counts are equal, as those of a cycle are
  bool fits = false;    // there is room for a line for each node
};

NumberLines survey_numbers(std::string_view text) {
  NumberLines lines;
  std::string_view first = take_filled_line(text, "%#");
  const std::string_view nodes = take_word(first);
  lines.square = nodes == take_word(first);
  lines.fits = parse_count(nodes).value_or(0) <= text.size();
  text = text.substr(0, kHeadBytes);
  std::optional<std::size_t> width;
  for (int i = 0; i < kHeadLines && !text.empty(); ++i) {
    std::string_view line = trimmed(take_line(text));
    if (line.starts_with('%') || (text.empty() && i > 1)) continue;  // The last may be a part.
    std::size_t words = 0;
    for (; !line.empty(); ++words) lines.numeric &= is_number(take_word(line));
    lines.ragged |= words != width.value_or(words) || words < 2 || words > 3;
    width = words;
  }
  return lines;
}

bool is_table(InputFormat format) {
  using enum InputFormat;
  return format == kEdgeList || format == kAdjacencyList || format == kMatrix ||
         format == kIncidence || format == kSif;
}

absl::StatusOr<OrderedGraph> read_as(Reading& reading, InputFormat format) {
  reading.info.format = format;
  switch (format) {
    case InputFormat::kMatrixMarket:
      return read_matrix_market(reading);
    case InputFormat::kMetis:
      return read_metis(reading);
    case InputFormat::kPajek:
      return read_pajek(reading);
    case InputFormat::kGml:
      return read_gml(reading);
    case InputFormat::kGraphMl:
      return read_graphml(reading);
    case InputFormat::kGexf:
      return read_gexf(reading);
    case InputFormat::kTgf:
      return read_tgf(reading);
    case InputFormat::kJson:
      return read_node_link(reading);
    default:
      return read_table(reading, format);
  }
}

// METIS has no mark of its own, but its counts and its symmetry leave no room for chance.
absl::StatusOr<OrderedGraph> read_metis_or_table(Reading& reading) {
  const NumberLines lines = survey_numbers(reading.text.view());
  const bool named = is_one_of(extension_of(reading.text.plain_name()), {"graph", "metis"});
  if (named || (lines.numeric && lines.fits && (lines.ragged || lines.square))) {
    absl::StatusOr<OrderedGraph> metis = read_as(reading, InputFormat::kMetis);
    if (metis.ok() && (named || metis->labelled.graph.num_edges() > 0)) return metis;
    if (named && lines.numeric && (lines.ragged || reading.text.view().empty())) {
      return absl::InvalidArgumentError(absl::StrCat(
          metis.status().message(), "; if this is an edge list, say --input-format edgelist"));
    }
    reading.info = {};
    if (named) reading.note("The file is not valid METIS, and was read as a table.");
  }
  return read_table(reading, std::nullopt);
}

}  // namespace

absl::StatusOr<OrderedGraph> read_any_format(Reading& reading) {
  const ReadOptions& options = reading.options;
  const bool for_table =
      options.delimiter || options.header || !options.columns.empty() || reading.text.delimiter;
  std::optional<InputFormat> format = options.format;
  if (!format && !reading.text.delimiter) format = format_of_content(reading.text.view());
  if (!format) {
    if (absl::Status status = refuse_foreign_format(reading.text); !status.ok()) return status;
    format = format_of_name(reading.text.plain_name());
    if (format && for_table && !is_table(*format)) format.reset();
  }
  if (!format) return for_table ? read_table(reading, std::nullopt) : read_metis_or_table(reading);
  if (for_table && !is_table(*format)) {
    reading.note(
        "This is no table, so --header, --no-header, --delimiter and --columns do nothing.");
  }
  return read_as(reading, *format);
}

}  // namespace moses
