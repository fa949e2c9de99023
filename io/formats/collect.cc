#include "io/formats/collect.h"

#include "absl/strings/str_cat.h"
#include "graph/runtime/hash_table.h"
#include "io/formats/odd_labels.h"
#include "io/message.h"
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
  if (least ? weight < *least : weight == 0) {
    ++reading_.info.filtered;
    return;
  }
  reading_.info.negative += weight < 0 && u != v;
  if (reading_.keeps_weights() && reading_.info.weighted) {
    list_.weights.resize(list_.edges.size(), 1);  // those before the first weight
    list_.weights.push_back(u == v ? 1 : check_.take(weight, where));
  }
  list_.edges.push_back({u, v});
}

EdgeList EdgeSink::take() {
  reading_.settle_weights(check_, list_);
  return std::move(list_);
}

OrderedGraph order_named(Reading& reading, const Labels& ids,
                         const std::vector<std::string>& labels, EdgeList edges) {
  const auto order = [&](const Labels& names) {
    OrderedGraph ordered = order_by_label(reading.pool, names, std::move(edges));
    reading.note(notes_on_odd_labels(reading.pool, ordered.labelled.labels));
    return ordered;
  };
  if (labels.empty() || reading.options.node_ids) return order(ids);
  const auto name = [&](std::size_t v) -> std::string_view {
    if (v < labels.size() && !labels[v].empty()) return labels[v];
    return ids[v];
  };
  HashSet<std::string_view> seen;
  for (NodeId v = 0; v < ids.size(); ++v) {
    if (seen.insert(name(v)).second) continue;
    reading.note(absl::StrCat("Named the nodes by their ids, because several have the label ",
                              excerpt(name(v)), "."));
    return order(ids);
  }
  return order(pack_labels(reading.pool, ids.size(), name));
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

void NodeIndex::set_label(NodeId node, std::string_view label) {
  if (label.empty()) return;
  if (labels_.size() <= node) labels_.resize(node + 1);
  labels_[node] = label;
}

NodeIndex::Undeclared NodeIndex::undeclared() const {
  Undeclared found;
  for (NodeId v = 0; v < ids_.size(); ++v) {
    if (awaited_at_[v] != nullptr && found.count++ == 0) found = {1, ids_[v], awaited_at_[v]};
  }
  return found;
}

}  // namespace moses
