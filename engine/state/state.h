// A cover under search, with everything that makes a move's gain cheap to find: each arc's load,
// each node's communities, and the exact objective.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"
#include "engine/model/model.h"
#include "engine/model/portable_math.h"
#include "engine/model/prior.h"
#include "graph/runtime/random.h"

namespace moses {

using GroupId = std::uint32_t;
using Memberships = absl::InlinedVector<GroupId, 6>;  // ascending

// A community's fingerprint is the sum of its members'. Equal communities have equal ones, so
// refusing a fingerprint that is taken rules out duplicates.
constexpr std::uint64_t fingerprint(NodeId v) { return mix(v + std::uint64_t{1}); }

// What a community charges a new member: `fixed`, and `per_weight` for each unit of its weight.
struct Toll {
  float fixed;
  float per_weight;
  float nats(float weight) const { return fixed + per_weight * weight; }
  Score of(float weight) const { return rough_score(nats(weight)); }
};

// A move changes the state in two steps. One thread first books it, which decides ids, masses,
// fingerprints and the objective. Any number of threads then apply it to the loads and lists.
template <CommunityModel M>
class State {
 public:
  using Load = typename M::Load;
  using Mass = typename M::Mass;

  // Starts from `cover`, whose members must be ascending, with the parameters fitted to it.
  State(Pool& pool, const Network& network, Cover cover = {})
      : network_(network),
        prior_(network.num_nodes()),
        model_(pool, network),
        groups_(cover.size()),
        tolls_(cover.size()),
        loads_(network.num_arcs()),
        memberships_(network.num_nodes()) {
    pool.for_each(cover.size(), 64, [&](std::size_t q) {
      groups_[q] = make_group(std::move(cover[q]), model_.seed_rate());
    });
    index_groups(pool);
    count_loads(pool);
    refit(pool, Effort::kConverge);
  }

  const Network& network() const { return network_; }
  const M& model() const { return model_; }
  const Prior& prior() const { return prior_; }
  Score objective() const { return objective_; }
  double ratio() const {
    const double random = network_.random_log_likelihood();
    return random == 0 ? 1 : to_nats(objective_) / random;
  }

  // The chance that a new community joins two members of weight 1.
  double density() const { return portable::chance(model_.intensity(model_.seed_rate())); }

  std::size_t num_communities() const { return groups_.size() - unused_.size(); }
  std::span<const Group<M>> groups() const { return groups_; }
  const Group<M>& group(GroupId q) const { return groups_[q]; }
  const Memberships& memberships(NodeId v) const { return memberships_[v]; }
  Load load(ArcId arc) const { return loads_[arc]; }
  const Load* loads_from(NodeId v) const { return loads_.data() + network_.first_arc(v); }
  bool is_taken(std::uint64_t print) const { return fingerprints_.contains(print); }

  // Rows are too short for the processor to see a stream in them.
  void prefetch_row(NodeId v) const { prefetch(network_.first_arc(v), network_.end_arc(v)); }
  void prefetch_forward_arcs(NodeId v) const {
    prefetch(network_.first_forward_arc(v), network_.end_arc(v));
  }

  // NOLINTNEXTLINE(performance-unnecessary-value-param): it is moved
  Group<M> make_group(Community members, Load rate) const {
    Group<M> group{.members = std::move(members), .rate = rate};
    for (const NodeId v : group.members) {
      group.mass += model_.mass(v);
      group.fingerprint += fingerprint(v);
    }
    return group;
  }

  Score group_term(const Mass& mass, Load rate) const {
    return model_.community_term(mass, rate) + prior_.size_term(mass.size);
  }
  Score edge_change(NodeId u, NodeId v, Load load, Load delta) const {
    return model_.edge_term(u, v, load + delta) - model_.edge_term(u, v, load);
  }
  // What the prior gains from `added` more communities than there are now.
  Score count_change(int added) const {
    if (added == 0) return 0;
    return Prior::count_term(num_communities() + added) - Prior::count_term(num_communities());
  }
  Toll toll(const Mass& mass, Load rate) const {
    return {prior_.growth_cost(mass.size), model_.join_cost(mass, rate)};
  }

  // The same for a group, from an array of its own: tuning reads little else of most groups.
  Toll toll(GroupId q) const { return tolls_[q]; }

  // Booking: one thread at a time.

  void book_gain(Score gain) { objective_ += gain; }

  GroupId book_new(Group<M> group) {
    fingerprints_.insert(group.fingerprint);
    if (unused_.empty()) {
      unused_.push_back(static_cast<GroupId>(groups_.size()));
      groups_.emplace_back();
      tolls_.emplace_back();
    }
    const GroupId q = unused_.back();
    unused_.pop_back();
    groups_[q] = std::move(group);
    set_toll(q);
    return q;
  }

  // Hands back the members, whose lists still name q. So unlist them before listing any new group.
  Community book_removal(GroupId q) {
    fingerprints_.erase(groups_[q].fingerprint);
    unused_.push_back(q);
    return std::exchange(groups_[q], {}).members;
  }

  void book_flip(NodeId v, GroupId q, bool joins) {
    Group<M>& group = groups_[q];
    fingerprints_.erase(group.fingerprint);
    group.mass = flipped_mass(v, q, joins);
    group.fingerprint = flipped_fingerprint(v, q, joins);
    fingerprints_.insert(group.fingerprint);
    set_toll(q);
  }

