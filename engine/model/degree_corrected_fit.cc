// Fits the degree-corrected model's weights and rates.
#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>
#include <vector>

#include "engine/layout/inner_edges.h"
#include "engine/model/degree_corrected_model.h"
#include "engine/model/tuning.h"
#include "graph/runtime/prefetch.h"
#include "graph/runtime/runs.h"

namespace moses {
namespace {

// How some edges press on a parameter. With psi(x) = x / (e^x - 1), a scale factor s on their
// expected counts x is best where sum psi(s x) meets the gaps' cost. psi is convex, so its tangent
// (upwards) or its chord to zero (downwards) gives a step that cannot overshoot.
struct Pressure {
  double full = 0;       // sum psi(0)
  double intercept = 0;  // sum of psi(x) - x psi'(x)
  double falloff = 0;    // -sum x psi'(x)
  double on_edges = 0;   // sum x: the share of the pairs' cost that is no gap

  void add(double x, LogChance::Chord psi, double share) {
    full += share;
    intercept += share * psi.intercept;
    falloff -= share * x * psi.slope;
    on_edges += share * x;
  }
  void operator+=(const Pressure& other) {
    *this = {full + other.full, intercept + other.intercept, falloff + other.falloff,
             on_edges + other.on_edges};
  }
  double value() const { return intercept - falloff; }  // sum psi(x)
  double slope(bool upwards) const { return upwards ? falloff : full - value(); }
};

double stretch(double factor, double times) {
  return factor >= 1 ? 1 + times * (factor - 1) : 1 / (1 + times * (1 / factor - 1));
}

struct Step {
  double value;
  double gain;  // roughly, in nats
};

// Scales a value within its bounds. `push` is the objective's slope against the value's logarithm.
Step take_step(double value, double factor, double times, double push, double least, double most) {
  factor = std::clamp(factor, least / value, most / value);
  return {std::clamp(value * stretch(factor, times), least, most),
          push * (factor - 1) / (factor + 1)};
}

// The step for a rate whose pairs cost `cost` in all.
Step rate_step(double rate, const Pressure& edges, double cost, double spare_cost, double least,
               double most) {
  double gaps = std::max(cost - edges.on_edges, 0.0);
  const bool upwards = edges.value() > gaps;
  if (upwards) gaps = std::min(gaps + spare_cost, edges.value());
  const double slope = edges.slope(upwards);
  const double factor = gaps + slope <= 0 ? 1 : (edges.value() + slope) / (gaps + slope);
  return take_step(rate, factor, DegreeCorrectedFit::kRateStretch, edges.value() - gaps, least,
                   most);
}

}  // namespace

// Updates all weights at once, and then all rates at once. Each maximises its own part of a lower
// bound on the objective that Jensen's inequality splits up, so no step lowers the objective.
class DegreeCorrectedModel::Fitter {
 public:
  Fitter(DegreeCorrectedModel& model, Pool& pool,
         std::span<RatedCommunity<DegreeCorrectedModel>> communities,
         const CommunityIdsByNode& memberships, std::span<Load> loads)
      : model_(model),
        graph_(*model.graph_),
        pool_(pool),
        communities_(communities),
        memberships_(memberships),
        loads_(loads),
        grain_(1 + communities.size() / 2048),
        lists_(Pool::count_blocks(communities.size(), grain_)),
        inner_(communities.size()),
        exposures_(communities.size()),
        deltas_(communities.size()),
        next_weights_(graph_.num_nodes()) {
    PerWorker<InnerEdges> finders(pool, [&] { return InnerEdges(graph_); });
    PerWorker<std::vector<InnerEdge>> scratch(pool);
    pool.for_blocks(communities.size(), grain_, [&](Block block) {
      std::vector<InnerEdge>& list = scratch[block.worker];
      list.clear();
      for (std::size_t q = block.begin; q < block.end; ++q) {
        if (q + 2 < communities.size()) {
          prefetch_to_read(communities[q + 2].members.data());
          for (const NodeId v : communities[q + 1].members | std::views::take(16))
            graph_.prefetch_forward_node(v);
        }
        inner_[q].begin = list.size();
        const Load rate = communities[q].rate;
        std::size_t sole = list.size();
        finders[block.worker].for_each(communities[q].members, loads.data(),
                                       [&](NodeId u, NodeId v, ArcId arc) {
                                         list.push_back({u, v, arc});
                                         std::swap(list.back(), list[sole]);
                                         sole += loads[arc] == rate ? 1 : 0;
                                       });
        inner_[q].shared = sole;
        inner_[q].end = list.size();
        expose(q);
      }
      lists_[block.index] = list;
    });
  }

