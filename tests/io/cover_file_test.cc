#include "moses/cover_file.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "graph/runtime/random.h"
#include "io/cover/read.h"
#include "tests/io/packing.h"

namespace moses {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

LabelledGraph nodes_named(const std::vector<std::string>& names) {
  LabelledGraph input;
  for (const std::string& name : names) input.labels.push_back(name);
  input.graph = *Graph::from_edges(input.labels.size(), {}, 1);
  return input;
}

// "a b / c d" for two communities, or else the error.
std::string outcome(const absl::StatusOr<CoverFile>& file, const Labels& labels) {
  if (!file.ok()) return absl::StrCat(file.status().message());
  std::vector<std::string> communities;
  for (const Community& community : file->cover) {
    std::set<std::string> members;
    for (const NodeId v : community) members.emplace(labels[v]);
    communities.push_back(absl::StrJoin(members, " "));
  }
  return absl::StrJoin(communities, " / ");
}

absl::StatusOr<CoverFile> parse(std::string_view bytes, const Labels& labels, Labels* added,
                                const ReadCoverOptions& options = {}) {
  Pool pool(1);
  const absl::StatusOr<Text> text = borrow_text(pool, bytes, "f");
  if (!text.ok()) return text.status();
  return parse_cover(pool, *text, labels, added, options);
}

std::string read_alone(std::string_view bytes, const ReadCoverOptions& options = {}) {
  Labels added;
  return outcome(parse(bytes, {}, &added, options), added);
}

std::string read_with(const std::vector<std::string>& names, std::string_view bytes) {
  const Labels labels = nodes_named(names).labels;
  return outcome(parse(bytes, labels, nullptr), labels);
}

class CoverFiles : public ::testing::Test {
 protected:
  CoverFiles() { std::filesystem::create_directories(folder_); }
  ~CoverFiles() override { std::filesystem::remove_all(folder_); }

  std::string path(const std::string& name) const { return folder_ / name; }

  std::string written(const std::string& name, const LabelledGraph& input, const Cover& cover,
                      const WriteCoverOptions& options = {.threads = 1}) const {
    EXPECT_TRUE(write_cover(path(name), input, cover, options).ok());
    std::ostringstream bytes;
    bytes << std::ifstream(path(name), std::ios::binary).rdbuf();
    return bytes.str();
  }

 private:
  std::filesystem::path folder_ = absl::StrCat(::testing::TempDir(), "moses-covers-", ::getpid());
};

// Labels that could be taken for syntax, a header or another layout.
LabelledGraph awkward_nodes(Random& random) {
  const std::vector<std::string> pieces = {" ", "\t", "\n", "\r",   "\"",        "'",     "\\",
                                           ",", ";",  "|",  "#",    "%",         "=",     "-",
                                           "@", "[",  "{",  "0",    "7",         "a",     "NA",
                                           "é", "語", "id", "node", "community", "<?xml", "\uFEFF"};
  std::set<std::string> names;
  for (std::size_t count = 2 + random.below(12); names.size() < count;) {
    std::string name;
    for (std::size_t i = random.below(4); i > 0; --i) name += pieces[random.below(pieces.size())];
    names.insert(name);
  }
  std::vector<std::string> shuffled(names.begin(), names.end());
  random.shuffle(std::span(shuffled));
  return nodes_named(shuffled);
}

Cover random_cover(Random& random, NodeId nodes, std::size_t communities, double share) {
  Cover cover(communities);
  for (Community& community : cover) {
    for (NodeId v = 0; v < nodes; ++v) {
      if (random.unit() < share) community.push_back(v);
    }
  }
  std::erase(cover, Community());
  return cover;
}

Fit random_fit(Random& random, const Cover& cover, NodeId nodes) {
  Fit fit;
  for (const Community& community : cover) {
    fit.gains.push_back(random.unit());
    fit.densities.push_back(random.unit());
    fit.strengths.emplace_back(community.size(), random.unit());
  }
  if (random.below(2) == 0) fit.weights.assign(nodes, random.unit());
  return fit;
}

TEST(CoverLabels, FindANodeHoweverItsAccentIsSpelt) {
  EXPECT_EQ(read_with({"Zoe\u0308", "Ren\u00E9"}, "Zo\u00EB Rene\u0301\n"), "Ren\u00E9 Zoe\u0308");
  const std::string twins = "Zo\u00EB Al\nZoe\u0308 Bo\n";
  EXPECT_EQ(read_with({"Al", "Bo", "Zoe\u0308", "Zo\u00EB"}, twins), "Al Zo\u00EB / Bo Zoe\u0308");
  EXPECT_EQ(read_alone(twins), "Al Zo\u00EB / Bo Zoe\u0308");
}

TEST_F(CoverFiles, EveryLabelSurvivesEveryFormat) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const LabelledGraph input = awkward_nodes(random);
    const Cover cover = random_cover(random, input.labels.size(), random.below(5), random.unit());
    const Fit fit = random_fit(random, cover, input.labels.size());
    for (const std::string name : {"c.txt", "c.tsv", "c.csv", "c.json"}) {
      SCOPED_TRACE(
          written(name, input, cover, {.fit = seed % 3 == 0 ? nullptr : &fit, .threads = 1}));
      const std::string expected = outcome(CoverFile{cover, {}}, input.labels);
      ASSERT_EQ(outcome(read_cover(path(name), input.labels), input.labels), expected) << seed;
      Labels found;
      ASSERT_EQ(outcome(read_cover_adding_labels(path(name), found), found), expected) << seed;
    }
  }
}

