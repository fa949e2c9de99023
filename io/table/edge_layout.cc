#include "io/table/edge_layout.h"

#include <algorithm>
#include <array>
#include <functional>
#include <span>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/table/cells.h"
#include "io/table/column_names.h"
#include "io/table/column_signs.h"
#include "io/text/limits.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

constexpr const char* kNameThem = "; name the two endpoints with --columns";

absl::Status error(const std::string& cause) { return absl::InvalidArgumentError(cause); }

// NetworkX writes its attributes straight after the endpoints, so any more fields are split labels.
std::size_t width_of(const SampleRow& row) {
  const bool has_attributes =
      row.text.ends_with('}') && (contains(row.text, " {'") || row.text.ends_with(" {}"));
  return has_attributes ? 2 : row.fields.size();
}

// Gephi's column "Type" gives each edge's direction.
bool says(const SampleRow& row, std::string_view word) {
  return std::ranges::count(row.fields, word, lowered) > 0;
}

class LayoutFinder {
 public:
  LayoutFinder(const Sample& sample, const Heading& heading, const ReadOptions& options,
               InputInfo& info)
      : options_(options),
        info_(info),
        layout_{.body = sample.below(heading.size()),
                .dialect = sample.dialect,
                .min_weight = options.min_weight,
                .keeps_weights = options.keep_weights != KeepWeights::kNo},
        rows_(Rows(sample.rows).subspan(heading.size())),
        names_(heading.names) {
    note_heading(sample, heading, info);
    // A comment that names the columns, or stands above one that does, is no edge.
    if (heading.size() == 0 && has_names())
      layout_.body.remove_prefix(rows_[0].text.data() - layout_.body.data());
    if (!heading.has_header) return;
    layout_.header = names_;
    header_is_indented_ = sample.rows[heading.titles].text.find_first_of(" \t") == 0;
    // The programs that write a table with a header put no comments below it.
    const bool numeric = !rows_.empty() && all_in(0, is_count);
    if (layout_.dialect.delimiter != ' ' && !numeric) layout_.dialect.label_marks = "#%";
  }

  absl::StatusOr<EdgeLayout> find() && {
    set_width();
    absl::Status status = !options_.columns.empty() ? use_asked_columns()
                          : has_names()             ? choose_named_columns()
                                                    : choose_bare_columns();
    if (!status.ok()) return status;
    if (options_.columns.empty() && has_stray_marks(rows_, layout_.source, layout_.target)) {
      return error(absl::StrCat("the punctuation in rows such as ", excerpt(rows_[0].text),
                                " would become part of the labels; remove it, also from an "
                                "adjacency list, or insist with --columns"));
    }
    if (options_.columns.size() < 3) {
      if (absl::Status found = choose_weight(); !found.ok()) return found;
    }
    info_.directed = !rows_.empty() && has_names() && says(rows_[0], "directed");
    layout_.is_undirected =
        !rows_.empty() && has_names() &&
        std::ranges::all_of(rows_, [](const SampleRow& row) { return says(row, "undirected"); });
    layout_.may_have_two_modes = may_have_two_modes();
    return std::move(layout_);
  }

 private:
  bool has_names() const { return names_.size() >= 2; }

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

