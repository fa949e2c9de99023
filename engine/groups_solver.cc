#include <utility>

#include "engine/parallel/groups/chance.h"
#include "engine/parallel/groups/mend.h"
#include "engine/parallel/groups/search.h"
#include "engine/solver_impl.h"

namespace moses {

static absl::StatusOr<Found<GroupsModel>> find_cover(Pool& pool, const SearchGraph& graph,
                                                     const GroupsModel& model, Cover initial,
                                                     const Options& options, const Tuning& tuning,
                                                     Monitor& monitor) {
  const GroupsSearch search = {pool, monitor, tuning, options.seed, options.count};
  absl::StatusOr<std::unique_ptr<GroupsState>> state =
      search_groups(search, graph, model, std::move(initial));
  if (!state.ok()) return state.status();
  const std::optional<bool> beyond_chance = is_beyond_chance(search, **state);
  return Found<GroupsModel>{*std::move(state), beyond_chance};
}

static void mend_cover(Pool& pool, GroupsState& state, const Focus& focus, const Options& options,
                       const Tuning& tuning, Monitor& monitor) {
  mend_groups({pool, monitor, tuning, focus.seed(), options.count}, state, focus);
}

template struct Solver<GroupsModel>;

}  // namespace moses
