#include <span>

#include "tools/c/handles.h"

using moses::Graph;
using moses::LabelledGraph;
using moses::c::Call;
using moses::c::make;

namespace {

absl::StatusOr<moses_graph> hold(absl::StatusOr<Graph> graph, moses::Labels labels = {}) {
  if (!graph.ok()) return graph.status();
  return moses_graph{
      std::make_shared<const LabelledGraph>(LabelledGraph{*std::move(graph), std::move(labels)})};
}

}  // namespace

moses_status moses_graph_from_edges(uint32_t nodes, size_t edges, const uint32_t* ends,
                                    const double* weights, const moses_options* options,
                                    moses_graph** graph, moses_error* error) {
  return make(graph, error, edges == 0 || ends, [&] {
    const int threads = Call(options).search().threads;
    const std::vector<moses::Edge> list = moses::c::to_edges(edges, ends);
    return hold(weights ? Graph::from_weighted_edges(nodes, list, {weights, edges}, threads)
                        : Graph::from_edges(nodes, list, threads));
  });
}

moses_status moses_graph_from_csr(uint32_t nodes, const uint64_t* offsets, const uint32_t* heads,
                                  const double* weights, const moses_options* options,
                                  moses_graph** graph, moses_error* error) {
  return make(graph, error, offsets && (offsets[nodes] == 0 || heads), [&] {
    const int threads = Call(options).search().threads;
    const std::span rows(offsets, nodes + std::size_t{1});
    const std::span arcs(heads, rows.back());
    return hold(weights ? Graph::copy_weighted_csr(rows, arcs, {weights, arcs.size()}, threads)
                        : Graph::copy_csr(rows, arcs, threads));
  });
}

moses_status moses_graph_read(const char* path, const moses_options* options, moses_graph** graph,
                              moses_error* error) {
  return make(graph, error, path != nullptr, [&] {
    const Call call(options);
    moses::ReadOptions read = call.given().read;
    if (moses::reads_weights(call.search().model) && !call.given().no_weights)
      read.keep_weights = moses::KeepWeights::kYes;
    absl::StatusOr<moses::GraphFile> file = call.job().read_graph(path, read);
    return file.ok() ? hold(file->graph, std::move(file->labels)) : hold(file.status());
  });
}

void moses_graph_free(moses_graph* graph) { delete graph; }

uint32_t moses_graph_nodes(const moses_graph* graph) { return graph->input->graph.num_nodes(); }
uint64_t moses_graph_edges(const moses_graph* graph) { return graph->input->graph.num_edges(); }

const char* moses_graph_label(const moses_graph* graph, uint32_t node, size_t* size) {
  const moses::Labels& labels = graph->input->labels;
  const std::string_view label = node < labels.size() ? labels[node] : std::string_view();
  if (size != nullptr) *size = label.size();
  return label.data();
}
