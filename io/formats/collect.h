// Collects the graph of a format that declares its nodes, and may give them labels beside ids.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "graph/label_order.h"
#include "graph/runtime/hash_table.h"
#include "io/formats/reading.h"
#include "io/nodes/attributes.h"

namespace moses {

// Drops the edges below --min-weight, or else those of weight zero. `where` points into the text.
class EdgeSink {
 public:
  // What an edge without a weight means in a file that has them.
  enum class Missing { kFault, kOne };

  explicit EdgeSink(Reading& reading, Missing missing = Missing::kFault)
      : reading_(reading), missing_(missing) {}

  // An empty `weight` is none. False if one is needed, and this is not a number.
  bool add(NodeId u, NodeId v, std::string_view weight, const char* where);
  // A matrix's cell, in which zero is no edge. False if it is not a number.
  bool add_cell(NodeId u, NodeId v, std::string_view value);
  void add_cell(NodeId u, NodeId v, double value, const char* where);

  // For the edges that follow, in a format that may mix both kinds.
  void set_directed(bool directed) { is_directed_ = directed; }

  EdgeList take();

 private:
  void keep_if_heavy(NodeId u, NodeId v, double weight, const char* where);

  Reading& reading_;
  Missing missing_;
  EdgeList list_;
  WeightCheck check_;
  bool is_directed_ = true;
  std::vector<bool> undirected_;  // for each edge
};

// One way to name the nodes. It may end early, and an empty name is none.
using Naming = std::vector<std::string>;

// Names the nodes by the first of the `namings` that tells them apart, and else by their `ids`.
OrderedGraph order_named(Reading& reading, const Labels& ids, std::span<const Naming> namings,
                         EdgeList edges);

// Nodes whose ids are any text. An edge may come before its nodes.
class NodeIndex {
 public:
  // The node's index, which is new if the id is.
  NodeId find(std::string_view id, const char* where);
  // False if the node was declared before.
  bool declare(NodeId node);
  // The `name` serves if the node has no label, or if labels repeat.
  void set_label(NodeId node, std::string_view label, std::string_view name = {});

  struct Undeclared {
    std::size_t count = 0;
    std::string_view first_id{};
    const char* where = nullptr;
  };
  Undeclared undeclared() const;

  AttributeSink& attributes() { return attributes_; }

  // Hands the attributes to the reading.
  OrderedGraph order(Reading& reading, EdgeList edges);
  Labels take_ids() && { return std::move(ids_); }

 private:
  HashMap<std::string, NodeId> index_;
  Labels ids_;
  std::array<Naming, 2> namings_;
  AttributeSink attributes_;
  std::vector<const char*> awaited_at_;  // where a node was first named; null once it is declared
};

}  // namespace moses
