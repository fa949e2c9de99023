// GraphML and GEXF. Both have <node id> and <edge source target>, and differ in where they keep
// labels, weights and attributes. Graphs within nodes are flattened.
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "graph/runtime/hash_table.h"
#include "io/formats/collect.h"
#include "io/formats/reading.h"
#include "io/message.h"
#include "io/table/column_names.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"
#include "io/text/xml.h"

namespace moses {
namespace {

absl::Status fault(const std::string& cause) { return absl::InvalidArgumentError(cause); }

std::string stripped(std::string_view text) {
  return absl::StrCat(absl::StripAsciiWhitespace({text.data(), text.size()}));
}

// Gephi has the keys "Edge Weight" and "Node Label" too.
std::string meaning_of(std::string_view name) {
  const std::string key = name_key(name);
  if (key == "edgeweight") return "weight";
  return key == "nodelabel" ? "label" : lowered(name);
}

class XmlGraphReader : public XmlVisitor {
 public:
  XmlGraphReader(Reading& reading, EdgeSink::Missing missing)
      : reading_(reading), edges_(reading, missing) {}

  absl::StatusOr<OrderedGraph> read(std::string_view root) && {
    const Text& text = reading_.text;
    if (absl::Status status = walk_xml(text, root, *this); !status.ok()) return status;
    if (!has_graph_) return text.error("there is no <graph> element");
    for (const Count& count : {node_count_, edge_count_}) {
      if (count.found >= count.promised) continue;
      return text.error_at(count.where,
                           absl::StrCat("the file promises ", count_of(count.promised, count.noun),
                                        ", but has ", count.found));
    }
    if (const NodeIndex::Undeclared missing = nodes_.undeclared(); missing.count > 0) {
      reading_.note(absl::StrCat("Added ", count_of(missing.count, "node"),
                                 " that only edges name, such as ", excerpt(missing.first_id),
                                 "."));
    }
    return nodes_.order(reading_, edges_.take());
  }

  absl::Status open(const XmlElement& element) final {
    absl::Status status;
    if (in_payload_ > 0 || element.name == "data") {
      ++in_payload_;  // Its elements are another program's, whatever their names.
    } else if (element.name == "graph") {
      if (items_.empty() && std::exchange(has_graph_, true)) {
        return fault("the file holds a second graph; keep the one you want");
      }
    } else if (element.name == "node") {
      status = open_node(element);
    } else if (element.name == "edge") {
      status = open_edge(element);
    } else if (element.name == "hyperedge") {
      return fault("hyperedges are not read");
    }
    if (status.ok()) opened(element);
    return status;
  }

  absl::Status close(std::string_view name, std::string_view content) final {
    closed(name, content);
    if (in_payload_ > 0) {
      --in_payload_;
    } else if (name == "node" || name == "edge") {
      const Item done = std::move(items_.back());
      items_.pop_back();
      if (!done.is_edge) nodes_.set_label(done.u, done.label, done.name);
      edges_.set_directed(done.is_directed);
      if (done.is_edge && !edges_.add(done.u, done.v, done.weight, done.where))
        return fault(bad_weight(done.weight));
    }
    return absl::OkStatus();
  }

 protected:
  // An open node or edge.
  struct Item {
    bool is_edge;
    NodeId u;
    NodeId v = 0;
    const char* where = nullptr;
    std::string label{};
    std::string name{};
    std::string weight{};
    bool is_directed = false;
  };

  struct Count {
    const char* noun;
    std::uint64_t found = 0;
    std::uint64_t promised = 0;
    const char* where = nullptr;

    void promise(const XmlElement& element, std::string_view attribute) {
      const std::uint64_t count = parse_count(element.attribute(attribute)).value_or(0);
      if (count > promised) *this = {noun, found, count, element.where};
    }
  };

  // What each format adds. A node or an edge is the item() by the time it is opened.
  virtual void opened(const XmlElement& element) = 0;
  virtual void closed(std::string_view /*name*/, std::string_view /*content*/) {}

  Item* item() { return items_.empty() ? nullptr : &items_.back(); }
  AttributeSink& attributes() { return nodes_.attributes(); }
  Count& node_count() { return node_count_; }
  Count& edge_count() { return edge_count_; }
  int payload_depth() const { return in_payload_; }

  void direct_by_default(bool directed) { reading_.info.directed |= is_directed_ = directed; }
  // The open edge may say that it is `directed` or not, or leave it to the default.
  void direct_edge(std::string_view says, std::string_view directed) {
    reading_.info.directed |= item()->is_directed = says.empty() ? is_directed_ : says == directed;
  }

 private:
  absl::Status open_node(const XmlElement& element) {
    if (element.attribute("id").empty()) return fault("the node has no id");
    items_.push_back({false, nodes_.find(element.attribute("id"), element.where)});
    ++node_count_.found;
    if (nodes_.declare(items_.back().u)) return absl::OkStatus();
    return fault(absl::StrCat("a second node has the id ", excerpt(element.attribute("id"))));
  }

  absl::Status open_edge(const XmlElement& element) {
    const std::string_view source = element.attribute("source");
    const std::string_view target = element.attribute("target");
    if (source.empty() || target.empty()) return fault("the edge lacks a source or a target");
    items_.push_back({true, nodes_.find(source, element.where), nodes_.find(target, element.where),
                      element.where});
    ++edge_count_.found;
    return absl::OkStatus();
  }

