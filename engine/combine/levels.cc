#include "engine/combine/levels.h"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "engine/combine/circles_chance.h"
#include "engine/combine/unions.h"
#include "engine/fitted/fitted.h"
#include "engine/fitted/inside.h"
#include "graph/columns.h"
#include "graph/measure/compare.h"
#include "graph/memberships.h"
#include "graph/runtime/tally.h"

namespace moses {
namespace {

class Ladder {
 public:
  Ladder(Pool& pool, const Graph& graph, const Options& options, const Tuning::Levels& tuning)
      : pool_(pool),
        graph_(options.no_weights ? graph.without_weights() : graph),
        options_(options),
        tuning_(tuning),
        monitor_(pool, options) {}

  absl::StatusOr<Hierarchy> run() && {
    absl::Status status = add_groups();
    if (status.ok() && !levels_.empty()) status = add_splits();
    if (status.ok()) status = add_circles();
    if (!status.ok()) return status;
    pool_.ledger().enter("link");
    std::uint64_t next = 1;
    for (std::size_t i = 0; i < levels_.size(); ++i) {
      Level& level = levels_[i];
      level.ids.values.resize(level.cover.size());
      for (std::uint64_t& id : level.ids.values) id = next++;
      level.parents = i == 0 ? std::vector(level.cover.size(), Level::kNoParent)
                             : parents_in(pool_, graph_.num_nodes(), levels_[i - 1], level.cover);
    }
    for (Level& level : levels_) level.ids.next = next;
    return Hierarchy{std::move(levels_), monitor_.outcome()};
  }

 private:
  absl::StatusOr<Result> search(Model model, std::optional<double> resolution = {}) {
    Options options = monitor_.options_within();
    options.model = model;
    options.resolution = resolution;
    absl::StatusOr<Result> found = Fitted::result_of(pool_, Fitted::search(pool_, graph_, options));
    if (found.ok() && found->outcome != Outcome::kFinished) monitor_.should_stop();
    return found;
  }

  void add(Level::Kind kind, Result result) {
    levels_.push_back(
        {kind, std::move(result.cover), std::move(result.fit), {}, {}, result.covered_edges});
  }

  absl::Status add_scored(Level::Kind kind, Cover cover) {
    pool_.ledger().enter("refit");
    std::ranges::sort(cover, [](const Community& a, const Community& b) {
      return a.size() != b.size() ? a.size() > b.size() : a < b;
    });
    cover.erase(std::unique(cover.begin(), cover.end()), cover.end());
    absl::StatusOr<Result> scored = Fitted::result_of(
        pool_, Fitted::score(pool_, graph_, std::move(cover), {},
                             {.model = Model::kGroups, .weighting = options_.weighting}));
    if (!scored.ok()) return scored.status();
    monitor_.report(name_of(kind), scored->cover.size(), scored->fit.ratio);
    add(kind, *std::move(scored));
    return absl::OkStatus();
  }

  // With their unions. A search that was cut short has no verdict, and its cover stands alone.
  absl::Status add_groups() {
    absl::StatusOr<Result> groups = search(Model::kGroups);
    const bool is_finer = groups.ok() && groups->beyond_chance == false;
    if (is_finer) groups = search(Model::kGroups, tuning_.finer_resolution);
    if (!groups.ok() || groups->beyond_chance == false || groups->cover.empty())
      return groups.status();
    pool_.ledger().enter("merge");
    if (!monitor_.should_stop()) {
      for (Cover& unions :
           unions_of(pool_, graph_, groups->cover, groups->fit, options_.weighting, tuning_)) {
        if (absl::Status status = add_scored(Level::Kind::kMerged, std::move(unions)); !status.ok())
          return status;
      }
    }
    if (is_finer) return add_scored(Level::Kind::kGroups, std::move(groups->cover));
    add(Level::Kind::kGroups, *std::move(groups));
    return absl::OkStatus();
  }

