#include "tools/paper/reproduce.hpp"

#include "base/text/expression.hpp"
#include "densities/paper_family.hpp"
#include "io/config.hpp"
#include "io/reader/bundled.hpp"
#include "tools/explanation/explain.hpp"
#include "tools/optimizer/optimize.hpp"
#include "tools/paper/closed_forms.hpp"
#include "tools/paper/tight_examples.hpp"
#include "verifier/verify.hpp"

namespace cutdensity {
namespace {

constexpr const char* kTwoSchemeRatio = "(3+sqrt(5))/4";
constexpr const char* kThreeSchemeRatio = "(10+4*sqrt(3))/13";

/// Over a common denominator, as the paper writes its numbers, where a small one exists.
std::string paper_style(const Exact& x) {
  for (int denominator = 1; x.radicand() != 0 && denominator < 100; ++denominator) {
    std::string above = (x * denominator).canonical();
    if (above.find('/') != std::string::npos) continue;
    if (const std::size_t root = above.find("1*sqrt"); root != std::string::npos && root > 0 && above[root - 1] < '0')
      above.erase(root, 2);
    return denominator == 1 ? above : "(" + above + ")/" + std::to_string(denominator);
  }
  return x.text().size() <= 24 ? x.text() : x.decimal(12, Rounding::nearest);
}

/// Numbers in quotes are the paper's. They are compared with, and enter a computation only as the data of a theorem.
class Reproduction {
 public:
  explicit Reproduction(const Control& control) : control_(control) {}

  std::vector<PaperRow> run() {
    two_schemes();
    three_schemes();
    const Mixture published = parse_config(find_bundled("1.2965")->text, "1.2965").mixture;
    four_schemes(published);
    linear_programs(as_paper_mixture(published));
    tight_examples();
    return std::move(rows_);
  }

 private:
  void add(const std::string& quantity, const std::string& printed, const std::string& computed, bool agrees,
           const std::string& erratum = "") {
    control_.throw_if_stopped();
    rows_.push_back({section_, quantity, printed, computed, agrees, agrees ? "" : erratum});
  }

  void equal(const std::string& quantity, const std::string& printed, const Exact& computed,
             const std::string& erratum = "") {
    add(quantity, printed, paper_style(computed), computed == parse_number(printed), erratum);
  }

  void at_most(const std::string& quantity, const std::string& printed, const Exact& computed, int places) {
    add(quantity, "<= " + printed, computed.decimal(places, Rounding::up), computed <= parse_number(printed));
  }

  [[nodiscard]] Verification verified(const Mixture& mixture, Method method) const {
    VerifyOptions options;
    options.method = method;
    Verification result = verify(mixture, options, control_);
    control_.throw_if_stopped();
    return result;
  }

  void ratio_rows(const ClosedForm& form, const std::string& ratio, const std::string& decimal) {
    equal("ratio, from the conditions", ratio, form.ratio);
    equal("ratio, by the exact method", ratio, verified(form.mixture(), Method::exact).upper.value());
    at_most("ratio, as a decimal", decimal, form.ratio, 9);
  }

  void two_schemes() {
    section_ = "Theorem 1.309017";
    const ClosedForm form = derive_two_schemes();
    equal("b", "sqrt(5)-2", form.b);
    equal("a", "(4+2*sqrt(5))/3", form.low_slope / (1 - form.clocks));
    equal("p", "(5+3*sqrt(5))/20", form.clocks);
    equal("mass of phi", "1", form.single() / (1 - form.clocks));
    ratio_rows(form, kTwoSchemeRatio, "1.309017");
  }

  void three_schemes() {
    section_ = "Theorem 1.30217";
    const ClosedForm form = derive_three_schemes();
    equal("b", "2*sqrt(3)-3", form.b);
    equal("p1", "(6+5*sqrt(3))/26", form.clocks);
    equal("p2", "(19-8*sqrt(3))/13", form.single());
    equal("p3, in the text", "(11*sqrt(3)-18)/26", form.descending);
    equal("p3, in the theorem", "(11*sqrt(3)-18)/13", form.descending,
          "The denominator is 26, as in the text before the theorem. With 13 the weights sum to more than 1.");
    equal("a~", "(12+10*sqrt(3))/39", form.low_slope);
    equal("c~", "(6+5*sqrt(3))/26", form.weighted_density()[1].polynomial[1]);
    equal("d~", "(4-sqrt(3))/13", form.offset);
    equal("p1 + p2 + p3", "1", form.clocks + form.single() + form.descending);
    ratio_rows(form, kThreeSchemeRatio, "1.30217");
  }

  void four_schemes(const Mixture& mixture) {
    section_ = "Theorem 1.2965";
    equal("p1 + p2 + p3 + p4", "1", mixture.given_weight());
    equal("mass of phi~, which is p2", "0.305782", mixture.schemes().at(1).density.given_mass(),
          "The rounded coefficients leave the mass short. The rows below are about phi~ rescaled to mass p2.");
    const Verification result = verified(mixture, Method::grid);
    const GridReport& grid = result.grid.value();
    const Exact maximum = Exact::from_double(grid.maximum);
    at_most("maximum on the 2^16 grid", "1.296445", maximum, 10);
    at_most("d, where the bound is smooth", "16", Exact::from_double(grid.curvature), 2);
    at_most("error of a whole cell", "2^-30", Exact::from_double(grid.error), 13);
    const Exact excess = result.witness.density - maximum;
    add("supremum less grid maximum", "<= 2^-30", excess.decimal(10, Rounding::down), excess <= Exact(2).pow(-30),
        "The discretization lemma needs a smooth function, but phi~ jumps between grid lines. The theorem survives.");
    at_most("ratio", "1.2965", result.upper.value(), 10);
    const Scheme alone = {SchemeType::independent_thresholds, 1, mixture.schemes().back().density};
    const Exact reached = verified(Mixture({alone}), Method::adaptive).witness.density;
    add("ratio of the algorithm it names", "<= 1.2965", reached.decimal(4, Rounding::nearest),
        reached <= parse_number("1.2965"), "It names independent thresholds alone, and means the mixture of four.");
  }

