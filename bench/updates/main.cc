// Times Tracker::update against a whole search, in one process, over several sizes of batch.
#include <algorithm>
#include <cstdio>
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

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

double share_unchanged(const Result& before, const Result& after) {
  using Kind = CommunityChange::Kind;
  const auto others = std::ranges::count_if(after.changes, [](const CommunityChange& change) {
    return change.kind != Kind::kBorn && change.kind != Kind::kSplit;
  });
  return 1 - static_cast<double>(others) /
                 static_cast<double>(std::max<std::size_t>(before.cover.size(), 1));
}

// The graph is a window on the edges, which each batch moves on. A whole search follows each
// update.
std::string measure(NodeId nodes, std::span<const Edge> edges, double share, Model model) {
  const auto step = std::max<std::size_t>(static_cast<std::size_t>(share / 2 * edges.size()), 1);
  const std::size_t window = edges.size() - kUpdates * step;
  const Graph first = Graph::from_edges(nodes, edges.first(window)).value();
  Tracker tracker = Tracker::start({first, {}}, {.model = model}).value();
  std::vector<double> updates;
  std::vector<double> searches;
  std::vector<double> shares;
  std::vector<double> unchanged;
  double fresh_ratio = 0;
  for (std::size_t i = 0; i < kUpdates; ++i) {
    const auto added = edges.subspan(window + i * step, step);
    const auto removed = edges.subspan(i * step, step);
    const Tracker before = tracker;
    const Stopwatch update;
    const absl::Status status = tracker.update(
        {.added = {added.begin(), added.end()}, .removed = {removed.begin(), removed.end()}});
    if (!status.ok()) return status.ToString();
    updates.push_back(update.seconds());
    const Stopwatch search;
    fresh_ratio = detect(tracker.input().graph, {.model = model}).value().fit.ratio;
    searches.push_back(search.seconds());
    shares.push_back(updates.back() / searches.back());
    unchanged.push_back(share_unchanged(before.result(), tracker.result()));
  }
  return absl::StrFormat("%g%% | %.3f | %.3f | %.2f | %.0f%% | %+.4f", 100 * share, median(updates),
                         median(searches), median(shares), 100 * median(unchanged),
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
  if (edges.size() <= kUpdates) return absl::InvalidArgumentError("the graph has too few edges");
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
