// The sign of a neighbour, as against a weight or a part of a label, is that it is a node
// elsewhere.
#include "io/table/list_layout.h"

#include <algorithm>
#include <functional>
#include <set>
#include <string>

#include "io/table/cells.h"
#include "io/table/column_names.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

using LabelSet = std::set<std::string_view>;

struct Share {
  std::size_t hits = 0;
  std::size_t all = 0;

  void add(bool hit) {
    hits += hit;
    ++all;
  }
  bool is_some() const { return hits > 0 && 4 * hits >= all; }
  bool is_most() const { return 2 * hits > all; }
};

LabelSet column_of(Rows rows, std::size_t column) {
  LabelSet labels;
  for (const SampleRow& row : rows) {
    if (column < row.fields.size()) labels.emplace(row.fields[column]);
  }
  return labels;
}

// A survey's "name, friend 1, friend 2, friend 3".
bool numbers_its_choices(const std::vector<std::string>& names) {
  if (names.size() < 4) return false;
  std::string stem = name_key(names[1]);
  if (!stem.empty()) stem.pop_back();
  for (std::size_t i = 1; i < names.size(); ++i) {
    if (name_key(names[i]) != stem + std::to_string(i)) return false;
  }
  return !stem.empty();
}

bool repeats_a_field(const SampleRow& row) {
  LabelSet seen;
  return std::ranges::any_of(row.fields, [&](const std::string& field) {
    return !is_missing(field) && !seen.emplace(field).second;
  });
}

// A large list's first rows seldom name each other, but they are in order.
bool is_in_order(Rows rows) {
  const auto is_numeric = [](const SampleRow& row) {
    return std::ranges::all_of(row.fields, is_number);
  };
  return std::ranges::all_of(rows, is_numeric) &&
         std::ranges::is_sorted(rows, {},
                                [](const SampleRow& row) { return *parse_real(row.fields[0]); });
}

// Whether the later fields are mostly nodes, and the second ones mostly have rows of their own.
bool is_closed(Rows rows, const LabelSet& heads) {
  const LabelSet seconds = column_of(rows, 1);
  Share second;
  Share later;
  for (const SampleRow& row : rows) {
    for (std::size_t i = 1; i < row.fields.size(); ++i) {
      const std::string& field = row.fields[i];
      if (is_missing(field)) continue;
      i == 1 ? second.add(heads.contains(field))
             : later.add(heads.contains(field) || seconds.contains(field));
    }
  }
  return second.is_most() && later.is_most();
}

// Weights would not rise beyond the neighbour before them, row after row, and stay among the ids.
bool lists_in_order(Rows rows) {
  std::uint64_t last_id = 0;
  std::vector<std::uint64_t> later;
  for (const SampleRow& row : rows) {
    if (!std::ranges::all_of(row.fields, is_count) ||
        !std::ranges::is_sorted(std::span(row.fields).subspan(1), {}, parse_count))
      return false;
    for (std::size_t i = 0; i < row.fields.size(); ++i) {
      const std::uint64_t number = parse_count(row.fields[i]).value_or(0);
      if (i < 2) last_id = std::max(last_id, number);
      if (i >= 2) later.push_back(number);
    }
  }
  Share among_ids;
  for (const std::uint64_t number : later) among_ids.add(number <= last_id + 1);
  return later.size() >= 2 && among_ids.is_most();
}

// Some lists give each neighbour a weight, or put the number of neighbours first.
bool may_hold_more_than_nodes(Rows rows) {
  return std::ranges::all_of(rows,
                             [](const SampleRow& row) {
                               return row.fields.size() % 2 == 1 && is_number(row.fields.back());
                             }) ||
         std::ranges::all_of(rows, [](const SampleRow& row) {
           return row.fields.size() > 1 && parse_count(row.fields[1]) == row.fields.size() - 2;
         });
}

