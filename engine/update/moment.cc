#include "engine/update/moment.h"

#include <algorithm>
#include <new>
#include <numeric>
#include <utility>

#include "engine/control/options.h"
#include "engine/fitted/bounds.h"
#include "engine/fitted/covers.h"
#include "graph/change/succession.h"
#include "graph/runtime/hash_table.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

bool is_raw_cover(const LiveGraph& graph, const LiveCover& cover, std::size_t communities,
                  const Options& options) {
  if (communities == 0 || communities != options.count.value_or(communities)) return true;
  const Bounds bounds(options);
  HashSet<std::uint64_t> prints(communities);
  for (LiveCover::Place q = 0; q < communities; ++q) {
    const LiveCover::Entry& entry = cover[q];
    if (entry.sums.size != entry.members.size() || !bounds.hold(entry.members.size()) ||
        !prints.insert(entry.fingerprint).second)
      return true;
  }
  for (NodeId v = 0; options.assign_all && v < graph.num_slots(); ++v) {
    if (graph.degree(v) > 0 && cover.of(v).empty()) return true;
  }
  return false;
}

template <typename T>
std::vector<T> in_order(std::vector<T> values, std::span<const std::uint32_t> order) {
  std::vector<T> ordered;
  ordered.reserve(order.size());
  for (const std::uint32_t i : order) ordered.push_back(std::move(values[i]));
  return ordered;
}

}  // namespace

std::vector<Edge> Journal::listed(const Renumbering& ids) const {
  std::vector<Edge> edges;
  for (std::uint32_t batch = 0; batch < size_; ++batch) {
    for (const auto [u, v] : *batches_.find(batch)) {
      const auto [low, high] = std::minmax({ids[u], ids[v]});
      if (low != Renumbering::kGone)
        edges.push_back({low, high != Renumbering::kGone ? high : low});
    }
  }
  return edges;
}

Moment::Moment(Pool& pool, Compact compact, Result result, Parameters parameters,
               const Options& options)
    : graph(pool, std::move(compact)),
      cover(pool, result.cover, result.ids, parameters),
      constants(parameters.constants),
      census(std::move(parameters.census)),
      arrears{.backlog = result.backlog, .uncovered = graph.num_edges() - result.covered_edges},
      deeds{result.outcome, result.changes, result.times},
      ratio(result.fit.ratio),
      made_under(shaping_options(options)),
      is_raw(is_raw_cover(graph, cover, result.cover.size(), options)),
      known(std::make_shared<const Result>(std::move(result))) {}

absl::StatusOr<Moment> Moment::of(Pool& pool, Compact compact, Fitted::Made fitted,
                                  const Options& options) {
  if (!fitted.ok()) return fitted.status();
  Parameters parameters = (*fitted)->parameters(pool);
  absl::StatusOr<Result> result = Fitted::result_of(pool, std::move(fitted));
  if (!result.ok()) return result.status();
  return Moment(pool, std::move(compact), *std::move(result), std::move(parameters), options);
}

Moment Moment::next(LiveGraph next_graph) const {
  Moment later = *this;
  later.graph = std::move(next_graph);
  later.deeds = {};
  later.is_scored_anew = false;
  later.known = nullptr;
  later.lazy_ = std::make_shared<const Lazy>();
  return later;
}

Moment Moment::on(Pool& pool, LiveGraph::Compact same) const {
  const ListedCover all = listed(pool);
  Moment other = *this;
  other.graph = LiveGraph(pool, std::make_shared<const LiveGraph::Compact>(std::move(same)));
  other.cover = LiveCover(pool, all.cover, all.ids, all.parameters);
  other.arrears.backlog = backlog();
  other.arrears.journal = {};
  other.arrears.journal.add(arrears.journal.listed(graph.renumbering(pool)));
  other.lazy_ = std::make_shared<const Lazy>();
  return other;
}

const Moment::Compact& Moment::compact(Pool& pool) const {
  return lazy_->compact.get([&] { return graph.compact(pool); });
}

const Moment::SharedResult& Moment::result(Pool& pool) const {
  return lazy_->result.get([&] { return known != nullptr ? SharedResult(known) : score(pool); });
}

const Moment::Compact& Moment::compact(int threads) const {
  return lazy_->compact.get([&] {
    Pool pool(threads);
    return graph.compact(pool);
  });
}

const Moment::SharedResult& Moment::result(int threads) const {
  return lazy_->result.get([&] {
    Pool pool(threads);
    return known != nullptr ? SharedResult(known) : score(pool);
  });
}

Backlog Moment::backlog() const {
  Backlog by_id = arrears.backlog;
  for (NodeId& v : by_id.nodes) v = graph.id_of(v);
  return by_id;
}

ListedCover Moment::listed(Pool& pool) const {
  const Renumbering ids = graph.renumbering(pool);
  ListedCover all = cover.list(pool, graph.num_slots());
  all.parameters.constants = constants;
  all.parameters = carry_over(pool, all.parameters, ids, graph.num_nodes());
  if (known != nullptr) {
    const Result& result = *known;
    all.cover = result.cover;
    all.ids.values.resize(all.cover.size());
    all.parameters.rates.resize(all.cover.size());
    pool.for_each(all.cover.size(), 1024, [&](std::size_t q) {
      all.ids.values[q] = result.ids[q];
      const std::optional<LiveCover::Place> place = cover.find(result.ids[q]);
      all.parameters.rates[q] = place ? cover[*place].rate : 0;
    });
    return all;
  }
  if (!ids.keeps_all()) all.cover = carry_over(pool, all.cover, ids);
  Buffer<std::uint32_t> order(all.cover.size());
  std::iota(order.begin(), order.end(), 0);
  merge_sort(pool, order, [&](std::uint32_t p, std::uint32_t q) {
    return comes_first(all.cover[p], all.cover[q]);
  });
  all.cover = in_order(std::move(all.cover), order);
  all.ids.values = in_order(std::move(all.ids.values), order);
  all.parameters.rates = in_order(std::move(all.parameters.rates), order);
  return all;
}

Moment::SharedResult Moment::score(Pool& pool) const {
  Options scoring = {.model = constants.model, .weighting = constants.weighting};
  if (constants.resolution != 1) scoring.resolution = constants.resolution;
  ListedCover all = listed(pool);
  Fitted::Made fitted = Fitted::score(pool, compact(pool)->input.graph, std::move(all.cover),
                                      std::move(all.ids), scoring, &all.parameters);
  const double dispersion = fitted.ok() ? (*fitted)->dispersion(pool) : 1;
  absl::StatusOr<Result> result = Fitted::result_of(pool, std::move(fitted));
  if (absl::IsResourceExhausted(result.status())) throw std::bad_alloc();  // so it is not kept
  if (!result.ok()) return result.status();
  result->degree_dispersion = dispersion;
  result->outcome = deeds.outcome;
  result->changes = deeds.changes;
  result->times = deeds.times;
  result->backlog = backlog();
  return std::make_shared<const Result>(*std::move(result));
}

}  // namespace moses
