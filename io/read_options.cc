#include "io/read_options.h"

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"

namespace moses {
namespace {

template <typename T, typename Format>
Field parsed_field(std::optional<T>& value, absl::StatusOr<T> (*parse)(std::string_view),
                   Format format, const char* expected) {
  return Field::of(
      value, Field::blank(Field::Type::kWord, expected, "NAME"),
      [parse](std::string_view word) {
        const absl::StatusOr<T> parsed = parse(word);
        return parsed.ok() ? std::optional(*parsed) : std::nullopt;
      },
      [format](T chosen) { return std::string(format(chosen)); });
}

Field columns_field(std::vector<std::string>& columns) {
  using Words = std::vector<std::string>;
  Field field = Field::of(
      columns,
      Field::blank(Field::Type::kWord,
                   "two or three names or numbers, such as 2,3 or from,to,weight", "A,B[,W]"),
      [](std::string_view word) {
        return std::optional(Words(absl::StrSplit(std::string(word), ',')));
      },
      [](const Words& words) { return absl::StrJoin(words, ","); });
  field.is_in_range = [&columns] {
    return columns.empty() || columns.size() == 2 || columns.size() == 3;
  };
  return field;
}

}  // namespace

OptionTable table_of(ReadOptions& options) {
  return {
      {"header", Field::of_switch(options.header), "The first row names the columns"},
      {"columns", columns_field(options.columns),
       "The columns of the two endpoints and the weight: names from the header, or numbers from 1"},
      {"delimiter",
       parsed_field(options.delimiter, parse_delimiter, delimiter_name,
                    "space, tab, comma, semicolon, pipe or one character"),
       "space, tab, comma, semicolon, pipe, or the character itself"},
      {"input-format",
       parsed_field(options.format, parse_input_format, input_format_name,
                    "one of edgelist, adjlist, matrix, incidence, sif, tgf, mtx, metis, pajek, "
                    "gml, graphml, gexf, json"),
       "edgelist, adjlist, matrix, incidence, sif, tgf, mtx, metis, pajek, gml, graphml, gexf or "
       "json"},
      {"sheet", Field::of_word(options.sheet, "NAME"), "The sheet of a workbook"},
      {"encoding", Field::of_word(options.encoding, "NAME"),
       "The text's encoding, such as Shift_JIS; a cover may still be UTF-8"},
      {"min-weight", Field::of_number(options.min_weight),
       "Drop lighter edges; only --model groups has another use for weights", Reach::kRecorded},
      {"two-mode", Field::of_switch(options.two_mode),
       "The two columns hold different nodes, such as users and items, even where ids are equal",
       Reach::kRecorded},
      {"mutual", Field::of_switch(options.mutual), "Keep only the ties that are returned",
       Reach::kRecorded},
      {"node-ids", Field::of_switch(options.node_ids),
       "Name nodes by their ids, even if the file gives them labels"},
      {"max-nodes", Field::of_number(options.max_nodes, 0, kMaxNodes), "Refuse a larger graph"},
  };
}

}  // namespace moses
