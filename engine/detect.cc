// Checks the caller's input, translates between the graph's nodes and the search graph's, and picks
// the model's solver.
#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/model/degree_corrected_model.h"
#include "engine/model/moses_model.h"
#include "engine/run.h"
#include "engine/solver.h"

namespace moses {
namespace {

// Calls body(solver) with the model's solver.
template <typename Body>
auto with_solver(Model model, Body&& body) -> decltype(body(Solver<MosesModel>())) {
  try {
    switch (model) {
      case Model::kMoses:
        return body(Solver<MosesModel>());
      case Model::kDegreeCorrected:
        return body(Solver<DegreeCorrectedModel>());
    }
    return absl::InvalidArgumentError("there is no such model");
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("out of memory");
  }
}

absl::Status check_threads(int threads) {
  if (threads >= 0) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("threads is ", threads, ", and cannot be negative"));
}

// The cover on the search graph's nodes, with members ascending.
absl::StatusOr<Cover> to_search_graph(Pool& pool, const Graph& graph,
                                      const SearchGraph& search_graph, const Cover& cover) {
  Cover inner(cover.size());
  const auto faults = pool.gather<absl::Status>(cover.size(), 64, [&](std::size_t q, auto& out) {
    Community& members = inner[q] = cover[q];
    std::ranges::sort(members);
    if (!members.empty() && members.back() >= graph.num_nodes()) {
      out.push_back(absl::InvalidArgumentError(
          absl::StrCat("community ", q, " names node ", members.back(), ", but the graph has only ",
                       graph.num_nodes(), " nodes")));
    } else if (const auto twice = std::ranges::adjacent_find(members); twice != members.end()) {
      out.push_back(absl::InvalidArgumentError(
          absl::StrCat("community ", q, " names node ", *twice, " twice")));
    } else {
      std::erase_if(members, [&](NodeId v) { return graph.degree(v) == 0; });
      for (NodeId& v : members) v = search_graph.internal(v);
      std::ranges::sort(members);
    }
  });
  if (!faults.empty()) return faults.front();
  return inner;
}

// The search starts from a set of communities, so their order and their repeats must not matter.
Cover as_start(Cover cover) {
  std::erase_if(cover, [](const Community& members) { return members.size() < 2; });
  std::ranges::sort(cover);
  cover.erase(std::unique(cover.begin(), cover.end()), cover.end());
  return cover;
}

}  // namespace

absl::StatusOr<Result> detect(const Graph& graph, const Options& options) {
  if (absl::Status status = check_threads(options.threads); !status.ok()) return status;
  Pool pool(options.threads);
  return detect(pool, graph, options);
}

absl::StatusOr<Fit> score(const Graph& graph, const Cover& cover, Model model, int threads) {
  if (absl::Status status = check_threads(threads); !status.ok()) return status;
  Pool pool(threads);
  return score(pool, graph, cover, model);
}

absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options) {
  return detect(pool, graph, options, tuning_for(options.preset));
}

absl::StatusOr<Result> detect(Pool& pool, const Graph& graph, const Options& options,
                              const Tuning& tuning) {
  if (options.time_limit && !(*options.time_limit >= 0)) {
    return absl::InvalidArgumentError("the time limit must be zero or more seconds");
  }
  return with_solver(options.model, [&](auto solver) -> absl::StatusOr<Result> {
    const std::size_t earlier_phases = pool.ledger().phases().size();
    pool.ledger().enter("prepare");
    Monitor monitor(pool, options);
    // The reference is a baseline, and must not move with the other engine's speed-ups.
    const bool is_reference = options.engine == Engine::kReference;
    const SearchGraph search_graph(
        pool, graph, is_reference ? SearchGraph::Order::kGiven : SearchGraph::Order::kQuickest);
    absl::StatusOr<Cover> initial =
        to_search_graph(pool, graph, search_graph, options.initial_cover);
    if (!initial.ok()) return initial.status();

    absl::StatusOr<Result> result =
        solver.detect(pool, search_graph, as_start(*std::move(initial)), options, tuning, monitor);
    if (!result.ok()) return result;
    const std::vector<PhaseRecord> phases = pool.ledger().phases();
    for (const PhaseRecord& phase : std::span(phases).subspan(earlier_phases)) {
      result->times.push_back({phase.name, phase.wall});
    }
    return result;
  });
}

absl::StatusOr<Fit> score(Pool& pool, const Graph& graph, const Cover& cover, Model model) {
  return with_solver(model, [&](auto solver) -> absl::StatusOr<Fit> {
    const SearchGraph search_graph(pool, graph);
    absl::StatusOr<Cover> inner = to_search_graph(pool, graph, search_graph, cover);
    if (!inner.ok()) return inner.status();
    return solver.score(pool, search_graph, *std::move(inner), cover);
  });
}

}  // namespace moses
