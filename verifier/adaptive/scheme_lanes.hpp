#pragma once

#include <unordered_map>

#include "numeric/quadrature.hpp"
#include "verifier/adaptive/regions.hpp"

namespace cutdensity {

/// Schemes of one type are modelled this many at a time, whatever the processor's vector width.
inline constexpr std::size_t kBlockLanes = 8;
/// The coefficients of a distribution function: a config's densities have degree 16 at most.
inline constexpr std::size_t kMostCurveTerms = 18;

/// The constants of one lane. A lane is a scheme, or one quadrature node of independent thresholds.
enum LaneField : std::size_t {
  kWeight,
  kWeightError,
  kRestSlope,       ///< The rest r adds at least this times r to the sum of F,
  kRestSlopeError,  ///< and at most this times r more, where that is mere rounding,
  kRestExcess,      ///< or this times r more, where F is not linear near 0.
  kLeastSum,        ///< Kleinberg-Tardos: at most the sum of F, with the rest at its least.
  kNode,
  kQuadratureError,  ///< Weighted, and for each unit of f(u1) + f(u2).
  kLaneFields
};

/// The lanes of one type in one region, as blocks of rows of kBlockLanes numbers. A block holds the LaneFields,
/// then f for u1 and u2, then F for each coordinate. Each curve is its coefficients in s, then its error.
struct LaneBlocks {
  std::vector<double> rows;
  std::size_t blocks = 0;
  std::size_t block_rows = 0;
  std::size_t terms = 1;  ///< Of f. F has one more.
  double largest_slope = 0;
  bool has_excess = false;

  [[nodiscard]] std::size_t density_row(std::size_t end) const { return kLaneFields + end * (terms + 1); }
  [[nodiscard]] std::size_t distribution_row(std::size_t l) const { return density_row(2) + l * (terms + 2); }
};

/// A mixture in floating point, with every conversion error recorded.
class SchemeLanes {
 public:
  SchemeLanes(const Mixture& mixture, const Reduction& reduction, const Control& control);

  struct Power {
    Interval weight;
    Interval exponent;
  };
  [[nodiscard]] const Interval& clocks() const { return clocks_; }
  [[nodiscard]] const std::vector<Power>& powers() const { return powers_; }
  /// False if some number is too large or too small for the error analysis.
  [[nodiscard]] bool usable() const { return usable_; }

  /// One thread's copy of the lanes of its current region.
  class Gathered {
   public:
    explicit Gathered(const SchemeLanes& lanes) : lanes_(lanes) {}
    void move_to(const Region& region);
    const LaneBlocks& operator[](SchemeType type) const { return blocks_[static_cast<std::size_t>(type)]; }

   private:
    const std::vector<double>& curves_in(std::uint32_t cell);

    const SchemeLanes& lanes_;
    Region region_;
    std::array<LaneBlocks, kSchemeTypes.size()> blocks_;
    std::unordered_map<std::uint32_t, std::vector<double>> cache_;
  };

 private:
  struct LocalPiece {
    std::uint32_t first_cell;
    std::uint32_t end_cell;
    Interval centre;
    Interval radius;
    IntervalPolynomial density;  ///< Both in the piece's own coordinate in [-1, 1].
    IntervalPolynomial distribution;
  };
  struct Source {
    std::vector<LocalPiece> pieces;
    std::vector<std::array<double, kLaneFields>> lanes;
    std::size_t offset = 0;  ///< Of its f and F among a cell's curves.
  };
  struct Family {
    std::vector<Source> sources;
    std::size_t terms = 1;
  };

  void add_pieces(const Scheme& scheme, Source& source);
  void add_lanes(const Scheme& scheme, Source& source);
  [[nodiscard]] std::vector<double> curves_in(std::uint32_t cell) const;
  [[nodiscard]] static const LocalPiece& piece_in(const Source& source, std::uint32_t cell);

  const Reduction& reduction_;
  std::array<Family, kSchemeTypes.size()> families_;
  std::size_t cell_size_ = 0;
  Interval clocks_;
  std::vector<Power> powers_;
  std::vector<Quadrature> rules_;
  bool usable_ = true;
};

}  // namespace cutdensity
