// A table of nodes as text. The graph's labels tell its delimiter, and where its rows begin.
#include "io/nodes/read.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "io/message.h"
#include "io/nodes/join.h"
#include "io/table/column_names.h"
#include "io/table/edge_rows.h"
#include "io/table/heading.h"
#include "io/table/sample.h"
#include "io/text/fields.h"
#include "io/text/limits.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

// The first rows, split in one way.
struct Head {
  Sample sample;
  std::size_t key = 0;    // the column that names most nodes
  std::size_t named = 0;  // how many
  std::size_t width = 0;  // of most rows
  std::size_t even = 0;   // how many rows have it, if it is more than one field

  Head(Sample split, const NodeKeys& keys) : sample(std::move(split)) {
    std::vector<HashSet<NodeId>> nodes;
    std::map<std::size_t, std::size_t> widths;
    for (const SampleRow& row : sample.rows) {
      if (row.width > 1 && ++widths[row.width] >= even) {
        even = widths[row.width];
        width = row.width;
      }
      for (std::size_t c = 0; c < std::min(row.fields.size(), kMaxAttributes); ++c) {
        if (nodes.size() <= c) nodes.emplace_back();
        if (const std::optional<NodeId> v = keys.find(row.fields[c])) nodes[c].insert(*v);
      }
    }
    for (std::size_t c = 0; c < nodes.size(); ++c) {
      if (nodes[c].size() <= named) continue;
      named = nodes[c].size();
      key = c;
    }
  }

  std::string_view key_in(const SampleRow& row) const {
    return key < row.fields.size() ? std::string_view(row.fields[key]) : "";
  }
};

Head find_head(const Text& text, const NodeKeys& keys) {
  Head best(take_sample(text.view(), text.delimiter), keys);
  if (text.delimiter) return best;
  for (const char delimiter : {'\t', ';', ',', '|', ' '}) {
    Head head(take_sample(text.view(), delimiter), keys);
    // A stray word may be a label, so only a clear lead counts.
    const bool names_more = head.named > 2 * best.named && head.even > 0;
    const bool is_more_even = 2 * head.named >= best.named && head.even > best.even;
    if (names_more || (is_more_even && delimiter != ' ')) best = std::move(head);
  }
  return best;
}

// As the values of most columns do, and names of columns do not.
bool seems_data(const Head& head, const SampleRow& row) {
  if (is_number(head.key_in(row))) return true;
  return std::ranges::any_of(head.sample.rows, [&](const SampleRow& other) {
    for (std::size_t c = 0; c < std::min(row.fields.size(), other.fields.size()); ++c) {
      if (c != head.key && !row.fields[c].empty() && row.fields[c] == other.fields[c] &&
          row.fields != other.fields)
        return true;
    }
    return false;
  });
}

// The header is among the rows above the first node's. Titles are narrower, and R's header lacks
// one name.
std::optional<std::size_t> find_nodes_header(const Head& head, const NodeKeys& keys) {
  const std::vector<SampleRow>& rows = head.sample.rows;
  std::optional<std::size_t> widest;
  for (std::size_t r = 0; r < std::min(rows.size(), kMaxTitles + 1); ++r) {
    const std::vector<std::string>& names = rows[r].fields;
    const bool is_wide = names.size() > 1 && names.size() + 1 >= head.width;
    const bool is_data = seems_data(head, rows[r]);
    if (is_wide && !is_data && names_a_node(head.key_in(rows[r]))) return r;
    if (keys.find(head.key_in(rows[r])) || (is_data && names.size() >= head.width)) break;
    if (!widest ||
        (rows[*widest].fields.size() < head.width && names.size() >= rows[*widest].fields.size()))
      widest = r;
    if (is_wide && !is_data && std::ranges::any_of(names, names_a_node)) return r;
  }
  const bool may_be_names = widest && (rows[*widest].width + 1 >= head.width);
  return may_be_names ? widest : std::nullopt;
}

class NodeRows {
 public:
  NodeRows(const Text& text, const NodeKeys& keys) : text_(text), notes_(text.notes) {
    const Head head = find_head(text, keys);
    const Sample& sample = head.sample;
    dialect_ = sample.dialect;
    dialect_.label_marks = "#%";
    body_ = sample.text;
    width_ = std::max<std::size_t>(head.width, 1);
    if (const std::optional<std::size_t> header = find_nodes_header(head, keys)) {
      take_header(sample, *header);
    } else if (!take_commented_header(sample, keys) && !sample.rows.empty()) {
      notes_.emplace_back("The table of nodes has no header, so its columns go by their numbers.");
    }
    // One more than are kept, beside the key and an index, shows that there are too many.
    columns_.resize(std::min(width_, kMaxAttributes + 3));
    for (std::size_t c = 0; c < std::min(names_.size(), columns_.size()); ++c)
      columns_[c].name = unguarded(names_[c]);
  }

