// Follows the communities of a graph that changes. docs/updates.md is the manual.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "moses/batch.h"
#include "moses/detect.h"
#include "moses/labels.h"

namespace moses {

// From a cover of `before` to one of `after`, by searching again only what differs. Nodes are the
// same if their labels are; without labels, if their ids are, and `after` may have more or fewer.
// The options' initial cover is not used. `backlog` is that of the result that had the cover.
absl::StatusOr<Result> update(const LabelledGraph& before, const Cover& cover, const StableIds& ids,
                              const LabelledGraph& after, const Options& options = {},
                              const Backlog& backlog = {});

struct Moment;

// Holds a graph and its communities, and takes batches of changes, a small one in time for what it
// touches. The graph may lack labels, and no two may be equal. It keeps its weights only if the
// options use them. Copies are cheap, and go their own ways.
//
// While one thread updates it, others may copy it and make look-ups. Each sees it as it was before
// the update, or after.
class Tracker {
 public:
  // Begins with a search, or with a given cover, which is only fitted.
  static absl::StatusOr<Tracker> start(LabelledGraph input, Options options = {});
  static absl::StatusOr<Tracker> resume(LabelledGraph input, Cover cover, StableIds ids = {},
                                        Options options = {}, Backlog backlog = {});

  // After an error or an exception, nothing has changed. If the time limit or the stop token ends
  // the search, the batch is in, the cover is the best so far, and the next update does the rest.
  absl::Status update(const Batch& batch);

  // Both are valid until the next change, so another thread must ask a copy. After a small batch,
  // the first call of each takes a pass over the graph, and may throw std::bad_alloc.
  const LabelledGraph& input() const;
  const Result& result() const;

  // Look-ups, each in time for what it names. A node or an id that is not there has nothing.

  // By id. A node without an edge has none.
  std::vector<Membership> communities_of(NodeId node) const;
  Community members(std::uint64_t id) const;
  // The communities that a new node with these neighbours would join. Without weights, its edges
  // are ordinary ones.
  absl::StatusOr<std::vector<Membership>> place(std::span<const NodeId> neighbors,
                                                std::span<const double> weights = {}) const;
  NodeId num_nodes() const;
  ArcId num_edges() const;
  std::size_t num_communities() const;
  std::vector<NodeId> neighbors(NodeId node) const;
  bool has_edge(NodeId from, NodeId to) const;
  std::optional<NodeId> node_of(std::string_view label) const;
  std::string label_of(NodeId node) const;
  // Those of the last update, as its result has them.
  Outcome outcome() const;
  std::vector<CommunityChange> changes() const;

  // Names the nodes anew, one label each or none at all. Nothing else changes.
  absl::Status set_labels(Labels labels);

  // From now on, an edge lasts until each of its directions is removed. Those among `arcs` go the
  // ways that are listed, and all others go both.
  absl::Status set_directed(std::span<const Edge> arcs);
  bool is_directed() const;

  // Those of the next updates.
  Options& options() { return options_; }
  const Options& options() const { return options_; }

  // All that later results depend on: the graph, the cover, its ids and parameters, the work that
  // is left, and the options that shape a cover. Later releases will load it. The loaded result is
  // fitted anew, and lists no changes.
  std::string save() const;
  static absl::StatusOr<Tracker> load(std::string_view bytes, int threads = 0);
  // Whether it was loaded from a release in which its model had another objective. Its graph,
  // communities and ids are as they were saved. An update clears this.
  bool is_scored_anew() const;

 private:
  friend struct Tracking;

  // A pointer that one thread may set while others read it.
  class Present {
   public:
    explicit Present(std::shared_ptr<const Moment> moment) : moment_(std::move(moment)) {}
    Present(const Present& other) noexcept : moment_(other.get()) {}
    Present& operator=(const Present& other) noexcept;
    std::shared_ptr<const Moment> get() const;

   private:
    mutable std::mutex mutex_;
    std::shared_ptr<const Moment> moment_;
  };

  Tracker(Moment now, Options options);
  void become(Moment next);

  Present now_;
  Options options_;
};

}  // namespace moses
