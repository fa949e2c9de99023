#include "engine/model/moses_model.h"

#include <cmath>
#include <vector>

#include "engine/model/portable_math.h"
#include "graph/runtime/kernels.h"

namespace moses {
namespace {

// Cliques would drive p_in to 1.
constexpr double kMaxRate = 20.085536923187668;    // e^3
constexpr double kMinRate = 8.315287191035679e-7;  // e^-14
constexpr double kTolerance = 1e-10;

struct LoadCount {
  double load;
  double edges;
};

// How many edges have each load. Reading both arcs of each is quicker than finding the forward
// ones.
std::vector<LoadCount> count_loads(Pool& pool, std::span<const MosesModel::Load> loads) {
  PerWorker<std::vector<ArcId>> parts(pool);
  pool.for_blocks(loads.size(), 4 * Pool::kCheapGrain, [&](Block block) {
    best_kernels().count_values(loads.subspan(block.begin, block.end - block.begin),
                                parts[block.worker]);
  });
  std::vector<LoadCount> levels;
  parts.for_each([&](const std::vector<ArcId>& counts) {
    while (levels.size() < counts.size()) levels.push_back({static_cast<double>(levels.size()), 0});
    for (std::size_t load = 0; load < counts.size(); ++load) {
      levels[load].edges += static_cast<double>(counts[load]) / 2;
    }
  });
  std::erase_if(levels, [](LoadCount level) { return level.edges == 0; });
  return levels;
}

// The first and second derivative of the edges' log chances, along a or along b.
portable::Tangent edge_pressure(std::span<const LoadCount> levels, double a, double b,
                                bool along_a) {
  portable::Tangent sum{};
  for (const LoadCount level : levels) {
    const double factor = along_a ? level.load : 1;
    const double odds = 1 / portable::expm1(b + a * level.load);
    sum.value += level.edges * factor * odds;
    sum.slope -= level.edges * factor * factor * odds * (1 + odds);
  }
  return sum;
}

}  // namespace

// Hubs share hundreds of communities, and a large graph can afford a table for those.
MosesModel::MosesModel(Pool& /*pool*/, const SearchGraph& graph)
    : graph_(&graph),
      prior_(graph.num_nodes()),
      terms_(std::min<ArcId>(kTabulated + graph.num_arcs() / 8192, 4096)) {}

void MosesModel::assume_density(double p_in) {
  a_ = std::clamp(portable::rate(p_in), kMinRate, kMaxRate);
  tabulate();
}

void MosesModel::assume_background(double p_out) {
  b_ = std::clamp(portable::rate(p_out), kMinBackground, kMaxRate);
  tabulate();
}

// The likelihood is concave in (a, b), so solving for each in turn finds its one peak. The start is
// fixed, which makes the fit a function of the cover alone.
Score MosesModel::refit(Pool& pool, std::span<RatedCommunity<MosesModel>> communities,
                        const CommunityIdsByNode& /*memberships*/, std::span<Load> loads,
                        Effort /*effort*/) {
  const std::vector<LoadCount> levels = count_loads(pool, loads);
  const auto inner_pairs = pool.sum<double>(communities.size(), 1024, [&](std::size_t q) {
    return count_pairs(communities[q].mass.size);
  });
  const double gaps = graph_->num_pairs() - static_cast<double>(graph_->num_edges());
  double inner_gaps = inner_pairs;
  for (const LoadCount level : levels) inner_gaps -= level.load * level.edges;

  a_ = 0.5;
  b_ = 0.001;
  for (int step = 0; step < 500; ++step) {
    const double a = a_;
    b_ = portable::solve_falling([&](double b) { return edge_pressure(levels, a_, b, false); },
                                 gaps, b_, kMinBackground, kMaxRate, kTolerance);
    if (inner_pairs == 0) break;
    a_ = portable::solve_falling([&](double x) { return edge_pressure(levels, x, b_, true); },
                                 inner_gaps, a_, kMinRate, kMaxRate, kTolerance);
    if (std::abs(a_ - a) <= kTolerance * a) break;
  }
  tabulate();
  Score terms = 0;
  for (const LoadCount level : levels) {
    terms += static_cast<Score>(level.edges) * edge_term(0, 0, 0, static_cast<Load>(level.load));
  }
  return terms;
}

Score MosesModel::compute_term(Load load) const {
  const double x = b_ + a_ * load;
  return to_score(x + portable::log(portable::chance(x)));
}

double MosesModel::compute_links(Load load) const {
  const double x = b_ + a_ * load;
  return x / portable::chance(x);
}

void MosesModel::tabulate() {
  for (Load load = 0; load < std::ssize(terms_); ++load) terms_[load] = compute_term(load);
  for (Load load = 0; load < kTabulated; ++load) {
    for (Load rate = 1; rate <= kMaxSeedRates; ++rate) {
      gains_[rate - 1][load] =
          std::min(edge_term(0, 0, 0, load + rate) - terms_[load], rough_score(kMaxEdgeGain));
    }
    links_[load] = compute_links(load);
    promises_[load] =
        static_cast<float>(to_nats(gains_[0][load] + gains_[0][load > 1 ? load : 0]) / 2);
  }
}

}  // namespace moses
