#include <cfenv>

#include "io/result.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/suprema.hpp"

namespace cutdensity {

TEST_CASE("A result has the same bytes on every vector path and at every thread count", "[slow]") {
  for (const auto& [name, method] : {std::pair{"1.2965", Method::grid},
                                     {"small-b", Method::grid},
                                     {"mixture-45", Method::adaptive},
                                     {"1.32388", Method::adaptive},
                                     {"four-terminals", Method::adaptive},
                                     {"three-positions", Method::adaptive},
                                     {"five-turns", Method::adaptive},
                                     {"records/short", Method::adaptive}}) {
    const Config config = sample(name);
    VerifyOptions options = {.terminals = config.terminals, .method = method, .grid_bits = 13};
    Control control;
    control.threads = 1;
    const std::string first = result_text(config, verify(config.mixture, options, control));
    for (const VectorPath path : available_vector_paths()) {
      CAPTURE(name, name_of(path));
      options.vector_path = path;
      ++control.threads;
      CHECK(result_text(config, verify(config.mixture, options, control)) == first);
    }
  }
}

TEST_CASE("A run that is stopped is inconclusive, with a sound enclosure") {
  const std::atomic<bool> cancel = true;
  Control cancelled;
  cancelled.cancel = &cancel;
  for (const Control& control : {cancelled, Control().within(0)}) {
    for (const Method method : {Method::grid, Method::exact, Method::adaptive}) {
      const Verification result = verify(sample("1.30217").mixture, {.claim = Exact(9), .method = method}, control);
      CHECK(result.verdict == Verdict::inconclusive);
      CHECK(KnownSupremum{"", "(10+4*sqrt(3))/13"}.agrees_with(result));
    }
  }
}

TEST_CASE("A missed tolerance is inconclusive without a claim, and a note with one") {
  VerifyOptions options = {.tolerance = power_of_ten(-9), .method = Method::grid, .grid_bits = 8};
  CHECK(verify_sample("1.2965", options).verdict == Verdict::inconclusive);
  options.claim = Exact(2);
  const Verification result = verify_sample("1.2965", options);
  CHECK(result.verdict == Verdict::certified);
  CHECK_THAT(result.notes.at(0), has_text("not reached"));
}

TEST_CASE("The automatic choice tries the next method when one cannot decide") {
  const Verification result =
      verify(alone(SchemeType::descending_thresholds), {.claim = number("1.7"), .terminals = Terminals(3)});
  CHECK(result.verdict == Verdict::certified);
  CHECK(result.method == Method::adaptive);
}

TEST_CASE("Nothing is proved in an unsafe rounding mode") {
  const Mixture mixture = alone(SchemeType::exponential_clocks);
  std::fesetround(FE_UPWARD);
  CHECK_THROWS_AS(verify(mixture), MachineError);
  std::fesetround(FE_TONEAREST);
}

}  // namespace cutdensity
