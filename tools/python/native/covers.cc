// Scoring, comparing, reading and writing covers.
#include <cstdint>
#include <variant>

#include "tools/python/native/search.h"

namespace moses::python {
namespace {

template <typename T>
nb::object flatten(const std::vector<std::vector<T>>& rows) {
  std::vector<T> all;
  for (const std::vector<T>& row : rows) all.insert(all.end(), row.begin(), row.end());
  return to_array(std::move(all));
}

nb::object sizes(const FittedCover& self) {
  std::vector<std::int64_t> counts;
  counts.reserve(self.cover.size());
  for (const Community& members : self.cover) counts.push_back(std::ssize(members));
  return to_array(std::move(counts));
}

nb::str model_name(const FittedCover& self) { return to_str(api::name(self.fit.model)); }

nb::tuple get_state(const FittedCover& self) {
  const Fit& fit = self.fit;
  return nb::make_tuple(self.cover, model_name(self), fit.objective, fit.ratio, fit.p_in, fit.p_out,
                        fit.gains, fit.densities, fit.strengths, fit.weights, self.ids.values,
                        self.ids.next);
}

void set_state(FittedCover& self, const nb::tuple& state) {
  using Values = std::vector<double>;
  new (&self) FittedCover{nb::cast<Cover>(state[0]),
                          {.model = choose<Model>("model", nb::cast<std::string>(state[1])),
                           .objective = nb::cast<double>(state[2]),
                           .ratio = nb::cast<double>(state[3]),
                           .p_in = nb::cast<double>(state[4]),
                           .p_out = nb::cast<double>(state[5]),
                           .gains = nb::cast<Values>(state[6]),
                           .densities = nb::cast<Values>(state[7]),
                           .strengths = nb::cast<std::vector<Values>>(state[8]),
                           .weights = nb::cast<Values>(state[9])}};
  if (state.size() > 10)
    self.ids = {nb::cast<std::vector<std::uint64_t>>(state[10]),
                nb::cast<std::uint64_t>(state[11])};
}

double overlap(const FittedCover& self, const LabelledGraph& input) {
  return run(1,
             [&](api::Job& job) {
               return absl::StatusOr<double>(job.figures_of(input.graph, self.cover).overlap);
             })
      .value;
}

std::vector<Parameter> to_parameters(const nb::dict& settings) {
  std::vector<Parameter> parameters;
  for (const auto [name, value] : settings) {
    Parameter& parameter = parameters.emplace_back();
    parameter.name = nb::cast<std::string>(name);
    if (nb::isinstance<nb::int_>(value)) {
      parameter.value = nb::cast<std::uint64_t>(value);
    } else if (nb::isinstance<nb::float_>(value)) {
      parameter.value = nb::cast<double>(value);
    } else {
      parameter.value = nb::cast<std::string>(value);
    }
  }
  return parameters;
}

nb::tuple fit_cover(const LabelledGraph& input, Cover cover, const std::string& model,
                    std::optional<double> resolution, int threads) {
  const api::Scoring scoring = {choose<Model>("model", model), resolution};
  Fit fit =
      run(threads, [&](api::Job& job) { return job.score(input.graph, cover, scoring); }).value;
  return nb::make_tuple(FittedCover{std::move(cover), std::move(fit)},
                        to_dict(api::parameters_of(input.graph, scoring)));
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

nb::tuple read_cover_of(const nb::bytes& file, const LabelledGraph& input) {
  const std::string path = to_path(file);
  const auto [read, notes] =
      run(1, [&](api::Job& job) { return job.read_cover(path, input.labels, {}); });
  const StableIds& ids = read.lasting_ids();
  return nb::make_tuple(read.cover, notes, nb::make_tuple(ids.values, ids.next),
                        to_str(read.id_fault));
}

nb::tuple read_cover_alone(const nb::bytes& file, const nb::list& known) {
  const std::string path = to_path(file);
  Labels labels = to_labels(known);
  const auto [cover, notes] =
      run(1, [&](api::Job& job) { return job.read_cover_adding_labels(path, labels, {}); });
  return nb::make_tuple(cover, to_list(labels), notes);
}

// Returns the notes of write(job, output).
template <typename Write>
nb::list write_file(const nb::bytes& file, Write write) {
  const std::string path = to_path(file);
  const auto open_and_write = [&](api::Job& job) -> absl::StatusOr<std::monostate> {
    absl::Status status =
        api::with_output(path, [&](OutputFile& output) { return write(job, output); });
    if (!status.ok()) return status;
    return std::monostate();
  };
  return run(0, open_and_write).notes;
}

nb::list write_cover_file(const FittedCover& self, const LabelledGraph& input,
                          const nb::bytes& file, const std::optional<std::string>& format,
                          const nb::dict& settings) {
  WriteCoverOptions options{
      .fit = &self.fit, .parameters = to_parameters(settings), .ids = self.ids};
  if (format) options.format = choose<CoverFormat>("format", *format);
  return write_file(file, [&](api::Job& job, OutputFile& output) {
    return job.write_cover(output, input, self.cover, options);
  });
}

void write_report(const FittedCover& self, const LabelledGraph& input, const nb::bytes& file,
                  const std::string& title, const nb::dict& settings, std::size_t max_bytes) {
  const api::ReportOptions options{.title = title,
                                   .parameters = to_parameters(settings),
                                   .max_bytes = max_bytes,
                                   .ids = self.ids};
  write_file(file, [&](api::Job& job, OutputFile& output) {
    return job.write_report(output, input, self.cover, self.fit, options);
  });
}

}  // namespace

void bind_covers(nb::module_& module) {
  using Self = const FittedCover&;
  nb::class_<FittedCover>(module, "FittedCover")
      .def_prop_ro("model", model_name)
      .def_prop_ro("objective", [](Self self) { return self.fit.objective; })
      .def_prop_ro("ratio", [](Self self) { return self.fit.ratio; })
      .def_prop_ro("p_in", [](Self self) { return self.fit.p_in; })
      .def_prop_ro("p_out", [](Self self) { return self.fit.p_out; })
      .def("ids", [](Self self) { return nb::make_tuple(self.ids.values, self.ids.next); })
      .def("sizes", sizes)
      .def("members", [](Self self) { return flatten(self.cover); })
      .def("strengths", [](Self self) { return flatten(self.fit.strengths); })
      .def("gains", [](Self self) { return to_array(self.fit.gains); })
      .def("densities", [](Self self) { return to_array(self.fit.densities); })
      .def("weights", [](Self self) { return to_array(self.fit.weights); })
      .def("overlap", overlap)
      .def("write", write_cover_file)
      .def("write_report", write_report)
      .def("__getstate__", get_state)
      .def("__setstate__", set_state);

  module.attr("DEFAULT_REPORT_BYTES") = api::kDefaultReportBytes;
  module.def("score", fit_cover);
  module.def("compare", compare_covers);
  module.def("read_cover_of", read_cover_of);
  module.def("read_cover_alone", read_cover_alone);
}

}  // namespace moses::python