  // R names every column but that of the row names, and pandas gives it a name that blanks hide.
  // Rows with a weight that the header leaves out are as wide.
  bool has_row_names() const {
    if (names_[0].empty() || !is_distinct(0)) return false;
    if (rows_[0].text.starts_with('"')) return true;
    if (!first_column_counts(true)) return false;
    return header_is_indented_ || !all_in(1, is_count) ||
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

  // The names speak of two kinds; or they are no pair, and a row would join a node to itself.
  bool may_have_two_modes() const {
    const std::size_t source = layout_.source;
    const std::size_t target = layout_.target;
    if (std::max(source, target) >= names_.size() || !all_in(source, is_count) ||
        !all_in(target, is_count) ||
        !paired_columns(std::array{names_[source], names_[target]}).empty())
      return false;
    return name_two_kinds(names_[source], names_[target]) ||
           std::ranges::any_of(rows_, [&](const SampleRow& row) {
             return row.fields[source] == row.fields[target];
           });
  }

  void set_width() {
    std::size_t least = rows_.empty() ? 2 : rows_[0].fields.size();
    for (const SampleRow& row : rows_) least = std::min(least, width_of(row));
    if (has_names() && !rows_.empty() && least == names_.size() + 1 && has_row_names()) {
      names_.insert(names_.begin(), "");
      info_.notes.emplace_back(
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
    info_.header = names_;
  }

  absl::Status use_asked_columns() {
    if (options_.columns.size() < 2 || options_.columns.size() > 3) {
      return error("--columns takes two endpoints, and perhaps a weight");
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
      return error("--columns names one column twice");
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
      info_.notes.emplace_back(absl::StrCat("Took ", excerpt(names_[source]), " and ",
                                            excerpt(names_[target]),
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
      const bool dates = !rows_.empty() && all_in(i, is_date_or_time);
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
    // Databases name both ends in several ways, some of which have gaps.
    for (const ColumnPair& pair : pairs) {
      if (mentions_a_node(names_[pair.source]) && all_in(pair.source, std::not_fn(is_missing)) &&
          all_in(pair.target, std::not_fn(is_missing))) {
        return use(pair.source, pair.target, true);
      }
    }
    if (pairs.empty() && open.size() > 2 && !time_among_ends(rows_, {open[0], open[1], open[2]}) &&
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
    if (all_in(1, is_arrow)) {
      layout_.target = 2;
      layout_.width = 3;
      layout_.surplus = Surplus::kRefused;
      return absl::OkStatus();
    }
    if (has_ends_elsewhere(rows_)) {
      return error(
          absl::StrCat("the same labels come in other columns than the first two, or a "
                       "label with a delimiter lacks its quotes",
                       kNameThem, ", or say --input-format sif"));
    }
    if (rows_.size() < 3) return absl::OkStatus();
    const bool counts = first_column_counts(false);
    if (all_in(0, is_date_or_time) || (counts && counts_rows())) {
      return error(absl::StrCat("the first column seems to hold row numbers or dates", kNameThem,
                                ", or say --input-format adjlist if each row lists neighbours"));
    }
    if (const std::optional<std::size_t> time = time_among_ends(rows_, {0, 1, 2})) {
      return error(absl::StrCat(
          "column ", *time + 1, " seems to hold times or weights, and not nodes; ", "--columns ",
          *time == 0 ? "2,3" : "1,3", " skips it, and --columns 1,2 reads it as a node"));
    }
    if (counts && all_in(2, is_count)) {
      info_.notes.emplace_back(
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
      const auto words = std::ranges::count_if(rows_, [](const SampleRow& row) {
        return row.fields.size() > 2 && !row.fields[2].empty() && !is_number(row.fields[2]) &&
               !starts_remark(row.fields[2]);
      });
      // Whoever asks for weights must hear of a few bad ones, and not get none.
      const bool are_faults =
          options_.keep_weights == KeepWeights::kYes && 2 * words < std::ssize(rows_);
      if (words == 0 || are_faults || options_.min_weight) layout_.weight = 2;
      layout_.drops_zeros = options_.columns.empty() && !may_count_time(rows_, 2);
    } else if (options_.min_weight && layout_.width > 2) {
      return error("--min-weight needs to know the weight's column; name it third in --columns");
    }
    return absl::OkStatus();
  }

  const ReadOptions& options_;
  InputInfo& info_;
  EdgeLayout layout_;
  Rows rows_;                       // those that are edges
  std::vector<std::string> names_;  // one for each column, if there is a header
  bool header_is_indented_ = false;
};

}  // namespace

absl::StatusOr<EdgeLayout> find_edge_layout(const Sample& sample, const Heading& heading,
                                            const ReadOptions& options, InputInfo& info) {
  return LayoutFinder(sample, heading, options, info).find();
}

}  // namespace moses
