// From text to a graph, on one thread. Items are edges.
#include <benchmark/benchmark.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>

#include "bench/kernels/graphs.h"
#include "graph/builder.h"
#include "graph/runtime/random.h"
#include "io/read.h"

namespace moses {
namespace {

Buffer<Edge> shuffled_edges(const Graph& graph) {
  Buffer<Edge> edges;
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) {
      if (u < v) edges.push_back({u, v});
    }
  }
  Random(1).shuffle(std::span(edges));
  return edges;
}

// Parses, orders the labels and builds the graph.
void read_edge_list(benchmark::State& timer, const char* prefix) {
  const Buffer<Edge> edges = shuffled_edges(kernel_graph().graph);
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("moses-kernel-" + std::to_string(getpid()));
  {
    std::ofstream file(path);
    for (const auto [u, v] : edges) file << prefix << u << ' ' << prefix << v << '\n';
  }
  Pool pool(1);
  while (timer.KeepRunning()) benchmark::DoNotOptimize(read_graph(pool, path).value());
  std::filesystem::remove(path);
  timer.SetItemsProcessed(timer.iterations() * std::ssize(edges));
}
BENCHMARK_CAPTURE(read_edge_list, numbers, "")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(read_edge_list, names, "user")->Unit(benchmark::kMillisecond);

void build_csr(benchmark::State& timer) {
  const Graph& graph = kernel_graph().graph;
  const Buffer<Edge> edges = shuffled_edges(graph);
  Pool pool(1);
  while (timer.KeepRunning()) benchmark::DoNotOptimize(build_graph(pool, graph.num_nodes(), edges));
  timer.SetItemsProcessed(timer.iterations() * std::ssize(edges));
}
BENCHMARK(build_csr)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace moses
