#include "io/table/edge_layout.h"

#include <algorithm>
#include <functional>
#include <span>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/table/column_names.h"
#include "io/table/heading.h"
#include "io/table/lookalikes.h"
#include "io/table/sample.h"
#include "io/text/lines.h"
#include "io/text/members.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

constexpr const char* kNameThem = "; name the two endpoints with --columns";

// Excel reads and writes a first line such as sep=; to name the delimiter.
std::optional<char> take_separator_line(std::string_view& text) {
  std::string_view rest = text.substr(0, 16);
  std::string_view line = take_line(rest);
  if (line.size() == 7 && line.starts_with('"')) line = line.substr(1, 5);
  if (line.size() != 5 || lowered(line.substr(0, 4)) != "sep=") return std::nullopt;
  take_line(text);
  return line[4];
}

bool is_date(std::string_view field) {
  return field.size() >= 8 && is_digit(field[0]) && is_digit(field[field.size() - 1]) &&
         (std::ranges::count(field, '-') == 2 || std::ranges::count(field, '/') == 2);
}

// NetworkX writes its attributes straight after the endpoints, so any more fields are split labels.
std::size_t width_of(const SampleRow& row) {
  const bool has_attributes =
      row.text.ends_with('}') && (contains(row.text, " {'") || row.text.ends_with(" {}"));
  return has_attributes ? 2 : row.fields.size();
}

class LayoutFinder {
 public:
  explicit LayoutFinder(Reading& reading) : reading_(reading), options_(reading.options) {}

  absl::StatusOr<EdgeLayout> find() && {
    std::string_view text = reading_.text.view();
    const std::optional<char> stated = take_separator_line(text);
    const Sample sample = take_sample(text, options_.delimiter ? options_.delimiter : stated);
    layout_.body = text;
    layout_.dialect = sample.dialect;
    layout_.min_weight = options_.min_weight;
    take_heading(sample);
    if (options_.columns.empty()) {
      if (absl::Status status = refuse_matrix(reading_.text, sample); !status.ok()) return status;
    }
    set_width();
    absl::Status status = !options_.columns.empty() ? use_asked_columns()
                          : has_names()             ? choose_named_columns()
                                                    : choose_bare_columns();
    if (!status.ok()) return status;
    if (options_.columns.empty()) {
      absl::Status fit = refuse_stray_marks(reading_.text, rows_, layout_);
      if (!fit.ok()) return fit;
    }
    if (options_.columns.size() < 3) {
      if (absl::Status found = choose_weight(); !found.ok()) return found;
    }
    reading_.info.directed = !rows_.empty() && has_names() &&
                             std::ranges::count(rows_[0].fields, "directed", lowered) > 0;
    return std::move(layout_);
  }

 private:
  bool has_names() const { return names_.size() >= 2; }

  absl::Status error(const std::string& cause) const {
    return reading_.text.error_at(first_row_, cause);
  }

  template <typename Test>
  bool all_in(std::size_t column, Test test) const {
    return std::ranges::all_of(rows_, [&](const SampleRow& row) {
      return column < row.fields.size() && test(row.fields[column]);
    });
  }

  // Whether the first column numbers the rows, perhaps with the gaps that a filter leaves.
  bool first_column_counts(bool with_gaps) const {
    const auto follows = [&](const SampleRow& a, const SampleRow& b) {
      const std::uint64_t before = parse_count(a.fields[0]).value_or(0);
      const std::uint64_t after = parse_count(b.fields[0]).value_or(0);
      return with_gaps ? after > before : after == before + 1;
    };
    return all_in(0, is_count) &&
           std::ranges::adjacent_find(rows_, std::not_fn(follows)) == rows_.end();
  }

  bool is_distinct(std::size_t column) const {
    std::vector<std::string_view> values;
    for (const SampleRow& row : rows_) {
      if (column < row.fields.size()) values.emplace_back(row.fields[column]);
    }
    std::ranges::sort(values);
    return std::ranges::adjacent_find(values) == values.end();
  }

  void take_heading(const Sample& sample) {
    const Heading heading = find_heading(sample, options_);
    rows_ = std::span(sample.rows).subspan(heading.titles + (heading.has_header ? 1 : 0));
    first_row_ =
        sample.rows.empty() ? layout_.body.data() : sample.rows[heading.titles].text.data();
    if (heading.titles > 0) {
      reading_.note(absl::StrCat("Skipped ", count_of(heading.titles, "title row"), ", from ",
                                 excerpt(sample.rows[0].text), "; --no-header reads every row."));
    }
    if (rows_.size() < sample.rows.size()) {
      const SampleRow& last = sample.rows[sample.rows.size() - rows_.size() - 1];
      layout_.body.remove_prefix(last.text.data() + last.text.size() - layout_.body.data());
      if (heading.has_header) names_ = layout_.header = last.fields;
      if (heading.guessed && !options_.header) {
        reading_.note(absl::StrCat("Read ", excerpt(last.text),
                                   " as a header; --no-header reads it as an edge."));
      }
    }
    if (names_.empty() && options_.header != false) take_commented_header();
    // The programs that write a table with a header put no comments below it.
    const bool numeric = !rows_.empty() && all_in(0, is_count);
    if (heading.has_header && layout_.dialect.delimiter != ' ' && !numeric) {
      layout_.dialect.label_marks = "#%";
    }
  }

