#include "engine/update/advance.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/control/options.h"
#include "engine/update/cut.h"
#include "engine/update/local.h"
#include "graph/change/succession.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

std::vector<Edge> changed_edges(const Edit& edit) {
  std::vector<Edge> edges;
  for (const Edit::Change& change : edit.changes) {
    if (!change.is_only_of_ways()) edges.push_back(change.ends);
  }
  return edges;
}

// How far it takes the graph from the one that was fitted, in ordinary edges.
double staleness_of(const Edit& edit, const Constants& constants) {
  double sum = static_cast<double>(edit.new_nodes + edit.gone.size());
  for (const Edit::Change& change : edit.changes) {
    const double weight = std::max(change.before.weight, change.after.weight);
    sum += edit.has_weights ? heaviness(constants, weight) : 1;
  }
  return sum;
}

bool parameters_hold(const Moment& next, const Tuning::Updates& tuning) {
  const Arrears& arrears = next.arrears;
  return arrears.stale < tuning.slight * static_cast<double>(next.graph.num_edges()) &&
         (traits_of(next.constants.model).counts_loads ||
          arrears.stale <= tuning.stale_background * static_cast<double>(arrears.uncovered));
}

bool may_be_local(const Moment& next, bool has_changed, const Options& options,
                  const Tuning::Updates& tuning) {
  // Under a time limit, a whole search that does not fit into it would be begun in every update.
  const bool is_search_due = next.arrears.backlog.drift >= tuning.upheaval && !options.time_limit;
  if (next.is_raw || is_search_due) return false;
  return !has_changed ||
         (next.graph.num_edges() > tuning.few_edges && parameters_hold(next, tuning));
}

void add_changes(std::span<const Edge> edges, const Graph& graph, Difference& difference) {
  for (const auto [u, v] : edges) {
    ++difference.changes[u];
    difference.changes[v] += u != v ? 1 : 0;
    if (std::ranges::binary_search(graph.neighbors(u), v)) difference.added.push_back({u, v});
  }
}

absl::StatusOr<Moment> mend_whole(Pool& pool, const Moment& now, const LiveGraph& next,
                                  std::vector<Edge> changed, double drift, const Options& options,
                                  const Tuning& tuning) {
  pool.ledger().enter("compare");
  const Moment::Compact compact = next.compact(pool);
  const Graph& graph = compact->input.graph;
  const Renumbering ids = next.renumbering(pool);
  std::vector<Edge> deferred = now.arrears.journal.listed(ids);
  Difference difference = {pool.filled<NodeId>(graph.num_nodes(), 0),
                           {},
                           share_of(changed.size() + deferred.size(), graph.num_edges())};
  Journal batch;
  batch.add(std::move(changed));
  add_changes(batch.listed(ids), graph, difference);
  difference.wear_out(graph, carry_over(pool, {now.arrears.backlog.nodes}, ids).front());
  std::vector<NodeId> urgent = difference.worn(graph);
  add_changes(deferred, graph, difference);
  merge_sort(pool, difference.added,
             [](Edge a, Edge b) { return std::pair(a.u, a.v) < std::pair(b.u, b.v); });
  difference.added.erase(std::unique(difference.added.begin(), difference.added.end()),
                         difference.added.end());

  ListedCover earlier = now.cover.list(pool, now.graph.num_slots());
  earlier.parameters.constants = now.constants;
  const Fitted::Made fitted =
      Fitted::mend(pool, {earlier.cover, earlier.ids, ids, difference, drift, &earlier.parameters},
                   graph, options, &tuning);
  if (!fitted.ok()) return fitted.status();
  Result result = (*fitted)->result();
  // What windows have seen to is not urgent.
  const bool is_cut_short = result.outcome != Outcome::kFinished;
  if (is_cut_short) result.backlog.nodes = std::move(urgent);
  Moment later(pool, compact, std::move(result), (*fitted)->parameters(pool), options);
  if (is_cut_short) later.arrears.journal.add(std::move(deferred));
  return later;
}

// A cover that was made under other options must face a whole search.
absl::StatusOr<Moment> resume_under(Pool& pool, const Moment& now, const Options& options) {
  LiveGraph::Compact compact = *now.compact(pool);
  compact.input.graph = as_seen(compact.input.graph, options);
  ListedCover all = now.listed(pool);
  return resume_at(pool, std::make_shared<const LiveGraph::Compact>(std::move(compact)),
                   std::move(all.cover), std::move(all.ids), options, {now.backlog().nodes, 1});
}

}  // namespace

