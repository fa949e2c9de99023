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
  absl::Status follow(const Run& run, Cover carried, const Parameters* parameters,
                      const Focus& focus) final {
    double& drift = result_.backlog.drift;
    if (carried.size() != run.options.count.value_or(carried.size())) {
      absl::Status status = find(run, std::move(carried));
      drift = run.monitor.outcome() == Outcome::kFinished ? 0 : 1;
      return status;
    }
    M model = make_model(run.pool, run.options);
    std::optional<M> unfitted;
    if (focus.deserves_whole_search(carried.empty(), drift)) unfitted.emplace(model);
    resume(run.pool, std::move(model), std::move(carried), parameters);
    if (!focus.is_empty()) search_part(run, *state_, focus);
    end_phase(run, "refit");
    if (!unfitted) return absl::OkStatus();
    drift = 1;
    if (run.monitor.should_stop()) return absl::OkStatus();
    absl::StatusOr<Found> whole = search_all(run, *std::move(unfitted), {});
    if (run.monitor.should_stop()) return absl::OkStatus();
    drift = 0;
    if (whole.ok() && (*whole)->ratio() <= state_->ratio() - run.tuning.updates.clearly_better)
      state_ = *std::move(whole);
    return absl::OkStatus();
  }

  void resume(Pool& pool, M model, Cover cover, const Parameters* parameters) {
    std::span<const Load> rates;
    if constexpr (requires { model.resume(pool, *parameters); }) {
      if (parameters != nullptr) {
        model.resume(pool, *parameters);
        rates = parameters->rates;
      }
    }
    state_ = std::make_unique<State<M>>(pool, graph_, std::move(model), std::move(cover), rates);
  }

  void fit(Pool& pool, Cover cover, const Options& options, const Parameters* parameters) final {
    resume(pool, make_model(pool, options), std::move(cover), parameters);
    if (parameters != nullptr) state_->refit(pool, Effort::kConverge);
  }

  void open(Pool& pool, const Window& window) final {
    Surroundings<M> surroundings = {.exist = true, .rim = window.rim, .unseen = window.unseen};
    surroundings.partial.reserve(window.partial.size());
    for (const auto& [sums, print] : window.partial)
      surroundings.partial.push_back({M::mass_of(sums), print});
    const std::vector<Load> rates(window.rates.begin(), window.rates.end());
    state_ = std::make_unique<State<M>>(pool, graph_, M(graph_, window.whole, window.weights),
                                        window.cover, rates, std::move(surroundings));
  }

  MendedWindow mend_window(const Run& run, const Focus& focus) final {
    search_part(run, *state_, focus);
    MendedWindow mended;
    for (const RatedCommunity<M>& community : state_->communities()) {
      mended.cover.push_back(community.members);
      mended.rates.push_back(community.rate);
    }
    if (run.options.assign_all) mended.cover = assigned(run);
    mended.rates.resize(mended.cover.size(), state_->model().seed_rate());
    return mended;
  }

  Cover assigned(const Run& run) const {
    return Assignment<M>(run.pool, *state_, run.tuning.choices)
        .cover(run.options.count.has_value());
  }

  void assign_all(const Run& run) final {
    Cover whole = assigned(run);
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

  std::vector<Membership> memberships_of(NodeId v) const final {
    std::vector<Membership> found;
    for (const Score strength : strengths_of(*state_, v))
      found.push_back({state_->memberships(v).begin()[found.size()], to_nats(strength)});
    return found;
  }

  Parameters parameters_of(Pool& pool, std::span<const CommunityId> ids) const final {
    Parameters parameters = state_->model().parameters(pool);
    for (const CommunityId q : ids) parameters.rates.push_back(state_->community(q).rate);
    return parameters;
  }

  void release(Pool& pool) final { state_->release(pool); }

  std::unique_ptr<State<M>> state_;
};

}  // namespace moses
