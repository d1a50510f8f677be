// Keeps the whole simplex covered by cases, while they are worked on in rounds.
#pragma once

#include "verifier/adaptive/waiting_list.hpp"
#include "verifier/counting/case_work.hpp"

namespace cutdensity {

/// As a BranchAndBound, with cases in place of boxes. Its results do not depend on the number of threads either.
class CountingProof {
 public:
  CountingProof(const Workplace& workplace, const CountingTables& tables);
  CountingProof(const CountingProof&) = delete;
  CountingProof& operator=(const CountingProof&) = delete;

  /// Works on up to `size` cases, and returns the highest place that the steering saw.
  CountedPoint run_round(std::size_t size, const SearchOrders& orders);

  /// A proved bound on the density, at any time.
  [[nodiscard]] double upper() const;
  [[nodiscard]] double settled() const { return settled_; }
  [[nodiscard]] std::size_t cases_left() const { return waiting_.size() + overflow_.size(); }
  [[nodiscard]] const CountingTables& tables() const { return tables_; }

 private:
  const Workplace& workplace_;
  const CountingTables& tables_;
  std::size_t most_waiting_;
  std::vector<Case> waiting_;
  std::vector<Case> overflow_;
  double settled_ = -kInfinity;
  std::size_t open_rounds_ = 0;  ///< Their cases are missing. An exception leaves a round open.
};

}  // namespace cutdensity
