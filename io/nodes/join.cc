#include "io/nodes/join.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/nodes/attributes.h"
#include "io/table/cells.h"
#include "io/table/column_names.h"
#include "io/table/odd_labels.h"
#include "io/text/fields.h"
#include "io/text/limits.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"
#include "io/text/unicode.h"

namespace moses {
namespace {

constexpr std::size_t kNoRow = std::numeric_limits<std::size_t>::max();

std::size_t count_named(const Attribute& column, const NodeKeys& keys) {
  std::vector<bool> is_named(keys.labels().size());
  for (const std::string& cell : column.values) {
    if (const std::optional<NodeId> v = keys.find(cell)) is_named[*v] = true;
  }
  return std::count(is_named.begin(), is_named.end(), true);
}

bool numbers_the_rows(const Attribute& column) {
  const std::vector<std::string>& cells = column.values;
  const std::uint64_t first = cells.empty() ? 0 : parse_count(cells[0]).value_or(0);
  for (std::size_t row = 0; row < cells.size(); ++row) {
    if (first > 1 || parse_count(cells[row]) != first + row) return false;
  }
  return true;
}

// What pandas, R and databases put in front of a table.
bool is_row_index(const Attribute& column) {
  const std::string key = name_key(column.name);
  if (column.name.empty() || key.starts_with("unnamed"))
    return std::ranges::all_of(column.values, is_count);
  return !key.empty() && key != "id" && names_an_index(key) && numbers_the_rows(column);
}

// Row numbers, ranks and ages may all be labels too, so among the columns that name about as many
// nodes as any, the name decides.
absl::StatusOr<std::size_t> guess_key(Pool& pool, const std::vector<Attribute>& columns,
                                      const NodeKeys& keys, std::vector<std::string>& notes) {
  std::vector<std::size_t> named(columns.size());
  pool.for_each(columns.size(), 1,
                [&](std::size_t c) { named[c] = count_named(columns[c], keys); });
  for (std::size_t c = 1; c < columns.size(); ++c) {
    if (named[c] > 0 && names_a_node(columns[c].name) && is_row_index(columns[0])) named[0] = 0;
  }
  const std::size_t most = std::ranges::max(named);
  if (most == 0 && keys.labels().size() > 0) {
    return absl::InvalidArgumentError(absl::StrCat("no column holds the graph's labels, such as ",
                                                   excerpt(keys.labels()[0]),
                                                   "; the table needs one, spelt as in the graph"));
  }
  std::vector<std::size_t> likely;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (2 * named[c] >= most) likely.push_back(c);
  }
  const auto promise_of = [&](std::size_t c) {
    return std::pair(is_row_index(columns[c])        ? 0
                     : names_a_node(columns[c].name) ? 2
                                                     : 1,
                     named[c]);
  };
  std::ranges::stable_sort(likely, std::greater(), promise_of);
  if (promise_of(likely[0]).first == 0) {
    notes.emplace_back("Took the table's index for the nodes; --node-column names another column.");
  } else if (likely.size() > 1 && promise_of(likely[1]).first > 0 &&
             (likely[0] > 0 || named[likely[0]] < most)) {
    notes.push_back(absl::StrCat("Took the column ", excerpt(columns[likely[0]].name),
                                 " for the nodes, and not ", excerpt(columns[likely[1]].name),
                                 "; --node-column names another."));
  }
  return likely[0];
}

absl::StatusOr<std::size_t> find_key(const std::vector<Attribute>& columns,
                                     const std::string& key) {
  const auto named = std::ranges::find(
      columns, lowered(key), [](const Attribute& column) { return lowered(column.name); });
  if (named != columns.end()) return named - columns.begin();
  const std::uint64_t number = parse_count(key).value_or(0);
  if (number >= 1 && number <= columns.size()) return number - 1;
  return absl::InvalidArgumentError(
      absl::StrCat("--node-column names ", excerpt(key), ", but the table has no such column"));
}

// Each node's row, or kNoRow.
absl::StatusOr<std::vector<std::size_t>> find_rows(const Attribute& key, const NodeKeys& keys,
                                                   PlaceOf place_of,
                                                   std::vector<std::string>& notes) {
  std::vector<std::size_t> rows(keys.labels().size(), kNoRow);
  HashMap<std::string_view, std::size_t> strangers;
  std::size_t first_stranger = kNoRow;
  std::vector<std::size_t> keyless;
  for (std::size_t row = 0; row < key.values.size(); ++row) {
    const std::string& cell = key.values[row];
    const std::optional<NodeId> v = keys.find(cell);
    if (!v && (is_missing(cell) || is_error_value(cell))) {
      keyless.push_back(row);
      continue;
    }
    std::size_t& own = v ? rows[*v] : strangers.try_emplace(cell, kNoRow).first->second;
    if (own != kNoRow) {
      return absl::InvalidArgumentError(
          absl::StrCat("the node ", excerpt(cell), " has two rows, ", place_of(own), " and ",
                       place_of(row), "; keep one, or say with --node-column that ",
                       excerpt(key.name), " does not hold the nodes"));
    }
    own = row;
    if (!v) first_stranger = std::min(first_stranger, row);
  }
  if (!keyless.empty()) {
    notes.push_back(absl::StrCat("Left out ", count_of(keyless.size(), "row"),
                                 " of the table of nodes with no node in ", excerpt(key.name),
                                 ", from ", place_of(keyless[0]), "."));
  }
  if (!strangers.empty()) {
    notes.push_back(absl::StrCat("The graph lacks ", count_of(strangers.size(), "node"),
                                 " of the table, such as ", excerpt(key.values[first_stranger]),
                                 "."));
  }
  if (const auto missing = std::ranges::find(rows, kNoRow); missing != rows.end()) {
    notes.push_back(
        absl::StrCat("The table lacks ", count_of(std::ranges::count(rows, kNoRow), "node"),
                     " of the graph, such as ",
                     excerpt(keys.labels()[static_cast<NodeId>(missing - rows.begin())]), "."));
  }
  return rows;
}

void give_own_names(std::vector<Attribute>& columns) {
  HashSet<std::string> seen;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    std::string& name = columns[c].name;
    if (name.empty()) name = absl::StrCat("column ", c + 1);
    while (!seen.insert(name).second) absl::StrAppend(&name, " (", c + 1, ")");
  }
}

}  // namespace

