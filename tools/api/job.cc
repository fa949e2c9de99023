// What all of a job's calls share, and those on graphs.
#include "tools/api/job.h"

#include <algorithm>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/control/options.h"
#include "graph/columns.h"
#include "graph/generate/generate.h"
#include "graph/label_order.h"
#include "io/message.h"
#include "io/nodes/attributes.h"
#include "io/nodes/join.h"
#include "io/nodes/read.h"
#include "io/output_file.h"
#include "io/read.h"
#include "io/table/odd_labels.h"
#include "io/version.h"

namespace moses::api {
namespace {

// The copy is checked, as another thread may still write to the original.
absl::StatusOr<EdgeList> copy_edges(Pool& pool, std::span<const NodeId> ends,
                                    std::span<const double> weights) {
  EdgeList list(Buffer<Edge>(ends.size() / 2), {weights.begin(), weights.end()});
  pool.for_each(list.edges.size(), Pool::kCheapGrain, [&](std::size_t i) {
    list.edges[i] = {ends[2 * i], ends[2 * i + 1]};
  });
  if (weights.empty() ||
      (weights.size() == list.edges.size() && std::ranges::all_of(list.weights, is_weight)))
    return list;
  return absl::InvalidArgumentError("each edge needs a weight that is finite and not negative");
}

}  // namespace

std::string_view version() { return moses::version(); }

bool is_out_of_memory(const absl::Status& status) {
  return absl::IsResourceExhausted(status) && absl::StrContains(status.message(), "out of memory");
}

Input input_of(LabelledGraph labelled) {
  const bool is_weighted = labelled.graph.has_weights();
  Input input = {std::make_shared<const LabelledGraph>(std::move(labelled))};
  input.info.weighted = is_weighted;
  return input;
}

LabelledGraph with_labels(LabelledGraph input) {
  for (NodeId v = input.labels.size(); v < input.graph.num_nodes(); ++v)
    input.labels.push_back(std::to_string(v));
  return input;
}

std::shared_ptr<const LabelledGraph> labelled(const Input& input) {
  if (input.labels().size() == input.graph().num_nodes()) return input.labelled;
  return std::make_shared<const LabelledGraph>(with_labels(*input.labelled));
}

absl::StatusOr<Input> with_attributes(Input input, std::vector<Attribute> attributes) {
  if (absl::Status valid = check_attributes(attributes, input.graph().num_nodes()); !valid.ok())
    return valid;
  input.known = std::make_shared<const std::vector<Attribute>>(
      merged({input.attributes().begin(), input.attributes().end()}, std::move(attributes)));
  return input;
}

absl::Status with_output(const std::string& path,
                         const std::function<absl::Status(OutputFile&)>& write) {
  absl::StatusOr<OutputFile> file = OutputFile::open(path);
  return file.ok() ? write(*file) : file.status();
}

absl::Status write_bytes(const std::string& path, std::string_view bytes) {
  return with_output(path, [&](OutputFile& file) {
    file.write(bytes);
    return file.commit();
  });
}

Job::Job(Settings settings, Listener on_note)
    : settings_(std::move(settings)),
      pool_(std::make_unique<Pool>(settings_.search.threads)),
      on_note_(std::move(on_note)) {}
Job::~Job() = default;

void Job::note(Note note) {
  notes_.push_back(printable(note.text));
  on_note_(std::move(note));
}

void Job::warn(const std::vector<std::string>& notes) {
  for (const std::string& text : notes) note({text, /*warns=*/true});
}

Log Job::log() const {
  return {pool_->threads(), settings_.search.verify, notes_,
          std::make_shared<const std::vector<PhaseRecord>>(pool_->ledger().phases())};
}

Pool& Job::in_phase(std::string_view phase) {
  pool_->ledger().enter(phase);
  return *pool_;
}

absl::StatusOr<Input> Job::read_graph(const std::string& path, KeepWeights weights) {
  ReadOptions options = settings_.read;
  options.keep_weights = weights;
  absl::StatusOr<GraphFile> file = moses::read_graph(in_phase("read"), path, options);
  if (!file.ok()) return file.status();
  InputInfo info = std::move(file->info);
  for (const std::string& text : info.notes)
    note({text, std::ranges::count(info.warnings, text) > 0});
  auto known = std::make_shared<const std::vector<Attribute>>(std::move(file->attributes));
  return Input{std::make_shared<const LabelledGraph>(*std::move(file)), std::move(info), path,
               record_of(settings_.reading(), Reach::kRecorded), std::move(known)};
}

absl::StatusOr<Input> Job::with_nodes(const Input& input, absl::StatusOr<NodesFile> file) {
  if (!file.ok()) return file.status();
  warn(file->notes);
  return with_attributes(input, std::move(file->attributes));
}

absl::StatusOr<Input> Job::read_nodes(const Input& input, const std::string& path) {
  ReadNodesOptions options = settings_.nodes;
  options.encoding = settings_.read.encoding;
  return with_nodes(input,
                    moses::read_nodes(in_phase("read"), path, labelled(input)->labels, options));
}

absl::StatusOr<Input> Job::join_nodes(const Input& input, std::vector<Attribute> columns) {
  const auto place_of = [](std::size_t row) { return absl::StrCat("row ", row); };
  return with_nodes(input,
                    moses::join_nodes(*pool_, std::move(columns), NodeKeys(labelled(input)->labels),
                                      settings_.nodes.column, Gaps::kEmpty, place_of));
}

absl::StatusOr<FileOfRows> Job::read_rows(const std::string& path, KeepWeights weights) {
  ReadOptions options = settings_.read;
  options.keep_weights = weights;
  EdgeList rows;
  absl::StatusOr<GraphFile> file = moses::read_rows(in_phase("read"), path, options, rows);
  if (!file.ok()) return file.status();
  warn(file->info.warnings);
  FileOfRows read = {std::move(file->labels),
                     {},
                     {rows.weights.begin(), rows.weights.end()},
                     std::move(file->info.weight_fault)};
  for (const auto [u, v] : rows.edges) read.ends.insert(read.ends.end(), {u, v});
  return read;
}

absl::StatusOr<Input> Job::as_seen(Input input) const {
  return as_seen(std::move(input), settings_.search.model);
}

absl::StatusOr<Input> Job::as_seen(Input input, Model model) const {
  if (!uses_weights({.model = model, .no_weights = settings_.search.no_weights})) {
    if (input.graph().has_weights())
      input.labelled = input_of({input.graph().without_weights(), input.labels()}).labelled;
  } else if (!input.info.weight_fault.empty()) {
    return absl::InvalidArgumentError(input.info.weight_fault +
                                      "; --no-weights ignores all weights");
  }
  if (settings_.search.no_weights) input.info.weighted = false;  // which spares the advice on them
  return input;
}

absl::StatusOr<RenumberedGraph> Job::copy_numbered_edges(std::span<const NodeId> ends,
                                                         std::span<const double> weights,
                                                         NodeId declared) {
  absl::StatusOr<EdgeList> list = copy_edges(*pool_, ends, weights);
  if (!list.ok()) return list.status();
  return renumbered(order_by_number(*pool_, *std::move(list), {0, declared}));
}

absl::StatusOr<RenumberedGraph> Job::copy_labelled_edges(std::span<const NodeId> ends,
                                                         std::span<const double> weights,
                                                         const Labels& labels) {
  absl::StatusOr<EdgeList> list = copy_edges(*pool_, ends, weights);
  if (!list.ok()) return list.status();
  if (std::ranges::any_of(list->edges,
                          [&](Edge e) { return std::max(e.u, e.v) >= labels.size(); })) {
    return absl::InvalidArgumentError("an edge names a node that the graph does not have");
  }
  return renumbered(order_by_label(*pool_, labels, *std::move(list)));
}

void Job::check_labels(const Labels& labels) { warn(notes_on_odd_labels(*pool_, labels)); }

absl::StatusOr<PlantedGraph> Job::generate(const Family& family) {
  return std::visit([&](const auto& parameters) { return moses::generate(*pool_, parameters); },
                    family.parameters);
}

RenumberedGraph Job::renumbered(OrderedGraph ordered) {
  if (const auto text = note_on_weights(ordered.labelled.graph, ordered.dropped)) note({*text});
  return {std::move(ordered.labelled), {ordered.origin.begin(), ordered.origin.end()}};
}

}  // namespace moses::api
