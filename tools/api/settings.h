// All that a user can set, by the names of the tables of options.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "graph/options/option.h"
#include "moses/cover_file.h"
#include "moses/detect.h"
#include "moses/generate.h"
#include "moses/read.h"
#include "tools/api/record.h"

namespace moses {

template <>
inline constexpr Names<Outcome, 3> kNames<Outcome> = {{{"finished", Outcome::kFinished},
                                                       {"time-limit", Outcome::kTimeLimit},
                                                       {"interrupted", Outcome::kStopped}}};
template <>
inline constexpr Names<CommunityChange::Kind, 5> kNames<CommunityChange::Kind> = {
    {{"born", CommunityChange::Kind::kBorn},
     {"ended", CommunityChange::Kind::kEnded},
     {"merged", CommunityChange::Kind::kMerged},
     {"split", CommunityChange::Kind::kSplit},
     {"changed", CommunityChange::Kind::kChanged}}};

}  // namespace moses

namespace moses::api {

// Whether a cover may yet name the model. Then Job::as_seen must follow the reading of a graph.
enum class ModelIs { kSettled, kOpen };

struct Settings {
  Options search{};
  ReadOptions read{};
  std::optional<CoverLayout> cover_format{};
  std::optional<CoverFormat> output_format{};
  std::optional<double> max_size{};    // of a report, in megabytes
  std::optional<std::size_t> level{};  // of a hierarchy that is read as a cover
  std::vector<std::string> given{};    // the names of those that the user set
  ReadNodesOptions nodes{};

  OptionTable searching();
  OptionTable reading();
  OptionTable table();  // those two, and the rest

  // An empty word unsets an option that has no default. The range is checked where it is used.
  absl::Status set(std::string_view name, std::string_view word);
  bool is_given(std::string_view name) const;

  KeepWeights weights_to_keep(ModelIs model) const;

  // Calls visit(own, recorded) for each option of this reach or more that was not given, and that a
  // cover records otherwise. The model comes first, and the others must suit it.
  void for_each_open(const Record& record, bool has_weights, Reach least,
                     absl::FunctionRef<void(const Option&, const Option&)> visit);
  // Takes those over.
  void inherit(const Record& record, bool has_weights, Reach least);
};

Field layout_field(std::optional<CoverLayout>& layout);

// The same for any table.
absl::Status set_option(const OptionTable& table, std::string_view name, std::string_view word);

// A family of generated graphs, with its parameters.
struct Family {
  std::string_view name;
  std::variant<ModelParameters, CliquesParameters, LfrParameters, RmatParameters> parameters;

  static absl::StatusOr<Family> named(std::string_view name);
  OptionTable table();
};

}  // namespace moses::api
