#include "io/cover/levels.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "io/message.h"
#include "io/text/numbers.h"

namespace moses {

absl::Status check_level(const CoverReading& reading, const ListedLevels& levels) {
  if (reading.level && levels.contains(*reading.level)) return absl::OkStatus();
  if (levels.empty())
    return reading.text.error("this hierarchy has no level, so it holds no cover");
  std::vector<std::string> choices;
  for (const auto& [number, level] : levels) {
    if (choices.size() == kMaxLevels) break;
    choices.push_back(
        absl::StrCat(number, " (", level.kind.empty() ? "" : printable(level.kind) + ", ",
                     level.communities, level.communities == 1 ? " community)" : " communities)"));
  }
  return reading.text.error(
      absl::StrCat(reading.level ? absl::StrCat("this hierarchy has no level ", *reading.level)
                                 : "this is a hierarchy",
                   "; set --level to one of ", absl::StrJoin(choices, ", ")));
}

LevelRows::LevelRows(const CoverReading& reading, const TableShape& shape)
    : reading_(reading), community_(shape.community) {
  const std::string_view text = reading.text.view();
  RowReader above(text.substr(0, shape.body.data() - text.data()), {.delimiter = shape.delimiter});
  while (shape.columns > 0 && above.next()) {
    const std::span<const std::string_view> names = above.fields();
    const auto place_of = [&](std::string_view name) -> std::size_t {
      return std::ranges::find_if(names,
                                  [&](std::string_view own) {
                                    return absl::EqualsIgnoreCase(std::string(own),
                                                                  std::string(name));
                                  }) -
             names.begin();
    };
    const std::size_t level = place_of("level");
    if (std::max(level, place_of("parent")) < names.size() && level != community_) column_ = level;
  }
}

bool LevelRows::takes(std::span<const std::string_view> cells) {
  if (!column_) return true;
  if (community_ >= cells.size() || cells[community_].empty()) return false;
  const double level = *column_ < cells.size() ? parse_real(cells[*column_]).value_or(0) : 0;
  const bool is_level = level >= 1 && level <= 1e9 && level == std::floor(level);
  has_fault_ = has_fault_ || !is_level;
  if (!is_level) return false;
  auto& known = communities_[static_cast<std::size_t>(level)];
  if (!known.contains(cells[community_])) known.emplace(cells[community_]);
  return reading_.level == static_cast<std::size_t>(level);
}

absl::Status LevelRows::finish() const {
  if (!column_) return absl::OkStatus();
  if (has_fault_)
    return reading_.text.error("each community needs a whole number from 1 in the column 'level'");
  ListedLevels levels;
  for (const auto& [number, names] : communities_) levels[number].communities = names.size();
  return check_level(reading_, levels);
}

}  // namespace moses
