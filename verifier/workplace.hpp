#pragma once

#include "verifier/steering_interface.hpp"

namespace cutdensity {

/// What every method is given: the mixture, and how to work on it. Only the mixture affects what is true.
struct Workplace {
  const Mixture& mixture;
  const Control& control;
  VectorPath vector_path = VectorPath::best;
  const Steering& steering = default_steering();
};

}  // namespace cutdensity
