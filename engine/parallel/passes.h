// The passes that a search is made of. Each cuts its work into batches, proposes on the frozen
// state in parallel, and hands the proposals to a reconciler. No batch depends on the threads.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "engine/monitor.h"
#include "engine/parallel/commit/community_reconciler.h"
#include "engine/parallel/commit/node_reconciler.h"
#include "engine/parallel/propose/community_proposer.h"
#include "engine/parallel/propose/node_proposer.h"
#include "engine/parallel/seeds.h"

namespace moses {

enum class Seeding { kUsualRate, kAlsoDenser };
enum class Scope { kChanged, kAll };

template <CommunityModel M>
class Passes {
 public:
  Passes(Pool& pool, State<M>& state, Monitor& monitor, const Tuning& tuning, std::uint64_t seed)
      : pool_(pool),
        state_(state),
        graph_(state.graph()),
        monitor_(monitor),
        tuning_(tuning),
        seed_(seed),
        seeds_(graph_.num_arcs(), seed, tuning.batches),
        activity_(pool, graph_.num_nodes(), state.num_ids()),
        community_reconciler_(pool, state, activity_),
        node_reconciler_(pool, state, activity_),
        community_proposers_(pool, [this] { return CommunityProposer<M>(state_, tuning_); }),
        node_proposers_(pool, [this] { return NodeProposer<M>(state_, tuning_); }),
        tuned_(pool.filled<Activity::Time>(graph_.num_nodes(), 0)) {}

  // For each of the next seeds, what an edge gains from the community grown from it. Nothing is
  // committed. It takes fewer seeds where the communities are large.
  std::vector<double> probe(std::size_t lookahead) {
    std::vector<double> gains;
    for (std::size_t edges = 0;
         gains.size() < tuning_.start.most_seeds && edges < tuning_.start.enough_edges;) {
      const std::size_t done = gains.size();
      gains.resize(std::max(2 * done, tuning_.start.fewest_seeds));
      edges += pool_.sum<std::size_t>(gains.size() - done, 1, [&](std::size_t i, int worker) {
        const Proposal proposal =
            community_proposers_[worker].expand(seeds_.arc(done + i), false, lookahead, 0);
        if (!proposal || proposal->changes.empty()) return std::size_t{0};
        gains[done + i] = to_nats(proposal->gain) / static_cast<double>(proposal->changes.size());
        return proposal->changes.size();
      });
    }
    return gains;
  }

  // Draws so many arcs, and grows a community from each that no community explains.
  void expand(ArcId draws, std::size_t lookahead, Seeding seeding) {
    while (draws > 0 && !monitor_.should_stop()) {
      const std::size_t batch = std::min<ArcId>(draws, seeds_.batch());
      const Score count_bonus = state_.count_change(1);
      auto proposals =
          propose<CommunityProposal<M>>(batch, grain(batch), [&](std::size_t ticket, int worker) {
            const ArcId arc = seeds_.arc(ticket);
            if (state_.load(arc) != 0 || monitor_.should_stop()) return Proposal();
            const bool denser = seeding == Seeding::kAlsoDenser && ticket % 2 == 1;
            return community_proposers_[worker].expand(arc, denser, lookahead, count_bonus);
          });
      const std::size_t edges = count_changes<M>(proposals);
      seeds_.advance({batch, proposals.size(), community_reconciler_.commit(proposals), edges});
      draws -= batch;
    }
  }

  // Tunes each node that changed, or more than `share` of whose neighbours did. A batch takes
  // short runs of nodes from all over the graph.
  void tune(double share) {
    const std::size_t run = graph_.grain(tuning_.batches.arcs_per_run);
    const std::size_t runs = Pool::count_blocks(graph_.num_nodes(), run);
    const std::size_t batches =
        std::max(tuning_.batches.fewest_tunings, runs / tuning_.batches.runs_per_tuning);
    const std::size_t nodes = Pool::count_blocks(runs, batches) * run;
    for (std::size_t batch = 0; batch < batches && !monitor_.should_stop(); ++batch) {
      auto proposals = propose<NodeProposal<M>>(nodes, run, [&](std::size_t i, int worker) {
        std::optional<NodeProposal<M>> proposal;
        const std::size_t v = (i / run * batches + batch) * run + i % run;
        if (v >= graph_.num_nodes() || !is_unsettled(v, share)) return proposal;
        tuned_[v] = activity_.now();
        if (!node_proposers_[worker].propose(v, proposal.emplace())) proposal.reset();
        return proposal;
      });
      node_reconciler_.commit(proposals);
    }
  }