  Mass flipped_mass(NodeId v, GroupId q, bool joins) const {
    Mass mass = groups_[q].mass;
    joins ? mass += model_.mass(v) : mass -= model_.mass(v);
    return mass;
  }
  std::uint64_t flipped_fingerprint(NodeId v, GroupId q, bool joins) const {
    return groups_[q].fingerprint + (joins ? fingerprint(v) : -fingerprint(v));
  }

  // Applying: many threads at once, in any order, while none reads.

  void shift_load(ArcId arc, Load delta) {
    std::atomic_ref(loads_[arc]).fetch_add(delta, std::memory_order_relaxed);
    std::atomic_ref(loads_[network_.reverse(arc)]).fetch_add(delta, std::memory_order_relaxed);
  }
  // Cheaper, for an edge that no other thread shifts.
  void shift_own_load(ArcId arc, Load delta) {
    loads_[network_.reverse(arc)] = loads_[arc] += delta;
  }
  void prefetch_reverse(ArcId arc) const { __builtin_prefetch(&loads_[network_.reverse(arc)], 1); }
  void set_membership(NodeId v, GroupId q, bool member) { toggle(memberships_[v], v, q, member); }
  void set_member(GroupId q, NodeId v, bool member) { toggle(groups_[q].members, q, v, member); }

  // Changes of the parameters or of the whole cover.

  void refit(Pool& pool, Effort effort = Effort::kStep) {
    model_.refit(pool, groups_, loads_, effort);
    adopt_parameters(pool);
  }

  // Sets the usual density by fiat until the next fit. Rates that differ keep their proportions.
  void assume_density(Pool& pool, double density) {
    const auto old_rate = static_cast<double>(model_.seed_rate());
    model_.assume_density(density);
    const double factor = static_cast<double>(model_.seed_rate()) / old_rate;
    if (M::kRatesDiffer && num_communities() > 0) {
      pool.for_each(groups_.size(), 4096, [&](GroupId q) {
        Load& rate = groups_[q].rate;
        rate = std::max<Load>(static_cast<Load>(factor * static_cast<double>(rate)), 1);
      });
      count_loads(pool);
    }
    adopt_parameters(pool);
  }

  // Frees the many small lists in parallel, which the destructor cannot. Nothing may follow it.
  void release(Pool& pool) {
    pool.for_each(groups_.size(), 1024, [&](GroupId q) { groups_[q] = {}; });
    pool.for_each(memberships_.size(), Pool::kCheapGrain,
                  [&](NodeId v) { memberships_[v].clear(); });
  }

 private:
  struct alignas(64) Lock {
    std::mutex mutex;
  };

  void prefetch(ArcId begin, ArcId end) const {
    constexpr ArcId kArcsPerLine = 16;
    for (ArcId arc = begin; arc < std::min(end, begin + 8 * kArcsPerLine); arc += kArcsPerLine) {
      __builtin_prefetch(network_.neighbors(0).data() + arc);
      __builtin_prefetch(loads_.data() + arc);
    }
  }

  template <typename List>
  void toggle(List& sorted, std::uint32_t owner, std::uint32_t item, bool present) {
    const std::scoped_lock lock(locks_[owner % locks_.size()].mutex);
    const auto at = std::lower_bound(sorted.begin(), sorted.end(), item);
    present ? sorted.insert(at, item) : sorted.erase(at);
  }

  void count_loads(Pool& pool) {
    pool.for_each(loads_.size(), 8 * Pool::kCheapGrain, [&](ArcId arc) { loads_[arc] = 0; });
    PerWorker<InnerEdges> inner_edges(pool, [&] { return InnerEdges{network_}; });
    pool.for_each(groups_.size(), 4, [&](GroupId q, int worker) {
      const Group<M>& group = groups_[q];
      inner_edges[worker].for_each(group.members,
                                   [&](NodeId, NodeId, ArcId arc) { shift_load(arc, group.rate); });
    });
  }

  void index_groups(Pool& pool) {
    pool.for_each(groups_.size(), 64, [&](GroupId q) {
      for (const NodeId v : groups_[q].members) set_membership(v, q, true);
    });
    for (GroupId q = 0; q < groups_.size(); ++q) {
      if (groups_[q].members.empty()) {
        unused_.push_back(q);
      } else {
        fingerprints_.insert(groups_[q].fingerprint);
      }
    }
  }

  void set_toll(GroupId q) { tolls_[q] = toll(groups_[q].mass, groups_[q].rate); }

  void adopt_parameters(Pool& pool) {
    const auto edges = pool.sum<Score>(network_.num_nodes(), network_.grain(16384), [&](NodeId u) {
      Score sum = 0;
      for (ArcId arc = network_.first_forward_arc(u); arc < network_.end_arc(u); ++arc) {
        sum += model_.edge_term(u, network_.head(arc), loads_[arc]);
      }
      return sum;
    });
    const auto groups = pool.sum<Score>(groups_.size(), 1024, [&](GroupId q) {
      set_toll(q);
      return groups_[q].members.empty() ? 0 : group_term(groups_[q].mass, groups_[q].rate);
    });
    objective_ = model_.base_term() + edges + groups + Prior::count_term(num_communities());
  }

  const Network& network_;
  Prior prior_;
  M model_;
  std::vector<Group<M>> groups_;
  std::vector<Toll> tolls_;
  std::vector<GroupId> unused_;
  Buffer<Load> loads_;  // beside the arcs, and equal on both arcs of an edge
  std::vector<Memberships> memberships_;
  absl::flat_hash_set<std::uint64_t> fingerprints_;
  Score objective_ = 0;
  std::vector<Lock> locks_ = std::vector<Lock>(1024);
};

}  // namespace moses
