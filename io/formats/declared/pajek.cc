// Sections, each under a line that starts with a star. A project file adds partitions and vectors.
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "io/formats/collect.h"
#include "io/formats/declared/entities.h"
#include "io/formats/reading.h"
#include "io/message.h"
#include "io/table/cells.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

enum class Section { kPreamble, kVertices, kPairs, kLists, kMatrix, kOtherData };

// The label at the front of a line: one word, or all up to a quote that a blank follows.
std::optional<std::string> parse_label(std::string_view line) {
  line = trimmed(line);
  if (!line.starts_with('"')) return std::string(take_word(line));
  for (std::size_t i = 1; i < line.size(); ++i) {
    if (line[i] != '"' || (i + 1 < line.size() && !is_blank(line[i + 1]))) continue;
    if (line[i - 1] == '\\' && i + 1 < line.size() && contains(line.substr(i + 1), "\"")) continue;
    return unescaped(line.substr(1, i - 1));
  }
  return std::nullopt;
}

// In a network of several relations, a line may start with the number of its own, as in "2: 1 3".
void skip_relation(std::string_view& line) {
  std::string_view rest = line;
  if (!take_while(rest, is_digit).empty() && trimmed(rest).starts_with(':'))
    line = trimmed(rest).substr(1);
}

class PajekReader {
 public:
  explicit PajekReader(Reading& reading)
      : reading_(reading), edges_(reading, EdgeSink::Missing::kOne) {}

  absl::StatusOr<OrderedGraph> read() && {
    for (std::string_view rest = reading_.text.view(); !rest.empty();) {
      line_ = take_filled_line(rest, "%#");
      if (line_.empty()) break;
      absl::Status status = line_.starts_with('*') ? open_section() : read_row();
      if (!status.ok()) return status;
    }
    if (absl::Status status = close_section(); !status.ok()) return status;
    if (!nodes_)
      return reading_.text.error("there is no *Vertices line, which Pajek's format needs");
    if (section_ == Section::kVertices && found_ > 0 && found_ < *nodes_) {
      return error(absl::StrCat("the file ends after ", found_, " of ", *nodes_,
                                " vertices: was it cut short?"));
    }
    Labels ids;
    for (NodeId v = 0; v < *nodes_; ++v) ids.push_back(std::to_string(first_id_ + v));
    OrderedGraph ordered = order_named(reading_, ids, {&labels_, 1}, edges_.take());
    reading_.info.vertex_numbers = pack_labels(
        reading_.pool, ids.size(), [&](std::size_t v) { return ids[ordered.origin[v]]; });
    return ordered;
  }

 private:
  absl::Status error(const std::string& cause) const {
    return reading_.text.error_at(line_.data(), cause);
  }

  absl::Status close_section() const {
    if (found_ == promised_.value_or(found_)) return absl::OkStatus();
    return reading_.text.error_at(heading_, absl::StrCat("the section should have ", *promised_,
                                                         " entries, but has ", found_));
  }

  absl::Status open_section() {
    if (absl::Status status = close_section(); !status.ok()) return status;
    heading_ = line_.data();
    promised_.reset();
    found_ = 0;
    std::string_view rest = trimmed(line_.substr(1));
    const std::string name =
        lowered(take_while(rest, [](char c) { return !is_blank(c) && c != ':'; }));
    if (is_one_of(name, {"partition", "vector", "permutation", "cluster", "hierarchy"})) {
      section_ = Section::kOtherData;
    } else if (name == "network") {
      section_ = Section::kPreamble;
    } else if (name == "vertices") {
      return section_ == Section::kOtherData ? absl::OkStatus() : open_vertices(rest);
    } else if (!is_one_of(name, {"edges", "arcs", "links", "bipartite", "edgeslist", "arcslist",
                                 "matrix"})) {
      if (nodes_) return error(absl::StrCat("the section ", excerpt(line_), " is not read"));
    } else if (!nodes_) {
      return error("expected *Vertices before the edges");
    } else if (name == "matrix") {
      section_ = Section::kMatrix;
      promised_ = std::uint64_t{first_mode_ == 0 ? *nodes_ : first_mode_} * (*nodes_ - first_mode_);
    } else {
      section_ = name.ends_with("list") ? Section::kLists : Section::kPairs;
      // The number after Infomap's *Bipartite is the second side's first vertex.
      if (section_ == Section::kPairs && name != "bipartite")
        promised_ = parse_count(trimmed(rest));
    }
    arcs_ = name.starts_with("arcs");
    edges_.set_directed(!name.starts_with("edges") && name != "bipartite");
    return absl::OkStatus();
  }

