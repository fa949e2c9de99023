// Fits the groups model's rates. Most edges lie in one community or in none, and those enter
// exactly. An edge in several is shared out by their rates, and as the shares are brought up to
// date the objective can only rise.
#include <algorithm>
#include <cmath>

#include "engine/model/groups_model.h"
#include "engine/model/tuning.h"
#include "graph/runtime/prefetch.h"
#include "graph/runtime/runs.h"
#include "graph/runtime/tally.h"

namespace moses {

class GroupsModel::Fitter {
 public:
  Fitter(GroupsModel& model, Pool& pool, std::span<RatedCommunity<GroupsModel>> communities,
         const CommunityIdsByNode& memberships, std::span<Load> loads)
      : model_(model),
        graph_(*model.graph_),
        pool_(pool),
        communities_(communities),
        memberships_(memberships),
        loads_(loads),
        background_(static_cast<CommunityId>(communities.size())),
        rates_(communities.size()),
        pairs_(communities.size()),
        tallies_(pool) {
    pool.for_each(communities.size(), 1024, [&](CommunityId q) {
      rates_[q] = rate(communities[q].rate);
      pairs_[q] = model.pairs(communities[q].mass);
    });
    sole_ = tally_rows([&](NodeId u, Tally<Units>& tally) { tally_sole_edges(u, tally); });
  }

  // Returns roughly what the objective gained.
  double step() {
    shared_ = tally_rows([&](NodeId u, Tally<Units>& tally) { tally_shared_edges(u, tally); });
    const Buffer<double> before = rates_;
    for (int round = 0; round < GroupsFit::kMostRounds; ++round) {
      const double b = std::exchange(model_.b_, solve_rates());
      if (std::abs(model_.b_ - b) < GroupsFit::kTolerance * b) break;
    }
    return pool_.sum<double>(rates_.size(), 4096, [&](CommunityId q) {
      const double change = rates_[q] - before[q];
      return shared_[q] == 0 ? 0 : pairs_[q] * change * change / (model_.b_ + rates_[q]);
    });
  }

  // Returns the sum of the edges' terms.
  Score commit() {
    pool_.for_each(rates_.size(), 4096, [&](CommunityId q) {
      if (!communities_[q].members.empty())
        communities_[q].rate = std::llround(rates_[q] / kRateUnit);
    });
    return graph_.sum_over_nodes<Score>(pool_, kArcsPerTask, [&](NodeId u) {
      const CommunityIds& own = memberships_[u];
      const Load only = own.size() == 1 ? communities_[*own.begin()].rate : 0;
      Score sum = 0;
      prefetch_partners(u, graph_.first_arc(u));
      for (ArcId arc = graph_.first_arc(u); arc < graph_.end_arc(u); ++arc) {
        if (own.size() <= 1) {
          loads_[arc] = loads_[arc] != 0 ? only : 0;
        } else if (loads_[arc] != 0) {
          loads_[arc] =
              common_rates<GroupsModel>(communities_, own, memberships_[graph_.head(arc)]);
        }
      }
      for (ArcId arc = graph_.first_forward_arc(u); arc < graph_.end_arc(u); ++arc) {
        sum += model_.edge_term(u, graph_.head(arc), arc, loads_[arc]);
      }
      return sum;
    });
  }

 private:
  static constexpr std::size_t kArcsPerTask = 8192;

  // Only a node in several communities needs to look at those of its neighbours.
  void prefetch_partners(NodeId u, ArcId from) const {
    if (memberships_[u].size() < 2) return;
    for (ArcId arc = from; arc < graph_.end_arc(u); ++arc)
      prefetch_to_read(&memberships_[loads_[arc] != 0 ? graph_.head(arc) : u]);
  }

  // A weight for each community, and last for the background. Integers add up in any order.
  template <typename TallyRow>
  Buffer<Units> tally_rows(TallyRow tally_row) {
    Buffer<Units> sums = pool_.filled<Units>(background_ + 1, 0);
    pool_.for_each(graph_.count_runs(kArcsPerTask), 1, [&](std::size_t run, int worker) {
      Tally<Units>& tally = tallies_[worker];
      tally.make_room(sums.size());
      graph_.for_nodes_of_run(run, kArcsPerTask, [&](NodeId u) {
        prefetch_partners(u, graph_.first_forward_arc(u));
        tally_row(u, tally);
      });
      tally.drain([&](CommunityId q, Units sum) { shared_add(sums[q], sum); });
    });
    return sums;
  }

  void tally_sole_edges(NodeId u, Tally<Units>& tally) const {
    const CommunityIds& own = memberships_[u];
    Units all = 0;
    Units inside = 0;
    for (ArcId arc = graph_.first_forward_arc(u); arc < graph_.end_arc(u); ++arc) {
      if (own.size() <= 1 || loads_[arc] == 0) {
        all += model_.units(arc);
        inside += loads_[arc] != 0 ? model_.units(arc) : 0;
        continue;
      }
      int holders = 0;
      CommunityId holder = 0;
      for_common(own, memberships_[graph_.head(arc)], [&](CommunityId q, std::uint32_t /*place*/) {
        ++holders;
        holder = q;
      });
      if (holders == 1) tally.add(holder, model_.units(arc));
    }
    if (inside > 0) tally.add(*own.begin(), inside);
    if (all > inside) tally.add(background_, all - inside);
  }

  void tally_shared_edges(NodeId u, Tally<Units>& tally) const {
    const CommunityIds& own = memberships_[u];
    if (own.size() < 2) return;
    for (ArcId arc = graph_.first_forward_arc(u); arc < graph_.end_arc(u); ++arc) {
      const CommunityIds& other = memberships_[graph_.head(arc)];
      if (loads_[arc] == 0 || other.size() < 2) continue;
      int holders = 0;
      double rates = model_.b_;
      for_common(own, other, [&](CommunityId q, std::uint32_t /*place*/) {
        ++holders;
        rates += rates_[q];
      });
      if (holders < 2) continue;
      const auto share = [units = static_cast<double>(model_.units(arc)) / rates](double rate) {
        return static_cast<Units>(std::max(units * rate + 0.5, 1.0));
      };
      tally.add(background_, share(model_.b_));
      for_common(own, other,
                 [&](CommunityId q, std::uint32_t /*place*/) { tally.add(q, share(rates_[q])); });
    }
  }

  // Each rate a maximises sole ln(b + a) + shared ln a - pairs a. Returns the next b.
  double solve_rates() {
    const double b = model_.b_;
    const auto weight = [](Units units) { return static_cast<double>(units) * kWeightUnit; };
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

  GroupsModel& model_;
  const SearchGraph& graph_;
  Pool& pool_;
  std::span<RatedCommunity<GroupsModel>> communities_;
  const CommunityIdsByNode& memberships_;
  std::span<Load> loads_;
  CommunityId background_;
  Buffer<double> rates_;
  Buffer<double> pairs_;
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
  return fitter.commit();
}

}  // namespace moses
