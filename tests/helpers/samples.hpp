// Configs, and seeded random numbers, mixtures and points.
#pragma once

#include "base/text/expression.hpp"
#include "io/config.hpp"
#include "tools/common/random.hpp"
#include "verifier/verify.hpp"

namespace cutdensity {

std::string source_path(const std::string& path);
/// A bundled config, or one of tests/cases.
Config sample(const std::string& name);
Verification verify_sample(const std::string& name, VerifyOptions options);
Mixture alone(SchemeType type, const ThresholdDensity& density = {});

inline Exact number(std::string_view text) { return parse_number(text); }
inline Exact exactly(double x) { return Exact::from_double(x); }
bool holds(const Interval& interval, const Exact& x);

/// A multiple of 1 / steps, strictly between 0 and 1.
Exact random_share(Random& random, std::size_t steps = 1'000'003);
/// It jumps at up to `cuts` knots. With `flat_start` it is constant and positive on [0, 1/3].
ThresholdDensity random_density(Random& random, std::size_t cuts, std::size_t degree, bool flat_start = false);
Mixture random_paper_mixture(Random& random, std::size_t degree = 3, bool independent = true);
/// It has weight 1, and two or three stages or ranks. Positions and turns need a number of terminals.
Scheme random_scheme(Random& random, SchemeType type, bool flat_start, Terminals terminals = {});
/// One scheme of each type that serves these terminals, and a power density.
Mixture random_mixture(Random& random, bool flat_start, Terminals terminals = {});
/// Coordinates of all sizes. They sum to 1 if `terminals` is their number, and otherwise to less.
EdgePoint random_point(Random& random, std::size_t coordinates, Terminals terminals);
/// The highest of many exact values at random points with up to 12 coordinates.
Exact highest_sampled(const Mixture& mixture, Terminals terminals, Random& random, int points);

}  // namespace cutdensity