TEST_F(CoverFiles, LargeCoversAreTheSameOnAnyThreadsAndSurviveCompression) {
  Random random(1);
  std::vector<std::string> names(3000);
  for (std::size_t v = 0; v < names.size(); ++v) names[v] = absl::StrCat(v);
  const LabelledGraph input = nodes_named(names);
  const Cover cover = random_cover(random, names.size(), 300, 0.005);
  const Fit fit = random_fit(random, cover, names.size());
  for (const std::string name : {"c.txt.gz", "c.tsv.bz2", "c.CSV.xz", "c.json.zst"}) {
    EXPECT_EQ(written(name, input, cover, {.fit = &fit, .threads = 1}),
              written(name, input, cover, {.fit = &fit, .threads = 4}));
    const absl::StatusOr<CoverFile> file = read_cover(path(name), input.labels);
    ASSERT_TRUE(file.ok()) << file.status();
    EXPECT_EQ(file->cover, cover) << name;
  }
}

TEST_F(CoverFiles, PlainQuotesOnlyWhereItMust) {
  const LabelledGraph input = nodes_named({"a,b", "it's", "#x", "5\"", "New York", "\"q"});
  EXPECT_EQ(written("c", input, {{0, 1, 2, 3}, {2, 4, 5}}),
            "a,b it's #x 5\"\n\"#x\" \"New York\" \"\"\"q\"\n");
  EXPECT_EQ(written("c", nodes_named({"node", "community"}), {{0, 1}}), "\"node\" community\n");
  EXPECT_EQ(written("c", nodes_named({"1,2", "1,3"}), {{0, 1}}), "1,2 1,3\n");
}

TEST_F(CoverFiles, APlainCoverThatLooksLikeATableReadsBack) {
  const LabelledGraph input = nodes_named({"1", "2", "3", "4", "5", "6", "7", "8"});
  Cover pages;
  for (NodeId v = 0; v < 6; ++v) pages.push_back({v, 6, 7});
  EXPECT_EQ(read_alone(written("c", input, pages)), outcome(CoverFile{pages, {}}, input.labels));
}

TEST_F(CoverFiles, APlainCoverThatBeginsLikeAnArchiveReadsBack) {
  for (const char* label : {"PK\3\4", "BZh91AY&SY", "abcd1AY&SY", "P*M\x18", "*M\x18 x"}) {
    EXPECT_EQ(read_alone(written("c", nodes_named({label}), {{0}})), label);
  }
}

TEST_F(CoverFiles, CsvDisarmsFormulasAndTsvIsExact) {
  const LabelledGraph input = nodes_named({"=1+1", "-5", "'@x", "free"});
  EXPECT_EQ(written("c.csv", input, {{0, 1, 2}}), "node,community\n'=1+1,1\n-5,1\n''@x,1\nfree,\n");
  EXPECT_EQ(written("c.tsv", input, {{0, 1, 2}}),
            "node\tcommunity\n=1+1\t1\n-5\t1\n'@x\t1\nfree\t\n");
  EXPECT_THAT(*write_cover(path("c.csv"), input, {}), ElementsAre(HasSubstr("formulas (2)")));
}

