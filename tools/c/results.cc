#include <algorithm>
#include <span>

#include "tools/api/facts.h"
#include "tools/c/handles.h"

using moses::api::Job;
using moses::c::Call;
using moses::c::guarded;
using moses::c::make;
using moses::c::write_file;

static_assert(MOSES_TIME_LIMIT == static_cast<int>(moses::Outcome::kTimeLimit) &&
              MOSES_STOPPED == static_cast<int>(moses::Outcome::kStopped));
static_assert(MOSES_MERGED == static_cast<int>(moses::CommunityChange::Kind::kMerged) &&
              MOSES_CHANGED == static_cast<int>(moses::CommunityChange::Kind::kChanged));
static_assert(MOSES_OF_COMMUNITIES == static_cast<int>(moses::Column::Of::kCommunities) &&
              MOSES_OF_MEMBERSHIPS == static_cast<int>(moses::Column::Of::kMemberships));

namespace {

bool has(const moses_result* result, std::size_t q) {
  return q < result->answer.result->cover.size();
}

moses::api::CoverFigures figures_of(const moses_result& result) {
  return Job({.search = {.threads = 1}}, {}).figures_of(result.answer);
}

void show_columns(std::vector<moses::Column> made, moses_result::Columns& columns) {
  columns.owned = std::move(made);
  columns.texts.assign(columns.owned.size(), {});
  std::vector<moses_column> shown;
  for (const moses::Column& column : columns.owned) {
    std::vector<const char*>& texts = columns.texts[shown.size()];
    moses_column& own = shown.emplace_back();
    own.of = static_cast<moses_column_of>(column.of);
    own.name = column.name.c_str();
    own.size = std::visit(std::ranges::size, column.values);
    if (const auto* reals = std::get_if<moses::Column::Reals>(&column.values)) {
      own.reals = reals->data();
    } else if (const auto* integers = std::get_if<moses::Column::Integers>(&column.values)) {
      own.integers = integers->data();
    } else {
      for (const std::string& text : std::get<moses::Column::Texts>(column.values))
        texts.push_back(text.c_str());
      own.texts = texts.data();
    }
  }
  columns.shown = std::move(shown);
}

// A table's, or else the fit's.
absl::Status hand_over(const moses_result& result, std::optional<moses::CoverTable> table,
                       const moses_column*& columns, std::size_t& count) {
  moses_result::Columns& own =
      table ? (*result.columns)[static_cast<std::size_t>(*table)] : result.columns->back();
  const std::scoped_lock lock(own.lock);
  if (own.shown.empty()) {
    Job job({.search = {.threads = std::max(result.log.threads, 1)}}, {});
    show_columns(table ? job.table_in(*table, result.answer) : job.columns_in(result.answer), own);
  }
  columns = own.shown.data();
  count = own.shown.size();
  return absl::OkStatus();
}

}  // namespace

moses_status moses_detect(const moses_graph* graph, const moses_options* options,
                          moses_result** result, moses_error* error) {
  return make(result, error, graph != nullptr, [&]() -> absl::StatusOr<moses_result> {
    Call call(options);
    const auto start = call.start_on(*graph);
    if (!start.ok()) return start.status();
    return call.hold(call.job().detect(graph->input, start->get()));
  });
}

moses_status moses_score(const moses_graph* graph, const moses_options* options,
                         moses_result** result, moses_error* error) {
  return make(result, error, graph != nullptr, [&]() -> absl::StatusOr<moses_result> {
    Call call(options);
    const auto stored = call.start_on(*graph);
    if (!stored.ok()) return stored.status();
    return call.hold(
        call.job().score(graph->input, *stored ? **stored : moses::api::StoredCover()));
  });
}

moses_status moses_consensus(const moses_graph* graph, size_t count,
                             const moses_cover* const* covers, const moses_options* options,
                             moses_result** result, moses_error* error) {
  const bool has_all = graph && covers && std::count(covers, covers + count, nullptr) == 0;
  return make(result, error, has_all, [&]() -> absl::StatusOr<moses_result> {
    Call call(options);
    std::vector<moses::api::StoredCover> all;
    for (const moses_cover* cover : std::span(covers, count)) {
      const auto stored = call.on(*cover, *graph);
      if (!stored.ok()) return stored.status();
      all.push_back(**stored);
    }
    return call.hold(call.job().consensus(graph->input, std::move(all)));
  });
}

moses_status moses_update(const moses_graph* before, const moses_cover* cover,
                          const moses_graph* after, const moses_options* options,
                          moses_result** result, moses_error* error) {
  return make(result, error, before && cover && after, [&]() -> absl::StatusOr<moses_result> {
    Call call(options);
    const auto stored = call.on(*cover, *before);
    if (!stored.ok()) return stored.status();
    return call.hold(call.job().update(before->input, **stored, after->input));
  });
}

moses_status moses_result_write(const moses_result* result, const char* path,
                                const moses_options* options, moses_error* error) {
  return write_file(result, path, options, error,
                    [](Job& job, auto&... what) { return job.write_cover(what...); });
}

moses_status moses_result_write_communities(const moses_result* result, const char* path,
                                            const moses_options* options, moses_error* error) {
  return moses_result_write_table(result, MOSES_TABLE_OF_COMMUNITIES, path, options, error);
}

