// From what a file says of its nodes to attributes.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/runtime/hash_table.h"
#include "moses/column.h"
#include "moses/labels.h"

namespace moses {

// Collects the values that a graph file gives its nodes, one by one.
class AttributeSink {
 public:
  void set(NodeId node, std::string_view name, std::string_view value);
  // For the nodes that get no value of their own.
  void set_default(std::string_view name, std::string_view value);

  // `origin` has what this sink called each of the labelled nodes. It leaves out what only repeats
  // their labels, or says how they are drawn, or comes from an earlier cover.
  std::vector<Attribute> take(const Labels& labels, std::span<const NodeId> origin,
                              std::vector<std::string>& notes) &&;

 private:
  struct Collected {
    Attribute attribute;  // whose values may end early
    std::string fallback{};
  };

  // Null beyond the limit.
  Collected* find(std::string_view name);

  std::vector<Collected> collected_;
  HashMap<std::string, std::size_t> places_;
  bool has_too_many_ = false;
};

// Empties the values that only say that there is none, such as NA and #REF!.
void clear_missing(Attribute& attribute, std::vector<std::string>& notes);

// If the values are numbers that get ranges, but for a few that are then in none.
std::optional<std::string> note_on_strays(const Attribute& attribute);

std::string note_on_too_many_attributes();

// `added` replace those of the same name, and else come last.
std::vector<Attribute> merged(std::vector<Attribute> attributes, std::vector<Attribute> added);

}  // namespace moses
