#include "engine/update/update.h"

#include <algorithm>
#include <new>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/run.h"
#include "graph/change/succession.h"
#include "graph/runtime/runs.h"

namespace moses {
namespace {

absl::Status check_members(const Cover& cover, NodeId nodes) {
  for (std::size_t q = 0; q < cover.size(); ++q) {
    if (const auto v = std::ranges::max_element(cover[q]); v != cover[q].end() && *v >= nodes) {
      return absl::InvalidArgumentError(absl::StrCat("community ", q, " names node ", *v,
                                                     ", but the earlier graph has only ", nodes,
                                                     " nodes"));
    }
  }
  return absl::OkStatus();
}

Fit carry_over(Pool& pool, const Fit& fit, const Renumbering& renumbering, NodeId nodes) {
  Fit carried = {.p_out = fit.p_out,
                 .gains = {},
                 .densities = fit.densities,
                 .strengths = {},
                 .weights = std::vector<double>(nodes)};
  pool.for_each(fit.weights.size(), Pool::kCheapGrain, [&](NodeId v) {
    if (renumbering[v] != Renumbering::kGone) carried.weights[renumbering[v]] = fit.weights[v];
  });
  return carried;
}

Overlaps carry_overlaps(Pool& pool, const Earlier& earlier, const Graph& graph,
                        const Renumbering& renumbering, const Difference& difference) {
  if (earlier.overlaps.empty()) return {};
  const Graph& before = earlier.graph;
  Overlaps carried(graph.num_arcs(), kUncounted);
  const auto is_untouched = [&](NodeId v) {
    return renumbering[v] != Renumbering::kGone && difference.changes[renumbering[v]] == 0;
  };
  const auto copy_rows = [&](NodeId first, NodeId end) {
    std::copy(earlier.overlaps.data() + before.first_arc(first),
              earlier.overlaps.data() + before.first_arc(end),
              carried.data() + graph.first_arc(renumbering[first]));
  };
  const auto match_row = [&](NodeId former) {
    const NodeId u = renumbering[former];
    if (u == Renumbering::kGone) return;
    const std::span<const NodeId> row = graph.neighbors(u);
    for (ArcId arc = before.first_arc(former); arc < before.first_arc(former + 1); ++arc) {
      const NodeId v = renumbering[before.head(arc)];
      if (const auto at = std::ranges::lower_bound(row, v); at != row.end() && *at == v)
        carried[graph.first_arc(u) + (at - row.begin())] = earlier.overlaps[arc];
    }
  };
  split_by_touch(pool, before.num_nodes(), is_untouched, copy_rows, match_row);
  return carried;
}

// Weights fitted to the new graph would explain the new edges before a community could. So the
// degree-corrected model mends with those of the earlier graph.
absl::StatusOr<Fit> earlier_fit(Pool& pool, const Earlier& earlier, const Renumbering& renumbering,
                                NodeId nodes) {
  if (earlier.fit != nullptr && earlier.fit->model == Model::kDegreeCorrected)
    return carry_over(pool, *earlier.fit, renumbering, nodes);
  Cover cover = earlier.cover;
  pool.for_each(cover.size(), 256, [&](std::size_t q) { std::ranges::sort(cover[q]); });
  const absl::StatusOr<Fit> fit = score(pool, earlier.graph, cover, Model::kDegreeCorrected);
  if (!fit.ok()) return fit.status();
  return carry_over(pool, *fit, renumbering, nodes);
}

Renumbering by_id(NodeId before, NodeId after) {
  Buffer<NodeId> ids(before, Renumbering::kGone);
  std::iota(ids.begin(), ids.begin() + std::min(before, after), 0);
  return Renumbering(std::move(ids));
}

}  // namespace

absl::Status check_update(const LabelledGraph& input, const Options& options) {
  if (options.engine == Engine::kReference)
    return absl::InvalidArgumentError("the reference engine cannot update a cover");
  if (input.labels.size() != 0 && input.labels.size() != input.graph.num_nodes()) {
    return absl::InvalidArgumentError(absl::StrCat("the graph has ", input.graph.num_nodes(),
                                                   " nodes, but ", input.labels.size(), " labels"));
  }
  absl::Status status = check_threads(options.threads);
  status.Update(check_options(options));
  return status;
}

absl::StatusOr<Result> update(Pool& pool, const Earlier& earlier, const Graph& graph,
                              const Renumbering& renumbering, const Options& options,
                              const Tuning& tuning, Overlaps* overlaps) {
  const auto as_seen = [&](const Graph& some) {
    return reads_weights(options.model) ? some : some.without_weights();
  };
  Cover carried = carry_over(pool, earlier.cover, renumbering);
  pool.for_each(carried.size(), 256, [&](std::size_t q) {
    std::erase_if(carried[q], [&](NodeId v) { return graph.degree(v) == 0; });
  });
  std::optional<Fit> fit;
  if (options.model == Model::kDegreeCorrected) {
    absl::StatusOr<Fit> known = earlier_fit(pool, earlier, renumbering, graph.num_nodes());
    if (!known.ok()) return known.status();
    fit = *std::move(known);
  }
  const Difference changed = difference(pool, as_seen(earlier.graph), as_seen(graph), renumbering);
  if (overlaps != nullptr) *overlaps = carry_overlaps(pool, earlier, graph, renumbering, changed);
  absl::StatusOr<Result> result =
      mend(pool, graph, {carried, fit ? &*fit : nullptr, overlaps}, changed, options, tuning);
  if (!result.ok()) return result;
  auto [ids, changes] =
      succeed(pool, graph.num_nodes(), earlier.cover, earlier.ids, carried, result->cover);
  if (ids.next > StableIds::kLargest + 1) return absl::OutOfRangeError("the ids are used up");
  result->ids = std::move(ids);
  result->changes = std::move(changes);
  return result;
}

absl::StatusOr<Result> update(Pool& pool, const LabelledGraph& before, const Cover& cover,
                              const StableIds& ids, const LabelledGraph& after,
                              const Options& options) {
  absl::Status status = check_update(before, options);
  status.Update(check_update(after, options));
  status.Update(check_members(cover, before.graph.num_nodes()));
  status.Update(check_ids(ids, cover.size()));
  const auto lacks_labels = [](const LabelledGraph& input) {
    return input.labels.size() < input.graph.num_nodes();
  };
  const bool is_by_id = lacks_labels(before) || lacks_labels(after);
  if (is_by_id && before.labels.size() + after.labels.size() > 0)
    status.Update(absl::InvalidArgumentError("only one of the two graphs has labels"));
  if (!status.ok()) return status;
  pool.ledger().enter("compare");
  return update(pool, {before.graph, cover, ids}, after.graph,
                is_by_id ? by_id(before.graph.num_nodes(), after.graph.num_nodes())
                         : Renumbering(pool, before.labels, after.labels),
                options, tuning_for(options.preset, options.model));
}

absl::StatusOr<Result> update(const LabelledGraph& before, const Cover& cover, const StableIds& ids,
                              const LabelledGraph& after, const Options& options) try {
  if (absl::Status status = check_threads(options.threads); !status.ok()) return status;
  Pool pool(options.threads);
  return update(pool, before, cover, ids, after, options);
} catch (const std::bad_alloc&) {
  return absl::ResourceExhaustedError("out of memory");
}

}  // namespace moses