  // SNAP and NumPy write the header as the last comment.
  void take_commented_header() {
    const std::vector<std::string_view> comments = leading_comments(reading_.text.view());
    if (comments.empty() || rows_.empty()) return;
    RowReader row(comments.back(), layout_.dialect);
    if (!row.next() || row.fields().size() != rows_[0].fields.size()) return;
    const std::vector<std::string> names(row.fields().begin(), row.fields().end());
    const bool usual = has_pair(names, ColumnPair::Kind::kOpposites);
    if (usual || !std::ranges::all_of(options_.columns, is_count)) names_ = names;
  }

  // R names every column but that of the row names, and pandas gives it a name that blanks hide.
  // Rows with a weight that the header leaves out are as wide.
  bool has_row_names() const {
    if (names_[0].empty() || !is_distinct(0)) return false;
    if (rows_[0].text.starts_with('"')) return true;
    if (!first_column_counts(true)) return false;
    return is_blank(*first_row_) || !all_in(1, is_count) ||
           (first_column_counts(false) && rows_[0].fields[0] == "1" && all_in(2, is_count));
  }

  // Whether a first column of 0, 1, 2 and so on is more likely to number rows than to hold nodes.
  bool counts_rows() const {
    constexpr std::size_t kBeyondChance = 8;
    if (all_in(1, std::not_fn(is_number)) && all_in(2, std::not_fn(is_number)))
      return !all_in(2, starts_remark);
    const auto is_path = [](const SampleRow& a, const SampleRow& b) {
      return a.fields[1] == b.fields[0];
    };
    const auto is_first = [&](const std::string& field) { return field == rows_[0].fields[2]; };
    return rows_.size() >= kBeyondChance && all_in(2, is_count) && !all_in(2, is_first) &&
           std::ranges::adjacent_find(rows_, std::not_fn(is_path)) != rows_.end();
  }

  void set_width() {
    std::size_t least = rows_.empty() ? 2 : rows_[0].fields.size();
    for (const SampleRow& row : rows_) least = std::min(least, width_of(row));
    if (has_names() && !rows_.empty() && least == names_.size() + 1 && has_row_names()) {
      names_.insert(names_.begin(), "");
      reading_.note(
          "The header is one name short, so the first column was taken for row names; "
          "--columns 1,2 reads it as a node.");
    }
    layout_.width = std::max<std::size_t>({2, least, names_.size()});
    if (!layout_.header.empty() && has_names() && layout_.dialect.delimiter != ' ') {
      layout_.surplus = Surplus::kRefused;
    } else if (!options_.columns.empty()) {
      layout_.surplus = Surplus::kIgnored;
    }
    // Labels that all hold a delimiter make every row too wide, and must not set the width.
    if (has_names() && least > names_.size() && !all_in(names_.size(), is_number) &&
        options_.columns.empty()) {
      layout_.width = names_.size();
    }
    reading_.info.header = names_;
  }

  absl::Status use_asked_columns() {
    if (options_.columns.size() < 2 || options_.columns.size() > 3) {
      return reading_.text.error("--columns takes two endpoints, and perhaps a weight");
    }
    std::vector<std::size_t> columns;
    for (const std::string& asked : options_.columns) {
      auto name = std::ranges::find(names_, asked);
      if (name == names_.end()) name = std::ranges::find(names_, lowered(asked), lowered);
      if (const std::uint64_t number = parse_count(asked).value_or(0);
          number > 0 && number <= kMaxRowBytes) {
        columns.push_back(number - 1);
      } else if (name != names_.end() && !is_count(asked)) {
        columns.push_back(name - names_.begin());
      } else {
        return error(absl::StrCat("there is no column ", excerpt(asked),
                                  "; --columns takes names from the header, or numbers from 1"));
      }
    }
    if (std::ranges::any_of(columns, [&](auto c) { return std::ranges::count(columns, c) > 1; })) {
      return reading_.text.error("--columns names one column twice");
    }
    layout_.source = columns[0];
    layout_.target = columns[1];
    if (columns.size() == 3) layout_.weight = columns[2];
    const auto has_weight = [&](const SampleRow& row) {
      return row.fields.size() > columns.back();
    };
    if (layout_.weight && columns[2] >= names_.size() && !rows_.empty() &&
        std::ranges::none_of(rows_, has_weight)) {
      return error(absl::StrCat("there is no column ", columns[2] + 1, " to hold a weight"));
    }
    return absl::OkStatus();
  }

