#include "io/formats/collect.h"

#include <algorithm>
#include <optional>

#include "absl/strings/str_cat.h"
#include "graph/runtime/hash_table.h"
#include "io/message.h"
#include "io/table/odd_labels.h"
#include "io/text/numbers.h"

namespace moses {

bool EdgeSink::add(NodeId u, NodeId v, std::string_view weight, const char* where) {
  reading_.info.weighted |= !weight.empty();
  const std::optional<double> value = weight.empty() ? 1 : parse_real(weight);
  if (!value && reading_.options.min_weight) return false;
  const bool is_lacking = !value || (weight.empty() && missing_ == Missing::kFault);
  if (is_lacking && u != v && reading_.keeps_weights()) check_.take(weight, where);
  keep_if_heavy(u, v, value.value_or(1), where);
  return true;
}

void EdgeSink::add_cell(NodeId u, NodeId v, double value, const char* where) {
  if (value == 0) return;
  reading_.info.weighted |= value != 1;
  keep_if_heavy(u, v, value, where);
}

bool EdgeSink::add_cell(NodeId u, NodeId v, std::string_view value) {
  const std::optional<double> number = parse_real(value);
  if (number) add_cell(u, v, *number, value.data());
  return number.has_value();
}

void EdgeSink::keep_if_heavy(NodeId u, NodeId v, double weight, const char* where) {
  const std::optional<double> least = reading_.options.min_weight;
  if (least ? weight < *least : weight == 0 && !reading_.rows) {
    ++reading_.info.filtered;
    return;
  }
  reading_.info.negative += weight < 0 && u != v;
  if (reading_.keeps_weights() && reading_.info.weighted) {
    list_.weights.resize(list_.edges.size(), 1);  // those before the first weight
    list_.weights.push_back(u == v ? 1 : check_.take(weight, where));
  }
  list_.edges.push_back({u, v});
  undirected_.push_back(!is_directed_);
}

EdgeList EdgeSink::take() {
  reading_.is_undirected |= std::ranges::find(undirected_, false) == undirected_.end();
  reading_.settle(check_, list_, undirected_);
  return std::move(list_);
}

OrderedGraph order_named(Reading& reading, const Labels& ids, std::span<const Naming> namings,
                         EdgeList edges) {
  std::optional<std::string> repeated;
  const auto order = [&](const Labels& names, const char* kind) {
    if (repeated) {
      reading.note(absl::StrCat("Named the nodes by their ", kind,
                                ", because several have the label ", excerpt(*repeated), "."));
    }
    OrderedGraph ordered = order_by_label(reading.pool, names, std::move(edges));
    reading.note(notes_on_odd_labels(reading.pool, ordered.labelled.labels));
    return ordered;
  };
  for (const Naming& naming : namings) {
    if (naming.empty() || reading.options.node_ids) continue;
    const auto name = [&](std::size_t v) -> std::string_view {
      if (v < naming.size() && !naming[v].empty()) return naming[v];
      return ids[v];
    };
    HashSet<std::string_view> seen;
    NodeId v = 0;
    while (v < ids.size() && seen.insert(name(v)).second) ++v;
    if (v == ids.size()) return order(pack_labels(reading.pool, ids.size(), name), "names");
    if (!repeated) repeated = name(v);
  }
  return order(ids, "ids");
}

NodeId NodeIndex::find(std::string_view id, const char* where) {
  const auto [entry, added] = index_.try_emplace(std::string(id), ids_.size());
  if (added) {
    ids_.push_back(id);
    awaited_at_.push_back(where);
  }
  return entry->second;
}

bool NodeIndex::declare(NodeId node) {
  return std::exchange(awaited_at_[node], nullptr) != nullptr;
}

void NodeIndex::set_label(NodeId node, std::string_view label, std::string_view name) {
  const auto set = [node](Naming& naming, std::string_view text) {
    if (text.empty()) return;
    if (naming.size() <= node) naming.resize(node + 1);
    naming[node] = text;
  };
  set(namings_[0], label.empty() ? name : label);
  set(namings_[1], name);
}

OrderedGraph NodeIndex::order(Reading& reading, EdgeList edges) {
  OrderedGraph ordered = order_named(reading, ids_, namings_, std::move(edges));
  reading.attributes =
      std::move(attributes_).take(ordered.labelled.labels, ordered.origin, reading.info.notes);
  return ordered;
}

NodeIndex::Undeclared NodeIndex::undeclared() const {
  Undeclared found;
  for (NodeId v = 0; v < ids_.size(); ++v) {
    if (awaited_at_[v] != nullptr && found.count++ == 0) found = {1, ids_[v], awaited_at_[v]};
  }
  return found;
}

}  // namespace moses
