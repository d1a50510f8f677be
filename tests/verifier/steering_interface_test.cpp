// Whatever the steering says, a proof stays true. Each test spoils some of its answers.

#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/models.hpp"
#include "verifier/adaptive/adaptive_method.hpp"
#include "verifier/counting/counting_proof.hpp"
#include "verifier/steering/default_steering.hpp"

namespace cutdensity {
namespace {

// A search cannot give a cover another task, or take its result.
template <class Searched>
constexpr bool kCanRestart = requires(Searched cover, Task task) {
  cover.start(task);
};
template <class Searched>
constexpr bool kCanFinish = requires(Searched cover) {
  cover.finish();
};
static_assert(!kCanRestart<Cover> && !kCanFinish<Cover>);
static_assert(!std::is_constructible_v<Cover, const ModelTables&> && !std::is_move_assignable_v<Cover>);
static_assert(!std::is_move_assignable_v<BranchAndBound> && !std::is_move_assignable_v<AdaptiveProof> &&
              !std::is_move_assignable_v<Witnesses>);
static_assert(!std::is_move_assignable_v<CaseWork> && !std::is_move_assignable_v<CountingProof>);

enum class Spoiled { methods, plans, rounds, search, quadrature, witnesses, counting };

/// For one thread.
class JunkSteering : public DefaultSteering {
 public:
  JunkSteering(Spoiled spoiled, std::uint64_t seed) : spoiled_(spoiled), random_(seed) {}

  [[nodiscard]] std::vector<Method> methods(const Mixture& mixture, Terminals terminals) const override {
    if (spoiled_ != Spoiled::methods) return DefaultSteering::methods(mixture, terminals);
    std::vector<Method> methods(random_.below(4));
    for (Method& method : methods) method = static_cast<Method>(random_.below(6));
    return methods;
  }

  void lead(AdaptiveProof& proof) const override {
    if (spoiled_ == Spoiled::methods || spoiled_ == Spoiled::witnesses) return DefaultSteering::lead(proof);
    if (spoiled_ == Spoiled::counting) {
      return proof.count(random_.below(2) == 0 ? 1e-4 : junk_number(random_), [&](CountingProof& cases) {
        for (int round = 0; round < 12; ++round) cases.run_round(random_.below(12), junk_orders());
        return std::vector<std::string>();
      });
    }
    const Terminals asked = proof.goal().terminals;
    const Plan sound = {.terminals = asked, .alpha = asked.is_any() || asked.count() > 5 ? Exact(1, 3) : Exact()};
    for (int attempt = 0; attempt < (spoiled_ == Spoiled::plans ? 12 : 1); ++attempt) {
      proof.attempt(spoiled_ == Spoiled::plans ? junk_plan(asked) : sound, [&](BranchAndBound& search) {
        for (int round = 0; round < 40 && search.progress().models < 1500; ++round) run_round(search);
        return std::vector<std::string>();
      });
    }
  }

  SearchReport search(Cover& cover, const SearchOrders& orders) const override {
    if (spoiled_ != Spoiled::search) return DefaultSteering::search(cover, orders);
    cover.open();
    if (cover.node() != nullptr) cover.bound({});
    for (std::size_t steps = random_.below(30); steps > 0; --steps) take_junk_step(cover, random_);
    return {{junk_number(random_), {random_.below(99)}, {junk_number(random_)}}, 1};
  }

  [[nodiscard]] Quadrature quadrature_rule(double growth, std::size_t degree) const override {
    Quadrature rule = DefaultSteering::quadrature_rule(growth, degree);
    if (spoiled_ != Spoiled::quadrature) return rule;
    if (random_.below(3) > 0) {  // A rule that is only a little too light.
      for (double& weight : rule.weights) weight *= 0.98;
      return rule;
    }
    const std::vector<Quadrature> rules = {{},
                                           {{1}, {1}},
                                           {{0.6}, {0.9}},
                                           {{0.5}, {}},
                                           {{0.5}, {1, 1}},
                                           {{junk_number(random_)}, {junk_number(random_)}},
                                           {{0.9, 0.4}, {-0.25, 1.25}},
                                           rule};
    return rules[random_.below(rules.size())];
  }

  void seek_witness(const SmoothSet& set, const std::vector<Exact>& target, int digits,
                    Witnesses& witnesses) const override {
    for (int point = 0; point < 20 && spoiled_ == Spoiled::witnesses; ++point) {
      std::vector<Exact> junk(random_.below(5));
      for (Exact& u : junk) {
        u = random_.below(2) == 0 ? witnesses.knots()[random_.below(witnesses.knots().size())]
                                  : Exact(static_cast<std::int64_t>(random_.below(9)) - 2, 8);
      }
      witnesses.offer(junk);
    }
    DefaultSteering::seek_witness(set, target, digits, witnesses);
  }

