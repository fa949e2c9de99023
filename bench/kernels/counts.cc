// Where to keep overlap counts: the committed ones, and those in flight. Items are arcs.
#include <benchmark/benchmark.h>
#include <tbb/concurrent_hash_map.h>

#include <cstdint>
#include <vector>

#include "bench/kernels/graphs.h"
#include "engine/parallel/commit/claim_map.h"
#include "graph/runtime/random.h"

namespace moses {
namespace {

using CountMap = tbb::concurrent_hash_map<ArcId, std::int32_t>;

// Reads the counts along random rows, as an expansion does.
template <typename CountOf>
void scan_rows(benchmark::State& timer, CountOf&& count_of) {
  const Graph& graph = kernel_graph().graph;
  Random random(1);
  std::int64_t arcs = 0;
  while (timer.KeepRunning()) {
    const auto v = static_cast<NodeId>(random.below(graph.num_nodes()));
    std::int64_t sum = 0;
    for (ArcId arc = graph.first_arc(v); arc < graph.first_arc(v + 1); ++arc) sum += count_of(arc);
    benchmark::DoNotOptimize(sum);
    arcs += graph.degree(v);
  }
  timer.SetItemsProcessed(arcs);
}

void committed_counts_in_array(benchmark::State& timer) {
  const std::vector<std::int32_t> counts(kernel_graph().graph.num_arcs(), 1);
  scan_rows(timer, [&](ArcId arc) { return counts[arc]; });
}
BENCHMARK(committed_counts_in_array);

void committed_counts_in_tbb_map(benchmark::State& timer) {
  CountMap counts;
  for (ArcId arc = 0; arc < kernel_graph().graph.num_arcs(); ++arc) counts.insert({arc, 1});
  scan_rows(timer, [&](ArcId arc) {
    CountMap::const_accessor entry;
    return counts.find(entry, arc) ? entry->second : 0;
  });
}
BENCHMARK(committed_counts_in_tbb_map);

constexpr std::int64_t kClaims = 100'000;

ArcId claimed_arc(std::int64_t i) { return Random(1, i).below(kernel_graph().graph.num_arcs()); }

void claims_in_claim_map(benchmark::State& timer) {
  Pool pool(1);
  ClaimMap<std::int32_t> claims;
  while (timer.KeepRunning()) {
    claims.reset(pool, kClaims);
    for (std::int64_t i = 0; i < kClaims; ++i) {
      benchmark::DoNotOptimize(claims.claim(claimed_arc(i), 0));
    }
  }
  timer.SetItemsProcessed(timer.iterations() * kClaims);
}
BENCHMARK(claims_in_claim_map)->Unit(benchmark::kMillisecond);

void claims_in_tbb_map(benchmark::State& timer) {
  while (timer.KeepRunning()) {
    CountMap claims(kClaims);
    for (std::int64_t i = 0; i < kClaims; ++i) {
      CountMap::accessor entry;
      claims.insert(entry, claimed_arc(i));
      ++entry->second;
    }
  }
  timer.SetItemsProcessed(timer.iterations() * kClaims);
}
BENCHMARK(claims_in_tbb_map)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace moses
