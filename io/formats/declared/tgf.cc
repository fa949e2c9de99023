// Trivial Graph Format: "id label" for each node, a line "#", and "id id label" for each edge.
#include "io/formats/declared/tgf.h"

#include <algorithm>
#include <set>
#include <vector>

#include "absl/strings/str_cat.h"
#include "io/formats/collect.h"
#include "io/formats/reading.h"
#include "io/message.h"
#include "io/table/sample.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {

bool looks_like_tgf(std::string_view text) {
  std::set<std::string_view> ids;
  std::vector<std::string_view> labels;
  std::string_view first_id;
  for (std::string_view line = take_filled_line(text, ""); line != "#";
       line = take_filled_line(text, "")) {
    const std::string_view id = take_word(line);
    if (id.empty() || id[0] == '#' || id[0] == '%' || !ids.insert(id).second) return false;
    if (first_id.empty()) first_id = id;
    if (trimmed(line) != id) labels.push_back(trimmed(line));
    // Only a long list of nodes that counts them is worth a search of the whole file.
    if (ids.size() == kSampleRows) {
      const bool counts = parse_count(id) == parse_count(first_id).value_or(0) + kSampleRows - 1;
      if (!counts || !contains(text, "#")) return false;
    }
  }
  // Rows of edges above a comment have ids where nodes have their labels.
  const auto joined = static_cast<std::size_t>(std::ranges::count_if(
      labels, [&](std::string_view label) { return ids.contains(take_word(label)); }));
  std::size_t edges = 0;
  for (; edges < kSampleRows; ++edges) {
    std::string_view line = take_filled_line(text, "");
    if (line.empty()) break;
    if (!ids.contains(take_word(line)) || !ids.contains(take_word(line))) return false;
  }
  return edges > 0 && 2 * joined < ids.size();
}

absl::StatusOr<OrderedGraph> read_tgf(Reading& reading) {
  const Text& text = reading.text;
  std::string_view rest = text.view();
  NodeIndex nodes;
  for (std::string_view line = take_filled_line(rest, ""); !line.starts_with('#');
       line = take_filled_line(rest, "")) {
    if (line.empty())
      return text.error("there is no line \"#\" after the nodes: was the file cut short?");
    const std::string_view id = take_word(line);
    const NodeId node = nodes.find(id, id.data());
    if (!nodes.declare(node))
      return text.error_at(id.data(), absl::StrCat("a second node has the id ", excerpt(id)));
    nodes.set_label(node, trimmed(line));
  }
  EdgeSink edges(reading);
  for (std::string_view line = take_filled_line(rest, "#"); !line.empty();
       line = take_filled_line(rest, "#")) {
    const std::string_view source = take_word(line);
    const std::string_view target = take_word(line);
    if (target.empty()) return text.error_at(source.data(), "the edge lacks a target");
    const NodeId u = nodes.find(source, source.data());
    // An edge's label is any text, so it is a weight only if one is asked for.
    const bool is_asked =
        reading.options.min_weight ||
        (reading.options.keep_weights == KeepWeights::kYes && is_number(trimmed(line)));
    const std::string_view weight = is_asked ? trimmed(line) : "";
    if (!edges.add(u, nodes.find(target, target.data()), weight, source.data()))
      return text.error_at(source.data(), bad_weight(weight));
  }
  if (const NodeIndex::Undeclared missing = nodes.undeclared(); missing.count > 0) {
    return text.error_at(missing.where,
                         absl::StrCat("no node has the id ", excerpt(missing.first_id)));
  }
  return nodes.order(reading, edges.take());
}

}  // namespace moses
