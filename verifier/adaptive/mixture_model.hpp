#pragma once

#include <memory>

#include "verifier/adaptive/scheme_models.hpp"

namespace cutdensity {

/// The monomials for a region with each number of coordinates.
class ModelBases {
 public:
  explicit ModelBases(const Reduction& reduction);
  const MonomialTower& operator[](std::size_t variables) const { return *towers_[variables]; }

 private:
  std::array<std::unique_ptr<MonomialTower>, kMaxVariables + 1> towers_;
};

struct MixtureModel {
  /// At every point of the region in the box, the cut density is at most the polynomial plus the error.
  TaylorModel model;
  /// How much of the error each variable causes. Only a guide.
  PerVariable blame = {};
};

/// Builds one Taylor model for the whole mixture, so that the schemes' slopes and curvatures cancel. One for each
/// thread.
class MixtureModeller {
 public:
  MixtureModeller(const Reduction& reduction, const SchemeLanes& lanes, const ModelBases& bases, VectorPath path);
  void build(const Region& region, const Box& box, MixtureModel& out);

 private:
  void add_lanes(const ModelRequest& request, MixtureModel& out);
  void add_power(const SchemeLanes::Power& power, const ModelRequest& request, std::size_t end,
                 MixtureModel& out) const;

  struct alignas(64) Row {
    LaneSums::Row lanes;
  };

  const Reduction& reduction_;
  const SchemeLanes& lanes_;
  const ModelBases& bases_;
  SchemeKernel kernel_;
  SchemeLanes::Gathered gathered_;
  LaneSums sums_;
  std::vector<Row> work_;
};

}  // namespace cutdensity
