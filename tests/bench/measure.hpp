#pragma once

#include <string>

namespace cutdensity::bench {

struct Measurement {
  double seconds = 0;
  double megabytes = 0;  ///< Peak resident memory.
  bool succeeded = true;
};

/// One run, which may fail.
Measurement measure_once(const std::string& program, const std::string& arguments);

/// Runs a program with these blank-separated arguments, and times the whole process. A quick one runs up to 21 times,
/// and the median counts. Throws unless it exits with 0.
Measurement measure(const std::string& program, const std::string& arguments);

}  // namespace cutdensity::bench
