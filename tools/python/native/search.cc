// Settings, and finding and scoring covers.
#include <nanobind/stl/map.h>

#include <cstdint>
#include <map>
#include <stop_token>

#include "moses/consensus.h"
#include "tools/python/native/bridge.h"

namespace moses::python {
namespace {

void make_settings(api::Settings* self, const std::map<std::string, std::string>& words) {
  api::Settings settings;
  for (const auto& [name, word] : words) {
    if (absl::Status status = settings.set(name, word); !status.ok()) raise(status);
  }
  new (self) api::Settings(std::move(settings));
}

nb::tuple search(const LabelledGraph& input, const api::StoredCover* start, bool is_weighted,
                 const api::Settings& settings, const Listener& on_progress,
                 const std::stop_source& stop) {
  const auto [answer, notes] = run(watched(settings, on_progress, stop), [&](api::Job& job) {
    return job.detect(borrow_input(input, is_weighted), start);
  });
  return nb::make_tuple(describe_search(answer, settings.search.threads), notes);
}

nb::tuple combine_covers(const LabelledGraph& input, std::vector<api::StoredCover> covers,
                         const api::Settings& settings) {
  const auto [answer, notes] = run(settings, [&](api::Job& job) {
    return job.consensus(borrow_input(input), std::move(covers));
  });
  return nb::make_tuple(describe_search(answer, settings.search.threads), notes);
}

nb::tuple combine_runs(const LabelledGraph& input, std::vector<Cover> finished, Cover first,
                       const api::StoredCover* start, bool is_weighted,
                       const api::Settings& settings) {
  const auto [answer, notes] = run(settings, [&](api::Job& job) {
    return job.combine_runs(borrow_input(input, is_weighted), std::move(finished), std::move(first),
                            start);
  });
  return nb::make_tuple(describe_search(answer, settings.search.threads), notes);
}

nb::tuple fit_cover(const LabelledGraph& input, const api::StoredCover& stored,
                    const api::Settings& settings) {
  const auto [answer, notes] =
      run(settings, [&](api::Job& job) { return job.score(borrow_input(input), stored); });
  return nb::make_tuple(FittedCover{answer.result}, to_dict(answer.record), notes);
}

}  // namespace

nb::tuple describe_search(const api::Answer& answer, int threads) {
  const Result& result = *answer.result;
  const std::vector<std::string> advice =
      run(threads, [&](api::Job& job) {
        return absl::StatusOr<std::vector<std::string>>(advice_on(answer, job.figures_of(answer)));
      }).value;
  return nb::make_tuple(FittedCover{answer.result}, to_dict(answer.record),
                        result.outcome == Outcome::kFinished, result.degree_dispersion,
                        to_dict(result.times), to_list(advice), result.beyond_chance);
}

api::Settings watched(api::Settings settings, const Listener& on_progress,
                      const std::stop_source& stop) {
  settings.search.stop = stop.get_token();
  if (!on_progress) return settings;
  settings.search.on_progress = [&on_progress](const Progress& progress) {
    const nb::gil_scoped_acquire held;
    (*on_progress)(to_str(progress.phase), progress.round, progress.communities, progress.ratio,
                   progress.finished_runs, progress.runs);
  };
  return settings;
}

nb::dict to_dict(const std::vector<PhaseTime>& times) {
  nb::dict seconds;
  for (const PhaseTime& time : times) seconds[time.phase.c_str()] = time.seconds;
  return seconds;
}

void bind_searches(nb::module_& module) {
  using api::ModelIs;
  nb::class_<std::stop_source>(module, "Stop")
      .def(nb::init<>())
      .def("is_requested", [](const std::stop_source& self) { return self.stop_requested(); })
      .def("request", [](std::stop_source& self) { self.request_stop(); });
  module.attr("OPTIONS") = describe(api::Settings().table());
  nb::class_<api::Settings>(module, "Settings")
      .def("__init__", make_settings)
      .def("weights_to_keep",
           [](const api::Settings& self, bool is_open) {
             return self.weights_to_keep(is_open ? ModelIs::kOpen : ModelIs::kSettled);
           })
      .def("inheriting", [](api::Settings self, const api::StoredCover& stored, bool has_weights) {
        self.inherit(stored.record, has_weights, Reach::kInherited);
        return self;
      });
  module.def("detect", search, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg());
  module.def("score", fit_cover);
  module.def("consensus", combine_covers);
  module.def("combine_runs", combine_runs, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg(), nb::arg());
  module.def("seed_of_run", seed_of_run);
}

}  // namespace moses::python