TEST_F(CoverFiles, TsvQuotesALabelThatHoldsAQuote) {
  EXPECT_EQ(written("c.tsv", nodes_named({"5\"", "a \"b\" c"}), {{0, 1}}),
            "node\tcommunity\n\"5\"\"\"\t1\n\"a \"\"b\"\" c\"\t1\n");
}

TEST_F(CoverFiles, APlainCoverThatLooksLikeAnotherToolsReadsBack) {
  const LabelledGraph input =
      nodes_named({"circle0", "circle1", "*Vertices", "1", "2", "[0]", "id", "target"});
  for (const Cover& cover : {Cover{{0, 3}, {1, 4}}, Cover{{2, 3}, {4}}, Cover{{3}, {3}, {4}},
                             Cover{{3, 5}, {4, 5}}, Cover{{6, 7}, {0, 3}, {1, 3}}}) {
    EXPECT_EQ(read_alone(written("c", input, cover)), outcome(CoverFile{cover, {}}, input.labels));
  }
}

TEST_F(CoverFiles, ANameThatPromisesAnotherFormatGetsANote) {
  const LabelledGraph input = nodes_named({"a"});
  EXPECT_THAT(*write_cover(path("c.XLSX"), input, {}), ElementsAre(HasSubstr("no .xlsx")));
  EXPECT_THAT(*write_cover(path("c.cmty"), input, {}), ElementsAre());
}

TEST_F(CoverFiles, JsonHasNoNan) {
  const Fit fit{.objective = std::nan(""), .gains{}, .densities{}, .strengths{}, .weights{}};
  EXPECT_THAT(written("c.json", nodes_named({}), {}, {.fit = &fit}),
              HasSubstr("\"objective\": null"));
}

TEST_F(CoverFiles, AnInvalidCoverLeavesTheOldFile) {
  const LabelledGraph input = nodes_named({"a", "b"});
  written("c", input, {{0, 1}});
  const Fit of_another_cover;
  EXPECT_FALSE(write_cover(path("c"), input, {{0, 2}}).ok());
  EXPECT_FALSE(write_cover(path("c"), input, {{1, 1}}).ok());
  EXPECT_FALSE(write_cover(path("c"), input, {{1}}, {.fit = &of_another_cover}).ok());
  EXPECT_EQ(outcome(read_cover(path("c"), input.labels), input.labels), "a b");
}

TEST(ReadCover, TakesWhatOtherToolsWrite) {
  for (const char* bytes : {
           "1 2 3\n3 4\n",
           "# found by a tool\r\n1\t2\t3\t\r\n\r\n3  4",
           "#module 0 size: 3\n3 2 1 1\n#module 1 size: 2\n4 3\n",
           "1,2,3\n3,4,\n",
           "1; 2; 3\n3; 4\n",
           "node community\n1 1\n2 1\n3 1\n3 2\n4 2\n",
           "\"\",\"Node\",\"Cluster\"\n1,4,10\n2,3,10\n3,1,9\n4,2,9\n5,3,9\n6,5,NA\n",
           "\"node\" \"community\"\n\"1\" 1\n\"2\" 1\n\"3\" 1\n\"3\" 2\n\"4\" 2\n",
           "My result;\n;\nCommunity ID;Node ID\nx;1\nx;2\nx;3\ny;3\ny;4\n",
           "Id,Label,community,communities\n1,p,1,1\n2,q,1,1\n3,r,2,1 2\n4,s,2,2\n5,t,0,\n",
           "[[1, 2, 3], [], [\"3\", 4]]",
           R"({"params": {"communities": [[9]]}, "communities": [[1, 2, 3], [3, 4]], "x": [[8]]})",
       }) {
    EXPECT_EQ(read_alone(bytes), "1 2 3 / 3 4") << bytes;
    EXPECT_EQ(read_with({"1", "2", "3", "4", "5"}, bytes), "1 2 3 / 3 4") << bytes;
  }
}

