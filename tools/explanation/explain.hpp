#pragma once

#include "tools/explanation/edge_measure.hpp"
#include "verifier/verify.hpp"

namespace cutdensity {

/// A place where the cut density is near its supremum.
struct WorstPlace {
  Witness witness;
  std::vector<double> shares;  ///< Of the density there, for each scheme.
};

/// A proved ratio of the mixture without one scheme, the others rescaled.
struct Omission {
  std::size_t scheme;
  Exact ratio;
};

/// The least ratio that other weights, and a single threshold of any density, could give.
struct FamilyLimit {
  Terminals terminals;  ///< Those of the measure. Past 10 it has 10 coordinates, and the others are 0.
  std::vector<WeightedSegment> measure;
  MeasureCosts costs;
};

/// The last of the parts that can be cut short.
inline constexpr const char* kLimitPart = "the limit";

struct Explanation {
  Verification bounds;
  std::vector<WorstPlace> places;      ///< Highest first, and apart from each other.
  std::vector<Omission> omissions;     ///< The likely cheapest few, cheapest first.
  std::optional<FamilyLimit> limit;    ///< Missing if the work was stopped before one was proved.
  std::vector<std::string> cut_short;  ///< The parts that a stop has left weaker than they could be, or empty.
};

/// Throws InputError if the density is unbounded or a scheme cannot finish. A stop gives what is known so far.
Explanation explain(const Mixture& mixture, Terminals terminals, const Control& control = {});

}  // namespace cutdensity
