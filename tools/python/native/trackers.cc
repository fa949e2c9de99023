// Trackers. Python knows its nodes as objects, whose texts need not differ.
#include <cstdint>
#include <stop_token>

#include "absl/strings/str_cat.h"
#include "tools/python/native/bridge.h"

namespace moses::python {
namespace {

using Weights = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

// It uses the job's threads from then on.
absl::StatusOr<Tracker> on_threads_of(api::Job& job, absl::StatusOr<Tracker> tracker) {
  if (tracker.ok()) tracker->options().threads = job.settings().search.threads;
  return tracker;
}

Tracker start_tracker(const LabelledGraph& input, const api::Settings& settings,
                      const Listener& on_progress, const std::stop_source& stop) {
  return run(watched(settings, on_progress, stop),
             [&](api::Job& job) {
               return on_threads_of(
                   job, job.start_tracker(borrow_input(input), nullptr, Twins::kAllowed));
             })
      .value;
}

nb::tuple resume_tracker(const LabelledGraph& input, const api::StoredCover& stored,
                         const api::Settings& settings) {
  auto [tracker, notes] = run(settings, [&](api::Job& job) {
    return on_threads_of(job, job.resume_tracker(borrow_input(input), stored, Twins::kAllowed));
  });
  return nb::make_tuple(std::move(tracker), notes);
}

nb::tuple load_tracker(const nb::bytes& source, bool is_path, int threads) {
  const std::string bytes(source.c_str(), source.size());
  Noted<Tracker> loaded = run(threads, [&](api::Job& job) {
    return on_threads_of(job, is_path ? job.load_tracker(bytes) : job.parse_tracker(bytes));
  });
  Tracker& tracker = loaded.value;
  if (tracker.input().labels.size() < tracker.num_nodes())
    run_status([&] { return tracker.set_labels(api::with_labels(tracker.input()).labels); });
  return nb::make_tuple(std::move(tracker), loaded.notes);
}

// A new tracker, so that an update which Python gave up waiting for leaves the old one alone.
Tracker updated(Tracker tracker, const PairArray& added, const Weights& weights,
                const PairArray& removed, const nb::list& new_labels,
                std::vector<NodeId> removed_nodes, bool missing_ok, const api::Settings& settings,
                const Listener& on_progress, const std::stop_source& stop) {
  const Labels labels = to_labels(new_labels);
  Batch batch = {.added = to_edges(added),
                 .weights = {weights.data(), weights.data() + weights.size()},
                 .removed = to_edges(removed),
                 .new_nodes = labels.size(),
                 .removed_nodes = std::move(removed_nodes),
                 .closes_gaps = true,
                 .missing_ok = missing_ok};
  for (NodeId v = 0; v < labels.size(); ++v) batch.new_labels.emplace_back(labels[v]);
  return run(watched(settings, on_progress, stop),
             [&](api::Job& job) -> absl::StatusOr<Tracker> {
               absl::Status status = job.update(tracker, batch, Twins::kAllowed);
               if (!status.ok()) return status;
               return tracker;
             })
      .value;
}

Tracker directed(Tracker tracker, const PairArray& arcs) {
  run_status([&] { return tracker.set_directed(to_edges(arcs)); });
  return tracker;
}

LabelledGraph graph_in(const Tracker& self) {
  const auto input = [&](api::Job& job) { return job.input_in(self); };
  return *run(self.options().threads, input).value.labelled;
}

nb::tuple found_by(const Tracker& self, bool is_weighted) {
  const int threads = self.options().threads;
  api::Answer answer = run(threads, [&](api::Job& job) { return job.answer_in(self); }).value;
  answer.input.info.weighted = is_weighted;
  return describe_search(answer, threads);
}

nb::list changes_in(const Tracker& self) {
  nb::list changes;
  for (const auto [kind, id, other] : self.changes())
    changes.append(nb::make_tuple(to_str(name_of(kind)), id, other));
  return changes;
}

template <typename LookUp>
nb::dict strengths_by_id(LookUp look_up) {
  const std::vector<Membership> memberships = value_or_raise([&] {
    const nb::gil_scoped_release released;
    return absl::StatusOr<std::vector<Membership>>(look_up());
  }());
  nb::dict found;
  for (const auto [id, strength] : memberships) found[nb::int_(id)] = strength;
  return found;
}

// A file has only the labels, so it needs them to differ.
void save_file(const Tracker& self, const nb::bytes& file) {
  run_status([&, path = to_path(file)] {
    const absl::Status distinct = api::check_distinct(self);
    if (distinct.ok()) return api::save_tracker(self, path);
    return absl::InvalidArgumentError(
        absl::StrCat(distinct.message(), "; relabel them, or pickle the tracker"));
  });
}

nb::bytes to_bytes(const Tracker& self) {
  const std::string bytes = [&] {
    const nb::gil_scoped_release released;
    return self.save();
  }();
  return nb::bytes(bytes.data(), bytes.size());
}

nb::tuple read_rows(const nb::bytes& file, const api::Settings& settings, KeepWeights weights) {
  const std::string path = to_path(file);
  auto [rows, notes] = run(settings, [&](api::Job& job) { return job.read_rows(path, weights); });
  return nb::make_tuple(to_list(rows.labels), to_array(std::move(rows.ends)),
                        to_array(std::move(rows.weights)), to_str(rows.weight_fault), notes);
}

}  // namespace

void bind_trackers(nb::module_& module) {
  using Self = const Tracker&;
  nb::class_<Tracker>(module, "Tracker")
      .def("updated", updated, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
           nb::arg(), nb::arg().none(), nb::arg())
      .def("directed", directed)
      .def("graph", graph_in)
      .def("found", found_by)
      .def("changes", changes_in)
      .def_prop_ro("finished", [](Self self) { return self.outcome() == Outcome::kFinished; })
      .def_prop_ro("is_directed", &Tracker::is_directed)
      .def_prop_ro("num_nodes", &Tracker::num_nodes)
      .def_prop_ro("has_weights", &api::has_weights)
      .def_prop_ro("uses_weights",
                   [](Self self) {
                     return api::Settings{self.options()}.weights_to_keep(api::ModelIs::kSettled) !=
                            KeepWeights::kNo;
                   })
      .def("has_edge", &Tracker::has_edge)
      .def("node_of",
           [](Self self, const nb::list& text) { return self.node_of(to_labels(text)[0]); })
      .def("members", &Tracker::members)
      .def("communities_of",
           [](Self self, NodeId node) {
             return strengths_by_id([&] { return self.communities_of(node); });
           })
      .def("place",
           [](Self self, const std::vector<NodeId>& neighbors, const std::vector<double>& weights) {
             return strengths_by_id([&] { return self.place(neighbors, weights); });
           })
      .def("to_bytes", to_bytes)
      .def("save", save_file);
  module.def("start_tracker", start_tracker, nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("resume_tracker", resume_tracker);
  module.def("load_tracker", load_tracker);
  module.def("read_rows", read_rows);
}

}  // namespace moses::python
