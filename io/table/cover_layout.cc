#include "io/table/cover_layout.h"

#include <algorithm>
#include <array>
#include <functional>
#include <span>
#include <string>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "io/text/fields.h"
#include "io/text/lines.h"

namespace moses {
namespace {

constexpr std::array<char, 5> kDelimiters = {'\t', ',', ';', '|', ' '};

// Each list is in order of preference.
constexpr std::array<std::string_view, 10> kNodeColumns = {
    "node",  "nodeid", "vertex",    "vertexid", "id",
    "label", "name",   "nodelabel", "nodename", "member"};
constexpr std::array<std::string_view, 11> kCommunityColumns = {
    "communities", "community", "communityid", "cluster",    "clusterid",      "module",
    "moduleid",    "group",     "groupid",     "membership", "modularityclass"};
constexpr std::size_t kLongestColumnName = 24;
constexpr std::size_t kLeastRowsOfTable = 6;

std::string_view first_word(std::string_view text) {
  take_while(text, absl::ascii_isspace);
  return take_while(text, [](char c) { return !absl::ascii_isspace(c); });
}

bool is_named(std::string_view field, std::string_view name) {
  if (field.size() < name.size() || field.size() > kLongestColumnName) return false;
  for (const char c : field) {
    if (c == ' ' || c == '_' || c == '-' || c == '.') continue;
    if (!name.starts_with(absl::ascii_tolower(c))) return false;
    name.remove_prefix(1);
  }
  return name.empty();
}

std::optional<std::size_t> find_column(std::span<const std::string_view> header,
                                       std::span<const std::string_view> names) {
  for (const std::string_view name : names) {
    for (std::size_t i = 0; i < header.size(); ++i) {
      if (is_named(header[i], name)) return i;
    }
  }
  return std::nullopt;
}

// What the first rows look like when split at one delimiter.
struct Split {
  std::size_t cuts = 0;
  std::size_t labels = 0;  // fields that are known labels
  bool all_labels = true;
  std::size_t bare_spaces = 0;  // within fields that are not in quotes
  bool spaced_words = false;    // a field holds a space, and is more than a list of numbers
};

bool is_quoted(std::string_view field, std::string_view row) {
  const bool verbatim = std::less_equal()(row.data(), field.data()) &&
                        std::less_equal()(field.data(), row.data() + row.size());
  return !verbatim || row.substr(0, field.data() - row.data()).ends_with('"');
}

Split split_head(std::string_view text, char delimiter, IsLabel is_label) {
  Split split;
  RowReader rows(text, cover_dialect(delimiter));
  for (std::size_t row = 0; row < kHeadRows && rows.next(); ++row) {
    split.cuts += rows.fields().size() - 1;
    for (const std::string_view field : rows.fields()) {
      if (field.empty()) continue;
      const bool known = is_label(field);
      split.labels += known ? 1 : 0;
      split.all_labels = split.all_labels && known;
      const std::size_t spaces = std::ranges::count(field, ' ');
      split.bare_spaces += is_quoted(field, rows.row()) ? 0 : spaces;
      if (spaces > 0 && field.find_first_not_of("0123456789 ") != std::string_view::npos) {
        split.spaced_words = true;
      }
    }
  }
  return rows.fault().empty() ? split : Split{.all_labels = false};
}

// Whether all words hold the mark equally often, as coordinates such as 1,2 do.
bool is_part_of_words(std::string_view text, char mark) {
  std::optional<std::ptrdiff_t> usual;
  RowReader rows(text, cover_dialect(' '));
  for (std::size_t row = 0; row < kHeadRows && rows.next(); ++row) {
    for (const std::string_view word : rows.fields()) {
      const std::ptrdiff_t count = std::ranges::count(word, mark);
      if (std::exchange(usual, count).value_or(count) != count) return false;
    }
  }
  return rows.fault().empty();
}

}  // namespace

bool is_marked_plain(std::string_view text) {
  if (!text.starts_with('"')) return false;
  RowReader rows(text, {.delimiter = ' '});
  for (std::size_t row = 0; row < kHeadRows && rows.next(); ++row) {
    std::string needed;
    bool first = true;
    for (const std::string_view label : rows.fields()) {
      const bool quoted = std::exchange(first, false) && (row == 0 || starts_comment(label));
      quoted ? append_quoted(needed, label) : append_field(needed, label, ' ');
    }
    if (std::ranges::count(rows.row(), '"') != std::ranges::count(needed, '"')) return false;
  }
  return rows.fault().empty();
}

bool begins_as_json(std::string_view text, IsLabel is_label) {
  const std::string_view word = first_word(text);
  if (word.find_first_of("[{") != 0) return false;
  // A lone bracket opens indented JSON, even if a node has that name.
  return word.size() == 1 || !is_label(word);
}

bool begins_as_xml(std::string_view text, IsLabel is_label) {
  const std::string_view word = first_word(text);
  return (word == "<?xml" || word.starts_with("<graphml") || word.starts_with("<gexf")) &&
         !is_label(word);
}

std::optional<TableShape> find_header(std::string_view text) {
  for (const char delimiter : kDelimiters) {
    RowReader rows(text, cover_dialect(delimiter));
    for (std::size_t row = 0; row < kHeadRows && rows.next(); ++row) {
      const std::span<const std::string_view> header = rows.fields();
      // Words such as "group" and "name" may well be the nodes of one community.
      if (delimiter == ' ' && header.size() > 4) break;
      const std::optional<std::size_t> community = find_column(header, kCommunityColumns);
      const std::optional<std::size_t> node =
          community ? find_column(header, kNodeColumns) : std::nullopt;
      if (!node || (delimiter == ' ' && std::max(*node, *community) > 1)) continue;
      return TableShape{.body = rows.rest(),
                        .delimiter = delimiter,
                        .columns = header.size(),
                        .node = *node,
                        .community = *community,
                        .lists = is_named(header[*community], "communities")};
    }
  }
  return std::nullopt;
}

Delimiter find_delimiter(std::string_view text, IsLabel is_label) {
  const Split words = split_head(text, ' ', is_label);
  Delimiter spaces;
  if (words.all_labels || is_marked_plain(text)) return spaces;
  for (const char mark : std::span(kDelimiters).first(kDelimiters.size() - 1)) {
    const Split split = split_head(text, mark, is_label);
    if (split.cuts == 0) continue;
    if (split.all_labels || split.labels > words.labels) return {.mark = mark};
    if (split.labels < words.labels) continue;
    if (mark == '\t') {
      if (split.spaced_words) return {.mark = mark};
    } else if (split.bare_spaces == 0 ||
               (split.cuts > split.bare_spaces && !is_part_of_words(text, mark))) {
      return {.mark = mark, .rival = split.bare_spaces == 0 ? '\0' : ' '};
    } else {
      spaces.rival = mark;
    }
  }
  return spaces;
}

// Such rows read as a plain cover too, and often without a stranger. They give themselves away: the
// first fields vary far more than the others.
bool looks_like_table(const Cover& rows) {
  absl::flat_hash_set<NodeId> firsts;
  absl::flat_hash_set<NodeId> others;
  std::size_t count = 0;
  bool pairs = true;
  for (const Community& row : rows) {
    if (row.empty()) continue;
    ++count;
    firsts.insert(row.front());
    others.insert(row.begin() + 1, row.end());
    pairs = pairs && row.size() <= 2;
    if (2 * others.size() > rows.size()) return false;
  }
  return count >= kLeastRowsOfTable && !others.empty() && 2 * others.size() <= firsts.size() &&
         (pairs || firsts.size() == count);
}

bool begins_as_plain_cover(std::string_view text) {
  // Numbers are the usual labels, and they cannot be mistaken.
  if (std::ranges::all_of(text, [](char c) { return c <= '9' && c != ',' && c != '\t'; })) {
    return true;
  }
  const auto no_label = [](std::string_view /*word*/) { return false; };
  return is_marked_plain(text) ||
         (!begins_as_json(text, no_label) && !begins_as_xml(text, no_label) && !find_header(text) &&
          find_delimiter(text, no_label).mark == ' ');
}

}  // namespace moses
