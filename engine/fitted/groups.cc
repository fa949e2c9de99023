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
  static GroupsSearch search_of(const Run& run, std::uint64_t seed) {
    return {run.pool, run.monitor, run.tuning, seed, run.options.count};
  }

  GroupsModel make_model(Pool& pool, const Options& options) const override {
    return {pool, graph_, options.resolution.value_or(1), options.weighting};
  }

  absl::StatusOr<Found> search_all(const Run& run, GroupsModel model,
                                   Cover initial) const override {
    return search_groups(search_of(run, run.options.seed), graph_, model, std::move(initial));
  }

  std::optional<bool> verdict(const Run& run) const override {
    return is_beyond_chance(search_of(run, run.options.seed), state());
  }

  void search_part(const Run& run, GroupsState& state, const Focus& focus) const override {
    mend_groups(search_of(run, focus.seed()), state, focus);
  }
};

}  // namespace

std::unique_ptr<Fitted> fitted_as_groups(Fitted::Layout layout) {
  return std::make_unique<FittedAsGroups>(std::move(layout));
}

}  // namespace moses
