// The groups model's start: the best of several partitions, as a cover.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "engine/control/monitor.h"
#include "engine/parallel/tuning.h"
#include "engine/state/coarse_graph.h"

namespace moses {

// What a search under the groups model is given, beside its graph.
struct GroupsSearch {
  Pool& pool;
  Monitor& monitor;
  const Tuning& tuning;
  std::uint64_t seed;
  std::optional<std::size_t> count;
};

struct BestPartition {
  Cover cover;
  bool is_cut_finer;  // than the model wants, for the sake of a count
};

// With labels to resume from, which lie below `bound`, the starts are that partition and finer cuts
// of it. It fails if the count cannot be had.
absl::StatusOr<BestPartition> best_partition(const GroupsSearch& search, const SearchGraph& graph,
                                             const GroupsModel& model,
                                             const Labelling& resumed = {}, std::size_t bound = 0);

}  // namespace moses