  absl::Status add_splits() {
    const Tuning inner = tuning_for(options_.preset, Model::kGroups);
    Cover cover = levels_.back().cover;
    std::size_t in_split = 0;  // memberships, since the last level
    for (const double resolution : {1.0, tuning_.finer_resolution}) {
      pool_.ledger().enter("split");
      Cover large;
      Cover finer;
      for (Community& members : cover)
        (members.size() < tuning_.smallest_split ? finer : large).push_back(std::move(members));
      absl::StatusOr<std::vector<Cover>> parts = parts_of(
          {pool_, monitor_, graph_, inner, resolution, options_.assign_all, /*asks_chance=*/true},
          large);
      if (!parts.ok() || monitor_.should_stop()) return parts.status();
      for (std::size_t q = 0; q < large.size(); ++q) {
        in_split += (*parts)[q].empty() ? 0 : large[q].size();
        if ((*parts)[q].empty()) finer.push_back(std::move(large[q]));
        std::ranges::move((*parts)[q], std::back_inserter(finer));
      }
      cover = std::move(finer);
      const auto memberships = static_cast<double>(membership_starts(levels_.back().cover).back());
      if (in_split == 0 || static_cast<double>(in_split) < tuning_.least_split * memberships)
        continue;
      in_split = 0;
      if (absl::Status status = add_scored(Level::Kind::kSplit, cover); !status.ok()) return status;
    }
    return absl::OkStatus();
  }

  absl::Status add_circles() {
    if (monitor_.should_stop()) return absl::OkStatus();
    absl::StatusOr<Result> circles = search(Model::kDegreeCorrected);
    if (!circles.ok() || circles->cover.empty() || circles->outcome != Outcome::kFinished)
      return circles.status();
    pool_.ledger().enter("chance");
    const absl::StatusOr<bool> is_real =
        are_beyond_chance(pool_, graph_, circles->cover, {}, /*may_fit=*/true);
    if (!is_real.ok() || !*is_real) return is_real.status();
    for (const Level& level : levels_) {
      // Covers that are so alike have nearly as many communities.
      const auto [fewer, more] = std::minmax({level.cover.size(), circles->cover.size()});
      if (more > 2 * fewer) continue;
      const absl::StatusOr<Comparison> alike =
          compare(pool_, level.cover, circles->cover, Omega::kLeftOut);
      if (!alike.ok() || alike->f1 > tuning_.repeating) return alike.status();
    }
    add(Level::Kind::kCircles, *std::move(circles));
    return absl::OkStatus();
  }

  Pool& pool_;
  Graph graph_;
  const Options& options_;
  const Tuning::Levels& tuning_;
  Monitor monitor_;
  std::vector<Level> levels_;
};

}  // namespace

absl::StatusOr<Hierarchy> find_levels(Pool& pool, const Graph& graph, const Options& options,
                                      const Tuning::Levels& tuning) {
  return Ladder(pool, graph, options, tuning).run();
}

std::vector<std::uint64_t> parents_in(Pool& pool, NodeId nodes, const Level& above,
                                      const Cover& finer) {
  const Memberships holders(pool, nodes, above.cover);
  PerWorker<Tally<NodeId>> tallies(pool);
  std::vector<std::uint64_t> parents(finer.size());
  pool.for_each(finer.size(), 1 + finer.size() / 1024, [&](std::size_t q, int worker) {
    Tally<NodeId>& shared = tallies[worker];
    shared.make_room(above.cover.size());
    for (const NodeId v : finer[q]) {
      for (const std::uint32_t p : holders[v]) shared.add(p, 1);
    }
    std::pair<NodeId, std::uint32_t> best = {0, 0};
    shared.drain([&](std::uint32_t p, NodeId count) { best = std::max(best, {count, p}); });
    parents[q] = best.first == 0 ? Level::kNoParent : above.ids[best.second];
  });
  return parents;
}

}  // namespace moses
