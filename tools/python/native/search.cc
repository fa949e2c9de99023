// Settings, and finding, scoring and following covers.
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

// As _core.pyi describes it.
nb::tuple describe_search(const api::Answer& answer, int threads) {
  const Result& result = *answer.result;
  const std::vector<std::string> advice =
      run(threads, [&](api::Job& job) {
        return absl::StatusOr<std::vector<std::string>>(advice_on(answer, job.figures_of(answer)));
      }).value;
  nb::list changes;
  for (const auto [kind, id, other] : result.changes)
    changes.append(nb::make_tuple(to_str(name_of(kind)), id, other));
  return nb::make_tuple(FittedCover{answer.result}, to_dict(answer.record),
                        result.outcome == Outcome::kFinished, result.degree_dispersion,
                        to_dict(result.times), to_list(advice), result.beyond_chance, changes);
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

Tracker start(const LabelledGraph& input, const api::Settings& settings,
              const Listener& on_progress, const std::stop_source& stop) {
  return run(watched(settings, on_progress, stop),
             [&](api::Job& job) { return job.start_tracker(borrow_input(input), nullptr); })
      .value;
}

nb::tuple resume(const LabelledGraph& input, const api::StoredCover& stored,
                 const api::Settings& settings) {
  auto [tracker, notes] =
      run(settings, [&](api::Job& job) { return job.resume_tracker(borrow_input(input), stored); });
  return nb::make_tuple(std::move(tracker), notes);
}

// A new tracker, so that an update which Python gave up waiting for leaves the old one alone.
Tracker updated(const Tracker& self, const PairArray& added, std::vector<double> weights,
                const PairArray& removed, const nb::list& new_labels,
                std::vector<NodeId> removed_nodes, const api::Settings& settings,
                const Listener& on_progress, const std::stop_source& stop) {
  const Labels labels = to_labels(new_labels);
  Batch batch = {.added = to_edges(added),
                 .weights = std::move(weights),
                 .removed = to_edges(removed),
                 .new_nodes = labels.size(),
                 .removed_nodes = std::move(removed_nodes),
                 .closes_gaps = true};
  for (NodeId v = 0; v < labels.size(); ++v) batch.new_labels.emplace_back(labels[v]);
  return run(watched(settings, on_progress, stop),
             [&](api::Job& job) { return job.update(self, batch); })
      .value;
}

nb::tuple load(const nb::bytes& source, bool is_path, int threads) {
  const std::string bytes(source.c_str(), source.size());
  Noted<Tracker> loaded = run(threads, [&](api::Job& job) {
    return is_path ? job.load_tracker(bytes) : job.parse_tracker(bytes);
  });
  Tracker& tracker = loaded.value;
  if (tracker.input().labels.size() < tracker.input().graph.num_nodes())
    run_status([&] { return tracker.set_labels(api::with_labels(tracker.input()).labels); });
  return nb::make_tuple(std::move(tracker), loaded.notes);
}

nb::dict communities_of(const Tracker& self, NodeId node) {
  nb::dict found;
  for (const auto [id, strength] : self.communities_of(node)) found[nb::int_(id)] = strength;
  return found;
}

}  // namespace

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

  nb::class_<Tracker>(module, "Tracker")
      .def("updated", updated)
      .def("graph", [](const Tracker& self) { return self.input(); })
      .def_prop_ro("uses_weights",
                   [](const Tracker& self) {
                     return api::Settings{self.options()}.weights_to_keep(ModelIs::kSettled) !=
                            KeepWeights::kNo;
                   })
      .def("communities_of", communities_of)
      .def("to_bytes",
           [](const Tracker& self) {
             const std::string bytes = self.save();
             return nb::bytes(bytes.data(), bytes.size());
           })
      .def("found",
           [](const Tracker& self, bool is_weighted, int threads) {
             api::Answer answer = api::answer_of(self);
             answer.input.info.weighted = is_weighted;
             // A result that a caller keeps must not keep the tracker's state alive.
             answer.result = std::make_shared<const Result>(*answer.result);
             return describe_search(answer, threads);
           })
      .def("save", [](const Tracker& self, const nb::bytes& file) {
        run_status([&, path = to_path(file)] { return api::save_tracker(self, path); });
      });
  module.def("start_tracker", start);
  module.def("resume_tracker", resume);
  module.def("load_tracker", load);
}

}  // namespace moses::python
