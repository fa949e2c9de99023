// Fits the groups model's rates. Most edges lie in one community or in none, and those enter
// exactly. An edge in several is shared out by their rates, and as the shares are brought up to
// date the objective can only rise.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <span>
#include <vector>

#include "engine/model/groups_model.h"
#include "engine/model/holders.h"
#include "engine/model/tuning.h"
#include "graph/runtime/prefetch.h"
#include "graph/runtime/runs.h"
#include "graph/runtime/tally.h"

namespace moses {

class GroupsModel::Fitter {
 public:
  Fitter(const GroupsModel& model, Pool& pool,
         std::span<const RatedCommunity<GroupsModel>> communities,
         const CommunityIdsByNode& memberships, std::span<const Load> loads)
      : model_(model),
        graph_(*model.graph_),
        pool_(pool),
        memberships_(memberships),
        loads_(loads),
        background_(static_cast<CommunityId>(communities.size())),
        b_(model.b_),
        given_rates_(communities.size()),
        rates_(communities.size()),
        pairs_(communities.size()),
        overlaps_(graph_.count_runs(kArcsPerTask)),
        tallies_(pool) {
    pool.for_each(communities.size(), 1024, [&](CommunityId q) {
      rates_[q] = rate(given_rates_[q] = communities[q].rate);
      pairs_[q] = model.pairs(communities[q].mass);
    });
    sole_ = tally_runs([&](std::size_t run, Tally<Units>& tally) {
      Overlaps overlaps;
      graph_.for_nodes_of_run(run, kArcsPerTask, [&](NodeId u) { sort_edges(u, tally, overlaps); });
      overlaps_[run] = std::move(overlaps);
    });
  }

  double background() const { return b_; }

  // In nats, what each community's edges would lose without it.
  Buffer<double> worths() {
    const Buffer<Units> of_shared =
        tally_overlaps([&](auto holders, double units, double rates, Tally<Units>& tally) {
          for (const CommunityId q : holders)
            tally.add(q, at_least_one(units * portable::quick_log(rates / (rates - rates_[q]))));
        });
    Buffer<double> worths(rates_.size());
    pool_.for_each(worths.size(), 2048, [&](CommunityId q) {
      worths[q] = weight(sole_[q]) * portable::quick_log(1 + rates_[q] / b_) + weight(of_shared[q]);
    });
    return worths;
  }

  // Returns roughly what the objective gained.
  double step() {
    shared_ = tally_overlaps([&](auto holders, double units, double rates, Tally<Units>& tally) {
      const double per_rate = units / rates;
      tally.add(background_, at_least_one(per_rate * b_));
      for (const CommunityId q : holders) tally.add(q, at_least_one(per_rate * rates_[q]));
    });
    const Buffer<double> before = rates_;
    for (int round = 0; round < GroupsFit::kMostRounds; ++round) {
      const double b = std::exchange(b_, solve_rates());
      if (std::abs(b_ - b) < GroupsFit::kTolerance * b) break;
    }
    return pool_.sum<double>(rates_.size(), 4096, [&](CommunityId q) {
      const double change = rates_[q] - before[q];
      return shared_[q] == 0 ? 0 : pairs_[q] * change * change / (b_ + rates_[q]);
    });
  }

  // Writes the rates and the loads. Returns the sum of the edges' terms, at the model's background.
  Score commit(std::span<RatedCommunity<GroupsModel>> communities, std::span<Load> loads) {
    Buffer<Load> fitted(rates_.size());
    pool_.for_each(rates_.size(), 4096, [&](CommunityId q) {
      if (!communities[q].members.empty())
        communities[q].rate = fitted[q] = std::llround(rates_[q] / kRateUnit);
    });
    return graph_.sum_over_nodes<Score>(pool_, kArcsPerTask, [&](NodeId u) {
      const CommunityIds& own = memberships_[u];
      if (const Holders before = holders_at(u); before.can_be_told()) {
        const Holders<Load> after(own, [&](CommunityId q) { return fitted[q]; });
        for (Load& load : loads.subspan(graph_.first_arc(u), graph_.degree(u)))
          load = after.load_of(before.set_of(load));
      } else {
        for_covered_arcs(u, graph_.first_arc(u), [&](ArcId arc, const CommunityIds& other) {
          loads[arc] = common_rates<GroupsModel>(communities, own, other);
        });
      }
      Score sum = 0;
      for (ArcId arc = graph_.first_forward_arc(u); arc < graph_.end_arc(u); ++arc) {
        sum += model_.edge_term(u, graph_.head(arc), arc, loads[arc]);
      }
      return sum;
    });
  }

 private:
  static constexpr std::size_t kArcsPerTask = 8192;

  // The edges of one run that lie in several communities, in bundles that lie in the same.
  struct Overlaps {
    struct Bundle {
      Units units;
      std::size_t end;  // of its communities
    };
    std::vector<Bundle> bundles;
    std::vector<CommunityId> holders;
  };

  static double weight(Units units) { return static_cast<double>(units) * kWeightUnit; }
  static Units at_least_one(double units) { return static_cast<Units>(std::max(units + 0.5, 1.0)); }

  Holders<Load> holders_at(NodeId u) const {
    return {memberships_[u], [&](CommunityId q) { return given_rates_[q]; }};
  }

  // The plain way to an edge's communities.
  template <typename Visit>
  void for_covered_arcs(NodeId u, ArcId from, Visit visit) const {
    for (ArcId arc = from; arc < graph_.end_arc(u); ++arc)
      prefetch_to_read(&memberships_[loads_[arc] != 0 ? graph_.head(arc) : u]);
    for (ArcId arc = from; arc < graph_.end_arc(u); ++arc) {
      if (loads_[arc] != 0) visit(arc, memberships_[graph_.head(arc)]);
    }
  }

