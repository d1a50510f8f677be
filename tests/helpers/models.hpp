#pragma once

#include "base/numeric/taylor_model.hpp"
#include "tests/helpers/samples.hpp"

namespace cutdensity {

inline Exact value_of(const TaylorModel& model, const std::vector<Exact>& t) {
  Exact value;
  for (std::size_t i = 0; i < model.coefficients.size(); ++i) {
    Exact term = exactly(model.coefficients[i]);
    for (std::size_t l = 0; l < t.size(); ++l) term *= t[l].pow(model.basis->exponents[i][l]);
    value += term;
  }
  return value;
}

/// What a guess that has gone wrong might be.
inline double junk_number(Random& random) {
  constexpr std::array kOdd = {0.0, -1.0, 1e300, -1e300, 1e-320, kInfinity, std::numeric_limits<double>::quiet_NaN()};
  return random.below(4) == 0 ? kOdd.at(random.below(kOdd.size())) : 4 * random.uniform() - 2;
}

/// Half of its coordinates are on a face, where remainders are largest.
inline std::vector<Exact> random_cube_point(Random& random, std::size_t variables) {
  std::vector<Exact> t(variables);
  for (Exact& x : t) x = 2 * (random.below(2) == 0 ? Exact(random.below(2)) : random_share(random, 1024)) - 1;
  return t;
}

}  // namespace cutdensity
