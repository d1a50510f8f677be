// One Taylor model for the cut density of a whole mixture, on a box.
#pragma once

#include "verifier/adaptive/scheme_lanes.hpp"

namespace cutdensity {

/// What all threads share while they bound one mixture by one plan. The mixture must outlive it.
class ModelTables {
 public:
  ModelTables(const Workplace& workplace, Reduction given);
  ModelTables(const ModelTables&) = delete;
  ModelTables& operator=(const ModelTables&) = delete;

  /// The monomials of a model in this many variables. If all coordinates are kept, one fewer has the same degree.
  [[nodiscard]] const Monomials& basis(std::size_t variables) const { return bases_.at(variables).value(); }

  const Reduction reduction;
  const SchemeLanes lanes;

 private:
  std::array<std::optional<Monomials>, kMaxVariables + 1> bases_;
};

struct ErrorSource {
  const LaneBlock* block;
  LaneRow error;
};

/// Builds one Taylor model for the whole mixture, so that the schemes' slopes and curvatures cancel. One for each
/// thread.
class MixtureModeller {
 public:
  explicit MixtureModeller(const ModelTables& tables);

  /// At every point of the region in the box, the cut density is at most the polynomial plus the error. Unlike other
  /// Taylor models this one need not bound it from below: a reduction leaves out terms. It does if no scheme is
  /// unmodelled and no cells are merged, and the reduction keeps all coordinates or spreads the rest evenly.
  void build_majorant(const Region& region, const Box& box, TaylorModel& out);

  /// Where the last model's error came from. Only a guide.
  [[nodiscard]] const std::vector<ErrorSource>& error_sources() const { return sources_; }

 private:
  const ModelTables& tables_;
  std::vector<GatheredLanes> gathered_;
  std::array<std::optional<ModelPool>, kMaxVariables + 1> pools_;
  LaneSum sum_;
  std::vector<ErrorSource> sources_;
};

}  // namespace cutdensity
