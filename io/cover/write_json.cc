// The JSON cover and hierarchy. CDlib needs the keys communities, algorithm, params, overlap and
// coverage.
#include <algorithm>
#include <variant>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "graph/change/succession.h"
#include "graph/columns.h"
#include "graph/measure/naming.h"
#include "io/cover/description.h"
#include "io/cover/formats.h"
#include "io/cover/write.h"
#include "io/json_writer.h"
#include "io/version.h"

namespace moses {
namespace {

// A member of the cover's object that holds n items, one a line. `brackets` is "[]" or "{}".
void write_items(CoverWriting& writing, std::string_view key, std::string_view brackets,
                 std::size_t n, std::size_t grain,
                 absl::FunctionRef<void(std::size_t, std::string&)> format) {
  const std::string line = "\n" + writing.indent;
  std::string head = "," + line;
  append_json_string(head, key);
  writing.file.write(head + ": " + brackets.front());
  writing.file.write_each(writing.pool, n, grain, [&](std::size_t i, std::string& out) {
    format(i, out.append(i == 0 ? "" : ",").append(line).append("  "));
  });
  writing.file.write((n == 0 ? "" : line) + brackets.back());
}

template <typename Append>
void append_array(std::string& out, std::size_t size, Append append) {
  out += '[';
  for (std::size_t i = 0; i < size; ++i) append(out += i == 0 ? "" : ", ", i);
  out += ']';
}

void write_column(CoverWriting& writing, const Column& column) {
  const std::string key = beside(
      {"format",        "format_version", "algorithm", "params",      "overlap", "coverage",
       "nodes",         "edges",          "objective", "ratio",       "p_in",    "p_out",
       "beyond_chance", "agreement",      "next_id",   "communities", "ids",     "unassigned",
       "drift",         "pending"},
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

void write_nodes(CoverWriting& writing, std::string_view key, std::span<const NodeId> nodes) {
  write_items(
      writing, key, "[]", nodes.size(), kNodesPerTask,
      [&](std::size_t i, std::string& out) { append_json_string(out, writing.labels[nodes[i]]); });
}

void write_members_and_ids(CoverWriting& writing) {
  const Cover& cover = writing.cover;
  write_items(writing, "communities", "[]", cover.size(),
              std::min(1 + cover.size() / 1024, kCommunitiesPerTask),
              [&](std::size_t q, std::string& out) {
                append_array(out, cover[q].size(), [&](std::string& text, std::size_t i) {
                  append_json_string(text, writing.labels[cover[q][i]]);
                });
              });
  write_items(
      writing, "ids", "[]", cover.size(), kNodesPerTask,
      [&](std::size_t q, std::string& out) { absl::StrAppend(&out, writing.options.ids[q]); });
}

void write_level(const CoverWriting& whole, const Level& level, const Namer& namer) {
  const WriteCoverOptions options = {.ids = level.ids};
  CoverWriting writing = {whole.pool, whole.file, whole.graph, whole.labels, level.cover, options};
  writing.indent = "      ";
  JsonObject head;
  head.add("kind", name_of(level.kind)).add("model", name_of(level.fit.model));
  head.add("objective", level.fit.objective).add("ratio", level.fit.ratio);
  writing.file.write("\n    {" + absl::StrReplaceAll("\n" + head.members(), {{"\n", "\n    "}}));
  write_members_and_ids(writing);
  write_items(writing, "parents", "[]", level.parents.size(), kNodesPerTask,
              [&](std::size_t q, std::string& out) {
                out +=
                    level.parents[q] == Level::kNoParent ? "null" : absl::StrCat(level.parents[q]);
              });
  for (const Column& column : columns_of(level.fit)) {
    if (column.of == Column::Of::kCommunities) write_column(writing, column);
  }
  if (!whole.options.attributes.empty()) {
    write_column(writing,
                 label_column(namer.labels_of(whole.pool, level.cover, level.fit.strengths)));
  }
  writing.file.write("\n    }");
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
  const Backlog& backlog = writing.options.backlog;
  if (backlog.drift > 0) head.add("drift", backlog.drift);
  head.add("next_id", next_id(writing.options.ids, writing.cover.size()));
  writing.file.write("{\n" + head.members());

  write_members_and_ids(writing);
  write_nodes(writing, "unassigned", unassigned);
  if (!backlog.nodes.empty()) write_nodes(writing, "pending", backlog.nodes);
  for (const Column& column : writing.columns) write_column(writing, column);
  writing.file.write("\n}\n");
}

void write_json(CoverWriting& writing, std::span<const Level> levels) {
  JsonObject head;
  head.add("format", "moses-hierarchy")
      .add("format_version", kJsonFormatVersion)
      .add("params", provenance({.parameters = writing.options.parameters}))
      .add("nodes", writing.graph.num_nodes())
      .add("edges", writing.graph.num_edges())
      .add("next_id", levels.empty() ? 1 : next_id(levels.back().ids, levels.back().cover.size()));
  writing.file.write("{\n" + head.members() + ",\n  \"levels\": [");
  const Namer namer(writing.pool, writing.labels, writing.options.attributes);
  for (const Level& level : levels) {
    if (&level != levels.data()) writing.file.write(",");
    write_level(writing, level, namer);
  }
  writing.file.write(levels.empty() ? "]" : "\n  ]");
  for (const Column& column : attribute_columns(writing.options.attributes, {}))
    write_column(writing, column);
  writing.file.write("\n}\n");
}

}  // namespace moses