absl::StatusOr<Moment> resume_at(Pool& pool, Moment::Compact compact, Cover cover, StableIds ids,
                                 const Options& options, Backlog backlog) {
  const Fitted::Made fitted =
      Fitted::score(pool, compact->input.graph, std::move(cover), std::move(ids), options);
  if (!fitted.ok()) return fitted.status();
  Result result = (*fitted)->result();
  Parameters parameters = (*fitted)->parameters(pool);
  if (traits_of(options.model).fits_nodes) unfit(parameters, compact->input.graph, backlog.nodes);
  result.backlog = std::move(backlog);
  return Moment(pool, std::move(compact), std::move(result), std::move(parameters), options);
}

absl::StatusOr<Moment> advance(Pool& pool, const Moment& now, const Batch& batch,
                               const Options& options, const Tuning& tuning, Twins twins) {
  if (now.made_under != shaping_options(options)) {
    const absl::StatusOr<Moment> fitted = resume_under(pool, now, options);
    return fitted.ok() ? advance(pool, *fitted, batch, options, tuning, twins) : fitted.status();
  }
  const Stopwatch clock;
  const absl::StatusOr<Edit> edit = edit_of(pool, now.graph, batch, uses_weights(options), twins);
  if (!edit.ok()) return edit.status();
  std::vector<Edge> changed = changed_edges(*edit);
  Moment next = now.next(now.graph.after(pool, *edit));
  const double staleness = staleness_of(*edit, now.constants);
  next.arrears.stale += staleness;
  double& drift = next.arrears.backlog.drift;
  drift = std::min(drift + share_of(changed.size(), next.graph.num_edges()), 1.0);

  const bool has_changed = staleness > 0 || !now.arrears.backlog.nodes.empty();
  if (may_be_local(next, has_changed, options, tuning.updates)) {
    const absl::StatusOr<bool> is_done = mend_locally(pool, next, *edit, options, tuning);
    if (!is_done.ok()) return is_done.status();
    if (*is_done) {
      next.arrears.journal.add(std::move(changed));
      next.deeds.times = {{"window", clock.seconds()}};
      if (options.on_progress) options.on_progress({"window", 1, next.cover.size(), next.ratio});
      return next;
    }
  }
  return mend_whole(pool, now, next.graph, std::move(changed), drift, options, tuning);
}

absl::StatusOr<std::vector<Membership>> place_among(const Moment& now,
                                                    std::span<const NodeId> neighbors,
                                                    std::span<const double> weights,
                                                    const Options& options) {
  const NodeId newcomer = now.graph.num_nodes();
  Batch batch = {.weights = {weights.begin(), weights.end()}, .new_nodes = 1};
  if (now.graph.has_labels() && newcomer > 0) batch.new_labels = {""};
  std::vector<NodeId> ends(neighbors.begin(), neighbors.end());
  if (weights.empty()) sort_unique(ends);
  for (const NodeId v : ends) {
    if (v >= newcomer) {
      return absl::InvalidArgumentError(
          absl::StrCat("a neighbour is node ", v, ", but there are ", newcomer, " nodes"));
    }
    batch.added.push_back({newcomer, v});
  }
  if (weights.empty() && now.graph.has_weights())
    batch.weights.assign(ends.size(), ordinary_weight(now.constants));
  Pool pool(1);
  const absl::StatusOr<Edit> edit =
      edit_of(pool, now.graph, batch, now.graph.has_weights(), Twins::kAllowed);
  if (!edit.ok()) return edit.status();
  if (neighbors.empty() || now.cover.size() == 0) return std::vector<Membership>();
  if (staleness_of(*edit, now.constants) >
      static_cast<double>(now.graph.num_edges() + newcomer + 1))
    return absl::InvalidArgumentError("the newcomer's edges outweigh the whole graph");

  Options placing = {.seed = options.seed, .model = now.constants.model};
  placing.assign_all = options.assign_all;
  Moment next = now.next(now.graph.after(pool, *edit));
  absl::Status status =
      place_locally(next, *edit, placing, tuning_for(options.preset, placing.model));
  if (!status.ok()) return status;
  std::vector<Membership> found = memberships_at(next, now.graph.num_slots());
  std::erase_if(found, [&](Membership each) { return each.id >= now.cover.next_id(); });
  return found;
}

}  // namespace moses
