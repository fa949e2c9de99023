#include <utility>

#include "engine/fitted/fitted_as.h"
#include "engine/parallel/groups/chance.h"
#include "engine/parallel/groups/mend.h"
#include "engine/parallel/groups/search.h"

namespace moses {
namespace {

class FittedAsGroups final : public FittedAs<GroupsModel> {
 public:
  using FittedAs::FittedAs;

 private:
  GroupsModel make_model(Pool& pool, const Options& options) const override {
    return {pool, graph_, options.resolution.value_or(1), options.weighting};
  }

  absl::StatusOr<Found> search_all(const Run& run, GroupsModel model,
                                   Cover initial) const override {
    const GroupsSearch search = {run.pool, run.monitor, run.tuning, run.options.seed,
                                 run.options.count};
    absl::StatusOr<std::unique_ptr<GroupsState>> state =
        search_groups(search, graph_, model, std::move(initial));
    if (!state.ok()) return state.status();
    const std::optional<bool> beyond_chance = is_beyond_chance(search, **state);
    return Found{*std::move(state), beyond_chance};
  }

  void search_part(const Run& run, GroupsState& state, const Focus& focus) const override {
    mend_groups({run.pool, run.monitor, run.tuning, focus.seed(), run.options.count}, state, focus);
  }
};

}  // namespace

std::unique_ptr<Fitted> fitted_as_groups(SearchGraph graph) {
  return std::make_unique<FittedAsGroups>(std::move(graph));
}

}  // namespace moses
