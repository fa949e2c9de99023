// Graphs from arrays, files and generators.
#include <algorithm>
#include <cstdint>
#include <span>

#include "graph/label_order.h"
#include "io/table/column_names.h"
#include "moses/generate.h"
#include "moses/read.h"
#include "tools/python/native/bridge.h"

namespace moses::python {
namespace {

using EdgeArray = nb::ndarray<const NodeId, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;

Buffer<Edge> copy_edges(Pool& pool, const EdgeArray& array) {
  const NodeId* const ends = array.data();
  Buffer<Edge> edges(array.shape(0));
  pool.for_each(edges.size(), Pool::kCheapGrain, [&](std::size_t i) {
    edges[i] = {ends[2 * i], ends[2 * i + 1]};
  });
  return edges;
}

nb::tuple with_origin(OrderedGraph ordered) {
  return nb::make_tuple(std::move(ordered.labelled), to_array(std::move(ordered.origin)));
}

nb::tuple from_numbers(const EdgeArray& edges, NodeId declared, int threads) {
  return with_origin(without_gil([&] {
    Pool pool(threads);
    return order_by_number(pool, copy_edges(pool, edges), {0, declared});
  }));
}

nb::tuple from_labels(const EdgeArray& edges, const nb::list& texts, int threads) {
  const Labels labels = to_labels(texts);
  return with_origin(value_or_raise(without_gil([&]() -> absl::StatusOr<OrderedGraph> {
    Pool pool(threads);
    Buffer<Edge> copy = copy_edges(pool, edges);
    if (std::ranges::any_of(copy, [&](Edge e) { return std::max(e.u, e.v) >= labels.size(); })) {
      return absl::InvalidArgumentError("an edge names a node that the graph does not have");
    }
    return order_by_label(pool, labels, std::move(copy));
  })));
}

nb::tuple get_state(const LabelledGraph& input) {
  return nb::make_tuple(edge_ends(input.graph).attr("reshape")(-1, 2), to_list(input.labels));
}

// The nodes keep their ids, so a cover that was pickled with the graph still fits.
void set_state(LabelledGraph& self, const nb::tuple& state) {
  Labels labels = to_labels(nb::cast<nb::list>(state[1]));
  Pool serial(1);
  const Buffer<Edge> edges = copy_edges(serial, nb::cast<EdgeArray>(state[0]));
  Graph graph = value_or_raise(Graph::from_edges(labels.size(), edges, 1));
  new (&self) LabelledGraph{std::move(graph), std::move(labels)};
}

nb::tuple read_file(const nb::bytes& file, const std::optional<std::string>& format,
                    const std::optional<std::string>& encoding,
                    const std::optional<std::string>& delimiter, std::optional<bool> header,
                    std::vector<std::string> columns, std::optional<double> min_weight,
                    bool node_ids, int threads) {
  ReadOptions options{.encoding = encoding.value_or(""),
                      .header = header,
                      .columns = std::move(columns),
                      .min_weight = min_weight,
                      .node_ids = node_ids,
                      .threads = threads};
  if (format) options.format = value_or_raise(parse_input_format(*format));
  if (delimiter) options.delimiter = value_or_raise(parse_delimiter(*delimiter));
  const std::string path = to_path(file);
  GraphFile input = value_or_raise(without_gil([&] { return read_graph(path, options); }));
  return nb::make_tuple(LabelledGraph{std::move(input.graph), std::move(input.labels)},
                        to_list(input.info.notes));
}

// The columns of a frame that may hold the ends of its edges, the likeliest first.
std::vector<std::size_t> endpoint_columns(const std::vector<std::string>& names) {
  if (const std::vector<ColumnPair> pairs = paired_columns(names);
      !pairs.empty() && pairs[0].kind <= ColumnPair::Kind::kOpposites) {
    return {pairs[0].source, pairs[0].target};
  }
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const bool attribute =
        names.size() == 2 ? name_key(names[i]) == "weight" : names_an_attribute(names[i]);
    if (!attribute && !names[i].starts_with("Unnamed: ")) columns.push_back(i);
  }
  if (columns.size() > 2 && names_an_index(names[columns[0]])) columns.erase(columns.begin());
  return columns;
}

template <typename Parameters>
nb::tuple planted(const Parameters& parameters, int threads) {
  const PlantedGraph made =
      value_or_raise(without_gil([&] { return generate(parameters, threads); }));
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
  module.def("endpoint_columns", endpoint_columns);
  module.def("generate_model", generate_model);
  module.def("generate_cliques", generate_cliques);
  module.def("generate_lfr", generate_lfr);
}

}  // namespace moses::python
