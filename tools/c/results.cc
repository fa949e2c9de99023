#include "tools/c/handles.h"

using moses::Result;
using moses::c::Call;
using moses::c::guarded;
using moses::c::make;

static_assert(MOSES_TIME_LIMIT == static_cast<int>(moses::Outcome::kTimeLimit) &&
              MOSES_STOPPED == static_cast<int>(moses::Outcome::kStopped));
static_assert(MOSES_MERGED == static_cast<int>(moses::CommunityChange::Kind::kMerged) &&
              MOSES_CHANGED == static_cast<int>(moses::CommunityChange::Kind::kChanged));

namespace {

bool has(const moses_result* result, std::size_t q) { return q < result->found->cover.size(); }

}  // namespace

moses_status moses_detect(const moses_graph* graph, const moses_options* options,
                          moses_result** result, moses_error* error) {
  return make(result, error, graph != nullptr, [&]() -> absl::StatusOr<moses_result> {
    const Call call(options);
    const auto input = call.as_seen(*graph);
    absl::StatusOr<Result> found = call.job().detect(input->graph, call.search());
    if (!found.ok()) return found.status();
    return moses_result{input, std::make_shared<const Result>(*std::move(found)),
                        moses::api::parameters_of(input->graph, call.search(), "")};
  });
}

moses_status moses_score(const moses_graph* graph, const moses_options* options,
                         moses_result** result, moses_error* error) {
  return make(result, error, graph != nullptr, [&]() -> absl::StatusOr<moses_result> {
    const Call call(options);
    const auto input = call.as_seen(*graph);
    const moses::Cover& cover = call.search().initial_cover;
    const moses::api::Scoring scoring = {call.search().model, call.search().resolution};
    absl::StatusOr<moses::Fit> fit = call.job().score(input->graph, cover, scoring);
    if (!fit.ok()) return fit.status();
    return moses_result{
        input,
        std::make_shared<const Result>(Result{.cover = cover, .fit = *std::move(fit), .times = {}}),
        moses::api::parameters_of(input->graph, scoring)};
  });
}

moses_status moses_result_write(const moses_result* result, const char* path,
                                const moses_options* options, moses_error* error) {
  return guarded(error, result && path, [&] {
    const Call call(options);
    const Result& found = *result->found;
    return moses::api::with_output(path, [&](moses::OutputFile& file) {
      return call.job().write_cover(file, moses::api::with_labels(*result->input), found.cover,
                                    {.format = call.given().output_format,
                                     .fit = &found.fit,
                                     .parameters = result->parameters,
                                     .ids = found.ids});
    });
  });
}

void moses_result_free(moses_result* result) { delete result; }

moses_outcome moses_result_outcome(const moses_result* result) {
  return static_cast<moses_outcome>(result->found->outcome);
}
double moses_result_objective(const moses_result* result) { return result->found->fit.objective; }
double moses_result_ratio(const moses_result* result) { return result->found->fit.ratio; }
double moses_result_p_in(const moses_result* result) { return result->found->fit.p_in; }
double moses_result_p_out(const moses_result* result) { return result->found->fit.p_out; }

int moses_result_beyond_chance(const moses_result* result) {
  const std::optional<bool> verdict = result->found->beyond_chance;
  return verdict ? static_cast<int>(*verdict) : -1;
}

const double* moses_result_node_weights(const moses_result* result) {
  const std::vector<double>& weights = result->found->fit.weights;
  return weights.empty() ? nullptr : weights.data();
}

size_t moses_result_communities(const moses_result* result) { return result->found->cover.size(); }

uint64_t moses_community_id(const moses_result* result, size_t q) {
  return has(result, q) ? result->found->ids[q] : 0;
}
size_t moses_community_size(const moses_result* result, size_t q) {
  return has(result, q) ? result->found->cover[q].size() : 0;
}
const uint32_t* moses_community_members(const moses_result* result, size_t q) {
  return has(result, q) ? result->found->cover[q].data() : nullptr;
}
const double* moses_community_strengths(const moses_result* result, size_t q) {
  return has(result, q) ? result->found->fit.strengths[q].data() : nullptr;
}
double moses_community_gain(const moses_result* result, size_t q) {
  return has(result, q) ? result->found->fit.gains[q] : 0;
}
double moses_community_density(const moses_result* result, size_t q) {
  return has(result, q) ? result->found->fit.densities[q] : 0;
}

size_t moses_result_changes(const moses_result* result) { return result->found->changes.size(); }

moses_change moses_result_change(const moses_result* result, size_t i) {
  if (i >= result->found->changes.size()) return {};
  const auto [kind, id, other] = result->found->changes[i];
  return {static_cast<moses_change_kind>(kind), id, other};
}
