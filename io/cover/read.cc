#include "io/cover/read.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "graph/change/succession.h"
#include "graph/columns.h"
#include "graph/runtime/sort.h"
#include "io/cover/reading.h"
#include "io/message.h"
#include "io/text/unicode.h"

namespace moses {
namespace {

constexpr std::size_t kStrangersToName = 5;
constexpr std::size_t kTidiedPerTask = 64;

// Only a graph whose nodes count from 0 or from 1 says which node each number belongs to.
absl::StatusOr<Cover> read_numbers(CoverReading& reading, std::size_t count, char delimiter,
                                   const std::string& flag) {
  const LabelIndex& labels = reading.labels;
  const NodeId first = labels.knows("0") ? 0 : 1;
  bool fits = reading.of_graph && count == labels.num_known();
  for (NodeId v = 0; fits && v < count; ++v) fits = labels.knows(std::to_string(first + v));
  if (fits) return read_partition(reading, {count, reading.text.view()}, delimiter, first);
  return reading.text.error(
      absl::StrCat("this seems to be one community number for each node, but it names no node; put "
                   "each node before its community, "
                   "under the header 'node community', or set ",
                   flag, " to 'plain' if the lines are communities"));
}

// Reads the lines as communities, and again if they prove to mean something else.
absl::StatusOr<Cover> read_lines(CoverReading& reading, char delimiter, const std::string& flag) {
  const std::size_t notes = reading.notes.size();
  absl::StatusOr<Cover> cover = read_plain(reading, delimiter);
  if (!cover.ok()) return cover;
  const auto text_of = [&](NodeId v) { return reading.labels.label(v); };
  const LineMeaning meaning =
      weigh_lines(*cover, {text_of, reading.labels.num_known(), reading.of_graph});
  if (meaning == LineMeaning::kCommunity) return cover;
  if (meaning == LineMeaning::kNode) {
    return reading.text.error(
        absl::StrCat("each line may be a node with its communities, or one community; set ", flag,
                     " to 'table' for the first, or to 'plain' for the second"));
  }
  reading.labels.forget_strangers();
  reading.notes.resize(notes);
  if (meaning == LineMeaning::kNumber)
    return read_numbers(reading, cover->size() * cover->front().size(), delimiter, flag);
  reading.notes.push_back(
      absl::StrCat("Took each line's first field for its community's name; set ", flag,
                   " to 'plain' if it is a node."));
  return read_plain(reading, delimiter, /*named=*/true);
}

absl::StatusOr<Cover> read_layout(CoverReading& reading, const ReadCoverOptions& options,
                                  bool by_number) {
  const std::string_view text = reading.text.view();
  const auto is_label = [&](std::string_view word) { return reading.labels.knows(word); };
  const std::optional<CoverLayout> layout = options.layout;
  if (layout ? layout == CoverLayout::kJson : begins_as_json(text, is_label)) {
    return read_json(reading);
  }
  if (!layout && begins_as_xml(text, is_label)) {
    return reading.text.error(
        "a cover cannot be read from XML; use a plain cover, a table (.tsv, .csv) or JSON");
  }
  const bool known_plain = layout ? layout != CoverLayout::kTable : is_marked_plain(text);
  if (!known_plain) {
    if (std::optional<TableShape> shape = find_table(text, is_label)) {
      if (by_number) shape->node = shape->vertex_number.value_or(shape->node);
      return read_table(reading, *shape);
    }
    if (const std::optional<PajekPartition> partition = find_partition(text))
      return read_partition(reading, *partition, ' ', 1);
  }
  const auto [delimiter, rival] =
      reading.text.delimiter ? Delimiter{*reading.text.delimiter} : find_delimiter(text, is_label);
  if (rival != '\0') {
    reading.notes.push_back(absl::StrCat("Lines were split at '", std::string(1, delimiter),
                                         "' and not at '", std::string(1, rival),
                                         "'; put labels that hold either in double quotes."));
  }
  if (layout == CoverLayout::kTable) {
    return read_table(reading, {.body = text, .delimiter = delimiter});
  }
  if (known_plain) return read_plain(reading, delimiter, layout == CoverLayout::kNamed);
  return read_lines(reading, delimiter, options.layout_flag);
}

absl::Status complain_of_strangers(const CoverReading& reading) {
  const std::deque<std::string>& strangers = reading.labels.strangers();
  std::string cause = absl::StrCat(
      strangers.size(), strangers.size() == 1 ? " label is" : " labels are", " not in the graph:");
  for (std::size_t i = 0; i < std::min(strangers.size(), kStrangersToName); ++i) {
    absl::StrAppend(&cause, i == 0 ? " " : ", ", excerpt(strangers[i]));
  }
  if (strangers.size() > kStrangersToName) cause += " and more";
  const char* at = reading.labels.first_stranger_at();
  return at == nullptr ? reading.text.error(cause) : reading.text.error_at(at, cause);
}

StableIds ids_of_the_kept(const StableIds& ids, const Cover& cover) {
  if (ids.values.empty()) return ids;
  StableIds kept = {.next = next_id(ids, cover.size())};
  for (std::size_t q = 0; q < cover.size(); ++q) {
    if (!cover[q].empty()) kept.values.push_back(ids[q]);
  }
  return kept;
}

// In the order that `tidy` leaves. None if they do not fit the cover, as after an edit by hand.
std::vector<Column> confidences_of(CoverReading& reading, const Cover& cover) {
  const auto is_share = [](double value) { return value >= 0 && value <= 1; };
  if (reading.confidences.size() != cover.size() ||
      reading.member_confidences.size() != cover.size() ||
      !std::ranges::all_of(reading.confidences, is_share))
    return {};
  Column::Reals of_members;
  for (std::size_t q = 0; q < cover.size(); ++q) {
    const Column::Reals& shares = reading.member_confidences[q];
    if (shares.empty() || shares.size() != cover[q].size() ||
        !std::ranges::all_of(shares, is_share))
      return {};
    std::vector<std::pair<NodeId, double>> members;
    members.reserve(shares.size());
    for (const NodeId v : cover[q]) members.emplace_back(v, shares[members.size()]);
    std::ranges::sort(members);
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (i == 0 || members[i].first != members[i - 1].first)
        of_members.push_back(members[i].second);
    }
  }
  return confidence_columns(std::move(reading.confidences), std::move(of_members));
}

// A node that the graph lacks has no work pending.
Backlog backlog_of(CoverReading& reading) {
  Backlog backlog = {.drift = std::clamp(reading.drift, 0.0, 1.0)};
  for (const std::string& label : reading.pending) {
    if (reading.labels.knows(label)) backlog.nodes.push_back(reading.labels.node(label, nullptr));
  }
  sort_unique(backlog.nodes);
  return backlog;
}

void tidy(Pool& pool, Cover& cover, std::vector<std::string>& notes) {
  const auto repeats = pool.sum<std::size_t>(cover.size(), kTidiedPerTask, [&](std::size_t q) {
    Community& members = cover[q];
    const std::size_t listed = members.size();
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
    return listed - members.size();
  });
  if (repeats > 0) {
    notes.push_back(absl::StrCat("Members repeated in a community (", repeats, ") count once."));
  }
  if (const std::size_t empty = std::erase(cover, Community()); empty > 0) {
    notes.push_back(absl::StrCat("Empty communities (", empty, ") were dropped."));
  }
}

}  // namespace

