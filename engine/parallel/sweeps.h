// The pass that tunes nodes, for any model. A batch takes short runs of nodes from all over the
// graph, so each is a fair sample. Only the hubs all go into one, as each batch waits for its
// largest.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "engine/control/monitor.h"
#include "engine/parallel/commit/node_reconciler.h"
#include "engine/parallel/focus.h"
#include "engine/parallel/tuning.h"

namespace moses {

template <CommunityModel M, typename Proposer>
class Sweeps {
 public:
  Sweeps(Pool& pool, State<M>& state, Activity& activity, Monitor& monitor, const Tuning& tuning)
      : pool_(pool),
        state_(state),
        graph_(state.graph()),
        activity_(activity),
        monitor_(monitor),
        batches_(tuning.batches),
        reconciler_(pool, state, activity),
        proposers_(pool, [&state, &tuning] { return Proposer(state, tuning); }),
        runs_(graph_.count_runs(batches_.arcs_per_run)),
        num_batches_(
            std::min(runs_, std::max(batches_.fewest_tunings, runs_ / batches_.runs_per_tuning))),
        hub_degree_(least_hub_degree()),
        hubs_(pool.gather<NodeId>(graph_.num_nodes(), 8 * Pool::kCheapGrain,
                                  [&](NodeId v, auto& out) {
                                    if (is_hub(v)) out.push_back(v);
                                  })),
        tuned_(pool.filled<Activity::Time>(graph_.num_nodes(), 0)) {}

  // So far.
  Work work() {
    Work sum = 0;
    proposers_.for_each([&](const Proposer& proposer) { sum += proposer.work(); });
    return sum;
  }

  // Takes the nodes that are not due as just tuned.
  void narrow_to(const Focus& focus) {
    pool_.for_each(tuned_.size(), Pool::kCheapGrain,
                   [&](NodeId v) { tuned_[v] = focus.is_due(v) ? 0 : activity_.now(); });
    activity_.tick();  // or the next commit would pass for their own
    inertia_ = focus.is_slight() ? focus.tuning().inertia : 0;
  }

  // Tunes each node that changed, or more than `share` of whose neighbours did. After each batch,
  // go_on(gain, work) may end the sweep.
  template <typename GoOn>
  void run(double share, GoOn&& go_on) {
    for (std::size_t left = num_batches_; left > 0 && !monitor_.should_stop(); --left) {
      const std::size_t batch = tunings_++ % num_batches_;
      const std::size_t runs = Pool::count_blocks(runs_ - batch, num_batches_);
      const std::size_t hubs = batch == 0 ? hubs_.size() : 0;
      const Work work_before = work();
      auto proposals =
          pool_.gather<NodeProposal<M>>(hubs + runs, 1, [&](std::size_t i, auto& out, int worker) {
            absl::InlinedVector<NodeId, 256> due;
            const auto list = [&](NodeId v) {
              if (state_.is_open(v) && is_unsettled(v, share)) due.push_back(v);
            };
            if (i < hubs) {  // The highest degrees go first.
              list(hubs_[hubs - 1 - i]);
            } else {
              graph_.for_nodes_of_run(runs_ - 1 - ((i - hubs) * num_batches_ + batch),
                                      batches_.arcs_per_run, [&](NodeId v) {
                                        if (!is_hub(v)) list(v);
                                      });
            }
            tune(due, proposers_[worker], out);
          });
      const Score before = state_.objective();
      reconciler_.commit(proposals);
      if (!go_on(state_.objective() - before, work() - work_before)) break;
    }
  }

 private:
  // Where degrees are even, all nodes might pass for hubs.
  ArcId least_hub_degree() const {
    if (!graph_.is_skewed()) return graph_.num_arcs();
    const std::size_t runs = runs_ / num_batches_ / batches_.hubs_per_tuning;
    return batches_.arcs_per_run * std::max(runs, batches_.least_hub_runs) + 1;
  }
  bool is_hub(NodeId v) const { return graph_.degree(v) >= hub_degree_; }

  // All the cache misses are started before the first node waits for one.
  void tune(std::span<const NodeId> due, Proposer& proposer, std::vector<NodeProposal<M>>& out) {
    for (const NodeId v : due) state_.prefetch_row(v);
    for (const NodeId v : due) state_.prefetch_neighbors(v);
    for (const NodeId v : due) {
      tuned_[v] = activity_.now();
      auto proposal = proposer.propose(v);
      if (proposal && overcomes_inertia(*proposal)) out.push_back(*std::move(proposal));
    }
  }

  bool overcomes_inertia(const NodeProposal<M>& proposal) const {
    return inertia_ == 0 || state_.memberships(proposal.node).size() == 0 ||
           proposal.edge_gain + membership_gain(state_, proposal) >
               inertia_ * std::ssize(proposal.flips);
  }

  bool is_unsettled(NodeId v, double share) const {
    const auto enough = static_cast<std::size_t>(share * graph_.degree(v)) + 1;
    return tuned_[v] == 0 || activity_.changed_since(v, tuned_[v] + 1) ||
           activity_.have_changed(graph_.neighbors(v), tuned_[v], enough);
  }

  Pool& pool_;
  State<M>& state_;
  const SearchGraph& graph_;
  Activity& activity_;
  Monitor& monitor_;
  const Tuning::Batches& batches_;
  NodeReconciler<M> reconciler_;
  PerWorker<Proposer> proposers_;
  std::size_t runs_;
  std::size_t num_batches_;  // in a sweep
  ArcId hub_degree_;
  Buffer<NodeId> hubs_;
  std::size_t tunings_ = 0;       // batches so far: a sweep begins where the last one ended
  Buffer<Activity::Time> tuned_;  // when each node was last tuned
  Score inertia_ = 0;
};

}  // namespace moses
