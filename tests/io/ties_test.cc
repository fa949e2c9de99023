// --two-mode and --mutual.
#include <gmock/gmock.h>

#include <string>

#include "io/formats/reading.h"
#include "tests/io/expect_graph.h"

namespace moses {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(TwoMode, KeepsTheSidesApartInEveryLayout) {
  const ReadOptions apart = {.two_mode = true};
  for (const char* bytes :
       {"1 1\n1 2\n2 1\n", "user,item\n1,1\n1,2\n2,1\n",
        "%%MatrixMarket matrix coordinate pattern general\n2 2 3\n1 1\n1 2\n2 1\n"})
    EXPECT_EQ(read_as(bytes, apart), "1~r1|1~r2|2~r1") << bytes;
  EXPECT_EQ(read_as("1 1 2\n2 1\n", {.format = InputFormat::kAdjacencyList, .two_mode = true}),
            "1~r1|1~r2|2~r1");
  EXPECT_EQ(read_as("1 2 3\n1 1 0\n", apart), "1~r2|r1");
  EXPECT_EQ(read_as(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", apart), "a~rb|b~ra|b~rc|c~rb");
  EXPECT_THAT(notes_on("*Vertices 2\n*Edges\n1 2\n", apart), HasSubstr("--two-mode does nothing"));
}

TEST(TwoMode, RenamesOnlyAsFarAsNamesClash) {
  EXPECT_EQ(read_as("ann tea\nbo tea\n", {.two_mode = true}), "ann~tea|bo~tea");
  EXPECT_EQ(read_as("1 1\nr1 1\n", {.two_mode = true}), "1~rr1|r1~rr1");
}

TEST(TwoMode, IsSuggestedWhereTwoKindsShareIds) {
  for (const char* bytes : {"userId,movieId\n1,2\n2,3\n", "wer,was\n1,1\n1,2\n2,3\n"})
    EXPECT_THAT(notes_on(bytes), HasSubstr("--two-mode")) << bytes;
  for (const char* bytes : {"userId,movieId\n1,7\n2,8\n", "user_id,friend_id\n1,2\n2,3\n",
                            "from,to\n1,1\n1,2\n2,3\n", "1 1\n1 2\n2 3\n"})
    EXPECT_THAT(notes_on(bytes), Not(HasSubstr("--two-mode"))) << bytes;
}

TEST(Mutual, KeepsReturnedTiesAndAllNodes) {
  for (const char* bytes :
       {"1 2\n2 1\n2 3\n2 3\n3 3\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 1\n3 2\n",
        "*Vertices 3\n*Arcs\n2 3\n*Edges\n1 2\n",
        R"(<graphml><graph edgedefault="directed"><edge source="2" target="3"/>
           <edge source="1" target="2" directed="false"/></graph></graphml>)",
        R"(<gexf><graph><edge source="2" target="3" type="directed"/>
           <edge source="1" target="2" type="mutual"/></graph></gexf>)",
        R"({"links": [{"source": 1, "target": 2}, {"source": 2, "target": 1},
                      {"source": 3, "target": 1}]})"})
    EXPECT_EQ(read_as(bytes, {.mutual = true}), "1~2|3") << bytes;
  EXPECT_EQ(read_as(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,0,0\n", {.mutual = true}), "a~b|c");
  EXPECT_EQ(notes_on("1 2\n2 1\n2 3\n3 3\n", {.mutual = true}),
            "Dropped 1 repeated edge and 1 self-loop and 1 one-way edge.");
}

TEST(Mutual, ATieMustBeHeavyEnoughBothWays) {
  EXPECT_EQ(read_as("a b 2\nb a 3\nb c 5\nc b 1\n",
                    {.min_weight = 2, .keep_weights = KeepWeights::kYes, .mutual = true}),
            "a~b:5|c");
}

TEST(Mutual, LeavesAnUndirectedFileAlone) {
  for (const char* bytes :
       {"% sym unweighted\n1 2\n", "# Undirected graph: g\n1 2\n",
        "Source,Target,Type\n1,2,Undirected\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "2 1\n2\n1\n",
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
        "*Vertices 2\n*Edges\n1 2\n",
        R"({"links": [{"source": 1, "target": 2}], "directed": false})"}) {
    EXPECT_EQ(read_as(bytes, {.mutual = true}), "1~2") << bytes;
    EXPECT_THAT(notes_on(bytes, {.mutual = true}), HasSubstr("--mutual does nothing")) << bytes;
  }
  EXPECT_THAT(read_as("1 2\n", {.two_mode = true, .mutual = true}), HasSubstr("cannot go with"));
}

TEST(Mutual, IsSuggestedIfSomeOfTheFirstTiesAreReturned) {
  for (const char* bytes : {"a b\nb a\n", "a b\na b\nb c\n"})
    EXPECT_THAT(notes_on(bytes), Not(HasSubstr("--mutual"))) << bytes;
  std::string rows;
  for (std::size_t v = 2; v <= Reading::kFirstEdges; ++v) absl::StrAppend(&rows, "1 ", v, "\n");
  EXPECT_THAT(notes_on(rows + "2 1\n"), HasSubstr("--mutual"));
  EXPECT_THAT(notes_on(rows + "1 0\n2 1\n"), Not(HasSubstr("--mutual")));
}

}  // namespace
}  // namespace moses
