// A cover under search, with everything that makes a proposal's gain cheap to find: each arc's
// load, each node's communities, and the exact objective.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "engine/layout/community_ids.h"
#include "engine/model/model.h"
#include "engine/model/portable_math.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/kernels.h"
#include "graph/runtime/prefetch.h"
#include "graph/runtime/random.h"
#include "graph/runtime/sparse_array.h"
#include "graph/runtime/spin_lock.h"

namespace moses {

// A community's fingerprint is the sum of its members'. Equal communities have equal ones, so
// refusing a fingerprint that is taken rules out duplicates.
constexpr std::uint64_t fingerprint(NodeId v) { return mix(v + std::uint64_t{1}); }

// What lies around a state's graph, if that is only a window of a larger one. The window has all
// edges of its *open* nodes and no others, so its first nodes, the rim, are not tuned. Its first
// communities are *partial*: they have members that are not open, and change by node moves alone.
// An edge that the window lacks can then only gain load, so what gains here gains in the whole.
template <CommunityModel M>
struct Surroundings {
  struct Outside {
    typename M::Mass mass{};
    std::uint64_t fingerprint = 0;
  };

  bool exist = false;
  NodeId rim = 0;
  std::vector<Outside> partial{};
  std::size_t unseen = 0;  // the communities that have no member in the window
};

// A commit changes the state in two steps. One thread first books it, which decides ids, masses,
// fingerprints and the objective. Any number of threads then apply it to the loads and lists.
template <CommunityModel M>
class State {
 public:
  using Load = typename M::Load;
  using Mass = typename M::Mass;
  static constexpr std::size_t kLongList = 2048;  // of members

  // Starts from `cover`, whose members must be ascending, with the parameters fitted to it. Given
  // `rates` must be near their best, like the model's other parameters, and are not fitted.
  State(Pool& pool, const SearchGraph& graph, Cover cover = {})
      : State(pool, graph, M(pool, graph), std::move(cover)) {}
  State(Pool& pool, const SearchGraph& graph, M model, Cover cover,
        std::span<const Load> rates = {}, Surroundings<M> surroundings = {})
      : graph_(graph),
        model_(std::move(model)),
        communities_(cover.size()),
        bars_(cover.size()),
        memberships_(pool, graph.num_nodes()),
        surroundings_(std::move(surroundings)) {
    pool.for_each(cover.size(), 64, [&](CommunityId q) {
      communities_[q] = with_outside(
          q, make_community(std::move(cover[q]), rates.empty() ? model_.seed_rate() : rates[q]));
    });
    index_communities(pool);
    count_loads(pool);
    if (surroundings_.exist) add_up(pool, sum_edge_terms<M>(pool, graph_, model_, loads_));
    refit(pool, rates.empty() ? Effort::kConverge : Effort::kHurry);
  }

  const SearchGraph& graph() const { return graph_; }
  const M& model() const { return model_; }
  Score objective() const { return objective_; }
  double ratio() const {
    const double random = model_.random_objective();
    return random == 0 ? 1 : to_nats(objective_) / random;
  }

  // The chance that a new community joins two members of weight 1.
  double density() const { return portable::chance(model_.intensity(model_.seed_rate())); }

  bool is_open(NodeId v) const { return v >= surroundings_.rim; }
  bool is_partial(CommunityId q) const { return q < surroundings_.partial.size(); }
  std::size_t num_unseen() const { return surroundings_.unseen; }

  std::size_t num_communities() const { return num_ids() - unused_.size() + num_unseen(); }
  std::size_t num_ids() const { return communities_.size(); }  // unused ones included
  std::span<const RatedCommunity<M>> communities() const { return communities_; }
  const RatedCommunity<M>& community(CommunityId q) const { return communities_[q]; }
  const CommunityIds& memberships(NodeId v) const { return memberships_[v]; }
  const CommunityIdsByNode& memberships() const { return memberships_; }
  Load load(ArcId arc) const { return loads_[arc]; }
  const Load* loads() const { return loads_.data(); }
  const Load* loads_from(NodeId v) const { return loads_.data() + graph_.first_arc(v); }
  bool is_taken(std::uint64_t print) const { return fingerprints_.contains(print); }

  void prefetch_print(std::uint64_t print) const { fingerprints_.prefetch(print); }
  void prefetch_row(NodeId v) const {
    graph_.prefetch(graph_.first_arc(v), graph_.end_arc(v), loads());
  }

  void prefetch_neighbors(NodeId v) const {
    for (const NodeId u : graph_.neighbors(v)) prefetch_to_read(&memberships_[u]);
  }

