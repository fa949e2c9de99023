#include <algorithm>
#include <limits>

#include "tools/c/handles.h"

using moses::Tracker;
using moses::c::Call;
using moses::c::guarded;
using moses::c::make;

// NOLINTBEGIN(readability-identifier-naming): C's names
struct moses_batch {
  moses::Batch changes;
};

struct moses_tracker {
  Tracker tracker;
};
// NOLINTEND(readability-identifier-naming)

namespace {

// So that a second list can then grow without failing.
template <typename T>
void make_room(std::vector<T>& list, std::size_t more) {
  if (list.capacity() - list.size() < more) list.reserve(list.size() + std::max(list.size(), more));
}

void append(std::vector<moses::Edge>& list, std::size_t edges, const moses::NodeId* ends) {
  const std::vector<moses::Edge> more = moses::c::to_edges(edges, ends);
  list.insert(list.end(), more.begin(), more.end());
}

void take_those_of_one_call(moses::Options& options, const moses::Options& call) {
  options.threads = call.threads;
  options.time_limit = call.time_limit;
  options.verify = call.verify;
  options.on_progress = call.on_progress;
  options.stop = call.stop;
}

absl::StatusOr<moses_tracker> hold(absl::StatusOr<Tracker> tracker) {
  if (!tracker.ok()) return tracker.status();
  take_those_of_one_call(tracker->options(), {});
  return moses_tracker{*std::move(tracker)};
}

}  // namespace

moses_status moses_batch_new(moses_batch** batch, moses_error* error) {
  return make(batch, error, true, [] { return moses_batch(); });
}

moses_status moses_batch_add_nodes(moses_batch* batch, uint32_t nodes, const char* const* labels,
                                   moses_error* error) {
  const bool lacks_a_label = labels && std::count(labels, labels + nodes, nullptr) > 0;
  return guarded(error, batch && !lacks_a_label, [&] {
    moses::Batch& changes = batch->changes;
    if (nodes > std::numeric_limits<moses::NodeId>::max() - changes.new_nodes)
      return absl::InvalidArgumentError("the nodes would be too many for 32-bit ids");
    if (labels) changes.new_labels.insert(changes.new_labels.end(), labels, labels + nodes);
    changes.new_nodes += nodes;
    return absl::OkStatus();
  });
}

moses_status moses_batch_add_edges(moses_batch* batch, size_t edges, const uint32_t* ends,
                                   const double* weights, moses_error* error) {
  return guarded(error, batch && (edges == 0 || ends), [&] {
    std::vector<double>& all = batch->changes.weights;
    if (weights) make_room(all, edges);
    append(batch->changes.added, edges, ends);
    if (weights) all.insert(all.end(), weights, weights + edges);
    return absl::OkStatus();
  });
}

moses_status moses_batch_remove_edges(moses_batch* batch, size_t edges, const uint32_t* ends,
                                      moses_error* error) {
  return guarded(error, batch && (edges == 0 || ends), [&] {
    append(batch->changes.removed, edges, ends);
    return absl::OkStatus();
  });
}

moses_status moses_batch_remove_nodes(moses_batch* batch, size_t count, const uint32_t* nodes,
                                      moses_error* error) {
  return guarded(error, batch && (count == 0 || nodes), [&] {
    std::vector<moses::NodeId>& all = batch->changes.removed_nodes;
    all.insert(all.end(), nodes, nodes + count);
    return absl::OkStatus();
  });
}

void moses_batch_free(moses_batch* batch) { delete batch; }

moses_status moses_tracker_new(const moses_graph* graph, const moses_options* options,
                               moses_tracker** tracker, moses_error* error) {
  return make(tracker, error, graph != nullptr, [&] {
    const Call call(options);
    return hold(Tracker::start(*call.as_seen(*graph), call.search()));
  });
}

moses_status moses_tracker_update(moses_tracker* tracker, const moses_batch* batch,
                                  const moses_options* options, moses_error* error) {
  return guarded(error, tracker && batch, [&] {
    const Call call(options);
    Tracker next = tracker->tracker;
    take_those_of_one_call(next.options(), call.search());
    absl::Status status = next.update(batch->changes);
    if (status.ok()) *tracker = *hold(std::move(next));
    return status;
  });
}

moses_status moses_tracker_result(const moses_tracker* tracker, moses_result** result,
                                  moses_error* error) {
  return make(result, error, tracker != nullptr, [&] {
    const auto now = std::make_shared<const Tracker>(tracker->tracker);
    return moses_result{{now, &now->input()},
                        {now, &now->result()},
                        moses::api::parameters_of(now->input().graph, now->options(), "")};
  });
}

moses_status moses_tracker_graph(const moses_tracker* tracker, moses_graph** graph,
                                 moses_error* error) {
  return make(graph, error, tracker != nullptr, [&] {
    const auto now = std::make_shared<const Tracker>(tracker->tracker);
    return moses_graph{{now, &now->input()}};
  });
}

moses_status moses_tracker_save(const moses_tracker* tracker, const char* path,
                                moses_error* error) {
  return guarded(error, tracker && path,
                 [&] { return moses::api::save_tracker(tracker->tracker, path); });
}

moses_status moses_tracker_load(const char* path, const moses_options* options,
                                moses_tracker** tracker, moses_error* error) {
  return make(tracker, error, path != nullptr, [&] {
    const Call call(options);
    return hold(call.job().load_tracker(path));
  });
}

void moses_tracker_free(moses_tracker* tracker) { delete tracker; }