 private:
  [[nodiscard]] Plan junk_plan(Terminals asked) const {
    const std::vector<Terminals> counts = {asked, asked, {}, Terminals(2), Terminals(3), Terminals(4), Terminals(11)};
    const std::vector<Exact> alphas = {0, 0, -1, 2, 1, Exact(1, 2), Exact(1, 3), Exact(1, 100), power_of_ten(-40)};
    return {counts[random_.below(counts.size())], alphas[random_.below(alphas.size())],
            static_cast<RestModel>(random_.below(3)),
            std::array<std::size_t, 4>{0, 1, 2, SIZE_MAX}.at(random_.below(4))};
  }

  [[nodiscard]] SearchOrders junk_orders() const {
    return {junk_number(random_), junk_number(random_), junk_number(random_), junk_number(random_),
            junk_number(random_)};
  }

  void run_round(BranchAndBound& search) const {
    if (spoiled_ != Spoiled::rounds) {
      search.run_round(512, {.tolerance = 0.01, .best = search.progress().best.value});
    } else {
      search.run_round(random_.below(2) == 0 ? 0 : SIZE_MAX, junk_orders());
    }
  }

  Spoiled spoiled_;
  mutable Random random_;
};

/// Swallows an exception from the middle of a round, and carries on.
class ForgetfulSteering : public DefaultSteering {
 public:
  void lead(AdaptiveProof& proof) const override {
    proof.attempt({.alpha = 1}, [](BranchAndBound& search) {
      CHECK_THROWS_AS(search.run_round(SIZE_MAX, {}), Interrupted);
      return std::vector<std::string>();
    });
  }
  SearchReport search(Cover& /*cover*/, const SearchOrders& /*orders*/) const override { throw Interrupted(); }
};

}  // namespace

TEST_CASE("With junk for any one of the steering's answers, both bounds stay true") {
  Random random(43);
  for (const Spoiled spoiled : {Spoiled::methods, Spoiled::plans, Spoiled::rounds, Spoiled::search, Spoiled::quadrature,
                                Spoiled::witnesses, Spoiled::counting}) {
    CAPTURE(static_cast<int>(spoiled));
    int useful = 0;
    for (std::uint64_t trial = 0; trial < 24; ++trial) {
      CAPTURE(trial);
      const Terminals terminals = std::array{Terminals(), Terminals(3), Terminals(4), Terminals(12)}.at(trial % 4);
      const bool in_paper = spoiled == Spoiled::methods || spoiled == Spoiled::witnesses;
      const SchemeType type =
          spoiled == Spoiled::quadrature ? SchemeType::ranked_thresholds : kAllSchemeTypes.at(trial % 7);
      const Mixture mixture = in_paper ? random_paper_mixture(random, 1, trial % 2 == 0)
                                       : Mixture({random_scheme(random, type, true, terminals)});
      VerifyOptions options = {.tolerance = Exact(1, 4), .terminals = terminals, .grid_bits = 6};
      if (terminals.count() < 12) options.tolerance = Exact(1, 1000);
      const Verification honest = verify(mixture, options);
      const JunkSteering steering(spoiled, trial);
      options.steering = &steering;
      const Verification result = verify(mixture, options, Control().alone_if(true));

      REQUIRE(result.upper.value() >= honest.witness.density);
      REQUIRE(result.witness.point.terminals == terminals);
      REQUIRE(result.witness.point.is_generic(mixture.knots()));
      REQUIRE(cut_density(mixture, result.witness.point).lower >= result.witness.density);
      useful += result.parts.at(0).name != "each scheme at its largest" ? 1 : 0;
    }
    CHECK(useful >= 4);  // The junk has gone through the proof, and was not just turned away.
  }
}

TEST_CASE("A round that is broken off proves nothing") {
  const ForgetfulSteering steering;
  const VerifyOptions options = {.claim = number("1.9"), .method = Method::adaptive, .steering = &steering};
  const Verification result = verify(alone(SchemeType::exponential_clocks), options);
  CHECK(result.verdict == Verdict::inconclusive);
  CHECK(result.upper.value() >= 2);
}

TEST_CASE("A point on a knot or a tie, or off the simplex, is no witness") {
  const Mixture mixture = sample("1.2965").mixture;
  Witnesses witnesses(mixture, Terminals(4));
  for (const char* second : {"0.23", "0.1", "-0.2", "0.95", "0.3"})
    CHECK(!witnesses.offer({number("0.1"), number(second)}));
  CHECK(!witnesses.best());
  const std::optional<Exact> density = witnesses.offer({number("0.1"), number("0.2")});
  CHECK(density == witnesses.best().value().density);
}

}  // namespace cutdensity
