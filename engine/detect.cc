// Checks the caller's input, translates between the graph's nodes and the search graph's, and picks
// the model's solver.
#include <algorithm>
#include <cmath>
#include <new>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/model/degree_corrected_model.h"
#include "engine/model/groups_model.h"
#include "engine/model/moses_model.h"
#include "engine/run.h"
#include "engine/solver.h"
#include "graph/change/difference.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

// Calls body(model), with the model that the options name.
template <typename Body>
auto with_model(Pool& pool, const SearchGraph& graph, const Options& options, Body&& body)
    -> decltype(body(MosesModel(pool, graph))) {
  switch (options.model) {
    case Model::kMoses:
      return body(MosesModel(pool, graph));
    case Model::kDegreeCorrected:
      return body(DegreeCorrectedModel(pool, graph));
    case Model::kGroups:
      return body(GroupsModel(pool, graph, options.resolution.value_or(1)));
  }
  return absl::InvalidArgumentError("there is no such model");
}

// The reference is a baseline, and must not move with the other engine's speed-ups. The groups
// model walks whole rows, so renumbering would only cost it a copy of the arcs and their weights.
SearchGraph::Order order_for(const Options& options) {
  const bool is_given = options.engine == Engine::kReference || options.model == Model::kGroups;
  return is_given ? SearchGraph::Order::kGiven : SearchGraph::Order::kQuickest;
}

// The degree-corrected fit takes every way back.
SearchGraph::Reverses reverses_for(const Difference* difference, const Options& options,
                                   const Tuning& tuning) {
  const bool takes_few = difference != nullptr && options.model != Model::kDegreeCorrected &&
                         difference->share < tuning.updates.few_reverses;
  return takes_few ? SearchGraph::Reverses::kSearched : SearchGraph::Reverses::kListed;
}

// The cover on the search graph's nodes, with members ascending.
absl::StatusOr<Cover> to_search_graph(Pool& pool, const Graph& graph,
                                      const SearchGraph& search_graph, const Cover& cover) {
  Cover inner(cover.size());
  const auto faults = pool.gather<absl::Status>(cover.size(), 64, [&](std::size_t q, auto& out) {
    Community& members = inner[q] = cover[q];
    ensure_sorted(members);
    if (!members.empty() && members.back() >= graph.num_nodes()) {
      out.push_back(absl::InvalidArgumentError(
          absl::StrCat("community ", q, " names node ", members.back(), ", but the graph has only ",
                       graph.num_nodes(), " nodes")));
    } else if (const auto twice = std::ranges::adjacent_find(members); twice != members.end()) {
      out.push_back(absl::InvalidArgumentError(
          absl::StrCat("community ", q, " names node ", *twice, " twice")));
    } else {
      for (NodeId& v : members) v = search_graph.internal(v);
      std::erase(members, SearchGraph::kIsolated);
      ensure_sorted(members);
    }
  });
  if (!faults.empty()) return faults.front();
  return inner;
}

// The search starts from a set of communities, so their order and their repeats must not matter.
Start as_start(Pool& pool, Cover cover, const Fit* fit, Overlaps* overlaps) {
  Buffer<CommunityId> order(cover.size());
  std::iota(order.begin(), order.end(), 0);
  merge_sort(pool, order, [&](CommunityId p, CommunityId q) { return cover[p] < cover[q]; });
  Start start = {.cover = {}, .fit = {}, .overlaps = overlaps};
  if (fit != nullptr)
    start.fit = {.p_out = fit->p_out,
                 .gains = {},
                 .densities = {},
                 .strengths = {},
                 .weights = fit->weights};
  for (const CommunityId q : order) {
    if (cover[q].size() < 2) continue;
    if (!start.cover.empty() && start.cover.back() == cover[q]) {
      if (overlaps != nullptr) overlaps->clear();  // They count the repeat.
      continue;
    }
    start.cover.push_back(std::move(cover[q]));
    if (fit != nullptr) start.fit->densities.push_back(fit->densities[q]);
  }
  return start;
}