  void prefetch_members(CommunityId q) const {
    const Community& members = communities_[q].members;
    for (std::size_t i = 0; i < std::min(members.size(), 4 * kPerLine); i += kPerLine)
      prefetch_to_read(&members[i]);
  }
  void prefetch_last_members(CommunityId q) const {
    const Community& members = communities_[q].members;
    for (std::size_t i = 0; i < std::min(members.size(), 2 * kPerLine); i += kPerLine)
      prefetch_to_read(&members[members.size() - 1 - i]);
  }

  // SearchGraph::for_inner_edges, for a visitor that reads the loads. It ends once go_on() fails.
  template <typename Wanted, typename Visit, typename GoOn = std::true_type>
  void for_inner_edges(std::span<const NodeId> sorted, Wanted&& wanted, Visit&& visit,
                       GoOn go_on = {}) const {
    graph_.for_inner_edges(sorted, loads(), wanted, visit, go_on);
  }

  // NOLINTNEXTLINE(performance-unnecessary-value-param): it is moved
  RatedCommunity<M> make_community(Community members, Load rate) const {
    RatedCommunity<M> community{.members = std::move(members), .rate = rate};
    for (const NodeId v : community.members) {
      community.mass += model_.mass(v);
      community.fingerprint += fingerprint(v);
    }
    return community;
  }

  RatedCommunity<M> with_outside(CommunityId q, RatedCommunity<M> community) const {
    if (!is_partial(q)) return community;
    community.mass += surroundings_.partial[q].mass;
    community.fingerprint += surroundings_.partial[q].fingerprint;
    return community;
  }

  Score community_term(const Mass& mass, Load rate) const {
    return model_.community_term(mass, rate);
  }
  Score edge_change(NodeId u, NodeId v, ArcId arc, Load load, Load delta) const {
    assert(load >= 0 && load + delta >= 0);
    return model_.edge_term(u, v, arc, load + delta) - model_.edge_term(u, v, arc, load);
  }
  Score node_term(std::size_t memberships) const {
    if constexpr (PricesNodes<M>) return model_.node_term(memberships);
    return 0;
  }
  Score sum_node_terms(Pool& pool) const {
    if constexpr (!PricesNodes<M>) return 0;
    return pool.sum<Score>(graph_.num_nodes(), Pool::kCheapGrain,
                           [&](NodeId v) { return node_term(memberships_[v].size()); });
  }
  // What the objective gains from `added` more communities than there are now.
  Score count_change(int added) const {
    if (added == 0) return 0;
    return model_.count_term(num_communities() + added) - model_.count_term(num_communities());
  }
  Toll toll(const Mass& mass, Load rate) const {
    return {model_.growth_cost(mass.size), model_.join_cost(mass, rate)};
  }

  // For each community, what a node's edges into it must gain at the seed rate to pay its toll.
  // Tuning reads nothing else of most communities.
  std::span<const Line> bars() const { return bars_; }

  // Booking: one thread at a time.

  void book_gain(Score gain) { objective_ += gain; }

  CommunityId book_new(RatedCommunity<M> community) {
    assert(community.members.size() > 1 && !is_taken(community.fingerprint));
    fingerprints_.insert(community.fingerprint);
    if (unused_.empty()) {
      unused_.push_back(static_cast<CommunityId>(communities_.size()));
      communities_.emplace_back();
      bars_.emplace_back();
    }
    const CommunityId q = unused_.back();
    unused_.pop_back();
    communities_[q] = std::move(community);
    set_bar(q);
    return q;
  }

  // Hands back the members, whose lists still name q.
  Community book_removal(CommunityId q) {
    assert(!communities_[q].members.empty() && !is_partial(q));
    fingerprints_.erase(communities_[q].fingerprint);
    unused_.push_back(q);
    return std::exchange(communities_[q], {}).members;
  }

  void book_flip(NodeId v, CommunityId q, bool joins) {
    RatedCommunity<M>& community = communities_[q];
    assert(!is_taken(flipped_fingerprint(v, q, joins)) && (joins || community.mass.size > 2));
    fingerprints_.erase(community.fingerprint);
    community.mass = flipped_mass(v, q, joins);
    community.fingerprint = flipped_fingerprint(v, q, joins);
    fingerprints_.insert(community.fingerprint);
    set_bar(q);
  }

  Mass flipped_mass(NodeId v, CommunityId q, bool joins) const {
    Mass mass = communities_[q].mass;
    joins ? mass += model_.mass(v) : mass -= model_.mass(v);
    return mass;
  }
  std::uint64_t flipped_fingerprint(NodeId v, CommunityId q, bool joins) const {
    return communities_[q].fingerprint + (joins ? fingerprint(v) : -fingerprint(v));
  }

