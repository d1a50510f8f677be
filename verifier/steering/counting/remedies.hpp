// Finds out why a case's bound is too high, and what would help most.
#pragma once

#include "verifier/counting/case_work.hpp"
#include "verifier/steering/counting/case_program.hpp"
#include "verifier/steering/counting/counted_points.hpp"

namespace cutdensity {

struct Remedy {
  enum Kind { kNone, kSplitBin, kOrderRow, kSplitEnd, kSplitForm };

  Kind kind = kNone;
  std::size_t bin = 0;
  std::size_t end = 0;
  double at = 0;
  Form form = {};
};

/// A relaxation, its optimum, and what is true there.
struct Diagnosis {
  const CountingTables& tables;
  const Case& within;
  CaseProgram& program;
  const std::vector<std::optional<Sandwich>>& relaxed;
  const std::vector<double>& solution;
  const std::vector<Crowd>& crowds;
  const std::vector<double>& values;
  double level;  ///< That the bound has to get below.
};

/// Several bins may be split at once. Any other remedy comes alone. None means that nothing can help.
std::vector<Remedy> remedies_for(const Diagnosis& diagnosis);

}  // namespace cutdensity