LabelIndex::LabelIndex(const Labels& known) : known_(known) {
  nodes_.reserve(known.size());
  for (NodeId v = 0; v < known.size(); ++v) nodes_.try_emplace(known[v], v);
}

bool LabelIndex::knows(std::string_view label) const {
  const auto found = find_however_accented(nodes_, label);
  return found != nodes_.end() && found->second < num_known();
}

NodeId LabelIndex::node(std::string_view label, const char* at) {
  // Strangers that differ in an accent's spelling stay two, as they would in a graph.
  if (const auto found = find_however_accented(nodes_, label);
      found != nodes_.end() && (found->second < num_known() || found->first == label))
    return found->second;
  if (strangers_.empty()) first_stranger_at_ = at;
  const auto v = static_cast<NodeId>(num_known() + strangers_.size());
  nodes_.try_emplace(strangers_.emplace_back(label), v);
  return v;
}

void LabelIndex::forget_strangers() {
  for (const std::string& label : strangers_) nodes_.erase(label);
  strangers_.clear();
}

absl::StatusOr<CoverFile> parse_cover(Pool& pool, const Text& text, const Labels& labels,
                                      Labels* added, const ReadCoverOptions& options) {
  const Labels& numbers = options.vertex_numbers;
  const bool by_number =
      numbers.size() > 0 && numbers.size() == labels.size() && has_vertex_numbers(text.view());
  CoverReading reading{text, LabelIndex(by_number ? numbers : labels), added == nullptr,
                       text.notes};
  reading.level = options.level;
  absl::StatusOr<Cover> cover = read_layout(reading, options, by_number);
  if (!cover.ok()) return cover.status();
  CoverFile file = {*std::move(cover), std::move(reading.notes)};
  file.backlog = backlog_of(reading);  // while the index still holds: `added` may be its labels
  for (const std::string& label : reading.labels.strangers()) {
    if (added == nullptr) return complain_of_strangers(reading);
    added->push_back(label);
  }
  if (const absl::Status status = check_ids(reading.ids, file.cover.size()); status.ok()) {
    file.ids = ids_of_the_kept(reading.ids, file.cover);
  } else {
    file.id_fault = std::string(text.named(status).message());
  }
  if (check_ids(reading.table_ids, file.cover.size()).ok()) file.table_ids = reading.table_ids;
  file.parameters = std::move(reading.parameters);
  file.beyond_chance = reading.beyond_chance;
  if (reading.agreement >= 0.0 && reading.agreement <= 1.0) file.agreement = reading.agreement;
  if (!reading.member_confidences.empty()) {
    file.columns = confidences_of(reading, file.cover);
    if (file.columns.empty())
      file.notes.emplace_back("Its confidences do not fit its communities, and were dropped.");
  }
  tidy(pool, file.cover, file.notes);
  for (std::string& note : file.notes) note.insert(0, printable(text.name) + ": ");
  return file;
}

