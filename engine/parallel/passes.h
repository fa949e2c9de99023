// The passes that a search is made of. Each cuts its work into batches, proposes on the frozen
// state in parallel, and hands the proposals to a reconciler. No batch depends on the threads.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "engine/monitor.h"
#include "engine/parallel/commit/community_reconciler.h"
#include "engine/parallel/commit/node_reconciler.h"
#include "engine/parallel/economy.h"
#include "engine/parallel/propose/community_proposer.h"
#include "engine/parallel/propose/node_proposer.h"
#include "engine/parallel/seeds.h"
#include "engine/parallel/size_classes.h"

namespace moses {

enum class Scope { kDoubtful, kAll };

template <CommunityModel M>
class Passes {
 public:
  Passes(Pool& pool, State<M>& state, Monitor& monitor, const Tuning& tuning, std::uint64_t seed)
      : pool_(pool),
        state_(state),
        graph_(state.graph()),
        monitor_(monitor),
        tuning_(tuning),
        economy_(state, tuning.economy),
        seed_(seed),
        seeds_(graph_.num_arcs(), seed, tuning.batches),
        activity_(pool, graph_.num_nodes(), state.num_ids()),
        community_reconciler_(pool, state, activity_),
        node_reconciler_(pool, state, activity_),
        community_proposers_(pool, [this] { return CommunityProposer<M>(state_, tuning_); }),
        node_proposers_(pool, [this] { return NodeProposer<M>(state_, tuning_); }),
        tuned_(pool.filled<Activity::Time>(graph_.num_nodes(), 0)) {}

  const Economy<M>& economy() const { return economy_; }

  // For each of the next seeds, what an edge gains from the community grown from it. Nothing is
  // committed. It takes fewer seeds where the communities are large.
  std::vector<double> probe(const Expansion& how) {
    const std::size_t most = std::min<ArcId>(tuning_.start.most_seeds, graph_.num_edges() / 8 + 1);
    std::vector<double> gains;
    for (std::size_t edges = 0; gains.size() < most && edges < tuning_.start.enough_edges;) {
      const std::size_t done = gains.size();
      gains.resize(std::max(2 * done, tuning_.start.fewest_seeds));
      edges += pool_.sum<std::size_t>(gains.size() - done, 1, [&](std::size_t i, int worker) {
        const Proposal proposal =
            community_proposers_[worker].expand(seeds_.arc(done + i), how, random_for(done + i));
        if (!proposal || proposal->changes.empty()) return std::size_t{0};
        gains[done + i] = to_nats(proposal->gain) / static_cast<double>(proposal->changes.size());
        return proposal->changes.size();
      });
    }
    return gains;
  }

  // Draws up to so many arcs, and grows a community from each that no community explains. If `how`
  // asks for denser cores, every other seed grows one.
  void expand(ArcId draws, Expansion how) {
    seeds_.begin_pass();
    const auto limit = [&] { return economy_.limit(tuning_.economy.expansion_credit); };
    for (double balance = limit(); draws > 0 && !monitor_.should_stop();) {
      const std::size_t batch = std::min<ArcId>(draws, seeds_.batch());
      how.count_bonus = state_.count_change(1);
      const Work work_before = work();
      auto proposals = propose(batch, [&](std::size_t ticket, CommunityProposer<M>& proposer) {
        const ArcId arc = seeds_.arc(ticket);
        __builtin_prefetch(state_.loads() + seeds_.arc(ticket + 4));
        if (state_.load(arc) != 0 || monitor_.should_stop()) return Proposal();
        Expansion own = how;
        own.denser = how.denser && ticket % 2 == 1;
        return proposer.expand(arc, own, random_for(ticket));
      });
      const Score before = state_.objective();
      const std::size_t edges = count_changes<M>(proposals);
      const Work spent = work() - work_before;
      seeds_.advance(
          {batch, proposals.size(), community_reconciler_.commit(proposals), edges, spent});
      draws -= batch;
      if (!economy_.settle(balance, state_.objective() - before, spent, limit())) break;
    }
  }

  // Tunes each node that changed, or more than `share` of whose neighbours did. A batch takes short
  // runs of nodes from all over the graph, the hubs first.
  void tune(double share) {
    const std::size_t arcs = tuning_.batches.arcs_per_run;
    const std::size_t runs = graph_.count_runs(arcs);
    const std::size_t batches = std::min(
        runs, std::max(tuning_.batches.fewest_tunings, runs / tuning_.batches.runs_per_tuning));
    for (std::size_t batch = 0; batch < batches && !monitor_.should_stop(); ++batch) {
      auto proposals = pool_.gather<NodeProposal<M>>(
          Pool::count_blocks(runs - batch, batches), 1, [&](std::size_t i, auto& out, int worker) {
            graph_.for_nodes_of_run(runs - 1 - (i * batches + batch), arcs, [&](NodeId v) {
              if (!is_unsettled(v, share)) return;
              tuned_[v] = activity_.now();
              if (auto proposal = node_proposers_[worker].propose(v))
                out.push_back(*std::move(proposal));
            });
          });
      node_reconciler_.commit(proposals);
    }
  }