  // Tallies a node's forward edges that lie in one community or in none, and bundles the others.
  void sort_edges(NodeId u, Tally<Units>& sole, Overlaps& overlaps) const {
    const CommunityIds& own = memberships_[u];
    std::vector<CommunityId>& listed = overlaps.holders;
    const auto close_bundle = [&](std::size_t begin, Units units) {
      if (listed.size() > begin + 1) return overlaps.bundles.push_back({units, listed.size()});
      sole.add(listed.back(), units);
      listed.pop_back();
    };
    const Holders holders = holders_at(u);
    const bool can_be_told = holders.can_be_told();
    std::array<Units, Holders<Load>::kMostSets> of_set{};
    for (ArcId arc = graph_.first_forward_arc(u); arc < graph_.end_arc(u); ++arc)
      of_set[can_be_told ? holders.set_of(loads_[arc]) : loads_[arc] != 0] += model_.units(arc);
    if (of_set[0] > 0) sole.add(background_, of_set[0]);
    if (!can_be_told) {
      return for_covered_arcs(
          u, graph_.first_forward_arc(u), [&](ArcId arc, const CommunityIds& other) {
            const std::size_t begin = listed.size();
            for_common(own, other,
                       [&](CommunityId q, std::uint32_t /*place*/) { listed.push_back(q); });
            close_bundle(begin, model_.units(arc));
          });
    }
    for (std::size_t set = 1; set < holders.num_sets(); ++set) {
      if (of_set[set] == 0) continue;
      const std::size_t begin = listed.size();
      for (std::size_t rest = set; rest != 0; rest &= rest - 1)
        listed.push_back(own.begin()[std::countr_zero(rest)]);
      close_bundle(begin, of_set[set]);
    }
  }

  // A sum for each community, and last for the background. Integers add up in any order.
  template <typename TallyRun>
  Buffer<Units> tally_runs(TallyRun tally_run) {
    Buffer<Units> sums = pool_.filled<Units>(background_ + 1, 0);
    pool_.for_each(overlaps_.size(), 1, [&](std::size_t run, int worker) {
      Tally<Units>& tally = tallies_[worker];
      tally.make_room(sums.size());
      tally_run(run, tally);
      tally.drain([&](CommunityId q, Units sum) { shared_add(sums[q], sum); });
    });
    return sums;
  }

  // Calls add(communities, units, the sum of their rates and the background's, tally) for each
  // bundle.
  template <typename Add>
  Buffer<Units> tally_overlaps(Add add) {
    return tally_runs([&](std::size_t run, Tally<Units>& tally) {
      const auto& [bundles, listed] = overlaps_[run];
      for (std::size_t begin = 0; const auto& [units, end] : bundles) {
        const std::span holders(listed.data() + std::exchange(begin, end), listed.data() + end);
        double rates = b_;
        for (const CommunityId q : holders) rates += rates_[q];
        add(holders, static_cast<double>(units), rates, tally);
      }
    });
  }

  // Each rate a maximises sole ln(b + a) + shared ln a - pairs a. Returns the next b.
  double solve_rates() {
    const double b = b_;
    const auto of_background = pool_.sum<double>(rates_.size(), 2048, [&](CommunityId q) {
      const double sole = weight(sole_[q]);
      const double shared = weight(shared_[q]);
      const double surplus = sole + shared - pairs_[q] * b;
      const double root = surplus + std::sqrt(surplus * surplus + 4 * pairs_[q] * shared * b);
      rates_[q] = std::clamp(pairs_[q] > 0 ? root / (2 * pairs_[q]) : 0, kRateUnit, kMaxRate);
      return sole * b / (b + rates_[q]);
    });
    const double outside = weight(sole_[background_] + shared_[background_]);
    return (std::max(outside, kLeastBackgroundWeight) + of_background) / model_.all_pairs();
  }

  const GroupsModel& model_;
  const SearchGraph& graph_;
  Pool& pool_;
  const CommunityIdsByNode& memberships_;
  std::span<const Load> loads_;
  CommunityId background_;
  double b_;
  Buffer<Load> given_rates_;  // of which the loads are sums
  Buffer<double> rates_;
  Buffer<double> pairs_;
  std::vector<Overlaps> overlaps_;  // for each run
  PerWorker<Tally<Units>> tallies_;
  Buffer<Units> sole_;    // the weight of the edges that lie in nothing else
  Buffer<Units> shared_;  // and the share of the others
};

Score GroupsModel::refit(Pool& pool, std::span<RatedCommunity<GroupsModel>> communities,
                         const CommunityIdsByNode& memberships, std::span<Load> loads,
                         Effort effort) {
  if (graph_->num_edges() == 0) return 0;
  Fitter fitter(*this, pool, communities, memberships, loads);
  for (int step = 0; step < (effort == Effort::kConverge ? GroupsFit::kMostSteps : 1); ++step) {
    if (fitter.step() < GroupsFit::kEnoughPerEdge * total_weight()) break;
  }
  b_ = fitter.background();
  return fitter.commit(communities, loads);
}

Buffer<double> GroupsModel::worths_of_edges(
    Pool& pool, std::span<const RatedCommunity<GroupsModel>> communities,
    const CommunityIdsByNode& memberships, std::span<const Load> loads) const {
  return Fitter(*this, pool, communities, memberships, loads).worths();
}

}  // namespace moses