  // Applying: many threads at once, in any order, while none reads.

  void shift_load(ArcId arc, Load delta) {
    std::atomic_ref(loads_[arc]).fetch_add(delta, std::memory_order_relaxed);
    std::atomic_ref(loads_[graph_.reverse(arc)]).fetch_add(delta, std::memory_order_relaxed);
  }
  // Cheaper, for an edge that no other thread shifts.
  void shift_own_load(ArcId arc, Load delta) {
    assert(loads_[graph_.reverse(arc)] == loads_[arc] && loads_[arc] + delta >= 0);
    loads_[graph_.reverse(arc)] = loads_[arc] += delta;
  }
  void prefetch_arc(ArcId arc) const {
    graph_.prefetch_arc(arc);
    prefetch_to_write(&loads_[arc]);
  }
  void prefetch_reverse(ArcId arc) const { prefetch_to_write(&loads_[graph_.likely_reverse(arc)]); }
  void prefetch_memberships(NodeId v) const { prefetch_to_write(&memberships_[v]); }
  // Two flips undo each other in any order, so an id may pass from one community to another.
  void flip_membership(NodeId v, CommunityId q) {
    const std::scoped_lock lock(memberships_[v].lock());
    set_own_membership(v, q, !memberships_[v].contains(q));
  }
  // Cheaper, for a node whose memberships no other thread sets.
  void set_own_membership(NodeId v, CommunityId q, bool member) {
    member ? memberships_[v].insert(q) : memberships_[v].erase(q);
  }
  // A long list is not shifted for each member, but waits for merge_long_lists.
  void set_member(CommunityId q, NodeId v, bool member) {
    Stripe& stripe = stripes_[q % stripes_.size()];
    const std::scoped_lock lock(stripe.lock);
    Community& members = communities_[q].members;
    if (members.size() >= kLongList) {
      stripe.flips.emplace_back(q, v);
      has_flips_.store(true, std::memory_order_relaxed);
      return;
    }
    const auto at = std::ranges::lower_bound(members, v);
    assert(member != (at != members.end() && *at == v));
    member ? members.insert(at, v) : members.erase(at);
  }
  void merge_long_lists(Pool& pool) {
    if (!has_flips_.exchange(false)) return;
    pool.for_each(stripes_.size(), 4, [&](std::size_t i) { merge_flips(stripes_[i].flips); });
  }

  // Changes of the parameters or of the whole cover.

  // A window says too little of the parameters, so there they stay.
  void refit(Pool& pool, Effort effort = Effort::kStep) {
    if (!surroundings_.exist)
      add_up(pool, model_.refit(pool, communities_, memberships_, loads_, effort));
  }

  // These set parameters by fiat, and until the next fit only changes of the objective mean
  // anything.

  // Rates that differ keep their proportions.
  void assume_density(Pool& pool, double density) {
    const auto old_rate = static_cast<double>(model_.seed_rate());
    model_.assume_density(density);
    const double factor = static_cast<double>(model_.seed_rate()) / old_rate;
    if (M::kRatesDiffer && num_communities() > 0) {
      pool.for_each(communities_.size(), 4096, [&](CommunityId q) {
        Load& rate = communities_[q].rate;
        rate = std::max<Load>(static_cast<Load>(factor * static_cast<double>(rate)), 1);
      });
      count_loads(pool);
    }
    price_communities(pool);
  }

  // For an empty cover. All nodes are taken to be alike.
  void assume_background(double density) {
    assert(num_communities() == 0);
    model_.assume_background(density);
  }

  // Frees the many small lists in parallel, which the destructor cannot. Nothing may follow it.
  void release(Pool& pool) {
    pool.for_each(communities_.size(), 1024, [&](CommunityId q) { communities_[q] = {}; });
    memberships_.release(pool);
  }

 private:
  static constexpr std::size_t kPerLine = 16;  // members in a cache line
  static constexpr std::size_t kReadsPerSearch = 32;
  using Flips = std::vector<std::pair<CommunityId, NodeId>>;
  // Guards some of the lists of members.
  struct alignas(64) Stripe {
    SpinLock lock;
    Flips flips;
  };