  Reading& reading_;
  NodeIndex nodes_;
  EdgeSink edges_;
  std::vector<Item> items_;
  Count node_count_{"node"};
  Count edge_count_{"edge"};
  int in_payload_ = 0;
  bool has_graph_ = false;
  bool is_directed_ = false;
};

class GraphMlReader final : public XmlGraphReader {
 public:
  using XmlGraphReader::XmlGraphReader;

 private:
  void opened(const XmlElement& element) override {
    if (payload_depth() == 1) {
      // Gephi uses the keys "label" and "weight" without always declaring them.
      const auto declared = key_names_.find(std::string(element.attribute("key")));
      title_ = declared == key_names_.end() ? element.attribute("key") : declared->second;
      key_ = meaning_of(title_);
    } else if (payload_depth() > 1) {
      title_.clear();  // Another program's elements are no attribute.
    } else if (element.name == "key") {
      const std::string_view name = element.attribute("attr.name");
      title_ = key_names_[std::string(element.attribute("id"))] =
          name.empty() ? element.attribute("id") : name;
      key_ = meaning_of(title_);
      key_is_for_ = element.attribute("for");
    } else if (element.name == "graph") {
      direct_by_default(element.attribute("edgedefault") == "directed");
      node_count().promise(element, "parse.nodes");
      edge_count().promise(element, "parse.edges");
    } else if (element.name == "edge") {
      direct_edge(element.attribute("directed"), "true");
      item()->weight = default_weight_;
    }
  }

  void closed(std::string_view name, std::string_view content) override {
    Item* const open = item();
    if (open != nullptr && !open->is_edge && payload_depth() == 1)
      attributes().set(open->u, title_, stripped(content));
    if (open == nullptr) {
      if (name != "default" || payload_depth() > 0) return;
      if (key_ == "weight" && is_one_of(key_is_for_, {"edge", "all", ""})) {
        default_weight_ = stripped(content);
      } else if (is_one_of(key_is_for_, {"node", "all", ""})) {
        attributes().set_default(title_, stripped(content));
      }
    } else if (payload_depth() == 1 && key_ == "weight") {
      open->weight = stripped(content);
    } else if (payload_depth() == 1 && is_one_of(key_, {"label", "name"})) {
      // A label on a line of its own was indented; any other keeps its spaces.
      (key_ == "label" ? open->label : open->name) =
          content.starts_with('\n') ? stripped(content) : std::string(content);
    } else if (name == "NodeLabel" && open->label.empty() && open->name.empty()) {  // yEd's
      open->label = stripped(content);
    }
  }

  HashMap<std::string, std::string> key_names_;
  std::string title_;  // the name of the last <key>, or of the open <data>'s key
  std::string key_;    // its meaning
  std::string key_is_for_;
  std::string default_weight_;
};

class GexfReader final : public XmlGraphReader {
 public:
  using XmlGraphReader::XmlGraphReader;

 private:
  void opened(const XmlElement& element) override {
    if (payload_depth() > 0) return;
    if (element.name == "graph") {
      direct_by_default(element.attribute("defaultedgetype") == "directed");
    } else if (element.name == "nodes") {
      node_count().promise(element, "count");
    } else if (element.name == "edges") {
      edge_count().promise(element, "count");
    } else if (element.name == "node") {
      item()->label = element.attribute("label");
    } else if (element.name == "edge") {
      direct_edge(element.attribute("type"), "directed");
      item()->weight = stripped(element.attribute("weight"));
    } else if (element.name == "attributes") {
      declares_for_edges_ = element.attribute("class") == "edge";
    } else if (element.name == "attribute") {
      declares_weight_ = declares_for_edges_ && meaning_of(element.attribute("title")) == "weight";
      if (declares_weight_) weight_id_ = element.attribute("id");
      title_ = declares_for_edges_ ? "" : element.attribute("title");
      if (!declares_for_edges_) titles_[std::string(element.attribute("id"))] = title_;
    } else if (element.name == "attvalue" && item() != nullptr && !item()->is_edge) {
      // GEXF 1.0 says `id`. Of a value that changes over time, the last counts.
      const std::string_view id =
          element.attribute(element.attribute("for").empty() ? "id" : "for");
      const auto title = titles_.find(std::string(id));
      attributes().set(item()->u, title == titles_.end() ? id : title->second,
                       stripped(element.attribute("value")));
    } else if (element.name == "attvalue" && item() != nullptr &&
               element.attribute("for") == weight_id_) {
      // A weight that changes over time counts at its largest.
      const std::string weight = stripped(element.attribute("value"));
      if (item()->weight.empty() || parse_real(weight) > parse_real(item()->weight))
        item()->weight = weight;
    }
  }

  void closed(std::string_view name, std::string_view content) override {
    if (payload_depth() > 0) return;
    if (name == "default" && declares_weight_) default_weight_ = stripped(content);
    if (name == "default") attributes().set_default(title_, stripped(content));
    if (name == "edge" && item()->weight.empty()) item()->weight = default_weight_;
  }

  HashMap<std::string, std::string> titles_;  // of the nodes' attributes
  std::string title_;                         // of the last one
  bool declares_for_edges_ = false;
  bool declares_weight_ = false;
  std::string default_weight_;
  std::string weight_id_ = "weight";
};

}  // namespace

absl::StatusOr<OrderedGraph> read_graphml(Reading& reading) {
  return GraphMlReader(reading, EdgeSink::Missing::kFault).read("graphml");
}

absl::StatusOr<OrderedGraph> read_gexf(Reading& reading) {
  return GexfReader(reading, EdgeSink::Missing::kOne).read("gexf");
}

}  // namespace moses