  [[nodiscard]] ProvedMixture searched(std::vector<SchemeType> types, const std::optional<Exact>& b) const {
    OptimizeOptions options;
    options.family = Family::paper;
    options.types = std::move(types);
    options.b = b;
    const std::optional<ProvedMixture> proved = optimize(options, control_);
    control_.throw_if_stopped();
    return proved.value();
  }

  void near(const std::string& quantity, const std::string& printed, const Exact& computed, int places) {
    add(quantity + ", within 1e-" + std::to_string(places - 1), printed, computed.decimal(places, Rounding::nearest),
        abs(computed - parse_number(printed)) <= power_of_ten(1 - places));
  }

  void linear_programs(const PaperMixture& published) {
    using enum SchemeType;
    section_ = "Linear program";
    near("two schemes", kTwoSchemeRatio, searched({exponential_clocks, single_threshold}, {}).claim, 5);
    near("three schemes", kThreeSchemeRatio,
         searched({exponential_clocks, single_threshold, descending_thresholds}, {}).claim, 5);
    const ProvedMixture at_b = searched({}, published.b);
    at_most("four schemes at b = 6/11", "1.296445", at_b.claim, 5);
    near("p1 there", "0.31052", at_b.mixture.weight_of(exponential_clocks), 3);
    near("p2 there", "0.305782", at_b.mixture.weight_of(single_threshold), 3);
    near("p3 there", "0.015338", at_b.mixture.weight_of(descending_thresholds), 3);
    near("p4 there", "0.36836", at_b.mixture.weight_of(independent_thresholds), 3);
    const Exact other = searched({}, Exact(53, 100)).claim;
    add("four schemes at b = 0.53", ">= that at 6/11", other.decimal(5, Rounding::up), other >= at_b.claim,
        "The paper calls b = 6/11 optimal, but 0.53 gives a lower ratio.");
  }

  /// The same lower bound, from a measure that `explain` finds.
  void found_limit(const ClosedForm& form, const std::string& ratio) {
    const Explanation found = explain(form.mixture(), {}, control_);
    if (!found.limit || !found.cut_short.empty()) throw Interrupted();
    const Exact limit = found.limit->costs.limit();
    add("limit found by explain, within 1e-4", ratio, limit.decimal(4, Rounding::down),
        abs(parse_number(ratio) - limit) <= power_of_ten(-4));
  }

  void tight_examples() {
    section_ = "Tight example 1.309017";
    const EdgeDistribution first = first_tight_example(derive_two_schemes().b);
    equal("mass", "1", first.mass());
    equal("cost of exponential clocks", kTwoSchemeRatio, first.clocks_cost());
    equal("least cost of a single threshold", kTwoSchemeRatio, first.least_single_cost());
    found_limit(derive_two_schemes(), kTwoSchemeRatio);

    section_ = "Tight example 1.30217";
    const ClosedForm form = derive_three_schemes();
    const Exact& b = form.b;
    // Two thresholds below b cost 2 alpha / b, and two above it (2 gamma + alpha) / (1 - b). Both must be the ratio.
    const Exact alpha = form.ratio * b / 2;
    const Exact gamma = (form.ratio * (1 - b) - alpha) / 2;
    const EdgeDistribution second = second_tight_example(b, alpha, gamma);
    equal("alpha", "(4*sqrt(3)-3)/13", alpha);
    equal("gamma", "(19-8*sqrt(3))/26", gamma);
    equal("mass", "1", second.mass());
    equal("cost of exponential clocks", kThreeSchemeRatio, second.clocks_cost());
    equal("least cost of two thresholds", kThreeSchemeRatio, second.least_pair_cost());
    found_limit(form, kThreeSchemeRatio);
    const Exact far_end = 1 + (1 - 2 * b) / b * (1 - b);
    add("u1 + u2 at the end of R_D2", "<= 1", far_end.decimal(4, Rounding::nearest), far_end <= 1,
        "R_D2 leaves the simplex as printed. Its range [b, 1-b] is that of u2, not u1.");
    const Exact last_line = gamma / (1 - b) + 3 * alpha / (2 * (1 - b));
    equal("Case 4, last line but one", kThreeSchemeRatio, alpha / b + gamma / (1 - b) + alpha / (2 * (1 - b)));
    add("Case 4, last line", kThreeSchemeRatio, last_line.decimal(4, Rounding::nearest), last_line == form.ratio,
        "That line is miscopied. The one before gives alpha/b + gamma/(1-b) + alpha/(2(1-b)), which is the ratio.");
  }

  const Control& control_;
  std::string section_;
  std::vector<PaperRow> rows_;
};

}  // namespace

std::vector<PaperRow> reproduce_paper(const Control& control) { return Reproduction(control).run(); }

}  // namespace cutdensity
