// Verdicts on formula schemes: on those of real schemes, and on any others.

#include "tests/helpers/formulas.hpp"

#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/suprema.hpp"
#include "verifier/adaptive/adaptive_method.hpp"
#include "verifier/counting/counting_proof.hpp"
#include "verifier/steering/default_steering.hpp"

namespace cutdensity {
namespace {

/// Makes one short attempt, by counting or else with a plan.
class BriefSteering : public DefaultSteering {
 public:
  explicit BriefSteering(std::optional<Plan> plan) : plan_(std::move(plan)) {}

  void lead(AdaptiveProof& proof) const override {
    if (plan_) {
      return proof.attempt(*plan_, [](BranchAndBound& search) {
        for (int round = 0; round < 5; ++round)
          search.run_round(8, {.tolerance = 0.01, .best = search.progress().best.value});
        return std::vector<std::string>();
      });
    }
    proof.count(1e-4, [](CountingProof& cases) {
      SearchOrders orders = {.tolerance = 0.01};
      for (int round = 0; round < 8; ++round) orders.best = std::max(orders.best, cases.run_round(8, orders).value);
      return std::vector<std::string>();
    });
  }

 private:
  std::optional<Plan> plan_;
};

}  // namespace

TEST_CASE("Each of the five terms has the supremum of its built-in type") {
  for (const auto& [type, term] : five_terms()) {
    for (const char* curve : {R"({"uniform": [0, "6/11"]})", R"("3/2 - u")"}) {
      const Mixture formula = formula_alone(term, std::string(R"({"F": )") + curve + "}");
      for (const Terminals terminals : {Terminals(3), Terminals(4), Terminals()}) {
        CAPTURE(term, curve, terminals.text());
        const VerifyOptions options = {.tolerance = Exact(1, 20'000), .terminals = terminals};
        const Verification found = verify(formula, options);
        const Verification right = verify(alone(type, formula.schemes()[0].parts[0].density), options);
        REQUIRE((found.verdict == Verdict::bounded && right.verdict == Verdict::bounded));
        CHECK(found.witness.density <= right.upper.value());
        CHECK(right.witness.density <= found.upper.value());
        CHECK((found.assumes.size() == 1 && right.assumes.empty()));
      }
    }
  }
}

TEST_CASE("The paper's theorem is proved from formulas alone") {
  CHECK(verify_sample("formula-paper", {.claim = number("1.2965")}).verdict == Verdict::certified);
  CHECK(verify_sample("formula-paper", {.claim = number("1.296444")}).verdict == Verdict::refuted);
  const Verification ascending = verify_sample("formula-ascending", {});
  CHECK(ascending.verdict == Verdict::bounded);
  CHECK(KnownSupremum{"", "151/96"}.agrees_with(ascending));
}

TEST_CASE("A bound on a random formula holds at sampled points, by every route", "[slow]") {
  Random random(59);
  int finite = 0;
  int proofs = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const RandomFormula formula(random);
    std::map<std::int64_t, double> highest;
    for (const std::int64_t k : {2, 3, 4, 6, 12, 40}) {
      highest[k] = -kInfinity;
      for (int point = 0; point < 40; ++point) {
        const long double value = formula.density(random_point(random, k, Terminals(k)).at);
        highest[k] = std::max(highest[k], static_cast<double>(value));
      }
    }
    const std::vector<std::pair<Terminals, std::optional<Plan>>> routes = {
        {Terminals(3), Plan{Terminals(3)}},
        {Terminals(4), Plan{Terminals(4)}},
        {Terminals(12), Plan{Terminals(12), Exact(1, 3), RestModel::total_and_squares}},
        {Terminals(), Plan{.alpha = Exact(1, 3)}},
        {Terminals(), Plan{.alpha = Exact(1, 2)}},
        {Terminals(3), {}},
        {Terminals(12), {}},
        {Terminals(), {}}};
    for (const auto& [terminals, plan] : routes) {
      CAPTURE(formula.term(), terminals.text(), plan.has_value());
      const BriefSteering steering(plan);
      ProofHost host;
      const Goal goal = {{}, Exact(1, 100), terminals};
      const std::optional<Exact> upper =
          run_adaptive_method({formula.mixture(), Control(), VectorPath::best, steering}, goal, host).upper;
      ++proofs;
      if (!upper) continue;
      ++finite;
      for (const auto& [k, value] : highest) {
        CAPTURE(k);
        if (terminals.is_any() || terminals.count() == k) REQUIRE(upper->approximate() >= value - 1e-9);
      }
    }
  }
  CHECK(finite > proofs / 2);
}

TEST_CASE("A formula with no bound is never certified", "[slow]") {
  // In turn: it grows with k, fast or slowly; it has a pole; it is large only at tiny coordinates; only many negative
  // factors make it large.
  for (const char* term :
       {"sum(1)", "k/1000", "product(1 + 1/1000)", "sum(v/(v + 1e-6))/1000", "1/(3u - 1)^2/1000", "1e-6/u",
        "sum(1e-9/v)", "product(-1.001)", "1e6 exp(-1e9 u)", "1e3 product(1 - 40v^2)^41"}) {
    CAPTURE(term);
    const Mixture mixture = formula_alone(term);
    const Verification result = verify(mixture, {.claim = 100});
    REQUIRE(result.verdict != Verdict::certified);
    if (result.verdict == Verdict::refuted) CHECK(cut_density(mixture, result.witness.point).lower > 100);
    if (result.verdict == Verdict::inconclusive) CHECK(result.notes.size() >= 2);
  }
  CHECK(verify(formula_alone("sum(1)"), {.claim = number("22.001"), .terminals = Terminals(12)}).verdict ==
        Verdict::certified);
}

}  // namespace cutdensity
