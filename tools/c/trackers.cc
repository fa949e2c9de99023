#include <algorithm>
#include <limits>

#include "tools/c/handles.h"

using moses::Tracker;
using moses::Twins;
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

// Calls that take no options use the threads that it was made with.
absl::StatusOr<moses_tracker> hold(absl::StatusOr<Tracker> tracker, Call& call) {
  if (!tracker.ok()) return tracker.status();
  tracker->options().threads = call.job().settings().search.threads;
  return moses_tracker{*std::move(tracker)};
}

moses::api::Job job_for(const moses_tracker& handle) {
  return {{.search = {.threads = handle.tracker.options().threads}},
          [](const moses::api::Note&) {}};
}

template <typename T>
absl::Status give(const std::vector<T>& all, std::size_t room, T* out, std::size_t* count) {
  if (out != nullptr) std::copy_n(all.begin(), std::min(room, all.size()), out);
  *count = all.size();
  return absl::OkStatus();
}

absl::Status give(const std::vector<moses::Membership>& all, std::size_t room, std::uint64_t* ids,
                  double* strengths, std::size_t* count) {
  for (std::size_t i = 0; i < std::min(room, all.size()); ++i) {
    if (ids) ids[i] = all[i].id;
    if (strengths) strengths[i] = all[i].strength;
  }
  *count = all.size();
  return absl::OkStatus();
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

void moses_batch_allow_missing(moses_batch* batch) { batch->changes.missing_ok = true; }

void moses_batch_free(moses_batch* batch) { delete batch; }

moses_status moses_tracker_new(const moses_graph* graph, const moses_options* options,
                               moses_tracker** tracker, moses_error* error) {
  return make(tracker, error, graph != nullptr, [&] {
    Call call(options);
    const auto start = call.start_on(*graph);
    return hold(start.ok() ? call.job().start_tracker(graph->input, start->get(), Twins::kRefused)
                           : start.status(),
                call);
  });
}

moses_status moses_tracker_resume(const moses_graph* graph, const moses_cover* cover,
                                  const moses_options* options, moses_tracker** tracker,
                                  moses_error* error) {
  return make(tracker, error, graph && cover, [&] {
    Call call(options);
    const auto stored = call.on(*cover, *graph);
    return hold(stored.ok() ? call.job().resume_tracker(graph->input, **stored, Twins::kRefused)
                            : stored.status(),
                call);
  });
}

moses_status moses_tracker_update(moses_tracker* tracker, const moses_batch* batch,
                                  const moses_options* options, moses_error* error) {
  return guarded(error, tracker && batch, [&] {
    return Call(options).job().update(tracker->tracker, batch->changes, Twins::kRefused);
  });
}

moses_status moses_tracker_set_directed(moses_tracker* tracker, size_t arcs, const uint32_t* ends,
                                        moses_error* error) {
  return guarded(error, tracker && (arcs == 0 || ends),
                 [&] { return tracker->tracker.set_directed(moses::c::to_edges(arcs, ends)); });
}

moses_status moses_tracker_copy(const moses_tracker* tracker, moses_tracker** copy,
                                moses_error* error) {
  return make(copy, error, tracker != nullptr, [&] { return *tracker; });
}

moses_status moses_tracker_result(const moses_tracker* tracker, moses_result** result,
                                  moses_error* error) {
  return make(result, error, tracker != nullptr, [&]() -> absl::StatusOr<moses_result> {
    auto answer = job_for(*tracker).answer_in(tracker->tracker);
    if (!answer.ok()) return answer.status();
    return moses_result{*std::move(answer)};
  });
}

moses_status moses_tracker_graph(const moses_tracker* tracker, moses_graph** graph,
                                 moses_error* error) {
  return make(graph, error, tracker != nullptr, [&]() -> absl::StatusOr<moses_graph> {
    auto input = job_for(*tracker).input_in(tracker->tracker);
    if (!input.ok()) return input.status();
    return moses_graph{*std::move(input)};
  });
}

moses_status moses_tracker_communities_of(const moses_tracker* tracker, uint32_t node, size_t room,
                                          uint64_t* ids, double* strengths, size_t* count,
                                          moses_error* error) {
  return guarded(error, tracker && count, [&] {
    return give(tracker->tracker.communities_of(node), room, ids, strengths, count);
  });
}

moses_status moses_tracker_place(const moses_tracker* tracker, size_t degree,
                                 const uint32_t* neighbors, const double* weights, size_t room,
                                 uint64_t* ids, double* strengths, size_t* count,
                                 moses_error* error) {
  return guarded(error, tracker && count && (degree == 0 || neighbors), [&] {
    const auto found = tracker->tracker.place({neighbors, degree}, {weights, weights ? degree : 0});
    return found.ok() ? give(*found, room, ids, strengths, count) : found.status();
  });
}

moses_status moses_tracker_members(const moses_tracker* tracker, uint64_t id, size_t room,
                                   uint32_t* nodes, size_t* count, moses_error* error) {
  return guarded(error, tracker && count,
                 [&] { return give(tracker->tracker.members(id), room, nodes, count); });
}

moses_status moses_tracker_neighbors(const moses_tracker* tracker, uint32_t node, size_t room,
                                     uint32_t* nodes, size_t* count, moses_error* error) {
  return guarded(error, tracker && count,
                 [&] { return give(tracker->tracker.neighbors(node), room, nodes, count); });
}

moses_status moses_tracker_changes(const moses_tracker* tracker, size_t room, moses_change* changes,
                                   size_t* count, moses_error* error) {
  return guarded(error, tracker && count, [&] {
    std::vector<moses_change> all;
    for (const auto [kind, id, other] : tracker->tracker.changes())
      all.push_back({static_cast<moses_change_kind>(kind), id, other});
    return give(all, room, changes, count);
  });
}

moses_status moses_tracker_label(const moses_tracker* tracker, uint32_t node, size_t room,
                                 char* text, size_t* size, moses_error* error) {
  return guarded(error, tracker && size, [&] {
    const std::string label = tracker->tracker.label_of(node);
    if (text && room > 0) text[label.copy(text, room - 1)] = '\0';
    *size = label.size();
    return absl::OkStatus();
  });
}

moses_status moses_tracker_node(const moses_tracker* tracker, const char* label, uint32_t* node,
                                moses_error* error) {
  return guarded(error, tracker && label && node, [&] {
    *node = tracker->tracker.node_of(label).value_or(MOSES_NO_NODE);
    return absl::OkStatus();
  });
}

int moses_tracker_has_edge(const moses_tracker* tracker, uint32_t from, uint32_t to) {
  return tracker->tracker.has_edge(from, to) ? 1 : 0;
}

uint32_t moses_tracker_nodes(const moses_tracker* tracker) { return tracker->tracker.num_nodes(); }
uint64_t moses_tracker_edges(const moses_tracker* tracker) { return tracker->tracker.num_edges(); }

moses_outcome moses_tracker_outcome(const moses_tracker* tracker) {
  return static_cast<moses_outcome>(tracker->tracker.outcome());
}

moses_status moses_tracker_save(const moses_tracker* tracker, const char* path,
                                moses_error* error) {
  return guarded(error, tracker && path,
                 [&] { return moses::api::save_tracker(tracker->tracker, path); });
}

moses_status moses_tracker_load(const char* path, const moses_options* options,
                                moses_tracker** tracker, moses_error* error) {
  return make(tracker, error, path != nullptr, [&] {
    Call call(options);
    return hold(call.job().load_tracker(path), call);
  });
}

void moses_tracker_free(moses_tracker* tracker) { delete tracker; }
