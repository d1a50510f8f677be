#pragma once

#include <functional>

#include "statement.hpp"

namespace recheck {

struct Outcome {
  int code = 0;  ///< The exit code: 0 proved, 1 refuted, 3 inconclusive.
  std::string detail;
  mpq_class raised_by = 0;
};

/// Covers the simplex with regions, and each region with boxes on which the density is below the claim.
/// It asks `should_stop` from every thread, and may throw OutOfReach.
///
/// A result's `upper` may equal the supremum, where no box is below it. So it is raised if need be, by 1e-6 at most.
Outcome prove(Statement statement, const std::function<bool()>& should_stop);

}  // namespace recheck
