#pragma once

#include <string>
#include <vector>

#include "base/support/control.hpp"

namespace cutdensity {

/// One statement of the paper, beside what this program computes.
struct PaperRow {
  std::string section;
  std::string quantity;
  std::string printed;
  std::string computed;
  bool agrees = false;
  std::string erratum;  ///< Why the paper is wrong here. Empty if the row agrees, or if the cause is not known.
};

/// Recomputes the constants of Sharma and Vondrak's paper. A stop throws Interrupted.
std::vector<PaperRow> reproduce_paper(const Control& control = {});

}  // namespace cutdensity
