// The JSON cover. CDlib needs the keys communities, algorithm, params, overlap and coverage.
#include <variant>

#include "absl/strings/str_cat.h"
#include "graph/change/succession.h"
#include "graph/columns.h"
#include "io/cover/formats.h"
#include "io/cover/write.h"
#include "io/json_writer.h"
#include "io/version.h"

namespace moses {
namespace {

// A member of the top object that holds n items, one a line. `brackets` is "[]" or "{}".
void write_items(CoverWriting& writing, std::string_view key, std::string_view brackets,
                 std::size_t n, std::size_t grain,
                 absl::FunctionRef<void(std::size_t, std::string&)> format) {
  std::string head = ",\n  ";
  append_json_string(head, key);
  writing.file.write(head + ": " + brackets.front());
  writing.file.write_each(writing.pool, n, grain, [&](std::size_t i, std::string& out) {
    format(i, out += i == 0 ? "\n    " : ",\n    ");
  });
  writing.file.write(std::string(n == 0 ? "" : "\n  ") + brackets.back());
}

template <typename Append>
void append_array(std::string& out, std::size_t size, Append append) {
  out += '[';
  for (std::size_t i = 0; i < size; ++i) append(out += i == 0 ? "" : ", ", i);
  out += ']';
}

void write_column(CoverWriting& writing, const Column& column) {
  const std::string key =
      beside({"format", "format_version", "algorithm", "params", "overlap", "coverage", "nodes",
              "edges", "objective", "ratio", "p_in", "p_out", "beyond_chance", "agreement",
              "next_id", "communities", "ids", "unassigned"},
             column, column.key);
  const Cover& cover = writing.cover;
  const auto append_row = [&](std::size_t row, std::string& out) {
    append_value(out, column, row, append_json_number, append_json_string);
  };
  if (column.of == Column::Of::kCommunities) {
    write_items(writing, key, "[]", cover.size(), kNodesPerTask, append_row);
  } else if (column.of == Column::Of::kNodes) {
    write_items(writing, key, "{}", writing.labels.size(), kNodesPerTask,
                [&](NodeId v, std::string& out) {
                  append_json_string(out, writing.labels[v]);
                  append_row(v, out += ": ");
                });
  } else {
    const std::vector<std::size_t> starts = membership_starts(cover);
    write_items(writing, key, "[]", cover.size(), kCommunitiesPerTask,
                [&](std::size_t q, std::string& out) {
                  append_array(out, cover[q].size(), [&](std::string& text, std::size_t i) {
                    append_row(starts[q] + i, text);
                  });
                });
  }
}

JsonObject provenance(const WriteCoverOptions& options) {
  JsonObject json;
  json.add("version", version());
  if (options.fit != nullptr) json.add("model", name_of(options.fit->model));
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
  if (writing.options.beyond_chance) head.add("beyond_chance", *writing.options.beyond_chance);
  if (writing.options.agreement) head.add("agreement", *writing.options.agreement);
  head.add("next_id", next_id(writing.options.ids, writing.cover.size()));
  writing.file.write("{\n" + head.members());

  const auto append_label = [&](std::string& out, NodeId v) {
    append_json_string(out, writing.labels[v]);
  };
  write_items(writing, "communities", "[]", writing.cover.size(), kCommunitiesPerTask,
              [&](std::size_t q, std::string& out) {
                append_array(out, writing.cover[q].size(), [&](std::string& text, std::size_t i) {
                  append_label(text, writing.cover[q][i]);
                });
              });
  write_items(
      writing, "ids", "[]", writing.cover.size(), kNodesPerTask,
      [&](std::size_t q, std::string& out) { absl::StrAppend(&out, writing.options.ids[q]); });
  write_items(writing, "unassigned", "[]", unassigned.size(), kNodesPerTask,
              [&](std::size_t i, std::string& out) { append_label(out, unassigned[i]); });
  for (const Column& column : writing.columns) write_column(writing, column);
  writing.file.write("\n}\n");
}

}  // namespace moses
