// The JSON cover. CDlib needs the keys communities, algorithm, params, overlap and coverage.
#include <variant>

#include "absl/strings/str_cat.h"
#include "graph/change/succession.h"
#include "io/cover/formats.h"
#include "io/cover/write.h"
#include "io/json_writer.h"
#include "io/version.h"

namespace moses {
namespace {

// A member of the top object that holds n items, one a line. `brackets` is "[]" or "{}".
void write_items(CoverWriting& writing, const char* key, std::string_view brackets, std::size_t n,
                 std::size_t grain, absl::FunctionRef<void(std::size_t, std::string&)> format) {
  writing.file.write(absl::StrCat(",\n  \"", key, "\": ") + brackets.front());
  writing.file.write_each(writing.pool, n, grain, [&](std::size_t i, std::string& out) {
    format(i, out += i == 0 ? "\n    " : ",\n    ");
  });
  writing.file.write(std::string(n == 0 ? "" : "\n  ") + brackets.back());
}

template <typename Values, typename Append>
void append_array(std::string& out, const Values& values, Append append) {
  out += '[';
  for (std::size_t i = 0; i < values.size(); ++i) append(out += i == 0 ? "" : ", ", values[i]);
  out += ']';
}

void write_fit(CoverWriting& writing, const Fit& fit) {
  const std::size_t count = writing.cover.size();
  write_items(writing, "strengths", "[]", count, kCommunitiesPerTask,
              [&](std::size_t q, std::string& out) {
                append_array(out, fit.strengths[q], append_json_number);
              });
  write_items(writing, "gains", "[]", count, kNodesPerTask,
              [&](std::size_t q, std::string& out) { append_json_number(out, fit.gains[q]); });
  write_items(writing, "fitted_densities", "[]", count, kNodesPerTask,
              [&](std::size_t q, std::string& out) { append_json_number(out, fit.densities[q]); });
  if (fit.weights.empty()) return;
  write_items(writing, "weights", "{}", fit.weights.size(), kNodesPerTask,
              [&](NodeId v, std::string& out) {
                append_json_string(out, writing.labels[v]);
                append_json_number(out += ": ", fit.weights[v]);
              });
}

JsonObject provenance(const WriteCoverOptions& options) {
  JsonObject json;
  json.add("version", version());
  if (options.fit != nullptr) json.add("model", name_of(kModelNames, options.fit->model));
  add_parameters(json, options.parameters);
  return json;
}

}  // namespace

void add_parameters(JsonObject& json, std::span<const Parameter> parameters) {
  for (const Parameter& parameter : parameters) {
    std::visit([&](const auto& value) { json.add(parameter.name, value); }, parameter.value);
  }
}

void write_json(CoverWriting& writing) {
  const NodeId nodes = writing.graph.num_nodes();
  const Fit* fit = writing.options.fit;
  const Memberships memberships(writing.pool, nodes, writing.cover);
  const Buffer<NodeId> unassigned =
      writing.pool.gather<NodeId>(nodes, Pool::kCheapGrain, [&](NodeId v, auto& out) {
        if (memberships[v].empty()) out.push_back(v);
      });

  JsonObject head;
  head.add("format", "moses-cover")
      .add("format_version", kJsonFormatVersion)
      .add("algorithm", "MOSES")
      .add("params", provenance(writing.options))
      .add("overlap", true)
      .add("coverage", nodes == 0 ? 0 : static_cast<double>(nodes - unassigned.size()) / nodes)
      .add("nodes", nodes)
      .add("edges", writing.graph.num_edges());
  if (fit != nullptr) {
    head.add("objective", fit->objective).add("ratio", fit->ratio);
    head.add("p_in", fit->p_in).add("p_out", fit->p_out);
  }
  head.add("next_id", next_id(writing.options.ids, writing.cover.size()));
  writing.file.write("{\n" + head.members());

  const auto append_label = [&](std::string& out, NodeId v) {
    append_json_string(out, writing.labels[v]);
  };
  write_items(
      writing, "communities", "[]", writing.cover.size(), kCommunitiesPerTask,
      [&](std::size_t q, std::string& out) { append_array(out, writing.cover[q], append_label); });
  write_items(
      writing, "ids", "[]", writing.cover.size(), kNodesPerTask,
      [&](std::size_t q, std::string& out) { absl::StrAppend(&out, writing.options.ids[q]); });
  write_items(writing, "unassigned", "[]", unassigned.size(), kNodesPerTask,
              [&](std::size_t i, std::string& out) { append_label(out, unassigned[i]); });
  if (fit != nullptr) write_fit(writing, *fit);
  writing.file.write("\n}\n");
}

}  // namespace moses