  absl::Status open_vertices(std::string_view counts) {
    if (nodes_) return error("the file holds a second network; keep the one you want");
    const std::optional<std::uint64_t> nodes = parse_count(take_word(counts));
    const std::uint64_t first_mode = parse_count(take_word(counts)).value_or(0);
    if (!nodes || first_mode > *nodes) return error("expected the number of vertices");
    if (absl::Status status = reading_.check_declared(*nodes, line_.data()); !status.ok()) {
      return status;
    }
    nodes_ = static_cast<NodeId>(*nodes);
    first_mode_ = static_cast<NodeId>(first_mode);
    reading_.is_two_mode = first_mode_ > 0;
    section_ = Section::kVertices;
    return absl::OkStatus();
  }

  absl::StatusOr<NodeId> node_of(std::string_view word) const {
    const std::optional<std::uint64_t> id = parse_count(word);
    if (id && *id >= first_id_ && *id - first_id_ < *nodes_) {
      return static_cast<NodeId>(*id - first_id_);
    }
    return error(absl::StrCat("expected one of the ", *nodes_, " vertices, numbered from ",
                              first_id_, ", but found ", word.empty() ? "nothing" : excerpt(word)));
  }

  absl::Status read_row() {
    if (section_ == Section::kOtherData || (section_ == Section::kPreamble && !nodes_)) {
      return absl::OkStatus();
    }
    if (section_ == Section::kPreamble) return error("expected a section, such as *Edges");
    if (section_ == Section::kMatrix) return read_cells();
    std::string_view rest = line_;
    if (section_ != Section::kVertices) skip_relation(rest);
    std::string_view first = take_word(rest);
    if (section_ == Section::kLists && first.starts_with('-')) first.remove_prefix(1);
    // Some programs number the vertices from 0.
    if (section_ == Section::kVertices && found_ == 0 && first == "0") first_id_ = 0;
    ++found_;
    const absl::StatusOr<NodeId> u = node_of(first);
    if (!u.ok()) return u.status();
    if (section_ == Section::kVertices) return read_label(*u, rest);
    reading_.info.directed |= arcs_;
    if (section_ == Section::kLists) return read_neighbours(*u, rest);
    const absl::StatusOr<NodeId> v = node_of(take_word(rest));
    if (!v.ok()) return v.status();
    const std::string_view weight = take_word(rest);  // or else the first of the drawing's options
    const bool is_meant =
        is_number(weight) ||
        (reading_.options.keep_weights == KeepWeights::kYes && is_missing(weight));
    return edges_.add(*u, *v, is_meant ? weight : "", line_.data()) ? absl::OkStatus()
                                                                    : error(bad_weight(weight));
  }

  absl::Status read_label(NodeId node, std::string_view rest) {
    std::optional<std::string> label = parse_label(rest);
    if (!label) return error("the label's quote is not closed");
    if (labels_.size() <= node) labels_.resize(node + 1);
    if (!labels_[node].empty()) return error("this vertex was listed before; is *Edges missing?");
    labels_[node] = *std::move(label);
    return absl::OkStatus();
  }

  absl::Status read_neighbours(NodeId u, std::string_view rest) {
    while (!rest.empty()) {
      std::string_view word = take_word(rest);
      if (word.starts_with('-')) word.remove_prefix(1);
      const absl::StatusOr<NodeId> v = node_of(word);
      if (!v.ok()) return v.status();
      edges_.add(u, *v, "", line_.data());
    }
    return absl::OkStatus();
  }

  // In a two-mode network, the rows are the first mode and the columns the second.
  absl::Status read_cells() {
    const NodeId columns = *nodes_ - first_mode_;
    for (std::string_view rest = line_; !rest.empty(); ++found_) {
      const std::string_view value = take_word(rest);
      if (found_ == promised_) return error("the matrix has more cells than its vertices allow");
      const auto u = static_cast<NodeId>(found_ / columns);
      const auto v = static_cast<NodeId>(first_mode_ + found_ % columns);
      if (!edges_.add_cell(u, v, value)) return error(bad_weight(value));
    }
    return absl::OkStatus();
  }

  Reading& reading_;
  EdgeSink edges_;
  Naming labels_;
  std::optional<NodeId> nodes_;
  NodeId first_mode_ = 0;  // its number of vertices, if there are two modes
  NodeId first_id_ = 1;
  std::string_view line_;

  Section section_ = Section::kPreamble;
  const char* heading_ = nullptr;
  bool arcs_ = false;
  std::optional<std::uint64_t> promised_;
  std::uint64_t found_ = 0;
};

}  // namespace

absl::StatusOr<OrderedGraph> read_pajek(Reading& reading) { return PajekReader(reading).read(); }

}  // namespace moses
