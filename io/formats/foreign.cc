#include "io/formats/foreign.h"

#include <array>
#include <set>

#include "absl/strings/str_cat.h"
#include "io/text/lines.h"
#include "io/text/members.h"
#include "io/text/numbers.h"

namespace moses {
namespace {

bool is_json(std::string_view head) {
  if (!head.starts_with('{') && !head.starts_with('[')) return false;
  const std::string_view openers = head[0] == '{' ? "\"'" : "[{(";
  head.remove_prefix(1);
  take_while(head, is_space);
  return head.find_first_of(openers) == 0;
}

bool is_json_below_comment(std::string_view head) {
  std::string_view rest = head;
  const std::string_view line = take_filled_line(rest, "#/");
  return line.starts_with('{') && is_json(head.substr(line.data() - head.data()));
}

bool is_dot(std::string_view head) {
  std::string_view line = take_filled_line(head, "#/");
  const bool opens = line.ends_with('{') || (contains(line, "{") && contains(line, ";")) ||
                     take_filled_line(head, "").starts_with('{');
  return opens && is_one_of(take_word(line), {"graph", "digraph", "strict", "graph{", "digraph{"});
}

bool is_dimacs(std::string_view head) {
  std::string_view line = take_filled_line(head, "c");
  return take_word(line) == "p" && !is_number(take_word(line)) && is_count(take_word(line)) &&
         is_count(take_word(line));
}

// LGL lists each node's neighbours, perhaps with weights, under a line such as "# ann". So its
// comments name nodes, or else come between rows that are no pairs of like labels.
bool is_lgl(std::string_view head) {
  if (!head.starts_with("# ")) return false;
  std::set<std::string_view> listed;
  int named_again = 0;
  bool has_later_heading = false;
  bool has_unlike_pair = false;
  bool has_only_weights = true;
  while (!head.empty()) {
    std::string_view line = take_line(head);
    const std::array words = {take_word(line), take_word(line), take_word(line)};
    if (!words[2].empty()) return false;
    if (words[0] == "#") {
      named_again += listed.contains(words[1]) ? 1 : 0;
      has_later_heading |= !listed.empty();
    } else if (!words[0].empty() && !head.empty()) {  // The last line may be a part.
      listed.insert(words[0]);
      has_unlike_pair |= !is_count(words[0]) || !is_count(words[1]);
      has_only_weights &= words[1].empty() || is_number(words[1]);
    }
  }
  return named_again >= 2 || (has_later_heading && has_unlike_pair && has_only_weights);
}

const char* foreign_format(std::string_view head, std::string_view extension) {
  take_while(head, is_space);
  if (head.starts_with("<!doctype html") || head.starts_with("<html")) return "a web page";
  if (head.starts_with("version https://git-lfs")) return "a Git LFS pointer";
  if (head.starts_with("<?xml")) return "XML that is neither GraphML nor GEXF";
  if (head.starts_with("nodedef>")) return "GDF";
  if (head.starts_with("(tlp ")) return "Tulip's format";
  if (head.starts_with("*node ")) return "VNA";
  if (head.starts_with(">>graph6<<")) return "graph6";
  if (is_lgl(head) || (extension == "lgl" && head.starts_with('#'))) return "LGL";
  if (is_json(head)) return "JSON without the keys \"nodes\" and \"links\"";
  if (is_json_below_comment(head)) return "JSON below a comment";
  if (is_dot(head)) return "DOT";
  if (is_dimacs(head)) return "a DIMACS problem";
  if (head.starts_with("dl") && contains(head, "data:")) return "UCINET's DL";
  return nullptr;
}

}  // namespace

absl::Status refuse_foreign_format(const Text& text) {
  const char* const format =
      foreign_format(lowered(text.view().substr(0, 8192)), extension_of(text.plain_name()));
  if (format == nullptr) return absl::OkStatus();
  return text.error(absl::StrCat("this looks like ", format,
                                 ", which is not read as a graph; if it is an edge list, say "
                                 "--input-format edgelist"));
}

}  // namespace moses
