#include "io/text/workbook.h"

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "io/message.h"
#include "io/text/fields.h"
#include "io/text/limits.h"
#include "io/text/lines.h"
#include "io/text/numbers.h"
#include "io/text/utf8.h"
#include "io/text/xml.h"

namespace moses {
namespace {

absl::Status fault(const std::string& cause) { return absl::InvalidArgumentError(cause); }

absl::Status walk_part(ReadPart read_part, const std::string& path, std::string_view root,
                       XmlVisitor& visitor) {
  absl::StatusOr<Bytes> bytes = read_part(path);
  if (!bytes.ok()) return bytes.status();
  Text part;
  part.bytes = *std::move(bytes);
  part.name = path;
  return walk_xml(part, root, visitor);
}

struct Sheet {
  std::string name;
  std::string id;
  bool hidden;
};

// The sheets that workbook.xml lists, and the paths that its relationships give.
struct Contents final : XmlVisitor {
  std::vector<Sheet> sheets;
  std::map<std::string, std::string> worksheets;  // by id; a chart's sheet is not among them
  std::string strings;

  absl::Status open(const XmlElement& element) override {
    if (element.name == "sheet") {
      sheets.push_back({std::string(element.attribute("name")),
                        std::string(element.attribute("r:id")),
                        contains(lowered(element.attribute("state")), "hidden")});
    } else if (element.name == "Relationship") {
      const std::string target(element.attribute("Target"));
      const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      if (element.attribute("Type").ends_with("/sharedStrings")) strings = path;
      if (element.attribute("Type").ends_with("/worksheet"))
        worksheets[std::string(element.attribute("Id"))] = path;
    }
    return absl::OkStatus();
  }

  absl::Status close(std::string_view /*name*/, std::string_view /*content*/) override {
    return absl::OkStatus();
  }
};

// Excel writes what XML cannot hold as _x000D_, and a look-alike's underscore as _x005F_.
void append_unescaped(std::string& out, std::string_view text) {
  while (!text.empty()) {
    std::uint32_t code = 0;
    const bool escape = text.size() >= 7 && text.starts_with("_x") && text[6] == '_' &&
                        std::from_chars(&text[2], &text[6], code, 16).ptr == &text[6] &&
                        is_code_point(code);
    escape ? append_character(out, code) : out.push_back(text[0]);
    text.remove_prefix(escape ? 7 : 1);
  }
}

// Collects the shared strings, and then a sheet's cells.
class Cells final : public XmlVisitor {
 public:
  absl::Status open(const XmlElement& element) override {
    if (element.name == "rPh") in_reading_aid_ = true;
    if (element.name == "si" || element.name == "c") value_.clear();
    if (element.name == "row") {
      const std::uint64_t row = parse_count(element.attribute("r")).value_or(row_ + 1);
      if (row <= row_ || row > kMaxSheetRows)
        return fault(absl::StrCat("a row is out of order, or beyond the limit of ", kMaxSheetRows));
      row_ = row;
      column_ = 0;
    } else if (element.name == "c") {
      const std::size_t column = column_of(element.attribute("r"));
      if (column <= column_ || column > kMaxSheetColumns)
        return fault(
            absl::StrCat("a column is out of order, or beyond the limit of ", kMaxSheetColumns));
      column_ = column;
      type_ = element.attribute("t");
    }
    return absl::OkStatus();
  }

  absl::Status close(std::string_view name, std::string_view content) override {
    if (name == "rPh") in_reading_aid_ = false;
    if ((name == "t" && !in_reading_aid_) || name == "v") append_unescaped(value_, content);
    if (name == "si") strings_.push_back(value_);
    return name == "c" ? add_cell() : absl::OkStatus();
  }

  bool empty() const { return cells_.empty(); }

  // Without the empty columns on the left, and with all rows as wide as the widest.
  absl::StatusOr<std::string> take_csv() {
    const auto [left, right] = std::ranges::minmax(cells_, {}, &Cell::column);
    std::size_t size = 0;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const bool starts_row = i == 0 || cells_[i].row != cells_[i - 1].row;
      size += strings_[cells_[i].string].size() + (starts_row ? right.column - left.column + 1 : 0);
    }
    if (size > kMaxSheetBytes)
      return fault(
          absl::StrCat("the sheet is larger than the limit of ", kMaxSheetBytes, " bytes as text"));
    std::string csv;
    std::size_t line = 1;
    for (auto cell = cells_.begin(); cell != cells_.end();) {
      const std::size_t row = cell->row;
      csv.append(row - std::exchange(line, row), '\n');
      for (std::size_t column = left.column; column <= right.column; ++column) {
        if (cell != cells_.end() && cell->row == row && cell->column == column) {
          const std::string_view value = trimmed(strings_[cell++->string]);
          starts_comment(value) ? append_quoted(csv, value) : append_field(csv, value, ',');
        }
        if (column < right.column) csv += ',';
      }
    }
    return csv + '\n';
  }