Evidence weigh_fields(Rows rows, const std::vector<std::string>& names) {
  std::set<std::size_t> widths;
  for (const SampleRow& row : rows) widths.insert(row.fields.size());
  if (rows.size() < 3 || *widths.rbegin() < 3) return Evidence::kNone;
  const LabelSet heads = column_of(rows, 0);
  const auto repeating = static_cast<std::size_t>(std::ranges::count_if(rows, repeats_a_field));
  if (heads.size() < rows.size() || heads.contains("") || 10 * repeating > rows.size())
    return Evidence::kNone;

  const bool closed = is_closed(rows, heads);
  if (names.size() >= *widths.rbegin()) {
    if (!numbers_its_choices(names)) return Evidence::kNone;
    return closed ? Evidence::kClear : Evidence::kPossible;
  }
  // An edge list's rows have two widths at most: with a weight, and without.
  if (widths.size() > 2 && (closed || is_in_order(rows))) {
    return may_hold_more_than_nodes(rows) ? Evidence::kPossible : Evidence::kClear;
  }
  if (widths.size() > 1 && lists_in_order(rows)) return Evidence::kPossible;
  // Small weights are the ids of nodes by chance.
  const bool has_weights =
      *widths.begin() != 2 && *widths.rbegin() == 3 && is_number(rows[0].fields.back());
  return closed && !has_weights ? Evidence::kPossible : Evidence::kNone;
}

Evidence weigh_cells(Rows rows, const EdgeLayout& edges, std::string_view mark) {
  const auto is_list = [&](std::string_view cell) {
    return contains(cell, mark) || (is_bracketed(cell) && mark == ",");
  };
  LabelSet nodes = column_of(rows, edges.source);
  const LabelSet targets = column_of(rows, edges.target);
  if (std::ranges::none_of(targets, is_list) || std::ranges::any_of(nodes, is_list))
    return Evidence::kNone;
  // "New York" and "Lee, Ann" are labels, unless each source has just one row, as in a list.
  const bool joins_words =
      (mark == " " || mark == ",") && !std::ranges::all_of(targets, is_bracketed);
  if (joins_words && nodes.size() < rows.size()) return Evidence::kNone;
  const bool numbered = std::ranges::all_of(nodes, is_count);
  std::ranges::remove_copy_if(targets, std::inserter(nodes, nodes.end()), is_list);

  std::set<std::size_t> lengths;
  Share lists;
  Share known;
  Share numbers;
  for (const std::string_view cell : targets) {
    const std::vector<std::string_view> items = split_list(cell, mark);
    lengths.insert(items.size());
    lists.add(is_list(cell));
    if (!is_list(cell)) continue;
    for (const std::string_view item : items) {
      known.add(nodes.contains(item));
      numbers.add(numbered && is_count(item));
    }
  }
  if (known.is_most() && (!joins_words || known.hits > 2)) return Evidence::kClear;
  // The parts of a compound id, as in "gi|7|ref", are always as many.
  const bool varies =
      lengths.size() > 2 || (lengths.size() > 1 && lists.is_some() && known.all > 0);
  const bool may_be_nodes = !joins_words || numbers.hits == numbers.all;
  return known.is_some() || (varies && may_be_nodes) ? Evidence::kPossible : Evidence::kNone;
}

}  // namespace

Candidate<ListLayout> weigh_as_lists(const Sample& sample, const Heading& heading,
                                     const EdgeLayout* edges) {
  const Rows rows = Rows(sample.rows).subspan(heading.size());
  Candidate<ListLayout> best{weigh_fields(rows, heading.names),
                             {sample.below(heading.size()), sample.dialect}};
  if (edges == nullptr) return best;
  for (const std::string_view mark : {";", "|", ",", " "}) {
    if (const Evidence found = weigh_cells(rows, *edges, mark); found > best.evidence) {
      best = {found,
              {edges->body, edges->dialect, edges->source, edges->target, mark,
               edges->drops_zeros || edges->min_weight ? edges->weight : std::nullopt}};
    }
  }
  return best;
}

}  // namespace moses
