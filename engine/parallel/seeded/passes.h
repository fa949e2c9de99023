// The passes that a search is made of. Each cuts its work into batches, proposes on the frozen
// state in parallel, and hands the proposals to a reconciler. No batch depends on the threads.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "engine/control/monitor.h"
#include "engine/parallel/commit/community_reconciler.h"
#include "engine/parallel/connect.h"
#include "engine/parallel/propose/community_proposer.h"
#include "engine/parallel/propose/node_proposer.h"
#include "engine/parallel/seeded/economy.h"
#include "engine/parallel/seeded/seeds.h"
#include "engine/parallel/seeded/size_classes.h"
#include "engine/parallel/sweeps.h"
#include "engine/state/prefetch_walks.h"
#include "graph/runtime/runs.h"

namespace moses {

enum class Scope { kDoubtful, kAll };

template <SeededModel M>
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
        waiting_(kRevisions, SizeClasses(graph_.num_arcs(), tuning.batches)),
        activity_(pool, graph_.num_nodes(), state.num_ids()),
        community_reconciler_(pool, state, activity_),
        community_proposers_(pool, [this] { return CommunityProposer<M>(state_, tuning_); }),
        sweeps_(pool, state, activity_, monitor, tuning) {}

  const Economy<M>& economy() const { return economy_; }

  // Takes all outside the focus as just searched.
  void narrow_to(const Focus& focus) {
    pool_.for_each(state_.num_ids(), 256, [&](CommunityId q) {
      const RatedCommunity<M>& community = state_.community(q);
      const auto [is_due, is_doubtful] = focus.judge(community.members, community.fingerprint);
      activity_.visits(q).revised.fill(is_due ? 0 : activity_.now());
      activity_.visits(q).is_safe = !is_doubtful;
    });
    take_as_connected(pool_, state_, activity_, focus);
    sweeps_.narrow_to(focus);
    seeds_.narrow_to(focus.seeds(), seed_);
  }

  // So far, in all passes.
  Work work() {
    Work sum = sweeps_.work();
    community_proposers_.for_each([&](const auto& proposer) { sum += proposer.work(); });
    return sum;
  }

  // For each of the next seeds, what an edge gains from the community grown from it. Nothing is
  // committed. It takes fewer seeds where the communities are large.
  std::vector<double> probe(Expansion how) {
    how.longest = economy_.longest_task();
    const Tuning::Start& start = tuning_.start;
    const Buffer<Seed> seeds =
        draw(std::max(std::min<ArcId>(start.most_seeds, graph_.num_edges() / start.edges_per_seed),
                      start.fewest_seeds));
    const Work work_before = work();
    std::vector<double> gains;
    std::size_t edges = 0;
    for (std::size_t next = start.first_seeds; gains.size() < seeds.size();
         next = std::max(
             next * std::clamp<std::size_t>(start.enough_edges / (edges + 1), 2, start.most_growth),
             start.fewest_seeds)) {
      const std::size_t done = gains.size();
      gains.resize(std::min(next, seeds.size()));
      edges += pool_.sum<std::size_t>(gains.size() - done, 1, [&](std::size_t i, int worker) {
        const Proposal proposal = grow(community_proposers_[worker], seeds, done + i, how);
        if (!proposal || proposal->changes.empty()) return std::size_t{0};
        gains[done + i] = to_nats(proposal->gain) / static_cast<double>(proposal->changes.size());
        return proposal->changes.size();
      });
      const bool is_costly = economy_.in_passes(work() - work_before) * economy_.thrift() > 1;
      if (edges >= start.enough_edges && (gains.size() >= start.fewest_seeds || is_costly)) break;
      if (economy_.is_barren(work() - work_before)) break;
    }
    return gains;
  }

