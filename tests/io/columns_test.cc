// Every writer shows a column that it has never heard of, and its text stays text.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <numeric>
#include <sstream>

#include "io/cover/write.h"
#include "io/report/bytes.h"
#include "io/report/report.h"

namespace moses {
namespace {

using ::testing::HasSubstr;

class ColumnsTest : public ::testing::Test {
 protected:
  ColumnsTest() {
    using enum Column::Of;
    fit.gains = fit.densities = {1, 0.5};
    fit.strengths = {{1, 2}, {3, 4}};
    fit.columns = {{kNodes, "label", "nodes", Column::Texts{"=1", "x,\"y\"", "<b>", ""}},
                   {kMemberships, "votes", "all_votes", Column::Integers{5, 6, 7, 8}},
                   {kCommunities, "size", "ranks", Column::Reals{0.25, 8}}};
  }

  std::string contents(const std::string& path) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    std::filesystem::remove(path);
    return text.str();
  }
  std::string written(const std::string& extension) {
    const auto notes = write_cover(stem + extension, input, cover, {.fit = &fit});
    return notes.ok() ? contents(stem + extension) : notes.status().ToString();
  }

  const std::string stem = ::testing::TempDir() + "moses-columns-" + std::to_string(getpid());
  const LabelledGraph input = {Graph::from_edges(4, std::vector<Edge>{{0, 1}, {1, 2}}, 1).value(),
                               Labels("abcd", {1, 2, 3, 4})};
  const Cover cover = {{1, 0}, {1, 2}};
  Fit fit;
};

TEST_F(ColumnsTest, InTables) {
  EXPECT_EQ(written(".csv"),
            "node,community,strength,label,votes\n"
            "a,1,2,'=1,6\n"
            "b,1,1,\"x,\"\"y\"\"\",5\n"
            "b,2,3,\"x,\"\"y\"\"\",7\n"
            "c,2,4,<b>,8\n"
            "d,,,,\n");
  ASSERT_TRUE(
      write_table(stem + ".csv", CoverTable::kCommunities, input, cover, {.fit = &fit}).ok());
  EXPECT_EQ(contents(stem + ".csv"),
            "community,size,edges,density,conductance,gain,fitted_density,community_size,label\n"
            "1,2,1,1,1,1,1,0.25,\"a, b\"\n"
            "2,2,1,1,1,0.5,0.5,8,\"c, b\"\n");
}

TEST_F(ColumnsTest, InJson) {
  const std::string json = written(".json");
  EXPECT_THAT(json,
              HasSubstr("\"node_nodes\": {\n    \"a\": \"=1\",\n    \"b\": \"x,\\\"y\\\"\","));
  EXPECT_THAT(json, HasSubstr("\"all_votes\": [\n    [5, 6],\n    [7, 8]\n  ]"));
  EXPECT_THAT(json, HasSubstr("\"ranks\": [\n    0.25,\n    8\n  ]"));
}

TEST_F(ColumnsTest, InXml) {
  const std::string graphml = written(".graphml");
  EXPECT_THAT(graphml, HasSubstr(R"(<data key="node_label">&#60;b&#62;</data>)"));
  EXPECT_THAT(graphml, HasSubstr(R"(<data key="all_votes">5 7</data>)"));
  EXPECT_THAT(written(".gexf"), HasSubstr(R"(<attvalue for="node_label" value="x,&#34;y&#34;"/>)"));
}

TEST_F(ColumnsTest, InTheReportsRecords) {
  report::Bytes bytes;
  for (const Column::Of of :
       {Column::Of::kNodes, Column::Of::kMemberships, Column::Of::kCommunities})
    report::put_row(bytes, fit.columns, of, 0);
  EXPECT_THAT(bytes, ::testing::ElementsAre(2, '=', '1', 5, 0, 0, '\x80', '\x3e'));
  Pool pool(1);
  EXPECT_THAT(report_page(pool, input, cover, fit, {}).value(), ::testing::Not(HasSubstr("x,\"y")));
}

TEST_F(ColumnsTest, OfAttributesNeedAValueForEachNodeAndNoFit) {
  std::vector<Attribute> attributes = {{"Level", {"w", "x", "y", ""}}};
  ASSERT_TRUE(write_cover(stem + ".tsv", input, cover, {.attributes = attributes}).ok());
  EXPECT_THAT(contents(stem + ".tsv"),
              HasSubstr("node\tcommunity\tlabel\tattribute_Level\na\t1\ta, b\tw\n"));
  ASSERT_TRUE(write_cover(stem + ".gexf", input, cover, {.attributes = attributes}).ok());
  EXPECT_THAT(contents(stem + ".gexf"), HasSubstr(R"(for="community_label" value="b, c")"));
  attributes[0].values.pop_back();
  EXPECT_THAT(
      cover_table(CoverTable::kNodes, input, cover, {.attributes = attributes}).status().ToString(),
      HasSubstr("a value for each node"));
}

TEST(CoverTable, HasThePairsOfAllBatches) {
  constexpr NodeId kCount = 2050;
  LabelledGraph chain = {Graph::from_edges(kCount + 1, {}, 1).value(), {}};
  Cover cover;
  for (NodeId v = 0; v <= kCount; ++v) chain.labels.push_back(std::to_string(v));
  for (NodeId v = 0; v < kCount; ++v) cover.push_back({v, v + 1});
  const std::vector<Column> table = cover_table(CoverTable::kPairs, chain, cover).value();
  Column::Integers others(kCount - 1);
  std::iota(others.begin(), others.end(), 2);
  EXPECT_EQ(std::get<Column::Integers>(table[1].values), others);
}

TEST_F(ColumnsTest, MustFitTheCoverAndHaveNamesOfTheirOwn) {
  fit.columns[2].name = "gain";
  EXPECT_THAT(written(".csv"), HasSubstr("a name and a key of its own"));
  fit.columns[1].values = Column::Integers{1};
  EXPECT_THAT(written(".csv"), HasSubstr("the fit is not"));
}

}  // namespace
}  // namespace moses
