// All that a tracker knows between two batches. It does not change, so a look-up, a copy or a
// result may hold one while the next is made.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/fitted/fitted.h"
#include "engine/update/live_cover.h"
#include "graph/change/live_graph.h"

namespace moses {

// The edges whose changes only windows have seen to.
class Journal {
 public:
  void add(std::vector<Edge> edges) {
    if (!edges.empty()) batches_.set(size_++, std::move(edges));
  }
  // Under these ids. Where one end is gone, the other stands for both.
  std::vector<Edge> listed(const Renumbering& ids) const;

 private:
  Patches<std::vector<Edge>> batches_;
  std::uint32_t size_ = 0;
};

// What is left for later updates. Its nodes are slots.
struct Arrears {
  Backlog backlog{};
  Journal journal{};
  double stale = 0;     // changes since the whole graph was fitted, in ordinary edges
  ArcId uncovered = 0;  // the edges that were in no community then
};

// What the update that made a moment did.
struct Deeds {
  Outcome outcome = Outcome::kFinished;
  std::vector<CommunityChange> changes{};
  std::vector<PhaseTime> times{};
};

struct Moment {
  using Compact = std::shared_ptr<const LiveGraph::Compact>;
  using SharedResult = absl::StatusOr<std::shared_ptr<const Result>>;

  // With a result that is known, whose members are ascending.
  Moment(Pool& pool, Compact compact, Result result, Parameters parameters, const Options& options);
  static absl::StatusOr<Moment> of(Pool& pool, Compact compact, Fitted::Made fitted,
                                   const Options& options);

  // To be changed into the next one. It has done nothing yet.
  Moment next(LiveGraph next_graph) const;

  // The same, on its own compact graph with other labels or ways.
  Moment on(Pool& pool, LiveGraph::Compact same) const;

  Whole whole() const { return {constants, graph.num_linked(), graph.num_edges()}; }

  // These take passes over the whole graph. The first two do so once, and are under the ids.
  const Compact& compact(Pool& pool) const;
  const SharedResult& result(Pool& pool) const;
  // They make a pool only if they need one.
  const Compact& compact(int threads) const;
  const SharedResult& result(int threads) const;
  ListedCover listed(Pool& pool) const;  // in the result's order
  Backlog backlog() const;               // under the ids

  LiveGraph graph;
  LiveCover cover;
  Constants constants;
  Census census;
  Arrears arrears;
  Deeds deeds;
  double ratio;            // when the whole graph was fitted
  std::string made_under;  // see shaping_options
  bool is_raw;             // no search under its options could have left its cover
  bool is_scored_anew = false;

  // Null if windows have been searched since.
  std::shared_ptr<const Result> known;

 private:
  struct Lazy {
    Once<Compact> compact;
    Once<SharedResult> result;
  };

  SharedResult score(Pool& pool) const;

  std::shared_ptr<const Lazy> lazy_ = std::make_shared<const Lazy>();
};

}  // namespace moses
