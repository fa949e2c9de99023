// Between a moment and its snapshot. The restored one must go on exactly as the other would.
#include <utility>

#include "engine/control/options.h"
#include "engine/model/traits.h"
#include "engine/update/snapshot.h"
#include "graph/csr.h"

namespace moses {
namespace {

// The saved parameters with what follows from the options and the graph.
std::optional<Parameters> standing(Pool& pool, Snapshot& saved) {
  if (!saved.parameters || saved.parameters->rates.size() != saved.cover.size())
    return std::nullopt;
  const Graph& graph = saved.graph->input.graph;
  Parameters parameters = *std::move(saved.parameters);
  Constants& constants = parameters.constants;
  constants.model = saved.options.model;
  constants.weighting = saved.options.weighting;
  constants.resolution = saved.options.resolution.value_or(1);
  if (!are_sound(parameters, graph)) return std::nullopt;
  if (traits_of(constants.model).fits_nodes) return parameters;
  parameters.weights.resize(graph.num_nodes());
  pool.for_each(graph.num_nodes(), 1024, [&](NodeId v) {
    const double* const weights =
        graph.has_weights() ? Csr::weights_of(graph) + graph.first_arc(v) : nullptr;
    parameters.weights[v] = weight_of_node({constants}, graph.degree(v), weights, 0);
  });
  return parameters;
}

}  // namespace

Snapshot snapshot_of(Pool& pool, const Moment& moment, const Options& options) {
  ListedCover all = moment.listed(pool);
  Snapshot saved = {options, moment.compact(pool), std::move(all.cover), std::move(all.ids)};
  saved.backlog = moment.backlog();
  if (moment.made_under != shaping_options(options)) {  // as the next update would find it
    saved.backlog.drift = 1;
    return saved;
  }
  const ModelTraits traits = traits_of(options.model);
  if (!traits.fits_nodes) all.parameters.weights.clear();
  if (!traits.counts_loads) saved.parameters = std::move(all.parameters);
  saved.journal = moment.arrears.journal.listed(moment.graph.renumbering(pool));
  saved.stale = moment.arrears.stale;
  saved.uncovered = moment.arrears.uncovered;
  return saved;
}

absl::StatusOr<Moment> restore(Pool& pool, Snapshot saved) {
  std::optional<Parameters> parameters = standing(pool, saved);
  const Fitted::Made fitted =
      Fitted::score(pool, saved.graph->input.graph, std::move(saved.cover), std::move(saved.ids),
                    saved.options, parameters ? &*parameters : nullptr);
  if (!fitted.ok()) return fitted.status();
  Result result = (*fitted)->result();
  result.backlog = std::move(saved.backlog);
  Moment moment(pool, std::move(saved.graph), std::move(result),
                parameters ? *std::move(parameters) : (*fitted)->parameters(pool), saved.options);
  moment.arrears.journal.add(std::move(saved.journal));
  moment.arrears.stale = saved.stale;
  moment.arrears.uncovered = saved.uncovered.value_or(moment.arrears.uncovered);
  moment.is_scored_anew = saved.has_earlier_objective;
  return moment;
}

}  // namespace moses
