#include <gmock/gmock.h>

#include <string>

#include "io/text/limits.h"
#include "tests/io/graph_files.h"
#include "tests/io/packing.h"

namespace moses {
namespace {

using absl::StrCat;
using testing::HasSubstr;

std::string row(std::initializer_list<const char*> cells) {
  std::string xml = "<row>";
  for (const char* cell : cells) xml += StrCat("<c t='inlineStr'><is><t>", cell, "</t></is></c>");
  return xml + "</row>";
}

TEST(Workbook, ReadsEveryKindOfCell) {
  const std::string bytes = workbook(
      {{"Sheet1",
        "<row r='3'><c r='AA3' t='s'><v>0</v></c><c r='AB3' t='s'><v>1</v></c></row>"
        "<row><c r='A4' s='1'/><c r='AA4'><f>6+1</f><v>7</v></c><c t='s'><v>2</v></c></row>"
        "<row r='9'><c r='AA9' t='b'><v>1</v></c><c "
        "t='str'><v>#a_x000A_\"b\"_x005F_x0041_</v></c></row>"}},
      "<si><t>Source</t></si><si><t>Target</t></si>"
      "<si><r><t xml:space='preserve'> Lee, </t></r><r><t>Zoë</t></r><rPh><t>zo</t></rPh></si>");
  const GraphFile file =
      parse_graph(bytes, "f", {.encoding = "Shift_JIS", .delimiter = ';'}).value();
  EXPECT_EQ(outline(file), "#a\n\"b\"_x0041_~TRUE|7~Lee, Zoë");
  EXPECT_EQ(file.info.compression, "xlsx");
}

TEST(Workbook, HoldsAnyTable) {
  EXPECT_EQ(read_as(workbook({{"m", row({"", "a", "b", "c"}) + row({"a", "", "1"}) +
                                        row({"b", "", "", "1"}) + row({"c"})}})),
            "a~b|b~c");
  EXPECT_EQ(read_as(zip({{"g.xlsx", workbook({{"s", row({"a b", "c;d"})}})}})), "a b~c;d");
  EXPECT_THAT(read_as(workbook({{"s", row({"a", "b"}) + "<row r='7'><c><v>1</v></c></row>"}})),
              HasSubstr("f (s), line 7"));
}

TEST(Workbook, FindsTheSheetOrAsks) {
  const std::string ab = row({"a", "b"});
  const std::string other = row({"x", "y"});
  for (const Files& sheets :
       {Files{{"Nodes", other}, {"Data", ab}}, Files{{"Sheet1", ""}, {"Sheet2", ab}},
        Files{{"Group Edges", other}, {"Edges", ab}}, Files{{"Data", other}, {"Links", ab}},
        Files{{"Old' state='hidden", other}, {"New", ab}}}) {
    EXPECT_EQ(read_as(workbook(sheets)), "a~b") << sheets[0].first;
  }
  const std::string both = workbook({{"May", other}, {"June", ab}});
  EXPECT_THAT(read_as(both), HasSubstr("'May', 'June'; name a graph's with --sheet"));
  EXPECT_EQ(read_as(both, {.sheet = "june"}), "a~b");
  EXPECT_THAT(read_as(both, {.sheet = "July"}), HasSubstr("no sheet 'July', but 'May', 'June'"));
  EXPECT_THAT(read_as(workbook({{"s", ""}})), HasSubstr("no filled cell"));
}

TEST(Workbook, RefusesWhatIsBroken) {
  for (const auto& [rows, cause] : {std::pair{"<row><c t='s'><v>0</v></c></row>", "shared string"},
                                    {"<row r='2'/><row r='2'/>", "out of order"},
                                    {"<row><c r='B1'/><c r='A1'/></row>", "out of order"},
                                    {"<c><v>1</v></c>", "outside any row"},
                                    {"<row>", "bad XML"}}) {
    EXPECT_THAT(read_as(workbook({{"s", rows}})), HasSubstr(cause)) << rows;
  }
  EXPECT_THAT(read_as(zip({{"xl/workbook.xml", "<workbook/>"}})), HasSubstr("lacks its part"));
}

TEST(Workbook, HoldsToItsLimits) {
  const auto pair_at = [](const char* column, std::size_t row) {
    return read_as(workbook({{"s", StrCat("<row r='", row, "'><c r='", column,
                                          "'><v>1</v></c><c><v>2</v></c></row>")}}));
  };
  EXPECT_EQ(pair_at("XFC", kMaxSheetRows), "1~2");
  EXPECT_THAT(pair_at("XFD", 1), HasSubstr("limit of 16384"));
  EXPECT_THAT(pair_at("A", kMaxSheetRows + 1), HasSubstr("limit of 1048576"));
  Files sheets(kMaxSheets, {"s", ""});
  sheets[0] = {"Edges", row({"a", "b"})};
  EXPECT_EQ(read_as(workbook(sheets)), "a~b");
  sheets.emplace_back("s", "");
  EXPECT_THAT(read_as(workbook(sheets)), HasSubstr("more sheets than the limit"));

  // One shared string of a mebibyte, in more cells than there is room for.
  std::string rows;
  for (std::size_t i = 0; i < kMaxSheetBytes >> 20; ++i) rows += "<row><c t='s'><v>0</v></c></row>";
  EXPECT_THAT(read_as(workbook({{"s", rows}}, "<si><t>" + std::string(1 << 20, 'a') + "</t></si>")),
              HasSubstr("larger than the limit"));
}

}  // namespace
}  // namespace moses
