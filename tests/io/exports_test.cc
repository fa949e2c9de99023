// The habits of the programs that write graphs.
#include <gmock/gmock.h>

#include <string>

#include "io/table/cover_layout.h"
#include "tests/io/expect_graph.h"

namespace moses {
namespace {

using testing::HasSubstr;
using testing::Not;

const ReadOptions kWithWeights = {.keep_weights = KeepWeights::kYes};

TEST(Exports, SifIsSplitAtTabsOrElseAtSpaces) {
  EXPECT_EQ(read_as("a|1 pp b|2\nb|2 pp c|3\n", {}, "f.sif"), "a|1~b|2|b|2~c|3");
  EXPECT_EQ(read_as("a,1 pp b,2\nb,2 pp c,3\t\n", {}, "f.sif"), "a,1~b,2|b,2~c,3");
  EXPECT_EQ(read_as("x y z\np q r\nu v w\na b\tbinds to\tc\n", {}, "f.sif"),
            "a b~c|p q r|u v w|x y z");
  EXPECT_EQ(read_as("a b,pp,c d\nc d,pp,e f\n", {.format = InputFormat::kSif}), "a b~c d|c d~e f");
  EXPECT_EQ(read_as("a,pp,b\nb,pp,c\n", {}, "f.sif"), "a~b|b~c");
}

TEST(Exports, KonectSaysWhatItsRowsMean) {
  EXPECT_EQ(read_as("% sym positive\n1 2\n1 2\n2 3\n", kWithWeights), "1~2:2|2~3:1");
  EXPECT_EQ(read_as("% sym positive\n1 2\n2 3\n", kWithWeights), "1~2|2~3");
  EXPECT_EQ(read_as("% sym unweighted\n1 2\n1 2\n2 3\n", kWithWeights), "1~2|2~3");
  const char* const ratings = "% asym weighted\n1 2 0\n2 3 5\n3 4 1\n";
  EXPECT_EQ(read_as(ratings, kWithWeights), "1~2:0|2~3:5|3~4:1");
  EXPECT_THAT(notes_on(ratings, kWithWeights), Not(HasSubstr("time")));
  const char* const events = "% sym dynamic\n1 2 +1 7\n2 3 +1 8\n1 2 -1 9\n";
  EXPECT_THAT(read_as(events), HasSubstr("removes an edge"));
  EXPECT_EQ(read_as(events, {.min_weight = 0}), "1~2|2~3");
  EXPECT_EQ(read_as("% sym dynamic\n1 2 +1 7\n"), "1~2");
}

TEST(Exports, ACommentThatIsTheHeaderIsNotSkipped) {
  EXPECT_EQ(notes_on("#node1\tnode2\na\tb\nb\tc\n"), "");
  EXPECT_THAT(notes_on("#node1\tnode2\na\tb\n#x\tc\nb\tc\n"), HasSubstr("Skipped 1 comment"));
}

TEST(Exports, BioGridsScoreIsNoWeight) {
  const std::string rest = " Interaction ID\tGene A\tGene B\tScore\n7\ta\tb\t0\n8\tb\tc\t2\n";
  EXPECT_EQ(read_as("#BioGRID" + rest, kWithWeights), "a~b|b~c");
  EXPECT_EQ(read_as("#Our" + rest, kWithWeights), "b~c:2|a");
}

TEST(Exports, CaptionsAboveSomeColumnsAreATitle) {
  expect_all({",,Looks,\nVertex 1,Vertex 2,Colour,Style\na,b,,\nb,c,,\n",
              ",People,\nPerson A,Person B,Since\na,b,\nb,c,\n"},
             "a~b|b~c");
}

TEST(Exports, LglIsToldFromCommentsBetweenEdges) {
  expect_errors({{"# a\nx 2\ny 1\n# b\nx 2\n", "LGL"}, {"# 1\n7 0.5\n8 1\n# 2\n7 2\n", "LGL"}});
  EXPECT_THAT(read_as("# 1\n7 2\n", {}, "f.lgl"), HasSubstr("LGL"));
  EXPECT_EQ(read_as("# May\n1 2\n# June\n2 3\n"), "1~2|2~3");
  EXPECT_EQ(read_as("# May\na b\n# June\nb c\n"), "a~b|b~c");
}

TEST(Exports, GephiWritesIdsWithSpacesBare) {
  EXPECT_EQ(read_as("graph\n[\nCreator Gephi\nnode\n[\nid A B Lee\n]\nnode [ id Bo ]\n"
                    "edge\n[\nsource A B Lee\r\ntarget Bo\n]\nedge [\nsource Bo target Bo\n]\n]"),
            "A B Lee~Bo");
}

TEST(Exports, XmlWeightsHaveDefaultsAndOtherNames) {
  EXPECT_EQ(read_as(R"(<gexf><graph><attributes class="edge">
      <attribute id="w" title="Weight"><default>5</default></attribute>
      <attribute id="k" title="kind"><default>9</default></attribute></attributes>
      <edge source="a" target="b"><attvalue for="w" value="2"/></edge>
      <edge source="b" target="c"/><edge source="c" target="d" weight="3"/></graph></gexf>)",
                    kWithWeights),
            "a~b:2|b~c:5|c~d:3");
  EXPECT_EQ(read_as(R"(<graphml><key id="w" attr.name="Edge Weight"/><graph>
      <edge source="a" target="b"><data key="w">4</data></edge></graph></graphml>)",
                    kWithWeights),
            "a~b:4");
}