TEST(ReadCover, TakesTablesWithBareQuotesAsTheFirstReleaseWroteThem) {
  EXPECT_EQ(read_alone("node\tcommunity\tstrength\n"
                       "\"\"\"Pim\"\" Oak\"\t1\t1.79175961\n"
                       "12\" single\t1\t1.79175961\n"
                       "Ola \"Red\" Venn\t1\t1.79175961\n"
                       "a\\\"b\t1\t1.79175961\n"
                       "end\"\t1\t1.79175961\n"
                       "\"x\"\"\ty\"\t1\t1.79175961\n"),
            "\"Pim\" Oak 12\" single Ola \"Red\" Venn a\\\"b end\" x\"\ty");
}

TEST(ReadCover, TakesNamedCommunitiesAndLists) {
  for (const char* bytes :
       {"circle0\t1\t2\t3\ncircle1\t3\t4\n", "Cluster 1,1,2,3\nCluster 2,3,4\n",
        "0: 1 2 3\n1: 3 4\n", "red 1 2 3\nblue 3 4\n", "1\t[0]\n2\t[0]\n3\t[0,1]\n4\t[1]\n5\t[]\n",
        "1 ['p']\n2 ['p']\n3 ['p', 'q']\n4 ['q']\n", "node,cluster\n1,0\n2,0\n3,0;1\n4,\"[1]\"\n",
        "node,communities\n1,0\n2,0\n3,0 1\n4,1\n5,#N/A\n5,n/a\n"}) {
    EXPECT_EQ(read_alone(bytes), "1 2 3 / 3 4") << bytes;
    EXPECT_EQ(read_with({"1", "2", "3", "4", "5"}, bytes), "1 2 3 / 3 4") << bytes;
  }
  const std::vector<std::string> nodes = {"a", "b", "c", "d", "e", "f"};
  EXPECT_EQ(read_with(nodes, "7 a b\n8 c d\n9 e f\n"), "a b / c d / e f");
  EXPECT_THAT(read_with(nodes, "7 a b\n8 c d\n"), HasSubstr("not in the graph"));
  EXPECT_EQ(read_alone("7 a b\n8 c d\n", {.layout = CoverLayout::kNamed}), "a b / c d");
  EXPECT_EQ(read_alone("red 1 2\nblue 2 3\n"), "1 2 red / 2 3 blue");
  EXPECT_EQ(read_alone("group1 a\ngroup2 group1\n"), "a group1 / group1 group2");
  EXPECT_EQ(read_with({"group1", "a"}, "group1 a\n"), "a group1");
}

TEST(ReadCover, TakesThePartitionsOfOtherTools) {
  const char* const tree = R"(# path flow name node_id
1:1:1 0.3 "1" 1
1:2:1 0.3 "2" 2
2:1 0.2 "3" 3
2:2 0.2 "4" 4
*Links undirected
1 2 0.1
)";
  for (const std::string& bytes : std::vector<std::string>{
           "*Vertices 4\n1\n1\n2\n2\n", "% c\n*Partition p\n*vertices 4\r\n0\r\n0\r\n7\r\n7\r\n",
           "# v2.8\n# node_id module flow\n2 1 0.3\n1 1 0.3\n3 2 0.2\n4 2 0.2\n", tree,
           "id,target\n1,0\n2,0\n3,1\n4,1\n", "Label Node\np 1\np 2\nq 3\nq 4\n",
           "node;group\n1;1\n2;1\n3;2\n4;2\n4;n/a\n1;#N/A\n2;<NA>\n",
           workbook({{"s",
                      "<row><c "
                      "t='str'><v>1</v></c><c><v>2</v></c></row><row><c><v>3</v></c><c><v>4</v></"
                      "c></row>"}})}) {
    EXPECT_EQ(read_alone(bytes), "1 2 / 3 4") << bytes;
    EXPECT_EQ(read_with({"1", "2", "3", "4"}, bytes), "1 2 / 3 4") << bytes;
  }
  EXPECT_EQ(read_alone("1:1 0.5 \"Ann Lee\" 1\n2:1 0.5 \"Bo\" 2\n"), "Ann Lee / Bo");
  EXPECT_EQ(read_with({"1", "2"}, "1:1 0.5 \"Ann Lee\" 1\n2:1 0.5 \"Bo\" 2\n"), "1 / 2");
  EXPECT_EQ(read_alone("id target\na b\nc d\n"), "id target / a b / c d");
  EXPECT_THAT(read_alone("*Vertices 3\n1\n1\n"), HasSubstr("each of 3 nodes, but found 2"));
}

