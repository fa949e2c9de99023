// What a table's rows and columns mean.
#include "tools/api/frames.h"

#include "tools/python/native/bridge.h"

namespace moses::python {
namespace {

using Texts = std::vector<std::string>;

api::GraphColumns find_graph_columns(Texts names, std::vector<Texts> rows) {
  return value_or_raise(api::find_graph_columns({std::move(names), std::move(rows)}));
}

api::CoverColumns find_cover_columns(Texts names, std::vector<Texts> rows) {
  return value_or_raise(api::find_cover_columns({std::move(names), std::move(rows)}));
}

nb::tuple name_matrix(Texts row_names, Texts column_names, NodeId rows, const PairArray& places,
                      const std::vector<double>& values) {
  const api::MatrixNames named = value_or_raise(api::name_matrix(
      {std::move(row_names), std::move(column_names)}, rows, side_by_side(places), values));
  return nb::make_tuple(named.rows, named.columns, named.notes);
}

}  // namespace

void bind_frames(nb::module_& module) {
  using api::CoverColumns;
  using api::GraphColumns;
  nb::class_<GraphColumns>(module, "GraphColumns")
      .def(nb::init<>())
      .def_prop_ro("format",
                   [](const GraphColumns& self) { return to_str(input_format_name(self.format)); })
      .def_ro("source", &GraphColumns::source)
      .def_ro("target", &GraphColumns::target)
      .def_ro("weight", &GraphColumns::weight)
      .def_ro("list_marks", &GraphColumns::list_marks)
      .def_ro("notes", &GraphColumns::notes)
      .def_ro("may_have_two_modes", &GraphColumns::may_have_two_modes)
      .def("split", [](const GraphColumns& self, const std::string& cell) {
        return api::split_list(cell, self.list_marks);
      });
  nb::class_<CoverColumns>(module, "CoverColumns")
      .def_ro("node", &CoverColumns::node)
      .def_ro("community", &CoverColumns::community)
      .def("split", [](const CoverColumns& self, const std::string& cell) {
        return api::communities_in(cell, self);
      });
  module.attr("SAMPLE_ROWS") = api::kSampleRows;
  module.def("find_graph_columns", find_graph_columns);
  module.def("find_cover_columns", find_cover_columns);
  module.def("name_matrix", name_matrix);
}

}  // namespace moses::python
