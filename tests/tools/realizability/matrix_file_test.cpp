#include "tools/realizability/matrix_file.hpp"

#include "tests/helpers/catch.hpp"

namespace cutdensity {

TEST_CASE("A matrix reads the same from CSV and JSON") {
  const ExactMatrix expected = {{Exact(1, 3), Exact(1, 4)}, {Exact(1, 4), Exact(1, 6)}};
  for (const char* text :
       {"1/3,0.25\n0.25,1/6\n", ",a,b\r\na,1/3,.25\r\nb,1/4,1/6", "1/3;0,25\n0,25;1/6\n", "1/3,,1/4\n1/4,,1/6\n",
        "4 3\n3 2\n", "4\n3,2\n", "1st,2nd,\n4,3,1st\n3,2,2nd\n", "4,3,10s\n3,2,20s\n", "age,10,20\n10,4,3\n20,3,2\n",
        ",0,1\n0,4,3\n1,3,2\n", "0,1\n4,3\n3,2\n", "a,4,3\nb,3,2\nTotal,7,5\n",
        "x,a,b,All\na,4,3,7\nb,3,2,5\nAll,7,5,12\n", ",0,1,All\n0,4,3,7\n1,3,2,5\nAll,7,5,12\n",
        "a,b,label\n4,3,a\n3,2,b\n", "a,b,Sum\n4,3,7\n3,2,5\n", R"([["1/3", 0.25], [0.25, "1/6"]])",
        R"({"matrix": [["1/3", 0.25], [0.25, "1/6"],]})"}) {
    CAPTURE(text);
    CHECK(parse_matrix(text, "m").joint == expected);
  }
}

TEST_CASE("A matrix that is no distribution is refused") {
  CHECK_THAT(error_of([] { parse_matrix("0.5,0.75\n-0.25,0\n", "m"); }), has_text("m:2") && has_text("negative"));
  CHECK_THAT(error_of([] { parse_matrix("0.5,0.25\n0.25\n", "m"); }), has_text("m:2"));
  CHECK_THAT(error_of([] { parse_matrix("0.5,n/a\n0.25,0\n", "m"); }), has_text("m:1") && has_text("n/a"));
  CHECK_THAT(error_of([] { parse_matrix("0,0\n0,0\n", "m"); }), has_text("all entries are 0"));
  for (const char* corner : {"", "about 4", "x", "４"})
    CHECK_THAT(error_of([&] { parse_matrix(corner + std::string(",1,1\n1,3,1\n1,1,5\n"), "m"); }),
               has_text("row 1, column 1"));
  CHECK_THAT(error_of([] { parse_matrix(",a,b\na,1,x\nb,1,1\n", "m"); }),
             has_text("m:2") && has_text("row 1, column 2"));
  CHECK_THAT(error_of([] { parse_matrix(",a,b\nb,1,2\na,2,1\n", "m"); }), has_text("another order"));
  for (const char* text :
       {"a,4,3\nb,3,2\nTotal,7,6\n", "a,4,3\nb,3,2\nSumme,7,5\n", "a,1,2\nb,2,1\nSumme,3,3\n", "0,1\n1,4\n1,5\n",
        "0,1,1\n1,4,5\n", ",a,b\nb,1,2\nc,2,1\n", "a,b,c\n1\n2,3\n", "a,4,3\nb,3,2\nc,1,1\n"}) {
    CAPTURE(text);
    CHECK(error_of([text] { parse_matrix(text, "m"); }) != "(accepted)");
  }
}

}  // namespace cutdensity
