// All that a user can ask for. The front ends only translate: flags, Python's objects or C's
// handles into these calls, and the answers back.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "graph/options/twins.h"
#include "moses/compare.h"
#include "moses/update.h"
#include "tools/api/answer.h"
#include "tools/api/notes.h"
#include "tools/api/settings.h"

namespace moses {
struct OrderedGraph;
class OutputFile;
class Pool;
}  // namespace moses

namespace moses::api {

std::string_view version();  // a zero follows it

// A full disk has the same code.
bool is_out_of_memory(const absl::Status& status);

// A graph whose nodes were put in the order of their labels, as a file's are.
struct RenumberedGraph : LabelledGraph {
  std::vector<NodeId> origin;  // for each node, what the given edges called it
};

// A file as a batch takes it: see io/read.h.
struct FileOfRows {
  Labels labels;
  std::vector<NodeId> ends;  // side by side
  std::vector<double> weights;
  std::string weight_fault;
};

// A node that has no label gets its number.
LabelledGraph with_labels(LabelledGraph input);
std::shared_ptr<const LabelledGraph> labelled(const Input& input);
Input input_of(LabelledGraph labelled);
// They replace any of the same name.
absl::StatusOr<Input> with_attributes(Input input, std::vector<Attribute> attributes);

// Opens a file for one of a job's writes. A front end that must fail early opens its own.
absl::Status with_output(const std::string& path,
                         const std::function<absl::Status(OutputFile&)>& write);
// For a format that the front end makes itself.
absl::Status write_bytes(const std::string& path, std::string_view bytes);
std::optional<CoverTable> table_named(std::string_view name);

// As a later run reads it from a JSON cover.
StoredCover stored_cover_of(const Answer& answer);

// The level of this index, with `level` and `parent` among the columns of its communities.
Answer answer_of(const Levels& levels, std::size_t index);
// Replaces the file whole, or not at all.
absl::Status save_tracker(const Tracker& tracker, const std::string& path);

// Calls that share their settings, their threads, their clock and a listener for notes. One thread
// drives a job.
class Job {
 public:
  using Listener = std::function<void(Note)>;

  Job(Settings settings, Listener on_note);
  ~Job();

  Settings& settings() { return settings_; }
  void note(Note note);
  Log log() const;

  // Graphs.

  absl::StatusOr<Input> read_graph(const std::string& path, KeepWeights weights);
  absl::StatusOr<FileOfRows> read_rows(const std::string& path, KeepWeights weights);
  // The graph with the attributes of a table of its nodes: a file, or a frame's columns as text.
  absl::StatusOr<Input> read_nodes(const Input& input, const std::string& path);
  absl::StatusOr<Input> join_nodes(const Input& input, std::vector<Attribute> columns);
  // Without its weights, unless the search will use them. Then they must be valid.
  absl::StatusOr<Input> as_seen(Input input) const;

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
  absl::StatusOr<PlantedGraph> generate(const Family& family);

  // Covers.

  absl::StatusOr<StoredCover> read_cover(const std::string& path, const Labels& labels,
                                         const InputInfo& info = {});
  absl::StatusOr<StoredCover> read_cover_adding_labels(const std::string& path, Labels& labels,
                                                       ReadCoverOptions options);
  void inherit(const StoredCover& stored, const Input& input, Reach least);
  // A cover of `own` under `labels`, which gain those that they lack.
  Cover relabel(Cover cover, const Labels& own, Labels& labels);

  // These three inherit nothing, and note what that leaves unused. `start` may be null.
  absl::StatusOr<Answer> detect(const Input& input, const StoredCover* start);
  absl::StatusOr<Answer> score(const Input& input, StoredCover stored);
  absl::StatusOr<Tracker> start_tracker(const Input& input, const StoredCover* start, Twins twins);
  // For a caller that has made detect's runs itself. Any that is missing met the time limit, and
  // `first` is what the first had found.
  absl::StatusOr<Answer> combine_runs(const Input& input, std::vector<Cover> finished, Cover first,
                                      const StoredCover* start);
  // These three inherit, a consensus from its first cover.
  absl::StatusOr<Answer> consensus(const Input& input, std::vector<StoredCover> covers);
  absl::StatusOr<Answer> update(const Input& before, const StoredCover& stored, const Input& after);
  absl::StatusOr<Tracker> resume_tracker(const Input& input, const StoredCover& stored,
                                         Twins twins);

