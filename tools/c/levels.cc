#include "absl/strings/str_cat.h"
#include "tools/c/handles.h"

using moses::api::Job;
using moses::c::Call;
using moses::c::make;
using moses::c::write_file;

namespace {

const moses::Level* level_in(const moses_levels* levels, std::size_t level) {
  const std::vector<moses::Level>& all = levels->answer.hierarchy->levels;
  return level >= 1 && level <= all.size() ? &all[level - 1] : nullptr;
}

}  // namespace

moses_status moses_hierarchy(const moses_graph* graph, const moses_options* options,
                             moses_levels** levels, moses_error* error) {
  return make(levels, error, graph != nullptr, [&]() -> absl::StatusOr<moses_levels> {
    Call call(options);
    // A graph is read with its weights only under this model, so the same options must serve here.
    moses::Model& model = call.job().settings().search.model;
    if (model == moses::Model::kGroups) model = moses::Options().model;
    absl::StatusOr<moses::api::Levels> found = call.job().hierarchy(graph->input);
    if (!found.ok()) return found.status();
    for (std::string& advice : advice_on(*found)) call.job().note({std::move(advice)});
    return moses_levels{*std::move(found), call.job().log()};
  });
}

void moses_levels_free(moses_levels* levels) { delete levels; }

size_t moses_levels_count(const moses_levels* levels) {
  return levels->answer.hierarchy->levels.size();
}

moses_outcome moses_levels_outcome(const moses_levels* levels) {
  return static_cast<moses_outcome>(levels->answer.hierarchy->outcome);
}

const char* moses_level_kind(const moses_levels* levels, size_t level) {
  const moses::Level* const found = level_in(levels, level);
  return found != nullptr ? name_of(found->kind).data() : nullptr;
}

const uint64_t* moses_level_parents(const moses_levels* levels, size_t level) {
  const moses::Level* const found = level_in(levels, level);
  return found != nullptr ? found->parents.data() : nullptr;
}

moses_status moses_level_result(const moses_levels* levels, size_t level, moses_result** result,
                                moses_error* error) {
  return make(result, error, levels != nullptr, [&]() -> absl::StatusOr<moses_result> {
    if (level_in(levels, level) != nullptr)
      return moses_result{answer_of(levels->answer, level - 1), levels->log};
    return absl::InvalidArgumentError(absl::StrCat("there is no level ", level, " among ",
                                                   moses_levels_count(levels),
                                                   ", which count from 1"));
  });
}

moses_status moses_levels_write(const moses_levels* levels, const char* path,
                                const moses_options* options, moses_error* error) {
  return write_file(levels, path, options, error,
                    [](Job& job, auto&... what) { return job.write_cover(what...); });
}

moses_status moses_levels_write_communities(const moses_levels* levels, const char* path,
                                            const moses_options* options, moses_error* error) {
  return moses_levels_write_table(levels, MOSES_TABLE_OF_COMMUNITIES, path, options, error);
}

moses_status moses_levels_write_table(const moses_levels* levels, moses_table table,
                                      const char* path, const moses_options* options,
                                      moses_error* error) {
  return moses::c::write_table(levels, table, path, options, error);
}

moses_status moses_levels_write_report(const moses_levels* levels, const char* path,
                                       const moses_options* options, moses_error* error) {
  return write_file(levels, path, options, error,
                    [](Job& job, auto&... what) { return job.write_report(what...); });
}
