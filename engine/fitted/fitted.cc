#include "engine/fitted/fitted.h"

#include <algorithm>
#include <limits>
#include <new>
#include <numeric>
#include <utility>

#include "engine/control/monitor.h"
#include "engine/control/options.h"
#include "engine/fitted/bounds.h"
#include "engine/fitted/covers.h"
#include "engine/parallel/focus.h"
#include "graph/change/succession.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

using Reverses = SearchGraph::Reverses;

}  // namespace

absl::Status out_of_memory() { return absl::ResourceExhaustedError("out of memory"); }

absl::Status check_cover(const Cover& cover, const StableIds& ids, const Graph& graph,
                         const char* name) {
  absl::Status status = check_members(cover, graph.num_nodes(), name);
  status.Update(check_ids(ids, cover.size()));
  return status;
}

absl::Status check_search(const Graph& graph, const Options& options) {
  absl::Status status = check_options(options);
  status.Update(check_cover(options.initial_cover, options.initial_ids, graph));
  return status;
}

Fitted::Layout Fitted::lay_out(Pool& pool, const Graph& graph, const Options& options,
                               Reverses reverses) {
  // The reference is a baseline, and must not move with the other engine's speed-ups.
  const bool keeps_order =
      options.engine == Engine::kReference || traits_of(options.model).keeps_order;
  return std::make_shared<const SearchGraph>(
      pool, as_seen(graph, options),
      keeps_order ? SearchGraph::Order::kGiven : SearchGraph::Order::kQuickest, reverses);
}

std::unique_ptr<Fitted> Fitted::make(Layout layout, Model model) {
  switch (model) {
    case Model::kMoses:
      return fitted_as_moses(std::move(layout));
    case Model::kDegreeCorrected:
      return fitted_as_degree_corrected(std::move(layout));
    case Model::kGroups:
      return fitted_as_groups(std::move(layout));
  }
  return nullptr;  // check_options has refused it
}

