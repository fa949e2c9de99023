// Each vector kernel beside its plain counterpart. The argument picks the target, which the label
// names.
#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include "graph/runtime/kernels.h"
#include "graph/runtime/random.h"

namespace moses {
namespace {

constexpr std::int64_t kItems = 2048;

constexpr auto kEachTarget = [](auto* benchmark) {
  benchmark->DenseRange(0, static_cast<int>(supported_kernels().size()) - 1);
};

template <typename Run>
void time_kernel(benchmark::State& timer, Run&& run) {
  const Kernels& kernels = supported_kernels()[timer.range(0)];
  while (timer.KeepRunning()) {
    run(kernels);
    benchmark::ClobberMemory();
  }
  timer.SetLabel(std::string(kernels.target));
  timer.SetItemsProcessed(timer.iterations() * kItems);
}

void pricing_communities(benchmark::State& timer) {
  const std::vector<Line> tolls(kItems, {5, 20});
  std::vector<float> prices(kItems);
  time_kernel(timer,
              [&](const Kernels& kernels) { kernels.evaluate_lines(tolls, 1, 1, prices.data()); });
}
BENCHMARK(pricing_communities)->Apply(kEachTarget);

void counting_loads(benchmark::State& timer) {
  Random random(1);
  std::vector<std::int32_t> loads(kItems);
  for (std::int32_t& load : loads) {
    while (random.below(2) == 0) ++load;
  }
  std::vector<std::uint64_t> counts;
  time_kernel(timer, [&](const Kernels& kernels) { kernels.count_values(loads, counts); });
}
BENCHMARK(counting_loads)->Apply(kEachTarget);

void marking_digits(benchmark::State& timer) {
  Random random(1);
  std::string text;
  while (text.size() < kItems) text += std::to_string(random.below(1'000'000)) + ' ';
  time_kernel(timer, [&](const Kernels& kernels) {
    for (std::size_t i = 0; i < kItems; i += 64)
      benchmark::DoNotOptimize(kernels.mark_non_digits(&text[i]));
  });
}
BENCHMARK(marking_digits)->Apply(kEachTarget);

}  // namespace
}  // namespace moses
