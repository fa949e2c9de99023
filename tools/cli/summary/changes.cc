#include "tools/cli/summary/changes.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/strings/str_cat.h"
#include "tools/api/names.h"

namespace moses::cli {
namespace {

using Kind = CommunityChange::Kind;
constexpr std::array kKinds = {Kind::kBorn, Kind::kEnded, Kind::kMerged, Kind::kSplit,
                               Kind::kChanged};

}  // namespace

JsonObject changes_as_json(std::span<const CommunityChange> changes) {
  JsonObject json;
  for (const Kind kind : kKinds) {
    std::vector<std::uint64_t> ids;
    JsonObject others;
    for (const CommunityChange& change : changes) {
      if (change.kind != kind) continue;
      ids.push_back(change.id);
      others.add(absl::StrCat(change.id), change.other);
    }
    const bool has_others = kind == Kind::kMerged || kind == Kind::kSplit;
    has_others ? json.add(api::name(kind), others) : json.add(api::name(kind), ids);
  }
  return json;
}

std::string changes_in_words(const Result& result) {
  const auto count = [&](Kind kind) {
    return std::ranges::count(result.changes, kind, &CommunityChange::kind);
  };
  std::string words = " ";
  for (const Kind kind : kKinds)
    absl::StrAppend(&words, " ", count(kind), " ", api::name(kind), ",");
  const auto kept =
      std::ssize(result.cover) - count(Kind::kBorn) - count(Kind::kSplit) - count(Kind::kChanged);
  return absl::StrCat(words, " ", kept, " the same");
}

}  // namespace moses::cli
