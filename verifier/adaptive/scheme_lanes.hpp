// A mixture as the vector code sees it. Each family turns a scheme into lanes, and models eight lanes at a time.
#pragma once

#include <unordered_map>

#include "base/support/vector_path.hpp"
#include "verifier/adaptive/box.hpp"
#include "verifier/adaptive/cell_curves.hpp"

namespace cutdensity {

/// A pair of curves f and F: the sum of a scheme's parts from `first` up to `end`, each times its amount.
struct Layer {
  std::size_t first = 0;
  std::size_t end = 1;
  bool cuts = true;                         ///< A lane is 0 where the f of all such layers is 0 at u1 and u2.
  std::array<Interval, 2> rest_slope = {};  ///< For the dust and the lump.
  double least = 0;                         ///< A number for the family's use.
};

struct Lane {
  Interval weight;
  std::vector<Layer> layers;
  double node = 0;  ///< Two more numbers for the family's use.
  double error = 0;
};

/// Up to kBlockLanes lanes with equally many layers, on the cells of one region. Spare lanes have weight 0.
struct LaneBlock {
  struct LayerRows {
    std::array<BallRow, 2> rest_slope;
    LaneRow least;
  };
  BallRow weight;
  LaneRow node;
  LaneRow error;
  std::vector<LayerRows> layers;
  CurveTable<LaneRow> density;       ///< Layer after layer, at u1 and u2.
  CurveTable<LaneRow> distribution;  ///< Layer after layer, at each coordinate.
};

/// One box, and room to model it.
struct ModelRequest {
  const Reduction& reduction;
  const Region& region;
  const Box& box;
  std::array<AffineModel, 2> rest;
  ModelPool& pool;
};

/// A family's row in the table of scheme_models.cpp. Its contract: at every point of the region in the box, a scheme's
/// weighted cut density is at most the polynomial plus the error that the family adds for it.
struct FamilyModels {
  /// The lanes of a scheme, or none if it is left to add_directly.
  std::vector<Lane> (*lanes_of)(const Scheme&, const Reduction&);
  /// Returns the error that each lane brings.
  LaneRow (*add_block)(const ModelRequest&, const LaneBlock&, LaneSum&);
  void (*add_directly)(const Scheme&, const ModelRequest&, TaylorModel&) = nullptr;
};

const FamilyModels& family_models(SchemeType type, VectorPath path);

/// A mixture in floating point, with every conversion error recorded. The mixture must outlive it.
class SchemeLanes {
 public:
  SchemeLanes(const Mixture& mixture, const Reduction& reduction, VectorPath path, const Control& control);

  /// Lanes of one family with equally many layers.
  struct Group {
    struct Member {
      Lane lane;
      std::vector<std::size_t> curves;  ///< For each layer, its place in `sums`.
    };
    const FamilyModels* family;
    std::size_t layers;
    std::size_t terms = 1;
    std::vector<Member> members = {};
    std::vector<std::span<const CellCurves>> sums = {};
  };

  std::vector<Group> groups;
  std::vector<std::pair<const FamilyModels*, const Scheme*>> direct;
  /// At least the density of the schemes whose numbers are out of floating point's reach. They get no lanes.
  double unmodelled = 0;

 private:
  void add_lanes(const FamilyModels& family, std::vector<Lane> lanes, std::span<const CellCurves> parts);
  std::vector<std::vector<CellCurves>> parts_;
};

/// One thread's copy of the lanes that are not 0 in its current region.
class GatheredLanes {
 public:
  explicit GatheredLanes(const SchemeLanes::Group& group) : group_(group) {}
  std::span<const LaneBlock> in(const Region& region);
  [[nodiscard]] const FamilyModels& family() const { return *group_.family; }

 private:
  struct Cell {
    CurveTable<double> density;
    CurveTable<double> distribution;
    std::vector<bool> vanishes;
  };
  const Cell& curves_in(std::uint32_t cell);
  void add_lane(const SchemeLanes::Group::Member& member, std::span<const Cell* const> cells);

  const SchemeLanes::Group& group_;
  Region region_;
  std::vector<LaneBlock> blocks_;
  std::size_t lanes_ = 0;
  std::unordered_map<std::uint32_t, Cell> cache_;
};

}  // namespace cutdensity
