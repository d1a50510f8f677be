// Points with many equal coordinates: their densities in floating point, and the way from a linear program's optimum
// to a witness.
#pragma once

#include "verifier/counting/counting_case.hpp"

namespace cutdensity {

/// Coordinates that are taken to be equal. Their count need not be whole, nor their side the true one.
struct Crowd {
  std::size_t bin;
  double v;
  double count;
  std::vector<double> bodies = {};  ///< Of each sum, for one of them.
};

/// The bins that a solution of the case's linear program uses, highest first.
std::vector<Crowd> crowds_in(const Case& within, const std::vector<double>& solution);

/// The value of each step of the term. It fills in the crowds' bodies.
std::vector<double> values_at(const CountingTables& tables, const Case& within, const std::array<double, 2>& ends,
                              std::vector<Crowd>& crowds);

/// The same for the higher of two points: as it is, and with ever more coordinates at 0, which it then adds to the
/// crowds. They matter to a formula that has k in it.
std::vector<double> values_with_zeros(const CountingTables& tables, const Case& within,
                                      const std::array<double, 2>& ends, std::vector<Crowd>& crowds);

/// A true point near that solution, and off the knots and ties.
CountedPoint point_near(const CountingTables& tables, const Case& within, const std::vector<double>& solution);

/// Offers the point in short decimals. Its largest group is not listed, as it is what the others leave over.
void confirm(const CountedPoint& point, Witnesses& witnesses);

}  // namespace cutdensity