TEST(Exports, NamesServeWhereLabelsRepeat) {
  const auto graph = [](const char* second_name) {
    return absl::StrCat(R"(<graphml><graph><edge source="n0" target="n1"/>
        <node id="n0"><data key="name">a</data><data key="label">x</data></node>
        <node id="n1"><data key="label">x</data><data key="name">)",
                        second_name, "</data></node></graph></graphml>");
  };
  EXPECT_EQ(read_as(graph("b")), "a~b");
  EXPECT_THAT(notes_on(graph("b")),
              HasSubstr("by their names, because several have the label 'x'"));
  EXPECT_EQ(read_as(graph("a")), "n0~n1");
  EXPECT_EQ(read_as("graph [ node [ id 1 label 7 name a ] node [ id 2 label 7 name b ] ]"), "a|b");
}

TEST(Exports, PajekHasRelationsSignsAndInfomapsSides) {
  expect_all({"*Vertices 3\n*Arcs\n1: 1 2 1\n12:2 3\n", "*Vertices 3\n*Arcslist\n-2 1 -3\n",
              "*Vertices 3\n*Bipartite 3\n1 2\n2 3\n"},
             "1~2|2~3");
}

TEST(Exports, PajeksNumbersAreKeptForCovers) {
  const GraphFile file = parse_graph("*Vertices 2\n1 z\n2 a\n*Edges\n1 2\n", "f").value();
  EXPECT_EQ(outline({file.graph, file.info.vertex_numbers}), "2~1");
  const auto number_column = [](const char* text) {
    return find_table(text, [](std::string_view /*word*/) { return false; }).value().vertex_number;
  };
  EXPECT_EQ(number_column("# node_id module flow\n1 1 0.5\n"), 0);
  EXPECT_EQ(number_column("# state_id module flow node_id layer_id\n7 1 0.5 2 1\n"), 3);
  EXPECT_EQ(number_column("1:1 0.5 \"a\" 2\n"), 3);
  EXPECT_EQ(number_column("1:1 0.5 \"a\" 7 2 1\n"), 4);
  EXPECT_TRUE(has_vertex_numbers("*Vertices 2\n1\n1\n"));
  EXPECT_FALSE(has_vertex_numbers("node,community\n1,1\n"));
}

TEST(Exports, AComplexEntryWeighsItsModulus) {
  const std::string head = "%%MatrixMarket matrix coordinate complex hermitian\n3 3 2\n2 1 0 -2\n";
  EXPECT_EQ(read_as(head + "3 2 -3 4\n", kWithWeights), "1~2:2|2~3:5");
  EXPECT_THAT(read_as(head + "3 2 1 i\n"), HasSubstr("line 4: the weight 'i'"));
}

TEST(Exports, RsTwoSpellingsAndASpreadsheetsErrorsAreNoted) {
  EXPECT_THAT(notes_on("1 1e+05\n100000 2\n"), HasSubstr("'100000' and '1e+05'"));
  EXPECT_THAT(notes_on("1 1e+05\n1 2\n"), Not(HasSubstr("look alike")));
  EXPECT_THAT(notes_on("from,to\na,b\nb,#REF!\n"), HasSubstr("Read '#REF!' as a node"));
  EXPECT_THAT(read_as("from,to,weight\na,b,#DIV/0!\n", kWithWeights),
              HasSubstr("'#DIV/0!' is not"));
}

}  // namespace
}  // namespace moses