  // Draws up to so many arcs, and grows a community from each that no community explains. If `how`
  // asks for denser cores, every other seed grows one.
  template <typename GoOn = std::true_type>
  void expand(ArcId draws, Expansion how, const Price& price, GoOn go_on = {}) {
    seeds_.begin_pass();
    Work in_vain = 0;
    for (double balance = economy_.limit(price); draws > 0 && go_on() && !monitor_.should_stop();) {
      const std::size_t batch = std::min<ArcId>(draws, seeds_.batch());
      how.longest =
          economy_.longest_task(state_.num_communities() == 0 ? tuning_.economy.first_tasks : 1);
      how.count_bonus = state_.count_change(1);
      const Work work_before = work();
      const Buffer<Seed> seeds = draw(batch);
      Work given_up = 0;  // shows that more is to be had, so it must not end the pass
      auto proposals = propose(seeds.size(), [&](std::size_t i, CommunityProposer<M>& proposer) {
        Expansion own = how;
        own.denser &= seeds[i].ticket % 2 == 1;
        own.allowance = seeds_.allowance(i);
        const Work before = proposer.work();
        Proposal proposal = grow(proposer, seeds, i, own);
        if (const Work cost = proposer.work() - before; !proposal && cost > own.allowance) {
          shared_add(given_up, cost);
        }
        return proposal;
      });
      const Score before = state_.objective();
      const std::size_t edges = count_changes<M>(proposals);
      const Work spent = work() - work_before;
      const std::size_t commits = community_reconciler_.commit(proposals);
      seeds_.advance({batch, proposals.size(), commits, edges,
                      community_reconciler_.committed_changes(), spent});
      draws -= batch;
      if (!economy_.settle(balance, state_.objective() - before, spent - given_up, price)) break;
      in_vain = commits == 0 ? in_vain + spent : 0;
      if (economy_.is_barren(in_vain)) break;
    }
  }

  // A sweep over the nodes, while it pays.
  void tune(double share, const Price& price) {
    double balance = economy_.limit(price);
    sweeps_.run(share,
                [&](Score gain, Work work) { return economy_.settle(balance, gain, work, price); });
  }

  // Tries the revision on the communities of which `share` of the members changed, while it pays.
  void revise(Revision revision, double share) {
    SizeClasses& classes = waiting_[static_cast<std::size_t>(revision)];
    const Price& price = tuning_.prices.revision;
    classes.begin_pass(economy_.limit(price),
                       graph_.num_nodes() / tuning_.batches.nodes_per_first_member);
    for (const auto [q, size] : list_due(revision, share)) classes.add(q, size);
    while (!monitor_.should_stop()) {
      std::vector<SizeClasses::Try> tries = classes.deal(random_for(state_.num_ids()));
      if (tries.empty()) break;
      auto proposals = propose(tries.size(), [&](std::size_t i, CommunityProposer<M>& proposer) {
        if (monitor_.should_stop()) return Proposal();
        prefetch_walks(state_, i, tries.size(), [&](std::size_t k) { return tries[k].community; });
        const CommunityId q = tries[i].community;
        const Work before = proposer.work();
        last_visit(q, revision) = activity_.now();
        Proposal proposal = proposer.revise(revision, q, random_for(q), economy_.longest_task());
        tries[i].work = proposer.work() - before;
        tries[i].has_proposal = proposal.has_value();
        if (proposal) tries[i].edges = proposal->changes.size();
        return proposal;
      });
      community_reconciler_.commit(proposals);
      for (std::size_t next = 0; SizeClasses::Try & attempt : tries) {
        if (attempt.has_proposal) attempt.gain = community_reconciler_.gain_of(next++);
      }
      classes.settle(tries, [&](double& balance, Score gain, Work work) {
        economy_.settle(balance, gain, work, price);
      });
    }
  }

  void connect() { moses::connect(pool_, state_, activity_, community_reconciler_); }

