#include <cmath>
#include <concepts>
#include <string>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "tools/api/names.h"
#include "tools/c/handles.h"

namespace moses::c {
namespace {

// Each of these stores a word's value, or else says what it expected.
absl::Status expected(bool is_met, const std::string& what) {
  return is_met ? absl::OkStatus() : absl::InvalidArgumentError("expected " + what);
}

absl::Status parse(const std::string& word, std::string& value) {
  value = word;
  return absl::OkStatus();
}
absl::Status parse(const std::string& word, bool& value) {
  return expected(absl::SimpleAtob(word, &value), "true or false");
}
absl::Status parse(const std::string& word, double& value) {
  return expected(absl::SimpleAtod(word, &value) && !std::isnan(value), "a number");
}
absl::Status parse(const std::string& word, std::integral auto& value) {
  return expected(absl::SimpleAtoi(word, &value) && !word.starts_with('-'),
                  "a whole number from 0 up");
}
template <typename T>
absl::Status take(const absl::StatusOr<T>& parsed, T& value) {
  if (parsed.ok()) value = *parsed;
  return parsed.status();
}
absl::Status parse(const std::string& word, char& value) {
  return take(parse_delimiter(word), value);
}
absl::Status parse(const std::string& word, InputFormat& value) {
  return take(parse_input_format(word), value);
}
absl::Status parse(const std::string& word, std::vector<std::string>& value) {
  value = absl::StrSplit(word, ',');
  return absl::OkStatus();
}
template <typename T>
requires std::is_enum_v<T> absl::Status parse(const std::string& word, T& value) {
  const std::optional<T> named = api::Choice<T>::named(word);
  value = named.value_or(value);
  return expected(named.has_value(), "one of " + absl::StrJoin(api::Choice<T>::names(), ", "));
}
// An empty word unsets it.
template <typename T>
absl::Status parse(const std::string& word, std::optional<T>& value) {
  value.reset();
  return word.empty() ? absl::OkStatus() : parse(word, value.emplace());
}

// Calls visit(name, field) for each option.
template <typename Visit>
void for_each_option(moses_options& options, Visit visit) {
  visit("threads", options.search.threads);
  visit("seed", options.search.seed);
  visit("preset", options.search.preset);
  visit("model", options.search.model);
  visit("engine", options.search.engine);
  visit("time-limit", options.search.time_limit);
  visit("verify", options.search.verify);
  visit("count", options.search.count);
  visit("resolution", options.search.resolution);
  visit("assign-all", options.search.assign_all);
  visit("no-weights", options.no_weights);
  visit("input-format", options.read.format);
  visit("encoding", options.read.encoding);
  visit("delimiter", options.read.delimiter);
  visit("header", options.read.header);
  visit("columns", options.read.columns);
  visit("sheet", options.read.sheet);
  visit("min-weight", options.read.min_weight);
  visit("node-ids", options.read.node_ids);
  visit("max-nodes", options.read.max_nodes);
  visit("output-format", options.output_format);
}

absl::Status set(moses_options& options, const std::string& name, const std::string& word) {
  absl::Status status = absl::InvalidArgumentError("there is no such option");
  for_each_option(options, [&](std::string_view known, auto& field) {
    if (known != name) return;
    auto value = field;
    status = parse(word, value);
    if (status.ok()) field = std::move(value);
  });
  if (status.ok()) return status;
  return absl::InvalidArgumentError(
      absl::StrCat("cannot set '", name, "' to '", word, "': ", status.message()));
}

}  // namespace
}  // namespace moses::c

using moses::c::guarded;
using moses::c::make;

moses_status moses_options_new(moses_options** options, moses_error* error) {
  return make(options, error, true, [] { return moses_options(); });
}

void moses_options_free(moses_options* options) { delete options; }

moses_status moses_options_set(moses_options* options, const char* name, const char* value,
                               moses_error* error) {
  return guarded(error, options && name && value,
                 [&] { return moses::c::set(*options, name, value); });
}

moses_status moses_options_set_initial_cover(moses_options* options, size_t communities,
                                             const uint64_t* offsets, const uint32_t* members,
                                             moses_error* error) {
  return guarded(error, options && (communities == 0 || (offsets && members)), [&] {
    moses::Cover cover(communities);
    for (std::size_t q = 0; q < communities; ++q) {
      if (offsets[q] > offsets[q + 1])
        return absl::InvalidArgumentError(absl::StrCat("the offsets decrease after community ", q));
    }
    for (std::size_t q = 0; q < communities; ++q)
      cover[q].assign(members + offsets[q], members + offsets[q + 1]);
    options->search.initial_cover = std::move(cover);
    return absl::OkStatus();
  });
}

void moses_options_set_progress(moses_options* options, moses_progress_callback call,
                                void* context) {
  options->on_progress = call;
  options->progress_context = context;
}

void moses_options_set_notes(moses_options* options, moses_note_callback call, void* context) {
  options->on_note = call;
  options->note_context = context;
}

moses_status moses_stop_new(moses_stop** stop, moses_error* error) {
  return make(stop, error, true, [] { return moses_stop(); });
}

void moses_stop_request(const moses_stop* stop) { std::stop_source(stop->source).request_stop(); }

void moses_stop_free(moses_stop* stop) { delete stop; }

void moses_options_set_stop(moses_options* options, const moses_stop* stop) {
  options->search.stop = stop != nullptr ? stop->source.get_token() : std::stop_token();
}
