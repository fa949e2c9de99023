// The attributes of a graph's nodes.
#include <cstdint>

#include "tools/api/frames.h"
#include "tools/python/native/bridge.h"

namespace moses::python {
namespace {

using Codes = nb::ndarray<const std::int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

// As _core.pyi describes them.
std::vector<Attribute> decode(const nb::list& columns) {
  std::vector<Attribute> decoded;
  for (const nb::handle column : columns) {
    const auto codes = nb::cast<Codes>(column[1]);
    const Labels texts = to_labels(nb::cast<nb::list>(column[2]));
    Attribute& own = decoded.emplace_back(Attribute{nb::cast<std::string>(column[0]), {}});
    own.values.reserve(codes.size());
    for (const std::int64_t code : std::span(codes.data(), codes.size()))
      own.values.emplace_back(code >= 0 && code < texts.size() ? texts[code] : "");
  }
  return decoded;
}

nb::list items(const Attributes& self) {
  nb::list all;
  for (const Attribute& attribute : *self.known)
    all.append(nb::make_tuple(to_str(attribute.name), to_list(attribute.values)));
  return all;
}

Attributes at_rows(const Attributes& self, const Codes& rows) {
  std::vector<Attribute> all;
  for (const Attribute& attribute : *self.known) {
    Column::Texts& values = all.emplace_back(Attribute{attribute.name, {}}).values;
    for (const std::size_t row : std::span(rows.data(), rows.size()))
      values.push_back(row < attribute.values.size() ? attribute.values[row] : "");
  }
  return {std::make_shared<const std::vector<Attribute>>(std::move(all))};
}

void unpickle_attributes(Attributes& self, const nb::tuple& state) {
  std::vector<Attribute> all;
  for (const nb::handle item : state[0])
    all.push_back({nb::cast<std::string>(item[0]), nb::cast<Column::Texts>(item[1])});
  new (&self) Attributes{std::make_shared<const std::vector<Attribute>>(std::move(all))};
}

nb::tuple with_notes(const Noted<api::Input>& made) {
  return nb::make_tuple(Attributes{made.value.known}, made.notes);
}

Attributes of_graph(const LabelledGraph& graph, const nb::list& columns) {
  return {value_or_raise(api::with_attributes(borrow_input(graph), decode(columns))).known};
}

nb::tuple with_frame(const Attributes& self, const LabelledGraph& graph, const nb::list& columns,
                     const api::Settings& settings) {
  std::vector<Attribute> decoded = decode(columns);
  return with_notes(run(settings, [&](api::Job& job) {
    return job.join_nodes(borrow_input(graph, self), std::move(decoded));
  }));
}

nb::tuple with_file(const Attributes& self, const LabelledGraph& graph, const nb::bytes& file,
                    const api::Settings& settings) {
  const std::string path = to_path(file);
  return with_notes(run(
      settings, [&](api::Job& job) { return job.read_nodes(borrow_input(graph, self), path); }));
}

}  // namespace

void bind_attributes(nb::module_& module) {
  nb::class_<Attributes>(module, "Attributes")
      .def(nb::init<>())
      .def("__len__", [](const Attributes& self) { return self.known->size(); })
      .def("items", items)
      .def("at_rows", at_rows)
      .def("with_frame", with_frame)
      .def("with_file", with_file)
      .def("__getstate__", [](const Attributes& self) { return nb::make_tuple(items(self)); })
      .def("__setstate__", unpickle_attributes);
  module.def("attributes_of", of_graph);
  module.attr("MAX_ATTRIBUTES") = api::kMaxAttributes;
}

}  // namespace moses::python
