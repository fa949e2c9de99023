#include "tools/cli/summary/facts.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "io/cover/write.h"
#include "io/message.h"
#include "tools/api/names.h"

namespace moses::cli {

Facts::Facts(std::string_view format) {
  json_.add("format", format)
      .add("format_version", kJsonFormatVersion)
      .add("version", api::version());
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

void Facts::add_parameters(std::span<const Parameter> parameters) {
  moses::add_parameters(json_, parameters);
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

void add_cover_facts(Facts& facts, const Graph& graph, const Cover& cover,
                     const api::CoverFigures& figures, const Fit& fit) {
  facts.add("nodes", graph.num_nodes())
      .add("edges", graph.num_edges())
      .add("communities", cover.size())
      .add("overlap", figures.overlap, "communities of a node, on average")
      .add("unassigned", figures.unassigned, "nodes in no community")
      .add("coverage", figures.node_coverage, "share of nodes in a community")
      .add("edge_coverage", figures.edge_coverage, "share of edges inside a community")
      .add("model", api::name(fit.model))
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

}  // namespace moses::cli
