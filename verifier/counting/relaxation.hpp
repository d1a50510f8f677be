// Bounds every step of the term, on one case, between two linear functions of the variables.
#pragma once

#include "verifier/counting/bin_terms.hpp"

namespace cutdensity {

/// Gives multipliers for the rows of the case that make a form's bound low. Any answer will do.
using MultiplierGuess = std::function<std::vector<double>(const Form&)>;

/// A quantity on a case. Both forms are upper bounds, so that all rounding goes one way.
struct Sandwich {
  Form above;    ///< At least the quantity,
  Form negated;  ///< and at least its negative.
  Interval range;
  bool is_whole_number = false;
  bool range_is_final = false;  ///< The rows would not narrow it much.
};

/// The tables and the case must outlive it, and the case's bins must be complete.
class CaseRelaxation {
 public:
  CaseRelaxation(const CountingTables& tables, const Case& within, MultiplierGuess guess)
      : tables_(tables), case_(within), guess_(std::move(guess)), values_(tables.steps().size()) {}

  const Sandwich& density() { return value(values_.size() - 1); }
  /// A proved bound on the case.
  double bound(const Form& form) const {
    return bound_without_rows(with_rows(form, case_, guess_(form)), case_, tables_.terminals);
  }
  /// One variable, with its range on the case.
  Sandwich variable(std::size_t slot) const;
  /// By Lemma (envelopes). The hints are where it should be tight.
  Sandwich product(const Sandwich& x, const Sandwich& y, double hint_x, double hint_y) const;

  /// The steps that were needed so far.
  std::vector<std::optional<Sandwich>> values() && { return std::move(values_); }

 private:
  Sandwich& value(std::size_t step);
  Sandwich compute(std::size_t index);
  const Sandwich& with_final_range(Sandwich& x) const;
  [[nodiscard]] double hint(std::size_t step) const;
  [[nodiscard]] Sandwich between(const Interval& range) const;
  [[nodiscard]] Sandwich convex(TermOp op, const Sandwich& x, double hint) const;
  [[nodiscard]] Sandwich reading(const Reading& reading) const;
  Sandwich multiplied(std::size_t first, std::size_t second);
  std::vector<BinTerm> terms_of(std::size_t number);
  /// Holds the sum over any subset of the others.
  [[nodiscard]] Interval range_of_any_part(const std::vector<BinTerm>& terms) const;
  [[nodiscard]] Sandwich confined(Sandwich total, const std::vector<BinTerm>& terms) const;
  Sandwich sum(std::size_t number);
  Sandwich remainder(std::size_t number);

  const CountingTables& tables_;
  const Case& case_;
  MultiplierGuess guess_;
  std::vector<std::optional<Sandwich>> values_;
  std::array<std::optional<EndReadings>, 2> ends_;
  std::map<std::size_t, std::vector<BinTerm>> terms_near_ends_;
};

}  // namespace cutdensity
