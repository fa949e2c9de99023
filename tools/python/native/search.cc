// Finding covers, and following them through updates.
#include "tools/python/native/search.h"

#include <cstdint>
#include <stop_token>
#include <variant>

namespace moses::python {
namespace {

void make_options(Options* self, std::uint64_t seed, int threads, const std::string& preset,
                  const std::string& model, const std::string& engine, bool verify,
                  std::optional<std::size_t> count, std::optional<double> resolution,
                  bool assign_all) {
  new (self) Options{.seed = seed,
                     .threads = threads,
                     .preset = choose<Preset>("preset", preset),
                     .model = choose<Model>("model", model),
                     .engine = choose<Engine>("engine", engine),
                     .verify = verify,
                     .count = count,
                     .resolution = resolution,
                     .assign_all = assign_all};
}

// `on_progress` must outlive the search.
Options for_one_call(Options options, std::optional<double> time_limit,
                     const std::optional<nb::callable>& on_progress, const std::stop_source& stop) {
  options.time_limit = time_limit;
  options.stop = stop.get_token();
  if (!on_progress) return options;
  options.on_progress = [&on_progress](const Progress& progress) {
    const nb::gil_scoped_acquire held;
    (*on_progress)(to_str(progress.phase), progress.round, progress.communities, progress.ratio);
  };
  return options;
}

// As _core.pyi describes it.
nb::tuple describe_search(const LabelledGraph& input, Result result, const Options& options,
                          const std::string& init_name, bool weighted) {
  const double coverage =
      run(options.threads, [&](api::Job& job) {
        return absl::StatusOr<double>(job.figures_of(input.graph, result).node_coverage);
      }).value;
  const nb::list advice = to_list(api::advice_on(input.graph, result, coverage, weighted));
  nb::dict seconds;
  for (const PhaseTime& time : result.times) seconds[time.phase.c_str()] = time.seconds;
  nb::list changes;
  for (const auto [kind, id, other] : result.changes)
    changes.append(nb::make_tuple(api::name(kind), id, other));
  return nb::make_tuple(
      FittedCover{std::move(result.cover), std::move(result.fit), std::move(result.ids)},
      to_dict(api::parameters_of(input.graph, options, init_name)),
      result.outcome == Outcome::kFinished, result.degree_dispersion, seconds, advice,
      result.beyond_chance, changes);
}

nb::tuple search(const LabelledGraph& input, const Options& given, Cover initial_cover,
                 const std::string& init_name, bool weighted, std::optional<double> time_limit,
                 const std::optional<nb::callable>& on_progress, const std::stop_source& stop) {
  Options options = for_one_call(given, time_limit, on_progress, stop);
  options.initial_cover = std::move(initial_cover);
  Result result =
      run(options.threads, [&](api::Job& job) { return job.detect(input.graph, options); }).value;
  return describe_search(input, std::move(result), options, init_name, weighted);
}

Tracker start(const LabelledGraph& input, const Options& options, const std::stop_source& stop) {
  Tracker tracker = run(1, [&](api::Job&) {
                      return Tracker::start(input, for_one_call(options, {}, {}, stop));
                    }).value;
  tracker.options() = options;
  return tracker;
}

Tracker resume(const LabelledGraph& input, Cover cover, std::vector<std::uint64_t> ids,
               std::uint64_t next_id, const Options& options) {
  return run(1,
             [&](api::Job&) {
               return Tracker::resume(input, std::move(cover), {std::move(ids), next_id}, options);
             })
      .value;
}

std::vector<Edge> to_edges(const PairArray& pairs) {
  std::vector<Edge> edges(pairs.shape(0));
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = {pairs(i, 0), pairs(i, 1)};
  return edges;
}

// A new tracker, so that an update which Python gave up waiting for leaves the old one alone.
Tracker updated(Tracker self, const PairArray& added, std::vector<double> weights,
                const PairArray& removed, const nb::list& new_labels,
                std::vector<NodeId> removed_nodes, std::optional<double> time_limit,
                const std::optional<nb::callable>& on_progress, const std::stop_source& stop) {
  const Labels labels = to_labels(new_labels);
  Batch batch = {.added = to_edges(added),
                 .weights = std::move(weights),
                 .removed = to_edges(removed),
                 .new_nodes = labels.size(),
                 .removed_nodes = std::move(removed_nodes),
                 .closes_gaps = true};
  for (NodeId v = 0; v < labels.size(); ++v) batch.new_labels.emplace_back(labels[v]);
  const Options lasting =
      std::exchange(self.options(), for_one_call(self.options(), time_limit, on_progress, stop));
  run_status([&] { return self.update(batch); });
  self.options() = lasting;
  return self;
}

Tracker load(const nb::bytes& source, bool is_path, int threads, bool verify) {
  const std::string bytes(source.c_str(), source.size());
  Tracker tracker = run(threads, [&](api::Job& job) {
                      return is_path ? job.load_tracker(bytes) : Tracker::load(bytes, threads);
                    }).value;
  tracker.options().threads = threads;
  tracker.options().verify = verify;
  if (tracker.input().labels.size() == tracker.input().graph.num_nodes()) return tracker;
  run_status([&] { return tracker.set_labels(api::with_labels(tracker.input()).labels); });
  return tracker;
}

}  // namespace

nb::dict to_dict(const std::vector<Parameter>& parameters) {
  nb::dict settings;
  for (const Parameter& parameter : parameters) {
    std::visit([&](const auto& value) { settings[parameter.name.c_str()] = value; },
               parameter.value);
  }
  return settings;
}

void bind_searches(nb::module_& module) {
  nb::class_<std::stop_source>(module, "Stop")
      .def(nb::init<>())
      .def("request", [](std::stop_source& self) { self.request_stop(); });
  nb::class_<Options>(module, "Options").def("__init__", make_options);
  module.def("detect", search);

  nb::class_<Tracker>(module, "Tracker")
      .def("updated", updated)
      .def("graph", [](const Tracker& self) { return self.input(); })
      .def("to_bytes",
           [](const Tracker& self) {
             const std::string bytes = self.save();
             return nb::bytes(bytes.data(), bytes.size());
           })
      .def("found",
           [](const Tracker& self, bool weighted) {
             return describe_search(self.input(), self.result(), self.options(), "", weighted);
           })
      .def("save", [](const Tracker& self, const nb::bytes& file) {
        run_status([&, path = to_path(file)] { return api::save_tracker(self, path); });
      });
  module.def("start_tracker", start);
  module.def("resume_tracker", resume);
  module.def("load_tracker", load);
}

}  // namespace moses::python
