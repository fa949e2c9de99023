#include "io/report/summary.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "graph/options/names.h"

namespace moses::report {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kMaxBars = 40;
constexpr std::size_t kLongTail = 6;  // the largest value over the median
constexpr double kProfileColumns = 100;
constexpr double kProfileRows = 80;

// Bars as [lowest value, highest value, count]. They double in width if the values have a long
// tail, and are of one width otherwise.
Json histogram(std::size_t n, absl::FunctionRef<std::size_t(std::size_t)> value_of) {
  if (n == 0) return nullptr;
  std::vector<std::size_t> values(n);
  for (std::size_t i = 0; i < n; ++i) values[i] = value_of(i);
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>((n - 1) / 2);
  std::ranges::nth_element(values, middle);
  const auto [least, most] = std::ranges::minmax(values);
  const bool doubling = most - least >= kMaxBars && most > kLongTail * *middle;
  const std::size_t width = (most - least) / kMaxBars + 1;

  std::vector<std::size_t> starts{least};
  while (starts.back() <= most) {
    starts.push_back(doubling ? std::bit_ceil(starts.back() + 1) : starts.back() + width);
  }
  std::vector<std::size_t> counts(starts.size() - 1);
  for (const std::size_t value : values) {
    ++counts[std::ranges::upper_bound(starts, value) - starts.begin() - 1];
  }
  Json bars = Json::array();
  for (std::size_t i = 0; i < counts.size(); ++i) {
    bars.push_back({starts[i], starts[i + 1] - 1, counts[i]});
  }
  return {{"least", least},
          {"median", *middle},
          {"most", most},
          {"doubling", doubling},
          {"bars", bars}};
}

// Points as [size, conductance, id, count]. The first community in each cell of
// a fine grid stands for all that would be drawn on top of it. Levels share the cells.
Json profile(const std::vector<CommunityStatistics>& communities, const StableIds& ids,
             std::size_t levels) {
  struct Point {
    std::size_t first;
    std::size_t count = 0;
  };
  NodeId largest = 1;
  for (const CommunityStatistics& community : communities) {
    largest = std::max(largest, community.size);
  }
  const double fineness = 1 / std::sqrt(static_cast<double>(levels));
  std::map<std::pair<int, int>, Point> cells;
  for (std::size_t q = 0; q < communities.size(); ++q) {
    const double across = std::log1p(communities[q].size) / std::log1p(largest);
    const std::pair cell(static_cast<int>(across * kProfileColumns * fineness),
                         static_cast<int>(communities[q].conductance * kProfileRows * fineness));
    ++cells.try_emplace(cell, Point{q}).first->second.count;
  }
  Json points = Json::array();
  for (const auto& [cell, point] : cells) {
    const CommunityStatistics& first = communities[point.first];
    const double conductance = std::round(first.conductance * 1000) / 1000;  // for a shorter page
    points.push_back({first.size, conductance, ids[point.first], point.count});
  }
  return points;
}

}  // namespace

std::string summary_json(const Subject& subject, const ShownLevel& level, const Origin& origin) {
  const Graph& graph = subject.graph;
  const Cover& cover = level.cover;
  const CoverStatistics& statistics = level.statistics;
  const auto degree = [&](std::size_t v) { return graph.degree(static_cast<NodeId>(v)); };
  const auto size = [&](std::size_t q) { return cover[q].size(); };
  const auto memberships = [&](std::size_t v) {
    return level.memberships[static_cast<NodeId>(v)].size();
  };
  Json summary = {
      {"nodes", graph.num_nodes()},
      {"edges", graph.num_edges()},
      {"communities", cover.size()},
      {"overlap", statistics.overlap},
      {"unassigned", statistics.unassigned},
      {"edgeCoverage", statistics.edge_coverage},
      {"model", name_of(level.fit.model)},
      {"hasNodeWeights", !level.fit.weights.empty()},
      {"hasEdgeWeights", graph.has_weights()},
      {"hasDensities", level.has_densities},
      {"objective", level.fit.objective},
      {"ratio", level.fit.ratio},
      {"pIn", level.fit.p_in},
      {"pOut", level.fit.p_out},
      {"degrees", histogram(graph.num_nodes(), degree)},
      {"sizes", histogram(cover.size(), size)},
      {"memberships", histogram(graph.num_nodes(), memberships)},
      {"profile", profile(statistics.communities, level.ids, subject.levels.size())},
  };
  if (level.kind) summary["kind"] = static_cast<int>(*level.kind);
  if (origin.beyond_chance) summary["beyondChance"] = *origin.beyond_chance;
  if (origin.agreement) summary["agreement"] = *origin.agreement;
  return summary.dump();
}

}  // namespace moses::report