  // Deletes the communities that lower the objective, and returns how many. It runs even when the
  // search must stop.
  std::size_t prune(Scope scope) {
    const std::size_t communities = state_.num_ids();
    auto proposals = propose<CommunityProposal<M>>(
        communities, grain(communities), [&](CommunityId q, int worker) {
          Activity::Time& visited = activity_.visits(q).pruned;
          const Activity::Time since = scope == Scope::kAll ? 0 : visited;
          if (activity_.count_changed_since(state_.community(q).members, since) == 0)
            return Proposal();
          visited = activity_.now();
          return community_proposers_[worker].remove(q);
        });
    return community_reconciler_.commit(proposals);
  }

  // Tries the revision on each community of which `share` of the members changed. Each batch is an
  // even sample of those, and one that gains under `least_gain` a try ends the pass.
  void revise(Revision revision, double share, Score least_gain) {
    const Buffer<CommunityId> due = list_due(revision, share);
    const std::size_t batches =
        Pool::count_blocks(due.size(), std::clamp(due.size() / 8, tuning_.batches.fewest_revisions,
                                                  tuning_.batches.most_revisions));
    const std::size_t first_batch = activity_.now();
    for (std::size_t batch = 0; batch < batches && !monitor_.should_stop(); ++batch) {
      const std::size_t offset = (first_batch + batch) % batches;
      const std::size_t tries = Pool::count_blocks(due.size() - offset, batches);
      auto proposals =
          propose<CommunityProposal<M>>(tries, grain(tries), [&](std::size_t i, int worker) {
            const CommunityId q = due[i * batches + offset];
            if (monitor_.should_stop()) return Proposal();
            last_visit(q, revision) = activity_.now();
            return community_proposers_[worker].revise(revision, q,
                                                       Random(mix(seed_) + activity_.now(), q));
          });
      const Score before = state_.objective();
      community_reconciler_.commit(proposals);
      if (state_.objective() - before < least_gain * static_cast<Score>(tries)) break;
    }
  }

 private:
  using Proposal = typename CommunityProposer<M>::Proposal;

  // The proposals that make(i, worker) has for each i below n, in order.
  template <typename T, typename Make>
  Buffer<T> propose(std::size_t n, std::size_t grain, Make&& make) {
    return pool_.gather<T>(n, grain, [&](std::size_t i, std::vector<T>& out, int worker) {
      if (auto proposal = make(i, worker)) out.push_back(*std::move(proposal));
    });
  }

  // Proposals differ much in cost, so there are many tasks for each core.
  static std::size_t grain(std::size_t proposals) { return 1 + proposals / 2048; }

  bool is_unsettled(NodeId v, double share) const {
    if (activity_.changed_since(v, tuned_[v] + 1)) return true;
    const std::size_t changed = activity_.count_changed_since(graph_.neighbors(v), tuned_[v]);
    return static_cast<double>(changed) > share * graph_.degree(v);
  }

  Activity::Time& last_visit(CommunityId q, Revision revision) {
    return activity_.visits(q).revised[static_cast<std::size_t>(revision)];
  }

  Buffer<CommunityId> list_due(Revision revision, double share) {
    return pool_.gather<CommunityId>(state_.num_ids(), 256, [&](CommunityId q, auto& out) {
      const RatedCommunity<M>& community = state_.community(q);
      const auto changed =
          activity_.count_changed_since(community.members, last_visit(q, revision));
      if (community.mass.size > 0 && static_cast<double>(changed) >= share * community.mass.size) {
        out.push_back(q);
      }
    });
  }

  Pool& pool_;
  State<M>& state_;
  const SearchGraph& graph_;
  Monitor& monitor_;
  const Tuning& tuning_;
  std::uint64_t seed_;
  Seeds seeds_;
  Activity activity_;
  CommunityReconciler<M> community_reconciler_;
  NodeReconciler<M> node_reconciler_;
  PerWorker<CommunityProposer<M>> community_proposers_;
  PerWorker<NodeProposer<M>> node_proposers_;
  Buffer<Activity::Time> tuned_;  // when each node was last tuned
};

}  // namespace moses
