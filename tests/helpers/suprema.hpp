#pragma once

#include "tests/helpers/samples.hpp"

namespace cutdensity {

/// From a separate floating-point program, good to about 1e-10.
struct KnownSupremum {
  std::string config;
  const char* from;
  const char* to = from;

  [[nodiscard]] bool agrees_with(const Verification& result) const {
    return result.witness.density <= number(to) + power_of_ten(-10) &&
           result.upper.value() >= number(from) - power_of_ten(-10);
  }
};

inline std::vector<KnownSupremum> known_suprema() {
  return {{"1.2965", "1.2964442527"},
          {"1.309017", "(3+sqrt(5))/4"},
          {"1.30217", "(10+4*sqrt(3))/13"},
          {"1.3438", "1.3437779667"},
          {"spike", "1.2974207026"},
          {"small-b", "1.7970817959"},
          {"third-coordinate", "21/11"},
          {"two-large-others", "5/2"},
          {"mixture-45", "1.277806", "1.277810"},
          {"mixture-149", "1.275725", "1.275730"},
          {"mixture-187", "1.274558", "1.274570"},
          {"four-terminals", "1.145860", "1.145900"},
          {"three-stages", "3.3546342952"},
          {"two-ranks", "2.0493827160"},
          {"three-positions", "1.6296296296"},
          {"staged-6", "1.2711173", "1.2711175"},
          {"staged-49", "1.2701492", "1.2701494"},
          {"positional-k4", "1.1389896", "1.1389898"}};
}

/// Merging the small coordinates leaves each of these a wide enclosure.
inline std::vector<KnownSupremum> many_terminal_suprema() {
  return {{"many-descending-k12", "2.811338", "2.811340"},
          {"many-kt-step-any", "3.599999", "3.600001"},
          {"many-positional-k11", "1.409090", "1.409092"},
          {"many-single-small-any", "4.710383", "4.710385"},
          {"many-single-small-k12", "3.466666", "3.466668"}};
}

inline Exact width_of(const Verification& result) { return number(result.upper_text()) - number(result.lower_text()); }

}  // namespace cutdensity
