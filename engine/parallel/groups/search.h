// The groups search. Seeds find small, dense sets, which is the wrong end for it.
// So it starts from a partition, and tuning then lets the communities overlap.
#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "engine/parallel/groups/starts.h"

namespace moses {

using GroupsState = State<GroupsModel>;

// Without a count, the result is no worse than the initial cover, nor than the empty one.
absl::StatusOr<std::unique_ptr<GroupsState>> search_groups(const GroupsSearch& search,
                                                           const SearchGraph& graph,
                                                           const GroupsModel& model,
                                                           Cover initial = {});

// In nats, how much better than a random graph the cover is.
inline double explained(const GroupsState& state) {
  return to_nats(state.objective()) - state.model().random_objective();
}

}  // namespace moses
