#pragma once

#include <vector>

#include "densities/threshold_density.hpp"
#include "tools/common/random.hpp"

namespace cutdensity {

/// Draws thresholds from a density, by inverting its distribution function in floating point.
class ThresholdSampler {
 public:
  explicit ThresholdSampler(const ThresholdDensity& density);
  /// A threshold in (0, 1].
  double operator()(Random& random) const;
  /// No threshold is drawn below this.
  [[nodiscard]] double least() const { return stretches_.empty() ? 0 : stretches_[0].from; }

 private:
  /// A piece, in its own coordinate x in [0, 1].
  struct Stretch {
    double from;
    double width;
    double mass_before;
    std::vector<double> mass_up_to;  ///< The coefficients of x, x^2, ...
  };

  std::vector<Stretch> stretches_;
  double power_ = 0;
};

}  // namespace cutdensity
