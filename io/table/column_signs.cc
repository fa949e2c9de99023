#include "io/table/column_signs.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "io/table/edge_rows.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

// The numbers of one column, in the order of the rows.
class Numbers {
 public:
  // Nothing, unless there are rows and each has a number there.
  static std::optional<Numbers> of(Rows rows, std::size_t column) {
    Numbers numbers;
    for (const SampleRow& row : rows) {
      const auto value = column < row.fields.size() ? parse_real(row.fields[column]) : std::nullopt;
      if (!value) return std::nullopt;
      numbers.values_.push_back(*value);
      numbers.distinct_.insert(*value);
    }
    return rows.empty() ? std::nullopt : std::optional(std::move(numbers));
  }

  double least() const { return *distinct_.begin(); }
  double most() const { return *distinct_.rbegin(); }
  double span() const { return most() - least(); }
  bool never_fall() const { return std::ranges::is_sorted(values_); }
  bool are_whole() const {
    return std::ranges::all_of(distinct_, [](double x) { return x == std::floor(x); });
  }

  // Like a clock that is read now and then, where the ids of a sorted list rise by one or two.
  bool tick() const {
    constexpr double kLeastStep = 4;
    return never_fall() && span() > 0 &&
           span() >= kLeastStep * static_cast<double>(distinct_.size() - 1);
  }

  // In seconds or milliseconds, from 2001 to 2033.
  bool are_unix_times() const {
    return (least() >= 1e9 && most() < 2e9) || (least() >= 1e12 && most() < 2e12);
  }

  // The share of the distinct values that the other column has too.
  double share_in(const Numbers& other) const {
    const auto common =
        std::ranges::count_if(distinct_, [&](double x) { return other.distinct_.contains(x); });
    return static_cast<double>(common) / static_cast<double>(distinct_.size());
  }

  bool meet_in_a_row(const Numbers& other) const {
    return !std::ranges::equal(values_, other.values_, std::not_equal_to());
  }

  // Whether it would take luck for unrelated columns never to meet in a row, or always to rise.
  bool avoid(const Numbers& other) const {
    constexpr std::size_t kUnlikelyMeetings = 5;
    constexpr std::size_t kUnlikelyRises = 16;
    std::size_t equal_pairs = 0;
    for (const double x : values_) equal_pairs += std::ranges::count(other.values_, x);
    return equal_pairs >= kUnlikelyMeetings * values_.size() ||
           (values_.size() >= kUnlikelyRises &&
            std::ranges::equal(values_, other.values_, std::less()));
  }

 private:
  std::vector<double> values_;
  std::set<double> distinct_;
};

// The two ends of edges draw on one range of ids, and are never equal. Times lie elsewhere.
bool is_time_beside(const Numbers& time, const Numbers& a, const Numbers& b, bool comes_first) {
  constexpr double kTopRating = 10;
  if (!a.are_whole() || !b.are_whole() || a.meet_in_a_row(b)) return false;
  const double least = std::min(a.least(), b.least());
  const double most = std::max(a.most(), b.most());
  const double overlap = std::min(a.most(), b.most()) - std::max(a.least(), b.least()) + 1;
  const bool share_range = 3 * overlap >= most - least + 1;
  const bool share_ids = std::min(a.share_in(b), b.share_in(a)) >= 0.25;
  if (share_ids && time.tick() && time.share_in(a) < 0.5) return true;
  if (!comes_first) return false;
  const bool sorted = time.never_fall();
  if (sorted && time.span() > 0 && share_range && a.avoid(b)) return true;
  // Users in order, the items that they rated, and the ratings.
  if (sorted && !time.tick() && b.most() <= kTopRating) return false;
  const bool apart = time.least() > most || least - time.most() > most - least || !time.are_whole();
  return apart && (share_ids || (sorted && share_range));
}

}  // namespace

bool has_ends_elsewhere(Rows rows) {
  constexpr std::size_t kColumns = 6;
  std::array<std::set<std::string_view>, kColumns> words;
  for (const SampleRow& row : rows) {
    for (std::size_t i = 0; i < std::min(row.fields.size(), kColumns); ++i) {
      if (i >= 2 && starts_remark(row.fields[i])) break;
      if (!row.fields[i].empty() && !is_number(row.fields[i])) words[i].emplace(row.fields[i]);
    }
  }
  const auto share = [&](std::size_t a, std::size_t b) {
    return std::ranges::any_of(words[a], [&](auto word) { return words[b].contains(word); });
  };
  if (share(0, 1)) return false;
  for (std::size_t later = 2; later < kColumns; ++later) {
    if (share(0, later) || share(1, later)) return true;
  }
  return false;
}

std::optional<std::size_t> time_among_ends(Rows rows, const std::array<std::size_t, 3>& columns) {
  const std::optional<Numbers> first = Numbers::of(rows, columns[0]);
  const std::optional<Numbers> second = Numbers::of(rows, columns[1]);
  const std::optional<Numbers> third = Numbers::of(rows, columns[2]);
  if (first && first->are_unix_times() && first->never_fall() &&
      (!second || second->most() < 1e9)) {
    return columns[0];
  }
  if (!first || !second || !third) return std::nullopt;
  if (is_time_beside(*first, *second, *third, true)) return columns[0];
  if (is_time_beside(*second, *first, *third, false)) return columns[1];
  return std::nullopt;
}

bool may_count_time(Rows rows, std::size_t column) {
  constexpr double kHeaviestCount = 100;
  const std::optional<Numbers> numbers = Numbers::of(rows, column);
  if (!numbers) return false;
  return (numbers->least() == 0 && numbers->never_fall()) ||
         (numbers->are_whole() && numbers->most() > kHeaviestCount);
}

bool is_among_cells(Rows rows, std::size_t column) {
  constexpr std::size_t kLeast = 4;  // rows, and columns
  std::vector<std::size_t> zeros(column + 1);
  for (const SampleRow& row : rows) {
    zeros.resize(std::max(zeros.size(), row.fields.size()));
    for (std::size_t i = 0; i < row.fields.size(); ++i) zeros[i] += is_zero(row.fields[i]);
  }
  const auto are_many = [&](std::size_t count) { return 4 * count >= rows.size(); };
  return rows.size() >= kLeast && are_many(zeros[column]) &&
         std::cmp_greater_equal(std::ranges::count_if(zeros, are_many), kLeast);
}

bool has_stray_marks(Rows rows, std::size_t source, std::size_t target) {
  std::set<std::string_view> targets;
  for (const SampleRow& row : rows) {
    if (target < row.fields.size()) targets.emplace(row.fields[target]);
  }
  const auto ends_in_mark = [](std::string_view label) {
    return label.ends_with(',') || label.ends_with(';') || label.ends_with(':');
  };
  std::size_t marked = 0;
  std::size_t keyed = 0;  // as in "ann: bo, cy", where the commas were taken for the delimiter
  bool key_is_a_label = false;
  for (const SampleRow& row : rows) {
    if (row.fields.size() <= source) return false;
    const std::string_view label = row.fields[source];
    const std::size_t colon = label.find(": ");
    keyed += colon != label.npos;
    key_is_a_label |= targets.contains(label.substr(0, colon));
    if (row.fields.size() <= target) continue;
    const bool opens = label.find_first_of("([{") == 0 && label.find_first_of(")]}") == label.npos;
    marked += opens || ends_in_mark(label) != ends_in_mark(row.fields[target]);
  }
  return rows.size() >= 2 && (marked == rows.size() || (keyed == rows.size() && key_is_a_label));
}

}  // namespace moses
