// A job's calls that search, score and update a cover.
#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/control/options.h"
#include "engine/entry/detect.h"
#include "graph/levels.h"
#include "io/text/numbers.h"
#include "tools/api/job.h"

namespace moses::api {
namespace {

bool has_weights(const Input& input) {
  return input.graph().has_weights() || !input.info.weight_fault.empty();
}

}  // namespace

void Job::inherit(const StoredCover& stored, const Input& input, Reach least) {
  settings_.inherit(stored.record, has_weights(input), least);
}

void Job::note_objective(const StoredCover& stored) {
  if (has_earlier_objective(stored.record) && reads_weights(settings_.search.model))
    note(scored_anew(stored.path.empty() ? "The cover" : stored.name()));
}

absl::Status Job::go_on_from(const StoredCover& stored, const Input& input) {
  if (!stored.id_fault.empty()) return absl::InvalidArgumentError(stored.id_fault);
  inherit(stored, input, Reach::kInherited);
  note_objective(stored);
  if (std::ranges::count(stored.columns, "confidence", &Column::name) > 0) {
    warn(
        {"An update is one search, so the confidences of this consensus are dropped; --runs gives "
         "new ones."});
  }
  return absl::OkStatus();
}

// A cover that records other options than these must face a whole search.
Backlog Job::backlog_of(const StoredCover& stored, const Input& input) const {
  const bool is_alike = !recorded(stored.record, "model") ||
                        shaping_options(recorded_options(stored.record, has_weights(input))) ==
                            shaping_options(settings_.search);
  return {stored.backlog.nodes, is_alike ? stored.backlog.drift : 1};
}

void Job::note_unused(const StoredCover& stored, const Input& input, Reach least) {
  if (!stored.id_fault.empty()) warn({stored.id_fault + "; the communities are numbered anew."});
  note_objective(stored);
  const auto tell = [&](const Option& own, const Option& other) {
    const std::string name(own.name);
    const std::string cover = stored.path.empty() ? "The cover" : stored.name();
    warn({own.field.type == Field::Type::kSwitch
              ? absl::StrCat(cover, " records an option that this run lacks; --", name,
                             " would use it.")
              : absl::StrCat(cover, " records another ", name, "; --", name, " ",
                             other.field.text(), " would use it.")});
  };
  settings_.for_each_open(stored.record, has_weights(input), least, tell);
}

Options Job::starting_from(const StoredCover* start, const Input& input) {
  Options options = settings_.search;
  if (start == nullptr) return options;
  note_unused(*start, input, Reach::kInherited);
  options.initial_cover = start->cover;
  options.initial_ids = start->ids;
  return options;
}

absl::StatusOr<Answer> Job::answer(Input seen, absl::StatusOr<Result> result,
                                   const std::string& init) const {
  if (!result.ok()) return result.status();
  Record record = record_of(settings_.search, Reach::kRecorded, seen.graph(), init);
  record.insert(record.end(), seen.record.begin(), seen.record.end());
  // The cover is the consensus of those that finished.
  if (const auto runs = std::ranges::find(record, "runs", &Parameter::name); runs != record.end())
    runs->value = std::uint64_t{result->runs};
  return Answer{std::move(seen), std::make_shared<const Result>(*std::move(result)),
                std::move(record)};
}

absl::StatusOr<Answer> Job::detect(const Input& input, const StoredCover* start) {
  const absl::StatusOr<Input> seen = as_seen(input);
  if (!seen.ok()) return seen.status();
  return answer(*seen, moses::detect(*pool_, seen->graph(), starting_from(start, input)),
                start != nullptr ? start->name() : "");
}

absl::StatusOr<Answer> Job::combine_runs(const Input& input, std::vector<Cover> finished,
                                         Cover first, const StoredCover* start) {
  const absl::StatusOr<Input> seen = as_seen(input);
  if (!seen.ok()) return seen.status();
  const Outcome outcome =
      finished.size() < settings_.search.runs ? Outcome::kTimeLimit : Outcome::kFinished;
  return answer(
      *seen,
      moses::consensus(*pool_, seen->graph(), {std::move(finished), outcome, std::move(first)},
                       starting_from(start, input)),
      start != nullptr ? start->name() : "");
}

absl::StatusOr<Answer> Job::consensus(const Input& input, std::vector<StoredCover> covers) {
  if (!covers.empty()) inherit(covers[0], input, Reach::kInherited);
  absl::StatusOr<Input> seen = as_seen(input);
  if (!seen.ok()) return seen.status();
  Runs runs;
  for (StoredCover& stored : covers) runs.covers.push_back(std::move(stored.cover));
  absl::StatusOr<Result> result =
      moses::consensus(*pool_, seen->graph(), std::move(runs), settings_.search);
  if (!result.ok()) return result.status();
  Record record = record_of(settings_.search, Reach::kInherited, seen->graph());
  record.push_back({"runs", std::uint64_t{covers.size()}});
  if (!settings_.search.count)
    record.push_back(
        {"min_confidence", settings_.search.min_confidence.value_or(kUsualConfidence)});
  return Answer{*std::move(seen), std::make_shared<const Result>(*std::move(result)),
                std::move(record)};
}

absl::StatusOr<Levels> Job::hierarchy(const Input& input) {
  absl::StatusOr<Input> seen = as_seen(input, Model::kGroups);
  if (!seen.ok()) return seen.status();
  absl::StatusOr<Hierarchy> found = moses::hierarchy(*pool_, seen->graph(), settings_.search);
  if (!found.ok()) return found.status();
  Options described = settings_.search;
  described.model = Model::kGroups;
  Record record = record_of(described, Reach::kRecorded, seen->graph());
  std::erase_if(
      record, [](const Parameter& each) { return each.name == "resolution"; });  // It has several.
  record.insert(record.end(), seen->record.begin(), seen->record.end());
  return Levels{*std::move(seen), std::make_shared<const Hierarchy>(*std::move(found)),
                std::move(record)};
}

absl::StatusOr<Answer> Job::score(const Input& input, StoredCover stored) {
  absl::StatusOr<Input> seen = as_seen(input);
  if (!seen.ok()) return seen.status();
  note_unused(stored, input, Reach::kScored);
  // What only shaped the cover still describes it, and the next update needs it.
  Options described = recorded_options(stored.record, has_weights(input));
  copy_options(settings_.search, described, Reach::kScored);
  const Backlog backlog = stored.backlog;
  absl::StatusOr<Result> result =
      Fitted::result_of(*pool_, Fitted::score(*pool_, seen->graph(), std::move(stored.cover),
                                              std::move(stored.ids), described));
  if (!result.ok()) return result.status();
  result->fit.columns = std::move(stored.columns);
  result->beyond_chance = stored.beyond_chance;
  result->agreement = stored.agreement;
  result->backlog = backlog;
  Record record = record_of(described, Reach::kInherited, seen->graph());
  return Answer{.input = *std::move(seen),
                .result = std::make_shared<const Result>(*std::move(result)),
                .record = std::move(record),
                .cover_path = stored.path};
}

absl::StatusOr<Answer> Job::update(const Input& before, const StoredCover& stored,
                                   const Input& after) {
  if (absl::Status status = go_on_from(stored, before); !status.ok()) return status;
  const absl::StatusOr<Input> earlier = as_seen(before);
  if (!earlier.ok()) return earlier.status();
  const absl::StatusOr<Input> later = as_seen(after);
  if (!later.ok()) return later.status();
  if (const auto old = recorded(stored.record, "min_weight");
      old && parse_real(*old) != parse_real(recorded(after.record, "min_weight").value_or("")))
    note({absl::StrCat("The old cover was found with --min-weight ", *old,
                       ", and this run was not.")});
  absl::StatusOr<Answer> found =
      answer(*later,
             moses::update(*pool_, *earlier->labelled, stored.cover, stored.ids, *later->labelled,
                           settings_.search, backlog_of(stored, before)),
             "");
  if (found.ok()) found->is_update = true;
  return found;
}

Answer answer_of(const Levels& levels, std::size_t index) {
  const Level& level = levels.hierarchy->levels[index];
  Result result = {.cover = level.cover,
                   .fit = level.fit,
                   .outcome = levels.hierarchy->outcome,
                   .times = {},
                   .covered_edges = level.covered_edges,
                   .ids = level.ids};
  for (Column& column :
       level_columns(levels.hierarchy->levels, index, index + 1, Column::Of::kCommunities))
    result.fit.columns.push_back(std::move(column));
  return {levels.input, std::make_shared<const Result>(std::move(result)), levels.record};
}

}  // namespace moses::api
