#pragma once

#include <vector>

#include "verifier/adaptive/regions.hpp"

namespace cutdensity::search {

/// A scheme in floating point. Its density is linear in each cell and may jump between cells.
struct Column {
  SchemeType type = SchemeType::exponential_clocks;
  double weight = 0;
  std::vector<double> ends;  ///< The density at the left and the right end of each cell.
};

/// A mixture as the search holds it. Nothing about it is trusted.
using Design = std::vector<Column>;

/// A point of the working set, on a definite side of every jump.
struct Probe {
  Region region;
  PerVariable along = {};  ///< From 0 to 1 in each coordinate's cell.
  double rest = 0;
  double multiplier = 0;  ///< Its share of the worst-case measure.
  int idle = 0;           ///< Rounds since that share was last above 0.
};

/// The designs that a search may choose from.
class Space {
 public:
  /// For any number of terminals, Kleinberg-Tardos and independent-threshold densities are constant on the first
  /// `flat_cells` cells, which keeps the reduction to a few dimensions exact.
  Space(std::vector<Exact> knots, std::size_t flat_cells, Terminals terminals);
  static Space even(std::size_t cells, std::size_t flat_cells, Terminals terminals);

  [[nodiscard]] std::size_t cells() const { return widths_.size(); }
  [[nodiscard]] const std::vector<Exact>& knots() const { return knots_; }
  [[nodiscard]] double knot(std::size_t index) const { return places_[index]; }
  [[nodiscard]] double width(std::size_t cell) const { return widths_[cell]; }
  [[nodiscard]] Terminals terminals() const { return terminals_; }
  [[nodiscard]] bool is_even() const { return is_even_; }
  [[nodiscard]] const Exact& flat_limit() const { return knots_[flat_cells_]; }
  [[nodiscard]] Exact alpha() const { return terminals_.is_any() ? flat_limit() : Exact(); }

  /// A density is a mixture of atoms: the flat block, if its type has one, and a ramp for each other cell end.
  /// The block covers this many entries of `ends`; 1 means that it is a ramp like the others.
  [[nodiscard]] std::size_t block_size(SchemeType type) const;
  [[nodiscard]] std::size_t atoms(SchemeType type) const { return 2 * cells() - block_size(type) + 1; }
  [[nodiscard]] std::vector<double> shares_of(const Column& column) const;
  /// The shares are nonnegative and sum to 1.
  void set_shares(Column& column, const double* shares) const;
  /// Turns a gradient by `ends` into one by shares.
  void gradient_by_shares(SchemeType type, const double* by_ends, double* by_shares) const;

  /// The nearest column to a density given by its values at the cells' ends.
  [[nodiscard]] Column column(SchemeType type, double weight, std::vector<double> ends) const;
  [[nodiscard]] Column column(const Scheme& scheme) const;
  /// The probe at these coordinates, which lie in the region's order. Knots are resolved toward `inside`.
  [[nodiscard]] Probe probe(Region region, const std::vector<double>& at, const std::vector<double>& inside) const;

  /// Kleinberg-Tardos densities keep this share in their first atom, so that they finish and stay provable.
  double least_first_share = 1e-3;

 private:
  [[nodiscard]] double atom_mass(SchemeType type, std::size_t atom) const;
  [[nodiscard]] double floor_of(SchemeType type) const {
    return type == SchemeType::kleinberg_tardos ? least_first_share : 0;
  }

  std::vector<Exact> knots_;
  std::vector<double> places_;
  std::vector<double> widths_;
  std::size_t flat_cells_;
  Terminals terminals_;
  bool is_even_ = false;
};

/// Adds `other` to `column`: the weights add, and the densities are averaged by weight.
void absorb(Column& column, const Column& other);

/// Scales the weights to sum to 1.
void normalize(Design& design);

}  // namespace cutdensity::search
