// Under the model, moves and merges cannot split a part, and stop at many a fine partition that a
// coarse one beats. So it climbs from modularity's partitions at several resolutions.
#include "engine/parallel/groups/starts.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/parallel/groups/merges.h"

namespace moses {
namespace {

constexpr double kNothing = -std::numeric_limits<double>::infinity();

class Starts {
 public:
  Starts(const GroupsSearch& search, const SearchGraph& graph, const GroupsModel& model)
      : tuning_(hastened(search.tuning, graph.num_edges())),
        graph_(graph),
        model_(model),
        shop_{search.pool, search.monitor, tuning_,
              tuning_.sweep_tolerance * model.total_weight() * std::min(model.dispersion(), 1.0),
              Random(search.seed)},
        level_(search.pool, graph, model),
        objective_(model) {}
  Starts(const Starts&) = delete;

  void resume(const Labelling& labels, std::size_t bound) {
    finish(partition_by(shop_, level_, labels, bound));
    try_resolutions(CoarseGraph(shop_.pool, graph_, model_, labels));
  }

  void begin() { try_resolutions(level_); }

  std::size_t count() const { return best_count_; }

  // Merges the best partition down to so many communities. If it has too few, the start is a
  // matching.
  absl::Status reduce_to(std::size_t count, bool keeps_nodes_in) {
    if (keeps_nodes_in) objective_.keep_nodes_in();
    Partition partition = best_count_ >= count ? partition_by(shop_, level_, best_, best_count_)
                                               : pair_up(shop_, level_);
    if (const std::size_t most = count_communities(shop_.pool, partition); most < count) {
      return absl::InvalidArgumentError(
          absl::StrCat("cannot find ", count,
                       " communities: each needs two linked nodes of its own, and at most ",
                       std::max<std::size_t>(most, best_count_), " such were found"));
    }
    best_gain_ = kNothing;
    keep(merge_down(shop_, level_, partition, objective_, count), partition);
    return absl::OkStatus();
  }

  Cover cover() const {
    Cover cover(best_count_);
    for (NodeId v = 0; v < best_.size(); ++v) {
      if (best_[v] != kNoPart) cover[best_[v]].push_back(v);
    }
    return cover;
  }

 private:
  // The model's charge is that of modularity, times what an edge gains.
  double charge() const { return model_.charge() / std::min(model_.dispersion(), 1.0); }

  // Above this resolution, two linked nodes of mean degree would not pair up. Under a high charge,
  // the model pairs them itself.
  double finest() const {
    const double nodes = graph_.num_nodes();
    const double limit =
        std::max(nodes * nodes / static_cast<double>(graph_.num_arcs()), charge() * tuning_.step);
    double resolution = tuning_.step;
    while (resolution * tuning_.step <= limit) resolution *= tuning_.step;
    return resolution;
  }

  void try_resolutions(const CoarseGraph& level) {
    const ArcId edges = graph_.num_edges();
    if (tuning_.is_large(edges)) return try_sparingly(level);
    const std::size_t repeats =
        std::min<ArcId>(tuning_.repeated_edges / edges, tuning_.most_repeats);
    for_resolutions(tuning_.affordable_edges / edges, [&](Modularity value) {
      double gain = kNothing;
      for (std::size_t i = 0; i <= repeats; ++i) {
        Partition start = gather_parts(shop_, level, gather_nodes(shop_, level, value), value);
        move_nodes(shop_, level, start, value);
        gain = std::max(gain, finish(std::move(start)));
      }
      return gain;
    });
  }

  // The finest start gains most from its climb, so it goes first and sets the bar for the others.
  void try_sparingly(const CoarseGraph& level) {
    std::vector<std::pair<double, Partition>> starts;
    Partition first_parts;
    for_resolutions(tuning_.fewest_starts, [&](Modularity value) {
      Partition start;
      if (value.resolution >= finest() && !starts.empty()) {
        start = gather_nodes(shop_, level, {value.resolution * tuning_.seeding_share},
                             tuning_.seeding_sweeps);
      } else {
        if (!is_slight(value, first_parts)) first_parts = gather_nodes(shop_, level, value);
        start = gather_parts(shop_, level, first_parts, value);
      }
      return starts.emplace_back(objective_.refit(shop_.pool, start.parts), std::move(start)).first;
    });
    first_parts = {};
    for (; !starts.empty(); starts.pop_back()) {
      auto& [gain, start] = starts.back();
      if (best_gain_ == kNothing || gain >= best_gain_ - (1 - tuning_.hope) * std::abs(best_gain_))
        finish(std::move(start));
    }
  }

