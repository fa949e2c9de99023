// Attributes from tables of nodes and from graphs' files.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "absl/strings/str_join.h"
#include "io/nodes/read.h"
#include "tests/io/graph_files.h"
#include "tests/io/packing.h"

namespace moses {
namespace {

using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::StartsWith;

// Such as "team=red,,blue age=3,4,5".
std::string listed(const std::vector<Attribute>& attributes) {
  return absl::StrJoin(attributes, " ", [](std::string* out, const Attribute& attribute) {
    absl::StrAppend(out, attribute.name, "=", absl::StrJoin(attribute.values, ","));
  });
}

// The attributes and then each note after a |, or the error.
std::string nodes_in(const std::string& bytes,
                     std::initializer_list<const char*> nodes = {"1", "2", "3"},
                     const ReadNodesOptions& options = {}) {
  Labels labels;
  for (const char* const node : nodes) labels.push_back(node);
  const std::string path = ::testing::TempDir() + "moses-nodes-" + std::to_string(getpid());
  std::ofstream(path) << bytes;
  const absl::StatusOr<NodesFile> file = read_nodes(path, labels, options);
  std::filesystem::remove(path);
  if (!file.ok()) return absl::StrCat("error", file.status().message().substr(path.size()));
  std::string text = listed(file->attributes);
  for (const std::string& note : file->notes) text += "|" + note;
  return text;
}

std::string attributes_in(const std::string& bytes) {
  return listed(parse_graph(bytes, "f").value().attributes);
}

TEST(NodeTable, FindsANodeHoweverItsAccentIsSpelt) {
  const std::string table = "name,team\nZo\u00EB,a\nRene\u0301,b\nAl,c\n";
  EXPECT_EQ(nodes_in(table, {"Zoe\u0308", "Ren\u00E9", "Al"}), "team=a,b,c");
  EXPECT_THAT(nodes_in(table, {"Zoe", "Rene", "Al"}), StartsWith("team=,,c|The graph lacks 2"));
  EXPECT_EQ(nodes_in("name,team\nZo\u00EB,a\nZoe\u0308,b\n", {"Zoe\u0308", "Zo\u00EB"}),
            "team=b,a");
}

TEST(NodeTable, IsTheSameHoweverItWasSaved) {
  for (const std::string& table : std::vector<std::string>{
           "node,team,age\n3,b,52\n1,a,30\n2,a,\n",
           "\xEF\xBB\xBFsep=;\r\nnode;team;age;;\r\n1;a;30;;\r\n;;;;\r\n2;a;;;\r\n3;b;52;;\r\n",
           "team\twho\tage\na\t1\t30\na\t2\tNA\nb\t3\t52",
           "# node team age\n1 a 30\n2 a -\n3 b 52\n",
           "#node|team|age\n1|a|30\n2|a|\n# a comment\n3|b|52\n",
           ",who,team,age\n2,3,b,52\n3,1,a,30\n1,2,a,\n",
           "\"who\" \"team\" \"age\"\n\"1\" 3 \"b\" 52\n\"2\" 1 \"a\" 30\n\"3\" 2 \"a\" NA\n",
           "node, team, age\n1e+00, a, 30\n2.0, a, \nnode, team, age\n3.0, b, 52\n",
       }) {
    EXPECT_EQ(nodes_in(table), "team=a,a,b age=30,,52") << table;
  }
}

TEST(NodeTable, TellsTitlesAndHeadersFromRows) {
  EXPECT_EQ(nodes_in("Staff,,\nSaved,today,\nwho,team,age\n1,a,7\n2,a,8\n3,b,9\n"),
            "team=a,a,b age=7,8,9|Skipped 2 title rows above the table of nodes, from 'Staff,,'.");
  EXPECT_THAT(nodes_in("1 a\n2 a\n3 b\n"),
              StartsWith("column 2=a,a,b|The table of nodes has no header"));
  EXPECT_THAT(nodes_in("9 c\n1 a\n2 a\n3 b\n"), StartsWith("column 2=a,a,b|"));
  EXPECT_THAT(nodes_in("who,team\nzinc,c\nsalt,a\n", {"salt"}),
              StartsWith("team=a|The graph lacks"));
  EXPECT_EQ(nodes_in("name,kind\nname,noun\n#tag,sign\n'=x,formula\n", {"name", "#tag", "=x"}),
            "kind=noun,sign,formula");
  EXPECT_EQ(nodes_in("id,a,a,,b\n1,x,y,z,\n", {"1"}), "a=x a (3)=y column 4=z");
}

TEST(NodeTable, FindsTheColumnOfTheNodes) {
  EXPECT_THAT(
      nodes_in("rank,node,team\n1,3,b\n2,1,a\n3,2,a\n"),
      StartsWith("rank=2,3,1 team=a,a,b|Took the column 'node' for the nodes, and not 'rank'"));
  EXPECT_EQ(nodes_in("rank,node\n1,3\n2,1\n3,2\n", {"1", "2", "3"}, {.column = "Rank"}),
            "node=3,1,2");
  EXPECT_EQ(nodes_in("rank,node\n1,3\n2,1\n3,2\n", {"1", "2", "3"}, {.column = "2"}), "rank=2,3,1");
  EXPECT_THAT(nodes_in("a,b\n1,2\n", {"1"}, {.column = "3"}), HasSubstr("no such column"));
  // A name such as `id` counts while its column names half as many nodes.
  const std::string table = "id,code\n1,4\n2,3\n7,2\n8,1\n";
  EXPECT_THAT(nodes_in(table, {"1", "2", "3", "4"}), StartsWith("code=4,3,,|"));
  EXPECT_THAT(nodes_in(table, {"2", "3", "4"}), StartsWith("id=7,2,1"));
  EXPECT_THAT(nodes_in(",node,x\n1,3,a\n2,8,b\n3,9,c\n"), StartsWith("x=,,a|"));
  EXPECT_THAT(nodes_in(",x\n1,a\n2,b\n3,c\n"), StartsWith("x=a,b,c|Took the table's index"));
}

TEST(NodeTable, NotesWhatDoesNotMatch) {
  EXPECT_EQ(nodes_in("id,t\n1,a\n8,b\n#REF!,c\n9,d\n"),
            "t=a,,|Left out 1 row of the table of nodes with no node in 'id', from line 4."
            "|The graph lacks 2 nodes of the table, such as '8'."
            "|The table lacks 2 nodes of the graph, such as '2'.");
  EXPECT_THAT(nodes_in("id,t,u\n1,a,b\n2,a,b\n3,a\n"), HasSubstr("end early, from line 4"));
}

TEST(NodeTable, NotesTwoSpellingsOfACategoryButNotOfAName) {
  const std::string table = "id,t\n1,Sales\n2,sales\n3,sales\n4,";
  EXPECT_THAT(nodes_in(table + "sales\n", {"1", "2", "3", "4"}),
              EndsWith("|In the column 't', 'Sales' and 'sales' look alike but are two values."));
  EXPECT_THAT(nodes_in(table + "legal\n", {"1", "2", "3", "4"}), EndsWith("legal"));
}

TEST(NodeTable, NotesOtherTextAmongNumbersThatGetRanges) {
  const auto read = [](const std::string& first, const std::string& second) {
    std::string table = "id,age\na," + first + "\nb," + second + "\n";
    for (char node = 'c'; node <= 'o'; ++node)
      absl::StrAppend(&table, std::string{node}, ",", int{node}, "\n");
    return nodes_in(table,
                    {"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o"});
  };
  EXPECT_THAT(read("", "about 40"),
              EndsWith("111|The column 'age' holds numbers, and their ranges leave out 1 other "
                       "value, such as 'about 40'."));
  EXPECT_THAT(read("NA", "40"), EndsWith("111"));
  EXPECT_THAT(read("young", "old"), EndsWith("111"));  // too many for any range
}

TEST(NodeTable, RefusesWhatItCannotJoin) {
  for (const auto& [table, cause] : std::vector<std::pair<const char*, const char*>>{
           {"id,t\n1,a\n2,b\n1,a\n", "the node '1' has two rows, line 2 and line 4"},
           {"id,t\n1,a\n9,b\n9,c\n", "the node '9' has two rows"},
           {"id,t\nx,a\ny,b\n", "no column holds the graph's labels, such as '1'"},
           {"id,t\n1,a\n2,b,c\n3,d\n", "line 3: the row has 3 fields"},
           {"id t u\n1 a b\n2 b\n3 a b\n", "line 3: the row has 2 fields"},
           {"id,t\n1,a\n2,\"b\n", "line 3"},
           {"id\n1\n2\n", "nothing but the nodes"},
           {"id,t\n", "has no row"},
           {"", "has no row"}}) {
    EXPECT_THAT(nodes_in(table), ::testing::AllOf(StartsWith("error"), HasSubstr(cause))) << table;
  }
}

TEST(NodeTable, TellsMissingValuesFromWords) {
  EXPECT_EQ(nodes_in("id,region,pet,n\n1,NA,None,None\n2,EU,cat,7\n3,LATAM,cat,8\n"),
            "region=NA,EU,LATAM pet=None,cat,cat n=,7,8");
  for (const std::string other : {"F", "AFRICA"}) {
    EXPECT_EQ(nodes_in("id,t\n1,NA\n2," + other + "\n", {"1", "2"}),
              "t=," + other + "|Took 'NA' in the column 't' for a missing value.");
  }
  EXPECT_THAT(nodes_in("id,t\n1,#DIV/0!\n2,5\n3,6\n"), StartsWith("t=,5,6|Took '#DIV/0!'"));
}

TEST(NodeTable, KeepsAHundredAttributes) {
  for (const int count : {100, 101}) {
    std::string header = "id";
    std::string row = "1";
    std::string graphml = "<graphml><graph><node id='n'>";
    for (int c = 1; c <= count; ++c) {
      absl::StrAppend(&header, ",c", c);
      row += ",v";
      absl::StrAppend(&graphml, "<data key='c", c, "'>v</data>");
    }
    graphml += "</node></graph></graphml>";
    const std::string note =
        count == 100 ? "" : "Kept only the first 100 of the nodes' attributes.";
    EXPECT_THAT(nodes_in(absl::StrCat(header, "\n", row), {"1"}),
                EndsWith(note.empty() ? "c100=v" : "c100=v|" + note));
    EXPECT_THAT(attributes_in(graphml), EndsWith("c100=v"));
    EXPECT_EQ(notes_on(graphml), note);
  }
}

TEST(NodeTable, IsFoundBesideTheEdges) {
  const auto sheet = [](const char* value) {
    return absl::StrCat("<row><c t='str'><v>id</v></c><c t='str'><v>t</v></c></row>",
                        "<row><c><v>1</v></c><c t='str'><v>", value, "</v></c></row>");
  };
  const std::string book =
      workbook({{"Edges", sheet("e")}, {"Data", sheet("d")}, {"People", sheet("p")}});
  EXPECT_EQ(nodes_in(book, {"1"}), "t=p|Read the sheet 'People'; --node-sheet names another.");
  EXPECT_EQ(nodes_in(book, {"1"}, {.sheet = "data"}), "t=d");
  EXPECT_THAT(nodes_in(zip({{"edges.csv", "1,2\n"}, {"nodes.csv", "id,t\n1,n\n"}}), {"1"}),
              StartsWith("t=n|"));
  EXPECT_THAT(nodes_in(zip({{"a.csv", "1,2\n"}, {"b.csv", "id,t\n1,n\n"}})),
              HasSubstr("not clear which"));
}

TEST(GraphAttributes, ComeFromEachFormatThatHasThem) {
  for (const char* const file :
       {"<graphml><key id='k' for='node' attr.name='Team'><default>a</default></key>"
        "<key id='e' for='edge' attr.name='kind'><default>x</default></key><graph>"
        "<node id='2'><data key='k'> b </data><data key='shape'><y>z</y></data></node>"
        "<node id='1'><data key='label'>1</data></node>"
        "<edge source='1' target='2'><data key='e'>y</data></edge></graph></graphml>",
        "<gexf><graph><attributes class='node'><attribute id='0' title='Team'><default>a"
        "</default></attribute></attributes><attributes class='edge'><attribute id='0' "
        "title='kind'><default>x</default></attribute></attributes><node id='2'><attvalue "
        "for='0' value='b'/></node><node id='1'/><edge source='1' target='2'><attvalue for='0' "
        "value='y'/></edge></graph></gexf>",
        "graph [ node [ id 2 Team \"b\" graphics [ x 1 ] ] node [ id 1 Team \"a\" ] "
        "edge [ source 1 target 2 kind 3 ] ]",
        R"({"nodes": [{"id": 2, "Team": "b", "pos": [1, 2]}, {"id": 1, "Team": "a", "n": null}],
               "links": [{"source": 1, "target": 2, "kind": 3}]})"}) {
    EXPECT_EQ(attributes_in(file), "Team=a,b") << file;
  }
}

TEST(GraphAttributes, LeaveOutADrawingAndAnEarlierCover) {
  EXPECT_EQ(attributes_in("graph [ node [ id 1 x 2 y 2 r 2 g 2 b 2 size 2 age 2 ] ]"), "age=2");
  EXPECT_EQ(attributes_in("graph [ node [ id 1 x 2 y 2 size 2 ] ]"), "x=2 y=2 size=2");
  EXPECT_EQ(attributes_in("graph [ node [ id 1 community 2 memberships 2 communities 2 ] ]"), "");
  EXPECT_EQ(attributes_in("graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] ]"),
            "label=a,a");
}

}  // namespace
}  // namespace moses
