#include "tools/python/native/bridge.h"

#include <array>
#include <variant>

namespace moses::python {
namespace {

PyObject* exception_for(const absl::Status& status) {
  switch (status.code()) {
    case absl::StatusCode::kInvalidArgument:
    case absl::StatusCode::kOutOfRange:
    case absl::StatusCode::kDataLoss:
      return PyExc_ValueError;
    case absl::StatusCode::kNotFound:
      return PyExc_FileNotFoundError;
    case absl::StatusCode::kPermissionDenied:
      return PyExc_PermissionError;
    case absl::StatusCode::kInternal:
      return PyExc_RuntimeError;
    default:  // what errno becomes
      return api::is_out_of_memory(status) ? PyExc_MemoryError : PyExc_OSError;
  }
}

nb::object checked(PyObject* made) {
  if (made == nullptr) throw nb::python_error();
  return nb::steal(made);
}

}  // namespace

void raise(const absl::Status& status) {
  const nb::str message = to_str({status.message().data(), status.message().size()});
  PyErr_SetObject(exception_for(status), message.ptr());
  throw nb::python_error();
}

nb::str to_str(std::string_view text) {
  const auto size = static_cast<Py_ssize_t>(text.size());
  return nb::borrow<nb::str>(checked(PyUnicode_DecodeUTF8(text.data(), size, "backslashreplace")));
}

nb::list to_list(const Labels& labels) {
  nb::list texts;
  for (NodeId v = 0; v < labels.size(); ++v) texts.append(to_str(labels[v]));
  return texts;
}

nb::list to_list(const std::vector<std::string>& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(to_str(text));
  return list;
}

nb::list to_list(const std::vector<api::Note>& notes) {
  nb::list list;
  for (const api::Note& note : notes) list.append(nb::make_tuple(to_str(note.text), note.warns));
  return list;
}

Labels to_labels(const nb::list& texts) {
  Labels labels;
  for (const nb::handle text : texts) {
    const auto bytes = nb::borrow<nb::bytes>(
        checked(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "backslashreplace")));
    labels.push_back({bytes.c_str(), bytes.size()});
  }
  return labels;
}

nb::dict to_dict(const api::Record& record) {
  nb::dict settings;
  for (const Parameter& parameter : record) {
    const auto* const text = std::get_if<std::string>(&parameter.value);
    settings[to_str(parameter.name)] =
        text ? to_str(*text)
             : std::visit([](const auto& value) { return nb::cast(value); }, parameter.value);
  }
  return settings;
}

api::Record to_record(const nb::dict& settings) {
  api::Record record;
  for (const auto [name, value] : settings) {
    Parameter& parameter = record.emplace_back();
    parameter.name = nb::cast<std::string>(name);
    if (nb::isinstance<nb::int_>(value)) {
      parameter.value = nb::cast<std::uint64_t>(value);
    } else if (nb::isinstance<nb::float_>(value)) {
      parameter.value = nb::cast<double>(value);
    } else {
      parameter.value = nb::cast<std::string>(value);
    }
  }
  return record;
}

api::Input borrow_input(const LabelledGraph& graph, bool is_weighted) {
  api::Input input = {{std::shared_ptr<void>(), &graph}};
  input.info.weighted = is_weighted;
  return input;
}

api::Input borrow_input(const LabelledGraph& graph, const Attributes& attributes) {
  api::Input input = borrow_input(graph);
  input.known = attributes.known;
  return input;
}

nb::list to_tuples(std::vector<Column> columns) {
  nb::list all;
  for (Column& column : columns) {
    nb::object values;
    if (auto* reals = std::get_if<Column::Reals>(&column.values))
      values = to_array(std::move(*reals));
    if (auto* integers = std::get_if<Column::Integers>(&column.values))
      values = to_array(std::move(*integers));
    if (auto* texts = std::get_if<Column::Texts>(&column.values)) values = to_list(*texts);
    all.append(nb::make_tuple(static_cast<int>(column.of), to_str(column.name), values,
                              column.values.index(), to_str(column.key), to_str(column.meaning),
                              column.decimals));
  }
  return all;
}

CoverTable to_table(const std::string& name) {
  const std::optional<CoverTable> table = api::table_named(name);
  if (!table) raise(absl::InvalidArgumentError("there is no such table"));
  return *table;
}

nb::dict describe(const OptionTable& table) {
  constexpr std::array kTypes = {"switch", "whole", "real", "word"};
  nb::dict rows;
  for (const Option& option : table) {
    const Field& field = option.field;
    rows[to_str(option.name)] =
        nb::make_tuple(kTypes[static_cast<int>(field.type)], field.least, field.most,
                       field.unset != nullptr, field.text(), field.value_name);
  }
  return rows;
}

nb::object edge_ends(const Graph& graph) {
  std::vector<NodeId> ends;
  ends.reserve(graph.num_arcs());
  for (NodeId u = 0; u < graph.num_nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) {
      if (u < v) ends.insert(ends.end(), {u, v});
    }
  }
  return to_array(std::move(ends));
}

}  // namespace moses::python
