// Graphs from arrays, files and generators.
#include <cstdint>

#include "tools/python/native/bridge.h"

namespace moses::python {
namespace {

nb::tuple with_origin(api::RenumberedGraph made, const nb::list& notes) {
  return nb::make_tuple(LabelledGraph{std::move(made.graph), std::move(made.labels)},
                        to_array(std::move(made.origin)), notes);
}

using WeightArray = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

std::span<const double> as_span(const WeightArray& weights) {
  return {weights.data(), weights.size()};
}

nb::tuple from_numbers(const PairArray& edges, const WeightArray& weights, NodeId declared,
                       int threads) {
  auto [made, notes] = run(threads, [&](api::Job& job) {
    return job.copy_numbered_edges(side_by_side(edges), as_span(weights), declared);
  });
  return with_origin(std::move(made), notes);
}

nb::tuple from_labels(const PairArray& edges, const WeightArray& weights, const nb::list& texts,
                      bool check, int threads) {
  const Labels labels = to_labels(texts);
  auto [made, notes] = run(threads, [&](api::Job& job) {
    if (check) job.check_labels(labels);
    return job.copy_labelled_edges(side_by_side(edges), as_span(weights), labels);
  });
  return with_origin(std::move(made), notes);
}

// In the order of edge_ends; none if the graph has none.
nb::object edge_weights(const LabelledGraph& input) {
  const Graph& graph = input.graph;
  std::vector<double> weights;
  for (NodeId u = 0; u < graph.num_nodes() && graph.has_weights(); ++u) {
    for (ArcId arc = graph.first_arc(u); arc < graph.first_arc(u + 1); ++arc) {
      if (u < graph.head(arc)) weights.push_back(graph.weight(arc));
    }
  }
  return to_array(std::move(weights));
}

nb::tuple get_state(const LabelledGraph& input) {
  const nb::object pairs = edge_ends(input.graph).attr("reshape")(-1, 2);
  if (!input.graph.has_weights()) return nb::make_tuple(pairs, to_list(input.labels));
  return nb::make_tuple(pairs, to_list(input.labels), edge_weights(input));
}

// The nodes keep their ids, so a cover that was pickled with the graph still fits.
void set_state(LabelledGraph& self, const nb::tuple& state) {
  Labels labels = to_labels(nb::cast<nb::list>(state[1]));
  const auto pairs = nb::cast<PairArray>(state[0]);
  std::vector<Edge> edges(pairs.shape(0));
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = {pairs(i, 0), pairs(i, 1)};
  Graph graph = value_or_raise(
      state.size() > 2 ? Graph::from_weighted_edges(labels.size(), edges,
                                                    as_span(nb::cast<WeightArray>(state[2])), 1)
                       : Graph::from_edges(labels.size(), edges, 1));
  new (&self) LabelledGraph{std::move(graph), std::move(labels)};
}

nb::tuple read_file(const nb::bytes& file, const std::optional<std::string>& format,
                    const std::optional<std::string>& encoding,
                    const std::optional<std::string>& delimiter, std::optional<bool> header,
                    std::vector<std::string> columns, std::optional<double> min_weight,
                    bool node_ids, const std::optional<std::string>& sheet,
                    KeepWeights keep_weights, int threads) {
  ReadOptions options{.encoding = encoding.value_or(""),
                      .header = header,
                      .columns = std::move(columns),
                      .min_weight = min_weight,
                      .node_ids = node_ids,
                      .sheet = sheet.value_or(""),
                      .keep_weights = keep_weights};
  if (format) options.format = value_or_raise(parse_input_format(*format));
  if (delimiter) options.delimiter = value_or_raise(parse_delimiter(*delimiter));
  const std::string path = to_path(file);
  auto [input, notes] = run(threads, [&](api::Job& job) { return job.read_graph(path, options); });
  return nb::make_tuple(LabelledGraph{std::move(input.graph), std::move(input.labels)}, notes,
                        input.info.weighted, to_str(input.info.weight_fault));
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
      .def_prop_ro("has_weights",
                   [](const LabelledGraph& self) { return self.graph.has_weights(); })
      .def("edge_weights", edge_weights)
      .def("without_weights",
           [](const LabelledGraph& self) {
             return LabelledGraph{self.graph.without_weights(), self.labels};
           })
      .def("__getstate__", get_state)
      .def("__setstate__", set_state);
  nb::enum_<KeepWeights>(module, "KeepWeights")
      .value("NO", KeepWeights::kNo)
      .value("YES", KeepWeights::kYes)
      .value("IF_VALID", KeepWeights::kIfValid);
  module.def("from_numbers", from_numbers);
  module.def("from_labels", from_labels);
  module.def("read_file", read_file);
  module.def("generate_model", generate_model);
  module.def("generate_cliques", generate_cliques);
  module.def("generate_lfr", generate_lfr);
  module.def("generate_rmat", generate_rmat);
}

}  // namespace moses::python