 private:
  struct Cell {
    std::size_t row;
    std::size_t column;
    std::size_t string;
  };

  // The 2 of "B7". A cell with no reference follows the one before.
  std::size_t column_of(std::string_view reference) const {
    std::size_t column = 0;
    for (const char letter : take_while(reference, absl::ascii_isupper).substr(0, 4))
      column = 26 * column + (letter - 'A' + 1);
    return column == 0 ? column_ + 1 : column;
  }

  absl::Status add_cell() {
    if (value_.empty()) return absl::OkStatus();
    if (row_ == 0 || column_ == 0) return fault("a cell is outside any row");
    if (!cells_.empty() && cells_.back().row == row_ && cells_.back().column == column_)
      return fault("a cell is within another");
    const std::size_t string =
        type_ == "s" ? parse_count(value_).value_or(strings_.size()) : strings_.size();
    if (type_ != "s") strings_.push_back(type_ != "b" ? value_ : value_ == "0" ? "FALSE" : "TRUE");
    if (string >= strings_.size()) return fault("a cell names a shared string that is not there");
    if (!trimmed(strings_[string]).empty()) cells_.push_back({row_, column_, string});
    return absl::OkStatus();
  }

  std::vector<std::string> strings_;  // the shared ones, and then the other cells' values
  std::vector<Cell> cells_;
  std::size_t row_ = 0;  // from 1, as the column is
  std::size_t column_ = 0;
  std::string type_;
  std::string value_;
  bool in_reading_aid_ = false;  // Japanese text carries its pronunciation
};

// Higher is likelier to hold the table.
int promise_of(const Sheet& sheet) {
  const std::string name = lowered(sheet.name);
  const auto mentions = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return contains(name, word); });
  };
  if (sheet.hidden) return 0;
  if (name == "edges") return 4;  // NodeXL has "Group Edges" beside it
  if (mentions({"edge", "link", "adjacency", "matrix"})) return 3;
  return mentions({"node", "vertices", "attribute", "readme", "about", "note", "legend"}) ? 1 : 2;
}

std::string list_of(const std::vector<Sheet>& sheets) {
  constexpr std::size_t kMost = 8;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(sheets.size(), kMost); ++i)
    names.push_back(excerpt(sheets[i].name));
  return absl::StrJoin(names, ", ") + (sheets.size() > kMost ? " and more" : "");
}

absl::StatusOr<Contents> read_contents(ReadPart read_part) {
  Contents contents;
  absl::Status status = walk_part(read_part, std::string(kWorkbookPart), "workbook", contents);
  if (status.ok())
    status = walk_part(read_part, "xl/_rels/workbook.xml.rels", "Relationships", contents);
  if (!status.ok()) return status;
  std::erase_if(contents.sheets,
                [&](const Sheet& sheet) { return !contents.worksheets.contains(sheet.id); });
  if (contents.sheets.size() > kMaxSheets)
    return fault(absl::StrCat("the workbook has more sheets than the limit of ", kMaxSheets));
  return contents;
}

}  // namespace

absl::StatusOr<Bytes> read_workbook(ReadPart read_part, const std::string& sheet, Text& text) {
  absl::StatusOr<Contents> contents = read_contents(read_part);
  if (!contents.ok()) return contents.status();
  std::vector<Sheet> candidates = contents->sheets;
  std::erase_if(candidates, [&](const Sheet& s) {
    return !sheet.empty() && lowered(s.name) != lowered(sheet);
  });
  if (candidates.empty() && !sheet.empty()) {
    return fault(
        absl::StrCat("there is no sheet ", excerpt(sheet), ", but ", list_of(contents->sheets)));
  }
  std::ranges::stable_sort(candidates, std::greater(), promise_of);
  Cells shared;
  if (!contents->strings.empty()) {
    if (absl::Status status = walk_part(read_part, contents->strings, "sst", shared); !status.ok())
      return status;
  }

  const Sheet* chosen = nullptr;
  absl::StatusOr<std::string> csv = fault("the workbook has no filled cell");
  for (const Sheet& candidate : candidates) {
    if (chosen != nullptr && promise_of(candidate) < promise_of(*chosen)) break;
    Cells cells = shared;
    if (absl::Status status =
            walk_part(read_part, contents->worksheets[candidate.id], "worksheet", cells);
        !status.ok())
      return status;
    if (cells.empty()) continue;
    if (std::exchange(chosen, &candidate) != nullptr) {
      return fault(absl::StrCat("several sheets may hold the table, of ", list_of(candidates),
                                "; name a graph's with --sheet, or save the one you want as CSV"));
    }
    csv = cells.take_csv();
  }
  if (!csv.ok()) return csv.status();
  text.member = chosen->name;
  text.delimiter = ',';
  if (candidates.size() > 1) {
    text.notes.push_back(
        absl::StrCat("Read the sheet ", excerpt(chosen->name), "; --sheet names another."));
  }
  return Bytes::copy(*csv);
}

}  // namespace moses
