// The layouts that are rows of fields.
#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "graph/runtime/hash_table.h"
#include "io/cover/levels.h"
#include "io/cover/reading.h"
#include "io/message.h"
#include "io/table/cells.h"
#include "io/text/fields.h"
#include "io/text/lines.h"

namespace moses {
namespace {

// A line such as `#cats #dogs` is a community if those are nodes, and otherwise a comment.
bool names_only_nodes(std::string_view line, char delimiter, const LabelIndex& labels) {
  RowReader row(line, {.delimiter = delimiter});
  return row.next() && std::ranges::all_of(row.fields(), [&](std::string_view field) {
           return labels.knows(field);
         });
}

// Removes the empty lines and the comments that `text` begins with. Returns how many of those
// comments could be communities, having no space after the mark.
std::size_t skip_comments(std::string_view& text, char delimiter, const LabelIndex& labels) {
  std::size_t doubtful = 0;
  for (std::string_view rest = text; !rest.empty(); text = rest) {
    std::string_view line = trimmed(take_line(rest));
    if (line.find_first_not_of(delimiter) == std::string_view::npos) continue;
    if (!starts_comment(line) || names_only_nodes(line, delimiter, labels)) break;
    doubtful += take_word(line).find_first_not_of("#%") != std::string_view::npos ? 1 : 0;
  }
  return doubtful;
}

std::optional<double> number_in(std::string_view cell) {
  double value = 0;
  if (!absl::SimpleAtod({cell.data(), cell.size()}, &value) || !std::isfinite(value)) return {};
  return value;
}

// Gathers members under their communities' names.
class NamedCommunities {
 public:
  void add(std::string_view name, NodeId v) {
    if (is_missing(name)) return;
    const auto [entry, is_new] = positions_.try_emplace(std::string(name), communities_.size());
    if (is_new) communities_.push_back({.number = number_in(name), .members = {}});
    communities_[entry->second].members.push_back(v);
  }

  // The delimiter may have cut a list in brackets into several cells.
  void add_each(std::string_view list, NodeId v) {
    if (is_missing(list)) return;
    const bool is_part = !is_bracketed(list) && list.find_first_of("[{'") == 0;
    for (const std::string_view name : split_list(list, is_part ? " ,;|[]{}'" : kListMarks))
      add(name, v);
  }

  // In order of their numbers if all have one, so that a table reads as it was written.
  Cover take() {
    if (std::ranges::all_of(communities_, [](const Entry& c) { return c.number.has_value(); })) {
      std::ranges::stable_sort(communities_, {}, &Entry::number);
    }
    Cover cover;
    for (Entry& community : communities_) cover.push_back(std::move(community.members));
    return cover;
  }

  // Of those that were taken. Zero is no id.
  StableIds ids() const {
    StableIds ids;
    for (const auto& [number, members] : communities_) {
      const bool is_id = number && *number >= 1 && *number <= StableIds::kLargest &&
                         *number == std::floor(*number);
      ids.values.push_back(is_id ? static_cast<std::uint64_t>(*number) : 0);
    }
    return ids;
  }

