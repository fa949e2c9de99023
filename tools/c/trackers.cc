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

absl::StatusOr<moses_tracker> hold(absl::StatusOr<Tracker> tracker) {
  if (!tracker.ok()) return tracker.status();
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
    Call call(options);
    const auto start = call.start_on(*graph);
    return hold(start.ok() ? call.job().start_tracker(graph->input, start->get()) : start.status());
  });
}

moses_status moses_tracker_resume(const moses_graph* graph, const moses_cover* cover,
                                  const moses_options* options, moses_tracker** tracker,
                                  moses_error* error) {
  return make(tracker, error, graph && cover, [&] {
    Call call(options);
    const auto stored = call.on(*cover, *graph);
    return hold(stored.ok() ? call.job().resume_tracker(graph->input, **stored) : stored.status());
  });
}

moses_status moses_tracker_update(moses_tracker* tracker, const moses_batch* batch,
                                  const moses_options* options, moses_error* error) {
  return guarded(error, tracker && batch, [&] {
    absl::StatusOr<Tracker> next = Call(options).job().update(tracker->tracker, batch->changes);
    if (!next.ok()) return next.status();
    tracker->tracker = *std::move(next);
    return absl::OkStatus();
  });
}

moses_status moses_tracker_result(const moses_tracker* tracker, moses_result** result,
                                  moses_error* error) {
  return make(result, error, tracker != nullptr,
              [&] { return moses_result{moses::api::answer_of(tracker->tracker)}; });
}

moses_status moses_tracker_graph(const moses_tracker* tracker, moses_graph** graph,
                                 moses_error* error) {
  return make(graph, error, tracker != nullptr,
              [&] { return moses_graph{moses::api::answer_of(tracker->tracker).input}; });
}

moses_status moses_tracker_communities_of(const moses_tracker* tracker, uint32_t node, size_t room,
                                          uint64_t* ids, double* strengths, size_t* count,
                                          moses_error* error) {
  return guarded(error, tracker && count, [&] {
    const std::vector<moses::Membership> found = tracker->tracker.communities_of(node);
    for (std::size_t i = 0; i < std::min(room, found.size()); ++i) {
      if (ids) ids[i] = found[i].id;
      if (strengths) strengths[i] = found[i].strength;
    }
    *count = found.size();
    return absl::OkStatus();
  });
}

moses_status moses_tracker_save(const moses_tracker* tracker, const char* path,
                                moses_error* error) {
  return guarded(error, tracker && path,
                 [&] { return moses::api::save_tracker(tracker->tracker, path); });
}

moses_status moses_tracker_load(const char* path, const moses_options* options,
                                moses_tracker** tracker, moses_error* error) {
  return make(tracker, error, path != nullptr,
              [&] { return hold(Call(options).job().load_tracker(path)); });
}

void moses_tracker_free(moses_tracker* tracker) { delete tracker; }
