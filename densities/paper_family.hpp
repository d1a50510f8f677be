#pragma once

#include <optional>
#include <string>
#include <vector>

#include "densities/mixture.hpp"

namespace cutdensity {

/// A mixture in the form of Sharma and Vondrak's last algorithm.
struct PaperMixture {
  Exact clocks;       ///< p1
  Exact descending;   ///< p3, uniform on [0, b]
  Exact independent;  ///< p4, uniform on [0, b]
  Exact b = 1;        ///< 1 if both are absent.
  /// The weighted sum of all single-threshold densities. The pieces tile [0, 1], and b is an end of one.
  std::vector<Piece> phi;
  Terminals terminals;  ///< The number for which its cases are to hold.
};

/// Why the mixture is outside the paper's family, or nothing if it is inside.
std::optional<std::string> outside_paper_family(const Mixture& mixture);

/// Throws InputError if the mixture is outside the family.
PaperMixture as_paper_mixture(const Mixture& mixture, const Control& control = {});

}  // namespace cutdensity
