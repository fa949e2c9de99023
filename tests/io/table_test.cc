// Tables that are not edge lists, and edge lists that look like them.
#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "graph/runtime/random.h"
#include "io/table/cover_layout.h"
#include "io/table/layout.h"
#include "tests/io/expect_graph.h"

namespace moses {
namespace {

using absl::StrAppend;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* kLettered = "a~b|a~c|b~c|c~d";
constexpr const char* kNumbered = "1~2|1~3|2~3|3~4";

TEST(AdjacencyList, IsReadInItsUsualForms) {
  expect_all(
      {"a b c\nb c\nc d\nd\n", "a,b,c\nb,a,c\nc,a,b,d\nd,c\n", "a;b;c;\nb;c;;\nc;d;;\nd;;;\n",
       "node\tneighbours\na\tb\tc\nb\tc\nc\td\nd\n",
       "#save.py\n# GMT Mon Jan  1 00:00:00 2024\n# \nc a b d\na b # last\n",
       "name,friend 1,friend 2,friend 3\na,b,c,NA\nb,c,,\nc,a,b,d\n",
       "source,target\na,b;c\nb,c\nc,d\n", "a\tb|c\nb\tc\nc\td\n",
       "w,to,from\n1,\"b, c\",a\n2,\"a, c\",b\n1,d,c\n0,a,d\n",
       "source,target\na,\"['b', 'c']\"\nb,['c']\nc,['d']\nd,[]\n", "a\tb c\nb\ta c\nc\td\n"},
      kLettered);
  expect_all({"1 2 3\n2 3\n3 4\n4\n", "1,2,3\n2,1,3\n3,1,2,4\n4,3\n"}, kNumbered);
  EXPECT_EQ(read_as("1 7 8 9\n2 10\n3 11 12\n"), "1~7|1~8|1~9|2~10|3~11|3~12");
  EXPECT_EQ(read_as("z\na,b,c\nb\nc\n", {}, "f.adjlist"), "a~b|a~c|z");
  EXPECT_THAT(notes_on("a b c\nb c\nc d\nd\n"), HasSubstr("a node and its neighbours"));
}

TEST(Matrix, IsNoEdgeListEvenIfARowsNameIsMissingOrRepeated) {
  expect_errors({{",a,b,c\n,-,-,-\na,0,1,1\nb,1,0,2\nc,1,2,0\n", "may be an adjacency matrix"},
                 {",a,b,c\na,0,1,1\nb,1,0,2\nb,1,2,0\n", "may be an adjacency matrix"}});
}

TEST(AdjacencyList, IsAskedAboutIfItMayBeEdges) {
  const char* const flag = "--input-format adjlist";
  expect_errors({{"1 2 3\n2 3\n3 4\n", flag},      // two widths
                 {"a b c\nb c a\nc a b\n", flag},  // one
                 {"1 2 7 3 9\n2 3 8\n3\n", flag},  // weights
                 {"1 2 7 8\n2 1 9\n3 0\n", flag},  // degrees
                 {"1 3 5\n2 3 4\n3 4\n", flag},    // rising ids
                 {"from,to\n1,7 8\n2,9\n", flag},
                 {"from,to\na,b c\nb,c d\n", flag},
                 {"a x y z\nb u\nc v w\n", flag},  // no label recurs
                 {"from,to\na,x;y;z\nb,u\nc,v;w\n", flag},
                 {"a,p;q\nb,r\nc,s\nd,t\n", flag},
                 {"a: b, c\nb: c, a\n", "adjacency list"}});
  EXPECT_EQ(read_as("1 2 3\n2 3\n3 4\n", {.format = InputFormat::kAdjacencyList}), kNumbered);
  EXPECT_EQ(read_as("1 2 3\n2 3\n3 4\n", {.format = InputFormat::kEdgeList}), "1~2|2~3|3~4");
  EXPECT_EQ(read_as("from,to\na,x;y;z\nb,u\nc,v;w\n", {.format = InputFormat::kAdjacencyList}),
            "a~x|a~y|a~z|b~u|c~v|c~w");
  EXPECT_EQ(read_as("7 a b c\n", {.format = InputFormat::kAdjacencyList, .columns = {"2", "3"}}),
            "a~b|a~c");
  EXPECT_THAT(read_as("a 1\nb {}\n", {}, "f.adjlist"), HasSubstr("line 2: 'b {}' has attributes"));
}

TEST(AdjacencyList, IsNotSeenInEdges) {
  expect_each(
      {{"1 2 3\n2 3\n", "1~2|2~3"},             // too few rows
       {"1 2 3\n1 3\n2 3\n", "1~2|1~3|2~3"},    // a source comes twice
       {"1 2 9\n2 3\n3 1 2\n", "1~2|1~3|2~3"},  // half of the weights are nodes
       {"1 2 3\n2 3 1\n3 1 2\n", "1~2|1~3|2~3"},
       {"1 3 6\n2 3 4\n3 4\n", "1~3|2~3|3~4"},                    // half are among the ids
       {"a,p;q\nb,r\nc,s\nd,t\ne,u\n", "a~p;q|b~r|c~s|d~t|e~u"},  // under a quarter are lists
       {"1 2 1 1\n2 3\n3 4 3\n", "1~2|2~3|3~4"},
       {"from,to,via\na,b,c\nb,c,a\nc,a,b\n", "a~b|a~c|b~c"},
       {"a,New York\na,New\nNew,York\n", "New~York|New~a|New York~a"},
       {"a,New York\nb,Rome\n", "New York~a|Rome~b"},
       {"a,x|1\nb,x|2\n", "a~x|1|b~x|2"},
       {"a;b\tc;d\nc;d\ta\n", "a~c;d|a;b~c;d"}});
}

TEST(Sif, HasSeveralTargetsAndLoneNodes) {
  EXPECT_EQ(read_as("z\na pp b c\nb pd c\nc pp d\n", {}, "f.sif"), absl::StrCat(kLettered, "|z"));
  EXPECT_EQ(read_as("A a\tbinds to\tB b\tC\nD\nE\n", {.format = InputFormat::kSif}),
            "A a~B b|A a~C|D|E");
  EXPECT_EQ(read_as("PARTICIPANT_A\tTYPE\tPARTICIPANT_B\tSOURCE\na\tpp\tb\tx\n", {}, "f.sif"),
            "a~b");
  EXPECT_THAT(read_as("a pp b\nb pp\n", {}, "f.sif"), HasSubstr("line 2: 'b pp' has a relation"));
  EXPECT_THAT(read_as("a pp b c\nb pp c\nc pp a\nd\n"), HasSubstr("error"));
}

TEST(Matrix, IsReadInItsUsualForms) {
  expect_all(
      {",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\nd,0,0,1,0\n",
       "Who likes whom\n\nName;a;b;c;d\na;-;0,5;2;\nb;;-;1;\nc;;;-;3\nd;;;;-\n",
       "a b c d\na 0 1 1 0\nb 1 0 1 0\nc 1 1 0 1\nd 0 0 1 0\n",
       "a\tb\tc\td\n0\t7\t7\t0\n7\t0\t7\t0\n7\t7\t0\t7\n0\t0\t7\t0\n",
       "a,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\nd,0,0,1,0\n", ",a,b,c,d\nd,,,x,\nc,x,x,,\nb,x,,,\na,,,,\n",
       "source,b,c,d\na,1,1,0\nb,0,1,0\nc,0,0,1\n", "a b c d\na 0\nb 1 0\nc 1 1 0\nd 0 0 1 0\n",
       ",a,b,c,d,\na,NA,TRUE,TRUE,FALSE,\nb,,,TRUE,,\nc,,,,TRUE,\nd,,,,,\n"},
      kLettered);
  expect_all({"0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n", "0,2.5,1,0\n0,0,3,0\n0,0,0,4\n0,0,0,0\n",
              "1e0 1e0 1e0 0e0\n1e0 1e0 1e0 0e0\n1e0 1e0 1e0 1e0\n0e0 0e0 1e0 1e0\n",
              "0\n1 0\n1 1 0\n0 0 1 0\n", ",1,2,3,4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0\n",
              "0,1,2,3,4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0\n",
              "1,2,3,4\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n",
              "1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0\n",
              ",1,2,3,4\n4,0,0,1,0\n3,1,1,0,1\n2,1,0,1,0\n1,0,1,1,0\n",
              ",V1,V2,V3,V4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0\n"},
             kNumbered);
  EXPECT_EQ(read_as(",1,,\n1,,1,\n,1,,\n0,,,\n"), "1~2|2~3|4");
  EXPECT_EQ(read_as("0 1 0\n1 0 0\n0 0 0\n"), "1~2|3");
  EXPECT_EQ(read_as(",a,b\na,0,1\nb,1,0\n"), "a~b");
  EXPECT_EQ(read_as("0 1 2\n1 0 3\n2 3 0\n", {.min_weight = 2}), "1~3|2~3");
}

TEST(Matrix, KeepsTheSidesOfTwoModesApart) {
  expect_all({"1,1,0\n1,0,0\n0,1,1\n0,0,1\n", ",1,2,3\n1,1,1,0\n2,1,0,0\n3,0,1,1\n4,0,0,1\n",
              ",1,2,3\n1,5,2,\n2,3,,\n3,,4,1\n4,,,2\n"},
             "1~r1|1~r2|2~r1|3~r2|3~r3|4~r3");
  EXPECT_EQ(read_as("who,p,q,r\na,1,1,0\nb,0,1,0\nc,0,0,1\n"), "a~p|a~q|b~q|c~r");
  EXPECT_EQ(read_as(",a,r\na,1,1\nra,0,1\n", {.format = InputFormat::kIncidence}),
            "a~rra|a~rrr|ra~rrr");
}

TEST(Matrix, LeavesOutTheTotalsOfAPivotTable) {
  EXPECT_EQ(read_as(",a,b,All\na,0,50,50\nb,50,0,50.5\nAll,50,50,100\n"), "a~b");
  EXPECT_EQ(read_as(",a,b,all\na,0,50,50\nb,50,0,53\nall,50,53,0\n"), "a~all|a~b|all~b");
}

TEST(Matrix, IsAskedAboutIfItMayBeSomethingElse) {
  const char* const flag = "--input-format matrix";
  expect_errors({{"1 1 0\n0 1 0\n1 0 1\n", flag},  // one mode or two
                 {"0 2 3\n4 0 5\n6 7 0\n", flag},  // or three edges
                 {"2 1 0 0\n1 0 3 0\n0 1 1 0\n1 0 0 2\n0 0 1 1\n", flag},
                 {"0 0 2\n0 0 1\n3 0 0\n0 4 0\n", flag},
                 {"0,0,0,1,note\n1,0,0,0,\n0,1,0,0,\n0,0,1,?,\n", flag},
                 {"who,p,q\na,1,0\nb,0,1\nc,1,1\n", flag},
                 {",p,q,r\na,2,3,4\nb,5,6,7\nc,2,2,9\nd,4,4,4\n", flag},
                 {",a,q,r\na,1,1,0\nb,0,1,0\nc,0,0,1\n", flag},  // one name on both sides
                 {"0 1 1 0\n1 0 1 0\n1 1 0 1\n", "cut short"},
                 {",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\n", "cut short"},
                 {",a,b,c\na,0,1,1\nb,1,0,0\nc,1", "line 4: expected 4 fields"}});
  EXPECT_EQ(read_as("1 1 0\n0 1 0\n1 0 1\n", {.format = InputFormat::kMatrix}), "1~2|1~3");
  EXPECT_EQ(read_as("0 1 1\n1 0 1\n1 1 0\n", {.columns = {"1", "2"}}), "0~1");
  EXPECT_THAT(read_as("0 1 1\n1 0 1\n1 1 0\n", {.format = InputFormat::kEdgeList}),
              HasSubstr(flag));
  EXPECT_THAT(read_as(",a,b\na,0,1\nb,?,0\n", {.format = InputFormat::kMatrix}),
              HasSubstr("line 3: the weight '?'"));
  EXPECT_THAT(read_as("0 1\n1 heavy\n", {.format = InputFormat::kMatrix}),
              HasSubstr("line 2: the weight 'heavy'"));
}

TEST(Matrix, IsNotSeenInEdges) {
  expect_each({{"0 1\n1 0\n", "0~1"},
               {"1 0 0 0 a\n2 0 0 0 b\n3 0 0 0 c\n3 1 0 0 d\n", "0~1|0~2|0~3|1~3"},
               {"1 0 1\n2 0 1\n3 0 1\n", "0~1|0~2|0~3"},
               {"0 1 5\n1 0 5\n0 2 1\n2 0 1\n", "0~1|0~2"},
               {"1 2 1 9\n1 3 1 9\n2 3 1 9\n3 4 1 9\n", kNumbered},
               {",0,1,2\n0,1,2,5\n1,1,3,5\n2,2,3,5\n3,3,4,5\n", kNumbered},
               {"from,to,weight\n0,1,1\n1,0,1\n1,1,0\n", "0~1"}});
}

TEST(Matrix, MayBeAnyLargeSquareOfNumbers) {
  const auto square = [](int size) {
    std::string bytes;
    for (int i = 0; i < size * size; ++i)
      StrAppend(&bytes, i < 2 * size ? 1 + i % size : i, i % size == size - 1 ? "\n" : " ");
    return parse_graph(bytes, "f").status();
  };
  EXPECT_TRUE(square(6).ok());
  EXPECT_THAT(std::string(square(7).message()), HasSubstr("--input-format matrix"));
}

// Beyond the sample, and in each framing.
TEST(Matrix, GivesTheGraphThatWasWritten) {
  for (unsigned seed = 0; seed < 16; ++seed) {
    Random random(seed);
    const bool top = (seed & 1) != 0;
    const bool side = (seed & 2) != 0;
    const std::size_t size = seed < 8 ? 12 : kSampleRows + 30;
    const std::string stem = (seed & 4) != 0 && (top || side) ? "n" : "";
    std::string matrix;
    std::string edges;
    for (std::size_t v = 1; top && v <= size; ++v)
      StrAppend(&matrix, side || v > 1 ? "," : "", stem, v, v == size ? "\n" : "");
    for (std::size_t u = 1; u <= size; ++u) {
      if (side) StrAppend(&matrix, stem, u, ",");
      StrAppend(&edges, stem, u, " ", stem, u, "\n");
      for (std::size_t v = 1; v <= size; ++v) {
        const auto weight = u != v && random.below(5) == 0 ? 1 + random.below(9) : 0;
        StrAppend(&matrix, weight, v == size ? "\n" : ",");
        if (weight > 0) StrAppend(&edges, stem, u, " ", stem, v, "\n");
      }
    }
    EXPECT_TRUE(read_as(matrix) == read_as(edges)) << seed << ' ' << read_as(matrix).substr(0, 200);
  }
}

TEST(Frame, GetsTheAnswerThatAFileGets) {
  using Cells = std::vector<std::vector<std::string>>;
  const FrameLayout edges =
      find_frame_layout({"weight", "to", "from"}, Cells{{"1", "a", "b"}}).value();
  EXPECT_EQ(edges.format, InputFormat::kEdgeList);
  EXPECT_THAT((std::vector{edges.source, edges.target, edges.weight.value_or(9)}),
              ElementsAre(2, 1, 0));
  EXPECT_EQ(find_frame_layout({"0", "1"}, Cells{{"1", "2"}})->weight, std::nullopt);
  EXPECT_THAT(find_frame_layout({"date", "who", "whom"}, Cells{{"x", "a", "b"}})->notes,
              ElementsAre(AllOf(HasSubstr("'who' and 'whom'"), testing::Not(HasSubstr("--")))));
  EXPECT_EQ(find_frame_layout({"", "a", "b"}, Cells{{"a", "0", "1"}, {"b", "1", ""}})->format,
            InputFormat::kMatrix);
  EXPECT_EQ(find_frame_layout({"from", "to"}, Cells{{"a", "b;c"}, {"b", "c"}})->list_marks, ";");
  EXPECT_THAT(std::string(find_frame_layout({"source", "weight"}, {}).status().message()),
              HasSubstr("'source' and 'target'"));
  EXPECT_FALSE(find_frame_layout({"source"}, {}).ok());

  EXPECT_EQ(find_frame_table({"Cluster", "size", "Node"}, {}).value().node, 2);
  EXPECT_EQ(find_frame_table({"id", "class"}, Cells{{"a", "p"}, {"b", "p"}}).value().community, 1);
  EXPECT_FALSE(find_frame_table({"id", "label"}, Cells{{"1", "Ann"}, {"2", "Bo"}}));
}

}  // namespace
}  // namespace moses
