#include <span>

#include "tools/api/facts.h"
#include "tools/c/handles.h"

using moses::Graph;
using moses::c::Call;
using moses::c::guarded;
using moses::c::make;

namespace {

absl::StatusOr<moses_graph> hold(absl::StatusOr<Graph> graph) {
  if (!graph.ok()) return graph.status();
  return moses_graph{moses::api::input_of({*std::move(graph), {}})};
}

absl::StatusOr<moses_graph> hold(absl::StatusOr<moses::api::Input> input) {
  if (!input.ok()) return input.status();
  return moses_graph{*std::move(input)};
}

int threads_of(const moses_options* options) {
  return options != nullptr ? options->settings.search.threads : 0;
}

}  // namespace

moses_status moses_graph_from_edges(uint32_t nodes, size_t edges, const uint32_t* ends,
                                    const double* weights, const moses_options* options,
                                    moses_graph** graph, moses_error* error) {
  return make(graph, error, edges == 0 || ends, [&] {
    const int threads = threads_of(options);
    const std::vector<moses::Edge> list = moses::c::to_edges(edges, ends);
    return hold(weights ? Graph::from_weighted_edges(nodes, list, {weights, edges}, threads)
                        : Graph::from_edges(nodes, list, threads));
  });
}

moses_status moses_graph_from_csr(uint32_t nodes, const uint64_t* offsets, const uint32_t* heads,
                                  const double* weights, const moses_options* options,
                                  moses_graph** graph, moses_error* error) {
  return make(graph, error, offsets && (offsets[nodes] == 0 || heads), [&] {
    const int threads = threads_of(options);
    const std::span rows(offsets, nodes + std::size_t{1});
    const std::span arcs(heads, rows.back());
    return hold(weights ? Graph::copy_weighted_csr(rows, arcs, {weights, arcs.size()}, threads)
                        : Graph::copy_csr(rows, arcs, threads));
  });
}

moses_status moses_graph_read(const char* path, const moses_options* options, moses_graph** graph,
                              moses_error* error) {
  return make(graph, error, path != nullptr, [&] {
    Call call(options);
    return hold(call.job().read_graph(
        path, call.job().settings().weights_to_keep(moses::api::ModelIs::kSettled)));
  });
}

moses_status moses_graph_with_nodes(const moses_graph* graph, const char* path,
                                    const moses_options* options, moses_graph** with,
                                    moses_error* error) {
  return make(with, error, graph && path,
              [&] { return hold(Call(options).job().read_nodes(graph->input, path)); });
}

moses_status moses_graph_with_attribute(const moses_graph* graph, const char* name,
                                        const char* const* values, moses_graph** with,
                                        moses_error* error) {
  return make(with, error, graph && name && values, [&] {
    std::vector<moses::Attribute> one = {{name, {}}};
    for (const char* const value : std::span(values, graph->input.graph().num_nodes()))
      one[0].values.emplace_back(value != nullptr ? value : "");
    return hold(moses::api::with_attributes(graph->input, std::move(one)));
  });
}

moses_status moses_generate(const char* family, const char* const* parameters,
                            const moses_options* options, moses_graph** graph, moses_cover** truth,
                            moses_error* error) {
  std::unique_ptr<moses_cover> planted_cover;
  const moses_status status =
      make(graph, error, family != nullptr, [&]() -> absl::StatusOr<moses_graph> {
        absl::StatusOr<moses::api::Family> chosen = moses::api::Family::named(family);
        if (!chosen.ok()) return chosen.status();
        for (const char* const* at = parameters; at != nullptr && at[0] != nullptr; at += 2) {
          if (at[1] == nullptr)
            return absl::InvalidArgumentError(std::string(at[0]) + " has no value");
          if (absl::Status set = moses::api::set_option(chosen->table(), at[0], at[1]); !set.ok())
            return set;
        }
        absl::StatusOr<moses::PlantedGraph> planted = Call(options).job().generate(*chosen);
        if (!planted.ok()) return planted.status();
        planted_cover =
            std::make_unique<moses_cover>(moses::c::cover_of({std::move(planted->truth)}));
        return hold(planted->graph);
      });
  if (truth != nullptr) *truth = status == MOSES_OK ? planted_cover.release() : nullptr;
  return status;
}

moses_status moses_graph_info(const moses_graph* graph, moses_text_callback call, void* context,
                              moses_error* error) {
  return guarded(error, graph && call, [&] {
    call(context, facts_of(graph->input).text(/*as_json=*/true).c_str());
    return absl::OkStatus();
  });
}

moses_status moses_graph_write(const moses_graph* graph, const char* path,
                               const moses_options* options, moses_error* error) {
  return guarded(error, graph && path, [&] {
    return moses::api::with_output(path, [&](moses::OutputFile& file) {
      return Call(options).job().write_edges(file, graph->input.graph());
    });
  });
}

void moses_graph_free(moses_graph* graph) { delete graph; }

uint32_t moses_graph_nodes(const moses_graph* graph) { return graph->input.graph().num_nodes(); }
uint64_t moses_graph_edges(const moses_graph* graph) { return graph->input.graph().num_edges(); }

const char* moses_graph_label(const moses_graph* graph, uint32_t node, size_t* size) {
  return moses::c::label_in(&graph->input.labels(), node, size);
}
