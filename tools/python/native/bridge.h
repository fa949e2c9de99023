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
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/api/job.h"
#include "tools/api/names.h"

namespace moses::python {

namespace nb = nanobind;

void bind_graphs(nb::module_& module);
void bind_covers(nb::module_& module);
void bind_searches(nb::module_& module);
void bind_frames(nb::module_& module);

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

template <typename T>
struct Answer {
  T value;
  nb::list notes;
};

// Unwraps the StatusOr of work(job). Other Python threads run meanwhile, so the work must touch no
// Python object.
template <typename Work>
auto run(int threads, Work work) {
  std::vector<api::Note> notes;
  auto value = value_or_raise([&] {
    const nb::gil_scoped_release released;
    api::Job job(threads, [&](api::Note note) { notes.push_back(std::move(note)); });
    return work(job);
  }());
  return Answer<decltype(value)>{std::move(value), to_list(notes)};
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

using PairArray = nb::ndarray<const NodeId, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;

inline std::span<const NodeId> side_by_side(const PairArray& pairs) {
  return {pairs.data(), pairs.size()};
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

// The value of the argument `what`.
template <typename T>
T choose(const std::string& what, const std::string& word) {
  if (const std::optional<T> value = api::Choice<T>::named(word)) return *value;
  std::string message = what + " must be one of ";
  for (const std::string& name : api::Choice<T>::names()) message += "'" + name + "', ";
  raise(absl::InvalidArgumentError(message + "not '" + word + "'"));
}

}  // namespace moses::python
