#pragma once

#include "tools/optimizer/probe_kernel.hpp"

namespace cutdensity::search {

/// A column's mean density under the probes' multipliers, and its derivatives by the column's shares.
struct ColumnCost {
  double cost = 0;
  std::vector<double> by_shares;
};

/// Evaluates a design on probes, in parallel. The results do not depend on the number of threads.
class Evaluator {
 public:
  Evaluator(const Space& space, const Design& design, const Control& control, Precision precision = Precision::doubles);

  /// The mixture's density at each probe.
  [[nodiscard]] std::vector<double> densities(std::span<const Probe> probes) const;
  /// Each column's own density at each probe, column after column.
  [[nodiscard]] std::vector<double> matrix(std::span<const Probe> probes) const;
  [[nodiscard]] std::vector<ColumnCost> costs(std::span<const Probe> probes) const;

 private:
  const Space& space_;
  const Control& control_;
  Precision precision_;
  std::size_t columns_;
  Quadrature rule_;
  std::vector<Pack> packs_;
};

}  // namespace cutdensity::search