NodeKeys::NodeKeys(const Labels& labels) : labels_(labels), nodes_(labels.size()) {
  for (NodeId v = 0; v < labels.size(); ++v) {
    nodes_.try_emplace(labels[v], v);
    all_ascii_ = all_ascii_ && std::ranges::all_of(labels[v], is_ascii);
  }
}

std::optional<NodeId> NodeKeys::find(std::string_view cell) const {
  auto found = all_ascii_ ? nodes_.find(cell) : find_however_accented(nodes_, cell);
  if (found == nodes_.end() &&
      (cell.ends_with(".0") || contains(cell, "e+") || contains(cell, "E+"))) {
    const double number = parse_real(cell).value_or(0.5);
    if (std::abs(number) < 0x1p53 && number == std::floor(number))
      found = nodes_.find(std::to_string(static_cast<std::int64_t>(number)));
  }
  if (found == nodes_.end() && cell.starts_with('\'') && is_formula(cell))
    found = nodes_.find(cell.substr(1));
  return found == nodes_.end() ? std::nullopt : std::optional(found->second);
}

absl::StatusOr<NodesFile> join_nodes(Pool& pool, std::vector<Attribute> columns,
                                     const NodeKeys& keys, const std::string& key, Gaps gaps,
                                     PlaceOf place_of) {
  if (columns.empty() || columns[0].values.empty())
    return absl::InvalidArgumentError("the table of nodes has no row");
  NodesFile file;
  const absl::StatusOr<std::size_t> place =
      key.empty() ? guess_key(pool, columns, keys, file.notes) : find_key(columns, key);
  if (!place.ok()) return place.status();
  const bool has_index = is_row_index(columns[0]);
  give_own_names(columns);
  const absl::StatusOr<std::vector<std::size_t>> rows =
      find_rows(columns[*place], keys, place_of, file.notes);
  if (!rows.ok()) return rows.status();

  for (std::size_t c = has_index ? 1 : 0; c < columns.size(); ++c) {
    std::vector<std::string> cells = std::move(columns[c].values);
    if (c == *place || std::ranges::all_of(cells, &std::string::empty)) continue;
    if (file.attributes.size() == kMaxAttributes) {
      file.notes.push_back(note_on_too_many_attributes());
      break;
    }
    std::vector<std::string> values(rows->size());
    pool.for_each(values.size(), Pool::kCheapGrain, [&](std::size_t v) {
      if ((*rows)[v] != kNoRow) values[v] = std::move(cells[(*rows)[v]]);
    });
    file.attributes.push_back({std::move(columns[c].name), std::move(values)});
    if (gaps == Gaps::kMayBeSpelt) clear_missing(file.attributes.back(), file.notes);
    if (auto note = note_on_odd_values(pool, file.attributes.back())) file.notes.push_back(*note);
  }
  const auto on_strays =
      pool.gather<std::string>(file.attributes.size(), 1, [&](std::size_t a, auto& out) {
        if (auto note = note_on_strays(file.attributes[a])) out.push_back(*note);
      });
  file.notes.insert(file.notes.end(), on_strays.begin(), on_strays.end());
  if (file.attributes.empty())
    return absl::InvalidArgumentError("the table has nothing but the nodes; add their attributes");
  return file;
}

}  // namespace moses
