#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "graph/label_order.h"
#include "tests/io/graph_files.h"

namespace moses {
namespace {

using absl::StrAppend;
using absl::StrCat;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

void expect_error(const std::string& bytes, const char* cause, const char* name = "f") {
  EXPECT_THAT(read_as(bytes, {}, name), AllOf(StartsWith("error: f"), HasSubstr(cause))) << bytes;
}

std::string matrix(const char* kind, const char* body) {
  return StrCat("%%MatrixMarket matrix ", kind, "\n", body);
}

std::string graphml(const std::string& body, const char* keys = "") {
  return StrCat("<graphml>", keys, "<graph>\n", body, "</graph></graphml>");
}

TEST(MatrixMarket, ReadsEveryKindOfMatrix) {
  for (const std::string& bytes :
       {matrix("coordinate pattern symmetric", "% c\n\n4 4 2\n2 1\n3 2\n"),
        matrix("coordinate real general", "4 4 4\n1 2 -.5\n2 1 1e3\n02 3 1\n3 4 0.0\n"),
        matrix("coordinate complex hermitian", "4 4 3\n2 1 0 1\n3 2 1 0\n4 3 0 0\n"),
        matrix("COORDINATE PATTERN GENERAL", " 4 4 2 \r\n1 2 7\r\n2 3 7\r\n").substr(1),
        matrix("array real general", "4 4\n0 1 0 0\n0 0 2 0\n0 0 0 0\n0 0 0 0\n"),
        matrix("array real symmetric", "4 4\n0\n1\n0\n0\n0\n1\n0\n0\n0\n0\n"),
        matrix("array real skew-symmetric", "4 4\n1\n0\n0\n1\n0\n0\n")}) {
    EXPECT_EQ(read_as(bytes), "1~2|2~3|4") << bytes;
  }
  EXPECT_EQ(read_as("% no banner\n3 3 1\n1 2\n", {}, "f.mtx"), "1~2|3");
}

TEST(MatrixMarket, ReadsARectangleAsTwoModes) {
  for (const std::string& bytes :
       {matrix("coordinate real general", "2 3 3\n1 1 1.0D+00\n2 3 2\n1 2 0.0d0\n"),
        matrix("array real general", "2 3\n1 0\n0 0\n0 2\n")}) {
    EXPECT_EQ(read_as(bytes), "1~r1|2~r3|r2") << bytes;
  }
}

TEST(MatrixMarket, RefusesWhatContradictsItsHeader) {
  const char* const kind = "coordinate real general";
  expect_error(matrix(kind, "3 3 2\n1 2 1\n"), "line 2: the header promises 2 entries");
  expect_error(matrix(kind, "3 3 1\n1 2 1\n2 3 1\n"), "promises 1");
  expect_error(matrix(kind, "3 3 2\n1 2 1\n2 3"), "line 4: expected 3 fields");
  expect_error(matrix(kind, "3 3 1\n1 4\n"), "line 3: expected an index from 1 to 3");
  expect_error(matrix(kind, "3 3 1\n0 1\n"), "line 3: expected an index");
  expect_error(matrix("coordinate real symmetric", "3 4 0\n"), "square");
  expect_error(matrix(kind, "2 3 1\n3 1 1\n"), "line 3: the entry lies outside");
  expect_error(matrix(kind, "2 3 2\n1 1 1\n"), "promises 2 entries");
  expect_error("2 3 1\n1 1 1\n", "no banner", "f.mtx");
  expect_error(matrix(kind, ""), "the matrix's size");
  expect_error(matrix("array real general", "2 2\n0 1 1\n"), "promises 4 entries");
}

TEST(Metis, ReadsWeightsAndIsolatedNodes) {
  for (const char* bytes :
       {"4 2\n2\n1 3\n2\n\n", "% c\n4 2 0\n2\n% c\n1 3\n2", "4 2 1\n2 5\n1 5 3 6\n2 6\n\n",
        "4 2 110 2\n1 8 9 2\n1 8 9 1 3\n1 8 9 2\n1 8 9\n"}) {
    EXPECT_EQ(read_as(bytes, {}, "f.graph"), "1~2|2~3|4") << bytes;
    EXPECT_EQ(read_as(bytes), "1~2|2~3|4") << bytes;
  }
  EXPECT_EQ(read_as("3 2 1\n2 5\n1 5 3 6\n2 6\n", {.min_weight = 6}), "2~3|1");
  EXPECT_EQ(read_as("4 4\n2 4\n1 3\n2 4\n1 3\n"), "1~2|1~4|2~3|3~4");
  EXPECT_EQ(read_as("5 6\n6 7\n7 8\n", {}, "f.graph"), "5~6|6~7|7~8");
}

TEST(Metis, RefusesWhatContradictsItsHeader) {
  expect_error("3 2\n2\n1 3\n", "cut short", "f.graph");
  expect_error("3 3\n2\n1 3\n2\n", "promises 3 edges", "f.graph");
  expect_error("2 1\n2\n1\n1\n", "line 4", "f.graph");
  expect_error("3 2\n2\n1 4\n2\n", "line 3: expected a node from 1 to 3", "f.graph");
  expect_error("3 2\n2\n1 3\n1\n", "line 4: node 3", "f.graph");
}

TEST(Pajek, ReadsEverySection) {
  for (const char* edges :
       {"*Edges\n1 2\n2 3 0.5 c Red\n", "*arcs :1 \"x\"\n1 2 c Red\n*ARCS :2\n3 2\n",
        "*Edges 2\n1 2\n2 3\n", "*Arcs\n*Edgeslist\n2 1 -3\n4\n",
        "*Matrix\n0 1 0 0\n1 0 2 0\n0 0 0 0 0 0 0 0\n",
        "*Arcslist\n2 1 3\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n"}) {
    EXPECT_EQ(read_as(StrCat(
                  "% c\n*Network n\n*Vertices 4\n1 \"a, \\\"A\\\" b\" 0.1\n2 b box\n3 \"c&#34;\"\n",
                  edges)),
              "a, \"A\" b~b|b~c\"|4")
        << edges;
  }
  EXPECT_EQ(read_as("*Vertices 3 1\n*Matrix\n1 0\n"), "1~2|3");
  EXPECT_EQ(read_as("*Vertices 2\n0 a\n1 b\n*Edges\n0 1\n"), "a~b");
  EXPECT_EQ(read_as("*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n", {.node_ids = true}), "1~2");
}

TEST(Pajek, RefusesABadLine) {
  expect_error("*Vertices 2\n*Edges\n1 3\n", "line 3: expected one of the 2 vertices");
  expect_error("*Vertices 2\n*Edges\n1\n", "line 3");
  expect_error("*Vertices 3\n1 a\n2 b\n", "cut short");
  expect_error("*Vertices 2\n1 \"a\n", "line 2: the label's quote");
  expect_error("*Vertices 2\n1 a\n2 b\n1 2\n", "line 4");
  expect_error("*Vertices 2\n*Matrix\n0 1 1\n", "should have 4 entries");
  expect_error("*Vertices 2\n*Edges\n*Network b\n*Vertices 2\n", "second network");
}

TEST(Tgf, IsKnownByItsNameOrItsContent) {
  const char* const bytes = "1 Ann Lee\n2 Bo\nx\n9 Di\n#\n1 2 knows well\n2 x\n";
  EXPECT_EQ(read_as(bytes), "Ann Lee~Bo|Bo~x|Di");
  EXPECT_EQ(read_as(bytes, {.node_ids = true}), "1~2|2~x|9");
  EXPECT_EQ(read_as("1 a\n#\n", {}, "f.tgf"), "a");
  EXPECT_EQ(read_as("1 2\n2 3\n3 1\n#\n1 3\n"), "1~2|1~3|2~3");
  EXPECT_EQ(read_as("1 a\n2 b\n#\n1 c\n"), "1~a|1~c|2~b");
  std::string many;
  for (int v = 1; v <= 300; ++v) StrAppend(&many, v, " n", v, "\n");
  EXPECT_THAT(read_as(many + "#\n1 2\n"), StartsWith("n1~n2|n10|"));
  EXPECT_THAT(read_as(many), StartsWith("1~n1|"));
}

TEST(Tgf, RefusesABadLine) {
  expect_error("1 a\n2 b\n", "cut short", "f.tgf");
  expect_error("1 a\n1 b\n#\n", "line 2: a second node", "f.tgf");
  expect_error("1 a\n#\n1\n", "line 3: the edge lacks", "f.tgf");
  expect_error("1 a\n#\n1 2\n", "line 3: no node has the id '2'", "f.tgf");
}

TEST(AllFormats, DropAnEdgeOfWeightZero) {
  for (const std::string& bytes :
       {std::string("*Vertices 3\n*Edges\n1 2 1\n2 3 0\n"),
        std::string("3 2 1\n2 1\n1 1 3 0\n2 0\n"),
        std::string("graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ] "
                    "edge [ source 2 target 3 weight 0.0 ] ]"),
        graphml("<edge source='1' target='2'/><edge source='2' target='3'><data "
                "key='weight'>0</data></edge>")}) {
    EXPECT_EQ(read_as(bytes), "1~2|3") << bytes;
    EXPECT_EQ(read_as(bytes, {.min_weight = 0}), "1~2|2~3") << bytes;
  }
}

TEST(Gml, ReadsLabelsThatTellNodesApart) {
  const auto gml = [](const char* a, const char* b) {
    return StrCat("graph[edge[source 1 target 2]node[id 1 ", a, "]node[id 2 ", b, "]]");
  };
  EXPECT_EQ(read_as(gml("label \"&#xe9; ] &amp; &yuml;\"", "name \"R&D\"")), "R&D~é ] & ÿ");
  EXPECT_EQ(read_as(gml("label \"a \\\"b\\\"\"", "graphics [ id 9 label \"x\" ]")), "2~a \"b\"");
  EXPECT_EQ(read_as(gml("label \"x\"", "label \"x\"")), "1~2");
  EXPECT_THAT(notes_on(gml("label \"2\"", "")), HasSubstr("by their ids"));
}

TEST(Gml, RefusesABrokenList) {
  expect_error("graph [\nnode [ id 1 ]\n", "cut short");
  expect_error("graph [\nnode [ id 1 label \"a ]\n]", "line 2");
  expect_error("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]",
               "line 2: no node has the id '2'");
  expect_error("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: a second node");
  expect_error("graph [ node [ id 1 ] ]\nnode [ id 2 ]", "line 2");
  expect_error("graph [ ] graph [ ]", "second graph");
}

TEST(GraphMl, FindsLabelsWhereEachProgramPutsThem) {
  for (const char* data : {"<data key='k'>A</data>", "<data key='label'>\n  A\n</data>",
                           "<data key='y'><y:Shape><y:NodeLabel>A<y:Model/> </y:NodeLabel><node "
                           "id='x'/></y:Shape></data>"}) {
    EXPECT_EQ(read_as(graphml(StrCat("<node id='a'>", data,
                                     "</node><node id='b'/><edge source='a' target='b'/>"),
                              "<key id='k' for='node' attr.name='name'/>")),
              "A~b")
        << data;
  }
  EXPECT_EQ(read_as("\n<?xml version='1.0' encoding='ISO-8859-1'?><!-- c -->" +
                    graphml("<node id='é'/>")),
            "é");
  EXPECT_EQ(read_as("<?xml version='1.0' encoding='ISO-8859-2'?>" + graphml("<node id='\xB3'/>")),
            "ł");
  EXPECT_THAT(notes_on(graphml("<edge source='a' target='b'/>")), HasSubstr("Added 2 nodes"));
}

TEST(Xml, RefusesABrokenDocument) {
  expect_error("<graphml><graph>\n<node id='a'/>", "line 2: the XML ends too soon");
  expect_error(graphml("<node id='a&b'/>"), "line 2: bad XML");
  expect_error(graphml("<node/>"), "line 2: the node has no id");
  expect_error(graphml("<edge source='a'/>"), "line 2: the edge lacks");
  expect_error(graphml("<hyperedge/>"), "hyperedges");
  expect_error(graphml("</graph><graph>"), "second graph");
  expect_error("<gexf><graph><nodes count='2'><node id='a'/></nodes></graph></gexf>",
               "promises 2 nodes");
  expect_error("<svg/>", "expected the element 'gexf'", "f.gexf");
}

TEST(Xml, LoadsNoExternalEntity) {
  expect_error("<!DOCTYPE graphml [<!ENTITY e SYSTEM 'names.txt'>]>" + graphml("&e;"), "external");
  EXPECT_EQ(read_as("<!DOCTYPE graphml SYSTEM 'absent.dtd'>" + graphml("<node id='a'/>")), "a");
}

TEST(Limits, RefuseAtOnce) {
  for (const char* nodes : {"1000000000000", "1000000000", "99999999999999999999999"}) {
    expect_error(matrix("coordinate pattern general", StrCat(nodes, " ", nodes, " 0\n").c_str()),
                 "limit");
    expect_error(StrCat(nodes, " 1\n2\n1\n"), "limit", "f.graph");
    expect_error(StrCat("*Vertices ", nodes, "\n"), "limit");
  }
  std::string lists = "graph [";
  std::string elements = "<graphml>";
  for (int i = 0; i < 1000; ++i) {
    lists += " a [";
    elements += "<a>";
  }
  expect_error(lists, "limit");
  expect_error(elements, "limit");
}

TEST(Samples, AreEachATriangleWithATail) {
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(MOSES_TESTS_DIR "/io/samples")) {
    const absl::StatusOr<GraphFile> file = read_graph(entry.path());
    ASSERT_TRUE(file.ok()) << file.status();
    EXPECT_EQ(file->graph.num_nodes(), 4) << entry.path();
    EXPECT_EQ(file->graph.num_edges(), 4) << entry.path();
    ++files;
  }
  EXPECT_GT(files, 0);
}

TEST(Samples, AreTheSameInAMarkdownFence) {
  for (const auto& entry : std::filesystem::directory_iterator(MOSES_TESTS_DIR "/io/samples")) {
    std::ostringstream bytes;
    bytes << std::ifstream(entry.path()).rdbuf();
    const std::string name = entry.path().filename();
    EXPECT_EQ(read_as("```text\n" + bytes.str() + "\n```\n", {}, name),
              read_as(bytes.str(), {}, name))
        << name;
  }
  expect_error("```\n1 2\n3\n```", "line 3");
  EXPECT_EQ(read_as("```a b\nb ```\n"), "```~b|```a~b");
}

TEST(Samples, HaveTheirWeightsWhereTheFormatKeepsThem) {
  for (const auto& [name, heavy] : {std::pair{"friends.gml", 1},
                                    {"friends.graphml", 3},
                                    {"friends.gexf", 2},
                                    {"friends.paj", 1},
                                    {"sparse.mtx", 1},
                                    {"dense.mtx", 1}}) {
    const std::string path = StrCat(MOSES_TESTS_DIR "/io/samples/", name);
    EXPECT_EQ(read_graph(path, {.min_weight = 2})->graph.num_edges(), heavy) << name;
  }
}

// One graph in every format that can hold its labels.
std::vector<std::string> write_all(const std::vector<std::string>& labels,
                                   const std::vector<Edge>& edges) {
  const auto xml = [&](NodeId v) {
    return absl::StrReplaceAll(labels[v], {{"&", "&amp;"}, {"<", "&lt;"}, {"\"", "&quot;"}});
  };
  const auto quoted = [&](NodeId v) {
    return '"' + absl::StrReplaceAll(labels[v], {{"\"", "\"\""}}) + '"';
  };
  std::string csv = "source,target\n";
  std::string tsv = "From\tTo\n";
  std::string pajek = StrCat("*Vertices ", labels.size(), "\n");
  std::string gml = "graph [\n";
  std::string ml;
  std::string gexf = "<gexf><graph>\n";
  for (NodeId v = 0; v < labels.size(); ++v) {
    StrAppend(&csv, quoted(v), ",", quoted(v), "\n");
    StrAppend(&tsv, quoted(v), "\t", quoted(v), "\n");
    StrAppend(&pajek, v + 1, " \"", xml(v), "\"\n");
    StrAppend(&gml, "node [ id ", v, " label \"", xml(v), "\" ]\n");
    StrAppend(&ml, "<node id=\"", xml(v), "\"/>\n");
    StrAppend(&gexf, "<node id='", v, "' label=\"", xml(v), "\"/>\n");
  }
  pajek += "*Edges\n";
  for (const auto [u, v] : edges) {
    StrAppend(&csv, quoted(u), ",", quoted(v), "\n");
    StrAppend(&tsv, quoted(u), "\t", quoted(v), "\n");
    StrAppend(&pajek, u + 1, " ", v + 1, "\n");
    StrAppend(&gml, "edge [ source ", u, " target ", v, " ]\n");
    StrAppend(&ml, "<edge source=\"", xml(u), "\" target=\"", xml(v), "\"/>\n");
    StrAppend(&gexf, "<edge source='", u, "' target='", v, "'/>\n");
  }
  return {csv, tsv, pajek, gml + "]", graphml(ml), gexf + "</graph></gexf>"};
}

// The same for the formats whose nodes are 1, 2 and so on. The graph must be simple.
std::vector<std::string> write_numbered(const Graph& graph) {
  const NodeId n = graph.num_nodes();
  std::string metis = StrCat(n, " ", graph.num_edges(), "\n");
  std::string market =
      matrix("coordinate pattern general", StrCat(n, " ", n, " ", graph.num_arcs(), "\n").c_str());
  for (NodeId u = 0; u < n; ++u) {
    for (const NodeId v : graph.neighbors(u)) {
      StrAppend(&metis, v + 1, " ");
      StrAppend(&market, u + 1, " ", v + 1, "\n");
    }
    metis += '\n';
  }
  return {metis, market};
}

TEST(AllFormats, GiveTheGraphThatWasWrittenInAnyOrder) {
  const std::vector<std::string> parts = {"a", "0", " ", ",", ";", "\"", "'", "#",
                                          "%", "&", "<", "[", "é", "北", "*"};
  Pool pool(1);
  for (unsigned seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    const bool numbered = seed % 3 == 0;
    std::vector<std::string> labels(2 + random() % 30);
    Labels packed;
    for (std::size_t v = 0; v < labels.size(); ++v) {
      for (int i = 0; i < 3 && !numbered; ++i) labels[v] += parts[random() % parts.size()];
      packed.push_back(labels[v] += std::to_string(v + 1));
    }
    std::vector<Edge> edges = {{0, 1}};
    const auto node = [&] { return static_cast<NodeId>(random() % labels.size()); };
    for (auto i = random() % 60; i > 0; --i) edges.push_back({node(), node()});
    const std::string expected =
        outline(order_by_label(pool, packed, Buffer<Edge>(edges.begin(), edges.end())).labelled);
    std::shuffle(edges.begin(), edges.end(), random);
    std::vector<std::string> files = write_all(labels, edges);
    if (numbered) {
      const std::vector<std::string> more =
          write_numbered(Graph::from_edges(packed.size(), edges).value());
      files.insert(files.end(), more.begin(), more.end());
    }
    for (const std::string& bytes : files) {
      const char* const line_end = std::array{"\n", "\r\n", "\r", "\n"}[seed % 4];
      EXPECT_EQ(read_as(absl::StrReplaceAll(bytes, {{"\n", line_end}})), expected) << bytes;
    }
  }
}

}  // namespace
}  // namespace moses
