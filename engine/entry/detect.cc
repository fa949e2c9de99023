#include "engine/entry/detect.h"

#include <algorithm>
#include <cmath>
#include <new>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/combine/circles_chance.h"
#include "engine/combine/consensus.h"
#include "engine/combine/levels.h"
#include "engine/control/options.h"
#include "engine/fitted/covers.h"
#include "engine/model/traits.h"
#include "graph/change/succession.h"
#include "moses/consensus.h"
#include "moses/update.h"

namespace moses {
namespace {

Renumbering by_id(NodeId before, NodeId after) {
  Buffer<NodeId> ids(before, Renumbering::kGone);
  std::iota(ids.begin(), ids.begin() + std::min(before, after), 0);
  return Renumbering(std::move(ids));
}

absl::StatusOr<Result> search_once(Pool& pool, const Graph& graph, const Options& options,
                                   const Tuning& tuning) {
  absl::StatusOr<Result> result =
      Fitted::result_of(pool, Fitted::search(pool, graph, options, &tuning));
  if (!result.ok() || result->outcome != Outcome::kFinished ||
      traits_of(options.model).knows_degrees)
    return result;
  pool.ledger().enter("chance");
  const absl::StatusOr<bool> verdict = are_beyond_chance(
      pool, graph, result->cover, tuning.chance, graph.num_edges() <= tuning.chance.fitted_edges);
  if (!verdict.ok()) return verdict.status();
  result->beyond_chance = *verdict;
  return result;
}

// Searches the runs, unless they are given.
absl::StatusOr<Result> consensus_of(Pool& pool, const Graph& graph, std::optional<Runs> given,
                                    const Options& options, const Tuning& tuning) {
  if (absl::Status status = check_search(graph, options); !status.ok()) return status;
  pool.ledger().enter("prepare");
  const Fitted::Layout layout = Fitted::lay_out(pool, graph, options);
  absl::StatusOr<Runs> runs =
      given ? *std::move(given) : search_often(pool, layout, options, tuning);
  if (!runs.ok()) return runs.status();
  Options last = options;
  last.time_limit.reset();
  if (options.on_progress) {
    last.on_progress = [&, finished = runs->covers.size()](Progress progress) {
      progress.finished_runs = finished;
      progress.runs = std::max(options.runs, finished);
      options.on_progress(progress);
    };
  }
  return combine(pool, graph, layout, *std::move(runs), last, tuning);
}

// With the times of its phases, and no exception for want of memory.
template <typename Work>
auto timed(Pool& pool, Work work) -> decltype(work()) try {
  const std::size_t earlier_phases = pool.ledger().phases().size();
  auto result = work();
  if (result.ok()) result->times = times_since(pool, earlier_phases);
  return result;
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

}  // namespace

absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options,
                              const Tuning& tuning) {
  return timed(pool, [&] {
    return options.runs > 1 ? consensus_of(pool, graph, std::nullopt, options, tuning)
                            : search_once(pool, graph, options, tuning);
  });
}

absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options) {
  return detect(pool, graph, options, tuning_for(options.preset, options.model));
}

absl::StatusOr<Result> consensus(Pool& pool, const Graph& graph, Runs runs,
                                 const Options& options) {
  const std::size_t count = runs.covers.size();
  if (count > kMaxRuns || (count < 2 && runs.outcome == Outcome::kFinished)) {
    return absl::InvalidArgumentError(
        absl::StrCat("a consensus needs from 2 to ", kMaxRuns, " covers, not ", count));
  }
  for (std::size_t i = 0; i <= count; ++i) {
    const absl::Status status =
        check_members(i < count ? runs.covers[i] : runs.unfinished, graph.num_nodes(), "the graph");
    if (!status.ok())
      return absl::InvalidArgumentError(absl::StrCat("in cover ", i, ", ", status.message()));
  }
  return timed(pool, [&] {
    return consensus_of(pool, graph, std::move(runs), options,
                        tuning_for(options.preset, options.model));
  });
}

