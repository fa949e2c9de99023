#include "engine/update/tracker.h"

#include <algorithm>
#include <new>
#include <stdexcept>
#include <utility>

#include "engine/control/options.h"
#include "engine/entry/detect.h"
#include "engine/update/advance.h"
#include "engine/update/cut.h"
#include "engine/update/snapshot.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

absl::Status check_tracking(const LabelledGraph& input, const Options& options, Twins twins) {
  absl::Status status = check_update(options);
  status.Update(check_labels(input));
  if (twins == Twins::kRefused) status.Update(check_distinct(input.labels));
  return status;
}

Moment::Compact compact_of(LabelledGraph input, const Options& options) {
  input.graph = as_seen(input.graph, options);
  return std::make_shared<const LiveGraph::Compact>(LiveGraph::Compact{std::move(input)});
}

// With no exception for want of memory.
template <typename Work>
auto guarded(Work work) -> decltype(work()) try {
  return work();
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

}  // namespace

std::shared_ptr<const Moment> Tracker::Present::get() const {
  const std::scoped_lock lock(mutex_);
  return moment_;
}

// NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it copies first
Tracker::Present& Tracker::Present::operator=(const Present& other) noexcept {
  std::shared_ptr<const Moment> moment = other.get();  // The old one is freed outside the lock.
  const std::scoped_lock lock(mutex_);
  moment_.swap(moment);
  return *this;
}

Tracker::Tracker(Moment now, Options options)
    : now_(std::make_shared<const Moment>(std::move(now))), options_(std::move(options)) {
  options_.initial_cover = {};
  options_.initial_ids = {};
}

void Tracker::become(Moment next) {
  now_ = Present(std::make_shared<const Moment>(std::move(next)));
}

absl::StatusOr<Tracker> Tracking::start(Pool& pool, LabelledGraph input, Options options,
                                        Twins twins) {
  return guarded([&]() -> absl::StatusOr<Tracker> {
    if (absl::Status status = check_tracking(input, options, twins); !status.ok()) return status;
    const Moment::Compact compact = compact_of(std::move(input), options);
    absl::StatusOr<Moment> now =
        Moment::of(pool, compact, Fitted::search(pool, compact->input.graph, options), options);
    if (!now.ok()) return now.status();
    return Tracker(*std::move(now), std::move(options));
  });
}

absl::StatusOr<Tracker> Tracking::resume(Pool& pool, LabelledGraph input, Cover cover,
                                         StableIds ids, Options options, Backlog backlog,
                                         Twins twins) {
  return guarded([&]() -> absl::StatusOr<Tracker> {
    absl::Status status = check_tracking(input, options, twins);
    status.Update(check_backlog(backlog, input.graph));
    if (!status.ok()) return status;
    for (Community& members : cover) std::ranges::sort(members);
    sort_unique(backlog.nodes);
    absl::StatusOr<Moment> now =
        resume_at(pool, compact_of(std::move(input), options), std::move(cover), std::move(ids),
                  options, std::move(backlog));
    if (!now.ok()) return now.status();
    return Tracker(*std::move(now), std::move(options));
  });
}

absl::StatusOr<Tracker> Tracking::load(Pool& pool, std::string_view bytes) {
  return guarded([&]() -> absl::StatusOr<Tracker> {
    absl::StatusOr<Snapshot> saved = decode_snapshot(pool, bytes);
    if (!saved.ok()) return saved.status();
    const Options options = saved->options;
    absl::Status status = check_tracking(saved->graph->input, options, Twins::kAllowed);
    status.Update(check_backlog(saved->backlog, saved->graph->input.graph));
    if (!status.ok()) return status;
    absl::StatusOr<Moment> now = restore(pool, *std::move(saved));
    if (!now.ok()) return now.status();
    return Tracker(*std::move(now), options);
  });
}

