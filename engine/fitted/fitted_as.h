// The part of a Fitted that knows its model. A subclass adds the search.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "engine/control/monitor.h"
#include "engine/fitted/fitted.h"
#include "engine/parallel/focus.h"
#include "engine/parallel/propose/assignment.h"
#include "engine/state/describe.h"
#include "graph/runtime/runs.h"

namespace moses {

template <CommunityModel M>
class FittedAs : public Fitted {
 public:
  explicit FittedAs(Layout layout) : Fitted(std::move(layout)) {}

 protected:
  using Load = typename M::Load;
  using Found = std::unique_ptr<State<M>>;

  const State<M>& state() const { return *state_; }

  virtual M make_model(Pool& pool, const Options& options) const = 0;
  virtual absl::StatusOr<Found> search_all(const Run& run, M model, Cover initial) const = 0;
  virtual void search_part(const Run& run, State<M>& state, const Focus& focus) const = 0;

 private:
  absl::Status find(const Run& run, Cover initial) final {
    absl::StatusOr<Found> found =
        search_all(run, make_model(run.pool, run.options), std::move(initial));
    if (!found.ok()) return found.status();
    state_ = *std::move(found);
    return absl::OkStatus();
  }

  // Mending cannot leave a poor start behind. So where a whole search costs little more, one is
  // made too, and wins if it is clearly better.
  absl::Status follow(const Run& run, Cover carried, const Fit* parameters, const Change& change,
                      bool is_whole) final {
    if (carried.size() != run.options.count.value_or(carried.size()))
      return find(run, std::move(carried));
    M model = make_model(run.pool, run.options);
    std::optional<M> unfitted;
    if (change.focus.deserves_whole_search(carried.empty())) unfitted.emplace(model);
    std::vector<Load> rates;
    if constexpr (requires { model.resume(run.pool, *parameters); })
      rates = model.resume(run.pool, *parameters);
    state_ =
        std::make_unique<State<M>>(run.pool, graph_, std::move(model), std::move(carried), rates,
                                   is_whole ? carry_loads(run.pool, change) : Buffer<Load>());
    if (!change.focus.is_empty()) search_part(run, *state_, change.focus);
    end_phase(run, "refit");
    if (!unfitted || run.monitor.should_stop()) return absl::OkStatus();
    absl::StatusOr<Found> whole = search_all(run, *std::move(unfitted), {});
    if (whole.ok() && !run.monitor.should_stop() &&
        (*whole)->ratio() <= state_->ratio() - run.tuning.updates.clearly_better)
      state_ = *std::move(whole);
    return absl::OkStatus();
  }

  // Counting the loads would be the largest cost of a small update. Where they are plain counts,
  // and both states have the arcs in the caller's order, the earlier state's serve.
  Buffer<Load> carry_loads(Pool& pool, const Change& change) const {
    const auto* const earlier = dynamic_cast<const FittedAs*>(change.earlier.fitted);
    if (M::kRatesDiffer || earlier == nullptr || !earlier->graph_.keeps_arcs() ||
        !graph_.keeps_arcs())
      return {};
    const Graph& before = change.earlier.graph;
    const Graph& after = change.graph;
    const Renumbering& renumbering = change.renumbering;
    const Load* const known = earlier->state_->loads();
    Buffer<Load> loads = pool.filled(after.num_arcs(), State<M>::kUncounted);
    const auto is_untouched = [&](NodeId v) {
      return renumbering[v] != Renumbering::kGone && change.difference.changes[renumbering[v]] == 0;
    };
    const auto copy_rows = [&](NodeId first, NodeId end) {
      std::copy(known + before.first_arc(first), known + before.first_arc(end),
                loads.data() + after.first_arc(renumbering[first]));
    };
    const auto match_row = [&](NodeId former) {
      const NodeId u = renumbering[former];
      if (u == Renumbering::kGone) return;
      const std::span<const NodeId> row = after.neighbors(u);
      for (ArcId arc = before.first_arc(former); arc < before.first_arc(former + 1); ++arc) {
        const NodeId v = renumbering[before.head(arc)];
        if (const auto at = std::ranges::lower_bound(row, v); at != row.end() && *at == v)
          loads[after.first_arc(u) + (at - row.begin())] = known[arc];
      }
    };
    split_by_touch(pool, before.num_nodes(), is_untouched, copy_rows, match_row);
    return loads;
  }

  void fit(Pool& pool, Cover cover, const Options& options) final {
    state_ = std::make_unique<State<M>>(pool, graph_, make_model(pool, options), std::move(cover));
  }

  void assign_all(const Run& run) final {
    Cover whole =
        Assignment<M>(run.pool, *state_, run.tuning.choices).cover(run.options.count.has_value());
    M model = state_->model();
    state_.reset();
    state_ = std::make_unique<State<M>>(run.pool, graph_, std::move(model), std::move(whole));
  }

  void end_phase(const Run& run, std::string_view phase) const final {
    run.monitor.phase(phase, *state_, [] {});
  }

  std::size_t num_ids() const final { return state_->num_ids(); }
  std::span<const NodeId> members(CommunityId q) const final {
    return state_->community(q).members;
  }

  absl::Status describe(Pool& pool, std::span<const CommunityId> ids) final {
    absl::StatusOr<Fit> fit = moses::describe(pool, *state_, ids, result_.cover);
    if (!fit.ok()) return fit.status();
    result_.fit = *std::move(fit);
    result_.covered_edges = count_covered_edges(pool, *state_);
    return absl::OkStatus();
  }

  std::vector<Membership> memberships(NodeId v) const final {
    std::vector<Membership> found;
    for (const Score strength : strengths_of(*state_, v))
      found.push_back({state_->memberships(v).begin()[found.size()], to_nats(strength)});
    return found;
  }

  void release(Pool& pool) final { state_->release(pool); }

  std::unique_ptr<State<M>> state_;
};

}  // namespace moses