  // It uses the graph's weights, as the groups model does.
  absl::StatusOr<Levels> hierarchy(const Input& input);

  // A tracker keeps the options that shape a cover, and takes the others from the job.
  absl::Status update(Tracker& tracker, const Batch& batch, Twins twins);
  // These two stay as they are when the tracker goes on.
  absl::StatusOr<Input> input_in(const Tracker& tracker);
  absl::StatusOr<Answer> answer_in(const Tracker& tracker);
  absl::StatusOr<Tracker> load_tracker(const std::string& path);
  absl::StatusOr<Tracker> parse_tracker(std::string_view bytes);

  CoverFigures figures_of(const Answer& answer);
  // Those of the fit, and if the nodes have attributes, the communities' labels and the attributes.
  std::vector<Column> columns_in(const Answer& answer);
  std::vector<Column> table_in(CoverTable table, const Answer& answer);
  absl::StatusOr<Comparison> compare(const Cover& first, const Cover& second);
  // The truth may name more nodes than the graph, as an edge list cannot hold those with no edge.
  absl::StatusOr<Comparison> compare_with_truth(const Answer& answer, const std::string& path,
                                                const ReadCoverOptions& options);

  // Each of these commits its file. A node without a label goes by its number.
  absl::Status write_edges(OutputFile& file, const Graph& graph);
  absl::Status write_cover(OutputFile& file, const Input& input, const Cover& cover);
  absl::Status write_cover(OutputFile& file, const Answer& answer);
  absl::Status write_table(OutputFile& file, const Answer& answer, CoverTable table);
  absl::Status write_scores(OutputFile& file, const Answer& answer);
  // By default the title is the name of the graph's file.
  absl::Status write_report(OutputFile& file, const Answer& answer,
                            const std::string* title = nullptr);
  absl::Status write_cover(OutputFile& file, const Levels& levels);
  absl::Status write_table(OutputFile& file, const Levels& levels, CoverTable table);
  absl::Status write_report(OutputFile& file, const Levels& levels,
                            const std::string* title = nullptr);

 private:
  // The pool, with its ledger in this phase.
  Pool& in_phase(std::string_view phase);
  RenumberedGraph renumbered(OrderedGraph ordered);
  absl::StatusOr<Input> with_nodes(const Input& input, absl::StatusOr<NodesFile> file);
  void warn(const std::vector<std::string>& notes);
  absl::StatusOr<StoredCover> stored(absl::StatusOr<CoverFile> file, const std::string& path);
  void note_objective(const StoredCover& stored);
  absl::Status go_on_from(const StoredCover& stored, const Input& input);
  Backlog backlog_of(const StoredCover& stored, const Input& input) const;
  void note_unused(const StoredCover& stored, const Input& input, Reach least);
  Options starting_from(const StoredCover* start, const Input& input);
  absl::StatusOr<Answer> answer(Input seen, absl::StatusOr<Result> result,
                                const std::string& init) const;
  absl::Status write(OutputFile& file, const Input& input, const Cover& cover,
                     WriteCoverOptions options);
  absl::Status noted(const absl::StatusOr<std::vector<std::string>>& written);
  absl::StatusOr<Input> as_seen(Input input, Model model) const;
  std::size_t page_bytes() const;

  Settings settings_;
  std::unique_ptr<Pool> pool_;
  Listener on_note_;
  std::vector<std::string> notes_;
};

// Whether its graph has any, without building that.
bool has_weights(const Tracker& tracker);
// One that allows twins may have two nodes of one label.
absl::Status check_distinct(const Tracker& tracker);

}  // namespace moses::api
