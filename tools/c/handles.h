// What the handles of moses/c.h hold, and the guard that each function's work runs under.
#pragma once

#include <cxxabi.h>

#include <array>
#include <exception>
#include <memory>
#include <mutex>
#include <new>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string_view>
#include <utility>
#include <vector>

#include "moses/c.h"
#include "tools/api/job.h"

// NOLINTBEGIN(readability-identifier-naming): C's names
struct moses_cover {
  std::shared_ptr<const moses::api::StoredCover> stored;
  std::shared_ptr<const moses::Labels> labels{};  // if it has any
};

struct moses_options {
  moses::api::Settings settings;
  moses_cover start;
  moses_progress_callback on_progress = nullptr;
  void* progress_context = nullptr;
  moses_note_callback on_note = nullptr;
  void* note_context = nullptr;
};

struct moses_stop {
  std::stop_source source;
};

struct moses_graph {
  moses::api::Input input;
};

struct moses_result {
  // They are made when they are first asked for.
  struct Columns {
    std::mutex lock;
    std::vector<moses::Column> owned;
    std::vector<std::vector<const char*>> texts;
    std::vector<moses_column> shown;
  };

  moses::api::Answer answer;
  moses::api::Log log{};
  // One for each table, and then the fit's.
  std::unique_ptr<std::array<Columns, 4>> columns = std::make_unique<std::array<Columns, 4>>();
};

struct moses_levels {
  moses::api::Levels answer;
  moses::api::Log log{};
};
// NOLINTEND(readability-identifier-naming)

namespace moses::c {

moses_status fail(moses_status code, std::string_view message, moses_error* error);
moses_status translate(const absl::Status& status, moses_error* error);

// Runs work(), which returns an absl::Status, if all the required arguments are there.
template <typename Work>
moses_status guarded(moses_error* error, bool has_arguments, Work work) {
  if (!has_arguments) return fail(MOSES_INVALID, "a required argument is NULL", error);
  try {
    return translate(work(), error);
  } catch (const std::bad_alloc&) {
    return fail(MOSES_OUT_OF_MEMORY, "out of memory", error);
  } catch (const std::length_error&) {
    return fail(MOSES_OUT_OF_MEMORY, "out of memory: an array would be too long", error);
  } catch (const std::exception& fault) {
    return fail(MOSES_INTERNAL, fault.what(), error);
  } catch (const abi::__forced_unwind&) {
    throw;  // The host cancelled this thread.
  } catch (...) {
    return fail(MOSES_INTERNAL, "a callback threw an exception", error);
  }
}

// The same, for work that returns a StatusOr of a new handle's content.
template <typename Handle, typename Work>
moses_status make(Handle** out, moses_error* error, bool has_arguments, Work work) {
  if (out != nullptr) *out = nullptr;
  return guarded(error, has_arguments && out != nullptr, [&]() -> absl::Status {
    absl::StatusOr<Handle> made = work();
    if (!made.ok()) return made.status();
    *out = new Handle(*std::move(made));
    return absl::OkStatus();
  });
}

// One call's job, with its callbacks and its stop wired in.
class Call {
 public:
  explicit Call(const moses_options* given);
  Call(const Call&) = delete;

  api::Job& job() { return job_; }
  // Under the graph's numbers. Null for a handle that holds none.
  absl::StatusOr<std::shared_ptr<const api::StoredCover>> on(const moses_cover& cover,
                                                             const moses_graph& graph);
  absl::StatusOr<std::shared_ptr<const api::StoredCover>> start_on(const moses_graph& graph) {
    return on(given_.start, graph);
  }
  absl::StatusOr<moses_result> hold(absl::StatusOr<api::Answer> answer) const;

 private:
  struct PassOn {
    std::stop_source& stop;
    void operator()() const { stop.request_stop(); }
  };

  moses_options defaults_;
  const moses_options& given_;
  std::stop_source stop_;
  std::stop_callback<PassOn> link_;
  api::Job job_;
};

// Runs write(job, file, answer), for a result or for levels.
template <typename Handle, typename Write>
moses_status write_file(const Handle* handle, const char* path, const moses_options* options,
                        moses_error* error, Write write) {
  return guarded(error, handle && path, [&] {
    return api::with_output(
        path, [&](OutputFile& file) { return write(Call(options).job(), file, handle->answer); });
  });
}

absl::StatusOr<CoverTable> known_table(moses_table table);

template <typename Handle>
moses_status write_table(const Handle* handle, moses_table table, const char* path,
                         const moses_options* options, moses_error* error) {
  return write_file(handle, path, options, error, [&](api::Job& job, auto&... what) {
    const absl::StatusOr<CoverTable> known = known_table(table);
    return known.ok() ? job.write_table(what..., *known) : known.status();
  });
}

moses_cover cover_of(api::StoredCover stored, std::shared_ptr<const Labels> labels = {});
// Null if the graph has none.
std::shared_ptr<const Labels> labels_of(const api::Input& input);
const char* label_in(const Labels* labels, NodeId node, std::size_t* size);
std::vector<Edge> to_edges(std::size_t edges, const NodeId* ends);

}  // namespace moses::c
