#include "io/report/subject.h"

#include <algorithm>
#include <functional>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "graph/columns.h"
#include "graph/measure/bridges.h"
#include "io/cover/description.h"

namespace moses::report {
namespace {

void find_parts(ShownLevel& above, const ShownLevel& below) {
  absl::flat_hash_map<std::uint64_t, std::size_t> positions;
  for (std::size_t q = 0; q < above.cover.size(); ++q) positions[above.ids[q]] = q;
  for (std::uint32_t q = 0; q < below.cover.size(); ++q) {
    if (below.parents[q] != Level::kNoParent) above.parts[positions[below.parents[q]]].push_back(q);
  }
}

std::vector<Bridge> rank_bridges(Pool& pool, const Graph& graph, const Cover& cover,
                                 const Fit& fit) {
  const NodeView view(pool, graph.num_nodes(), cover);
  const std::vector<double> all = bridging(pool, graph, cover.size(), view, strengths_of(fit));
  const auto found = pool.gather<Bridge>(all.size(), Pool::kCheapGrain, [&](NodeId v, auto& out) {
    if (all[v] > 0 && !view.communities(v).empty()) out.push_back({v, all[v]});
  });
  std::vector<Bridge> first(std::min(found.size(), kRankedBridges));
  const auto rank = [&](Bridge bridge) {
    return std::tuple(bridge.bridging, graph.degree(bridge.node), ~bridge.node);
  };
  std::ranges::partial_sort_copy(found, first, std::greater(), rank, rank);
  return first;
}

void add_labels(Pool& pool, Subject& subject) {
  if (subject.attributes.empty()) return;
  const Namer namer(pool, subject.labels, subject.attributes);
  for (ShownLevel& level : subject.levels)
    level.columns.push_back(label_column(namer.labels_of(pool, level.cover, level.fit.strengths)));
}

}  // namespace

ShownLevel::ShownLevel(Pool& pool, const Graph& graph, const Cover& its_cover, const Fit& its_fit,
                       const StableIds& its_ids)
    : cover(its_cover),
      fit(its_fit),
      ids(its_ids),
      memberships(pool, graph.num_nodes(), cover),
      statistics(cover_statistics(pool, graph, cover, memberships)),
      has_densities(std::ranges::adjacent_find(fit.densities, std::not_equal_to()) !=
                    fit.densities.end()),
      columns(columns_of(fit)),
      starts(membership_starts(cover)),
      bridges(rank_bridges(pool, graph, cover, fit)) {
  // The summary has the density that all share.
  std::erase_if(columns, [&](const Column& column) {
    return column.key == "fitted_densities" && !has_densities;
  });
}

Subject::Subject(Pool& pool, const LabelledGraph& input, std::span<const Attribute> its_attributes,
                 const Cover& cover, const Fit& fit, const StableIds& ids)
    : graph(input.graph), labels(input.labels), attributes(its_attributes), is_hierarchy(false) {
  levels.emplace_back(pool, graph, cover, fit, ids);
  add_labels(pool, *this);
}

Subject::Subject(Pool& pool, const LabelledGraph& input, std::span<const Attribute> its_attributes,
                 std::span<const Level> hierarchy)
    : graph(input.graph), labels(input.labels), attributes(its_attributes), is_hierarchy(true) {
  for (const Level& level : hierarchy) {
    ShownLevel& shown = levels.emplace_back(pool, graph, level.cover, level.fit, level.ids);
    shown.kind = level.kind;
    shown.parents = level.parents;
    shown.parts.resize(level.cover.size());
    if (levels.size() > 1) find_parts(levels[levels.size() - 2], shown);
  }
  static const Level kEmpty{};
  if (levels.empty()) levels.emplace_back(pool, graph, kEmpty.cover, kEmpty.fit, kEmpty.ids);
  add_labels(pool, *this);
}

}  // namespace moses::report
