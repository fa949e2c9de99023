// Graphs from arrays, files and generators.
#include <nanobind/stl/map.h>

#include <cstdint>
#include <map>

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
  const std::vector<Edge> edges = to_edges(nb::cast<PairArray>(state[0]));
  Graph graph = value_or_raise(
      state.size() > 2 ? Graph::from_weighted_edges(labels.size(), edges,
                                                    as_span(nb::cast<WeightArray>(state[2])), 1)
                       : Graph::from_edges(labels.size(), edges, 1));
  new (&self) LabelledGraph{std::move(graph), std::move(labels)};
}

// A column's name may hold a comma, so those do not come as text.
nb::tuple read_file(const nb::bytes& file, api::Settings settings, std::vector<std::string> columns,
                    KeepWeights weights) {
  settings.read.columns = std::move(columns);
  const std::string path = to_path(file);
  const auto [input, notes] =
      run(settings, [&](api::Job& job) { return job.read_graph(path, weights); });
  return nb::make_tuple(*input.labelled, notes, input.info.weighted,
                        to_str(input.info.weight_fault), Attributes{input.known},
                        to_list(input.info.vertex_numbers));
}

nb::tuple generate_graph(const std::string& name, const std::map<std::string, std::string>& words,
                         int threads) {
  api::Family family = value_or_raise(api::Family::named(name));
  for (const auto& [option, word] : words) {
    if (absl::Status status = api::set_option(family.table(), option, word); !status.ok())
      raise(status);
  }
  const PlantedGraph made = run(threads, [&](api::Job& job) { return job.generate(family); }).value;
  return nb::make_tuple(edge_ends(made.graph), made.truth);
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
  module.def("generate", generate_graph);
  module.def("parameters_of", [](const std::string& name) {
    return describe(value_or_raise(api::Family::named(name)).table());
  });
}

}  // namespace moses::python