 private:
  struct Entry {
    std::optional<double> number;
    Community members;
  };
  HashMap<std::string, std::size_t> positions_;
  std::vector<Entry> communities_;
};

std::string_view without_formula_guard(std::string_view cell, char delimiter,
                                       const LabelIndex& labels) {
  const bool guarded =
      (delimiter == ',' || delimiter == ';') && cell.starts_with('\'') && is_formula(cell);
  return guarded ? (labels.knows(cell) && !labels.knows(cell.substr(1)) ? cell : cell.substr(1))
                 : cell;
}

// What is wrong with a row of a table, or nothing.
std::string fault_in(const RowReader& rows, const TableShape& shape, const LabelIndex& labels) {
  const std::span<const std::string_view> cells = rows.fields();
  if (shape.node >= cells.size() ||
      (cells[shape.node].empty() && rows.row().find("\"\"") == std::string_view::npos)) {
    return "the row names no node";
  }
  for (const std::size_t i : {shape.node, shape.community}) {
    if (i < cells.size() && is_error_value(cells[i]) && !is_missing(cells[i]) &&
        !labels.knows(cells[i]))
      return absl::StrCat(excerpt(cells[i]), " is a spreadsheet's error; mend or remove the row");
  }
  for (std::size_t i = std::max<std::size_t>(shape.columns, 2); i < cells.size(); ++i) {
    if (cells[i].empty()) continue;
    if (shape.columns > 0) {
      return absl::StrCat("the row has more fields than the header's ", shape.columns,
                          "; put a label that holds the delimiter in double quotes");
    }
    if (!shape.lists && !is_list(cells[i]) && !is_missing(cells[i])) {
      return "cannot tell which fields name communities; add a header with the columns 'node' "
             "and 'community'";
    }
  }
  return "";
}

}  // namespace

absl::StatusOr<Cover> read_plain(CoverReading& reading, char delimiter, bool named) {
  Cover cover;
  std::string_view rest = reading.text.view();
  std::size_t doubtful = 0;
  while (true) {
    doubtful += skip_comments(rest, delimiter, reading.labels);
    RowReader row(rest, {.delimiter = delimiter});
    if (!row.next()) {
      if (row.fault().empty()) break;
      return reading.text.error_at(row.row().data(), row.fault());
    }
    Community& community = cover.emplace_back();
    for (const std::string_view label : row.fields().subspan(named ? 1 : 0)) {
      // A spreadsheet pads short rows with empty fields.
      if (label.empty() && delimiter != ' ') continue;
      community.push_back(reading.labels.node(label, row.row().data()));
    }
    if (community.empty()) cover.pop_back();
    rest = row.rest();
  }
  if (doubtful > 0) {
    reading.notes.push_back(absl::StrCat("Lines that start with # or % (", doubtful,
                                         ") were taken as comments; put such a label in quotes."));
  }
  return cover;
}

absl::StatusOr<Cover> read_table(CoverReading& reading, const TableShape& shape) {
  NamedCommunities communities;
  LevelRows levels(reading, shape);
  RowReader rows(shape.body, {.delimiter = shape.delimiter});
  while (rows.next()) {
    const std::span<const std::string_view> cells = rows.fields();
    if (starts_comment(rows.row()) && !reading.labels.knows(cells[0])) {
      // Below a header, a full row is data even if its label starts with a mark.
      const bool lone_mark = shape.delimiter == ' ' && cells[0].size() == 1;
      if (cells.size() != shape.columns || lone_mark) continue;
    }
    if (const std::string fault = fault_in(rows, shape, reading.labels); !fault.empty()) {
      return reading.text.error_at(rows.row().data(), fault);
    }
    if (!levels.takes(cells)) continue;
    const NodeId v = reading.labels.node(
        without_formula_guard(cells[shape.node], shape.delimiter, reading.labels),
        rows.row().data());
    const std::size_t end = shape.columns == 0 ? cells.size() : shape.community + 1;
    for (std::size_t i = shape.community; i < std::min(end, cells.size()); ++i) {
      const std::string_view cell = shape.paths ? cells[i].substr(0, cells[i].find(':')) : cells[i];
      shape.lists || is_list(cell) ? communities.add_each(cell, v) : communities.add(cell, v);
    }
  }
  if (!rows.fault().empty()) return reading.text.error_at(rows.row().data(), rows.fault());
  if (absl::Status status = levels.finish(); !status.ok()) return status;
  if (shape.paths)
    reading.notes.emplace_back("Took the top level of the tree for the communities.");
  Cover cover = communities.take();
  reading.table_ids = communities.ids();
  return cover;
}

absl::StatusOr<Cover> read_partition(CoverReading& reading, const PajekPartition& partition,
                                     char delimiter, NodeId first) {
  NamedCommunities communities;
  std::uint64_t count = 0;
  RowReader rows(partition.body, cover_dialect(delimiter));
  while (rows.next()) {
    for (const std::string_view cell : rows.fields()) {
      if (cell.starts_with('*'))
        return reading.text.error_at(rows.row().data(),
                                     "expected a community's number; is this a graph?");
      if (!cell.empty())
        communities.add(cell,
                        reading.labels.node(std::to_string(first + count++), rows.row().data()));
    }
  }
  if (!rows.fault().empty()) return reading.text.error_at(rows.row().data(), rows.fault());
  if (count != partition.nodes) {
    return reading.text.error(absl::StrCat("expected a community for each of ",
                                           count_of(partition.nodes, "node"), ", but found ",
                                           count));
  }
  reading.notes.push_back(absl::StrCat(
      "The file names no node, so its numbers were taken for the communities of the nodes ", first,
      ", ", first + 1, " and so on."));
  return communities.take();
}

}  // namespace moses