absl::StatusOr<Result> consensus(const Graph& graph, std::span<const Cover> covers,
                                 const Options& options) try {
  Pool pool(options.threads);
  return consensus(pool, graph, {{covers.begin(), covers.end()}}, options);
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

absl::StatusOr<Result> detect(const Graph& graph, const Options& options) {
  Pool pool(options.threads);
  return detect(pool, graph, options);
}

absl::StatusOr<Hierarchy> hierarchy(Pool& pool, const Graph& graph, const Options& options) {
  if (absl::Status status = check_hierarchy(options); !status.ok()) return status;
  return timed(pool, [&] { return find_levels(pool, graph, options); });
}

absl::StatusOr<Hierarchy> hierarchy(const Graph& graph, const Options& options) try {
  Pool pool(options.threads);
  return hierarchy(pool, graph, options);
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

absl::StatusOr<Fit> score(const Graph& graph, const Cover& cover, Model model, int threads,
                          std::optional<double> resolution, Weighting weighting) try {
  if (absl::Status status = check_threads(threads); !status.ok()) return status;
  Pool pool(threads);
  absl::StatusOr<Result> result = Fitted::result_of(
      pool, Fitted::score(pool, graph, cover, {},
                          {.model = model, .resolution = resolution, .weighting = weighting}));
  if (!result.ok()) return result.status();
  return std::move(result->fit);
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

absl::Status check_labels(const LabelledGraph& input) {
  if (input.labels.size() == 0 || input.labels.size() == input.graph.num_nodes())
    return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat("the graph has ", input.graph.num_nodes(),
                                                 " nodes, but ", input.labels.size(), " labels"));
}

absl::Status check_backlog(const Backlog& backlog, const Graph& graph) {
  if (std::isnan(backlog.drift) || backlog.drift < 0 || backlog.drift > 1)
    return absl::InvalidArgumentError(
        absl::StrCat("the drift is ", backlog.drift, ", not a share"));
  if (backlog.nodes.empty() || std::ranges::max(backlog.nodes) < graph.num_nodes())
    return absl::OkStatus();
  return absl::InvalidArgumentError("the backlog names a node that the graph does not have");
}

absl::StatusOr<Result> update(Pool& pool, const LabelledGraph& before, const Cover& cover,
                              const StableIds& ids, const LabelledGraph& after,
                              const Options& options, const Backlog& backlog) try {
  absl::Status status = check_labels(before);
  status.Update(check_labels(after));
  status.Update(check_update(options));
  status.Update(check_cover(cover, ids, before.graph, "the earlier graph"));
  status.Update(check_backlog(backlog, before.graph));
  const auto lacks_labels = [](const LabelledGraph& input) {
    return input.labels.size() < input.graph.num_nodes();
  };
  const bool is_by_id = lacks_labels(before) || lacks_labels(after);
  if (is_by_id && before.labels.size() + after.labels.size() > 0)
    status.Update(absl::InvalidArgumentError("only one of the two graphs has labels"));
  if (!status.ok()) return status;
  pool.ledger().enter("compare");
  const Renumbering renumbering = is_by_id
                                      ? by_id(before.graph.num_nodes(), after.graph.num_nodes())
                                      : Renumbering(pool, before.labels, after.labels);
  Difference changed =
      difference(pool, as_seen(before.graph, options), as_seen(after.graph, options), renumbering);
  const double drift = backlog.drift + changed.share;
  changed.wear_out(after.graph, carry_over(pool, {backlog.nodes}, renumbering).front());
  Parameters parameters;
  if (traits_of(options.model).fits_nodes) {
    const Fitted::Made scored = Fitted::score(pool, before.graph, cover, {}, options);
    if (!scored.ok()) return scored.status();
    parameters = (*scored)->parameters(pool);
    unfit(parameters, before.graph, backlog.nodes);
  }
  return Fitted::result_of(
      pool, Fitted::mend(pool, {cover, ids, renumbering, changed, drift, &parameters}, after.graph,
                         options));
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

absl::StatusOr<Result> update(const LabelledGraph& before, const Cover& cover, const StableIds& ids,
                              const LabelledGraph& after, const Options& options,
                              const Backlog& backlog) try {
  Pool pool(options.threads);
  return update(pool, before, cover, ids, after, options, backlog);
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

}  // namespace moses