  // Deletes every community that lowers the objective, and returns how many. The doubtful ones are
  // those that had little to spare the last time. It runs even when the search must stop.
  std::size_t prune(Scope scope) {
    auto proposals = propose(state_.num_ids(), [&](CommunityId q, CommunityProposer<M>& proposer) {
      bool& is_safe = activity_.visits(q).is_safe;
      if (state_.community(q).members.empty() || state_.is_partial(q) ||
          (is_safe && scope == Scope::kDoubtful))
        return Proposal();
      if (scope == Scope::kAll) prefetch_walks(state_, q, state_.num_ids(), std::identity());
      is_safe = proposer.is_needed(q, true);
      return is_safe ? Proposal() : proposer.remove(q);
    });
    return community_reconciler_.commit(proposals);
  }

 private:
  using Proposal = typename CommunityProposer<M>::Proposal;
  struct Seed {
    Edge edge;
    std::size_t ticket;
  };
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

  // Those of the next arcs that no community explains. In a loop of its own, the cache misses of
  // many overlap.
  Buffer<Seed> draw(std::size_t arcs) {
    return pool_.gather<Seed>(arcs, 64 + arcs / 256, [&](std::size_t ticket, auto& out) {
      const ArcId far = seeds_.arc(ticket + 16);
      graph_.prefetch_arc(far);
      prefetch_to_read(state_.loads() + far);
      if (const ArcId near = seeds_.arc(ticket + 8); state_.load(near) == 0)
        graph_.prefetch_arc(graph_.likely_reverse(near));
      const ArcId arc = seeds_.arc(ticket);
      if (state_.load(arc) == 0) out.push_back({{graph_.tail(arc), graph_.head(arc)}, ticket});
    });
  }

  Proposal grow(CommunityProposer<M>& proposer, std::span<const Seed> seeds, std::size_t i,
                const Expansion& how) {
    if (monitor_.should_stop()) return std::nullopt;
    if (i + 3 < seeds.size()) {
      const auto ends = [&](std::size_t k) { return std::array{seeds[k].edge.u, seeds[k].edge.v}; };
      for (const NodeId v : ends(i + 3)) graph_.prefetch_node(v);
      for (const NodeId v : ends(i + 2)) state_.prefetch_row(v);
      // The first members will be among the neighbours of both ends.
      const std::span row = graph_.neighbors(
          std::ranges::min(ends(i + 1), {}, [&](NodeId v) { return graph_.degree(v); }));
      for (const NodeId v : row.first(std::min<std::size_t>(row.size(), 16)))
        graph_.prefetch_node(v);
    }
    const auto [edge, ticket] = seeds[i];
    return proposer.expand(edge, how, random_for(ticket));
  }

  Activity::Time& last_visit(CommunityId q, Revision revision) {
    return activity_.visits(q).revised[static_cast<std::size_t>(revision)];
  }

  Buffer<Due> list_due(Revision revision, double share) {
    return pool_.gather<Due>(state_.num_ids(), 256, [&](CommunityId q, auto& out) {
      if (state_.is_partial(q)) return;
      if (q + 16 < state_.num_ids()) state_.prefetch_members(q + 16);
      const Community& members = state_.community(q).members;
      const auto size = static_cast<NodeId>(members.size());
      const auto enough = static_cast<std::size_t>(std::ceil(share * size));
      if (size > 0 && activity_.have_changed(members, last_visit(q, revision), enough))
        out.push_back({q, size});
    });
  }

  Pool& pool_;
  State<M>& state_;
  const SearchGraph& graph_;
  Monitor& monitor_;
  const Tuning& tuning_;
  Economy<M> economy_;
  std::uint64_t seed_;
  Seeds seeds_;
  std::vector<SizeClasses> waiting_;  // for each revision
  Activity activity_;
  CommunityReconciler<M> community_reconciler_;
  PerWorker<CommunityProposer<M>> community_proposers_;
  Sweeps<M, NodeProposer<M>> sweeps_;
};

}  // namespace moses
