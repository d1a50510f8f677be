// Bounds the body of a sum by lines, on one bin.
#pragma once

#include "verifier/counting/counting_case.hpp"

namespace cutdensity {

/// One end of a case, as the body of a sum reads it.
struct EndReadings {
  EndReadings(const CountingTables& tables, const Span& given);

  Span span;
  Interval middle;  ///< Encloses one point of the span.
  Readings at_middle;
  Readings on_whole;
};

/// Fills in what a new or changed bin does not know yet.
void complete(Bin& bin, const CountingTables& tables);

/// For a sum whose body depends on this end. The bin must be complete.
BinTerm term_near(const EndReadings& end, const CountingTables::Sum& sum, const Bin& bin, const CountingTables& tables);

}  // namespace cutdensity
