#include "io/table/cover_layout.h"

#include <algorithm>
#include <array>
#include <functional>
#include <span>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "graph/runtime/hash_table.h"
#include "io/table/cells.h"
#include "io/table/sample.h"
#include "io/text/fields.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

constexpr std::array<char, 5> kCoverDelimiters = {'\t', ',', ';', '|', ' '};

// Each list is in order of preference.
constexpr std::array<std::string_view, 10> kNodeColumns = {
    "node",  "nodeid", "vertex",    "vertexid", "id",
    "label", "name",   "nodelabel", "nodename", "member"};
constexpr std::array<std::string_view, 11> kCommunityColumns = {
    "communities", "community", "communityid", "cluster",    "clusterid",      "module",
    "moduleid",    "group",     "groupid",     "membership", "modularityclass"};
// These have other uses too, so their values must repeat.
constexpr std::array<std::string_view, 9> kClassColumns = {
    "class", "classlabel", "target", "mltarget", "category", "partition", "block", "comm", "label"};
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

std::optional<TableShape> shape_under(std::span<const std::string_view> header,
                                      std::span<const std::string_view> community_names,
                                      char delimiter, std::string_view body) {
  const std::optional<std::size_t> community = find_column(header, community_names);
  const std::optional<std::size_t> node =
      community ? find_column(header, kNodeColumns) : std::nullopt;
  // Words such as "group" and "name" may well be the nodes of one community.
  if (!node || node == community ||
      (delimiter == ' ' && (header.size() > 4 || std::max(*node, *community) > 1)))
    return std::nullopt;
  return TableShape{.body = body,
                    .delimiter = delimiter,
                    .columns = header.size(),
                    .node = *node,
                    .community = *community,
                    .lists = is_named(header[*community], "communities")};
}

std::optional<TableShape> find_header(std::string_view text, char delimiter) {
  RowReader rows(text, cover_dialect(delimiter));
  for (std::size_t row = 0; row < kHeadRows && rows.next(); ++row) {
    if (delimiter == ' ' && rows.fields().size() > 4) break;
    if (const auto shape = shape_under(rows.fields(), kCommunityColumns, delimiter, rows.rest()))
      return shape;
  }
  return std::nullopt;
}

bool all_have_width(Rows rows, std::size_t width) {
  return std::ranges::all_of(rows, [&](const SampleRow& row) { return row.width == width; });
}

// Infomap's .clu has "# node_id module flow", or for states "# state_id module flow node_id".
std::optional<TableShape> find_commented_header(const Sample& sample, IsLabel /*is_label*/) {
  const std::vector<std::string_view> comments = leading_comments(sample.text);
  if (comments.empty()) return std::nullopt;
  RowReader header(comments.back(), cover_dialect(sample.dialect.delimiter));
  if (!header.next() || !all_have_width(sample.rows, header.fields().size())) return std::nullopt;
  const std::string_view body = sample.text.substr(sample.rows[0].text.data() - sample.text.data());
  const std::span<const std::string_view> names = header.fields();
  const auto node = static_cast<std::size_t>(std::ranges::find(names, "node_id") - names.begin());
  if (node < names.size() && names.size() > 2 && names[1] == "module" && names[2] == "flow") {
    return TableShape{.body = body,
                      .delimiter = sample.dialect.delimiter,
                      .columns = names.size(),
                      .node = node,
                      .vertex_number = node};
  }
  return shape_under(names, kCommunityColumns, sample.dialect.delimiter, body);
}

// Data sets for node classification have "id,target".
std::optional<TableShape> find_classes(const Sample& sample, IsLabel is_label) {
  for (std::size_t r = 0; r < std::min(sample.rows.size(), kHeadRows); ++r) {
    const std::vector<std::string_view> header(sample.rows[r].fields.begin(),
                                               sample.rows[r].fields.end());
    const auto shape =
        shape_under(header, kClassColumns, sample.dialect.delimiter, sample.below(r + 1));
    const Rows below = Rows(sample.rows).subspan(r + 1);
    if (!shape || is_label(header[shape->community]) ||
        !all_have_width(below, sample.rows[r].width))
      continue;
    HashSet<std::string_view> classes;
    for (const SampleRow& row : below) {
      if (shape->community < row.fields.size() &&
          !classes.insert(row.fields[shape->community]).second)
        return shape;
    }
  }
  return std::nullopt;
}

