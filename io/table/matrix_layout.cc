// Names may be numbers, so each way to frame the grid is tried. What gives a matrix away is its
// cells: symmetric, or zero on the diagonal, or only 0 and 1, or zero even where an edge list has
// its two ends.
#include "io/table/matrix_layout.h"

#include <algorithm>
#include <functional>
#include <set>
#include <tuple>

#include "io/table/cells.h"
#include "io/table/column_names.h"
#include "io/table/heading.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

using Strings = std::span<const std::string>;

bool is_cell(std::string_view field) { return cell_value(field).has_value(); }

bool are_distinct_names(Strings names) {
  const std::set<std::string_view> distinct(names.begin(), names.end());
  return distinct.size() == names.size() && !distinct.contains("");
}

bool count_up(Strings names) {
  return std::ranges::adjacent_find(names, [](const std::string& a, const std::string& b) {
           return !is_count(a) || parse_count(b) != parse_count(a).value_or(0) + 1;
         }) == names.end();
}

// The rows under one guess at where the names are.
class Grid {
 public:
  Grid(Rows rows, bool whole, bool top, bool side)
      : body_(rows.subspan(top ? 1 : 0)), whole_(whole), side_(side ? 1 : 0) {
    for (const SampleRow& row : body_) {
      columns_ = std::max(columns_, row.fields.size() - side_);
      if (side) row_names_.push_back(row.fields[0]);
    }
    if (!top) return;
    // R leaves the corner out, and blanks hide an empty one.
    const bool lacks_corner = side && rows[0].width + 1 == body_.back().width;
    has_blank_corner_ = lacks_corner || rows[0].fields[0].empty();
    names_.assign(rows[0].fields.begin() + (side && !lacks_corner ? 1 : 0), rows[0].fields.end());
    fits_top_ = names_.size() >= std::max<std::size_t>(columns_, 1);
    columns_ = names_.size();
  }

  const std::vector<std::string>& column_names() const { return names_; }

  bool has_sound_names() const {
    return fits_top_ && are_distinct_names(names_) && are_distinct_names(row_names_);
  }

  // The fields that should be cells, and are not.
  std::ptrdiff_t count_strays() const {
    std::ptrdiff_t strays = 0;
    for (const SampleRow& row : body_)
      strays += std::ranges::count_if(Strings(row.fields).subspan(side_), std::not_fn(is_cell));
    return strays;
  }

  bool has_blank_corner() const { return has_blank_corner_; }

  // A row's name may be missing or repeated, and the table is still no edge list.
  bool is_damaged_matrix() const {
    return !has_sound_names() && names_recur() && count_strays() == 0;
  }

  // There must be no strays.
  Evidence evidence() const {
    if (names_recur()) return Evidence::kCertain;
    const bool names_edges =
        has_pair(names_, ColumnPair::Kind::kQualified) || weight_column(names_);
    if (columns_ < 2 || body_.size() < 3 || names_edges || !is_regular()) return Evidence::kNone;
    const bool binary = share(0, columns_, [](double x) { return x == 0 || x == 1; }) == 1;
    if (columns_ == 2) {  // A star or a small tree with weights of 1 looks the same.
      const bool mixed =
          std::min(zeros(0, 1), zeros(1, 2)) > 0 && std::max(zeros(0, 1), zeros(1, 2)) < 1;
      return binary && mixed && side_ == 1 ? Evidence::kPossible : Evidence::kNone;
    }
    const bool square = whole_ ? body_.size() == columns_ : body_.size() <= columns_;
    const bool hollow = square && is_hollow();
    const bool symmetric = square && is_symmetric();
    // Three edges with weights show one of these signs by chance.
    if (columns_ > 3 ? hollow || symmetric : hollow && symmetric) return Evidence::kCertain;
    if (names_may_be_cells()) return Evidence::kNone;
    if (binary) return Evidence::kClear;
    if (is_sparse())
      return has_blank_corner_ && side_ == 1 ? Evidence::kClear : Evidence::kPossible;
    const bool named =
        has_blank_corner_ && side_ == 1 && std::ranges::none_of(row_names_, is_number);
    return hollow || named || (whole_ && square && columns_ > 6) ? Evidence::kPossible
                                                                 : Evidence::kNone;
  }

 private:
  double cell(std::size_t row, std::size_t column) const {
    const std::vector<std::string>& fields = body_[row].fields;
    return side_ + column < fields.size() ? cell_value(fields[side_ + column]).value_or(0) : 0;
  }

  // Of the cells in these columns, the share that pass the test.
  double share(std::size_t begin, std::size_t end, bool (*test)(double)) const {
    double count = 0;
    for (std::size_t r = 0; r < body_.size(); ++r) {
      for (std::size_t c = begin; c < end; ++c) count += test(cell(r, c)) ? 1 : 0;
    }
    return count / static_cast<double>(body_.size() * (end - begin));
  }