moses_status moses_result_write_table(const moses_result* result, moses_table table,
                                      const char* path, const moses_options* options,
                                      moses_error* error) {
  return moses::c::write_table(result, table, path, options, error);
}

moses_status moses_result_write_scores(const moses_result* result, const char* path,
                                       const moses_options* options, moses_error* error) {
  return write_file(result, path, options, error,
                    [](Job& job, auto&... what) { return job.write_scores(what...); });
}

moses_status moses_result_write_report(const moses_result* result, const char* path,
                                       const moses_options* options, moses_error* error) {
  return write_file(result, path, options, error,
                    [](Job& job, auto&... what) { return job.write_report(what...); });
}

moses_status moses_result_summary(const moses_result* result, moses_text_callback call,
                                  void* context, moses_error* error) {
  return guarded(error, result && call, [&] {
    const moses::api::CoverFigures figures = figures_of(*result);
    moses::api::Log log = result->log;
    for (std::string& advice : advice_on(result->answer, figures))
      log.notes.push_back(std::move(advice));
    call(context, summary_of(result->answer, figures, log).c_str());
    return absl::OkStatus();
  });
}

moses_status moses_result_advice(const moses_result* result, moses_text_callback call,
                                 void* context, moses_error* error) {
  return guarded(error, result && call, [&] {
    for (const std::string& advice : advice_on(result->answer, figures_of(*result)))
      call(context, advice.c_str());
    return absl::OkStatus();
  });
}

moses_status moses_result_cover(const moses_result* result, moses_cover** cover,
                                moses_error* error) {
  return make(cover, error, result != nullptr, [&] {
    return moses::c::cover_of(stored_cover_of(result->answer),
                              moses::c::labels_of(result->answer.input));
  });
}

moses_status moses_result_columns(const moses_result* result, const moses_column** columns,
                                  size_t* count, moses_error* error) {
  return guarded(error, result && columns && count,
                 [&] { return hand_over(*result, std::nullopt, *columns, *count); });
}

moses_status moses_result_table(const moses_result* result, moses_table table,
                                const moses_column** columns, size_t* count, moses_error* error) {
  return guarded(error, result && columns && count, [&] {
    const absl::StatusOr<moses::CoverTable> known = moses::c::known_table(table);
    return known.ok() ? hand_over(*result, *known, *columns, *count) : known.status();
  });
}

moses_status moses_result_with_nodes(const moses_result* result, const char* path,
                                     const moses_options* options, moses_result** with,
                                     moses_error* error) {
  return make(with, error, result && path, [&]() -> absl::StatusOr<moses_result> {
    absl::StatusOr<moses::api::Input> input =
        Call(options).job().read_nodes(result->answer.input, path);
    if (!input.ok()) return input.status();
    moses_result made = {result->answer, result->log};
    made.answer.input = *std::move(input);
    return made;
  });
}

void moses_result_free(moses_result* result) { delete result; }

moses_outcome moses_result_outcome(const moses_result* result) {
  return static_cast<moses_outcome>(result->answer.result->outcome);
}
double moses_result_objective(const moses_result* result) {
  return result->answer.result->fit.objective;
}
double moses_result_ratio(const moses_result* result) { return result->answer.result->fit.ratio; }
double moses_result_p_in(const moses_result* result) { return result->answer.result->fit.p_in; }
double moses_result_p_out(const moses_result* result) { return result->answer.result->fit.p_out; }

int moses_result_beyond_chance(const moses_result* result) {
  const std::optional<bool> verdict = result->answer.result->beyond_chance;
  return verdict ? static_cast<int>(*verdict) : -1;
}

size_t moses_result_runs(const moses_result* result) { return result->answer.result->runs; }
double moses_result_agreement(const moses_result* result) {
  return result->answer.result->agreement.value_or(-1);
}

const double* moses_result_node_weights(const moses_result* result) {
  const std::vector<double>& weights = result->answer.result->fit.weights;
  return weights.empty() ? nullptr : weights.data();
}

size_t moses_result_communities(const moses_result* result) {
  return result->answer.result->cover.size();
}

uint64_t moses_community_id(const moses_result* result, size_t q) {
  return has(result, q) ? result->answer.result->ids[q] : 0;
}
size_t moses_community_size(const moses_result* result, size_t q) {
  return has(result, q) ? result->answer.result->cover[q].size() : 0;
}
const uint32_t* moses_community_members(const moses_result* result, size_t q) {
  return has(result, q) ? result->answer.result->cover[q].data() : nullptr;
}
const double* moses_community_strengths(const moses_result* result, size_t q) {
  return has(result, q) ? result->answer.result->fit.strengths[q].data() : nullptr;
}
double moses_community_gain(const moses_result* result, size_t q) {
  return has(result, q) ? result->answer.result->fit.gains[q] : 0;
}
double moses_community_density(const moses_result* result, size_t q) {
  return has(result, q) ? result->answer.result->fit.densities[q] : 0;
}

size_t moses_result_changes(const moses_result* result) {
  return result->answer.result->changes.size();
}

moses_change moses_result_change(const moses_result* result, size_t i) {
  if (i >= result->answer.result->changes.size()) return {};
  const auto [kind, id, other] = result->answer.result->changes[i];
  return {static_cast<moses_change_kind>(kind), id, other};
}