// Infomap's .tree has a path, a flow, a name in quotes and an id. That of states has the state's
// id before the node's.
std::optional<TableShape> find_tree(const Sample& sample, IsLabel is_label) {
  const std::vector<std::string>& first = sample.rows[0].fields;
  const bool is_path =
      contains(first[0], ":") && first[0].find_first_not_of("0123456789:") == std::string::npos;
  if (first.size() < 3 || !is_path || is_label(first[0]) || !is_number(first[1]) ||
      !contains(sample.rows[0].text, " \""))
    return std::nullopt;
  const std::size_t id = std::min<std::size_t>(first.size() - 1, 4);
  const bool by_id = !is_label(first[2]) && is_label(first[id]);
  const std::string_view body = sample.text.substr(sample.rows[0].text.data() - sample.text.data());
  return TableShape{.body = body.substr(0, body.find("\n*")),  // An .ftree goes on with links.
                    .delimiter = sample.dialect.delimiter,
                    .columns = first.size(),
                    .node = by_id ? id : 2,
                    .community = 0,
                    .paths = true,
                    .vertex_number = id > 2 ? std::optional(id) : std::nullopt};
}

// A node, and then its communities in brackets.
std::optional<TableShape> find_lists(const Sample& sample, IsLabel is_label) {
  const auto has_list = [&](const SampleRow& row) {
    return row.fields.size() > 1 && !is_label(row.fields[1]) && !is_bracketed(row.fields[0]) &&
           is_bracketed(row.fields[1].substr(0, 1) + row.fields.back().back());
  };
  if (sample.rows.size() < 2 || !std::ranges::all_of(sample.rows, has_list)) return std::nullopt;
  return TableShape{.body = sample.text, .delimiter = sample.dialect.delimiter, .lists = true};
}

// In a table, the first fields vary far more than the others.
bool looks_like_table(const Cover& rows) {
  HashSet<NodeId> firsts;
  HashSet<NodeId> others;
  std::size_t count = 0;
  bool pairs = true;
  for (const Community& row : rows) {
    if (row.empty()) continue;
    ++count;
    firsts.insert(row.front());
    for (const NodeId v : std::span(row).subspan(1)) others.insert(v);
    pairs = pairs && row.size() <= 2;
    if (2 * others.size() > rows.size()) return false;
  }
  return count >= kLeastRowsOfTable && !others.empty() && 2 * others.size() <= firsts.size() &&
         (pairs || firsts.size() == count);
}

// No cover has one node alone twice, or a community that is mostly repeats.
bool repeats_lone_numbers(const Cover& rows) {
  const bool in_a_row = rows.size() == 1;
  if (!in_a_row && std::ranges::any_of(rows, [](const Community& row) { return row.size() > 1; }))
    return false;
  HashSet<NodeId> distinct;
  std::size_t count = 0;
  for (const Community& row : rows) {
    for (const NodeId v : row) distinct.insert(v);
    count += row.size();
  }
  return count > 2 && (in_a_row ? 2 * distinct.size() <= count : distinct.size() < count);
}

// Such as "circle0", "Cluster 12" or "7:".
bool is_community_name(std::string_view label) {
  if (label.ends_with(':')) return true;
  const std::size_t number = label.find_last_not_of("0123456789") + 1;
  return number < label.size() &&
         std::ranges::any_of(
             std::array{"circle", "community", "cluster", "module", "group"},
             [&](std::string_view word) { return is_named(label.substr(0, number), word); });
}

