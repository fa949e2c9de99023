// Graphs from arrays, files and generators.
#include <cstdint>

#include "tools/python/native/bridge.h"

namespace moses::python {
namespace {

nb::tuple with_origin(api::RenumberedGraph made, const nb::list& notes) {
  return nb::make_tuple(LabelledGraph{std::move(made.graph), std::move(made.labels)},
                        to_array(std::move(made.origin)), notes);
}

nb::tuple from_numbers(const PairArray& edges, NodeId declared, int threads) {
  auto [made, notes] = run(threads, [&](api::Job& job) {
    return absl::StatusOr<api::RenumberedGraph>(
        job.copy_numbered_edges(side_by_side(edges), declared));
  });
  return with_origin(std::move(made), notes);
}

nb::tuple from_labels(const PairArray& edges, const nb::list& texts, bool check, int threads) {
  const Labels labels = to_labels(texts);
  auto [made, notes] = run(threads, [&](api::Job& job) {
    if (check) job.check_labels(labels);
    return job.copy_labelled_edges(side_by_side(edges), labels);
  });
  return with_origin(std::move(made), notes);
}

nb::tuple get_state(const LabelledGraph& input) {
  return nb::make_tuple(edge_ends(input.graph).attr("reshape")(-1, 2), to_list(input.labels));
}

// The nodes keep their ids, so a cover that was pickled with the graph still fits.
void set_state(LabelledGraph& self, const nb::tuple& state) {
  Labels labels = to_labels(nb::cast<nb::list>(state[1]));
  const auto pairs = nb::cast<PairArray>(state[0]);
  std::vector<Edge> edges(pairs.shape(0));
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = {pairs(i, 0), pairs(i, 1)};
  Graph graph = value_or_raise(Graph::from_edges(labels.size(), edges, 1));
  new (&self) LabelledGraph{std::move(graph), std::move(labels)};
}

nb::tuple read_file(const nb::bytes& file, const std::optional<std::string>& format,
                    const std::optional<std::string>& encoding,
                    const std::optional<std::string>& delimiter, std::optional<bool> header,
                    std::vector<std::string> columns, std::optional<double> min_weight,
                    bool node_ids, const std::optional<std::string>& sheet, int threads) {
  ReadOptions options{.encoding = encoding.value_or(""),
                      .header = header,
                      .columns = std::move(columns),
                      .min_weight = min_weight,
                      .node_ids = node_ids,
                      .sheet = sheet.value_or("")};
  if (format) options.format = value_or_raise(parse_input_format(*format));
  if (delimiter) options.delimiter = value_or_raise(parse_delimiter(*delimiter));
  const std::string path = to_path(file);
  auto [input, notes] = run(threads, [&](api::Job& job) { return job.read_graph(path, options); });
  return nb::make_tuple(LabelledGraph{std::move(input.graph), std::move(input.labels)}, notes);
}

template <typename Parameters>
nb::tuple planted(const Parameters& parameters, int threads) {
  const PlantedGraph made =
      run(threads, [&](api::Job& job) { return job.generate(parameters); }).value;
  return nb::make_tuple(edge_ends(made.graph), made.truth);
}

nb::tuple generate_model(NodeId nodes, double overlap, NodeId min_size, NodeId max_size,
                         double p_in, std::optional<double> p_out, std::uint64_t seed,
                         int threads) {
  return planted(ModelParameters{nodes, overlap, min_size, max_size, p_in, p_out, seed}, threads);
}

nb::tuple generate_cliques(NodeId nodes, double overlap, NodeId size, double p_in,
                           std::optional<double> p_out, std::uint64_t seed, int threads) {
  return planted(CliquesParameters{nodes, overlap, size, p_in, p_out, seed}, threads);
}

nb::tuple generate_lfr(NodeId nodes, double k, NodeId maxk, NodeId minc, NodeId maxc, double t1,
                       double t2, double mu, NodeId on, NodeId om, std::uint64_t seed,
                       int threads) {
  return planted(LfrParameters{nodes, k, maxk, minc, maxc, t1, t2, mu, on, om, seed}, threads);
}

nb::tuple generate_rmat(NodeId scale, double edge_factor, double a, double b, double c,
                        std::uint64_t seed, int threads) {
  return planted(RmatParameters{scale, edge_factor, a, b, c, seed}, threads);
}

}  // namespace

void bind_graphs(nb::module_& module) {
  nb::class_<LabelledGraph>(module, "Graph")
      .def_prop_ro("num_nodes", [](const LabelledGraph& self) { return self.graph.num_nodes(); })
      .def_prop_ro("num_edges", [](const LabelledGraph& self) { return self.graph.num_edges(); })
      .def("labels", [](const LabelledGraph& self) { return to_list(self.labels); })
      .def("edge_ends", [](const LabelledGraph& self) { return edge_ends(self.graph); })
      .def("__getstate__", get_state)
      .def("__setstate__", set_state);
  module.def("from_numbers", from_numbers);
  module.def("from_labels", from_labels);
  module.def("read_file", read_file);
  module.def("generate_model", generate_model);
  module.def("generate_cliques", generate_cliques);
  module.def("generate_lfr", generate_lfr);
  module.def("generate_rmat", generate_rmat);
}

}  // namespace moses::python