absl::StatusOr<Result> search(Pool& pool, const Graph& graph, Carried carried,
                              const Difference* difference, const Options& options,
                              const Tuning& tuning) try {
  if (absl::Status status = check_options(options); !status.ok()) return status;
  const std::size_t earlier_phases = pool.ledger().phases().size();
  pool.ledger().enter("prepare");
  Monitor monitor(pool, options);
  const SearchGraph search_graph(pool, graph, order_for(options),
                                 reverses_for(difference, options, tuning));
  absl::StatusOr<Cover> initial = to_search_graph(pool, graph, search_graph, carried.cover);
  if (!initial.ok()) return initial.status();
  if (carried.overlaps != nullptr && (options.model != Model::kMoses || !search_graph.keeps_arcs()))
    *std::exchange(carried.overlaps, nullptr) = {};
  std::optional<Focus> focus;
  if (difference != nullptr)
    focus.emplace(pool, search_graph, *difference, tuning.updates, options.seed);

  absl::StatusOr<Result> result = with_model(pool, search_graph, options, [&]<typename M>(M model) {
    return Solver<M>::detect(pool, search_graph, std::move(model),
                             as_start(pool, *std::move(initial), carried.fit, carried.overlaps),
                             focus, options, tuning, monitor);
  });
  if (!result.ok()) return result;
  const std::vector<PhaseRecord> phases = pool.ledger().phases();
  for (const PhaseRecord& phase : std::span(phases).subspan(earlier_phases)) {
    result->times.push_back({phase.name, phase.wall});
  }
  return result;
} catch (const std::bad_alloc&) {
  return absl::ResourceExhaustedError("out of memory");
}

}  // namespace

absl::StatusOr<Result> detect(const Graph& graph, const Options& options) {
  if (absl::Status status = check_threads(options.threads); !status.ok()) return status;
  Pool pool(options.threads);
  return detect(pool, graph, options);
}

absl::StatusOr<Fit> score(const Graph& graph, const Cover& cover, Model model, int threads,
                          std::optional<double> resolution) {
  if (absl::Status status = check_threads(threads); !status.ok()) return status;
  Pool pool(threads);
  return score(pool, graph, cover, model, resolution);
}

absl::Status check_threads(int threads) {
  if (threads >= 0) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("threads is ", threads, ", and cannot be negative"));
}

absl::Status check_options(const Options& options) {
  if (options.time_limit && !(*options.time_limit >= 0)) {
    return absl::InvalidArgumentError("the time limit must be zero or more seconds");
  }
  if (options.model != Model::kGroups && (options.count || options.resolution)) {
    return absl::InvalidArgumentError(
        absl::StrCat("only the groups model takes a ", options.count ? "count" : "resolution"));
  }
  if (options.model == Model::kGroups && options.engine == Engine::kReference) {
    return absl::InvalidArgumentError(
        "the reference engine is the paper's algorithm, which cannot search the groups model");
  }
  if (options.count == 0) return absl::InvalidArgumentError("the count must be 1 or more");
  const double resolution = options.resolution.value_or(1);
  if (resolution >= kMinResolution && resolution <= kMaxResolution) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat("the resolution must be from ", kMinResolution,
                                                 " to ", kMaxResolution, ", not ", resolution));
}

absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options) {
  return detect(pool, graph, options, tuning_for(options.preset, options.model));
}

absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options,
                              const Tuning& tuning) {
  return search(pool, graph, {options.initial_cover}, nullptr, options, tuning);
}

absl::StatusOr<Result> mend(Pool& pool, const Graph& graph, const Carried& carried,
                            const Difference& difference, const Options& options,
                            const Tuning& tuning) {
  return search(pool, graph, carried, &difference, options, tuning);
}

absl::StatusOr<Fit> score(Pool& pool, const Graph& graph, const Cover& cover, Model model,
                          std::optional<double> resolution) try {
  const Options options{.model = model, .resolution = resolution};
  if (absl::Status status = check_options(options); !status.ok()) return status;
  const SearchGraph search_graph(pool, graph, order_for(options));
  absl::StatusOr<Cover> inner = to_search_graph(pool, graph, search_graph, cover);
  if (!inner.ok()) return inner.status();
  return with_model(pool, search_graph, options, [&]<typename M>(M chosen) {
    return Solver<M>::score(pool, search_graph, std::move(chosen), *std::move(inner), cover);
  });
} catch (const std::bad_alloc&) {
  return absl::ResourceExhaustedError("out of memory");
}

}  // namespace moses
