// A node and its neighbours on each row. In SIF, the kind of their relation stands between them.
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "io/formats/collect.h"
#include "io/formats/delimited/readers.h"
#include "io/message.h"
#include "io/table/cells.h"
#include "io/table/modes.h"

namespace moses {
namespace {

using Fields = std::span<const std::string_view>;

std::vector<std::string_view> neighbours_in(Fields fields, const ListLayout& layout) {
  if (fields.size() <= layout.target) return {};
  if (!layout.marks.empty()) return split_list(fields[layout.target], layout.marks);
  const Fields rest = fields.subspan(layout.target);
  return {rest.begin(), std::ranges::find(rest, "#")};
}

// What is wrong with a row, or null.
const char* fault_in(Fields fields, const ListLayout& layout, InputFormat format) {
  if (fields.size() <= layout.source || fields[layout.source].empty()) return " names no node";
  if (format == InputFormat::kSif && fields.size() == 2) return " has a relation, but no target";
  const bool has_attributes = layout.marks.empty() && fields.size() > 1 &&
                              fields[1].starts_with('{') && fields.back().ends_with('}');
  return has_attributes ? " has attributes, which an adjacency list cannot; save an edge list"
                        : nullptr;
}

}  // namespace

absl::StatusOr<OrderedGraph> read_adjacency_list(Reading& reading, const ListLayout& layout) {
  reading.is_two_mode = reading.options.two_mode;
  NodeIndex nodes;
  EdgeSink edges(reading);
  RowReader rows(layout.body, layout.dialect);
  const auto error = [&](const std::string& cause) {
    return reading.text.error_at(rows.row().data(), cause);
  };
  while (rows.next()) {
    const Fields fields = filled_fields(rows.fields());
    if (const char* fault = fault_in(fields, layout, reading.info.format))
      return error(excerpt(rows.row()) + fault);
    const NodeId u = nodes.find(fields[layout.source], rows.row().data());
    const std::string_view weight =
        layout.weight.value_or(fields.size()) < fields.size() ? fields[*layout.weight] : "";
    // R and spreadsheets fill a short row up to the header's width.
    const bool padded = !reading.info.header.empty();
    for (const std::string_view label : neighbours_in(fields, layout)) {
      if (label.empty() || (padded && is_missing(label))) continue;
      const NodeId v = reading.is_two_mode
                           ? nodes.find(std::string(kSideMark).append(label), nullptr)
                           : nodes.find(label, nullptr);
      if (!edges.add(u, v, weight, rows.row().data())) return error(bad_weight(weight));
    }
  }
  if (!rows.fault().empty()) return error(rows.fault());
  reading.info.columns = {static_cast<int>(layout.source + 1), static_cast<int>(layout.target + 1)};
  Labels labels = std::move(nodes).take_ids();
  if (reading.is_two_mode) name_second_side(labels, "", reading.info);
  return order_named(reading, labels, {}, edges.take());
}

}  // namespace moses