  absl::StatusOr<NodesFile> read(Pool& pool, const NodeKeys& keys, const std::string& key) && {
    RowReader rows(body_, dialect_);
    while (rows.next()) {
      if (const std::string fault = add(rows); !fault.empty())
        return text_.error_at(rows.row().data(), fault);
    }
    if (!rows.fault().empty()) return text_.error_at(rows.row().data(), rows.fault());
    if (first_short_ != nullptr) {
      notes_.push_back(absl::StrCat("Some rows of the table of nodes end early, from line ",
                                    text_.line_of(first_short_),
                                    "; their last values are missing."));
    }
    absl::StatusOr<NodesFile> file = join_nodes(
        pool, std::move(columns_), keys, key, Gaps::kMayBeSpelt,
        [&](std::size_t row) { return absl::StrCat("line ", text_.line_of(starts_[row])); });
    if (!file.ok()) return text_.named(file.status());
    file->notes.insert(file->notes.begin(), notes_.begin(), notes_.end());
    return file;
  }

 private:
  void take_header(const Sample& sample, std::size_t row) {
    const SampleRow& header = sample.rows[row];
    names_ = header.fields;
    if (header.text.starts_with('#')) names_[0].erase(0, 1);
    const auto fills_last = [&](const SampleRow& other) { return other.fields.size() == width_; };
    // R gives the column of its row names no name.
    if (header.width + 1 == width_ &&
        std::ranges::any_of(Rows(sample.rows).subspan(row + 1), fills_last))
      names_.insert(names_.begin(), "");
    width_ = std::max(width_, names_.size());
    body_ = sample.below(row + 1);
    if (row > 0) {
      notes_.push_back(absl::StrCat("Skipped ", count_of(row, "title row"),
                                    " above the table of nodes, from ",
                                    excerpt(sample.rows[0].text), "."));
    }
  }

  bool take_commented_header(const Sample& sample, const NodeKeys& keys) {
    const std::vector<std::string_view> comments = leading_comments(sample.text);
    RowReader row(comments.empty() ? "" : comments.back(), dialect_);
    if (!row.next() || row.fields().size() != width_ ||
        keys.find(std::string("#").append(row.fields()[0])))
      return false;
    names_.assign(row.fields().begin(), row.fields().end());
    body_.remove_prefix(comments.back().data() + comments.back().size() - body_.data());
    return true;
  }

  std::string_view unguarded(std::string_view cell) const {
    const bool is_guarded =
        dialect_.delimiter != '\t' && cell.starts_with('\'') && is_formula(cell);
    return cell.substr(is_guarded ? 1 : 0);
  }

  // Returns what is wrong with the row, or nothing.
  std::string add(const RowReader& rows) {
    const std::span<const std::string_view> cells = filled_fields(rows.fields());
    if (cells.empty() || std::ranges::equal(cells, names_)) return "";  // as in joined files
    const bool is_short = rows.fields().size() < width_;
    // Between blanks, nothing shows which value is missing.
    if (cells.size() > width_ || (is_short && cells.size() > 1 && dialect_.delimiter == ' ')) {
      return absl::StrCat("the row has ", count_of(cells.size(), "field"), ", and most have ",
                          width_, "; put a value that holds the delimiter in double quotes");
    }
    if (is_short && first_short_ == nullptr) first_short_ = rows.row().data();
    starts_.push_back(rows.row().data());
    for (std::size_t c = 0; c < columns_.size(); ++c)
      columns_[c].values.emplace_back(c < cells.size() ? unguarded(cells[c]) : "");
    return "";
  }

  const Text& text_;
  std::vector<std::string> notes_;
  Dialect dialect_;
  std::string_view body_;
  std::size_t width_;
  std::vector<std::string> names_;
  std::vector<Attribute> columns_;
  std::vector<const char*> starts_;  // of the rows
  const char* first_short_ = nullptr;
};

}  // namespace

absl::StatusOr<NodesFile> parse_nodes(Pool& pool, const Text& text, const Labels& labels,
                                      const std::string& key) {
  const NodeKeys keys(labels);
  return NodeRows(text, keys).read(pool, keys, key);
}

absl::StatusOr<NodesFile> read_nodes(Pool& pool, const std::string& path, const Labels& labels,
                                     const ReadNodesOptions& options) {
  const absl::StatusOr<Text> text =
      load_companion(pool, path, options.encoding, {options.sheet, /*of_nodes=*/true});
  return text.ok() ? parse_nodes(pool, *text, labels, options.column) : text.status();
}

absl::StatusOr<NodesFile> read_nodes(const std::string& path, const Labels& labels,
                                     const ReadNodesOptions& options) {
  Pool pool(options.threads);
  return read_nodes(pool, path, labels, options);
}

}  // namespace moses
