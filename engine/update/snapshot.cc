#include "engine/update/snapshot.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/control/options.h"
#include "engine/model/traits.h"
#include "graph/builder.h"
#include "graph/runtime/random.h"
#include "graph/runtime/sort.h"

namespace moses {
namespace {

constexpr std::string_view kMagic = "moses-tracker\n";
constexpr std::uint64_t kFormatVersion = 3;
constexpr std::size_t kWordBytes = 8;

void put_number(std::string& out, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) out += static_cast<char>(number | 0x80);
  out += static_cast<char>(number);
}

void put_word(std::string& out, std::uint64_t word) {
  for (std::size_t i = 0; i < kWordBytes; ++i) out += static_cast<char>(word >> 8 * i);
}

void put_real(std::string& out, double value) {
  put_word(out, std::bit_cast<std::uint64_t>(value));
}

void put_text(std::string& out, std::string_view text) {
  put_number(out, text.size());
  out += text;
}

// Of up to eight bytes, the lowest first.
std::uint64_t word_of(std::string_view bytes) {
  std::uint64_t word = 0;
  for (std::size_t i = 0; i < std::min(bytes.size(), kWordBytes); ++i)
    word |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << 8 * i;
  return word;
}

std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t sum = bytes.size();
  for (std::size_t at = 0; at < bytes.size(); at += kWordBytes)
    sum = mix(sum + word_of(bytes.substr(at)));
  return sum;
}

void put_ascending(std::string& out, std::span<const NodeId> nodes) {
  put_number(out, nodes.size());
  for (NodeId last = 0; const NodeId v : nodes) put_number(out, v - std::exchange(last, v));
}

// After a fault, all that it reads is zero.
class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  bool is_done() const { return is_sound_ && rest_.empty(); }

  std::uint64_t number(std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      const std::uint64_t byte = word_of(take(1));
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) break;
    }
    return value <= most ? value : fail();
  }
  // Of things that take a byte or more each.
  NodeId count() {
    return static_cast<NodeId>(
        number(std::min<std::size_t>(rest_.size(), std::numeric_limits<NodeId>::max())));
  }
  template <typename T>
  T choice(T last) {
    return static_cast<T>(number(static_cast<std::uint64_t>(last)));
  }
  // All are finite, and none is negative.
  double real() {
    const auto value = std::bit_cast<double>(word_of(take(kWordBytes)));
    return is_weight(value) ? value : static_cast<double>(fail());
  }

  std::string_view take(std::size_t size) {
    if (size > rest_.size()) size = fail();
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }

  Community ascending() {
    Community nodes(count());
    for (NodeId last = 0; NodeId & v : nodes)
      v = last += static_cast<NodeId>(number(std::numeric_limits<NodeId>::max() - last));
    return nodes;
  }

 private:
  std::uint64_t fail() {
    is_sound_ = false;
    rest_ = {};
    return 0;
  }

  std::string_view rest_;
  bool is_sound_ = true;
};

void put_options(std::string& out, const Options& options) {
  OptionTable table = table_of(options);
  std::erase_if(table,
                [](const Option& row) { return row.reach < Reach::kSaved || !row.is_set(); });
  put_number(out, table.size());
  for (const Option& option : table) {
    put_text(out, option.name);
    put_text(out, option.field.text());
  }
}

// Nothing if it has one that this release does not know.
std::optional<Options> read_options(Reader& in) {
  Options options;
  const OptionTable table = table_of(options);
  for (NodeId left = in.count(); left > 0; --left) {
    const Option* const option = find_option(table, in.take(in.count()));
    if (option == nullptr || option->reach < Reach::kSaved ||
        !option->field.set(in.take(in.count())))
      return std::nullopt;
  }
  return options;
}

