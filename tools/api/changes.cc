#include "tools/api/changes.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "tools/api/settings.h"

namespace moses::api {
namespace {

using Kind = CommunityChange::Kind;

}  // namespace

JsonObject changes_as_json(std::span<const CommunityChange> changes) {
  JsonObject json;
  for (const auto [name, kind] : kNames<Kind>) {
    std::vector<std::uint64_t> ids;
    JsonObject others;
    for (const CommunityChange& change : changes) {
      if (change.kind != kind) continue;
      ids.push_back(change.id);
      others.add(absl::StrCat(change.id), change.other);
    }
    const bool has_others = kind == Kind::kMerged || kind == Kind::kSplit;
    has_others ? json.add(name, others) : json.add(name, ids);
  }
  return json;
}

std::string changes_in_words(const Result& result) {
  const auto count = [&](Kind kind) {
    return std::ranges::count(result.changes, kind, &CommunityChange::kind);
  };
  std::string words = " ";
  for (const auto [name, kind] : kNames<Kind>)
    absl::StrAppend(&words, " ", count(kind), " ", std::string(name), ",");
  const auto kept =
      std::ssize(result.cover) - count(Kind::kBorn) - count(Kind::kSplit) - count(Kind::kChanged);
  return absl::StrCat(words, " ", kept, " the same");
}

}  // namespace moses::api
