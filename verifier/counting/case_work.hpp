// Bounds one case, by steps that someone else chooses.
#pragma once

#include "verifier/counting/relaxation.hpp"

namespace cutdensity {

/// A case is covered by parts that are settled and by cases that remain.
struct CaseOutcome {
  double settled = -kInfinity;  ///< An upper bound on the settled parts.
  std::vector<Case> remaining;
};

/// Keeps a case covered, whatever is called, in whatever order and with whatever arguments. Once it is settled or
/// split, further calls have no effect on the outcome.
class CaseWork {
 public:
  /// Lends one to search(CaseWork&).
  template <class Search>
  static CaseOutcome cover(const CountingTables& tables, Case whole, const Search& search) {
    CaseWork work(tables, std::move(whole));
    search(work);
    if (work.is_open_) work.outcome_.remaining.push_back(std::move(work.case_));
    return std::move(work.outcome_);
  }
  CaseWork(const CaseWork&) = delete;
  CaseWork& operator=(const CaseWork&) = delete;

  [[nodiscard]] const CountingTables& tables() const { return tables_; }
  [[nodiscard]] const Case& current() const { return case_; }
  [[nodiscard]] bool is_open() const { return is_open_; }
  void set_hints(std::vector<double> hints) {
    if (is_open_) case_.hints = std::move(hints);
  }

  /// Lowers the case's bound. Returns the steps of the term, of which the density is the last.
  std::vector<std::optional<Sandwich>> relax(const MultiplierGuess& guess);
  /// Settles the points that the last relaxation puts below this level, and adds the row that the others meet.
  void cut_at(double level);

  // These lose no point of the case.
  void narrow_ends(const MultiplierGuess& guess);
  /// Drops the bins in which no coordinate can lie, as far as these multiples of the rows show; or settles the case if
  /// they show it to be empty.
  void drop_empty_bins(const std::vector<double>& multipliers);
  void split_bin(std::size_t bin, double at);
  /// Adds a row that says on which side of an end a bin's coordinates are. It is tight near this count and this end.
  void add_order_row(std::size_t bin, std::size_t end, const MultiplierGuess& guess, double count, double u);
  void drop_row(std::size_t row);

  // These end the work.
  void settle();
  void split_end(std::size_t end, double at);
  /// Into form <= at and form >= at. If the form is a whole number at every point, what lies between two is left out.
  void split(const Form& form, double at);

 private:
  CaseWork(const CountingTables& tables, Case whole) : tables_(tables), case_(std::move(whole)) { fit_bins(); }
  void fit_bins();
  void erase_bin(std::size_t bin);
  /// The case is closed meanwhile, so that the guess cannot change it.
  template <class Use>
  void with_relaxation(const MultiplierGuess& guess, const Use& use);

  const CountingTables& tables_;
  Case case_;
  CaseOutcome outcome_;
  std::optional<Form> density_;  ///< From the last relaxation, while the bins are as they were.
  bool is_open_ = true;
};

}  // namespace cutdensity
