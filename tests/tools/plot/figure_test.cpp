#include "tools/plot/figure.hpp"

#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

TEST_CASE("A heat map lies above every point, and reaches the maximum") {
  Random random(21);
  for (const auto& [name, terminals] : {std::pair{"spike", Terminals()},
                                        {"mixture-45", Terminals()},
                                        {"1.2965", Terminals(2)},
                                        {"1.3438", Terminals(4)}}) {
    CAPTURE(name);
    const Mixture mixture = sample(name).mixture;
    const Figure figure = figure_of(mixture, terminals, "", 25);
    const HeatMap& heat = figure.heat;
    CHECK(std::abs(*std::max_element(heat.values.begin(), heat.values.end()) - figure.maximum) < 2e-5);
    for (int trial = 0; trial < 100; ++trial) {
      EdgePoint point = random_point(random, terminals.is_any() ? 4 : terminals.count(), terminals);
      std::sort(point.at.begin(), point.at.begin() + 2);
      const double shown = heat.at((point.at[0] * 25).floor().to_integer(), (point.at[1] * 25).floor().to_integer());
      REQUIRE(cut_density(mixture, point).lower.approximate() < shown + 2e-5);
    }
    double top = 0;
    for (std::size_t i = 0; i < figure.shares[0].points.size(); ++i) {
      double sum = 0;
      for (const Series& share : figure.shares) sum += share.points.at(i)[1];
      top = std::max(top, sum);
    }
    CHECK(std::abs(top - figure.maximum) < 1e-6);
    CHECK(figure.densities.size() <= kSchemeTypes.size());
    CHECK(figure_svg(figure).size() < 1'000'000);
  }
}

TEST_CASE("The heat map of the record stays below its claim", "[slow]") {
  const Config record = sample("records/any");
  const HeatMap heat = heat_map_of(record.mixture, {}, 4, {});
  CHECK(exactly(*std::max_element(heat.values.begin(), heat.values.end())) <= record.claim.value());
}

TEST_CASE("A title stays text in a figure and in its data") {
  const Figure figure = figure_of(sample("ckr-3-2").mixture, {}, "=1+1,</text><script>\"\x1b\n", 4);
  CHECK_THAT(figure_svg(figure), has_text("&#60;script&#62;"));
  CHECK_THAT(figure_svg(figure), !has_text("<script") && !has_text("\x1b"));
  CHECK_THAT(figure_csv(figure), has_text("\n#,title,\"'=1+1,</text><script>\"\""));
}

}  // namespace cutdensity
