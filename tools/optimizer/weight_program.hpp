#pragma once

#include <memory>
#include <optional>
#include <span>

#include "tools/optimizer/design.hpp"

class ClpSimplex;

namespace cutdensity::search {

/// The linear program that picks weights for fixed columns, to minimize the largest density over the probes.
/// A single threshold's cut density is linear in its own, so that column's shape is chosen too.
class WeightProgram {
 public:
  WeightProgram(const Space& space, const Design& design, const Control& control);
  WeightProgram(const WeightProgram&) = delete;
  WeightProgram& operator=(const WeightProgram&) = delete;
  ~WeightProgram();

  void add(std::span<const Probe> probes);
  /// The optimum, from the last basis on. Nothing if the solver was stopped or failed.
  std::optional<double> solve();
  /// The columns of the optimum, in the order given, some perhaps with weight 0.
  [[nodiscard]] Design design() const;

 private:
  const Space& space_;
  const Control& control_;
  Design columns_;                  ///< With each single threshold split into its atoms.
  std::vector<std::size_t> owner_;  ///< Each one's place in the design.
  std::unique_ptr<ClpSimplex> program_;
};

}  // namespace cutdensity::search