  // Returns roughly what the objective gained.
  double step(Effort effort) {
    const auto [weight_gain, sum, heaviest] = step_weights();
    // The likelihood is the same when weights grow and rates shrink to match, and the prior is
    // highest at a mean weight of 1. A weight that met its bound on the way would lose more.
    const double mean = std::max(sum / graph_.num_nodes(), heaviest / kMaxWeight);
    model_.set_weights(pool_, [&](NodeId v) { return next_weights_[v] / mean; });
    const double gain =
        step_rates(mean * mean, effort == Effort::kStep ? DegreeCorrectedFit::kSpareGaps : 0);
    const double background_gain = step_background(mean * mean);
    shift_loads();
    return weight_gain + gain + background_gain;
  }

 private:
  struct InnerEdge {
    NodeId u;
    NodeId v;
    ArcId arc;
  };
  // Where a community's edges stand in its task's list. Those that lie in no other come first, and
  // their load is its rate.
  struct Places {
    std::size_t begin;
    std::size_t shared;
    std::size_t end;
  };
  // A member of weight t shares rates of `all - t * rate` with the weight of the others.
  struct Exposure {
    double all;
    double rate;
  };
  struct WeightSums {
    double gain = 0;
    double weight = 0;
    double heaviest = 0;
    void operator+=(const WeightSums& other) {
      *this = {gain + other.gain, weight + other.weight, std::max(heaviest, other.heaviest)};
    }
  };

  std::span<const InnerEdge> sole_edges(std::size_t q) const {
    const InnerEdge* const list = lists_[q / grain_].data();
    return {list + inner_[q].begin, list + inner_[q].shared};
  }
  std::span<const InnerEdge> shared_edges(std::size_t q) const {
    const InnerEdge* const list = lists_[q / grain_].data();
    return {list + inner_[q].shared, list + inner_[q].end};
  }

  void expose(std::size_t q) {
    const double rate = intensity(communities_[q].rate);
    exposures_[q] = {rate * intensity(communities_[q].mass.sum), rate};
  }

  // Row by row, the processor would wait for each weight behind a wrong guess at the row's length.
  // So a task first finds rate times t' for all its arcs.
  WeightSums step_weights() {
    constexpr std::size_t kArcsPerTask = 4096;
    const std::size_t runs = graph_.count_runs(kArcsPerTask);
    return pool_.sum<WeightSums>(runs, 1, [&](std::size_t run, int worker) {
      const auto [first, last] = graph_.nodes_of_run(run, kArcsPerTask);
      const ArcId begin = graph_.first_arc(first);
      Buffer<double>& counts = counts_[worker];
      counts.resize(graph_.first_arc(last) - begin);
      const double b = model_.b_;
      for (std::size_t i = 0; i < counts.size(); ++i)
        counts[i] = model_.weight(graph_.head(begin + i)) * (b + intensity(loads_[begin + i]));
      WeightSums sum;
      for (NodeId v = first; v < last; ++v)
        sum += step_weight(v, {counts.data() + (graph_.first_arc(v) - begin), graph_.degree(v)});
      return sum;
    });
  }

  WeightSums step_weight(NodeId v, std::span<const double> counts) {
    const double t = model_.weight(v);
    Pressure edges;
    for (const double count : counts)
      edges.add(t * count, model_.log_chance_.elasticity(t * count), 1);
    double exposure = model_.b_ * (intensity(model_.total_.sum) - t);
    for (const CommunityId q : memberships_[v])
      exposure += exposures_[q].all - t * exposures_[q].rate;
    const double gaps = std::max(t * exposure - edges.on_edges, 0.0);
    const double push = edges.value() + kWeightPrior - gaps - kWeightPrior * t;
    // Both ends of an edge move, so its count is scaled by the square of the factor.
    const double slope = edges.slope(push > 0);
    const double constant = edges.value() + slope + kWeightPrior;
    const double linear = kWeightPrior * t / 2;
    const double factor =
        constant / (linear + std::sqrt(linear * linear + (gaps + slope) * constant));
    const Step step =
        take_step(t, factor, DegreeCorrectedFit::kWeightStretch, 2 * push, kMinWeight, kMaxWeight);
    next_weights_[v] = static_cast<float>(step.value);
    return WeightSums{step.gain, step.value, step.value};
  }

