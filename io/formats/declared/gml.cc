// GML is a list of keys and values, where a value is a word, a string, or a list in brackets.
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "io/formats/collect.h"
#include "io/formats/declared/entities.h"
#include "io/formats/reading.h"
#include "io/message.h"
#include "io/text/lines.h"

namespace moses {
namespace {

// The size of the string at the front, with its quotes, or zero if it never ends. Some programs
// write \" for a quote; it ends the string only if its line has no other.
std::size_t string_size(std::string_view text) {
  for (std::size_t quote = text.find('"', 1); quote != std::string_view::npos;) {
    const std::size_t next =
        text[quote - 1] == '\\' ? text.find_first_of("\"\r\n", quote + 1) : text.npos;
    if (next == std::string_view::npos || text[next] != '"') return quote + 1;
    quote = next;
  }
  return 0;
}

// A bracket, a string in its quotes, or a word. Empty at the end, and at a string that never ends.
std::string_view take_token(std::string_view& text) {
  for (take_while(text, is_space); text.starts_with('#'); take_while(text, is_space)) {
    take_line(text);
  }
  if (text.starts_with('[') || text.starts_with(']') || text.starts_with('"')) {
    const std::string_view token = text.substr(0, text[0] == '"' ? string_size(text) : 1);
    text.remove_prefix(token.size());
    return token;
  }
  return take_while(text, [](char c) { return !is_space(c) && c != '[' && c != ']' && c != '"'; });
}

std::string text_of(std::string_view token) {
  return token.starts_with('"') ? unescaped(token.substr(1, token.size() - 2)) : std::string(token);
}

// The tokens of one node or edge.
struct Item {
  const char* where = nullptr;
  std::string_view id{}, label{}, name{}, source{}, target{}, weight{}, value{};
  std::vector<std::pair<std::string_view, std::string_view>> attributes{};
};

class GmlReader {
 public:
  explicit GmlReader(Reading& reading) : reading_(reading), text_(reading.text), edges_(reading) {}

  absl::StatusOr<OrderedGraph> read() && {
    std::string_view rest = text_.view();
    for (std::string_view key = take_token(rest); !key.empty(); key = take_token(rest)) {
      absl::Status status = key == "]" ? close_list(key) : read_pair(key, take_value(key, rest));
      if (!status.ok()) return status;
    }
    if (!rest.empty()) return text_.error_at(rest.data(), "a string's quote is not closed");
    if (!path_.empty())
      return text_.error_at(rest.data(), "a list is not closed: was the file cut short?");
    if (!has_graph_) return text_.error("there is no \"graph [\", which GML needs");
    if (const NodeIndex::Undeclared missing = nodes_.undeclared(); missing.count > 0) {
      return text_.error_at(missing.where,
                            absl::StrCat("no node has the id ", excerpt(missing.first_id)));
    }
    reading_.is_undirected = !reading_.info.directed;
    return nodes_.order(reading_, edges_.take());
  }

 private:
  bool is_in_item() const {
    return path_.size() == 2 && path_[0] == "graph" && is_one_of(path_[1], {"node", "edge"});
  }

  // Gephi gives each pair a line, and puts no quotes around an id, even if it has spaces.
  std::string_view take_value(std::string_view key, std::string_view& rest) const {
    if (is_from_gephi_ && is_in_item() && is_one_of(key, {"id", "source", "target"})) {
      std::string_view after = rest;
      const std::string_view line = trimmed(
          take_while(after, [](char c) { return !is_line_end(c) && c != '"' && c != ']'; }));
      if (!line.empty() && !after.empty() && is_line_end(after[0]) && !contains(line, " target ")) {
        rest = after;
        return line;
      }
    }
    return take_token(rest);
  }

  absl::Status read_pair(std::string_view key, std::string_view value) {
    if (!absl::ascii_isalpha(key[0]) && key[0] != '_') {
      return text_.error_at(key.data(), absl::StrCat("expected a key, but found ", excerpt(key)));
    }
    if (value.empty() || value == "]") {
      return text_.error_at(
          key.data(), absl::StrCat("the value of ", excerpt(key), " is missing or cut short"));
    }
    const std::string name = lowered(key);
    if (value == "[") return open_list(name, key.data());
    if (is_in_item()) {
      if (name == "id") item_.id = value;
      if (name == "label") item_.label = value;
      if (name == "name") item_.name = value;
      if (name == "source") item_.source = value;
      if (name == "target") item_.target = value;
      if (name == "weight") item_.weight = value;
      if (name == "value") item_.value = value;
      if (name != "id" && path_[1] == "node") item_.attributes.emplace_back(key, value);
    } else if (path_.size() == 1 && path_[0] == "graph" && name == "directed") {
      reading_.info.directed = value == "1";
    } else if (name == "creator") {
      is_from_gephi_ = contains(lowered(value), "gephi");
    }
    return absl::OkStatus();
  }

  absl::Status open_list(const std::string& name, const char* where) {
    if (path_.size() == kMaxNesting) {
      return text_.error_at(where,
                            absl::StrCat("lists nest deeper than the limit of ", kMaxNesting));
    }
    if (path_.empty() && name == "graph" && std::exchange(has_graph_, true)) {
      return text_.error_at(where, "the file holds a second graph; keep the one you want");
    }
    // A stray bracket would otherwise hide all that follows it.
    const bool misplaced =
        path_.empty() || (path_.size() > 1 && is_one_of(path_.back(), {"node", "edge", "graph"}));
    if (misplaced && is_one_of(name, {"node", "edge"})) {
      return text_.error_at(where,
                            absl::StrCat("this ", name, " is not directly within the graph"));
    }
    path_.push_back(name);
    if (is_in_item()) item_ = {where};
    return absl::OkStatus();
  }

  absl::Status close_list(std::string_view bracket) {
    if (path_.empty()) return text_.error_at(bracket.data(), "this ] closes no list");
    absl::Status status;
    if (is_in_item()) status = path_[1] == "node" ? add_node() : add_edge();
    path_.pop_back();
    return status;
  }

  absl::Status add_node() {
    const std::string id = text_of(item_.id);
    if (id.empty()) return text_.error_at(item_.where, "the node has no id");
    const NodeId node = nodes_.find(id, item_.where);
    if (!nodes_.declare(node)) {
      return text_.error_at(item_.where, absl::StrCat("a second node has the id ", excerpt(id)));
    }
    nodes_.set_label(node, text_of(item_.label), text_of(item_.name));
    for (const auto& [key, value] : item_.attributes)
      nodes_.attributes().set(node, key, text_of(value));
    return absl::OkStatus();
  }

  absl::Status add_edge() {
    if (item_.source.empty() || item_.target.empty()) {
      return text_.error_at(item_.where, "the edge lacks a source or a target");
    }
    const NodeId u = nodes_.find(text_of(item_.source), item_.where);
    const NodeId v = nodes_.find(text_of(item_.target), item_.where);
    const std::string weight = text_of(item_.weight.empty() ? item_.value : item_.weight);
    return edges_.add(u, v, weight, item_.where) ? absl::OkStatus()
                                                 : text_.error_at(item_.where, bad_weight(weight));
  }

  Reading& reading_;
  const Text& text_;
  NodeIndex nodes_;
  EdgeSink edges_;
  std::vector<std::string> path_;  // the keys of the open lists
  Item item_;
  bool has_graph_ = false;
  bool is_from_gephi_ = false;
};

}  // namespace

absl::StatusOr<OrderedGraph> read_gml(Reading& reading) { return GmlReader(reading).read(); }

}  // namespace moses