  // Calls gain_at(modularity) at ever higher resolutions, while that gains.
  template <typename GainAt>
  void for_resolutions(std::size_t starts_left, GainAt gain_at) {
    double coarser = kNothing;
    for (double resolution = std::min(1 + charge() / tuning_.usual_gain, finest());
         !shop_.monitor.should_stop();) {
      const double gain = gain_at(Modularity{resolution});
      if (resolution >= finest()) return;
      if (gain - std::exchange(coarser, gain) <= tuning_.tolerance * std::abs(gain) &&
          resolution >= charge())
        return;
      --starts_left;
      resolution = starts_left <= 1 ? finest() : std::min(resolution * tuning_.step, finest());
    }
  }

  bool is_slight(Modularity value, const Partition& partition) const {
    return shop_.pool.sum<double>(partition.parts.size(), Pool::kCheapGrain, [&](NodeId i) {
      return value(partition.parts[i]) - (1 - tuning_.slight_charge) * partition.parts[i].inner;
    }) > 0;
  }

  // Takes a start as far as it goes, keeps it if it is the best so far, and returns its gain.
  double finish(Partition partition) {
    return keep(climb(shop_, level_, partition, objective_), partition);
  }

  double keep(double gain, Partition& partition) {
    if (gain > best_gain_) {
      best_gain_ = gain;
      best_count_ = label_communities(shop_.pool, std::move(partition), best_);
    }
    shop_.monitor.report(kStartUp, best_count_, 1 + best_gain_ / model_.random_objective());
    return gain;
  }

  Tuning::Partitions tuning_;
  const SearchGraph& graph_;
  const GroupsModel& model_;
  Workshop shop_;
  CoarseGraph level_;
  PartitionObjective objective_;

  Labelling best_;
  NodeId best_count_ = 0;
  double best_gain_ = kNothing;
};

}  // namespace

// More communities than the objective wants would cost it least as pairs, peeled off the others. So
// they are cut at about the least resolution that does want so many.
absl::StatusOr<BestPartition> best_partition(const GroupsSearch& search, const SearchGraph& graph,
                                             const GroupsModel& model, const Labelling& resumed,
                                             std::size_t bound) {
  struct Trial {
    std::unique_ptr<const GroupsModel> finer;
    std::unique_ptr<Starts> starts;
  };
  const auto try_at = [&](double resolution) {
    Trial trial;
    if (resolution > model.resolution())
      trial.finer = std::make_unique<GroupsModel>(model.at_resolution(resolution));
    trial.starts = std::make_unique<Starts>(search, graph, trial.finer ? *trial.finer : model);
    if (graph.num_edges() > 0)
      resumed.empty() ? trial.starts->begin() : trial.starts->resume(resumed, bound);
    return trial;
  };
  const std::size_t wanted = search.count.value_or(0);
  const Tuning::Partitions& tuning = search.tuning.partitions;
  double low = model.resolution();
  double high = low;
  Trial best = try_at(high);
  while (best.starts->count() < wanted && high < kMaxResolution && graph.num_edges() > 0 &&
         !search.monitor.should_stop()) {
    low = std::exchange(high, std::min(high * tuning.count_step, kMaxResolution));
    best = try_at(high);
  }
  for (int i = 0; i < tuning.count_halvings && best.finer && best.starts->count() > wanted; ++i) {
    const double middle = std::sqrt(low * high);
    Trial trial = try_at(middle);
    const bool has_enough = trial.starts->count() >= wanted;
    (has_enough ? high : low) = middle;
    if (has_enough) best = std::move(trial);
  }
  const bool is_finer = best.finer != nullptr;
  if (search.count && (best.starts->count() >= wanted || !search.monitor.should_stop())) {
    if (absl::Status status = best.starts->reduce_to(wanted, is_finer); !status.ok()) return status;
  }
  return BestPartition{best.starts->cover(), is_finer};
}

}  // namespace moses
