// Follows the communities of a graph that changes. docs/updates.md is the manual.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "moses/batch.h"
#include "moses/detect.h"
#include "moses/labels.h"

namespace moses {

// From a cover of `before` to one of `after`, by searching again only what differs. Nodes are the
// same if their labels are; without labels, if their ids are, and `after` may have more or fewer.
// The options' initial cover is not used.
absl::StatusOr<Result> update(const LabelledGraph& before, const Cover& cover, const StableIds& ids,
                              const LabelledGraph& after, const Options& options = {});

// Holds a graph and its communities, and takes batches of changes. The graph may lack labels. It
// keeps its weights only if the options use them. Copies are cheap, and go their own ways.
class Tracker {
 public:
  // Begins with a search, or with a given cover, which is only fitted.
  static absl::StatusOr<Tracker> start(LabelledGraph input, Options options = {});
  static absl::StatusOr<Tracker> resume(LabelledGraph input, Cover cover, StableIds ids = {},
                                        Options options = {});

  // After an error or an exception, nothing has changed. If the time limit or the stop token ends
  // the search, the batch is in, and the cover is the best so far.
  absl::Status update(const Batch& batch);

  // Both are valid until the next change.
  const LabelledGraph& input() const;
  const Result& result() const;

  // By id, in time for that node alone. One without an edge has none.
  std::vector<Membership> communities_of(NodeId node) const;

  // Names the nodes anew, one label each or none at all. Nothing else changes.
  absl::Status set_labels(Labels labels);

  // Those of the next updates.
  Options& options() { return options_; }
  const Options& options() const { return options_; }

  // All that later results depend on: the graph, the cover, its ids and parameters, and the options
  // that shape a cover. Later releases will load it. The loaded result is fitted anew, and lists no
  // changes.
  std::string save() const;
  static absl::StatusOr<Tracker> load(std::string_view bytes, int threads = 0);
  // Whether it was loaded from a release in which its model had another objective. Its graph,
  // communities and ids are as they were saved. An update clears this.
  bool is_scored_anew() const;

 private:
  friend struct Tracking;
  struct Moment;
  Tracker(Moment now, Options options);

  std::shared_ptr<const Moment> now_;
  Options options_;
};

}  // namespace moses
