#include "tools/paper/tight_examples.hpp"

#include "densities/paper_family.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"
#include "tools/paper/closed_forms.hpp"

namespace cutdensity {

TEST_CASE("The derived parameters are those of the bundled configs") {
  for (const auto& [form, name] : {std::pair{derive_two_schemes(), "1.309017"}, {derive_three_schemes(), "1.30217"}}) {
    const PaperMixture bundled = as_paper_mixture(sample(name).mixture);
    CHECK(form.weighted_density() == bundled.phi);
    CHECK(form.clocks == bundled.clocks);
    CHECK(form.descending == bundled.descending);
    CHECK(form.ratio == sample(name).claim.value());
  }
}

TEST_CASE("The first tight example costs (3+sqrt(5))/4, and less once perturbed") {
  const Exact ratio = number("(3+sqrt(5))/4");
  EdgeDistribution edges = first_tight_example(number("sqrt(5)-2"));
  CHECK(edges.mass() == 1);
  CHECK(edges.clocks_cost() == ratio);
  CHECK(edges.least_single_cost() == ratio);
  CHECK(edges.least_pair_cost() < ratio);  // Which is why descending thresholds gain.
  edges.segments[0].mass -= Exact(1, 1000);
  edges.segments[1].mass += Exact(1, 1000);
  CHECK(edges.least_single_cost() < ratio);
}

TEST_CASE("The second tight example costs (10+4*sqrt(3))/13, and less once any part is perturbed") {
  const Exact ratio = number("(10+4*sqrt(3))/13");
  const EdgeDistribution edges =
      second_tight_example(number("2*sqrt(3)-3"), number("(4*sqrt(3)-3)/13"), number("(19-8*sqrt(3))/26"));
  CHECK(edges.mass() == 1);
  CHECK(edges.clocks_cost() == ratio);
  CHECK(edges.least_pair_cost() == ratio);
  for (std::size_t part = 0; part < edges.segments.size(); ++part) {
    EdgeDistribution moved = edges;
    moved.segments[part].mass -= Exact(1, 1000);
    moved.areas[0].mass += Exact(1, 1000);
    CHECK(moved.least_pair_cost() < ratio);
  }
}

TEST_CASE("The least cost is a limit at a corner, which no pair of thresholds beats") {
  const EdgeDistribution ramp = {{{{0, 0}, {1, 0}, 1, 3, 1}}, {}};
  CHECK(ramp.least_pair_cost() == Exact(1, 2));
  CHECK(ramp.cost_of({Exact(1, 4), Exact(1, 3)}) == Exact(3, 4));
  CHECK(ramp.clocks_cost() == 2 - Exact(7, 12));
}

}  // namespace cutdensity
