// A case is a set of points of the simplex, described without listing the coordinates.
//
// The others fall into *bins*. A point gives each bin a count n and a total s. These, u1 and u2 are the *variables* of
// a case, and none is negative. A case is a range for each end, the bins, and linear inequalities in the variables.
#pragma once

#include "verifier/counting/counting_tables.hpp"

namespace cutdensity {

/// A linear function of the variables: the constant, the factors of u1 and u2, and those of each bin's n and s.
using Form = std::vector<double>;
constexpr std::size_t end_slot(std::size_t end) { return 1 + end; }
constexpr std::size_t count_slot(std::size_t bin) { return 3 + 2 * bin; }
constexpr std::size_t total_slot(std::size_t bin) { return 4 + 2 * bin; }

/// Makes `to` at least its sum with weight * form. A factor to which nothing is added stays as it is.
void add_above(Form& to, double weight, const Form& form);

/// A range within one cell. Its ends are enclosed, as a knot need not be a double.
struct Span {
  std::uint32_t cell = 0;
  Interval from;
  Interval to;

  [[nodiscard]] Interval whole() const { return {from.lower(), to.upper()}; }
  [[nodiscard]] double width() const { return to.upper() - from.lower(); }
  [[nodiscard]] bool has_inside(double x) const { return from.upper() < x && x < to.lower(); }
  /// Returns whether it changed. It may stay wider than the range.
  bool narrow_to(const Interval& range);
};

/// A line above a function of one coordinate, and a line below it.
struct Lines {
  struct Line {
    double at_zero = 0;
    double slope = 0;
  };
  Line upper;
  Line lower;
};

/// By Lemma (chord), from a function's values at the span's ends, and the ranges of it and of two derivatives.
/// On a span from 0, both lines start at the first value.
Lines lines_around(const Span& span, const Interval& first, const Interval& last, const Interval& range,
                   const Interval& steepness, const Interval& bend);

/// What a sum gets from one coordinate in a bin.
struct BinTerm {
  Lines lines;
  Interval range;        ///< On the whole bin, for all of the end's range.
  Interval by_end;       ///< The lines are for the middle of the end's range. This holds the slope from there.
  double shortfall = 0;  ///< How far a factor may lie below kLeastFactor.
};

struct Bin {
  /// What does not depend on the ends. Cases share it.
  struct Known {
    std::array<Readings, 3> readings;  ///< At the span's two ends, and on all of it.
    std::vector<BinTerm> terms;
  };

  Span span;
  std::size_t ends_below = 0;  ///< Of u1 and u2. It means nothing unless a sum has sides.
  std::shared_ptr<const Known> known = {};

  [[nodiscard]] bool is_in(const CountingTables::Sum& sum) const {
    return sum.among == Among::all || (ends_below > sum.end) == (sum.among == Among::above);
  }
};

struct Case {
  std::array<Span, 2> ends;
  std::vector<Bin> bins;
  std::vector<Form> rows;          ///< Each is at least 0.
  double upper = kInfinity;        ///< A bound on the density that is already proved.
  std::vector<double> hints = {};  ///< For each step of the term, where to lay its tangents. Any values will do.

  [[nodiscard]] Form zero_form() const { return Form(count_slot(bins.size())); }
};

/// Cases that cover the simplex, up to symmetry: one for each pair of cells of the ends. The first rows of each say
/// that the coordinates sum to at most 1 and to at least 1.
std::vector<Case> first_cases(const CountingTables& tables);

/// At least the form's value for all ends in their ranges and any others in the bins. It ignores the rows.
double bound_without_rows(const Form& form, const Case& within, Terminals terminals);

/// At least the form plus these multiples of the rows, and so at least the form on the case: Lemma (multipliers).
Form with_rows(Form form, const Case& within, const std::vector<double>& multipliers);

}  // namespace cutdensity
