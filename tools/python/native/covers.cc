// Fitted covers, and comparing, reading and writing covers.
#include <cstdint>
#include <variant>

#include "tools/python/native/bridge.h"

namespace moses::python {
namespace {

using Reals = Column::Reals;

nb::object members(const FittedCover& self) {
  std::vector<NodeId> all;
  for (const Community& some : self.result->cover) all.insert(all.end(), some.begin(), some.end());
  return to_array(std::move(all));
}

nb::object sizes(const FittedCover& self) {
  std::vector<std::int64_t> counts;
  counts.reserve(self.result->cover.size());
  for (const Community& some : self.result->cover) counts.push_back(std::ssize(some));
  return to_array(std::move(counts));
}

Column to_column(const nb::handle fields) {
  Column column = {static_cast<Column::Of>(nb::cast<int>(fields[0])),
                   nb::cast<std::string>(fields[1]),
                   nb::cast<std::string>(fields[4]),
                   {},
                   nb::cast<std::string>(fields[5]),
                   nb::cast<int>(fields[6])};
  const int type = nb::cast<int>(fields[3]);
  if (type == 0) column.values = nb::cast<Reals>(fields[2]);
  if (type == 1) column.values = nb::cast<Column::Integers>(fields[2]);
  if (type == 2) column.values = nb::cast<Column::Texts>(fields[2]);
  return column;
}

nb::tuple pickle_cover(const FittedCover& self) {
  const Result& result = *self.result;
  const Fit& fit = result.fit;
  return nb::make_tuple(result.cover, to_str(name_of(fit.model)), fit.objective, fit.ratio,
                        fit.p_in, fit.p_out, fit.gains, fit.densities, fit.strengths, fit.weights,
                        result.ids.values, result.ids.next, to_tuples(fit.columns),
                        result.beyond_chance, result.runs, result.agreement, result.backlog.nodes,
                        result.backlog.drift);
}

// Older pickles lack the last items.
void unpickle_cover(FittedCover& self, const nb::tuple& state) {
  const std::optional<Model> model = value_named(kNames<Model>, nb::cast<std::string>(state[1]));
  if (!model) raise(absl::InvalidArgumentError("its model needs a later release of moses"));
  Result result = {.cover = nb::cast<Cover>(state[0]),
                   .fit = {.model = *model,
                           .objective = nb::cast<double>(state[2]),
                           .ratio = nb::cast<double>(state[3]),
                           .p_in = nb::cast<double>(state[4]),
                           .p_out = nb::cast<double>(state[5]),
                           .gains = nb::cast<Reals>(state[6]),
                           .densities = nb::cast<Reals>(state[7]),
                           .strengths = nb::cast<std::vector<Reals>>(state[8]),
                           .weights = nb::cast<Reals>(state[9])},
                   .times = {}};
  if (state.size() > 10)
    result.ids = {nb::cast<Column::Integers>(state[10]), nb::cast<std::uint64_t>(state[11])};
  if (state.size() > 12) {
    for (const nb::handle fields : state[12]) result.fit.columns.push_back(to_column(fields));
  }
  if (state.size() > 13) {
    result.beyond_chance = nb::cast<std::optional<bool>>(state[13]);
    result.runs = nb::cast<std::size_t>(state[14]);
    result.agreement = nb::cast<std::optional<double>>(state[15]);
  }
  if (state.size() > 16)
    result.backlog = {nb::cast<Community>(state[16]), nb::cast<double>(state[17])};
  new (&self) FittedCover{std::make_shared<const Result>(std::move(result))};
}

double overlap(const FittedCover& self, const LabelledGraph& input) {
  return run(1,
             [&](api::Job& job) {
               return absl::StatusOr<double>(
                   job.figures_of({borrow_input(input), self.result, {}}).overlap);
             })
      .value;
}

nb::tuple compare_covers(const Cover& first, const Cover& second, const nb::list& texts,
                         int threads) {
  const Comparison found =
      run(threads, [&](api::Job& job) { return job.compare(first, second); }).value;
  std::vector<api::Note> notes;
  if (auto note = api::note_on_nodes(to_labels(texts), {"first", first}, {"second", second})) {
    notes.push_back(*std::move(note));
  }
  return nb::make_tuple(nb::make_tuple(found.nmi_lfk, found.nmi_max, found.omega, found.f1),
                        to_list(notes));
}

// With the ids and the record of a result, if it comes from one.
void make_stored(api::StoredCover* self, Cover cover, const FittedCover* source,
                 const nb::dict& settings, Community pending) {
  api::StoredCover stored;
  if (source != nullptr) stored = api::stored_cover_of({{}, source->result, to_record(settings)});
  if (cover != stored.cover) stored.columns.clear();  // They follow the members' order.
  stored.cover = std::move(cover);
  stored.backlog.nodes = std::move(pending);
  new (self) api::StoredCover(std::move(stored));
}

nb::tuple read_cover_of(const nb::bytes& file, const nb::bytes& name, const LabelledGraph& input,
                        const nb::list& vertex_numbers, const api::Settings& settings) {
  const std::string path = to_path(file);
  InputInfo info;
  info.vertex_numbers = to_labels(vertex_numbers);
  auto [stored, notes] =
      run(settings, [&](api::Job& job) { return job.read_cover(path, input.labels, info); });
  stored.path = to_path(name);
  return nb::make_tuple(std::move(stored), notes);
}

nb::tuple read_cover_alone(const nb::bytes& file, const nb::list& known,
                           const api::Settings& settings) {
  const std::string path = to_path(file);
  Labels labels = to_labels(known);
  const auto [stored, notes] =
      run(settings, [&](api::Job& job) { return job.read_cover_adding_labels(path, labels, {}); });
  return nb::make_tuple(stored.cover, to_list(labels), notes);
}

nb::list write_file(const FittedCover& self, const LabelledGraph& input,
                    const Attributes& attributes, const nb::dict& record, const nb::bytes& file,
                    const api::Settings& settings, const std::optional<std::string>& title,
                    const std::optional<std::string>& table) {
  return write_found(api::Answer{borrow_input(input, attributes), self.result, to_record(record)},
                     file, settings, title, table);
}

nb::list described(const FittedCover& self, const LabelledGraph& input,
                   const Attributes& attributes, const std::optional<std::string>& table) {
  const api::Answer answer = {borrow_input(input, attributes), self.result, {}};
  const std::optional<CoverTable> chosen = table ? std::optional(to_table(*table)) : std::nullopt;
  const auto make = [&](api::Job& job) -> absl::StatusOr<std::vector<Column>> {
    return chosen ? job.table_in(*chosen, answer) : job.columns_in(answer);
  };
  return to_tuples(run(0, make).value);
}

}  // namespace

void bind_covers(nb::module_& module) {
  using Self = const FittedCover&;
  nb::class_<FittedCover>(module, "FittedCover")
      .def_prop_ro("model", [](Self self) { return to_str(name_of(self.result->fit.model)); })
      .def_prop_ro("objective", [](Self self) { return self.result->fit.objective; })
      .def_prop_ro("ratio", [](Self self) { return self.result->fit.ratio; })
      .def_prop_ro("p_in", [](Self self) { return self.result->fit.p_in; })
      .def_prop_ro("p_out", [](Self self) { return self.result->fit.p_out; })
      .def("ids", [](Self self) { return self.result->ids.values; })
      .def_prop_ro("beyond_chance", [](Self self) { return self.result->beyond_chance; })
      .def_prop_ro("runs", [](Self self) { return self.result->runs; })
      .def_prop_ro("agreement", [](Self self) { return self.result->agreement; })
      .def("cover", [](Self self) { return self.result->cover; })
      .def("pending", [](Self self) { return self.result->backlog.nodes; })
      .def("sizes", sizes)
      .def("members", members)
      .def("columns", [](Self self) { return to_tuples(columns_of(self.result->fit)); })
      .def("described", described)
      .def("overlap", overlap)
      .def("write", write_file)
      .def("__getstate__", pickle_cover)
      .def("__setstate__", unpickle_cover);
  nb::class_<api::StoredCover>(module, "StoredCover")
      .def("__init__", make_stored, nb::arg(), nb::arg().none(), nb::arg(), nb::arg() = Community())
      .def("cover", [](const api::StoredCover& self) { return self.cover; });

  module.def("write_bytes", [](const nb::bytes& file, const nb::bytes& bytes) {
    run_status([path = to_path(file), text = std::string_view(bytes.c_str(), bytes.size())] {
      return api::write_bytes(path, text);
    });
  });
  module.def("compare", compare_covers);
  module.def("read_cover_of", read_cover_of);
  module.def("read_cover_alone", read_cover_alone);
}

}  // namespace moses::python
