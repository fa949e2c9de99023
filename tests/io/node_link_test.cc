#include <gmock/gmock.h>

#include <string>

#include "io/text/limits.h"
#include "tests/io/expect_graph.h"

namespace moses {
namespace {

using testing::HasSubstr;

TEST(NodeLink, FindsEndsByIdNameOrPosition) {
  expect_all(
      {R"({"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"source": "a", "target": "b"}]})",
       R"({"edges": [{"source": 7, "target": 8.0}], "graph": {"nodes": [1], "name": "x"}, "nodes":
           [{"id": 7, "label": "a"}, {"id": 8, "name": "b", "pos": [1, 2]}, {"id": "c"}]})",
       R"({"nodes": [{"name": "c"}, {"name": "b"}, {"name": "a"}], "links": [{"source": 2, "target": 1}]})",
       R"({"nodes": [{"id": "c"}, {"id": "b"}, {"id": "a"}], "links": [{"source": 2, "target": 1}]})",
       R"({"nodes": [{"name": "c"}, {"name": "b"}, {"name": "a"}], "links": [{"source": "a", "target": "b"}]})",
       R"({"nodes": ["a", "b", "c"], "links": [{"source": {"id": "a", "x": 1}, "target": {"id": "b"}}]})",
       R"({"nodes": [{"key": "a"}, {"key": "b"}, {"key": "c"}], "edges": [{"from": "a", "to": "b"}]})"},
      "a~b|c");
  EXPECT_EQ(read_as(R"({"links": [{"source": [0, "x"], "target": 123456789012345678901}]})"),
            "(0, 'x')~123456789012345678901");
}

TEST(NodeLink, TakesWeightsAndPythonsNonNumbers) {
  const ReadOptions weighted = {.keep_weights = KeepWeights::kYes};
  EXPECT_EQ(
      read_as(R"({"links": [{"source": "NaN", "target": "b\"", "value": 9, "weight": 0.5, "x": NaN},
      {"source": "c", "target": "d", "attributes": {"weight": 2}, "y": [-Infinity, Infinity]}]})",
              weighted),
      "NaN~b\":0.5|c~d:2");
  EXPECT_THAT(read_as("{\"links\": [\n{\"source\": 1, \"target\": 2, \"weight\": -1}]}", weighted),
              HasSubstr("line 2: the weight -1"));
  const std::string twice = R"("links": [{"source": 1, "target": 2}, {"source": 1, "target": 2}]})";
  EXPECT_EQ(read_as("{\"multigraph\": true, " + twice, weighted), "1~2:2");
  EXPECT_EQ(read_as("{\"multigraph\": false, " + twice, weighted), "1~2");
}

TEST(NodeLink, RefusesWhatIsBroken) {
  expect_errors(
      {{R"({"communities": [[1, 2]]})", "no list \"links\""},
       {R"({"links": [{"source": 1, "tar)", "cut short"},
       {"{\"links\": []}\n{\"links\": []}", "line 2: this is not valid JSON"},
       {R"({"links": [[1, 2]]})", "must be an object"},
       {R"({"links": [], "edges": []})", "second list"},
       {R"({"links": [{"source": 1, "target": null}]})", "lacks a source or a target"},
       {R"({"nodes": [{"id": 1}, {"id": 1}], "links": []})", "a second node has the id '1'"},
       {R"({"nodes": [{}], "links": [{"source": "a", "target": "b"}]})", "has no id"},
       {R"({"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]})",
        "no node has the id '0'"}});
  const auto nested = [](std::size_t depth) {
    return read_as(R"({"links": [], "x": )" + std::string(depth - 1, '[') +
                   std::string(depth - 1, ']') + "}");
  };
  EXPECT_EQ(nested(kMaxNesting), "");
  EXPECT_THAT(nested(kMaxNesting + 1), HasSubstr("nest deeper"));
}

}  // namespace
}  // namespace moses
