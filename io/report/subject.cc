#include "io/report/subject.h"

#include <algorithm>
#include <functional>

#include "absl/container/flat_hash_map.h"
#include "graph/columns.h"

namespace moses::report {
namespace {

void find_parts(ShownLevel& above, const ShownLevel& below) {
  absl::flat_hash_map<std::uint64_t, std::size_t> positions;
  for (std::size_t q = 0; q < above.cover.size(); ++q) positions[above.ids[q]] = q;
  for (std::uint32_t q = 0; q < below.cover.size(); ++q) {
    if (below.parents[q] != Level::kNoParent) above.parts[positions[below.parents[q]]].push_back(q);
  }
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
      starts(membership_starts(cover)) {
  // The summary has the density that all share.
  std::erase_if(columns, [&](const Column& column) {
    return column.key == "fitted_densities" && !has_densities;
  });
}

Subject::Subject(Pool& pool, const LabelledGraph& input, const Cover& cover, const Fit& fit,
                 const StableIds& ids)
    : graph(input.graph), labels(input.labels), is_hierarchy(false) {
  levels.emplace_back(pool, graph, cover, fit, ids);
}

Subject::Subject(Pool& pool, const LabelledGraph& input, std::span<const Level> hierarchy)
    : graph(input.graph), labels(input.labels), is_hierarchy(true) {
  for (const Level& level : hierarchy) {
    ShownLevel& shown = levels.emplace_back(pool, graph, level.cover, level.fit, level.ids);
    shown.kind = level.kind;
    shown.parents = level.parents;
    shown.parts.resize(level.cover.size());
    if (levels.size() > 1) find_parts(levels[levels.size() - 2], shown);
  }
  static const Level kEmpty{};
  if (levels.empty()) levels.emplace_back(pool, graph, kEmpty.cover, kEmpty.fit, kEmpty.ids);
}

}  // namespace moses::report