Options read_options_of_version_1(Reader& in) {
  Options options = {.seed = in.number(),
                     .preset = in.choice(Preset::kStrong),
                     .model = static_cast<Model>(in.number(2))};
  if (const std::uint64_t count = in.number(); count != 0) options.count = count;
  if (const double resolution = in.real(); resolution != 0) options.resolution = resolution;
  options.assign_all = in.choice(true);
  return options;
}

void put_graph(std::string& out, const Graph& graph) {
  put_number(out, graph.num_nodes());
  put_number(out, graph.has_weights() ? 1 : 0);
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    const std::span<const NodeId> row = graph.neighbors(u);
    const auto lower = static_cast<std::size_t>(std::ranges::lower_bound(row, u) - row.begin());
    put_ascending(out, row.first(lower));
    for (std::size_t i = 0; i < lower && graph.has_weights(); ++i)
      put_real(out, graph.weight(graph.first_arc(u) + i));
  }
}

absl::StatusOr<Graph> read_graph(Reader& in, int threads) {
  const NodeId nodes = in.count();
  const bool has_weights = in.choice(true);
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (NodeId u = 0; u < nodes; ++u) {
    for (const NodeId v : in.ascending()) edges.push_back({v, u});
    while (has_weights && weights.size() < edges.size()) weights.push_back(in.real());
  }
  return has_weights ? Graph::from_weighted_edges(nodes, edges, weights, threads)
                     : Graph::from_edges(nodes, edges, threads);
}

// For each edge, as its higher end sees them.
void put_ways(std::string& out, const LiveGraph::Compact& compact) {
  const Graph& graph = compact.input.graph;
  put_number(out, compact.ways ? 1 : 0);
  for (NodeId u = 0; compact.ways && u < graph.num_nodes(); ++u) {
    for (ArcId arc = graph.first_arc(u); arc < graph.first_arc(u + 1) && graph.head(arc) < u; ++arc)
      put_number(out, (*compact.ways)[arc]);
  }
}

std::optional<Buffer<Ways>> read_ways(Reader& in, Pool& pool, const Graph& graph) {
  if (!in.choice(true)) return std::nullopt;
  std::vector<Edge> one_way;
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) {
      const Ways ways = v < u ? in.choice(kBothWays) : kBothWays;
      if (ways != kBothWays) one_way.push_back(ways == kOut ? Edge{u, v} : Edge{v, u});
    }
  }
  return ways_among(pool, graph, one_way);
}

constexpr std::array kSavedConstants = {&Constants::background, &Constants::seed_rate,
                                        &Constants::typical_weight, &Constants::weight_scale,
                                        &Constants::mean_square};

void put_parameters(std::string& out, const std::optional<Parameters>& parameters) {
  put_number(out, parameters ? 1 : 0);
  if (!parameters) return;
  for (const auto constant : kSavedConstants) put_real(out, parameters->constants.*constant);
  for (const std::vector<std::int64_t>* list : {&parameters->rates, &parameters->weights}) {
    put_number(out, list->size());
    for (const std::int64_t units : *list) put_number(out, units);
  }
}

std::optional<Parameters> read_parameters(Reader& in) {
  if (!in.choice(true)) return std::nullopt;
  Parameters parameters;
  for (const auto constant : kSavedConstants) parameters.constants.*constant = in.real();
  for (std::vector<std::int64_t>* list : {&parameters.rates, &parameters.weights}) {
    list->resize(in.count());
    for (std::int64_t& units : *list) units = in.choice(std::numeric_limits<std::int64_t>::max());
  }
  return parameters;
}

void put_arrears(std::string& out, const Snapshot& saved) {
  put_ascending(out, saved.backlog.nodes);
  put_real(out, saved.backlog.drift);
  put_real(out, saved.stale);
  put_number(out, saved.uncovered ? *saved.uncovered + 1 : 0);
  put_number(out, saved.journal.size());
  for (const auto [u, v] : saved.journal) {
    put_number(out, u);
    put_number(out, v - u);
  }
}

