#include <gmock/gmock.h>

#include <string>
#include <utility>

#include "io/text/limits.h"
#include "tests/io/expect_graph.h"

namespace moses {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(EdgeList, ReadsNumbersHoweverTheyAreSeparated) {
  expect_all({"1 2\n2 3\n",
              "1 2\n2 3",
              "1\t2\r\n2\t3\r\n",
              "1 2\r2 3\r",
              "1 2\r\r\n2 3\r\r\n",
              "  1   2  \n\n\t2\t3\t\n",
              "1,2\n2,3\n",
              "1, 2\n2 , 3\n",
              "1;2\n2;3\n",
              "1|2\n2|3\n",
              "\"1\",\"2\"\n\"2\",\"3\"\n",
              "1,2,\n,,\n2,3,\n",
              "1\t2\n2 3\n",
              "sep=:\n1:2\n2:3\n",
              "# a, b\n1 2\n% c; d\n2 3\n",
              "1 2 # a, b\n2 3 # c, d\n",
              "1 2 0,5\n2 3 1,5\n",
              "1 2\t0.5\n2 3\t1\n",
              "1;2;0,5\n2;3;1,5\n",
              "1,2,x;y\n2,3,y;z\n",
              "1 -> 2\n2 -> 3\n",
              "1 2 2024-01-05 10:00\n2 3\n",
              "1 2\n2 3\n\x1a",
              "1 2 {'a': 1, 'b': 2}\n2 3 {}\n"},
             "1~2|2~3");
}

TEST(EdgeList, FindsTheHeaderAndTheEndpoints) {
  expect_all({"source,target\na,b\nb,c\n",
              "SOURCE TARGET\na b\nb c\n",
              "From\tTo\na\tb\nb\tc\n",
              "Id,Weight,Target,Source\n1,1,b,a\n2,1,c,b\n",
              ",node_1,node_2\n0,a,b\n1,b,c\n",
              ",0,1\n0,a,b\n1,b,c\n",
              "0,1\na,b\nb,c\n",
              "\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n",
              "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n",
              "from to\n1 a b\n2 b c\n",
              "Person A,Person B\na,b\nb,c\n",
              "who,whom,often\na,b,1\nb,c,2\n",
              "Friends\nsource,target\na,b\nb,c\n",
              "Friends, 2024\n\nfrom;to\na;b\nb;c\n",
              "My friends\nsource target\na b\nb c\n",
              "Calls from A to B\nfrom to\na b\nb c\n",
              "Friends,,\n,,\nsource,target,weight\na,b,1\nb,c,1\n",
              "Friends\na,b\nb,c\n",
              "Friends in 2024\n\na b\nb c\n",
              "source,target\na,b\nsource,target\nb,c\n",
              "# id,source,target\n7,a,b\n8,b,c\n",
              "date,caller,callee\n2024-01-05,a,b\n2024-01-06,b,c\n",
              "user1,user2,from,to\na,b,1990,1995\nb,c,1991,1999\n",
              "airline,origin_port,dest_port\nX,a,b\nX,b,c\n",
              "#source #target\na b\nb c\n",
              "year,country,partner,value\n1990,a,b,1\n1990,b,c,1\n"},
             "a~b|b~c");
  expect_all({"u v\n1 2\n2 3\n", "von nach\n1 2\n2 3\n", "A small graph\n1 2\n2 3\n",
              "Results\nleft right\n1 2\n2 3\n", "id,friend_id,weight\n1,2,1\n2,3,1\n",
              " source target\n0 1 2\n1 2 3\n", "from to\n1 2 0.5\n2 3 0.5\n",
              ",node_1,node_2\n0,1,2\n1,2,3\n"},
             "1~2|2~3");
}

TEST(EdgeList, KeepsAFirstRowThatIsAnEdge) {
  expect_each({{"ann,bob\nbob,cat\n", "ann~bob|bob~cat"},
               {"user1 user2\nuser3 user4\n", "user1~user2|user3~user4"},
               {"BRCA1 BRCA2\nTP53 MDM2\n", "BRCA1~BRCA2|MDM2~TP53"},
               {"u v\nx y\n", "u~v|x~y"},
               {"a,b,NA\nc,d,1\n", "a~b|c~d"},
               {"x 1\n1 2\n", "1~2|1~x"},
               {"0,1\n1,2\n", "0~1|1~2"},
               {"a b\nsource target\nb c\n", "a~b|b~c|source~target"},
               {"a b 2\n\nc d\ne f\n", "a~b|c~d|e~f"}});
}

TEST(EdgeList, KeepsLabelsAsTheyAre) {
  expect_each({{"007 7\n7 +7\n", "+7~7|007~7"},
               {"18446744073709551616 -3\n2000000000 0\n", "-3~18446744073709551616|0~2000000000"},
               {"New York\tSão Paulo\n北京\tNew York\n", "New York~São Paulo|New York~北京"},
               {"\"Reed, Ann\",Bo Li\nBo Li,\"a \"\"b\"\"\"\n", "Bo Li~Reed, Ann|Bo Li~a \"b\""},
               {"Reed, Ann;Li, Bo\nLi, Bo;Do, Cy\n", "Do, Cy~Li, Bo|Li, Bo~Reed, Ann"},
               {"\"Reed, Ann\" \"Li, Bo\"\nCy \"Li, Bo\"\n", "Cy~Li, Bo|Li, Bo~Reed, Ann"},
               {"555 12,555 13\n555 13,555 14\n", "555 12~555 13|555 13~555 14"},
               {"\"a\nb\",c\nc,d\n", "a\nb~c|c~d"},
               {"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)~(0, 1)|(0, 1)~(1, 1)"},
               {"\"a,1\" \"b,2\"\n", "a,1~b,2"},
               {"c\t\"a\nb\"\t1\nc\td\t1\n", "a\nb~c|c~d"},
               {"\"\ta\na\tb\n\"\tc\n", "\"~a|\"~c|a~b"},
               {"x/a#top x/b\n", "x/a#top~x/b"},
               {"# tags\n#cats #dogs\n#dogs #mice\n", "#cats~#dogs|#dogs~#mice"},
               {"source,target\n#cats,ann\nann,bo\n", "#cats~ann|ann~bo"},
               {"<a> <b>\n", "<a>~<b>"},
               {"5 5\n", "5"},
               {"source,target\n", ""},
               {"# nothing\n", ""},
               {"", ""}});
}

TEST(EdgeList, RefusesABadRowByItsLine) {
  expect_errors({{"1 2\n2 3\n4\n3 1\n", "line 3: expected 2 fields"},
                 {"1 2\r2 3\r4\r", "line 3"},
                 {"7\n1 2\n", "line 1"},
                 {"a,b\n,c\nb,c\n", "line 2: an endpoint is empty"},
                 {"Ann Lee,Bo Li\nBo Li,Cy\nCy Do\n", "line 3"},
                 {"source,target\nReed, Ann,Bo\nBo,Cy\n", "line 2"},
                 {"a b {'weight': 1}\nNew York b {}\n", "line 2"},
                 {"ann\tknows\tbo\nbo\tlikes\tcy\n", "--columns"},
                 {"Ann Lee Bo Li\nBo Li Cy Do\n", "--columns"},
                 {"Boston Chicago\nNew York Boston\n", "line 2"},
                 {"New York Boston\nBoston Chicago\n", "line 1"},
                 {"a,b\n\"b,c\nc,d\n", "line 2: a quoted field"},
                 {"# Nodes: 3 Edges: 3\n1 2\n2 3\n", "promises 3 edges"},
                 {"% sym unweighted\n% 5 3 3\n1 2\n2 3\n", "promises 5 edges"}});
  EXPECT_THAT(read_as("a " + std::string(kMaxRowBytes, 'b')), HasSubstr("longer than the limit"));
  EXPECT_THAT(read_as("a b\nc d\n", {.max_nodes = 3}), HasSubstr("more nodes than the limit of 3"));
}

TEST(EdgeList, RefusesWhatOnlyLooksLikeOne) {
  expect_errors({{"1 2 3 4 5\n2 3\n", "list of neighbours"},
                 {"[1, 2]\n[2, 3]\n", "punctuation"},
                 {"(1, 2)\n(2, 3)\n", "punctuation"},
                 {"1: 2\n2: 3\n", "punctuation"},
                 {"0,a,b\n1,b,c\n2,c,a\n", "--columns"},
                 {"Source,Weight\na,1\n", "only one endpoint"},
                 {"0,1,2\n1,1,3\n2,2,3\n3,2,4\n4,3,4\n5,3,5\n6,4,5\n7,4,6\n", "row numbers"},
                 {"# a\nb 1\nc 1\n# b\nc 2\n# c\nd 1\n", "LGL"},
                 {"Id,Label,Age\n1,Ann,30\n2,Bo,40\n", "table of nodes"},
                 {"[[1, 2], [2, 3]]", "JSON"},
                 {"// saved\n{\"source\": 1, \"target\": 2}", "JSON below a comment"},
                 {"digraph g {\n a -> b\n}\n", "DOT"},
                 {"c a comment\np edge 2 1\ne 1 2\n", "DIMACS"},
                 {"<!DOCTYPE html>\n<title>Not found</title>\n", "web page"}});
}

TEST(EdgeList, TakesASpaceForATabFarDown) {
  std::string bytes;
  for (int i = 0; i < 1000; ++i) bytes += "1\t2\n";
  EXPECT_EQ(read_as(bytes + "2 3\n"), "1~2|2~3");
  EXPECT_THAT(read_as(bytes + "New York\n"), HasSubstr("line 1001"));
}

TEST(EdgeList, AsksAboutAFirstRowOfCounts) {
  std::string bytes = "10 45\n";
  for (int u = 0; u < 10; ++u) {
    for (int v = 0; v < u; ++v) bytes += std::to_string(u) + ' ' + std::to_string(v) + '\n';
  }
  EXPECT_THAT(read_as(bytes), AllOf(HasSubstr("line 1"), HasSubstr("--header")));
  EXPECT_EQ(parse_graph(bytes, "f", {.header = true})->graph.num_nodes(), 10);
  EXPECT_EQ(parse_graph(bytes, "f", {.header = false})->graph.num_nodes(), 12);
}

TEST(EdgeList, ObeysItsOptions) {
  EXPECT_EQ(read_as("source target\na b\n", {.header = false}), "a~b|source~target");
  EXPECT_EQ(read_as("a b\nb c\n", {.header = true}), "b~c");
  EXPECT_EQ(read_as("a,b c\n", {.delimiter = ' '}), "a,b~c");
  EXPECT_EQ(read_as("x,a,b\nx,b,c\n", {.columns = {"2", "3"}}), "a~b|b~c");
  EXPECT_EQ(read_as("Title\np,Who,Whom\nx,a,b\n", {.columns = {"who", "WHOM"}}), "a~b");
  EXPECT_EQ(read_as("1 2 3 4 5\n2 3\n", {.columns = {"1", "2"}}), "1~2|2~3");
  EXPECT_EQ(read_as("# Nodes: 3 Edges: 3\n1 2\n", {.header = false}), "1~2");
  EXPECT_EQ(read_as("a pp b\n", {}, "f.sif"), "a~b");
  EXPECT_THAT(read_as("a,b\n", {.columns = {"x", "y"}}), HasSubstr("no column 'x'"));
  EXPECT_THAT(read_as("a,b\n", {.columns = {"0", "1"}}), HasSubstr("no column '0'"));
  EXPECT_THAT(read_as("a,b\n", {.columns = {"1", "1"}}), HasSubstr("twice"));
  EXPECT_THAT(read_as("a,b\n", {.columns = {"1", "2", "3"}}), HasSubstr("no column 3"));
}

TEST(EdgeList, FiltersByWeightAndKeepsTheNodes) {
  for (const char* bytes :
       {"a b 2\nb c 0.5\nc d\n", "a;b;1,5\nb;c;0,500\nc;d;\n",
        "weight,from,to\n2,a,b\n-1,b,c\n1,c,d\n",
        "a b {'weight': 2}\nb c {'x': 9, 'weight': np.float64(0.5)}\nc d {}\n"}) {
    const GraphFile file = parse_graph(bytes, "f", {.min_weight = 1.25}).value();
    EXPECT_EQ(outline(file), "a~b|c|d") << bytes;
    EXPECT_EQ(file.info.filtered, 2);
    EXPECT_EQ(file.info.loops, 0);
  }
  EXPECT_THAT(read_as("a b 1\nb c heavy\n", {.min_weight = 1}), HasSubstr("line 2: the weight"));
  EXPECT_THAT(read_as("a\tb\t1,250\n", {.min_weight = 1}), HasSubstr("thousands"));
  EXPECT_THAT(read_as("from,to,calls\na,b,1\n", {.min_weight = 1}), HasSubstr("--columns"));
}

TEST(EdgeList, DropsRowsOfWeightZeroButNotOfTimeZero) {
  expect_all({"from,to,weight\na,b,1\nb,c,0\n", "w;to;from\n-0,0;b;c\n0,1;a;b\n",
              "a b 0.5\nb c 0e5\n", "a b 100\nb c 0\n", "a b {'weight': 2}\nb c {'weight': 0.0}\n"},
             "a~b|c");
  expect_all(
      {"from,to,time\na,b,1\nb,c,0\n", "a b 0\nb c 1\n", "a b 101\nb c 0\n", "a b 1\nb c 0.01\n"},
      "a~b|b~c");
  EXPECT_THAT(notes_on("a b 1\nb c 0\n"), HasSubstr("Dropped 1 edge of weight zero"));
  EXPECT_THAT(notes_on("a b 0\nb c 1\n"), HasSubstr("Kept 1 row with 0"));
  EXPECT_EQ(read_as("a b 0\nb c 1\n", {.columns = {"1", "2", "3"}}), "b~c|a");
  EXPECT_EQ(read_as("a b 1\nb c 0\n", {.columns = {"1", "2"}}), "a~b|b~c");
  EXPECT_EQ(read_as("a b 1\nb c 0\n", {.min_weight = 0}), "a~b|b~c");
}

TEST(EdgeList, AsksAboutTimesAmongTheEnds) {
  expect_errors({{"900 1 2\n900 2 3\n880 1 3\n", "--columns 2,3"},
                 {"0,51,52\n20,52,53\n60,51,53\n", "--columns 2,3"},
                 {"1 51 52\n2 52 53\n3 51 53\n", "--columns 2,3"},
                 {"0.5 1 2\n2.5 2 3\n1.5 1 3\n", "--columns 2,3"},
                 {"900 1 8\n900 5 11\n901 7 2\n", "--columns 2,3"},
                 {"1700000000 a b\n1700000000 c d\n1700000007 e f\n", "--columns 2,3"},
                 {"10:30 a b\n10:30 c d\n10:45 e f\n", "--columns"},
                 {"1 0 2\n2 20 3\n1 40 3\n", "--columns 1,3"},
                 {"stamp,who,whom\n900,1,2\n900,2,3\n880,1,3\n", "--columns"},
                 {"0 1 2\n0 2 3\n4 1 3\n", "--columns 2,3"}});
  expect_each(
      {{"0 1 2\n0 2 3\n3 1 3\n", "0~1|0~2|1~3"},                                 // equal in one row
       {"0 11 12\n0 12 13\n9 11 13\n9 1 2\n8 1 3\n", "0~11|0~12|1~8|1~9|9~11"},  // unsorted
       {"0 1 4\n0 4 5\n3 1 5\n", "0~1|0~4|1~3"},                                 // ids rise slowly
       {"900 1 2\n900 20 1\n901 2 3\n", "1~900|2~901|20~900"},                   // ratings
       {"900 1 8\n900 5 10\n901 7 2\n", "1~900|5~900|7~901"},
       {"999999999 a b\n999999999 c d\n1000000000 e f\n", "1000000000~e|999999999~a|999999999~c"}});
}

TEST(EdgeList, SeesTimesAmongTheIdsOnlyBeyondChance) {
  const auto is_read = [](int rows, auto ends) {
    std::string bytes;
    for (int i = 0; i < rows; ++i)
      absl::StrAppend(&bytes, i / 2, " ", ends(i).first, " ", ends(i).second, "\n");
    return parse_graph(bytes, "f").ok();
  };
  const auto rising = [](int i) { return std::pair{i, i + 2}; };
  EXPECT_TRUE(is_read(15, rising));
  EXPECT_FALSE(is_read(16, rising));
  const auto circling = [](int i) { return std::pair{1 + i % 4, 1 + (i + 1) % 4}; };
  EXPECT_TRUE(is_read(16, circling));
  EXPECT_FALSE(is_read(20, circling));
}

TEST(EdgeList, ReadsAHeaderThatIsAComment) {
  expect_all(
      {"#Interaction,Method,Protein A,Protein B\n7,x,a,b\n8,x,b,c\n",
       "#ID\tGene A\tGene B\tGene Symbol A\tGene Symbol B\n7\ta\tb\tp\tq\n8\tb\tc\tq\tr\n",
       "#Record\tGene A\tGene B\tGene Symbol A\tGene Symbol B\n7\t1\t-\ta\tb\n8\t-\t3\tb\tc\n",
       "# t i j\n0 a b\n5 b c\n", "# plan a b\na b 1\nb c 1\n"},
      "a~b|b~c");
  EXPECT_EQ(read_as("# giver\ttaker\na\tb\nb\tc\n", {.header = true}), "a~b|b~c");
  EXPECT_EQ(read_as("# my graph\nwer wen\na b\nb c\n", {.header = true}), "a~b|b~c");
  EXPECT_EQ(read_as("# nodes edges\n3 2\n1 2\n2 3\n", {.header = true}), "1~2|2~3");
}

TEST(EdgeList, KeepsTheSidesOfABipartiteGraphApart) {
  EXPECT_EQ(read_as("% bip unweighted\n1 1\n2 1\n"), "1~r1|2~r1");
}

TEST(EdgeList, SaysWhatItDroppedAndGuessed) {
  const GraphFile file = parse_graph("Id;To;From;Weight\n1;a;b;1\n2;b;a;1\n3;c;c;1\n", "f").value();
  EXPECT_EQ(file.info.delimiter, ';');
  EXPECT_THAT(file.info.header, ElementsAre("Id", "To", "From", "Weight"));
  EXPECT_THAT(file.info.columns, ElementsAre(3, 2, 4));
  EXPECT_THAT(file.info.notes,
              ElementsAre(HasSubstr("weights"), HasSubstr("1 repeated edge and 1 self-loop")));
  EXPECT_EQ(notes_on("1 2\n2 3\n"), "");
  EXPECT_EQ(notes_on("a b\nb c\nc a\n"), "");
  EXPECT_THAT(notes_on("Wer,Wen\nann,bo\nbo,cy\n"), HasSubstr("--header"));
  EXPECT_THAT(notes_on("wer wen\n1 2\n"), HasSubstr("--no-header"));
  EXPECT_THAT(notes_on("from,to\na,b\n# of legs,b\n"), HasSubstr("1 comment that could be"));
  EXPECT_THAT(notes_on("1 2\n#2 3\n"), HasSubstr("1 comment that could be"));
  EXPECT_THAT(notes_on("a b friend\nb c foe\n"), HasSubstr("other fields"));
  EXPECT_THAT(notes_on("1,2.0\n2,3.0\n"), HasSubstr("'2' and '2.0'"));
  EXPECT_THAT(notes_on("Bo Li,a\na,b\nb,bo\u00A0li\n"), HasSubstr("1 pair of labels"));
  EXPECT_THAT(notes_on("Zo\u00EB a\na Zoe\u0308\n"), HasSubstr("1 pair of labels"));
  EXPECT_THAT(notes_on("\uD55C a\na \u1112\u1161\u11AB\n"), HasSubstr("1 pair of labels"));
  EXPECT_EQ(notes_on("Zo\u00EB a\na Zoe\nZoe Zo\u00EB\n"), "");
  EXPECT_THAT(notes_on("1,2\n2,NA\n"), HasSubstr("missing value"));
}

TEST(EdgeList, KeepsControlCharactersOutOfMessages) {
  EXPECT_THAT(read_as("a b\n\x1b[2J\n"), HasSubstr("\\x1b[2J"));
}

}  // namespace
}  // namespace moses
