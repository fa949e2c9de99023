#include "engine/fitted/detect.h"

#include <algorithm>
#include <new>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/control/options.h"
#include "moses/update.h"

namespace moses {
namespace {

Renumbering by_id(NodeId before, NodeId after) {
  Buffer<NodeId> ids(before, Renumbering::kGone);
  std::iota(ids.begin(), ids.begin() + std::min(before, after), 0);
  return Renumbering(std::move(ids));
}

}  // namespace

absl::StatusOr<Result> detect(const Graph& graph, const Options& options) {
  Pool pool(options.threads);
  return detect(pool, graph, options);
}

absl::StatusOr<Fit> score(const Graph& graph, const Cover& cover, Model model, int threads,
                          std::optional<double> resolution, Weighting weighting) try {
  if (absl::Status status = check_threads(threads); !status.ok()) return status;
  Pool pool(threads);
  absl::StatusOr<Result> result = Fitted::result_of(
      pool, Fitted::score(pool, graph, cover, {},
                          {.model = model, .resolution = resolution, .weighting = weighting}));
  if (!result.ok()) return result.status();
  return std::move(result->fit);
} catch (const std::bad_alloc&) {
  return absl::ResourceExhaustedError("out of memory");
}

absl::Status check_labels(const LabelledGraph& input) {
  if (input.labels.size() == 0 || input.labels.size() == input.graph.num_nodes())
    return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat("the graph has ", input.graph.num_nodes(),
                                                 " nodes, but ", input.labels.size(), " labels"));
}

absl::StatusOr<Result> update(Pool& pool, const LabelledGraph& before, const Cover& cover,
                              const StableIds& ids, const LabelledGraph& after,
                              const Options& options) {
  absl::Status status = check_labels(before);
  status.Update(check_labels(after));
  const auto lacks_labels = [](const LabelledGraph& input) {
    return input.labels.size() < input.graph.num_nodes();
  };
  const bool is_by_id = lacks_labels(before) || lacks_labels(after);
  if (is_by_id && before.labels.size() + after.labels.size() > 0)
    status.Update(absl::InvalidArgumentError("only one of the two graphs has labels"));
  if (!status.ok()) return status;
  pool.ledger().enter("compare");
  const Renumbering renumbering = is_by_id
                                      ? by_id(before.graph.num_nodes(), after.graph.num_nodes())
                                      : Renumbering(pool, before.labels, after.labels);
  return Fitted::result_of(
      pool, Fitted::mend(pool, {before.graph, cover, ids}, after.graph, renumbering, options));
}

absl::StatusOr<Result> update(const LabelledGraph& before, const Cover& cover, const StableIds& ids,
                              const LabelledGraph& after, const Options& options) try {
  Pool pool(options.threads);
  return update(pool, before, cover, ids, after, options);
} catch (const std::bad_alloc&) {
  return absl::ResourceExhaustedError("out of memory");
}

}  // namespace moses