  void merge_flips(Flips& flips) {
    std::ranges::sort(flips);
    Community flipped;
    for (auto flip = flips.begin(); flip != flips.end();) {
      const CommunityId q = flip->first;
      for (flipped.clear(); flip != flips.end() && flip->first == q; ++flip)
        flipped.push_back(flip->second);
      const Community before = std::exchange(communities_[q].members, {});
      communities_[q].members.reserve(communities_[q].mass.size);
      std::ranges::set_symmetric_difference(before, flipped,
                                            std::back_inserter(communities_[q].members));
    }
    flips.clear();
  }

  // Row by row, so that no two tasks write one load. A node's rates are laid out by community, and
  // each neighbour's list reads them off, unless that list is long enough to be searched.
  void count_loads(Pool& pool) {
    loads_.resize(graph_.num_arcs());
    if (num_ids() == 0) {
      pool.for_each(loads_.size(), Pool::kCheapGrain, [&](ArcId arc) { loads_[arc] = 0; });
      return;
    }
    PerWorker<SparseArray<Load>> scratch(pool, [&] { return SparseArray<Load>(num_ids()); });
    pool.for_each(graph_.count_runs(8192), 1, [&](std::size_t run, int worker) {
      SparseArray<Load>& rates = scratch[worker];
      const ArcId last_arc = graph_.num_arcs() - 1;
      graph_.for_nodes_of_run(run, 8192, [&](NodeId u) {
        const CommunityIds& own = memberships_[u];
        const std::span<const NodeId> row = graph_.neighbors(u);
        Load* const out = loads_.data() + graph_.first_arc(u);
        for (const CommunityId q : own)
          rates.at(q) = M::kRatesDiffer ? communities_[q].rate : model_.seed_rate();
        const auto rate_of = rates.reader();
        for (std::size_t i = 0; i < row.size(); ++i) {
          const ArcId ahead = graph_.first_arc(u) + i + 16;
          prefetch_to_read(&memberships_[graph_.head(std::min(ahead + 16, last_arc))]);
          prefetch_to_read(memberships_[graph_.head(std::min(ahead, last_arc))].begin());
          const CommunityIds& other = memberships_[row[i]];
          out[i] = other.size() > kReadsPerSearch * own.size()
                       ? common_rates(communities(), own, other)
                       : other.sum_over(rate_of);
        }
        rates.clear(own);
      });
    });
  }

  void add_up(Pool& pool, Score edge_terms) {
    objective_ = model_.base_term() + edge_terms + price_communities(pool) + sum_node_terms(pool) +
                 model_.count_term(num_communities());
  }

  void index_communities(Pool& pool) {
    pool.for_each(communities_.size(), 64, [&](CommunityId q) {
      if (q + 1 < communities_.size()) {
        for (const NodeId v : communities_[q + 1].members) prefetch_memberships(v);
      }
      for (const NodeId v : communities_[q].members) flip_membership(v, q);
    });
    fingerprints_.reserve(communities_.size());
    for (CommunityId q = 0; q < communities_.size(); ++q) {
      if (communities_[q].members.empty()) {
        unused_.push_back(q);
      } else {
        fingerprints_.insert(communities_[q].fingerprint);
      }
    }
  }

  void set_bar(CommunityId /*q*/) {}
  void set_bar(CommunityId q) requires SeededModel<M> {
    const RatedCommunity<M>& community = communities_[q];
    const Toll bar = toll(community.mass, community.rate);
    float factor = 1;
    if constexpr (M::kRatesDiffer) {
      // An edge's gain grows with the rate somewhere between its logarithm and itself.
      factor =
          std::sqrt(static_cast<float>(model_.seed_rate()) / static_cast<float>(community.rate));
    }
    bars_[q] = {bar.fixed * factor, bar.per_weight * factor};
  }

  // Brings the bars up to date with the parameters, and returns the sum of the communities' terms.
  Score price_communities(Pool& pool) {
    return pool.sum<Score>(communities_.size(), 1024, [&](CommunityId q) {
      if (communities_[q].members.empty()) return Score{0};
      set_bar(q);
      return community_term(communities_[q].mass, communities_[q].rate);
    });
  }

  const SearchGraph& graph_;
  M model_;
  std::vector<RatedCommunity<M>> communities_;
  std::vector<Line> bars_;  // against the weight
  std::vector<CommunityId> unused_;
  Buffer<Load> loads_;  // beside the arcs, and equal on both arcs of an edge
  CommunityIdsByNode memberships_;
  Surroundings<M> surroundings_;
  HashSet<std::uint64_t> fingerprints_;
  Score objective_ = 0;
  std::vector<Stripe> stripes_ = std::vector<Stripe>(1024);
  std::atomic<bool> has_flips_ = false;
};

}  // namespace moses
