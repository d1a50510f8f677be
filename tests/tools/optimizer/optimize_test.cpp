#include "tools/optimizer/optimize.hpp"

#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {
namespace {

ProvedMixture found_and_checked(const OptimizeOptions& options) {
  ProvedMixture found = optimize(options).value();
  const VerifyOptions again = {.claim = found.claim, .terminals = options.terminals};
  CHECK(verify(found.mixture, again).verdict == Verdict::certified);
  return found;
}

}  // namespace

TEST_CASE("The paper's linear program reaches its three ratios from nothing", "[slow]") {
  OptimizeOptions options = {.family = Family::paper};
  CHECK(found_and_checked(options).claim <= number("1.29635"));
  options.types = {SchemeType::exponential_clocks, SchemeType::single_threshold};
  const Exact two = found_and_checked(options).claim;
  CHECK(two <= number("1.30905"));
  CHECK(two >= number("(3+sqrt(5))/4"));
  options.types.push_back(SchemeType::descending_thresholds);
  CHECK(found_and_checked(options).claim <= number("1.30220"));
}

TEST_CASE("The general search passes the best published ratio", "[slow]") {
  CHECK(found_and_checked({.cells = 8, .rounds = 25}).claim < number("1.27"));
  const std::vector<SchemeType> published(kSchemeTypes.begin(), kSchemeTypes.end());
  CHECK(found_and_checked({.types = published, .cells = 8, .rounds = 40}).claim < number("1.2787"));
}

TEST_CASE("A search keeps to the stages and ranks asked for") {
  const OptimizeOptions options = {.types = {SchemeType::staged_kleinberg_tardos, SchemeType::ranked_thresholds},
                                   .start = sample("three-stages").mixture,
                                   .cells = 4,
                                   .most_schemes = 4,
                                   .rounds = 3,
                                   .stages = 2,
                                   .ranks = 3};
  const Mixture found = found_and_checked(options).mixture;
  for (const Scheme& scheme : found.schemes())
    CHECK(scheme.parts.size() <= (scheme.type == SchemeType::ranked_thresholds ? 3U : 2U));
}

TEST_CASE("A search improves turn sequences, and keeps a sure turn for each place") {
  const Mixture start = sample("five-turns").mixture;
  const ProvedMixture found = found_and_checked(
      {.types = {SchemeType::turn_sequence}, .terminals = Terminals(3), .start = start, .cells = 6, .rounds = 10});
  CHECK(found.mixture.weight_of(SchemeType::turn_sequence) == 1);
  CHECK(found.claim < number("1.13"));
  CHECK(found.claim >= Exact(12, 11));
}

TEST_CASE("A search keeps to its types and its size, and reports only improvements") {
  std::vector<Exact> claims;
  OptimizeOptions options = {.types = {SchemeType::single_threshold, SchemeType::kleinberg_tardos},
                             .terminals = Terminals(3),
                             .cells = 4,
                             .most_schemes = 3,
                             .rounds = 10};
  options.on_improvement = [&claims](const ProvedMixture& proved) { claims.push_back(proved.claim); };
  const ProvedMixture found = found_and_checked(options);
  CHECK(std::adjacent_find(claims.begin(), claims.end(), std::less_equal<>()) == claims.end());
  CHECK(claims.back() == found.claim);
  CHECK(found.claim >= Exact(12, 11));  // The known optimum for three terminals.
  CHECK(found.claim < Exact(7, 6));
  CHECK(found.mixture.schemes().size() <= 3);
  CHECK(found.mixture.weight_of(options.types[0]) + found.mixture.weight_of(options.types[1]) == 1);
}

TEST_CASE("A claim for many terminals is as good as the one for any number") {
  const Mixture mixture = sample("mixture-45").mixture;
  CHECK(certify(mixture, Terminals(20)).value().claim <= certify(mixture, {}).value().claim);
}

TEST_CASE("Positions for more than 10 terminals get a claim for their own number", "[slow]") {
  const Exact claim = certify(sample("many-positional-k11").mixture, Terminals(11), 4).value().claim;
  CHECK(claim > number("1.40909"));
  CHECK(claim < number("1.4093"));
}

TEST_CASE("A search from a start is never worse than the start") {
  CHECK(found_and_checked({.start = sample("1.2965").mixture, .cells = 2, .rounds = 1}).claim <= number("1.296445"));
}

}  // namespace cutdensity
