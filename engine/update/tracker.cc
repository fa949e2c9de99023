#include <algorithm>
#include <new>
#include <utility>

#include "engine/update/snapshot.h"
#include "engine/update/update.h"
#include "graph/change/patch.h"
#include "graph/change/succession.h"

namespace moses {

Tracker::Tracker(LabelledGraph input, Result result, Options options)
    : options_(std::move(options)) {
  if (!reads_weights(options_.model)) input.graph = input.graph.without_weights();
  options_.initial_cover = {};
  now_ = std::make_shared<const Moment>(Moment{std::move(input), std::move(result)});
}

absl::StatusOr<Tracker> Tracker::start(LabelledGraph input, Options options) {
  if (absl::Status status = check_update(input, options); !status.ok()) return status;
  absl::StatusOr<Result> result = detect(input.graph, options);
  if (!result.ok()) return result.status();
  return Tracker(std::move(input), *std::move(result), std::move(options));
}

absl::StatusOr<Tracker> Tracker::resume(LabelledGraph input, Cover cover, StableIds ids,
                                        Options options) {
  absl::Status status = check_update(input, options);
  status.Update(check_ids(ids, cover.size()));
  if (!status.ok()) return status;
  for (Community& members : cover) std::ranges::sort(members);
  absl::StatusOr<Fit> fit =
      score(input.graph, cover, options.model, options.threads, options.resolution);
  if (!fit.ok()) return fit.status();
  Result result = {
      .cover = std::move(cover), .fit = *std::move(fit), .times = {}, .ids = std::move(ids)};
  return Tracker(std::move(input), std::move(result), std::move(options));
}

absl::Status Tracker::update(const Batch& batch) try {
  if (absl::Status status = check_update(input(), options_); !status.ok()) return status;
  Pool pool(options_.threads);
  absl::StatusOr<PatchedGraph> next = patch(pool, input(), batch, reads_weights(options_.model));
  if (!next.ok()) return next.status();
  const Earlier earlier = {input().graph, result().cover, result().ids, &parameters(),
                           now_->overlaps};
  Overlaps overlaps;
  absl::StatusOr<Result> found =
      moses::update(pool, earlier, next->graph, next->renumbering, options_,
                    tuning_for(options_.preset, options_.model), &overlaps);
  if (!found.ok()) return found.status();
  now_ = std::make_shared<const Moment>(Moment{{std::move(next->graph), std::move(next->labels)},
                                               *std::move(found),
                                               {},
                                               std::move(overlaps)});
  return absl::OkStatus();
} catch (const std::bad_alloc&) {
  return absl::ResourceExhaustedError("out of memory");
}

absl::Status Tracker::set_labels(Labels labels) try {
  LabelledGraph named = {input().graph, std::move(labels)};
  if (absl::Status status = check_update(named, options_); !status.ok()) return status;
  now_ = std::make_shared<const Moment>(Moment{std::move(named), result(), now_->loaded});
  return absl::OkStatus();
} catch (const std::bad_alloc&) {
  return absl::ResourceExhaustedError("out of memory");
}

std::string Tracker::save() const {
  return encode_snapshot(input(), result().cover, result().ids, parameters(), options_);
}

absl::StatusOr<Tracker> Tracker::load(std::string_view bytes, int threads) {
  absl::StatusOr<Snapshot> saved = decode_snapshot(bytes, threads);
  if (!saved.ok()) return saved.status();
  absl::StatusOr<Tracker> tracker = resume(std::move(saved->input), std::move(saved->cover),
                                           std::move(saved->ids), std::move(saved->options));
  if (tracker.ok() && saved->fit)
    tracker->now_ = std::make_shared<const Moment>(
        Moment{tracker->input(), tracker->result(), std::move(saved->fit)});
  return tracker;
}

}  // namespace moses
