#pragma once

#include "base/numeric/taylor_model.hpp"
#include "tests/helpers/samples.hpp"
#include "verifier/adaptive/cover.hpp"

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

/// One step of a search that has lost its mind.
inline void take_junk_step(Cover& cover, Random& random) {
  const std::size_t variable = random.below(8) == 0 ? random.below(20) : random.below(4);
  Multipliers multipliers = {};
  for (double& multiplier : multipliers) multiplier = random.below(3) == 0 ? junk_number(random) : 0;
  std::array<int, kMaxVariables> halvings = {};
  halvings.at(random.below(4)) = static_cast<int>(random.below(random.below(4) == 0 ? 3000 : 6)) - 2;
  const std::size_t choice = random.below(20);
  if (choice == 0) cover.settle_task();
  if (choice == 1) cover.split_task(variable);
  if (choice == 2) cover.close();
  if (choice == 3 || cover.node() == nullptr) cover.open();
  if (choice % 3 == 0) cover.level({junk_number(random), junk_number(random), junk_number(random)});
  if (choice > 3 && cover.node() != nullptr) cover.bound(multipliers);
  if (choice == 4) cover.settle();
  if (choice == 5 || choice == 6) cover.defer();
  if (choice == 7) cover.trim(halvings);
  if (choice == 8) cover.error_at({junk_number(random), junk_number(random)});
  if (choice > 13) cover.halve(variable, random.below(2) == 0 ? Side::left : Side::right);
}

/// Half of its coordinates are on a face, where remainders are largest.
inline std::vector<Exact> random_cube_point(Random& random, std::size_t variables) {
  std::vector<Exact> t(variables);
  for (Exact& x : t) x = 2 * (random.below(2) == 0 ? Exact(random.below(2)) : random_share(random, 1024)) - 1;
  return t;
}

}  // namespace cutdensity