// Names are no nodes: they say so, or the graph lacks just them, or they are words before many
// numbers.
bool start_with_names(const Cover& rows, const LineLabels& labels) {
  bool say_so = true;
  bool are_words = rows.size() > 1;
  bool are_the_strangers = labels.of_graph && rows.size() > 2;
  HashSet<NodeId> names;
  HashSet<NodeId> members;
  for (const Community& row : rows) {
    if (row.empty()) continue;
    if (row.front() < labels.known || !names.insert(row.front()).second) return false;
    say_so = say_so && is_community_name(labels.text(row.front()));
    are_words = are_words && !is_number(labels.text(row.front()));
    for (const NodeId v : std::span(row).subspan(1)) {
      are_words = are_words && is_count(labels.text(v));
      are_the_strangers = are_the_strangers && v < labels.known;
      if (!say_so && !are_words && !are_the_strangers) return false;
      members.insert(v);
    }
  }
  if (members.empty() || std::ranges::any_of(names, [&](NodeId v) { return members.contains(v); }))
    return false;
  return say_so || ((are_words || are_the_strangers) && members.size() >= 2 * names.size());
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

std::optional<TableShape> find_table(std::string_view text, IsLabel is_label) {
  for (const char delimiter : kCoverDelimiters) {
    if (const std::optional<TableShape> shape = find_header(text, delimiter)) return shape;
  }
  for (const char delimiter : kCoverDelimiters) {
    const Sample sample = take_sample(text, delimiter);
    if (sample.rows.empty()) continue;
    for (const auto find : {find_tree, find_commented_header, find_classes, find_lists}) {
      if (const std::optional<TableShape> shape = find(sample, is_label)) return shape;
    }
  }
  return std::nullopt;
}

std::optional<TableShape> find_frame_table(const std::vector<std::string>& names,
                                           std::span<const std::vector<std::string>> rows) {
  const std::vector<std::string_view> header(names.begin(), names.end());
  if (const auto shape = shape_under(header, kCommunityColumns, ',', "")) return shape;
  return find_classes(sample_frame(names, rows), [](std::string_view /*word*/) { return false; });
}

std::optional<PajekPartition> find_partition(std::string_view text) {
  std::string_view line = take_filled_line(text, "%");
  if (lowered(line.substr(0, 10)) == "*partition") line = take_filled_line(text, "%");
  if (lowered(take_word(line)) != "*vertices") return std::nullopt;
  const std::optional<std::uint64_t> nodes = parse_count(take_word(line));
  return nodes ? std::optional(PajekPartition{*nodes, text}) : std::nullopt;
}

bool has_vertex_numbers(std::string_view text) {
  const std::optional<TableShape> shape =
      find_table(text, [](std::string_view /*word*/) { return false; });
  return shape ? shape->vertex_number.has_value() : find_partition(text).has_value();
}

Delimiter find_delimiter(std::string_view text, IsLabel is_label) {
  const Split words = split_head(text, ' ', is_label);
  Delimiter spaces;
  if (words.all_labels || is_marked_plain(text)) return spaces;
  for (const char mark : std::span(kCoverDelimiters).first(kCoverDelimiters.size() - 1)) {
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

LineMeaning weigh_lines(const Cover& rows, const LineLabels& labels) {
  if (repeats_lone_numbers(rows)) return LineMeaning::kNumber;
  if (start_with_names(rows, labels)) return LineMeaning::kNamedCommunity;
  return looks_like_table(rows) ? LineMeaning::kNode : LineMeaning::kCommunity;
}

bool begins_as_plain_cover(std::string_view text) {
  // Numbers are the usual labels, and they cannot be mistaken.
  if (std::ranges::all_of(text, [](char c) { return c <= '9' && c != ',' && c != '\t'; })) {
    return true;
  }
  const auto no_label = [](std::string_view /*word*/) { return false; };
  return is_marked_plain(text) ||
         (!begins_as_json(text, no_label) && !begins_as_xml(text, no_label) &&
          !find_table(text, no_label) && !find_partition(text) &&
          find_delimiter(text, no_label).mark == ' ');
}

}  // namespace moses
