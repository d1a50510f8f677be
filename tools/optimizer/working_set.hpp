#pragma once

#include "tools/common/random.hpp"
#include "tools/optimizer/design.hpp"

namespace cutdensity::search {

/// Keeps the working set of probes where a design is high, by hill climbing. That is far cheaper than a survey, and
/// misses some places.
class WorkingSet {
 public:
  WorkingSet(const Space& space, Random& random, const Control& control)
      : space_(space), random_(random), control_(control) {}

  /// Keeps probes in reserve, to climb from.
  void remember(std::span<const Probe> spare);
  /// Adds places above `level`, and lets idle probes make room for them. Returns the highest density that it met.
  double renew(const Design& design, double level);
  /// Adds the first of these to the working set, and keeps the others in reserve.
  void take(std::span<const Probe> high);
  /// The space is about to become `next`.
  void move_to(const Space& next);

  std::vector<Probe> probes;

 private:
  /// Adds the guards of the districts that have no probe in use.
  void post_guards();
  [[nodiscard]] std::size_t room() const;

  const Space& space_;
  Random& random_;
  const Control& control_;
  /// The highest known probe of each district of the simplex. A descent would pile density where no probe looks.
  std::vector<Probe> guards_;
  std::vector<Probe> reserve_;
  std::size_t least_room_ = 0;
};

}  // namespace cutdensity::search