Fitted::Made Fitted::search(Pool& pool, const Graph& graph, const Options& options,
                            const Tuning* tuning) try {
  if (absl::Status status = check_search(graph, options); !status.ok()) return status;
  const std::size_t earlier_phases = pool.ledger().phases().size();
  pool.ledger().enter("prepare");
  Monitor monitor(pool, options);
  const Tuning preset = tuning_for(options.preset, options.model);
  const Run run = {pool, monitor, options, tuning != nullptr ? *tuning : preset};

  std::unique_ptr<Fitted> fitted = make(lay_out(pool, graph, options), options.model);
  absl::Status status = fitted->find_from_initial(run);
  if (!status.ok()) return status;
  fitted->result_.beyond_chance = fitted->verdict(run);
  status = fitted->conclude(run, earlier_phases);
  if (status.ok()) status = fitted->keep_initial_ids(pool, options);
  if (!status.ok()) return status;
  if (fitted->result_.outcome != Outcome::kFinished) fitted->result_.backlog.drift = 1;
  return fitted;
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

absl::StatusOr<Result> Fitted::search_cover(Pool& pool, Layout layout, const Options& options,
                                            const Tuning& tuning) {
  Monitor monitor(pool, options);
  const Run run = {pool, monitor, options, tuning};
  std::unique_ptr<Fitted> fitted = make(std::move(layout), options.model);
  absl::Status status = fitted->find_from_initial(run);
  if (status.ok()) status = fitted->list_cover(run);
  if (!status.ok()) return status;
  return result_of(pool, std::move(fitted));
}

Fitted::Made Fitted::settle(Pool& pool, Layout layout, Cover cover, const Options& options,
                            const Tuning& tuning) {
  Monitor monitor(pool, options);
  monitor.enter("refit");
  std::unique_ptr<Fitted> fitted = make(std::move(layout), options.model);
  fitted->fit(pool, std::move(cover), options, nullptr);
  absl::Status status = fitted->conclude({pool, monitor, options, tuning}, 0);
  if (status.ok()) status = fitted->keep_initial_ids(pool, options);
  if (!status.ok()) return status;
  return fitted;
}

std::optional<bool> Fitted::verdict_on(Pool& pool, Layout layout, Cover cover,
                                       const Options& options, const Tuning& tuning) {
  Monitor monitor(pool, options);
  const std::unique_ptr<Fitted> fitted = make(std::move(layout), options.model);
  make_canonical(pool, cover);
  fitted->fit(pool, std::move(cover), options, nullptr);
  return fitted->verdict({pool, monitor, options, tuning});
}

Fitted::Made Fitted::mend(Pool& pool, const Earlier& earlier, const Graph& graph,
                          const Options& options, const Tuning* tuning) try {
  const bool fits_nodes = traits_of(options.model).fits_nodes;
  const Difference& changed = earlier.difference;
  Cover carried = carry_over(pool, earlier.cover, earlier.renumbering);
  pool.for_each(carried.size(), 256, [&](std::size_t q) {
    std::erase_if(carried[q], [&](NodeId v) { return graph.degree(v) == 0; });
  });
  Parameters known;
  if (fits_nodes)
    known = carry_over(pool, *earlier.parameters, earlier.renumbering, graph.num_nodes());

  const std::size_t earlier_phases = pool.ledger().phases().size();
  pool.ledger().enter("prepare");
  Monitor monitor(pool, options);
  const Tuning preset = tuning_for(options.preset, options.model);
  const Run run = {pool, monitor, options, tuning != nullptr ? *tuning : preset};
  const bool takes_few = !fits_nodes && changed.share < run.tuning.updates.few_reverses;
  std::unique_ptr<Fitted> fitted =
      make(lay_out(pool, graph, options, takes_few ? Reverses::kSearched : Reverses::kListed),
           options.model);
  absl::StatusOr<Cover> start = to_search_graph(pool, fitted->graph_, carried);
  if (!start.ok()) return start.status();
  make_canonical(pool, *start, fits_nodes ? &known.rates : nullptr);
  const Focus focus(pool, fitted->graph_, changed, run.tuning.updates, options.seed);
  Backlog& backlog = fitted->result_.backlog;
  backlog.drift = std::min(earlier.drift, 1.0);
  absl::Status status =
      fitted->follow(run, *std::move(start), fits_nodes ? &known : nullptr, focus);
  if (status.ok()) status = fitted->conclude(run, earlier_phases);
  if (status.ok()) status = fitted->take_ids(pool, earlier.cover, earlier.ids, carried);
  if (!status.ok()) return status;
  if (fitted->result_.outcome != Outcome::kFinished) backlog.nodes = changed.worn(graph);
  return fitted;
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

std::unique_ptr<Fitted> Fitted::make(Pool& pool, const Window& window) {
  std::unique_ptr<Fitted> fitted =
      make(std::make_shared<const SearchGraph>(pool, window.graph, SearchGraph::Order::kGiven),
           window.whole.constants.model);
  fitted->open(pool, window);
  return fitted;
}

absl::StatusOr<MendedWindow> Fitted::mend(Pool& pool, const Window& window,
                                          const Difference& difference, const Options& options,
                                          Tuning tuning) {
  Monitor monitor(pool, options);
  const Monitor::Aside aside(monitor);
  const std::unique_ptr<Fitted> fitted = make(pool, window);
  tuning.updates.node_wear = std::numeric_limits<float>::min();
  MendedWindow mended =
      fitted->mend_window({pool, monitor, options, tuning},
                          Focus(pool, fitted->graph_, difference, tuning.updates, options.seed));
  if (!monitor.status().ok()) return monitor.status();
  mended.outcome = monitor.outcome();
  return mended;
}

std::vector<Membership> Fitted::memberships(Pool& pool, const Window& window, NodeId v) {
  return make(pool, window)->memberships_of(v);
}

Fitted::Made Fitted::score(Pool& pool, const Graph& graph, Cover cover, StableIds ids,
                           const Options& options, const Parameters* parameters) try {
  Options scoring;
  copy_options(options, scoring, Reach::kScored);
  absl::Status status = check_options(scoring);
  status.Update(check_cover(cover, ids, graph));
  if (!status.ok()) return status;
  std::unique_ptr<Fitted> fitted = make(lay_out(pool, graph, scoring), scoring.model);
  absl::StatusOr<Cover> inner = to_search_graph(pool, fitted->graph_, cover);
  if (!inner.ok()) return inner.status();
  fitted->fit(pool, *std::move(inner), scoring,
              traits_of(scoring.model).fits_nodes ? parameters : nullptr);
  fitted->order_.resize(cover.size());
  std::iota(fitted->order_.begin(), fitted->order_.end(), 0);
  fitted->result_.cover = std::move(cover);
  fitted->result_.ids = std::move(ids);
  if (status = fitted->describe(pool, fitted->order_); !status.ok()) return status;
  return fitted;
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

absl::Status Fitted::find_from_initial(const Run& run) {
  absl::StatusOr<Cover> initial = to_search_graph(run.pool, graph_, run.options.initial_cover);
  if (!initial.ok()) return initial.status();
  make_canonical(run.pool, *initial);
  return find(run, *std::move(initial));
}

absl::Status Fitted::keep_bounds(const Run& run) {
  if (!run.options.min_members && !run.options.max_members) return absl::OkStatus();
  run.monitor.enter("bound");
  const Bounds bounds(run.options);
  const Buffer<Community> all =
      run.pool.gather<Community>(num_ids(), 256, [&](CommunityId q, auto& out) {
        if (!members(q).empty()) out.push_back(graph_.originals(members(q)));
      });
  if (std::ranges::all_of(all, [&](const Community& some) { return bounds.hold(some.size()); }))
    return absl::OkStatus();
  absl::StatusOr<Cover> cover = cut_to_size({.pool = run.pool,
                                             .monitor = run.monitor,
                                             .graph = graph_.given(),
                                             .tuning = run.tuning,
                                             .assigns_all = true},
                                            {all.begin(), all.end()}, bounds);
  if (cover.ok())
    cover =
        to_search_graph(run.pool, graph_,
                        grow_to_size(graph_.given(), *std::move(cover), bounds, run.tuning.bounds));
  if (!cover.ok()) return cover.status();
  make_canonical(run.pool, *cover);
  fit(run.pool, *std::move(cover), run.options, nullptr);
  end_phase(run, "bound");
  return absl::OkStatus();
}

absl::Status Fitted::list_cover(const Run& run) {
  Pool& pool = run.pool;
  if (!run.monitor.status().ok()) return run.monitor.status();
  if (run.options.assign_all) {
    run.monitor.enter("assign");
    assign_all(run);
    end_phase(run, "assign");
  }
  if (absl::Status status = keep_bounds(run); !status.ok()) return status;
  end_phase(run, "finish");  // The last one may have been of a search that lost.
  if (!run.monitor.status().ok()) return run.monitor.status();
  run.monitor.enter("finish");

  Cover by_id(num_ids());
  order_ = pool.gather<CommunityId>(by_id.size(), 1 + by_id.size() / 1024,
                                    [&](CommunityId q, auto& out) {
                                      by_id[q] = graph_.originals(members(q));
                                      if (!by_id[q].empty()) out.push_back(q);
                                    });
  merge_sort(pool, order_,
             [&](CommunityId p, CommunityId q) { return comes_first(by_id[p], by_id[q]); });
  result_.cover.resize(order_.size());
  pool.for_each(order_.size(), 4096,
                [&](std::size_t i) { result_.cover[i] = std::move(by_id[order_[i]]); });
  result_.outcome = run.monitor.outcome();
  return absl::OkStatus();
}

absl::Status Fitted::conclude(const Run& run, std::size_t earlier_phases) {
  if (absl::Status status = list_cover(run); !status.ok()) return status;
  result_.degree_dispersion = dispersion(run.pool);
  absl::Status described = describe(run.pool, order_);
  result_.times = times_since(run.pool, earlier_phases);
  return described;
}

std::vector<PhaseTime> times_since(Pool& pool, std::size_t phase) {
  const std::vector<PhaseRecord> phases = pool.ledger().phases();
  std::vector<PhaseTime> times;
  for (; phase < phases.size(); ++phase) times.push_back({phases[phase].name, phases[phase].wall});
  return times;
}

absl::Status Fitted::keep_initial_ids(Pool& pool, const Options& options) {
  const Cover& given = options.initial_cover;
  if (given.empty() && options.initial_ids.next == 0) return absl::OkStatus();
  absl::Status status = take_ids(pool, given, options.initial_ids, carry_over(pool, given, {}));
  result_.changes.clear();  // Those are an update's.
  return status;
}

absl::Status Fitted::take_ids(Pool& pool, const Cover& before, const StableIds& ids,
                              const Cover& carried) {
  Succession found =
      succeed(pool, graph_.num_original_nodes(), before, ids, carried, result_.cover);
  if (absl::Status status = check_next_id(found.ids); !status.ok()) return status;
  result_.ids = std::move(found.ids);
  result_.changes = std::move(found.changes);
  return absl::OkStatus();
}

absl::StatusOr<Result> Fitted::result_of(Pool& pool, Made made) try {
  if (!made.ok()) return made.status();
  (*made)->release(pool);
  return std::move((*made)->result_);
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

Parameters Fitted::parameters(Pool& pool) const { return parameters_of(pool, order_); }

}  // namespace moses