absl::StatusOr<CoverFile> read_cover(Pool& pool, const std::string& path, const Labels& labels,
                                     const ReadCoverOptions& options) {
  const absl::StatusOr<Text> text = load_companion(pool, path, options.encoding);
  if (!text.ok()) return text.status();
  return parse_cover(pool, *text, labels, nullptr, options);
}

absl::StatusOr<CoverFile> read_cover_adding_labels(Pool& pool, const std::string& path,
                                                   Labels& labels,
                                                   const ReadCoverOptions& options) {
  const absl::StatusOr<Text> text = load_companion(pool, path, options.encoding);
  if (!text.ok()) return text.status();
  Labels added;
  absl::StatusOr<CoverFile> file = parse_cover(pool, *text, labels, &added, options);
  for (NodeId v = 0; v < added.size(); ++v) labels.push_back(added[v]);
  return file;
}

absl::StatusOr<CoverFile> read_cover(const std::string& path, const Labels& labels,
                                     const ReadCoverOptions& options) {
  Pool pool(1);
  return read_cover(pool, path, labels, options);
}

absl::StatusOr<CoverFile> read_cover_adding_labels(const std::string& path, Labels& labels,
                                                   const ReadCoverOptions& options) {
  Pool pool(1);
  return read_cover_adding_labels(pool, path, labels, options);
}

}  // namespace moses
