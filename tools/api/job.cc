#include "tools/api/job.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "engine/run.h"
#include "engine/update/update.h"
#include "graph/generate/generate.h"
#include "graph/label_order.h"
#include "graph/measure/compare.h"
#include "graph/measure/statistics.h"
#include "io/cover/read.h"
#include "io/cover/write.h"
#include "io/formats/odd_labels.h"
#include "io/message.h"
#include "io/read.h"
#include "io/report/report.h"
#include "io/text/numbers.h"
#include "io/text/unpack.h"
#include "io/version.h"
#include "io/write_edges.h"
#include "tools/api/names.h"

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

const int kMaxThreads = moses::kMaxThreads;
const std::size_t kDefaultReportBytes = moses::kDefaultReportBytes;

std::string_view version() { return moses::version(); }

bool is_out_of_memory(const absl::Status& status) {
  return absl::IsResourceExhausted(status) && absl::StrContains(status.message(), "out of memory");
}

absl::Status check_options(const Options& options) { return moses::check_options(options); }

std::vector<Parameter> parameters_of(const Graph& graph, const Options& options,
                                     const std::string& init) {
  std::vector<Parameter> parameters = {
      {"seed", options.seed}, {"preset", name(options.preset)}, {"engine", name(options.engine)}};
  if (!init.empty()) parameters.push_back({"init", printable(init)});
  if (options.time_limit) parameters.push_back({"time_limit", *options.time_limit});
  std::ranges::move(parameters_of(graph, {options.model, options.resolution}),
                    std::back_inserter(parameters));
  if (options.count) parameters.push_back({"count", std::uint64_t{*options.count}});
  if (options.assign_all) parameters.push_back({"assign", "all"});
  return parameters;
}

std::vector<Parameter> parameters_of(const Graph& graph, const Scoring& scoring) {
  if (scoring.model != Model::kGroups) return {};
  return {{"resolution", scoring.resolution.value_or(1)},
          {"edge_weights", graph.has_weights() ? "used" : "none"}};
}

GraphFigures figures_of(const Graph& graph) {
  GraphFigures figures;
  for (NodeId v = 0; v < graph.num_nodes(); ++v) {
    figures.isolated += graph.degree(v) == 0 ? 1 : 0;
    figures.max_degree = std::max(figures.max_degree, graph.degree(v));
  }
  return figures;
}

LabelledGraph with_labels(LabelledGraph input) {
  for (NodeId v = input.labels.size(); v < input.graph.num_nodes(); ++v)
    input.labels.push_back(std::to_string(v));
  return input;
}

absl::Status with_output(const std::string& path,
                         const std::function<absl::Status(OutputFile&)>& write) {
  absl::StatusOr<OutputFile> file = OutputFile::open(path);
  return file.ok() ? write(*file) : file.status();
}

absl::Status save_tracker(const Tracker& tracker, const std::string& path) {
  return with_output(path, [&](OutputFile& file) {
    file.write(tracker.save());
    return file.commit();
  });
}

Job::Job(int threads, Listener on_note)
    : pool_(std::make_unique<Pool>(threads)), on_note_(std::move(on_note)) {}
Job::~Job() = default;

int Job::threads() const { return pool_->threads(); }
const Ledger& Job::ledger() const { return pool_->ledger(); }

