// A header "nodes edges [flags [weights a node]]", and then line v lists the neighbours of node v.
#include <algorithm>
#include <vector>

#include "absl/hash/hash.h"
#include "absl/strings/str_cat.h"
#include "io/formats/collect.h"
#include "io/formats/reading.h"
#include "io/message.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

struct MetisHeader {
  std::uint64_t nodes;
  std::uint64_t edges;
  std::uint64_t node_fields;  // a size and weights, before the neighbours
  bool edge_weights;
};

std::optional<MetisHeader> parse_header(std::string_view line) {
  const auto take = [&](std::uint64_t absent) {
    return line.empty() ? absent : parse_count(take_word(line));
  };
  const std::optional<std::uint64_t> nodes = parse_count(take_word(line));
  const std::optional<std::uint64_t> edges = parse_count(take_word(line));
  const std::optional<std::uint64_t> flags = take(0);
  const std::optional<std::uint64_t> weights = take(1);
  if (!nodes || !edges || !flags || !weights || !line.empty() || *weights > kMaxRowBytes ||
      *flags > 111 || *flags % 10 > 1 || *flags / 10 % 10 > 1) {
    return std::nullopt;
  }
  const std::uint64_t node_fields =
      *flags / 100 + *flags / 10 % 10 * std::max<std::uint64_t>(*weights, 1);
  return MetisHeader{*nodes, *edges, node_fields, *flags % 10 == 1};
}

class MetisReader {
 public:
  MetisReader(Reading& reading, MetisHeader header)
      : text_(reading.text), header_(header), edges_(reading), balance_(header.nodes + 1) {}

  absl::Status read_node(NodeId u, std::string_view line) {
    for (std::uint64_t i = 0; i < header_.node_fields; ++i) {
      if (!is_number(take_word(line))) {
        return text_.error_at(line.data(), "expected the node's size or weight");
      }
    }
    while (!line.empty()) {
      const std::string_view word = take_word(line);
      const std::uint64_t v = parse_count(word).value_or(0);
      if (v == 0 || v > header_.nodes) {
        return text_.error_at(word.data(), absl::StrCat("expected a node from 1 to ", header_.nodes,
                                                        ", but found ", excerpt(word)));
      }
      const std::string_view weight = header_.edge_weights ? take_word(line) : "";
      if (header_.edge_weights && !is_number(weight)) {
        return text_.error_at(word.data(), bad_weight(weight));
      }
      ++arcs_;
      loops_ += u == v;
      if (u <= v) edges_.add(u, static_cast<NodeId>(v), weight, word.data());
      if (u < v) balance_[v] += absl::Hash<std::uint64_t>()(u);
      if (u > v) balance_[u] -= absl::Hash<std::uint64_t>()(v);
    }
    if (balance_[u] == 0) return absl::OkStatus();
    return text_.error_at(line.data(), absl::StrCat("node ", u,
                                                    " and an earlier node disagree on "
                                                    "whether they are neighbours"));
  }

  // Editors drop the empty lines of isolated nodes at the end, so those may be missing.
  absl::Status check_counts(const char* header_at) const {
    const bool balanced = std::ranges::all_of(balance_, [](std::uint64_t b) { return b == 0; });
    const std::uint64_t pairs = (arcs_ - loops_) / 2;
    if (balanced && (header_.edges == pairs + loops_ || header_.edges == arcs_ / 2)) {
      return absl::OkStatus();
    }
    return text_.error_at(
        header_at, absl::StrCat("the header promises ", header_.edges,
                                " edges, each listed at both ends, but the file lists ", arcs_,
                                " neighbours", balanced ? "" : ": was it cut short?"));
  }

  EdgeList take_edges() { return edges_.take(); }

 private:
  const Text& text_;
  MetisHeader header_;
  EdgeSink edges_;
  // Hashes of the earlier nodes that list each node, less those of the earlier nodes that it lists.
  std::vector<std::uint64_t> balance_;
  std::uint64_t arcs_ = 0;
  std::uint64_t loops_ = 0;
};

}  // namespace

absl::StatusOr<OrderedGraph> read_metis(Reading& reading) {
  std::string_view rest = reading.text.view();
  const std::string_view first = take_filled_line(rest, "%#");
  const std::optional<MetisHeader> header = parse_header(first);
  if (!header) {
    return reading.text.error_at(
        first.data(),
        absl::StrCat("expected METIS's counts of nodes and edges, but found ", excerpt(first)));
  }
  if (absl::Status status = reading.check_declared(header->nodes, first.data()); !status.ok()) {
    return status;
  }
  reading.is_undirected = true;
  MetisReader reader(reading, *header);
  for (NodeId node = 0; !rest.empty();) {
    const std::string_view line = trimmed(take_line(rest));
    if (line.starts_with('%') || (line.empty() && node == header->nodes)) continue;
    if (node == header->nodes) {
      return reading.text.error_at(
          line.data(),
          absl::StrCat("the header promises ", count_of(node, "node"), ", but more follow"));
    }
    if (absl::Status status = reader.read_node(++node, line); !status.ok()) return status;
  }
  if (absl::Status status = reader.check_counts(first.data()); !status.ok()) return status;
  return order_by_number(reading.pool, reader.take_edges(),
                         {1, static_cast<NodeId>(header->nodes + 1)});
}

}  // namespace moses