absl::Status Tracking::update(Pool& pool, Tracker& tracker, const Batch& batch,
                              const Options& options, Twins twins, const Tuning* tuning) {
  return guarded([&] {
    if (absl::Status status = check_update(options); !status.ok()) return status;
    absl::StatusOr<Moment> next =
        advance(pool, *tracker.now_.get(), batch, options,
                tuning != nullptr ? *tuning : tuning_for(options.preset, options.model), twins);
    if (!next.ok()) return absl::Status(next.status());
    tracker.become(*std::move(next));
    return absl::OkStatus();
  });
}

absl::StatusOr<std::shared_ptr<const LabelledGraph>> Tracking::input(Pool& pool,
                                                                     const Tracker& tracker) {
  return guarded([&]() -> absl::StatusOr<std::shared_ptr<const LabelledGraph>> {
    const Moment::Compact compact = tracker.now_.get()->compact(pool);
    return std::shared_ptr<const LabelledGraph>(compact, &compact->input);
  });
}

absl::StatusOr<std::shared_ptr<const Result>> Tracking::result(Pool& pool, const Tracker& tracker) {
  return guarded([&] { return tracker.now_.get()->result(pool); });
}

bool Tracking::has_weights(const Tracker& tracker) {
  return tracker.now_.get()->graph.has_weights();
}

absl::StatusOr<Tracker> Tracker::start(LabelledGraph input, Options options) {
  Pool pool(options.threads);
  return Tracking::start(pool, std::move(input), std::move(options), Twins::kRefused);
}

absl::StatusOr<Tracker> Tracker::resume(LabelledGraph input, Cover cover, StableIds ids,
                                        Options options, Backlog backlog) {
  Pool pool(options.threads);
  return Tracking::resume(pool, std::move(input), std::move(cover), std::move(ids),
                          std::move(options), std::move(backlog), Twins::kRefused);
}

absl::StatusOr<Tracker> Tracker::load(std::string_view bytes, int threads) {
  if (absl::Status status = check_threads(threads); !status.ok()) return status;
  Pool pool(threads);
  absl::StatusOr<Tracker> tracker = Tracking::load(pool, bytes);
  if (tracker.ok()) tracker->options_.threads = threads;
  return tracker;
}

std::string Tracker::save() const {
  Pool pool(options_.threads);
  return encode_snapshot(snapshot_of(pool, *now_.get(), options_));
}

absl::Status Tracker::update(const Batch& batch) {
  return guarded([&] {
    Pool pool(options_.threads);
    return Tracking::update(pool, *this, batch, options_, Twins::kRefused);
  });
}

const LabelledGraph& Tracker::input() const {
  const std::shared_ptr<const Moment> now = now_.get();
  return now->compact(options_.threads)->input;
}

const Result& Tracker::result() const {
  const auto& result = now_.get()->result(options_.threads);
  if (!result.ok()) throw std::logic_error(std::string(result.status().message()));
  return **result;
}

absl::Status Tracker::set_labels(Labels labels) {
  return guarded([&] {
    const std::shared_ptr<const Moment> now = now_.get();
    Pool pool(options_.threads);
    LiveGraph::Compact named = {{now->compact(pool)->input.graph, std::move(labels)},
                                now->compact(pool)->ways};
    absl::Status status = check_labels(named.input);
    status.Update(check_distinct(named.input.labels));
    if (status.ok()) become(now->on(pool, std::move(named)));
    return status;
  });
}

absl::Status Tracker::set_directed(std::span<const Edge> arcs) {
  return guarded([&] {
    const std::shared_ptr<const Moment> now = now_.get();
    if (std::ranges::any_of(arcs, [&](Edge e) { return std::max(e.u, e.v) >= num_nodes(); }))
      return absl::InvalidArgumentError("an arc names a node that the graph does not have");
    Pool pool(options_.threads);
    const LabelledGraph& input = now->compact(pool)->input;
    become(now->on(pool, {input, ways_among(pool, input.graph, arcs)}));
    return absl::OkStatus();
  });
}

}  // namespace moses
