// tests/inputs has files with traits from bug reports, format manuals and real data sets.

#include "tests/helpers/catch.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {
namespace {

Ran solved(const std::string& arguments) {
  return Shell().run("cutdensity solve $SOURCE/tests/inputs/" + arguments + " --json");
}

}  // namespace

TEST_CASE("Files as people write them give the right cut, and say how they were read") {
  struct Case {
    const char* arguments;
    int cut;
    const char* note;
  };
  for (const Case& known : std::vector<Case>{{"edge-weight-column.csv --terminals 1,2,3", 10, "Ignored: column 4"},
                                             {"pandas-index-own-names.csv --terminals 1,2,3", 2, "p1"},
                                             {"r-write-table.txt --terminals 1,2,3", 2, "Ignored: column 1"},
                                             {"timestamp.csv --terminals 1,2,3", 2, "timestamp"},
                                             {"empty-cell.tsv --terminals a,c", 2, "label"},
                                             {"hash-name.csv --terminals a,c", 3, "--comments"},
                                             {"hash-name.csv --terminals a,c --comments yes", 1, "comments: 1"},
                                             {"hashtag-names.txt --terminals ann,bo,cy", 10, "--comments"},
                                             {"count-line-b.txt --terminals 1,2,3", 5, "numbers of vertices"},
                                             {"float-ids.csv --terminals 1,2,3", 10, "look alike"},
                                             {"nfd.csv --terminals A,B", 0, "Unicode"},
                                             {"networkx-default.edgelist --terminals 1,2,3", 10, ""},
                                             {"general.mtx --terminals 1,4", 3, "both directions"},
                                             {"timestamps.konect --terminals 1,2,3", 10, "times"},
                                             {"bipartite.konect --terminals L1,L2", 0, "bipartite"},
                                             {"edges.txt.gz --terminals 1,2,3", 10, ""},
                                             {"both-ways.col --terminals 1,2,3", 2, "--mirrored add"},
                                             {"road.gr --terminals 1,3", 2, "--mirrored add"},
                                             {"road.gr --terminals 1,3 --mirrored add", 4, "--mirrored merge"},
                                             {"inline-comment.stp", 2, ""},
                                             {"geometric.col --terminals 1,3", 1, "d, v and x"},
                                             {"ruled-comment.col --terminals 1,3", 1, ""},
                                             {"ncon0.graph --terminals 1,3", 2, "METIS"},
                                             {"adjacency.csv --terminals 0,1 --format adjacency", 3, "from 0"},
                                             {"explicit-zero.mtx --terminals 1,3", 3, "both directions"},
                                             {"escaped-quote.edgelist --terminals a,c", 7, "label"},
                                             {"big-m-path-b.txt --terminals 1,2", 1, ""},
                                             {"huge.txt --terminals 1,2,3", 13, ""},
                                             {"heavy.edges --terminals t0,t1,t2,t3", 63, ""}}) {
    CAPTURE(known.arguments);
    const Json json = solved(known.arguments).json();
    CHECK(json.at("cut") == known.cut);
    CHECK(json.at("optimal") == true);
    CHECK(json.at("notes").empty() == (*known.note == 0));
    CHECK_THAT(json.at("notes").dump(), has_text(known.note));
    CHECK(json.at("columns").at("from").is_string());
  }
}

TEST_CASE("networkx's fractions are exact") {
  CHECK(solved("fraction.edgelist --terminals a,c").json().at("exact_cut") == "1/3");
}

TEST_CASE("A file with two readings, or in a format that is not read, is refused by name") {
  for (const auto& [arguments, cause] : {std::pair{"six.gml", "GML"},
                                         {"dimacs2.gr", "DIMACS2"},
                                         {"one-way.txt", "--format edges"},
                                         {"adjacency.csv", "--format adjacency"},
                                         {"truncated.konect", "says 4 edges"},
                                         {"no-source-column.csv", "no two ends"},
                                         {"bipartite.konect", "L1"}}) {
    const Ran ran = solved(arguments + std::string(" --terminals 1,2"));
    CHECK(ran.code == 2);
    CHECK_THAT(ran.err, has_text(cause));
  }
}

TEST_CASE("gzip is read in all its members, within the limit, and only if it is whole") {
  const Shell shell;
  const std::string solve = " | cutdensity solve - --terminals a,b --json";
  CHECK(shell.run("(echo a b 1 | gzip; echo a b 2 | gzip)" + solve).json().at("cut") == 3);
  CHECK_THAT(shell.run("echo a b 1 | gzip | head -c 20" + solve).err, has_text("cut short"));
  CHECK_THAT(shell.run("yes a b | head -c 70000000 | gzip -1" + solve).err, has_text("limit of 64 MiB"));
}

TEST_CASE("Matrices as people write them get their verdict") {
  const auto judged = [](const char* name) {
    return Shell().run(std::string("cutdensity realizable --json $SOURCE/tests/inputs/") + name).json();
  };
  for (const char* name : {"counts.csv", "digit-labels.csv", "boundary-5.csv"})
    CHECK(judged(name).at("proof") == "mixture");
  CHECK_THAT(judged("counts.csv").at("notes").dump(), has_text("sum is 18") && !has_text("rounding"));
  CHECK_THAT(judged("bad-corner.csv").at("error").dump(), has_text("n/a") && has_text("row 1, column 1"));
  CHECK_THAT(judged("labels-last.csv").at("error").dump(), has_text("another order"));
  const Json floats = judged("float-product.csv");
  CHECK(floats.at("verdict") == "not-realizable");
  CHECK_THAT(floats.at("notes").dump(), has_text("level of rounding"));
  for (const char* far : {"[[1, 2], [2, 1]]", "[[1, 0.5], [0.501, 1]]"})
    CHECK_THAT(Shell().run(std::string("echo '") + far + "' | cutdensity realizable -").out,
               has_text("not-") && !has_text("rounding"));
}

}  // namespace cutdensity
