#include "io/table/column_names.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "io/text/lines.h"
#include "io/text/utf8.h"

namespace moses {
namespace {

constexpr std::size_t kMaxPairedColumns = 128;
constexpr std::size_t kMaxNameBytes = 64;

using Words = std::pair<std::string_view, std::string_view>;

constexpr auto kOpposites = std::to_array<Words>({
    {"source", "target"},     {"source", "targets"},    {"source", "destination"},
    {"source", "dest"},       {"src", "dst"},           {"src", "dest"},
    {"src", "tgt"},           {"src", "trg"},           {"src", "target"},
    {"from", "to"},           {"origin", "dest"},       {"origin", "destination"},
    {"sender", "receiver"},   {"sender", "recipient"},  {"caller", "callee"},
    {"follower", "followee"}, {"follower", "followed"}, {"citing", "cited"},
    {"ego", "alter"},
});

constexpr auto kMarks = std::to_array<Words>({
    {"1", "2"},
    {"0", "1"},
    {"a", "b"},
    {"u", "v"},
    {"i", "j"},
    {"x", "y"},
    {"start", "end"},
    {"head", "tail"},
    {"parent", "child"},
    {"left", "right"},
    {"first", "second"},
});

// A word stands before any that it starts with.
constexpr auto kNodeWords = std::to_array<std::string_view>({
    "node",      "vertex",  "index",   "idx",        "id",          "name",     "label",
    "user",      "person",  "friend",  "actor",      "author",      "coauthor", "member",
    "character", "gene",    "protein", "interactor", "entity",      "item",     "page",
    "paper",     "word",    "column",  "col",        "var",         "field",    "neighbor",
    "neighbour", "partner", "contact", "account",    "participant",
});

// What people buy, rate, write, join or attend.
constexpr auto kThings = std::to_array<std::string_view>({
    "item",     "product", "sku",    "movie",   "film",    "book",  "song",  "track",
    "artist",   "video",   "game",   "paper",   "article", "doc",   "post",  "thread",
    "tag",      "topic",   "skill",  "group",   "club",    "team",  "board", "company",
    "business", "event",   "course", "project", "repo",    "venue",
});

// Whether the key is a run of node words, each perhaps with a mark such as 1 or B, or a plural's s.
bool is_of_node_words(std::string_view key) {
  while (!key.empty()) {
    const auto* word =
        std::ranges::find_if(kNodeWords, [&](std::string_view w) { return key.starts_with(w); });
    if (word == kNodeWords.end()) return false;
    key.remove_prefix(word->size());
    if (key.starts_with('1') || key.starts_with('2') ||
        is_one_of(key, {"a", "b", "u", "v", "i", "j", "x", "y", "s"})) {
      key.remove_prefix(1);
    }
  }
  return true;
}

// If b is a with one word in place of the other, what the two have in common.
std::optional<std::string> common_part(std::string_view a, std::string_view b, Words words) {
  const auto [in_a, in_b] = words;
  if (a.size() + in_b.size() != b.size() + in_a.size()) return std::nullopt;
  for (std::size_t at = a.find(in_a); at != std::string_view::npos; at = a.find(in_a, at + 1)) {
    const std::string_view before = a.substr(0, at);
    const std::string_view after = a.substr(at + in_a.size());
    if (b.starts_with(before) && b.ends_with(after) && b.substr(at, in_b.size()) == in_b) {
      return std::string(before).append(after);
    }
  }
  return std::nullopt;
}

std::optional<ColumnPair::Kind> pairing(std::string_view a, std::string_view b) {
  if (a == "source" && b == "target") return ColumnPair::Kind::kStandard;
  for (const Words& words : kOpposites) {
    if (const std::optional<std::string> common = common_part(a, b, words)) {
      return is_of_node_words(*common) ? ColumnPair::Kind::kOpposites
                                       : ColumnPair::Kind::kQualified;
    }
  }
  for (const Words& words : kMarks) {
    const std::optional<std::string> common = common_part(a, b, words);
    if (!common || names_an_attribute(*common)) continue;
    const bool bare_interval = common->empty() && is_one_of(a, {"start", "x"});
    if (!bare_interval) return ColumnPair::Kind::kMatching;
  }
  return std::nullopt;
}

}  // namespace

std::string name_key(std::string_view name) {
  std::string key = lowered(name);
  std::erase_if(key, [](char c) { return is_ascii(c) && !absl::ascii_isalnum(c); });
  return key;
}

std::vector<ColumnPair> paired_columns(std::span<const std::string> names) {
  std::vector<std::string> keys;
  for (const std::string& name : names.first(std::min(names.size(), kMaxPairedColumns))) {
    keys.push_back(name.size() <= kMaxNameBytes ? name_key(name) : "");
  }
  std::vector<ColumnPair> pairs;
  for (std::size_t a = 0; a < keys.size(); ++a) {
    for (std::size_t b = 0; b < keys.size(); ++b) {
      if (const auto kind = pairing(keys[a], keys[b])) pairs.push_back({a, b, *kind});
    }
  }
  std::ranges::stable_sort(pairs, {}, &ColumnPair::kind);
  return pairs;
}

bool has_pair(std::span<const std::string> names, ColumnPair::Kind kind) {
  const std::vector<ColumnPair> pairs = paired_columns(names);
  return !pairs.empty() && pairs[0].kind <= kind;
}

std::optional<std::size_t> weight_column(std::span<const std::string> names) {
  // BioGRID's "Score" mixes p-values with the scores of many studies.
  const bool is_biogrid = std::ranges::count(names, "biogridinteractionid", name_key) > 0;
  for (const std::string_view wanted : {"weight", "weights", "edgeweight", "w", "value", "strength",
                                        "combinedscore", "score", "count", "freq", "rating"}) {
    const auto found = std::ranges::find(names, wanted, name_key);
    if (found != names.end() && !(is_biogrid && wanted == "score")) return found - names.begin();
  }
  return std::nullopt;
}

bool names_a_node(std::string_view name) {
  const std::string key = name_key(name);
  // R calls columns V1 or X1, and Spark _c0.
  return !key.empty() && (is_of_node_words(key) ||
                          is_one_of(key, {"u", "v", "i", "j", "v1", "v2", "x1", "x2", "c0", "c1"}));
}

bool mentions_a_node(std::string_view name) {
  const std::string key = name_key(name);
  // The shortest, such as "id", are within too many other words.
  return std::ranges::any_of(
      kNodeWords, [&](std::string_view word) { return word.size() > 3 && contains(key, word); });
}

bool name_two_kinds(std::string_view a, std::string_view b) {
  const auto thing_in = [](std::string_view name) {
    const std::string key = name_key(name);
    return std::ranges::find_if(kThings,
                                [&](std::string_view word) { return key.starts_with(word); });
  };
  return thing_in(a) != thing_in(b);
}

bool names_an_index(std::string_view name) {
  const std::string key = name_key(name);
  return key.starts_with("unnamed") ||
         is_one_of(key, {"", "id", "edge", "edgeid", "eid", "linkid", "index", "idx", "row",
                         "rowid", "no", "nr", "key", "x"});
}

bool names_an_attribute(std::string_view name) {
  const std::string key = name_key(name);
  return contains(key, "weight") || contains(key, "time") || key.starts_with("date") ||
         key.ends_with("date") || key.ends_with("type") ||
         is_one_of(
             key, {"w",           "t",    "value",  "strength", "score", "count",    "freq",
                   "rating",      "year", "day",    "label",    "kind",  "relation", "relationship",
                   "interaction", "sign", "amount", "distance", "color", "lat",      "lon",
                   "layer"});
}

}  // namespace moses