absl::StatusOr<GraphFile> Job::read_graph(const std::string& path, const ReadOptions& options) {
  absl::StatusOr<GraphFile> file = moses::read_graph(in_phase("read"), path, options);
  if (!file.ok()) return file;
  for (const std::string& text : file->info.notes) {
    on_note_({text, std::ranges::count(file->info.warnings, text) > 0});
  }
  return file;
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

absl::StatusOr<PlantedGraph> Job::generate(const ModelParameters& parameters) {
  return moses::generate(*pool_, parameters);
}

absl::StatusOr<PlantedGraph> Job::generate(const CliquesParameters& parameters) {
  return moses::generate(*pool_, parameters);
}

absl::StatusOr<PlantedGraph> Job::generate(const LfrParameters& parameters) {
  return moses::generate(*pool_, parameters);
}

absl::StatusOr<PlantedGraph> Job::generate(const RmatParameters& parameters) {
  return moses::generate(*pool_, parameters);
}

absl::StatusOr<CoverFile> Job::read_cover(const std::string& path, const Labels& labels,
                                          const ReadCoverOptions& options) {
  absl::StatusOr<CoverFile> file =
      noted(moses::read_cover(in_phase("read"), path, labels, options));
  if (file.ok() && file->cover.empty()) {
    on_note_({(path == "-" ? "standard input" : printable(path)) + " holds no community."});
  }
  return file;
}

absl::StatusOr<Cover> Job::read_cover_adding_labels(const std::string& path, Labels& labels,
                                                    const ReadCoverOptions& options) {
  absl::StatusOr<CoverFile> file =
      noted(moses::read_cover_adding_labels(in_phase("read"), path, labels, options));
  if (!file.ok()) return file.status();
  return std::move(file->cover);
}

// The text is loaded once for both its cover and its record, as it may come from a pipe.
absl::StatusOr<RecordedCover> Job::read_recorded_cover(const std::string& path,
                                                       const Labels& labels,
                                                       const ReadCoverOptions& options) {
  const absl::StatusOr<Text> text = load_cover_text(in_phase("read"), path, options.encoding);
  if (!text.ok()) return text.status();
  absl::StatusOr<CoverFile> file = noted(parse_cover(*pool_, *text, labels, nullptr, options));
  if (!file.ok()) return file.status();
  RecordedCover recorded = {.cover = std::move(file->cover),
                            .parameters = {},
                            .ids = file->lasting_ids(),
                            .id_fault = file->id_fault};
  for (const Origin::Setting& setting : recorded_settings(text->view())) {
    recorded.parameters.push_back({setting.name, setting.value});
    if (setting.name == "model") {
      recorded.scoring.model = Choice<Model>::named(setting.value).value_or(Model::kMoses);
    }
    if (setting.name == "resolution") recorded.scoring.resolution = parse_real(setting.value);
    if (setting.name == "edge_weights") recorded.used_weights = setting.value != "none";
    if (std::size_t count = 0; setting.name == "count" && absl::SimpleAtoi(setting.value, &count))
      recorded.count = count;
    if (setting.name == "assign") recorded.assigned_all = setting.value == "all";
    if (setting.name == "min_weight") recorded.min_weight = parse_real(setting.value);
  }
  // Other programs have a resolution too.
  if (recorded.scoring.model != Model::kGroups) {
    recorded.scoring.resolution.reset();
    recorded.count.reset();
  }
  return recorded;
}

absl::StatusOr<Result> Job::detect(const Graph& graph, const Options& options) {
  return moses::detect(*pool_, graph, options);
}

absl::StatusOr<Result> Job::update(const LabelledGraph& before, const Cover& cover,
                                   const StableIds& ids, const LabelledGraph& after,
                                   const Options& options) {
  return moses::update(*pool_, before, cover, ids, after, options);
}

absl::StatusOr<Tracker> Job::load_tracker(const std::string& path) {
  Text file;
  file.name = path;
  absl::StatusOr<Bytes> bytes = Bytes::open(in_phase("read"), path);
  if (!bytes.ok()) return file.named(bytes.status());
  file.bytes = *std::move(bytes);
  if (absl::Status status = unpack(file, ""); !status.ok()) return status;
  absl::StatusOr<Tracker> tracker = Tracker::load(file.view(), threads());
  if (!tracker.ok()) return file.named(tracker.status());
  return tracker;
}

absl::StatusOr<Fit> Job::score(const Graph& graph, const Cover& cover, const Scoring& scoring) {
  return moses::score(*pool_, graph, cover, scoring.model, scoring.resolution);
}

CoverFigures Job::figures_of(const Graph& graph, const Cover& cover) {
  const CoverStatistics all = cover_statistics(*pool_, graph, cover);
  return {all.overlap, all.node_coverage, all.edge_coverage, all.unassigned};
}

CoverFigures Job::figures_of(const Graph& graph, const Result& result) {
  const NodeStatistics nodes = node_statistics(*pool_, graph, result.cover);
  const auto edges = static_cast<double>(std::max<ArcId>(graph.num_edges(), 1));
  return {nodes.overlap, nodes.node_coverage, static_cast<double>(result.covered_edges) / edges,
          nodes.unassigned};
}

absl::StatusOr<Comparison> Job::compare(const Cover& first, const Cover& second) {
  return moses::compare(*pool_, first, second);
}

absl::StatusOr<Comparison> Job::compare_with_truth(const Labels& labels, const Cover& cover,
                                                   const std::string& path,
                                                   const ReadCoverOptions& options) {
  Labels all = labels;
  const absl::StatusOr<Cover> truth = read_cover_adding_labels(path, all, options);
  if (!truth.ok()) return truth.status();
  if (all.size() > labels.size()) {
    warn({absl::StrCat(printable(path), " names nodes that are not in the graph (",
                       all.size() - labels.size(), ", such as ", excerpt(all[labels.size()]),
                       "); they count in the comparison.")});
  }
  return compare(cover, *truth);
}

absl::Status Job::write_edges(OutputFile& file, const Graph& graph) {
  return moses::write_edges(in_phase("write"), file, graph);
}

absl::Status Job::write_cover(OutputFile& file, const LabelledGraph& input, const Cover& cover,
                              const WriteCoverOptions& options) {
  const absl::StatusOr<std::vector<std::string>> notes =
      moses::write_cover(in_phase("write"), file, input, cover, options);
  if (notes.ok()) warn(*notes);
  return notes.status();
}

absl::Status Job::write_communities(OutputFile& file, const Graph& graph, const Cover& cover,
                                    const Fit& fit, const StableIds& ids) {
  Pool& pool = in_phase("write");
  return moses::write_communities(pool, file, cover_statistics(pool, graph, cover), fit, ids);
}

absl::Status Job::write_scores(OutputFile& file, const Cover& cover, const Fit& fit) {
  return moses::write_scores(in_phase("write"), file, cover, fit);
}

absl::Status Job::write_report(OutputFile& file, const LabelledGraph& input, const Cover& cover,
                               const Fit& fit, const ReportOptions& options) {
  Origin origin{.graph_name = options.title, .cover_name = options.cover_name, .ids = options.ids};
  for (const Parameter& parameter : options.parameters) {
    const auto as_text = [](const auto& value) { return absl::StrCat(value); };
    origin.settings.push_back({parameter.name, std::visit(as_text, parameter.value)});
  }
  const absl::StatusOr<std::string> page =
      report_page(in_phase("write"), input, cover, fit, origin, options.max_bytes);
  if (!page.ok()) return page.status();
  file.write(*page);
  return file.commit();
}

Pool& Job::in_phase(std::string_view phase) {
  pool_->ledger().enter(phase);
  return *pool_;
}

RenumberedGraph Job::renumbered(OrderedGraph ordered) const {
  if (const auto note = note_on_weights(ordered.labelled.graph, ordered.dropped)) on_note_({*note});
  return {std::move(ordered.labelled), {ordered.origin.begin(), ordered.origin.end()}};
}

void Job::warn(const std::vector<std::string>& notes) const {
  for (const std::string& text : notes) on_note_({text, /*warns=*/true});
}

absl::StatusOr<CoverFile> Job::noted(absl::StatusOr<CoverFile> file) const {
  if (file.ok()) warn(file->notes);
  return file;
}

}  // namespace moses::api
