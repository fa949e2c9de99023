#include "engine/control/options.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "engine/model/traits.h"

namespace moses {
namespace {

constexpr std::size_t kMostCounted = 2'000'000'000;

std::string in_words(const Option& option) {
  return absl::StrReplaceAll(std::string(option.name), {{"-", " "}});
}

}  // namespace

OptionTable table_of(Options& options) {
  const std::vector<Model> partitioning = models_with(&ModelTraits::starts_from_partition);
  return {
      {"model", Field::of_choice(options.model),
       "The paper's model of many small circles; the same for graphs with hubs; or a few large "
       "groups, with the edges' weights",
       Reach::kScored},
      {.name = "seed",
       .field = Field::of_number(options.seed),
       .help = "The same seed gives the same cover, on any number of threads",
       .reach = Reach::kSaved,
       .suits_hierarchy = true},
      {.name = "preset",
       .field = Field::of_choice(options.preset),
       .help = "Trade time for fit",
       .reach = Reach::kSaved,
       .suits_hierarchy = true},
      {"engine", Field::of_choice(options.engine),
       "The reference is the paper's algorithm on one thread", Reach::kSaved},
      {.name = "time-limit",
       .field = Field::of_number(options.time_limit, 0),
       .help = "End the search after this long, with the best cover so far",
       .reach = Reach::kRecorded,
       .value_name = "SECONDS",
       .suits_hierarchy = true},
      {.name = "runs",
       .field = Field::of_number(options.runs, 1, kMaxRuns),
       .help = "Search so many times, and give what the runs agree on, with confidences",
       .reach = Reach::kRecorded,
       .is_moot = options.runs == 1},
      {.name = "min-confidence",
       .field = Field::of_number(options.min_confidence, 0, 1),
       .help = "Drop the communities that a smaller share of the runs found",
       .reach = Reach::kRecorded,
       .fallback = "0.5",
       .is_moot = options.runs == 1 || options.count.has_value()},
      {.name = "resolution",
       .field = Field::of_number(options.resolution, kMinResolution, kMaxResolution),
       .help = "more and smaller communities above 1, and fewer below",
       .reach = Reach::kScored,
       .fallback = "1",
       .models = partitioning},
      {.name = "weighting",
       .field = Field::of_choice(options.weighting),
       .help = "let heavy edges count for less than their weight, or take them as they are",
       .reach = Reach::kScored,
       .models = models_with(&ModelTraits::reads_weights),
       .is_harmless = true,
       .suits_hierarchy = true},
      {.name = "no-weights",
       .field = Field::of_switch(options.no_weights),
       .help = "count each edge once",
       .reach = Reach::kScored,
       .models = models_with(&ModelTraits::reads_weights),
       .is_harmless = true,
       .key = "weights",
       .word = "ignored",
       .suits_hierarchy = true},
      {.name = "count",
       .field = Field::of_number(options.count, 1, kMostCounted),
       .help = "exactly so many communities",
       .reach = Reach::kInherited,
       .models = partitioning},
      {.name = "assign-all",
       .field = Field::of_switch(options.assign_all),
       .help = "Put each node that has an edge into a community, even if it fits none",
       .reach = Reach::kInherited,
       .key = "assign",
       .word = "all",
       .suits_hierarchy = true},
      {"min-members", Field::of_number(options.min_members, 1, kMostCounted),
       "Give each community so many members or more", Reach::kInherited},
      {"max-members", Field::of_number(options.max_members, 2, kMostCounted),
       "Cut the communities that have more members than this", Reach::kInherited},
      {.name = "verify",
       .field = Field::of_switch(options.verify),
       .help = "Recompute all counts after every phase, and fail on a difference (slow)",
       .suits_hierarchy = true},
  };
}

const Option* misplaced_option(const OptionTable& table, Model model) {
  const auto found = std::ranges::find_if(table, [&](const Option& option) {
    return option.is_set() && !option.suits(model) && !option.is_harmless;
  });
  return found == table.end() ? nullptr : &*found;
}

absl::Status check_threads(int threads) {
  if (threads >= 0) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("threads is ", threads, ", and cannot be negative"));
}

absl::Status check_options(const Options& options) {
  const std::string model(name_of(options.model));
  if (model.empty()) return absl::InvalidArgumentError("there is no such model");
  const OptionTable table = table_of(options);
  if (const Option* option = misplaced_option(table, options.model)) {
    return absl::InvalidArgumentError(absl::StrCat("only the ",
                                                   std::string(name_of(option->models[0])),
                                                   " model takes a ", in_words(*option)));
  }
  for (const Option& option : table) {
    if (option.field.is_in_range()) continue;
    return absl::InvalidArgumentError(absl::StrCat("the ", in_words(option), " must be ",
                                                   option.field.expected, ", not ",
                                                   option.field.text()));
  }
  if (options.engine == Engine::kReference && traits_of(options.model).starts_from_partition) {
    return absl::InvalidArgumentError(
        "the reference engine is the paper's algorithm, which cannot search the " + model +
        " model");
  }
  if (options.count && options.min_confidence) {
    return absl::InvalidArgumentError(
        "a count keeps the surest communities, so it cannot go with a least confidence");
  }
  if (options.count && (options.min_members || options.max_members)) {
    return absl::InvalidArgumentError(
        "bounds on the members change the number of communities, so they cannot go with a count");
  }
  if (options.max_members && options.min_members > options.max_members) {
    return absl::InvalidArgumentError(absl::StrCat("no community can have at least ",
                                                   *options.min_members, " members and at most ",
                                                   *options.max_members));
  }
  return check_threads(options.threads);
}

absl::Status check_hierarchy(const Options& options) {
  const Options usual;
  const OptionTable defaults = table_of(usual);
  for (std::size_t i = 0; const Option& option : table_of(options)) {
    if (option.field.text() != defaults[i++].field.text() && !option.suits_hierarchy)
      return absl::InvalidArgumentError("a hierarchy takes no " + in_words(option));
  }
  if (!options.initial_cover.empty())
    return absl::InvalidArgumentError("a hierarchy takes no initial cover");
  return check_options(options);
}

absl::Status check_update(const Options& options) {
  if (options.engine == Engine::kReference)
    return absl::InvalidArgumentError("the reference engine cannot update a cover");
  if (options.runs > 1)
    return absl::InvalidArgumentError("an update is one search, so it cannot take several runs");
  return check_options(options);
}

void copy_options(const Options& from, Options& to, Reach least) {
  const OptionTable source = table_of(from);
  for (std::size_t i = 0; const Option& option : table_of(to)) {
    const std::string text = source[i++].field.text();
    if (option.reach >= least && !option.field.set(text) && option.field.unset)
      option.field.unset();
  }
}

std::string shaping_options(const Options& options) {
  std::string text;
  for (const Option& option : table_of(options)) {
    if (option.reach < Reach::kInherited || !option.suits(options.model)) continue;
    const bool falls_back = !option.is_set() && !option.fallback.empty();
    text += (falls_back ? std::string(option.fallback) : option.field.text()) + ' ';
  }
  return text;
}

bool uses_weights(const Options& options) {
  return traits_of(options.model).reads_weights && !options.no_weights;
}

}  // namespace moses
