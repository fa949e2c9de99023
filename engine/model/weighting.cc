#include "engine/model/weighting.h"

#include <array>
#include <bit>
#include <vector>

#include "graph/csr.h"

namespace moses {
namespace {

// A damped weight w counts as w / (w + so many medians): nearly in proportion while it is ordinary.
constexpr double kMedians = 4;

constexpr std::size_t kArcsPerSum = 8 * Pool::kCheapGrain;

double heaviest_weight(Pool& pool, const Graph& graph) {
  struct Largest {
    double value = 0;
    void operator+=(Largest other) { value = std::max(value, other.value); }
  };
  return pool
      .sum<Largest>(graph.num_arcs(), kArcsPerSum,
                    [&](ArcId arc) { return Largest{graph.weight(arc)}; })
      .value;
}

}  // namespace

// Positive doubles are in the order of their bits, so each pass finds the median's next few.
double median_weight(Pool& pool, const Graph& graph) {
  constexpr int kBits = 9;
  using Counts = std::array<ArcId, 1 << kBits>;
  const double* const weights = Csr::weights_of(graph);
  std::uint64_t found = 0;
  ArcId rank = 0;  // among those that begin as the median does
  for (int shift = 63 - kBits; shift >= 0; shift -= kBits) {
    PerWorker<Counts> parts(pool);
    pool.for_blocks(graph.num_arcs(), kArcsPerSum, [&](Block block) {
      Counts& counts = parts[block.worker];
      for (ArcId arc = block.begin; arc < block.end; ++arc) {
        const std::uint64_t head = std::bit_cast<std::uint64_t>(weights[arc]) >> shift;
        if (head >> kBits == found && weights[arc] > 0) ++counts[head % counts.size()];
      }
    });
    Counts counts{};
    ArcId all = 0;
    parts.for_each([&](const Counts& part) {
      for (std::size_t i = 0; i < counts.size(); ++i) counts[i] += part[i], all += part[i];
    });
    if (all == 0) return 0;
    if (shift == 63 - kBits) rank = (all - 1) / 2;
    std::size_t digit = 0;
    for (; rank >= counts[digit]; ++digit) rank -= counts[digit];
    found = found << kBits | digit;
  }
  return std::bit_cast<double>(found);
}

EdgeWeights::EdgeWeights(Pool& pool, const Graph& graph, std::optional<Weighting> weighting) {
  if (!weighting || !graph.has_weights()) return;
  take(Csr::weights_of(graph), *weighting,
       weighting == Weighting::kDamped ? median_weight(pool, graph) : heaviest_weight(pool, graph));
  if (!are_used()) return;
  const auto sum =
      pool.sum<double>(graph.num_arcs(), kArcsPerSum, [&](ArcId arc) { return share(arc); });
  units_of_limit_ = static_cast<double>(graph.num_arcs()) / sum / kUnit;
}

EdgeWeights::EdgeWeights(const double* weights, const Constants& constants)
    : units_of_limit_(constants.weight_scale) {
  take(weights, constants.weighting, constants.typical_weight);
}

void EdgeWeights::take(const double* weights, Weighting weighting, double typical) {
  if (typical == 0) return;
  const bool is_damped = weighting == Weighting::kDamped;
  weights_ = weights;
  typical_ = typical;
  shrink_ = typical > 1 ? 0x1p-8 : 1;
  damping_ = is_damped ? 1 : 0;
  half_way_ = typical * shrink_ * (is_damped ? kMedians : 1);
}

}  // namespace moses