  absl::Status use(std::size_t source, std::size_t target, bool guessed) {
    const bool lacks_an_end =
        is_one_of(name_key(names_[source]), {"", "edgeid", "weight"}) ||
        name_key(names_[target]) == "weight" ||
        (name_key(names_[source]) == "id" && name_key(names_[target]) == "source");
    if (lacks_an_end) return error(absl::StrCat("the header names only one endpoint", kNameThem));
    layout_.source = source;
    layout_.target = target;
    if (guessed) {
      reading_.note(absl::StrCat("Took ", excerpt(names_[source]), " and ", excerpt(names_[target]),
                                 " for the endpoints; --columns names others."));
    }
    return absl::OkStatus();
  }

  absl::Status choose_named_columns() {
    std::vector<ColumnPair> pairs = paired_columns(names_);
    if (!pairs.empty() && pairs[0].kind == ColumnPair::Kind::kStandard) {
      return use(pairs[0].source, pairs[0].target, false);
    }
    if (name_key(names_[0]) == "id" && name_key(names_[1]) == "label" && pairs.empty()) {
      return error(absl::StrCat("this looks like a table of nodes, and not of edges", kNameThem));
    }
    if (names_.size() == 2) return use(0, 1, false);

    std::vector<std::size_t> open;  // the columns that may hold nodes
    for (std::size_t i = 0; i < names_.size(); ++i) {
      const bool index =
          i == 0 && names_an_index(names_[i]) && (names_[i].empty() || is_distinct(i));
      const bool dates = !rows_.empty() && all_in(i, is_date);
      if (!index && !dates && !names_an_attribute(names_[i])) open.push_back(i);
    }
    if (open.size() == 1 && open[0] == 1 && !names_[0].empty()) return use(0, 1, true);
    std::erase_if(pairs, [&](const ColumnPair& pair) {
      return std::ranges::count(open, pair.source) + std::ranges::count(open, pair.target) < 2;
    });
    for (const ColumnPair& pair : pairs) {
      if (std::max(pair.source, pair.target) == open[1])
        return use(pair.source, pair.target, false);
    }
    if (pairs.size() == 1) return use(pairs[0].source, pairs[0].target, true);
    if (open.size() == 2) return use(open[0], open[1], open[1] != 1);
    if (pairs.empty() && open.size() > 2 &&
        all_in(open[0], is_count) == all_in(open[1], is_count)) {
      return use(open[0], open[1], true);
    }
    return error(absl::StrCat("the header does not show which columns hold the nodes", kNameThem));
  }

  absl::Status choose_bare_columns() {
    if (rows_.empty() || layout_.width < 3) return absl::OkStatus();
    const auto is_arrow = [](std::string_view field) {
      return is_one_of(field, {"-", "--", "->", "-->", "<->", "=>", "→"});
    };
    if (all_in(1, is_arrow) || extension_of(reading_.text.plain_name()) == "sif") {
      layout_.target = 2;
      layout_.width = 3;
      layout_.surplus = Surplus::kRefused;
      return absl::OkStatus();
    }
    if (has_ends_elsewhere(rows_)) {
      return error(
          absl::StrCat("the same labels come in other columns than the first two, or a "
                       "label with a delimiter lacks its quotes",
                       kNameThem));
    }
    if (rows_.size() < 3) return absl::OkStatus();
    const bool counts = first_column_counts(false);
    if (all_in(0, is_date) || (counts && counts_rows())) {
      return error(absl::StrCat("the first column seems to hold row numbers or dates", kNameThem));
    }
    if (counts && all_in(2, is_count)) {
      reading_.note(
          "The first column was read as a node, though it counts up like row numbers; "
          "--columns 2,3 skips it.");
    }
    return absl::OkStatus();
  }

  absl::Status choose_weight() {
    const auto is_free = [&](std::size_t column) {
      return column != layout_.source && column != layout_.target;
    };
    if (const auto named = weight_column(names_); named && is_free(*named)) {
      layout_.weight = named;
    } else if (names_.size() <= 2 && std::max(layout_.source, layout_.target) == 1) {
      const bool has_words = std::ranges::any_of(rows_, [](const SampleRow& row) {
        return row.fields.size() > 2 && !row.fields[2].empty() && !is_number(row.fields[2]) &&
               !starts_remark(row.fields[2]);
      });
      if (!has_words || options_.min_weight) layout_.weight = 2;
    } else if (options_.min_weight && layout_.width > 2) {
      return error("--min-weight needs to know the weight's column; name it third in --columns");
    }
    return absl::OkStatus();
  }

  Reading& reading_;
  const ReadOptions& options_;
  EdgeLayout layout_;
  std::span<const SampleRow> rows_;  // those that are edges
  std::vector<std::string> names_;   // one for each column, if there is a header
  const char* first_row_ = nullptr;
};

}  // namespace

std::vector<std::string_view> leading_comments(std::string_view text) {
  constexpr std::size_t kMost = 1000;
  std::vector<std::string_view> comments;
  while (comments.size() < kMost) {
    take_while(text, is_space);
    if (take_while(text, [](char c) { return c == '#' || c == '%'; }).empty()) break;
    comments.push_back(trimmed(take_line(text)));
  }
  return comments;
}

absl::StatusOr<EdgeLayout> find_layout(Reading& reading) { return LayoutFinder(reading).find(); }

}  // namespace moses