void read_arrears(Reader& in, NodeId nodes, Snapshot& saved) {
  saved.backlog.nodes = in.ascending();
  sort_unique(saved.backlog.nodes);
  saved.backlog.drift = in.real();
  saved.stale = in.real();
  if (const std::uint64_t number = in.number(); number > 0) saved.uncovered = number - 1;
  saved.journal.resize(nodes > 0 ? in.count() : in.number(0));
  for (auto& [u, v] : saved.journal) {
    u = in.choice(nodes - 1);
    v = u + in.choice(nodes - 1 - u);
  }
}

// Before version 3, those of the degree-corrected model.
Parameters read_fit(Reader& in, std::size_t communities, NodeId nodes) {
  Fit fit;
  fit.p_out = in.real();
  while (fit.densities.size() < communities) fit.densities.push_back(in.real());
  while (fit.weights.size() < nodes) fit.weights.push_back(in.real());
  return parameters_of(fit);
}

}  // namespace

void append_checksum(std::string& bytes) { put_word(bytes, checksum(bytes)); }

std::string encode_snapshot(const Snapshot& saved) {
  const LabelledGraph& input = saved.graph->input;
  std::string out(kMagic);
  put_number(out, kFormatVersion);
  put_options(out, saved.options);
  put_graph(out, input.graph);
  put_number(out, input.labels.size());
  for (NodeId v = 0; v < input.labels.size(); ++v) put_text(out, input.labels[v]);
  put_number(out, saved.cover.size());
  for (std::size_t q = 0; q < saved.cover.size(); ++q) {
    put_number(out, saved.ids[q]);
    put_ascending(out, saved.cover[q]);
  }
  put_number(out, saved.ids.next);
  put_parameters(out, saved.parameters);
  put_arrears(out, saved);
  put_ways(out, *saved.graph);
  append_checksum(out);
  return out;
}

absl::StatusOr<Snapshot> decode_snapshot(Pool& pool, std::string_view bytes) {
  if (!bytes.starts_with(kMagic)) return absl::InvalidArgumentError("this is not a saved tracker");
  const std::string_view body = bytes.substr(0, std::max(bytes.size() - kWordBytes, kMagic.size()));
  Reader in(body.substr(kMagic.size()));
  const std::uint64_t version = in.number();
  if (version > kFormatVersion) {
    return absl::InvalidArgumentError(
        absl::StrCat("format version ", version, " needs a later release of moses"));
  }
  absl::Status damaged = absl::DataLossError("the saved tracker is damaged or cut short");
  if (checksum(body) != word_of(bytes.substr(body.size()))) return damaged;

  Snapshot saved;
  const std::optional<Options> options =
      version < 2 ? read_options_of_version_1(in) : read_options(in);
  if (!options)
    return absl::InvalidArgumentError("one of its options needs a later release of moses");
  saved.options = *options;
  saved.has_earlier_objective = version < 2 && traits_of(options->model).reads_weights;
  absl::StatusOr<Graph> graph = read_graph(in, pool.threads());
  LiveGraph::Compact compact;
  for (NodeId left = in.count(); left > 0; --left)
    compact.input.labels.push_back(in.take(in.count()));
  for (NodeId left = in.count(); left > 0; --left) {
    saved.ids.values.push_back(in.number());
    saved.cover.push_back(in.ascending());
  }
  saved.ids.next = in.number();
  if (!graph.ok()) return damaged;
  if (version >= 3) {
    saved.parameters = read_parameters(in);
    read_arrears(in, graph->num_nodes(), saved);
    compact.ways = read_ways(in, pool, *graph);
  } else if (const NodeId count = in.count(); count > 0) {
    if (count != 1 + saved.cover.size() + graph->num_nodes()) return damaged;
    saved.parameters = read_fit(in, saved.cover.size(), graph->num_nodes());
  }
  if (!in.is_done()) return damaged;
  compact.input.graph = as_seen(*graph, saved.options);
  saved.graph = std::make_shared<const LiveGraph::Compact>(std::move(compact));
  return saved;
}

}  // namespace moses
