// Where to keep overlap counts: the committed ones, and those in flight. Items are arcs.
#include <benchmark/benchmark.h>
#include <tbb/concurrent_hash_map.h>

#include <cstdint>
#include <set>
#include <vector>

#include "bench/kernels/graphs.h"
#include "engine/parallel/commit/claim_map.h"
#include "graph/runtime/limits.h"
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

// The arguments are the threads, and how many arcs the claims fall on. On few, every thread wants
// the same entries at once.
constexpr auto kUnderContention = [](auto* benchmark) {
  benchmark->ArgNames({"threads", "arcs"})->UseRealTime()->Unit(benchmark::kMillisecond);
  for (const std::int64_t arcs : {1'000'000, 1000, 16}) {
    for (const int threads : std::set{1, available_threads()}) benchmark->Args({threads, arcs});
  }
};

template <typename Claim>
void claim_arcs(Pool& pool, ArcId arcs, Claim&& claim) {
  pool.for_each(kClaims, 512, [&](std::size_t i) { claim(Random(1, i).below(arcs)); });
}

void claims_in_claim_map(benchmark::State& timer) {
  Pool pool(static_cast<int>(timer.range(0)));
  ClaimMap<std::int32_t> claims;
  while (timer.KeepRunning()) {
    claims.reset(pool, kClaims);
    claim_arcs(pool, timer.range(1),
               [&](ArcId arc) { benchmark::DoNotOptimize(claims.claim(arc)); });
  }
  timer.SetItemsProcessed(timer.iterations() * kClaims);
}
BENCHMARK(claims_in_claim_map)->Apply(kUnderContention);

void claims_in_tbb_map(benchmark::State& timer) {
  Pool pool(static_cast<int>(timer.range(0)));
  while (timer.KeepRunning()) {
    CountMap claims(kClaims);
    claim_arcs(pool, timer.range(1), [&](ArcId arc) {
      CountMap::accessor entry;
      benchmark::DoNotOptimize(claims.insert(entry, arc));
    });
  }
  timer.SetItemsProcessed(timer.iterations() * kClaims);
}
BENCHMARK(claims_in_tbb_map)->Apply(kUnderContention);

}  // namespace
}  // namespace moses
