#pragma once

#include "verifier/adaptive/cover.hpp"

namespace cutdensity {

/// A guess at how much of the last model's `error` each variable causes.
PerVariable blame_of(const MixtureModeller& modeller, const Task& task, const Reduction& reduction, double error);

}  // namespace cutdensity
