#include "io/text/workbook.h"

#include <algorithm>
#include <filesystem>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "io/message.h"
#include "io/text/limits.h"
#include "io/text/lines.h"
#include "io/text/sheet.h"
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

// The sheets that the workbook's main part lists, and the paths that relationships give.
struct Contents final : XmlVisitor {
  std::filesystem::path folder;  // from which those start
  std::string main_part;
  bool awaits_computing = false;
  std::vector<Sheet> sheets;
  std::map<std::string, std::string> worksheets;  // by id; a chart's sheet is not among them
  std::string strings;

  absl::Status open(const XmlElement& element) override {
    if (element.name == "sheet") {
      sheets.push_back({std::string(element.attribute("name")),
                        std::string(element.prefixed_attribute("id")),
                        contains(lowered(element.attribute("state")), "hidden")});
    } else if (element.name == "calcPr") {
      awaits_computing = is_one_of(element.attribute("fullCalcOnLoad"), {"1", "true"});
    } else if (element.name == "Relationship") {
      const std::string path =
          (folder / element.attribute("Target")).lexically_normal().relative_path();
      if (element.attribute("Type").ends_with("/officeDocument")) main_part = path;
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

// "EdgeList 2" has the words edge and list, and "Acknowledgements" has no edge.
std::vector<std::string> words_in(std::string_view name) {
  std::vector<std::string> words;
  while (take_while(name, std::not_fn(absl::ascii_isalpha)), !name.empty()) {
    const std::string capitals = lowered(take_while(name, absl::ascii_isupper));
    std::string word = capitals + std::string(take_while(name, absl::ascii_islower));
    if (word == "me" && !words.empty() && words.back() == "read") word = "readme";
    words.push_back(std::move(word));
  }
  return words;
}

// Higher is likelier to hold the table.
int promise_of(const Sheet& sheet, const Sought& sought) {
  const auto mentions = [&](std::initializer_list<std::string_view> wanted) {
    return std::ranges::any_of(words_in(sheet.name), [&](std::string_view word) {
      if (word.ends_with("list")) word.remove_suffix(4);
      return is_one_of(word, wanted) ||
             (word.ends_with('s') && is_one_of(word.substr(0, word.size() - 1), wanted));
    });
  };
  if (sheet.hidden) return 0;
  const bool explains = mentions({"readme", "about", "note", "legend", "instruction", "codebook"});
  if (sought.of_nodes) {
    if (is_one_of(lowered(sheet.name), {"nodes", "vertices"})) return 4;
    if (explains || mentions({"edge", "link", "adjacency", "matrix"})) return 1;
    return mentions({"node", "vertices", "attribute", "people"}) ? 3 : 2;
  }
  if (lowered(sheet.name) == "edges") return 4;  // NodeXL has "Group Edges" beside it
  if (mentions({"edge", "link", "adjacency", "matrix"})) return 3;
  return explains || mentions({"node", "vertices", "attribute"}) ? 1 : 2;
}

std::string list_of(const std::vector<Sheet>& sheets) {
  constexpr std::size_t kMost = 8;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(sheets.size(), kMost); ++i)
    names.push_back(excerpt(sheets[i].name));
  return absl::StrJoin(names, ", ") + (sheets.size() > kMost ? " and more" : "");
}

absl::StatusOr<Contents> read_contents(ReadPart read_part, const std::filesystem::path& main_part) {
  Contents contents;
  contents.folder = main_part.parent_path();
  const std::string links = contents.folder / "_rels" / (main_part.filename() += ".rels");
  absl::Status status = walk_part(read_part, main_part, "workbook", contents);
  if (status.ok()) status = walk_part(read_part, links, "Relationships", contents);
  if (!status.ok()) return status;
  std::erase_if(contents.sheets,
                [&](const Sheet& sheet) { return !contents.worksheets.contains(sheet.id); });
  if (contents.sheets.size() > kMaxSheets)
    return fault(absl::StrCat("the workbook has more sheets than the limit of ", kMaxSheets));
  return contents;
}

}  // namespace

std::optional<std::string> find_workbook(ReadPart read_part) {
  Contents package;
  if (!walk_part(read_part, "_rels/.rels", "Relationships", package).ok()) return std::nullopt;
  // Other documents are such packages too.
  std::string main_part = package.main_part;
  if (!walk_part(read_part, main_part, "workbook", package).ok()) return std::nullopt;
  return main_part;
}

absl::StatusOr<Bytes> read_workbook(ReadPart read_part, const std::string& main_part,
                                    const Sought& sought, Text& text) {
  const std::string& sheet = sought.sheet;
  const auto promise = [&](const Sheet& own) { return promise_of(own, sought); };
  absl::StatusOr<Contents> contents = read_contents(read_part, main_part);
  if (!contents.ok()) return contents.status();
  std::vector<Sheet> candidates = contents->sheets;
  std::erase_if(candidates, [&](const Sheet& s) {
    return !sheet.empty() && lowered(s.name) != lowered(sheet);
  });
  if (candidates.empty() && !sheet.empty()) {
    return fault(
        absl::StrCat("there is no sheet ", excerpt(sheet), ", but ", list_of(contents->sheets)));
  }
  std::ranges::stable_sort(candidates, std::greater(), promise);
  SheetCells shared(contents->awaits_computing);
  if (!contents->strings.empty()) {
    if (absl::Status status = walk_part(read_part, contents->strings, "sst", shared); !status.ok())
      return status;
  }

  const Sheet* chosen = nullptr;
  absl::StatusOr<std::string> csv = fault("the workbook has no filled cell");
  for (const Sheet& candidate : candidates) {
    if (chosen != nullptr && promise(candidate) < promise(*chosen)) break;
    SheetCells cells = shared;
    if (absl::Status status =
            walk_part(read_part, contents->worksheets[candidate.id], "worksheet", cells);
        !status.ok())
      return status;
    if (cells.empty()) continue;
    if (std::exchange(chosen, &candidate) != nullptr) {
      return fault(absl::StrCat("several sheets may hold the table, of ", list_of(candidates),
                                "; name a ", sought.of_nodes ? "table of nodes" : "graph's",
                                " with ", sought.sheet_flag(),
                                ", or save the one you want as CSV"));
    }
    csv = cells.take_csv(text);
  }
  if (!csv.ok()) return csv.status();
  text.member = chosen->name;
  text.delimiter = ',';
  if (candidates.size() > 1) {
    text.notes.push_back(absl::StrCat("Read the sheet ", excerpt(chosen->name), "; ",
                                      sought.sheet_flag(), " names another."));
  }
  for (const auto& [value, reference] : text.bad_cells) {
    if (value != kUncomputed) continue;
    text.notes.push_back(absl::StrCat("Some formulas have no stored result, such as that in ",
                                      reference, "; ", kComputeThem, "."));
  }
  return Bytes::copy(*csv);
}

}  // namespace moses
