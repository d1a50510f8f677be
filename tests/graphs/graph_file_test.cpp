#include "graphs/graph_file.hpp"

#include "tests/helpers/catch.hpp"

namespace cutdensity {
namespace {

std::string described(const std::string& text, const std::vector<std::string>& terminals = {"1", "3"}) {
  const Graph graph = parse_graph(text, "g", terminals).graph;
  std::string all;
  for (const Graph::Edge& edge : graph.edges)
    all += graph.names[edge.from] + "-" + graph.names[edge.to] + ":" + edge.weight.text() + " ";
  for (const std::uint32_t terminal : graph.terminals) all += "<" + graph.names[terminal] + ">";
  return all;
}

constexpr const char* kStp =
    "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 3\nEdges 2\nE 1 2 5\nE 2 3 0.5\nEND\n"
    "SECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n";

}  // namespace

TEST_CASE("Every graph format is detected and gives the same graph") {
  const std::string path = "1-2:5 2-3:0.5 <1><3>";
  CHECK(described(kStp, {}) == path);
  for (const char* text : {"c a path\np edge 3 2\ne 1 2 5\ne 2 3 0.5\n", "% a path\n3 2 1\n2 5\n1 5 3 0.5\n2 0.5\n",
                           "# a path\n1 2 5\n2\t3 .5", "\xEF\xBB\xBFsource,target,weight\r\n1,2,5\r\n2,3,0.5\r\n",
                           "weight;to;from\n5;2;1\n0,5;3;2\n"}) {
    CAPTURE(text);
    CHECK(described(text) == path);
  }
  CHECK(described("\"Oslo, S\",Bodø\nBodø,=x\n", {"Oslo, S", "=x"}) == "Oslo, S-Bodø:1 Bodø-=x:1 <Oslo, S><=x>");
}

TEST_CASE("Names that differ only in case get a note") {
  CHECK_THAT(parse_graph("Oslo,a\nOSLO,b\n", "g", {"a", "b"}).notes.at(0), has_text("OSLO"));
  CHECK(parse_graph("Oslo,a\nOslo,b\n", "g", {"a", "b"}).notes.empty());
}

TEST_CASE("A bad graph gets its line and cause") {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::array<const char*, 2>>>{
           {"1 2 1\n2 3 -1\n", {"g:2", "negative"}},
           {"1 2 1\n2 3 nan\n", {"g:2", "nan"}},
           {"1 2 1\n2 3 inf\n", {"g:2", "inf"}},
           {"1;2;1.200\n2;3;0,5\n", {"g:1", "thousands"}},
           {"1,\xC3\xA9\xC3\xA9\xE9\n3,1\n", {"byte 7", "UTF-8"}},
           {"1 2 7\n2 4 7\n", {"g", "\"3\""}},
           {"p edge 3 5\ne 1 2\ne 2 3\n", {"g:1", "5"}},
           {"p edge 3 1\ne 1 4\n", {"g:2", "4"}},
           {"p edge 99999999999 1\ne 1 2\n", {"g:1", "limit"}}}) {
    CAPTURE(text);
    CHECK_THAT(error_of([&text = text] { described(text); }), has_text(message[0]) && has_text(message[1]));
  }
  CHECK_THAT(error_of([] { described(kStp, {"1"}); }), has_text("two terminals"));
  CHECK_THAT(error_of([] { described(kStp, {"1", "1"}); }), has_text("repeated"));
}

}  // namespace cutdensity
