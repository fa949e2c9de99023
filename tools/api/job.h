// All that a user can ask for. The front ends only translate: flags or Python's objects into these
// calls, and the answers back. No header of tools/api includes a private one of another layer.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "moses/compare.h"
#include "moses/cover_file.h"
#include "moses/detect.h"
#include "moses/generate.h"
#include "moses/read.h"
#include "moses/update.h"
#include "tools/api/notes.h"

namespace moses {
class Ledger;
struct OrderedGraph;
class OutputFile;
class Pool;
}  // namespace moses

namespace moses::api {

extern const int kMaxThreads;
extern const std::size_t kDefaultReportBytes;

std::string_view version();  // a zero follows it

// A full disk has the same code.
bool is_out_of_memory(const absl::Status& status);

// A graph whose nodes were put in the order of their labels, as a file's are.
struct RenumberedGraph : LabelledGraph {
  std::vector<NodeId> origin;  // for each node, what the given edges called it
};

// The objective that a cover is held to.
struct Scoring {
  Model model = Model::kMoses;
  std::optional<double> resolution{};
};

// A cover, and what its file records of its making.
struct RecordedCover {
  Cover cover;
  std::vector<Parameter> parameters;
  Scoring scoring{};
  bool used_weights = true;  // or at least does not say that it did not
  std::optional<std::size_t> count{};
  bool assigned_all = false;
  std::optional<double> min_weight{};
  StableIds ids{};  // a table's numbers count
  std::string id_fault{};
};

struct GraphFigures {
  NodeId isolated = 0;
  NodeId max_degree = 0;
};

// `overlap` and `node_coverage` leave out the nodes that have no edge.
struct CoverFigures {
  double overlap = 0;
  double node_coverage = 0;
  double edge_coverage = 0;
  NodeId unassigned = 0;
};

struct ReportOptions {
  std::string title{};
  std::string cover_name{};
  std::vector<Parameter> parameters{};
  std::size_t max_bytes = kDefaultReportBytes;
  StableIds ids{};
};

// Refuses options that are out of range, or that do not go together.
absl::Status check_options(const Options& options);

// What a search's cover depends on, beside the graph and the model. `init` names the initial cover.
std::vector<Parameter> parameters_of(const Graph& graph, const Options& options,
                                     const std::string& init);
// The same for a fit.
std::vector<Parameter> parameters_of(const Graph& graph, const Scoring& scoring);

GraphFigures figures_of(const Graph& graph);

// A node that has no label gets its number.
LabelledGraph with_labels(LabelledGraph input);

// Opens a file for one of a job's writes. A front end that must fail early opens its own.
absl::Status with_output(const std::string& path,
                         const std::function<absl::Status(OutputFile&)>& write);

// Replaces the file whole, or not at all.
absl::Status save_tracker(const Tracker& tracker, const std::string& path);

// Calls that share their threads, their clock and a listener for notes. The `threads` of their
// options are not used. One thread drives a job.
class Job {
 public:
  using Listener = std::function<void(Note)>;

  // Zero threads means all that the process may use.
  Job(int threads, Listener on_note);
  ~Job();

  int threads() const;
  const Ledger& ledger() const;

  absl::StatusOr<GraphFile> read_graph(const std::string& path, const ReadOptions& options);

  // `ends` holds the two ends of each edge side by side. Each is its own label, and all numbers
  // below `declared` are nodes. Memory follows the largest number. There is a weight for each edge,
  // or none.
  absl::StatusOr<RenumberedGraph> copy_numbered_edges(std::span<const NodeId> ends,
                                                      std::span<const double> weights,
                                                      NodeId declared);
  // The same, where each end is a position in `labels`.
  absl::StatusOr<RenumberedGraph> copy_labelled_edges(std::span<const NodeId> ends,
                                                      std::span<const double> weights,
                                                      const Labels& labels);
  // Notes those that are seldom meant, as reading a file does.
  void check_labels(const Labels& labels);

  absl::StatusOr<PlantedGraph> generate(const ModelParameters& parameters);
  absl::StatusOr<PlantedGraph> generate(const CliquesParameters& parameters);
  absl::StatusOr<PlantedGraph> generate(const LfrParameters& parameters);
  absl::StatusOr<PlantedGraph> generate(const RmatParameters& parameters);

  absl::StatusOr<CoverFile> read_cover(const std::string& path, const Labels& labels,
                                       const ReadCoverOptions& options);
  absl::StatusOr<Cover> read_cover_adding_labels(const std::string& path, Labels& labels,
                                                 const ReadCoverOptions& options);
  absl::StatusOr<RecordedCover> read_recorded_cover(const std::string& path, const Labels& labels,
                                                    const ReadCoverOptions& options);

  absl::StatusOr<Result> detect(const Graph& graph, const Options& options);
  absl::StatusOr<Result> update(const LabelledGraph& before, const Cover& cover,
                                const StableIds& ids, const LabelledGraph& after,
                                const Options& options);
  absl::StatusOr<Tracker> load_tracker(const std::string& path);
  absl::StatusOr<Fit> score(const Graph& graph, const Cover& cover, const Scoring& scoring);
  CoverFigures figures_of(const Graph& graph, const Cover& cover);
  CoverFigures figures_of(const Graph& graph, const Result& result);  // quicker
  absl::StatusOr<Comparison> compare(const Cover& first, const Cover& second);
  // The truth may name more nodes than the graph, as an edge list cannot hold those with no edge.
  absl::StatusOr<Comparison> compare_with_truth(const Labels& labels, const Cover& cover,
                                                const std::string& path,
                                                const ReadCoverOptions& options);

  // Each of these commits its file. A cover must be the graph's, and a fit the cover's.
  absl::Status write_edges(OutputFile& file, const Graph& graph);
  absl::Status write_cover(OutputFile& file, const LabelledGraph& input, const Cover& cover,
                           const WriteCoverOptions& options);
  absl::Status write_communities(OutputFile& file, const Graph& graph, const Cover& cover,
                                 const Fit& fit, const StableIds& ids);
  absl::Status write_scores(OutputFile& file, const Cover& cover, const Fit& fit);
  absl::Status write_report(OutputFile& file, const LabelledGraph& input, const Cover& cover,
                            const Fit& fit, const ReportOptions& options);

 private:
  // The pool, with its ledger in this phase.
  Pool& in_phase(std::string_view phase);
  RenumberedGraph renumbered(OrderedGraph ordered) const;
  void warn(const std::vector<std::string>& notes) const;
  absl::StatusOr<CoverFile> noted(absl::StatusOr<CoverFile> file) const;

  std::unique_ptr<Pool> pool_;
  Listener on_note_;
};

}  // namespace moses::api
