#pragma once

#include <string>
#include <vector>

namespace cutdensity::bench {

/// What one proof, on one thread, spent where.
struct Scaling {
  /// Reading, building the tables, listing regions, merging, packing the tasks and the witness: all but the tasks.
  double serial_seconds = 0;
  double bytes = 0;                         ///< Of all batches and their outcomes.
  std::vector<std::vector<double>> rounds;  ///< The seconds of each task.

  [[nodiscard]] std::size_t tasks() const;
  /// An estimate, for one process on each core. Tasks are dealt out as cutdensity-mpi deals them, and a round lasts
  /// as long as its slowest process. A message takes 2 microseconds, and a gigabyte a second.
  [[nodiscard]] double seconds_on(std::size_t cores) const;
};

Scaling measure_scaling(const std::string& config);

}  // namespace cutdensity::bench
