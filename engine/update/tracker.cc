#include "engine/update/tracker.h"

#include <algorithm>
#include <new>
#include <optional>
#include <utility>

#include "engine/control/options.h"
#include "engine/entry/detect.h"
#include "engine/update/snapshot.h"
#include "graph/change/patch.h"

namespace moses {

struct Tracker::Moment {
  LabelledGraph input;
  std::shared_ptr<const Fitted> fitted;
  std::optional<Fit> loaded{};  // the parameters that it was saved with
  bool is_scored_anew = false;

  const Fit& parameters() const { return loaded ? *loaded : fitted->result().fit; }
};

Tracker::Tracker(Moment now, Options options) : options_(std::move(options)) {
  now.input.graph = as_seen(now.input.graph, options_);
  now_ = std::make_shared<const Moment>(std::move(now));
  options_.initial_cover = {};
  options_.initial_ids = {};
}

static absl::Status check_tracking(const LabelledGraph& input, const Options& options) {
  absl::Status status = check_update(options);
  status.Update(check_labels(input));
  return status;
}

absl::StatusOr<Tracker> Tracking::start(Pool& pool, LabelledGraph input, Options options) {
  if (absl::Status status = check_tracking(input, options); !status.ok()) return status;
  Fitted::Made fitted = Fitted::search(pool, input.graph, options);
  if (!fitted.ok()) return fitted.status();
  return Tracker({std::move(input), *std::move(fitted)}, std::move(options));
}

absl::StatusOr<Tracker> Tracking::resume(Pool& pool, LabelledGraph input, Cover cover,
                                         StableIds ids, Options options) {
  if (absl::Status status = check_tracking(input, options); !status.ok()) return status;
  for (Community& members : cover) std::ranges::sort(members);
  Fitted::Made fitted = Fitted::score(pool, input.graph, std::move(cover), std::move(ids), options);
  if (!fitted.ok()) return fitted.status();
  return Tracker({std::move(input), *std::move(fitted)}, std::move(options));
}

absl::StatusOr<Tracker> Tracking::load(Pool& pool, std::string_view bytes) {
  absl::StatusOr<Snapshot> saved = decode_snapshot(bytes, pool.threads());
  if (!saved.ok()) return saved.status();
  absl::StatusOr<Tracker> tracker = resume(pool, std::move(saved->input), std::move(saved->cover),
                                           std::move(saved->ids), std::move(saved->options));
  if (!tracker.ok()) return tracker;
  return Tracker({tracker->input(), tracker->now_->fitted, std::move(saved->fit),
                  saved->has_earlier_objective},
                 tracker->options_);
}

absl::Status Tracking::update(Pool& pool, Tracker& tracker, const Batch& batch,
                              const Options& options) try {
  const Tracker::Moment& now = *tracker.now_;
  const Graph seen = as_seen(now.input.graph, options);
  absl::StatusOr<PatchedGraph> next = seen.has_weights() == now.input.graph.has_weights()
                                          ? patch(pool, now.input, batch, uses_weights(options))
                                          : patch(pool, {seen, now.input.labels}, batch, false);
  if (!next.ok()) return next.status();
  const Result& result = now.fitted->result();
  Fitted::Made fitted = Fitted::mend(
      pool, {now.input.graph, result.cover, result.ids, &now.parameters(), now.fitted.get()},
      next->graph, next->renumbering, options);
  if (!fitted.ok()) return fitted.status();
  tracker.now_ = std::make_shared<const Tracker::Moment>(
      Tracker::Moment{{std::move(next->graph), std::move(next->labels)}, *std::move(fitted)});
  return absl::OkStatus();
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

absl::StatusOr<Tracker> Tracker::start(LabelledGraph input, Options options) {
  Pool pool(options.threads);
  return Tracking::start(pool, std::move(input), std::move(options));
}

absl::StatusOr<Tracker> Tracker::resume(LabelledGraph input, Cover cover, StableIds ids,
                                        Options options) {
  Pool pool(options.threads);
  return Tracking::resume(pool, std::move(input), std::move(cover), std::move(ids),
                          std::move(options));
}

absl::StatusOr<Tracker> Tracker::load(std::string_view bytes, int threads) {
  if (absl::Status status = check_threads(threads); !status.ok()) return status;
  Pool pool(threads);
  absl::StatusOr<Tracker> tracker = Tracking::load(pool, bytes);
  if (tracker.ok()) tracker->options_.threads = threads;
  return tracker;
}

absl::Status Tracker::update(const Batch& batch) try {
  Pool pool(options_.threads);
  return Tracking::update(pool, *this, batch, options_);
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

const LabelledGraph& Tracker::input() const { return now_->input; }
const Result& Tracker::result() const { return now_->fitted->result(); }

bool Tracker::is_scored_anew() const { return now_->is_scored_anew; }

std::vector<Membership> Tracker::communities_of(NodeId node) const {
  return now_->fitted->communities_of(node);
}

absl::Status Tracker::set_labels(Labels labels) try {
  LabelledGraph named = {input().graph, std::move(labels)};
  if (absl::Status status = check_labels(named); !status.ok()) return status;
  now_ = std::make_shared<const Moment>(
      Moment{std::move(named), now_->fitted, now_->loaded, now_->is_scored_anew});
  return absl::OkStatus();
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

std::string Tracker::save() const {
  return encode_snapshot(input(), result().cover, result().ids, now_->parameters(), options_);
}

}  // namespace moses
