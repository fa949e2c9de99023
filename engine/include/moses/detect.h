#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "moses/cover.h"
#include "moses/graph.h"

namespace moses {

enum class Preset { kFast, kDefault, kStrong };
enum class Engine { kParallel, kReference };

struct Progress {
  std::string_view phase;
  int round = 0;
  std::size_t communities = 0;
  double ratio = 1;
  std::size_t finished_runs = 0;  // these two count the searches of a consensus
  std::size_t runs = 1;
};

inline constexpr double kMinResolution = 1e-3;
inline constexpr double kMaxResolution = 1e3;
inline constexpr std::size_t kMaxRuns = 256;
inline constexpr double kUsualConfidence = 0.5;

// The result does not depend on the threads, unless the time limit or the stop token ends the
// search.
struct Options {
  std::uint64_t seed = 0;
  int threads = 0;  // zero: all that the process may use
  Preset preset = Preset::kDefault;
  Model model = Model::kMoses;
  Engine engine = Engine::kParallel;
  Cover initial_cover{};
  std::optional<double> time_limit{};  // seconds
  bool verify = false;                 // recompute the state after each phase; fail on a difference
  std::function<void(const Progress&)> on_progress{};  // called on the caller's thread
  std::stop_token stop{};

  // For the groups model alone. It reads the graph's weights, but see `no_weights`.
  std::optional<std::size_t> count{};  // exactly so many communities
  std::optional<double> resolution{};  // more and smaller ones above 1, and fewer below

  // Puts each node that has an edge into a community, even if that lowers the objective.
  bool assign_all = false;

  bool no_weights = false;  // counts each edge once, whatever weights the graph has or gets
  StableIds initial_ids{};  // those of the initial cover, which the communities that last keep
  Weighting weighting = Weighting::kDamped;

  // With more than one, the result is the consensus of so many searches, and its fit has two
  // columns named "confidence". Communities under the least confidence are dropped.
  std::size_t runs = 1;
  std::optional<double> min_confidence{};

  // Larger communities are cut, and smaller ones grow or give their nodes to others.
  std::optional<std::size_t> min_members{};
  std::optional<std::size_t> max_members{};
};

enum class Outcome { kFinished, kTimeLimit, kStopped };

struct PhaseTime {
  std::string phase;
  double seconds = 0;
};

struct Result {
  Cover cover;  // largest community first, members ascending, no two equal
  Fit fit;
  Outcome outcome = Outcome::kFinished;
  // The variance of the degrees over what the fitted model predicts. Far above 1 under the MOSES
  // model, the degree-corrected one will suit the graph better.
  double degree_dispersion = 1;
  std::vector<PhaseTime> times;
  ArcId covered_edges = 0;  // those inside a community
  // Whether the communities are stronger than those of a random graph with these degrees. It is not
  // said after a search that was cut short, an update, or one degree-corrected search.
  std::optional<bool> beyond_chance{};

  // From moses/update.h. After a search with no initial cover, the ids count from 1.
  StableIds ids{};
  std::vector<CommunityChange> changes{};  // by kind, and then by id

  // Of a consensus: the runs that finished, and the mean nmi_max between each and the next.
  std::size_t runs = 1;
  std::optional<double> agreement{};

  Backlog backlog{};  // for moses/update.h
};

// Finds overlapping communities. A search that is cut short returns its best cover so far.
absl::StatusOr<Result> detect(const Graph& graph, const Options& options = {});

// Fits the model's parameters to a given cover. Members may be in any order, but not repeated
// within a community. Those that have no edge do not count, and have strength zero.
absl::StatusOr<Fit> score(const Graph& graph, const Cover& cover, Model model = Model::kMoses,
                          int threads = 0, std::optional<double> resolution = {},
                          Weighting weighting = Weighting::kDamped);

}  // namespace moses