  // The loads and rates are still those from before the weights were scaled by 1 / sqrt(shrink).
  void press(Pressure& pressure, NodeId u, NodeId v, double rates, double share,
             double shrink) const {
    const double x = model_.pair_weight(u, v) * rates * shrink;
    pressure.add(x, model_.log_chance_.elasticity(x), share);
  }

  double step_rates(double shrink, double spare_gaps) {
    return pool_.sum<double>(communities_.size(), grain_, [&](std::size_t q) {
      auto& community = communities_[q];
      deltas_[q] = 0;
      if (community.members.empty()) return 0.0;
      if (q + 1 < communities_.size()) prefetch_to_read(communities_[q + 1].members.data());
      for (const InnerEdge& edge : shared_edges(q)) prefetch_to_read(&loads_[edge.arc]);
      community.mass = {};
      for (const NodeId v : community.members) community.mass += model_.mass(v);
      const double own = intensity(community.rate);
      const double alone = model_.b_ + own;
      Pressure edges;
      for (const auto [u, v, arc] : sole_edges(q)) press(edges, u, v, alone, own / alone, shrink);
      for (const auto [u, v, arc] : shared_edges(q)) {
        const double rates = model_.b_ + intensity(loads_[arc]);
        press(edges, u, v, rates, own / rates, shrink);
      }
      const double cost = own * shrink * pairs(community.mass);
      const Step step =
          rate_step(own * shrink, edges, cost, spare_gaps * cost / count_pairs(community.mass.size),
                    kMinRate, kMaxRate);
      const Load next = to_units(step.value);
      deltas_[q] = next - std::exchange(community.rate, next);
      expose(q);
      return deltas_[q] == 0 ? 0 : step.gain;
    });
  }

  double step_background(double shrink) {
    const double own = model_.b_;
    const auto edges = graph_.sum_over_nodes<Pressure>(pool_, 8192, [&](NodeId u) {
      Pressure row;
      for (ArcId arc = graph_.first_forward_arc(u); arc < graph_.end_arc(u); ++arc) {
        const double rates = own + intensity(loads_[arc]);
        press(row, u, graph_.head(arc), rates, own / rates, shrink);
      }
      return row;
    });
    const double b = own * shrink;
    const Step step = rate_step(b, edges, b * pairs(model_.total_), 0, kMinBackground, kMaxRate);
    model_.set_background(step.value);
    return step.gain;
  }

  void shift_loads() {
    pool_.for_each(communities_.size(), grain_, [&](std::size_t q) {
      for (const InnerEdge& edge : shared_edges(q)) prefetch_to_write(&loads_[edge.arc]);
      for (const InnerEdge& edge : sole_edges(q)) loads_[edge.arc] = communities_[q].rate;
      for (const InnerEdge& edge : shared_edges(q)) shared_add(loads_[edge.arc], deltas_[q]);
    });
    graph_.for_each_node(pool_, 8192, [&](NodeId u) {
      for (ArcId arc = graph_.first_forward_arc(u); arc < graph_.end_arc(u); ++arc) {
        if (loads_[arc] != 0) loads_[graph_.reverse(arc)] = loads_[arc];
      }
    });
  }

  DegreeCorrectedModel& model_;
  const SearchGraph& graph_;
  Pool& pool_;
  std::span<RatedCommunity<DegreeCorrectedModel>> communities_;
  const CommunityIdsByNode& memberships_;
  std::span<Load> loads_;
  std::size_t grain_;                          // communities in a task
  std::vector<std::vector<InnerEdge>> lists_;  // for each task
  Buffer<Places> inner_;
  Buffer<Exposure> exposures_;
  Buffer<Load> deltas_;
  Buffer<float> next_weights_;
  PerWorker<Buffer<double>> counts_{pool_};
};

void DegreeCorrectedModel::fit(Pool& pool,
                               std::span<RatedCommunity<DegreeCorrectedModel>> communities,
                               const CommunityIdsByNode& memberships, std::span<Load> loads,
                               Effort effort) {
  const auto edges = static_cast<double>(graph_->num_edges());
  const double thrift = std::min(edges / DegreeCorrectedFit::kLargeEdges, 1.0);
  const auto [steps, gain] =
      effort == Effort::kStep ? DegreeCorrectedFit::kBetweenRounds : DegreeCorrectedFit::kForResult;
  const double most_steps = steps / std::max(thrift, 1 / DegreeCorrectedFit::kMostExtraSteps);
  Fitter fitter(*this, pool, communities, memberships, loads);
  for (int step = 0; step < most_steps; ++step) {
    if (fitter.step(effort) < gain * thrift * edges) break;
  }
  price_weights(pool);
}

}  // namespace moses