  double zeros(std::size_t begin, std::size_t end) const {
    return share(begin, end, [](double x) { return x == 0; });
  }

  bool names_may_be_cells() const {
    return !names_.empty() && std::ranges::all_of(names_, is_cell) && !has_blank_corner_ &&
           !count_up(names_) && names_ != row_names_;
  }

  // Numbers prove nothing, as pandas numbers both the rows and the columns of any table.
  bool names_recur() const {
    const std::set<std::string_view> top(names_.begin(), names_.end());
    const auto common =
        static_cast<std::size_t>(std::ranges::count_if(row_names_, [&](const std::string& name) {
          return top.contains(name) && !is_number(name);
        }));
    return common >= 2 && 2 * common >= std::min(top.size(), row_names_.size());
  }

  // A rectangle, or a lower triangle.
  bool is_regular() const {
    const std::size_t step = body_[1].width - body_[0].width;
    return step <= 1 &&
           std::ranges::adjacent_find(body_, [&](const SampleRow& a, const SampleRow& b) {
             return b.width != a.width + step;
           }) == body_.end();
  }

  bool is_hollow() const {
    for (std::size_t r = 0; r < body_.size(); ++r) {
      if (cell(r, r) != 0) return false;
    }
    return true;
  }

  bool is_symmetric() const {
    for (std::size_t r = 0; r < body_.size(); ++r) {
      for (std::size_t c = 0; c < r; ++c) {
        if (cell(r, c) != cell(c, r)) return false;
      }
    }
    return true;
  }

  // The edges of a small graph around node 0 have many zeros too, but no two at the start of a row.
  bool is_sparse() const {
    std::size_t loops = 0;
    for (std::size_t r = 0; r < body_.size(); ++r) loops += cell(r, 0) == 0 && cell(r, 1) == 0;
    return std::min({zeros(0, 1), zeros(1, 2), zeros(2, columns_)}) >= 0.25 &&
           (columns_ > 3 || side_ == 1 || loops > 1);
  }

  Rows body_;
  bool whole_;
  std::size_t side_;  // the columns before the cells
  std::size_t columns_ = 0;
  std::vector<std::string> names_;
  std::vector<std::string> row_names_;
  bool has_blank_corner_ = false;
  bool fits_top_ = true;
};

// Words that are too few or too many to name the columns.
std::size_t count_titles(Rows rows) {
  std::size_t titles = 0;
  for (; titles < kMaxTitles && titles + 2 < rows.size(); ++titles) {
    const std::vector<std::string>& fields = rows[titles].fields;
    const std::size_t width = rows.back().width;
    const bool may_be_names =
        fields.size() + 2 >= width && fields.size() <= width && fields.size() > 1;
    const bool may_be_row = rows[titles].width == width && fields.size() > 1;
    if (is_cell(fields[0]) || may_be_names || may_be_row) break;
  }
  return titles;
}

}  // namespace

Candidate<MatrixLayout> weigh_as_matrix(const Sample& sample, std::optional<bool> header) {
  Candidate<MatrixLayout> best{.layout = {sample.text, sample.dialect}};
  const std::size_t titles = header == false ? 0 : count_titles(sample.rows);
  const Rows rows = Rows(sample.rows).subspan(titles);
  if (rows.size() < 2) return best;
  // With no evidence at all, the framing still serves a user who says that this is a matrix. Then
  // numbers are cells, unless an empty corner marks them as names.
  std::optional<std::tuple<Evidence, std::ptrdiff_t, bool, int>> best_rank;
  Evidence least = Evidence::kNone;
  for (const bool top : {true, false}) {
    for (const bool side : {true, false}) {
      const Grid grid(rows, sample.whole, top, side);
      if (top != header.value_or(top)) continue;
      if (grid.is_damaged_matrix()) least = Evidence::kPossible;
      if (!grid.has_sound_names()) continue;
      const std::ptrdiff_t strays = grid.count_strays();
      const Evidence found = strays == 0 ? grid.evidence() : Evidence::kNone;
      const int named = (top ? 2 : 0) + (side ? 1 : 0);
      const std::tuple rank(found, -strays, side && grid.has_blank_corner(),
                            found == Evidence::kNone ? -named : named);
      if (rank < best_rank) continue;
      best_rank = rank;
      best = {found,
              {sample.below(titles + (top ? 1 : 0)), sample.dialect, titles, grid.column_names(),
               side}};
    }
  }
  best.evidence = std::max(best.evidence, least);
  return best;
}

}  // namespace moses
