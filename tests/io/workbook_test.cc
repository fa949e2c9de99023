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

TEST(Workbook, ReadsNumbersAsTheyAreShown) {
  const auto label_of = [](const char* number) {
    return read_as(
        workbook({{"s", StrCat("<row><c><v>", number, "</v></c><c t='str'><v>z</v></c></row>")}}),
        {.header = false});
  };
  EXPECT_EQ(label_of("3.0"), "3~z");
  EXPECT_EQ(label_of("1.2345678E7"), "12345678~z");
  EXPECT_EQ(label_of("2.2999999999999998"), "2.3~z");
  EXPECT_EQ(label_of("1E+20"), "1e+20~z");
  EXPECT_EQ(label_of("12345678901234567891"), "12345678901234567891~z");
  EXPECT_EQ(read_as(workbook({{"s", row({"3.0", "z"})}})), "3.0~z");
}

TEST(Workbook, RefusesABadCellOnlyWhereItIsRead) {
  const std::string head = row({"from", "to", "x"}) + "<row><c><v>1</v></c>";
  const auto with = [&](const std::string& cells, const char* settings = "") {
    return read_as(workbook({{"s", head + cells + "</row>"}}, "", settings));
  };
  const std::string two = "<c><v>2</v></c>";
  for (const auto& [cell, cause] :
       {std::pair{"<c t='e'><v>#N/A</v></c>",
                  "'#N/A' stands in place of a node, and comes first in B2"},
        {"<c><f>A2+1</f><v/></c>", "no stored result, such as that in B2"}}) {
    EXPECT_THAT(with(cell), HasSubstr(cause));
    EXPECT_EQ(with(two + cell), "1~2");
  }
  const std::string zero = "<c><f>A2-1</f><v>0</v></c>";
  EXPECT_EQ(with(zero), "0~1");
  EXPECT_THAT(with(zero, "<calcPr fullCalcOnLoad='1'/>"), HasSubstr("no stored result"));
  EXPECT_THAT(notes_on(workbook({{"s", head + two + "<c><f>1</f></c></row>"}})), HasSubstr("C2"));
  EXPECT_EQ(notes_on(workbook({{"s", head + two + "<c t='str'><f>T(1)</f><v/></c></row>"}})), "");
}

TEST(Workbook, RepeatsAMergedCellDownwards) {
  const std::string rows = row({"Title"}) + row({"a", "b"}) + row({"", "c"}) + row({"", "d"});
  const auto merged = [&](const char* range) {
    return read_as(
        workbook({{"s", StrCat(rows, "<mergeCell ref='A1:B1'/><mergeCell ref='", range, "'/>")}}));
  };
  EXPECT_EQ(merged("A2:A4"), "a~b|a~c|a~d");
  EXPECT_THAT(merged("A2:A3"), HasSubstr("line 4: an endpoint is empty"));
}

TEST(Workbook, LeavesOutAFewCellsFarToTheRight) {
  const auto with_stray = [](const char* column, const std::string& above) {
    return workbook({{"s", StrCat(above, "<row><c><v>1</v></c><c><v>2</v></c><c r='", column,
                                  "'><v>9</v></c></row>")}});
  };
  const std::string header = row({"from", "to"});
  EXPECT_EQ(read_as(with_stray("XFD", header)), "1~2");
  EXPECT_THAT(notes_on(with_stray("M", header)),
              HasSubstr("1 cell far to the right of the table, from M2"));
  EXPECT_THAT(read_as(with_stray("L", header)), HasSubstr("has 12 fields"));
  EXPECT_THAT(notes_on(with_stray("M", row({"Title"}))), HasSubstr("far to the right"));
  EXPECT_THAT(notes_on(with_stray("M", "")), testing::Not(HasSubstr("far to the right")));
}

TEST(Workbook, FollowsItsRelationships) {
  const auto link = [](const char* type, const char* target) {
    return StrCat("<Relationships><Relationship Id='1' Type='x/", type, "' Target='", target,
                  "'/></Relationships>");
  };
  Files parts = {{"my/Book.xml", "<workbook><sheet name='s' ns:id='1'/></workbook>"},
                 {"_rels/.rels", link("officeDocument", "/my/book.xml")},
                 {"my/_rels/book.xml.rels", link("worksheet", "../s.xml")},
                 {"s.xml", "<worksheet>" + row({"a", "b"}) + "</worksheet>"},
                 {"[Content_Types].xml", ""}};
  EXPECT_EQ(read_as(zip(parts)), "a~b");
  parts[0].second = "<document/>";
  EXPECT_THAT(read_as(zip(parts)), HasSubstr("this is a document"));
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
        Files{{"Read me", other}, {"ReadMe", other}, {"Instructions", other}, {"Read", ab}},
        Files{{"Acknowledged", other}, {"MyEdgeList2", ab}},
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
