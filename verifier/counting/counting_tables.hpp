// The counting method bounds a density for many terminals, where the adaptive method would merge the small coordinates.
// docs/counting.md derives it. This file has what all its cases share: the whole mixture as one term.
#pragma once

#include "densities/formula/curve_ranges.hpp"
#include "verifier/workplace.hpp"

namespace cutdensity {

/// The values of a coordinate and of the curves there.
using Readings = std::vector<Interval>;

/// The mixture's cut density as one term in u1 (its own place), u2 (the partner) and sums over the other k - 2.
///
/// A product of factors e has become exp(sum(log e)) plus a remainder, where the logarithm takes a factor below
/// kLeastFactor as that. So a node `product` here stands for this remainder.
class CountingTables {
 public:
  static constexpr double kLeastFactor = 1e-9;

  /// A sum over the others.
  struct Sum {
    Among among;
    std::size_t end;  ///< That it counts from, or that its body depends on.
    bool uses_end;
    bool is_count;  ///< Its body is a whole number.
    Routine body;
    std::optional<Routine> factor;  ///< If the body is a logarithm, its argument.
    Routine at_zero;
    Routine at_end;
    Routine slope;  ///< This and the next are by v.
    Routine bend;
    Routine by_end;
  };

  /// The integrals are good to about this accuracy. Throws InputError, with the cause, for a mixture that it cannot
  /// take.
  CountingTables(const Workplace& workplace, Terminals given, double accuracy);
  CountingTables(const CountingTables&) = delete;
  CountingTables& operator=(const CountingTables&) = delete;

  [[nodiscard]] const Routine& main() const { return *main_; }
  [[nodiscard]] const std::vector<Routine::Step>& steps() const { return main_->steps(); }
  /// The sum that a step is, or whose remainder it is.
  [[nodiscard]] std::size_t sum_of(std::size_t step) const { return sum_of_.at(step); }

  /// At the coordinates in x that lie in this cell.
  [[nodiscard]] Readings readings(std::uint32_t cell, const Interval& x) const;
  [[nodiscard]] Interval read(const Reading& reading, std::uint32_t cell, const Interval& x) const;
  /// Runs a routine of a sum.
  [[nodiscard]] Interval run(const Routine& routine, const Readings& at_v, const Readings& at_end) const;
  static Interval range_of_uncertain(const TermNode& node);

  const Terminals terminals;
  const bool has_formula;
  const std::vector<Exact> knots;
  std::vector<Sum> sums;
  bool has_sides = false;  ///< Some sum takes only the coordinates above or below an end.

 private:
  NodeId add_end(const Term& source, std::size_t end, std::size_t first_curve);
  Sum sum_from(const TermNode& node);

  Term term_;
  std::optional<Routine> main_;
  std::vector<std::size_t> sum_of_;
  std::optional<CurveRanges> curves_;
  std::vector<std::vector<std::size_t>> pieces_;  ///< For each curve and cell.
  std::vector<Reading> needed_;
};

}  // namespace cutdensity
