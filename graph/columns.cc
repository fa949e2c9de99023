#include "graph/columns.h"

#include <algorithm>
#include <set>
#include <string_view>
#include <utility>

namespace moses {

Column::Reals strengths_of(const Fit& fit) {
  Column::Reals strengths;
  for (const std::vector<double>& some : fit.strengths)
    strengths.insert(strengths.end(), some.begin(), some.end());
  return strengths;
}

std::vector<Column> columns_of(const Fit& fit) {
  using enum Column::Of;
  std::vector<Column> columns;
  columns.push_back({kMemberships, "strength", "strengths", strengths_of(fit),
                     "how firmly the node belongs: the fit lost if it left, in nats", 1});
  columns.push_back({kCommunities, "gain", "gains", fit.gains,
                     "how much worse the fit would be without it, in nats", 1});
  columns.push_back({kCommunities, "fitted_density", "fitted_densities", fit.densities,
                     "the chance that it joins two members of weight 1"});
  if (!fit.weights.empty()) {
    columns.push_back({kNodes, "weight", "weights", fit.weights,
                       "how readily the node forms edges; 1 is ordinary", 2});
  }
  columns.insert(columns.end(), fit.columns.begin(), fit.columns.end());
  return columns;
}

std::vector<Column> confidence_columns(Column::Reals of_communities, Column::Reals of_members) {
  std::vector<Column> columns;
  columns.push_back({Column::Of::kCommunities, "confidence", "confidences",
                     std::move(of_communities), "the chance that another run finds it too", 2});
  columns.push_back({Column::Of::kMemberships, "confidence", "member_confidences",
                     std::move(of_members),
                     "the chance that a run which finds the community has the node in it", 2});
  return columns;
}

std::vector<std::size_t> membership_starts(const Cover& cover) {
  std::vector<std::size_t> starts(cover.size() + 1);
  for (std::size_t q = 0; q < cover.size(); ++q) starts[q + 1] = starts[q] + cover[q].size();
  return starts;
}

absl::Status check_fit(const Fit& fit, NodeId nodes, const Cover& cover) {
  absl::Status foreign = absl::InvalidArgumentError("the fit is not that of this graph and cover");
  if (!std::ranges::equal(fit.strengths, cover, {}, std::ranges::size, std::ranges::size))
    return foreign;
  const std::size_t memberships = membership_starts(cover).back();
  std::set<std::pair<Column::Of, std::string>> names;
  std::set<std::string> keys;
  for (const Column& column : columns_of(fit)) {
    const std::size_t rows = column.of == Column::Of::kNodes         ? nodes
                             : column.of == Column::Of::kCommunities ? cover.size()
                                                                     : memberships;
    if (std::visit(std::ranges::size, column.values) != rows) return foreign;
    if (column.name.empty() || column.key.empty() ||
        !names.emplace(column.of, column.name).second || !keys.insert(column.key).second)
      return absl::InvalidArgumentError("each column needs a name and a key of its own");
  }
  return absl::OkStatus();
}

absl::Status check_attributes(std::span<const Attribute> attributes, NodeId nodes) {
  std::set<std::string_view> names;
  for (const Attribute& attribute : attributes) {
    if (attribute.name.empty() || !names.insert(attribute.name).second)
      return absl::InvalidArgumentError("each attribute needs a name of its own");
    if (attribute.values.size() != nodes)
      return absl::InvalidArgumentError(
          "each attribute needs a value for each node, if an empty one");
  }
  return absl::OkStatus();
}

}  // namespace moses
