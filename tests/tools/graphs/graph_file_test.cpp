#include "tools/graphs/graph_file.hpp"

#include "tests/helpers/catch.hpp"

namespace cutdensity {
namespace {

std::string described(const std::string& text, const std::vector<std::string>& terminals = {"1", "3"},
                      const GraphOptions& options = {}) {
  const Graph graph = parse_graph(text, "g", terminals, options).graph;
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

TEST_CASE("Tables give the same graph whatever stands around the edges") {
  for (const char* text :
       {",source,target,weight\n0,1,2,5\n1,2,3,0.5\n",
        "Unnamed: 0,a,b,km\n0,1,2,5\n1,2,3,0.5\n",
        "\"\",\"from\",\"to\",\"Weight (kg)\"\n\"1\",1,2,5\n\"2\",2,3,0.5\n",
        "\"a\" \"b\" \"cost\"\n\"x\" 1 2 5\n\"y\" 2 3 0.5\n",
        "id,source_id,target_id,type,length,edge.weight\n7,1,2,x,9,5\n8,2,3,y,9,0.5\n",
        "My roads,,\n,,\nsource,target,w\n1,2,5\n\n2,3,0.5\n",
        "The roads of our town\n1 2 5\n2 3 0.5\n",
        "# FromNodeId ToNodeId Timestamp Weight\n1 2 1600000000 5\n2 3 1600000001 0.5\n",
        "3 2\n1 2 5\n2 3 0.5\n",
        "3\n1 2 5\n2 3 0.5\n",
        "1\t\t2\t5\n2\t3\t\t0.5\n",
        "1 2 5\n#1 3 9\n2 3 0.5 # thin\n",
        "1 2 {'weight': 5, 'name': 'a, b: c'}\n2 3 {'pos': (1, 2), 'weight': np.float64(0.5)}\n",
        "%%MatrixMarket matrix coordinate real general\n% x\n3 3 4\n1 2 5e0\n2 1 5\n2 3 .5\n3 2 .5\n",
        "% asym positive\n% 4 3 3\n1 2 5\n2 1 5\n2 3 0.5\n3 2 0.5\n",
        "P EDGE 3 2\nE 1 2 5\nE 2 1 5\nE 2 3 0.5\nE 3 2 0.5\n",
        "Edge list 2020\n1 2 5\n2 3 0.5\n",
        "from,to,when,km\n1,2,2005-01-02,5\n2,3,2005-01-03,0.5\n",
        "%%MatrixMarket matrix array real general\n3 3\n0\n5\n0\n5\n0\n.5\n0\n.5\n0\n",
        "%%MatrixMarket matrix array real symmetric\n3 3\n9\n5\n0\n9\n.5\n9\n",
        "1 2 {'a': '}', 'weight': 5, 'b': \"it's {\"}\n2 3 {'a': 'x\\', \\\\', 'weight': Fraction(1, 2)}\n",
        "# Nodes: 3 Edges: 2\n1 2 5\n2 3 0.5\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 5\n1 2 5\n2 1 2\n2 3 .5\n3 2 .5\n2 1 3\n",
        "p;edge;3;2\ne;1;2;5\n;;;\ne;2;3;0,5\n"}) {
    CAPTURE(text);
    CHECK(described(text) == "1-2:5 2-3:0.5 <1><3>");
  }
  CHECK(described("```\n1.0,3.0\n```\n") == "1.0-3.0:1 <1.0><3.0>");
  CHECK(described("Road network\na b 5\n", {"a", "b"}) == "a-b:5 <a><b>");
  CHECK(described("p tw 3 1\n1 3\n") == "1-3:1 <1><3>");
  CHECK(described("(0, 0) (0, 1) {}\n", {"(0, 0)", "(0, 1)"}) == "(0, 0)-(0, 1):1 <(0, 0)><(0, 1)>");
}

TEST_CASE("Two plausible readings are refused, and the option that is named settles them") {
  struct Case {
    const char* text;
    const char* option;
    GraphOptions options;
    const char* edges;
  };
  for (const Case& known : std::vector<Case>{
           {"from,to,cost,capacity\n1,3,5,7\n", "--columns", {.columns = {"from", "to", "capacity"}}, "1-3:7 "},
           {"from,to,time\n1,3,5\n", "--columns", {.columns = {"1", "2"}}, "1-3:1 "},
           {"id,a,b\n1,2,3\n2,1,3\n", "--columns", {.columns = {"a", "b"}}, "2-3:1 1-3:1 "},
           {"from to\n1 1 3\n2 3 4\n", "--columns", {.columns = {"2", "3"}}, "1-3:1 3-4:1 "},
           {"1 3 5 7\n", "--columns", {.columns = {"1", "2", "4"}}, "1-3:7 "},
           {"1 2 1600000000\n2 3 1600000060\n", "--columns", {.columns = {"1", "2"}}, "1-2:1 2-3:1 "},
           {"a,b,t\n1,3,1600000000.5\n", "--columns", {.columns = {"a", "b"}}, "1-3:1 "},
           {"1,3,2005-01-02\n", "--columns", {.columns = {"1", "2"}}, "1-3:1 "},
           {"1 3 {'capacity': 4}\n", "--columns", {.columns = {"1", "2", "capacity"}}, "1-3:4 "},
           {"3 2\n1 2\n2 3\n", "--header", {.header = true}, "1-2:1 2-3:1 "},
           {"3 2\n1 2\n2 3\n", "--header", {.header = false}, "3-2:1 1-2:1 2-3:1 "},
           {"1 3 5\n#x 3 2\n", "--comments", {.comments = false}, "1-3:5 #x-3:2 "},
           {"1,3,5\n#1,3,2\n", "--comments", {.comments = true}, "1-3:5 "},
           {",1,3\n1,0,4\n3,4,0\n", "--format adjacency", {.format = GraphFormat::adjacency}, "1-3:4 "},
           {"A title\np edge 3 1\ne 1 3\n", "--skip-lines", {.skipped_lines = 1}, "1-3:1 "},
           {"%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 5\n2 1 5\n2 3 1\n",
            "--mirrored merge",
            {.merge_mirrored = true},
            "1-2:5 2-3:1 "},
           {"%%MatrixMarket matrix coordinate real general\n3 3 3\n1 3 5\n3 1 5\n1 3 5\n",
            "--mirrored add",
            {.merge_mirrored = false},
            "1-3:5 3-1:5 1-3:5 "},
           {"p sp 3 3\na 1 2 5\na 2 1 5\na 2 3 1\n", "--mirrored", {.merge_mirrored = true}, "1-2:5 2-3:1 "},
           {"target,label,weight\n1,3,5\n", "--columns", {.columns = {"1", "2", "3"}}, "1-3:5 "},
           {"1 2 {'weight': 4}\n2 3 {'Weight': 5}\n", "--columns", {.columns = {"1", "2"}}, "1-2:1 2-3:1 "},
           {"# Nodes: 3 Edges: 2\n1 3 5\n", "--skip-lines", {.skipped_lines = 1}, "1-3:5 "},
           {"1:3:2\n", "--separator", {.separator = ':'}, "1-3:2 "}}) {
    CAPTURE(known.text);
    CHECK_THAT(error_of([&] { described(known.text); }), has_text(known.option));
    CHECK(described(known.text, {"1", "3"}, known.options) == known.edges + std::string("<1><3>"));
  }
}

TEST_CASE("A format that is not read is named") {
  for (const auto& [text, name] : {std::pair{"<?xml version='1.0'?>\n<graphml>", "GraphML"},
                                   {"graph G {\n1 -- 3\n}", "DOT"},
                                   {"*Vertices 3\n*Edges\n1 3\n", "Pajek"},
                                   {"Creator \"x\"\ngraph\n[\n", "GML"},
                                   {"{\"nodes\": []}", "JSON"},
                                   {"PK\x03\x04", "zip"}})
    CHECK_THAT(error_of([&text = text] { described(text); }), has_text(name));
}

TEST_CASE("What is dropped, added or assumed gets a note") {
  const std::vector<std::string> notes = parse_graph("a a 2\na b 2\nb a 3\nb c\n04 4 1\n", "g", {"a", "b"}).notes;
  for (const char* part : {"Loops", "same two vertices", "weight 1", "look alike"})
    CHECK(std::count_if(notes.begin(), notes.end(),
                        [part](const std::string& note) { return note.find(part) != std::string::npos; }) == 1);
}

TEST_CASE("Names that differ only in case or alphabet get a note") {
  CHECK_THAT(parse_graph("Oslo,a\nOSLO,b\n", "g", {"a", "b"}).notes.at(0), has_text("OSLO"));
  for (const std::string twin : {"Ｏｓｌｏ", "Оslо"})  // Full-width letters, and Cyrillic ones.
    CHECK_THAT(parse_graph("Oslo,a\n" + twin + ",b\n", "g", {"a", "b"}).notes.at(0), has_text("look alike"));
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
           {"1 2 1\n2 3 (5)\n", {"g:2", "negative"}},
           {"1 2 1\n1 \"\" 3\n", {"g:2", "no name"}},
           {"% sym unweighted\n1 3 7\n", {"g:2", "unweighted"}},
           {"% sym posweighted\n1 2 7\n2 3\n", {"g:3", "WEIGHT"}},
           {"% sym positive\n% 1 2 2\n1 3 7\n", {"g:3", "2 vertices"}},
           {kStp + std::string(kStp), {"g:15", "after EOF"}},
           {"p edge 3 1\ne 1 4\n", {"g:2", "4"}},
           {"p edge 99999999999 1\ne 1 2\n", {"g:1", "limit"}}}) {
    CAPTURE(text);
    CHECK_THAT(error_of([&text = text] { described(text); }), has_text(message[0]) && has_text(message[1]));
  }
  for (const char* totals : {",1,3,All\n1,0,4,4\n3,4,0,4\nAll,4,4,8\n", "0,1,3\n1,0,2\n3,2,0\n4,3,5\n"})
    CHECK_THAT(error_of([&] {
                 described(totals, {"1", "3"}, {.format = GraphFormat::adjacency});
               }),
               has_text("totals"));
  CHECK_THAT(error_of([] { described(kStp, {"1"}); }), has_text("two terminals"));
  CHECK_THAT(error_of([] { described(kStp, {"1", "1"}); }), has_text("repeated"));
}

}  // namespace cutdensity
