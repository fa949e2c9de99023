// Times a tracker against a whole search, in one process: over several sizes of batch, and then as
// a service that takes many small ones.
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "graph/builder.h"
#include "graph/options/names.h"
#include "graph/runtime/ledger.h"
#include "graph/runtime/random.h"
#include "moses/read.h"
#include "moses/update.h"

namespace moses {
namespace {

constexpr int kUpdates = 5;

constexpr std::size_t kSmallBatches = 10'000;
constexpr std::size_t kSmallStep = 5;  // edges added, and as many removed

double quantile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  return values[static_cast<std::size_t>(share * static_cast<double>(values.size()))];
}

double median(const std::vector<double>& values) { return quantile(values, 0.5); }

double resident_megabytes() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

// The graph is a stretch of the edges, which each batch moves on by a step.
Batch batch_at(std::span<const Edge> edges, std::size_t stretch, std::size_t step, std::size_t i) {
  const auto added = edges.subspan(stretch + i * step, step);
  const auto removed = edges.subspan(i * step, step);
  return {.added = {added.begin(), added.end()}, .removed = {removed.begin(), removed.end()}};
}

Tracker tracker_on(NodeId nodes, std::span<const Edge> edges, Model model) {
  return Tracker::start({Graph::from_edges(nodes, edges).value(), {}}, {.model = model}).value();
}

double share_unchanged(const Result& before, const Result& after) {
  using Kind = CommunityChange::Kind;
  const auto others = std::ranges::count_if(after.changes, [](const CommunityChange& change) {
    return change.kind != Kind::kBorn && change.kind != Kind::kSplit;
  });
  return 1 - static_cast<double>(others) /
                 static_cast<double>(std::max<std::size_t>(before.cover.size(), 1));
}

// A whole search follows each update.
std::string measure(NodeId nodes, std::span<const Edge> edges, double share, Model model) {
  const auto step = std::max<std::size_t>(static_cast<std::size_t>(share / 2 * edges.size()), 1);
  const std::size_t stretch = edges.size() - kUpdates * step;
  Tracker tracker = tracker_on(nodes, edges.first(stretch), model);
  std::vector<double> updates;
  std::vector<double> searches;
  std::vector<double> shares;
  std::vector<double> unchanged;
  double fresh_ratio = 0;
  for (std::size_t i = 0; i < kUpdates; ++i) {
    const Batch batch = batch_at(edges, stretch, step, i);
    const Tracker before = tracker;
    const Stopwatch update;
    const absl::Status status = tracker.update(batch);
    if (!status.ok()) return status.ToString();
    updates.push_back(update.seconds());
    const Graph& graph = tracker.input().graph;
    const Stopwatch search;
    fresh_ratio = detect(graph, {.model = model}).value().fit.ratio;
    searches.push_back(search.seconds());
    shares.push_back(updates.back() / searches.back());
    unchanged.push_back(share_unchanged(before.result(), tracker.result()));
  }
  return absl::StrFormat("%g%% | %.4f | %.3f | %.3f | %.0f%% | %+.4f", 100 * share, median(updates),
                         median(searches), median(shares), 100 * median(unchanged),
                         tracker.result().fit.ratio - fresh_ratio);
}

// Each batch is followed by a look-up of a node that it touched.
std::string serve(NodeId nodes, std::span<const Edge> edges, Model model) {
  const std::size_t batches = std::min(kSmallBatches, edges.size() / kSmallStep / 2);
  const std::size_t stretch = edges.size() - batches * kSmallStep;
  Tracker tracker = tracker_on(nodes, edges.first(stretch), model);
  const double first_memory = resident_megabytes();
  std::vector<double> updates;
  std::vector<double> look_ups;
  for (std::size_t i = 0; i < batches; ++i) {
    const Batch batch = batch_at(edges, stretch, kSmallStep, i);
    const Stopwatch update;
    if (const absl::Status status = tracker.update(batch); !status.ok()) return status.ToString();
    updates.push_back(1e3 * update.seconds());
    const Stopwatch look_up;
    tracker.communities_of(batch.added.front().u);
    look_ups.push_back(1e3 * look_up.seconds());
  }
  const double last_memory = resident_megabytes();
  const double fresh_ratio = detect(tracker.input().graph, {.model = model}).value().fit.ratio;
  return absl::StrFormat("%d | %.2f | %.2f | %.0f | %.3f | %.3f | %.0f | %.0f | %+.4f", batches,
                         median(updates), quantile(updates, 0.99), std::ranges::max(updates),
                         median(look_ups), quantile(look_ups, 0.99), first_memory, last_memory,
                         tracker.result().fit.ratio - fresh_ratio);
}

absl::Status run(const std::vector<std::string>& words) {
  const std::optional<Model> model =
      words.size() > 1 ? value_named(kNames<Model>, words[1]) : Model::kMoses;
  if (words.empty() || words.size() > 2 || !model)
    return absl::InvalidArgumentError("usage: updates GRAPH [moses|degree-corrected|groups]");
  const absl::StatusOr<GraphFile> file = read_graph(words[0]);
  if (!file.ok()) return file.status();
  Buffer<Edge> edges = list_edges(file->graph).edges;
  Random(1).shuffle(std::span(edges));
  if (edges.size() < 2 * kSmallStep)
    return absl::InvalidArgumentError("the graph has too few edges");
  std::puts(
      "| Batches | Update (ms) | 99% | Longest | Look-up (ms) | 99% | Memory (MB) | At the end | "
      "Ratio over the search's |");
  std::puts("|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
  absl::PrintF("| %s |\n\n", serve(file->graph.num_nodes(), edges, *model));
  std::puts("| Batch | Update (s) | Search (s) | Share | Unchanged | Ratio over the search's |");
  std::puts("|--:|--:|--:|--:|--:|--:|");
  for (const double share : {0.0001, 0.001, 0.01, 0.1})
    absl::PrintF("| %s |\n", measure(file->graph.num_nodes(), edges, share, *model));
  return absl::OkStatus();
}

}  // namespace
}  // namespace moses

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): a benchmark may abort
  const absl::Status status = moses::run({argv + 1, argv + argc});
  if (!status.ok()) absl::FPrintF(stderr, "%s\n", status.message());
  return status.ok() ? 0 : 1;
}
