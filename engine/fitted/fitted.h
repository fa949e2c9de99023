// A model that is fitted to a graph, with the state that this leaves. It speaks in the ids of the
// caller's graph. Once made it does not change, so any number of threads may ask it.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/fitted/window.h"
#include "engine/layout/search_graph.h"
#include "graph/change/difference.h"
#include "moses/detect.h"

namespace moses {

class Fitted;
class Focus;
class Monitor;
struct Tuning;

// The cover of an earlier graph, whose members may be in any order, and what has changed since.
struct Earlier {
  const Cover& cover;
  const StableIds& ids;
  const Renumbering& renumbering;
  const Difference& difference;
  double drift = 0;  // as in a Backlog, with that difference
  // For a model that fits its nodes. Weights fitted to the new graph would explain the new edges
  // before a community could.
  const Parameters* parameters = nullptr;
};

class Fitted {
 public:
  using Made = absl::StatusOr<std::unique_ptr<Fitted>>;

  // Tests may give other constants than the preset's.
  static Made search(Pool& pool, const Graph& graph, const Options& options,
                     const Tuning* tuning = nullptr);
  // Searches again only what differs from the earlier graph.
  static Made mend(Pool& pool, const Earlier& earlier, const Graph& graph, const Options& options,
                   const Tuning* tuning = nullptr);
  // Searches nothing. The result has the cover as it is given. A model that fits its nodes goes on
  // from the parameters, if there are any.
  static Made score(Pool& pool, const Graph& graph, Cover cover, StableIds ids,
                    const Options& options, const Parameters* parameters = nullptr);

  // These two keep nothing, and check no option. Each open node that is worn is tuned.
  static absl::StatusOr<MendedWindow> mend(Pool& pool, const Window& window,
                                           const Difference& difference, const Options& options,
                                           Tuning tuning);
  // Of an open node. A membership's id is its community's place in the window.
  static std::vector<Membership> memberships(Pool& pool, const Window& window, NodeId v);

  // For the runs of a consensus, which share the graph as it is laid out. These check no option.
  using Layout = std::shared_ptr<const SearchGraph>;
  static Layout lay_out(Pool& pool, const Graph& graph, const Options& options,
                        SearchGraph::Reverses reverses = SearchGraph::Reverses::kListed);
  // The result has only its cover and its outcome.
  static absl::StatusOr<Result> search_cover(Pool& pool, Layout layout, const Options& options,
                                             const Tuning& tuning);
  // These two take a cover under the layout's ids as if a search had found it.
  static Made settle(Pool& pool, Layout layout, Cover cover, const Options& options,
                     const Tuning& tuning);
  static std::optional<bool> verdict_on(Pool& pool, Layout layout, Cover cover,
                                        const Options& options, const Tuning& tuning);

  Fitted(const Fitted&) = delete;
  virtual ~Fitted() = default;

  const Result& result() const { return result_; }
  // For a caller that wants nothing else. The state is freed in parallel.
  static absl::StatusOr<Result> result_of(Pool& pool, Made made);

  Parameters parameters(Pool& pool) const;
  // For a result, which one that is only scored lacks.
  virtual double dispersion(Pool& /*pool*/) const { return 1; }

 protected:
  // What a search works with.
  struct Run {
    Pool& pool;
    Monitor& monitor;
    const Options& options;
    const Tuning& tuning;
  };

  explicit Fitted(Layout layout) : layout_(std::move(layout)) {}

  // What is compiled once for each model. Covers are under the search graph's ids here, with
  // members ascending. The first four make the state. For the two that search, communities are
  // distinct and have two members or more. Parameters are under the caller's ids.
  virtual absl::Status find(const Run& run, Cover initial) = 0;
  virtual absl::Status follow(const Run& run, Cover carried, const Parameters* parameters,
                              const Focus& focus) = 0;
  virtual void fit(Pool& pool, Cover cover, const Options& options,
                   const Parameters* parameters) = 0;
  virtual void open(Pool& pool, const Window& window) = 0;
  virtual MendedWindow mend_window(const Run& run, const Focus& focus) = 0;
  // Whether the cover is beyond chance, if the model's own search can tell.
  virtual std::optional<bool> verdict(const Run& /*run*/) const { return std::nullopt; }
  virtual void assign_all(const Run& run) = 0;
  // Ends a phase that made a new state, or the search.
  virtual void end_phase(const Run& run, std::string_view phase) const = 0;
  virtual std::size_t num_ids() const = 0;
  virtual std::span<const NodeId> members(std::uint32_t q) const = 0;
  // Fills in the result, whose cover has the communities with these ids.
  virtual absl::Status describe(Pool& pool, std::span<const std::uint32_t> ids) = 0;
  // Here a membership's id is that of the state.
  virtual std::vector<Membership> memberships_of(NodeId v) const = 0;
  virtual Parameters parameters_of(Pool& pool, std::span<const std::uint32_t> ids) const = 0;
  virtual void release(Pool& pool) = 0;

  const Layout layout_;
  const SearchGraph& graph_ = *layout_;
  Result result_;

 private:
  static std::unique_ptr<Fitted> make(Layout layout, Model model);
  static std::unique_ptr<Fitted> make(Pool& pool, const Window& window);
  absl::Status find_from_initial(const Run& run);
  absl::Status keep_bounds(const Run& run);
  absl::Status list_cover(const Run& run);
  absl::Status conclude(const Run& run, std::size_t earlier_phases);
  absl::Status keep_initial_ids(Pool& pool, const Options& options);
  absl::Status take_ids(Pool& pool, const Cover& before, const StableIds& ids,
                        const Cover& carried);

  Buffer<std::uint32_t> order_;  // the state's ids, as in the result's cover
};

// `name` is what a message calls the graph.
absl::Status check_cover(const Cover& cover, const StableIds& ids, const Graph& graph,
                         const char* name = "the graph");
// Of the options, with their initial cover.
absl::Status check_search(const Graph& graph, const Options& options);

absl::Status out_of_memory();

// The times of the phases from that one on.
std::vector<PhaseTime> times_since(Pool& pool, std::size_t phase);

// One for each model, in the file of its name.
std::unique_ptr<Fitted> fitted_as_moses(Fitted::Layout layout);
std::unique_ptr<Fitted> fitted_as_degree_corrected(Fitted::Layout layout);
std::unique_ptr<Fitted> fitted_as_groups(Fitted::Layout layout);

}  // namespace moses
