// A mixture as the vector code sees it.
//
// A *lane* is one instance of a family's formula, with its own weight and curves: most often one scheme. A *block* is
// eight lanes of one family, which the processor models side by side.
#pragma once

#include <unordered_map>

#include "verifier/adaptive/box.hpp"
#include "verifier/adaptive/cell_curves.hpp"
#include "verifier/workplace.hpp"

namespace cutdensity {

/// A pair of curves f and F: the sum of a scheme's parts from `first` up to `end`, each times its amount.
struct PartSum {
  std::size_t first = 0;
  std::size_t end = 1;
  bool cuts = true;  ///< A lane is 0 where the f of all such sums is 0 at u1 and u2.
  /// What the rest adds to the formula's sum over all terminals, for each unit of its two quantities.
  PerRestQuantity<Interval> rest_slope = {};
  std::size_t place = 0;  ///< Of a turn.
};

// Two families need numbers besides their curves. A Number is a double in a lane, and a LaneRow in a block.

template <class Number>
struct RankedNumbers {
  Number time = {};              ///< The lane's node in the quadrature over the arrival time.
  Number quadrature_error = {};  ///< Over the integrand's bound and the sum of the rule's weights.
};

template <class Number>
struct StagedNumbers {
  Number least_last_sum = {};  ///< At most the last stage's S, anywhere on the simplex.
};

struct Lane {
  Interval weight;
  std::vector<PartSum> sums;
  RankedNumbers<double> ranked = {};
  StagedNumbers<double> staged = {};
};

/// Lanes with equally many sums of parts, on the cells of one region. Spare lanes have weight 0.
struct LaneBlock {
  BallRow weight;
  RankedNumbers<LaneRow> ranked;
  StagedNumbers<LaneRow> staged;
  std::vector<PerRestQuantity<BallRow>> rest_slopes;  ///< For each sum.
  std::vector<LaneRow> places;                        ///< Likewise.
  CurveTable<LaneRow> density;                        ///< Sum after sum, at u1 and u2.
  CurveTable<LaneRow> distribution;                   ///< Sum after sum, at each coordinate.
};

/// One box, and room to model it.
struct ModelRequest {
  const Reduction& reduction;
  const Region& region;
  const Box& box;
  PerRestQuantity<AffineModel> rest;
  ModelPool& pool;
};

/// Adds one scheme's weighted model to that of the mixture.
using DirectModel = std::function<void(const ModelRequest&, TaylorModel&)>;

/// A family's row in the table of scheme_models.cpp. Its contract: at every point of the region in the box, a scheme's
/// weighted cut density is at most the polynomial plus the error that the family adds for it.
struct FamilyModels {
  /// The lanes of a scheme. With none, it is left to direct_model, or else to its crude bound.
  std::vector<Lane> (*lanes_of)(const Scheme&, const Reduction&, const Steering&);
  /// Returns the error that each lane brings.
  LaneRow (*add_block)(const ModelRequest&, const LaneBlock&, LaneSum&);
  /// The scheme and the reduction must outlive it.
  DirectModel (*direct_model)(const Scheme&, const Reduction&) = nullptr;
};

const FamilyModels& family_models(SchemeType type, VectorPath path);

/// A mixture in floating point, with every conversion error recorded. The mixture must outlive it.
class SchemeLanes {
 public:
  SchemeLanes(const Workplace& workplace, const Reduction& reduction);

  /// Lanes of one family with equally many sums of parts.
  struct Group {
    struct Member {
      Lane lane;
      std::vector<std::size_t> places;  ///< Of each of its sums, in `curves`.
    };
    const FamilyModels* family;
    std::size_t sum_count;
    std::size_t terms = 1;  ///< Of the longest f.
    std::vector<Member> members = {};
    std::vector<std::span<const CellCurves>> curves = {};  ///< The parts of each sum. Lanes may share one.
  };

  std::vector<Group> groups;
  std::vector<DirectModel> direct;
  bool has_formula;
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