  // Tries the revision on the communities of which `share` of the members changed, while it pays.
  void revise(Revision revision, double share) {
    SizeClasses& classes = waiting_[static_cast<std::size_t>(revision)];
    const double limit = economy_.limit(tuning_.economy.revision_credit);
    classes.begin_pass(limit, graph_.num_nodes() / tuning_.batches.nodes_per_first_member);
    for (const auto [q, size] : list_due(revision, share)) classes.add(q, size);
    while (!monitor_.should_stop()) {
      std::vector<SizeClasses::Try> tries = classes.deal(tuning_.batches.most_revisions);
      if (tries.empty()) break;
      auto proposals = propose(tries.size(), [&](std::size_t i, CommunityProposer<M>& proposer) {
        if (monitor_.should_stop()) return Proposal();
        const CommunityId q = tries[i].community;
        const Work before = proposer.work();
        last_visit(q, revision) = activity_.now();
        Proposal proposal = proposer.revise(revision, q, random_for(q));
        tries[i].work = proposer.work() - before;
        tries[i].has_proposal = proposal.has_value();
        return proposal;
      });
      community_reconciler_.commit(proposals);
      for (std::size_t next = 0; SizeClasses::Try & attempt : tries) {
        if (attempt.has_proposal) attempt.gain = community_reconciler_.gain_of(next++);
      }
      classes.settle(tries, [&](double& balance, Score gain, Work work) {
        economy_.settle(balance, gain, work, limit);
      });
    }
  }

  // Deletes every community that lowers the objective, and returns how many. The doubtful ones are
  // those that had little to spare the last time. It runs even when the search must stop.
  std::size_t prune(Scope scope) {
    auto proposals = propose(state_.num_ids(), [&](CommunityId q, CommunityProposer<M>& proposer) {
      bool& is_safe = activity_.visits(q).is_safe;
      if (state_.community(q).members.empty() || (is_safe && scope == Scope::kDoubtful))
        return Proposal();
      is_safe = proposer.is_needed(q, true);
      return is_safe ? Proposal() : proposer.remove(q);
    });
    return community_reconciler_.commit(proposals);
  }

 private:
  using Proposal = typename CommunityProposer<M>::Proposal;
  struct Due {
    CommunityId community;
    NodeId size;
  };

  // The proposals that make(i, proposer) has for each i below n, in order. They differ much in
  // cost, so there are many tasks for each core.
  template <typename Make>
  Buffer<CommunityProposal<M>> propose(std::size_t n, Make&& make) {
    return pool_.gather<CommunityProposal<M>>(
        n, 1 + n / 1024, [&](std::size_t i, auto& out, int worker) {
          if (auto proposal = make(i, community_proposers_[worker]))
            out.push_back(*std::move(proposal));
        });
  }

  Random random_for(std::uint64_t ticket) const {
    return Random(mix(seed_) + activity_.now(), ticket);
  }

  Work work() {
    Work sum = 0;
    community_proposers_.for_each(
        [&](const CommunityProposer<M>& proposer) { sum += proposer.work(); });
    return sum;
  }

  bool is_unsettled(NodeId v, double share) const {
    const auto enough = static_cast<std::size_t>(share * graph_.degree(v)) + 1;
    return activity_.changed_since(v, tuned_[v] + 1) ||
           activity_.have_changed(graph_.neighbors(v), tuned_[v], enough);
  }

  Activity::Time& last_visit(CommunityId q, Revision revision) {
    return activity_.visits(q).revised[static_cast<std::size_t>(revision)];
  }

  // In random order, so that any part is a fair sample.
  Buffer<Due> list_due(Revision revision, double share) {
    Buffer<Due> due = pool_.gather<Due>(state_.num_ids(), 256, [&](CommunityId q, auto& out) {
      const Community& members = state_.community(q).members;
      const auto size = static_cast<NodeId>(members.size());
      const auto enough = static_cast<std::size_t>(std::ceil(share * size));
      if (size > 0 && activity_.have_changed(members, last_visit(q, revision), enough))
        out.push_back({q, size});
    });
    random_for(0).shuffle(std::span(due));
    return due;
  }

  Pool& pool_;
  State<M>& state_;
  const SearchGraph& graph_;
  Monitor& monitor_;
  const Tuning& tuning_;
  Economy<M> economy_;
  std::uint64_t seed_;
  Seeds seeds_;
  std::array<SizeClasses, kRevisions> waiting_;
  Activity activity_;
  CommunityReconciler<M> community_reconciler_;
  NodeReconciler<M> node_reconciler_;
  PerWorker<CommunityProposer<M>> community_proposers_;
  PerWorker<NodeProposer<M>> node_proposers_;
  Buffer<Activity::Time> tuned_;  // when each node was last tuned
};

}  // namespace moses