TEST(ReadCover, TakesBareNumbersOnlyForAGraphThatNumbersItsNodes) {
  EXPECT_EQ(read_with({"0", "1", "2", "3"}, "0\n0\n1\n1\n"), "0 1 / 2 3");
  EXPECT_EQ(read_with({"1", "2", "3", "4"}, "5 5 0 0\n"), "3 4 / 1 2");
  EXPECT_THAT(read_with({"1", "2", "3", "5"}, "1\n1\n2\n2\n"), HasSubstr("names no node"));
  EXPECT_THAT(read_alone("1\n1\n2\n"), HasSubstr("names no node"));
  EXPECT_EQ(read_alone("1\n2\n3\n"), "1 / 2 / 3");
  EXPECT_EQ(read_alone("1 1 2 3\n"), "1 2 3");
  EXPECT_EQ(read_alone("1\n1\n2\n", {.layout = CoverLayout::kPlain}), "1 / 1 / 2");
}

TEST(ReadCover, LetsTheGraphsLabelsSettleADoubt) {
  EXPECT_EQ(read_with({"#a", "#b"}, "# a comment\n#a #b\n"), "#a #b");
  EXPECT_EQ(read_with({"[a", "b"}, "[a b\n"), "[a b");
  EXPECT_EQ(read_with({"{"}, "{\n\"communities\": [[\"{\"]]}"), "{");
  EXPECT_EQ(read_with({"a,b"}, "a,b\n"), "a,b");
  EXPECT_EQ(read_with({"x y", "b"}, "x y,b\n"), "b x y");
  EXPECT_EQ(read_with({"'=a"}, "node,community\n'=a,1\n"), "'=a");
}

TEST(ReadCover, TellsSpacesInLabelsFromSpacesBetweenThem) {
  EXPECT_EQ(read_alone("c,b,z a\nd,b\n"), "b c z a / b d");
  EXPECT_EQ(read_alone("b,\"z y a\"\n"), "b z y a");
  EXPECT_EQ(read_alone("2,1 1,2 1,1\n"), "1,1 1,2 2,1");
  EXPECT_THAT(read_with({"a", "b c"}, "a,b c,d e\n"), HasSubstr("is not in the graph: 'd e'"));
  Labels added;
  EXPECT_THAT(parse("New York,San Jose\n", {}, &added)->notes,
              ElementsAre(HasSubstr("split at ' ' and not at ','")));
}

TEST(ReadCover, AsksAboutATableWithoutAHeader) {
  const char* pairs = "0 1\n1 1\n2 0\n3 0\n4 1\n5 0\n";
  const char* lists = "1\t1 \n2\t1 2 \n3\t2 \n4\t2 \n5\t1 \n6\t1 \n";
  EXPECT_THAT(read_alone(pairs, {.layout_flag = "--flag"}), HasSubstr("set --flag to 'table'"));
  EXPECT_THAT(read_alone(lists), HasSubstr("may be a node with its communities"));
  EXPECT_EQ(read_alone(pairs, {.layout = CoverLayout::kTable}), "2 3 5 / 0 1 4");
  EXPECT_EQ(read_alone(lists, {.layout = CoverLayout::kTable}), "1 2 5 6 / 2 3 4");
  EXPECT_EQ(read_alone(pairs, {.layout = CoverLayout::kPlain}), "0 1 / 1 / 0 2 / 0 3 / 1 4 / 0 5");
  EXPECT_THAT(read_alone("a 1 0.5\n", {.layout = CoverLayout::kTable}), HasSubstr("add a header"));
}

