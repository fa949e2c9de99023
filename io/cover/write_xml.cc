// GraphML and GEXF: the whole graph, with each node's memberships as its attributes.
#include <algorithm>
#include <array>
#include <functional>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "io/cover/formats.h"
#include "io/json_writer.h"

namespace moses {
namespace {

constexpr std::size_t kArcsPerTask = 2048;

// The length of the character at the start of `text` if XML cannot hold it even escaped, or zero.
std::size_t forbidden_length(std::string_view text) {
  const auto c = static_cast<unsigned char>(text.front());
  if (c < ' ') return c == '\t' || c == '\n' || c == '\r' ? 0 : 1;
  return text.starts_with("\xEF\xBF\xBE") || text.starts_with("\xEF\xBF\xBF") ? 3 : 0;
}

// Returns whether the text is unchanged.
bool append_xml(std::string& out, std::string_view rest) {
  bool exact = true;
  while (!rest.empty()) {
    const std::size_t forbidden = forbidden_length(rest);
    const char c = rest.front();
    if (forbidden > 0) {
      out += "\uFFFD";
      exact = false;
    } else if (std::string_view("<>&\"\t\n\r").find(c) != std::string_view::npos) {
      absl::StrAppend(&out, "&#", int{c}, ";");
    } else {
      out += c;
    }
    rest.remove_prefix(std::max<std::size_t>(forbidden, 1));
  }
  return exact;
}

// If the label had to change, its node's number keeps it distinct.
bool append_label(std::string& out, const Labels& labels, NodeId v) {
  const bool exact = append_xml(out, labels[v]);
  if (!exact) absl::StrAppend(&out, "#", v);
  return exact;
}

void note_changed_labels(CoverWriting& writing) {
  const auto changed =
      writing.pool.sum<std::size_t>(writing.labels.size(), kNodesPerTask, [&](NodeId v) {
        std::string unused;
        return !append_label(unused, writing.labels, v);
      });
  if (changed == 0) return;
  writing.notes.push_back(absl::StrCat("Labels with characters that XML cannot hold (", changed,
                                       ") have U+FFFD in their place, and a number at the end."));
}

struct XmlAttribute {
  std::string name;
  const char* graphml_type;
  const char* gexf_type;
  std::function<std::string(NodeId)> value;  // empty if the node has none
  std::string id = name;
};

// Lists are strings, as neither GraphML nor all readers of GEXF have a list type.
// Of the communities' columns, a node has the value of its main one.
XmlAttribute attribute_of(const Column& column, const NodeView& view,
                          std::span<const double> strengths) {
  const bool is_list = column.of == Column::Of::kMemberships;
  std::string name;
  append_xml(name, beside({"label", "weight", "community", "memberships", "communities"}, column,
                          is_list ? column.key : column.name));
  const char* type =
      is_list ? "string" : std::array{"double", "long", "string"}[column.values.index()];
  return {name, type, type, [&column, &view, is_list, strengths](NodeId v) {
            std::string text;
            const auto append = [&](std::size_t row) {
              append_value(text, column, row, append_number, append_xml);
            };
            const std::span<const std::uint32_t> own = view.communities(v);
            if (column.of == Column::Of::kNodes) append(v);
            if (column.of == Column::Of::kCommunities && !own.empty())
              append(own[view.main(v, strengths)]);
            for (std::size_t i = 0; is_list && i < own.size(); ++i) {
              if (i > 0) text += ' ';
              append(view.row(v, i));
            }
            return text;
          }};
}

std::vector<XmlAttribute> node_attributes(const CoverWriting& writing, const NodeView& view) {
  std::span<const double> strengths;
  if (writing.options.fit != nullptr)
    strengths = std::get<Column::Reals>(writing.columns[0].values);
  const StableIds& ids = writing.options.ids;
  const auto strongest = [&view, &ids, strengths](NodeId v) {
    const std::span<const std::uint32_t> own = view.communities(v);
    return absl::StrCat(own.empty() ? 0 : ids[own[view.main(v, strengths)]]);
  };
  const auto count = [&view](NodeId v) { return absl::StrCat(view.communities(v).size()); };
  const auto communities = [&view, &ids](NodeId v) {
    std::string list;
    for (const auto q : view.communities(v))
      absl::StrAppend(&list, list.empty() ? "" : " ", ids[q]);
    return list;
  };
  const bool is_long =
      std::ranges::any_of(ids.values, [](std::uint64_t id) { return id >> 31 != 0; });
  std::vector<XmlAttribute> attributes = {
      {"community", is_long ? "long" : "int", is_long ? "long" : "integer", strongest},
      {"memberships", "int", "integer", count},
      {"communities", "string", "string", communities}};
  for (const Column& column : writing.columns) {
    if (is_figure_of_community(column)) continue;
    XmlAttribute& added = attributes.emplace_back(attribute_of(column, view, strengths));
    // An id is a token, and a name any text.
    if (!std::ranges::all_of(added.name, [](char c) { return absl::ascii_isalnum(c) || c == '_'; }))
      added.id = absl::StrCat("key.", attributes.size());
  }
  return attributes;
}

NodeId tail_of(const Graph& graph, ArcId arc) {
  NodeId tail = 0;
  for (NodeId beyond = graph.num_nodes(); beyond - tail > 1;) {
    const NodeId middle = tail + (beyond - tail) / 2;
    (graph.first_arc(middle) <= arc ? tail : beyond) = middle;
  }
  return tail;
}

// Cut by arcs, so that a hub is neither one long task nor one large piece of text.
// A weight stands between `before` and `after`, which close the edge.
void write_edges(CoverWriting& writing, std::string_view before, std::string_view after) {
  const Graph& graph = writing.graph;
  const auto append_edge = [&](ArcId arc, std::string& out) {
    const NodeId tail = tail_of(graph, arc);
    if (tail > graph.head(arc)) return;
    absl::StrAppend(&out, "<edge id=\"e", arc, "\" source=\"");
    append_label(out, writing.labels, tail);
    append_label(out += "\" target=\"", writing.labels, graph.head(arc));
    if (!graph.has_weights()) {
      out += "\"/>\n";
      return;
    }
    append_json_number(out += before, graph.weight(arc));
    out += after;
  };
  writing.file.write_each(writing.pool, graph.num_arcs(), kArcsPerTask, append_edge);
}

}  // namespace

void write_graphml(CoverWriting& writing) {
  const NodeView view(writing.pool, writing.graph.num_nodes(), writing.cover);
  const std::vector<XmlAttribute> attributes = node_attributes(writing, view);
  OutputFile& file = writing.file;
  file.write(R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="label" for="node" attr.name="label" attr.type="string"/>
)");
  for (const XmlAttribute& attribute : attributes) {
    file.write(absl::StrFormat("<key id=\"%s\" for=\"node\" attr.name=\"%s\" attr.type=\"%s\"/>\n",
                               attribute.id, attribute.name, attribute.graphml_type));
  }
  if (writing.graph.has_weights()) {
    file.write("<key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n");
  }
  file.write("<graph edgedefault=\"undirected\">\n");
  const auto append_node = [&](NodeId v, std::string& out) {
    append_label(out += "<node id=\"", writing.labels, v);
    append_label(out += R"("><data key="label">)", writing.labels, v);
    out += "</data>";
    for (const XmlAttribute& attribute : attributes) {
      const std::string value = attribute.value(v);
      if (value.empty()) continue;
      absl::StrAppend(&out, "<data key=\"", attribute.id, "\">", value, "</data>");
    }
    out += "</node>\n";
  };
  file.write_each(writing.pool, writing.labels.size(), kNodesPerTask, append_node);
  write_edges(writing, R"("><data key="weight">)", "</data></edge>\n");
  file.write("</graph>\n</graphml>\n");
  note_changed_labels(writing);
}

void write_gexf(CoverWriting& writing) {
  const NodeView view(writing.pool, writing.graph.num_nodes(), writing.cover);
  const std::vector<XmlAttribute> attributes = node_attributes(writing, view);
  OutputFile& file = writing.file;
  file.write(R"(<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
<graph mode="static" defaultedgetype="undirected">
<attributes class="node">
)");
  for (const XmlAttribute& attribute : attributes) {
    file.write(absl::StrFormat("<attribute id=\"%s\" title=\"%s\" type=\"%s\"/>\n", attribute.id,
                               attribute.name, attribute.gexf_type));
  }
  file.write("</attributes>\n<nodes>\n");
  const auto append_node = [&](NodeId v, std::string& out) {
    append_label(out += "<node id=\"", writing.labels, v);
    append_label(out += "\" label=\"", writing.labels, v);
    out += "\"><attvalues>";
    for (const XmlAttribute& attribute : attributes) {
      const std::string value = attribute.value(v);
      if (value.empty()) continue;
      absl::StrAppend(&out, "<attvalue for=\"", attribute.id, "\" value=\"", value, "\"/>");
    }
    out += "</attvalues></node>\n";
  };
  file.write_each(writing.pool, writing.labels.size(), kNodesPerTask, append_node);
  file.write("</nodes>\n<edges>\n");
  write_edges(writing, "\" weight=\"", "\"/>\n");
  file.write("</edges>\n</graph>\n</gexf>\n");
  note_changed_labels(writing);
}

}  // namespace moses
