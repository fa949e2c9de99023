#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/measure/naming.h"
#include "graph/measure/statistics.h"
#include "graph/memberships.h"
#include "graph/runtime/pool.h"
#include "moses/cover.h"
#include "moses/labels.h"
#include "moses/levels.h"

namespace moses::report {

inline constexpr std::size_t kRankedBridges = 100;
inline constexpr std::size_t kMostAttributeBytes = 300;

struct Bridge {
  NodeId node;
  double bridging;
};

// All that is known of one level of a page.
struct ShownLevel {
  ShownLevel(Pool& pool, const Graph& graph, const Cover& its_cover, const Fit& its_fit,
             const StableIds& its_ids);

  const Cover& cover;
  const Fit& fit;
  const StableIds& ids;
  Memberships memberships;
  CoverStatistics statistics;
  bool has_densities;  // that differ between communities
  std::vector<Column> columns;
  std::vector<std::size_t> starts;  // of the communities, in a column of memberships

  std::vector<Bridge> bridges;  // the first few, of the nodes that are in a community

  // Only a hierarchy has these.
  std::optional<Level::Kind> kind;
  std::span<const std::uint64_t> parents;
  std::vector<std::vector<std::uint32_t>> parts;  // for each community, positions in the next level
};

// What a page describes. It borrows the graph, the attributes, the covers, their fits and their
// ids.
struct Subject {
  // A plain cover is one level.
  Subject(Pool& pool, const LabelledGraph& input, std::span<const Attribute> its_attributes,
          const Cover& cover, const Fit& fit, const StableIds& ids);
  // Each parent must be in the level above. With no level, the page shows an empty cover.
  Subject(Pool& pool, const LabelledGraph& input, std::span<const Attribute> its_attributes,
          std::span<const Level> hierarchy);

  const Graph& graph;
  const Labels& labels;
  std::span<const Attribute> attributes;
  bool is_hierarchy;
  std::vector<ShownLevel> levels;  // at least one
};

}  // namespace moses::report
