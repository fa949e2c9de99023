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
std::vector<ArcId> count_loads(Pool& pool, std::span<const MosesModel::Load> loads) {
  PerWorker<std::vector<ArcId>> parts(pool);
  pool.for_blocks(loads.size(), 4 * Pool::kCheapGrain, [&](Block block) {
    best_kernels().count_values(loads.subspan(block.begin, block.end - block.begin),
                                parts[block.worker]);
  });
  std::vector<ArcId> edges;
  parts.for_each([&](const std::vector<ArcId>& arcs) {
    edges.resize(std::max(edges.size(), arcs.size()));
    for (std::size_t load = 0; load < arcs.size(); ++load) edges[load] += arcs[load];
  });
  for (ArcId& count : edges) count /= 2;
  return edges;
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

MosesModel::MosesModel(const SearchGraph& window, const Whole& whole,
                       std::span<const std::int64_t> /*weights*/)
    : graph_(&window),
      prior_(whole.nodes, sizes_to_tabulate(window)),
      a_(whole.constants.seed_rate),
      b_(whole.constants.background),
      terms_(kTabulated) {
  tabulate();
}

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
Constants MosesModel::fit(const Census& census, NodeId nodes) {
  std::vector<LoadCount> levels;
  double gaps = count_pairs(nodes);
  double inner_gaps = census.inner_pairs;
  for (std::size_t load = 0; load < census.edges.size(); ++load) {
    if (census.edges[load] == 0) continue;
    const LoadCount level = {static_cast<double>(load), static_cast<double>(census.edges[load])};
    levels.push_back(level);
    gaps -= level.edges;
    inner_gaps -= level.load * level.edges;
  }

  double a = 0.5;
  double b = 0.001;
  for (int step = 0; step < 500; ++step) {
    const double last = a;
    b = portable::solve_falling([&](double x) { return edge_pressure(levels, a, x, false); }, gaps,
                                b, kMinBackground, kMaxRate, kTolerance);
    if (census.inner_pairs == 0) break;
    a = portable::solve_falling([&](double x) { return edge_pressure(levels, x, b, true); },
                                inner_gaps, a, kMinRate, kMaxRate, kTolerance);
    if (std::abs(a - last) <= kTolerance * last) break;
  }
  return {.background = b, .seed_rate = a};
}

Score MosesModel::refit(Pool& pool, std::span<RatedCommunity<MosesModel>> communities,
                        const CommunityIdsByNode& /*memberships*/, std::span<Load> loads,
                        Effort /*effort*/) {
  census_.edges = count_loads(pool, loads);
  census_.inner_pairs = pool.sum<double>(communities.size(), 1024, [&](std::size_t q) {
    return count_pairs(communities[q].mass.size);
  });
  const Constants fitted = fit(census_, graph_->num_nodes());
  a_ = fitted.seed_rate;
  b_ = fitted.background;
  tabulate();
  Score terms = 0;
  for (Load load = 0; load < std::ssize(census_.edges); ++load) {
    if (census_.edges[load] > 0)
      terms += static_cast<Score>(census_.edges[load]) * edge_term(0, 0, 0, load);
  }
  return terms;
}

Parameters MosesModel::parameters(Pool& pool) const {
  return {.constants = {.background = b_, .seed_rate = a_},
          .weights = by_original_node(pool, *graph_, [](NodeId /*v*/) { return 1; }),
          .census = census_};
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
      pulls_[rate - 1][load] = to_pull(static_cast<float>(to_nats(gains_[rate - 1][load])));
    }
    links_[load] = compute_links(load);
    promises_[load] =
        static_cast<float>(to_nats(gains_[0][load] + gains_[0][load > 1 ? load : 0]) / 2);
  }
}

}  // namespace moses
