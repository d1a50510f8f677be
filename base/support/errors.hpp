#pragma once

#include <stdexcept>

namespace cutdensity {

/// The input or the request is wrong. The message names the cause and, where known, the place.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The machine failed us: a file cannot be written, or floating point is in an unsafe mode.
class MachineError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Work was stopped before it had anything to report.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("stopped by the time limit or an interrupt before any result") {}
};

}  // namespace cutdensity
