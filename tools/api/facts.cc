#include "tools/api/facts.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "io/cover/write.h"
#include "io/message.h"
#include "io/version.h"
#include "tools/api/changes.h"
#include "tools/api/settings.h"
#include "tools/api/timing.h"

namespace moses::api {
namespace {

constexpr NodeId kSampleLabels = 5;

void add_list(Facts& facts, std::string_view key, const std::vector<std::string>& values) {
  facts.json().add(key, values);
  facts.add_row(key, values.empty() ? "none" : absl::StrJoin(values, " | "));
}

void add_graph_facts(Facts& facts, const Input& input) {
  const Graph& graph = input.graph();
  NodeId max_degree = 0;
  for (NodeId v = 0; v < graph.num_nodes(); ++v) max_degree = std::max(max_degree, graph.degree(v));
  facts.add("nodes", graph.num_nodes())
      .add("edges", graph.num_edges())
      .add("isolated", count_isolated(graph), "nodes without an edge")
      .add("mean_degree", static_cast<double>(graph.num_arcs()) / std::max(graph.num_nodes(), 1U))
      .add("max_degree", max_degree);
  std::vector<std::string> labels;
  for (NodeId v = 0; v < std::min(kSampleLabels, input.labels().size()); ++v) {
    labels.emplace_back(input.labels()[v]);
  }
  add_list(facts, "first_labels", labels);
}

void add_file_facts(Facts& facts, const InputInfo& info) {
  facts.add("input_format", input_format_name(info.format))
      .add("compression", info.compression.empty() ? "none" : info.compression);
  if (!info.member.empty()) facts.add("member", info.member);
  facts.add("encoding", info.encoding);
  if (info.delimiter) {
    facts.add("delimiter", delimiter_name(*info.delimiter));
    add_list(facts, "header", info.header);
    facts.json().add("columns", info.columns);
    facts.add_row("columns", absl::StrJoin(info.columns, ","), "the endpoints, and any weight");
  }
  facts.add("weighted", info.weighted)
      .add("directed", info.directed)
      .add("repeats", info.repeats, "edges given again, in either direction")
      .add("loops", info.loops, "edges from a node to itself")
      .add("filtered", info.filtered, "edges below --min-weight, and a matrix's zeros");
  facts.json().add("notes", info.notes);
}

}  // namespace

Facts::Facts(std::string_view format) {
  json_.add("format", format)
      .add("format_version", kJsonFormatVersion)
      .add("version", moses::version());
}

Facts& Facts::add(std::string_view key, std::string_view value, std::string_view meaning) {
  json_.add(key, value);
  return add_row(key, value, meaning);
}

Facts& Facts::add(std::string_view key, double value, std::string_view meaning) {
  json_.add(key, value);
  const std::string digits =
      std::abs(value) < 1000 ? absl::StrFormat("%.6g", value) : absl::StrFormat("%.2f", value);
  return add_row(key, digits, meaning);
}

Facts& Facts::add_row(std::string_view key, std::string_view value, std::string_view meaning) {
  rows_.push_back({std::string(key), printable(value), std::string(meaning)});
  return *this;
}

std::string Facts::text(bool as_json) const {
  if (as_json) return json_.text();
  int key_width = 0;
  int value_width = 0;
  for (const Row& row : rows_) {
    key_width = std::max(key_width, static_cast<int>(row.key.size()));
    if (!row.meaning.empty()) {
      value_width = std::max(value_width, static_cast<int>(row.value.size()));
    }
  }
  std::string text;
  for (const Row& row : rows_) {
    absl::StrAppendFormat(&text, "%-*s  %-*s  %s", key_width, row.key, value_width, row.value,
                          row.meaning);
    absl::StripTrailingAsciiWhitespace(&text);
    text += '\n';
  }
  return text;
}

NodeId count_isolated(const Graph& graph) {
  NodeId isolated = 0;
  for (NodeId v = 0; v < graph.num_nodes(); ++v) isolated += graph.degree(v) == 0 ? 1 : 0;
  return isolated;
}

Facts facts_of(const Input& input) {
  Facts facts("moses-info");
  add_graph_facts(facts, input);
  if (!input.path.empty()) add_file_facts(facts, input.info);
  return facts;
}

void add_cover_facts(Facts& facts, const Answer& answer, const CoverFigures& figures) {
  const Graph& graph = answer.input.graph();
  const Fit& fit = answer.result->fit;
  facts.add("nodes", graph.num_nodes())
      .add("edges", graph.num_edges())
      .add("communities", answer.result->cover.size())
      .add("overlap", figures.overlap, "communities of a node, on average")
      .add("unassigned", figures.unassigned, "nodes in no community")
      .add("coverage", figures.node_coverage, "share of nodes in a community")
      .add("edge_coverage", figures.edge_coverage, "share of edges inside a community")
      .add("model", name_of(fit.model))
      .add("objective", fit.objective, "log probability, in nats; higher is better")
      .add("ratio", fit.ratio, "objective over a random graph's; lower is better")
      .add("p_in", fit.p_in, "chance that a community joins two of its members")
      .add("p_out", fit.p_out, "chance of an edge anywhere");
}

void add_comparison_facts(Facts& facts, const Comparison& comparison) {
  facts.add("nmi_lfk", comparison.nmi_lfk, "normalised mutual information (LFK); 1 is a match")
      .add("nmi_max", comparison.nmi_max, "the same, but strict about missing communities")
      .add("omega", comparison.omega, "agreement on pairs of nodes, above chance")
      .add("f1", comparison.f1, "F1 score of each community's best match, on average");
}

std::string summary_of(const Answer& answer, const CoverFigures& figures, const Log& log) {
  const Result& result = *answer.result;
  Facts facts("moses-summary");
  JsonObject& json = facts.json();
  json.add("graph", printable(answer.input.path));
  add_parameters(json, answer.record);
  json.add("threads", log.threads)
      .add("verify", log.verify)
      .add("outcome", name_of(result.outcome));
  add_cover_facts(facts, answer, figures);
  if (result.beyond_chance) json.add("beyond_chance", *result.beyond_chance);
  if (result.agreement) json.add("agreement", *result.agreement);
  if (answer.is_update) json.add("changes", changes_as_json(result.changes));
  json.add("degree_dispersion", result.degree_dispersion).add("notes", log.notes);
  if (log.phases) add_timing(json, *log.phases);
  return json.text();
}

}  // namespace moses::api
