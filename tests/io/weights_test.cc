#include <gmock/gmock.h>

#include "tests/io/expect_graph.h"

namespace moses {
namespace {

using testing::HasSubstr;

const ReadOptions kKept = {.keep_weights = KeepWeights::kYes};

TEST(ReadWeights, FromEveryFormat) {
  for (const auto& [name, bytes] : std::initializer_list<std::pair<const char*, const char*>>{
           {"f", "1 2 0.5\n2 3 4\n"},
           {"f", "1 2 {'weight': 0.5}\n2 3 {'weight': 4}\n"},
           {"f", "weight,source,target\r\n5e-1,1,2\r\n4,3,2\r\n"},
           {"f", "from;to;weight\n1;2;0,5\n2;3;4\n"},
           {"f", ",1,2,3\n1,0,0.5,0\n2,0.5,0,4\n3,0,4,0\n"},
           {"f", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.5\n3 2 4\n"},
           {"f", "%%MatrixMarket matrix array real general\n3 3\n0\n.5\n0\n.5\n0\n4\n0\n4\n0\n"},
           {"f.graph", "3 2 1\n2 0.5\n1 0.5 3 4\n2 4\n"},
           {"f", "*Vertices 3\n*Edges\n1 2 0.5\n2 3 4 c Red\n"},
           {"f.tgf", "1\n2\n3\n#\n1 2 0.5\n2 3 4\n"},
           {"f",
            "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 value 0.5 ]"
            " edge [ source 2 target 3 weight 4 ] ]"},
           {"f", R"(<graphml><key id="w" for="edge" attr.name="weight"><default>4</default></key>
              <graph><node id="1"/><node id="2"/><node id="3"/><edge source="2" target="3"/>
              <edge source="1" target="2"><data key="w">0.5</data></edge></graph></graphml>)"},
           {"f", R"(<gexf><graph><nodes><node id="1"/><node id="2"/><node id="3"/></nodes><edges>
              <edge source="1" target="2" weight="0.5"/><edge source="2" target="3" weight="4"/>
              </edges></graph></gexf>)"},
       }) {
    EXPECT_EQ(read_as(bytes, kKept, name), "1~2:0.5|2~3:4") << bytes;
    EXPECT_EQ(read_as(bytes, {}, name), "1~2|2~3") << bytes;
  }
}

TEST(ReadWeights, AFileWithoutThemGivesNone) {
  EXPECT_EQ(read_as("a b\nb c\n", kKept), "a~b|b~c");
  EXPECT_EQ(read_as("a b friend\nb c foe\n", kKept), "a~b|b~c");
  EXPECT_EQ(read_as(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", kKept), "a~b|b~c");
}

TEST(ReadWeights, AMissingOneIsOneWhereTheFormatSaysSo) {
  EXPECT_EQ(read_as("*Vertices 3\n*Edges\n1 2\n2 3 4\n", kKept), "1~2:1|2~3:4");
}

TEST(ReadWeights, ANoteSaysHowRepeatsCombine) {
  const char* const repeated = "a b 1\nb a 2\na b 4\nb c 1\n";
  EXPECT_EQ(read_as(repeated, kKept), "a~b:7|b~c:1");
  EXPECT_THAT(notes_on(repeated, kKept), HasSubstr("Added up the weights of 2 repeated edges"));
  const char* const mirrored = "a b 3\nb a 3\nc b 1\nb c 1\n";
  EXPECT_EQ(read_as(mirrored, kKept), "a~b:3|b~c:1");
  EXPECT_THAT(notes_on(mirrored, kKept), HasSubstr("counts once"));
}

TEST(ReadWeights, ABadOneIsAnErrorWithItsLineOnlyIfTheyAreWanted) {
  for (const auto& [bytes, cause] : std::initializer_list<Case>{
           {"a b 1\nb c -2\nc d 1\n", "f, line 2: the weight -2 is negative"},
           {"a b 1\nb c inf\nc d 1\n", "f, line 2: the weight"},
           {"a b 1\nb c 1e999\nc d 1\n", "f, line 2: the weight"},
           {"1 2\n2 3 5\n3 4 2\n", "f, line 1: this edge has no weight"},
           {"source,target,weight\na,b,1\nb,c,\n", "f, line 3: this edge has no weight"},
           {"source,target,weight\na,b,1\nb,c,NA\n", "f, line 3: the weight"},
           {"source\ttarget\tweight\na\tb\t1\nb\tc\t1,250\n", "f, line 3: the comma"},
           {"*Vertices 3\n*Edges\n1 2 1\n2 3 -1\n", "f, line 4: the weight -1"},
       }) {
    EXPECT_THAT(read_as(bytes, kKept), HasSubstr(cause)) << bytes;
    const GraphFile lenient =
        parse_graph(bytes, "f", {.keep_weights = KeepWeights::kIfValid}).value();
    EXPECT_THAT(lenient.info.weight_fault, HasSubstr(cause)) << bytes;
    EXPECT_EQ(outline(lenient), read_as(bytes)) << bytes;
  }
}

TEST(ReadWeights, ThoseOfDroppedEdgesAreOfNoAccount) {
  ReadOptions options = kKept;
  options.min_weight = 0;
  EXPECT_EQ(read_as("a b 2\nb c -1\nc d 0\n", options), "a~b:2|c~d:0");
  EXPECT_EQ(read_as("a b 2\nb b -1\nb c 3\n", kKept), "a~b:2|b~c:3");
}

}  // namespace
}  // namespace moses
