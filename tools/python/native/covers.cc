// Finding, scoring, comparing, reading and writing covers.
#include <cstdint>
#include <stop_token>

#include "engine/run.h"
#include "graph/measure/statistics.h"
#include "io/cover/write.h"
#include "io/output_file.h"
#include "io/report/report.h"
#include "moses/compare.h"
#include "moses/cover_file.h"
#include "tools/python/native/bridge.h"
#include "tools/search_names.h"

namespace moses::python {
namespace {

// Stays in C++, and gives Python only the parts that are asked for.
struct FittedCover {
  Cover cover;
  Fit fit;
};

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

nb::str model_name(const FittedCover& self) { return to_str(name_of(kModelNames, self.fit.model)); }

nb::tuple get_state(const FittedCover& self) {
  const Fit& fit = self.fit;
  return nb::make_tuple(self.cover, model_name(self), fit.objective, fit.ratio, fit.p_in, fit.p_out,
                        fit.gains, fit.densities, fit.strengths, fit.weights);
}

void set_state(FittedCover& self, const nb::tuple& state) {
  using Values = std::vector<double>;
  new (&self) FittedCover{nb::cast<Cover>(state[0]),
                          {.model = choose("model", kModelNames, nb::cast<std::string>(state[1])),
                           .objective = nb::cast<double>(state[2]),
                           .ratio = nb::cast<double>(state[3]),
                           .p_in = nb::cast<double>(state[4]),
                           .p_out = nb::cast<double>(state[5]),
                           .gains = nb::cast<Values>(state[6]),
                           .densities = nb::cast<Values>(state[7]),
                           .strengths = nb::cast<std::vector<Values>>(state[8]),
                           .weights = nb::cast<Values>(state[9])}};
}

double overlap(const FittedCover& self, const LabelledGraph& input) {
  Pool serial(1);
  return cover_statistics(serial, input.graph, self.cover).overlap;
}

nb::tuple search(const LabelledGraph& input, std::uint64_t seed, int threads,
                 const std::string& preset, const std::string& model, const std::string& engine,
                 Cover initial_cover, std::optional<double> time_limit, bool verify,
                 const std::optional<nb::callable>& on_progress, const std::stop_source& stop) {
  Options options{.seed = seed,
                  .threads = threads,
                  .preset = choose("preset", kPresetNames, preset),
                  .model = choose("model", kModelNames, model),
                  .engine = choose("engine", kEngineNames, engine),
                  .initial_cover = std::move(initial_cover),
                  .time_limit = time_limit,
                  .verify = verify,
                  .stop = stop.get_token()};
  if (on_progress) {
    options.on_progress = [&](const Progress& progress) {
      const nb::gil_scoped_acquire held;
      (*on_progress)(to_str(progress.phase), progress.round, progress.communities, progress.ratio);
    };
  }
  Result result = value_or_raise(without_gil([&] { return detect(input.graph, options); }));
  nb::dict seconds;
  for (const PhaseTime& time : result.times) seconds[time.phase.c_str()] = time.seconds;
  return nb::make_tuple(FittedCover{std::move(result.cover), std::move(result.fit)},
                        result.outcome == Outcome::kFinished, result.degree_dispersion, seconds);
}

FittedCover fit_cover(const LabelledGraph& input, Cover cover, const std::string& model,
                      int threads) {
  const Model chosen = choose("model", kModelNames, model);
  Fit fit = value_or_raise(without_gil([&] { return score(input.graph, cover, chosen, threads); }));
  return {std::move(cover), std::move(fit)};
}

nb::tuple compare_covers(const Cover& first, const Cover& second, int threads) {
  const Comparison found =
      value_or_raise(without_gil([&] { return compare(first, second, threads); }));
  return nb::make_tuple(found.nmi_lfk, found.nmi_max, found.omega, found.f1);
}

nb::tuple read_cover_of(const nb::bytes& file, const LabelledGraph& input) {
  const std::string path = to_path(file);
  const CoverFile read =
      value_or_raise(without_gil([&] { return read_cover(path, input.labels); }));
  return nb::make_tuple(read.cover, to_list(read.notes));
}

nb::tuple read_cover_alone(const nb::bytes& file, const nb::list& known) {
  const std::string path = to_path(file);
  Labels labels = to_labels(known);
  const CoverFile read =
      value_or_raise(without_gil([&] { return read_cover_adding_labels(path, labels); }));
  return nb::make_tuple(read.cover, to_list(labels), to_list(read.notes));
}

nb::list write_cover_file(const FittedCover& self, const LabelledGraph& input,
                          const nb::bytes& file, const std::optional<std::string>& format,
                          const nb::dict& settings) {
  WriteCoverOptions options{.fit = &self.fit};
  if (format) options.format = choose("format", kCoverFormatNames, *format);
  for (const auto [name, value] : settings) {
    Parameter& parameter = options.parameters.emplace_back();
    parameter.name = nb::cast<std::string>(name);
    if (nb::isinstance<nb::int_>(value)) {
      parameter.value = nb::cast<std::uint64_t>(value);
    } else if (nb::isinstance<nb::float_>(value)) {
      parameter.value = nb::cast<double>(value);
    } else {
      parameter.value = nb::cast<std::string>(value);
    }
  }
  const std::string path = to_path(file);
  return to_list(
      value_or_raise(without_gil([&] { return write_cover(path, input, self.cover, options); })));
}

void write_report(const FittedCover& self, const LabelledGraph& input, const nb::bytes& file,
                  const std::string& title, const nb::dict& settings, std::size_t max_bytes) {
  Origin origin{.graph_name = title};
  for (const auto [name, value] : settings) {
    origin.settings.push_back({nb::str(name).c_str(), nb::str(value).c_str()});
  }
  const std::string path = to_path(file);
  const absl::Status status = without_gil([&] {
    absl::StatusOr<OutputFile> output = OutputFile::open(path);
    if (!output.ok()) return output.status();
    Pool pool;
    const auto page = report_page(pool, input, self.cover, self.fit, origin, max_bytes);
    if (!page.ok()) return page.status();
    output->write(*page);
    return output->commit();
  });
  if (!status.ok()) raise(status);
}

}  // namespace

void bind_covers(nb::module_& module) {
  nb::class_<std::stop_source>(module, "Stop")
      .def(nb::init<>())
      .def("request", [](std::stop_source& self) { self.request_stop(); });

  using Self = const FittedCover&;
  nb::class_<FittedCover>(module, "FittedCover")
      .def_prop_ro("model", model_name)
      .def_prop_ro("objective", [](Self self) { return self.fit.objective; })
      .def_prop_ro("ratio", [](Self self) { return self.fit.ratio; })
      .def_prop_ro("p_in", [](Self self) { return self.fit.p_in; })
      .def_prop_ro("p_out", [](Self self) { return self.fit.p_out; })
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

  module.attr("DEFAULT_REPORT_BYTES") = kDefaultReportBytes;
  module.def("detect", search);
  module.def("score", fit_cover);
  module.def("compare", compare_covers);
  module.def("read_cover_of", read_cover_of);
  module.def("read_cover_alone", read_cover_alone);
}

}  // namespace moses::python
