// What the bindings share. moses/_core.pyi describes them, and the Python package checks their
// arguments.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/api/job.h"

namespace moses::python {

namespace nb = nanobind;

void bind_graphs(nb::module_& module);
void bind_covers(nb::module_& module);
void bind_searches(nb::module_& module);
void bind_trackers(nb::module_& module);
void bind_levels(nb::module_& module);
void bind_frames(nb::module_& module);
void bind_attributes(nb::module_& module);

// Throws the Python exception that suits the status.
[[noreturn]] void raise(const absl::Status& status);

template <typename T>
T value_or_raise(absl::StatusOr<T> result) {
  if (!result.ok()) raise(result.status());
  return *std::move(result);
}

// Bytes that are not UTF-8, and lone surrogates, cross as backslash escapes.
nb::str to_str(std::string_view text);
nb::list to_list(const Labels& labels);
nb::list to_list(const std::vector<std::string>& texts);
nb::list to_list(const std::vector<api::Note>& notes);
Labels to_labels(const nb::list& texts);

// Stays in C++, and gives Python only the parts that are asked for.
struct FittedCover {
  std::shared_ptr<const Result> result;
};

nb::dict to_dict(const api::Record& record);
api::Record to_record(const nb::dict& settings);
nb::dict to_dict(const std::vector<PhaseTime>& times);

// As _core.pyi describes it.
nb::tuple describe_search(const api::Answer& answer, int threads);

// `on_progress` must outlive the search.
using Listener = std::optional<nb::callable>;
api::Settings watched(api::Settings settings, const Listener& on_progress,
                      const std::stop_source& stop);

// Those of a graph's nodes, in the order of their ids.
struct Attributes {
  std::shared_ptr<const std::vector<Attribute>> known = std::make_shared<std::vector<Attribute>>();
};

// It does not own the graph.
api::Input borrow_input(const LabelledGraph& graph, bool is_weighted = false);
api::Input borrow_input(const LabelledGraph& graph, const Attributes& attributes);

// As _core.pyi describes them.
nb::list to_tuples(std::vector<Column> columns);
CoverTable to_table(const std::string& name);

template <typename T>
struct Noted {
  T value;
  nb::list notes;
};

// Unwraps the StatusOr of work(job). Other Python threads run meanwhile, so the work must touch no
// Python object.
template <typename Work>
auto run(const api::Settings& settings, Work work) {
  std::vector<api::Note> notes;
  auto value = value_or_raise([&] {
    const nb::gil_scoped_release released;
    api::Job job(settings, [&](api::Note note) { notes.push_back(std::move(note)); });
    return work(job);
  }());
  return Noted<decltype(value)>{std::move(value), to_list(notes)};
}

template <typename Work>
auto run(int threads, Work work) {
  return run(api::Settings{.search = {.threads = threads}}, work);
}

// The same for work() that needs no job, and returns a plain Status.
template <typename Work>
void run_status(Work work) {
  const absl::Status status = [&] {
    const nb::gil_scoped_release released;
    return work();
  }();
  if (!status.ok()) raise(status);
}

// A path that went through os.fsencode.
inline std::string to_path(const nb::bytes& path) { return {path.c_str(), path.size()}; }

// The report if there is a title, the table if one is named, and else the cover or the levels.
// Returns the notes.
template <typename Found>
nb::list write_found(const Found& found, const nb::bytes& file, const api::Settings& settings,
                     const std::optional<std::string>& title,
                     const std::optional<std::string>& table) {
  const std::string path = to_path(file);
  const std::optional<CoverTable> chosen = table ? std::optional(to_table(*table)) : std::nullopt;
  const auto open_and_write = [&](api::Job& job) -> absl::StatusOr<std::monostate> {
    absl::Status status = api::with_output(path, [&](OutputFile& output) {
      if (chosen) return job.write_table(output, found, *chosen);
      return title ? job.write_report(output, found, &*title) : job.write_cover(output, found);
    });
    if (!status.ok()) return status;
    return std::monostate();
  };
  return run(settings, open_and_write).notes;
}

using PairArray = nb::ndarray<const NodeId, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;

inline std::span<const NodeId> side_by_side(const PairArray& pairs) {
  return {pairs.data(), pairs.size()};
}

inline std::vector<Edge> to_edges(const PairArray& pairs) {
  std::vector<Edge> edges(pairs.shape(0));
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = {pairs(i, 0), pairs(i, 1)};
  return edges;
}

// A NumPy array that takes over a vector.
template <typename Vector>
nb::object to_array(Vector values) {
  auto owned = std::make_unique<Vector>(std::move(values));
  const nb::capsule owner(owned.get(),
                          [](void* vector) noexcept { delete static_cast<Vector*>(vector); });
  Vector& kept = *owned.release();
  using Array = nb::ndarray<nb::numpy, typename Vector::value_type, nb::ndim<1>>;
  return Array(kept.data(), {kept.size()}, owner).cast();
}

// Each edge once, as the two ends side by side.
nb::object edge_ends(const Graph& graph);

// For each option of the table: its type, its least and greatest value, whether it may be None, its
// default and its words.
nb::dict describe(const OptionTable& table);

}  // namespace moses::python