TEST(ReadCover, NamesTheFirstStrangers) {
  EXPECT_EQ(read_with({"a", "7"}, "a 7\n007 b c d e f b\n"),
            "f, line 2: 6 labels are not in the graph: '007', 'b', 'c', 'd', 'e' and more");
  EXPECT_EQ(read_with({"a"}, R"([["a", "\u001b[2J"]])"),
            "f: 1 label is not in the graph: '\\x1b[2J'");
}

TEST(ReadCover, NamesTheLineAndTheCause) {
  EXPECT_THAT(read_alone("a b\nc \"d\n"), HasSubstr("line 2: a quoted field"));
  EXPECT_THAT(read_alone("node,community\na,1\nb,c,2\n"), HasSubstr("line 3: the row has more"));
  EXPECT_THAT(read_alone("node,community\n,1\n"), HasSubstr("line 2: the row names no node"));
  EXPECT_THAT(read_alone("{\"communities\": [\n[1, 2"), HasSubstr("line 2: the JSON ends"));
  EXPECT_THAT(read_alone("[[1],\n[2,,]]"), HasSubstr("line 2: this is not valid JSON"));
  EXPECT_THAT(read_alone("<?xml version=\"1.0\"?>"), HasSubstr("cannot be read from XML"));
  EXPECT_THAT(read_alone(R"({"format": "moses-cover", "format_version": 2, "communities": []})"),
              HasSubstr("later release"));
  for (const char* bytes : {"[1, 2]", "[[[1]]]", "[[null]]", "[{}]", R"({"a": 1})"}) {
    EXPECT_THAT(read_alone(bytes), HasSubstr("a list of lists")) << bytes;
  }
  EXPECT_THAT(read_alone("{\"deep\": " + std::string(200'000, '[')), HasSubstr("ends too early"));
}

TEST(ReadCover, NotesWhatItDrops) {
  Labels added;
  EXPECT_THAT(parse("#a b\nc c\n", {}, &added)->notes,
              ElementsAre(HasSubstr("taken as comments"), HasSubstr("repeated")));
}

std::string recorded_in(std::string_view json) {
  Pool pool(1);
  Labels added;
  const auto file = parse_cover(pool, borrow_text(pool, json, "cover", {}).value(), {}, &added);
  std::string all;
  for (const auto& [name, value] : file.value().parameters)
    absl::StrAppend(&all, name, "=", std::get<std::string>(value), " ");
  return all;
}

TEST_F(CoverFiles, EachLevelOfAHierarchyReadsBackWithItsIds) {
  const LabelledGraph input = nodes_named({"a", "b", "c", "d"});
  std::vector<Level> levels = {{Level::Kind::kGroups, {{0, 1, 2, 3}}, {}, {{1}}, {0}},
                               {Level::Kind::kSplit, {{0, 1}, {2, 3}}, {}, {{2, 3}}, {1, 1}}};
  Random random(1);
  for (Level& level : levels) level.fit = random_fit(random, level.cover, 4);
  for (const char* name : {"levels.json", "levels.csv"}) {
    ASSERT_EQ(write_levels(path(name), input, levels).status(), absl::OkStatus());
    for (const std::size_t level : {1, 2}) {
      const CoverFile file = read_cover(path(name), input.labels, {.level = level}).value();
      EXPECT_EQ(file.cover, levels[level - 1].cover);
      for (std::size_t q = 0; q < file.cover.size(); ++q)
        EXPECT_EQ(file.lasting_ids()[q], levels[level - 1].ids[q]);
    }
  }
}

TEST(CoverRecord, HasThePlainValuesOfAJsonCover) {
  EXPECT_EQ(recorded_in(R"({"communities": [["algorithm", 1]], "algorithm": "Demon",
      "other": {"params": {"a": 1}, "algorithm": 2},
      "params": {"seed": 18446744073709551615, "list": [1, {"b": 2}, 3], "eps": 0.25, "none": null,
                 "inner": {"c": 3, "params": 4}, "on": true, "whole": 2.0},
      "coverage": 1})"),
            "algorithm=Demon seed=18446744073709551615 eps=0.25 on=true whole=2.0 ");
}

TEST(CoverRecord, OtherCoversHaveNone) {
  for (const char* text :
       {"", "1 2 3\n", "7", R"([["a"], ["algorithm", 1]])",
        R"({"params": [1, {}, 2], "communities": []})", R"({"params": 1, "communities": []})"}) {
    EXPECT_EQ(recorded_in(text), "") << text;
  }
}

}  // namespace
}  // namespace moses
