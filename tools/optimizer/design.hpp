// The search's view of a mixture. It works as column generation does: a *column* is one scheme, and a *probe* is one
// constraint, that the density at a point be low.
#pragma once

#include <vector>

#include "verifier/adaptive/regions.hpp"

namespace cutdensity::search {

/// The most stages, ranks or turns of a column that the search moves.
inline constexpr std::size_t kMostParts = 16;

class FormulaKind;

/// What a column is, but for its numbers: a type, and for a formula scheme which formula.
struct Kind {
  SchemeType type = SchemeType::exponential_clocks;
  std::shared_ptr<const FormulaKind> formula = {};

  /// Whether a density near 0 in a last stage or a curve could leave it without a finite cut density.
  [[nodiscard]] bool needs_floor() const;
  friend bool operator==(const Kind&, const Kind&) = default;
};

/// What the search does not move of a turn.
struct Turn {
  std::size_t place = 0;
  bool is_sure = false;  ///< Its chance stays 1.
  friend bool operator==(const Turn&, const Turn&) = default;
};

/// A scheme in floating point. Each part is held as its amount times its density, which is linear in
/// each cell and may jump between cells.
struct Column {
  Kind kind;
  double weight = 0;
  std::vector<double> ends;      ///< Part after part, the values at the left and the right end of each cell.
  std::vector<Turn> turns = {};  ///< One for each part, if they are turns or positions.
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

/// A part is a sum of atoms: the flat block, if its type has one, and a ramp for each other cell end. The masses of
/// all a column's atoms are its shares. The first `free` may have any sum; after those, each run of `group` sums to 1.
/// A turn has one more atom, for the chance that it does not happen. A sure turn adds that to its last ramp.
struct Shape {
  std::size_t atoms;
  std::size_t free;
  std::size_t group;

  [[nodiscard]] std::size_t groups() const { return (atoms - free) / group; }
  /// Scales each group to sum to 1.
  void normalize(std::vector<double>& shares) const;
};

/// The designs that a search may choose from.
class Space {
 public:
  /// For any number of terminals, the schemes in which small coordinates count are constant on the first
  /// `flat_cells` cells, which keeps the reduction to a few dimensions exact.
  Space(std::vector<Exact> knots, std::size_t flat_cells, Terminals terminals);
  static Space even(std::size_t cells, std::size_t flat_cells, Terminals terminals);

  [[nodiscard]] std::size_t cells() const { return widths_.size(); }
  [[nodiscard]] const std::vector<Exact>& knots() const { return knots_; }
  [[nodiscard]] double knot(std::size_t index) const { return places_[index]; }
  [[nodiscard]] double width(std::size_t cell) const { return widths_[cell]; }
  [[nodiscard]] std::uint32_t cell_of(double u) const;
  [[nodiscard]] Terminals terminals() const { return terminals_; }
  [[nodiscard]] bool is_even() const { return is_even_; }
  [[nodiscard]] const Exact& flat_limit() const { return knots_[flat_cells_]; }
  /// Other coordinates below this belong to the rest.
  [[nodiscard]] double least_other() const { return terminals_.is_any() ? places_[flat_cells_] : 0; }
  [[nodiscard]] Plan plan() const { return {terminals_, terminals_.is_any() ? flat_limit() : Exact()}; }

  [[nodiscard]] std::size_t parts(const Column& column) const { return column.ends.size() / (2 * cells()); }
  [[nodiscard]] double mass(const Column& column, std::size_t part) const;
  /// The flat block covers this many ends of a part; 1 means that it is a ramp like the others.
  [[nodiscard]] std::size_t block_size(const Kind& kind) const;
  [[nodiscard]] Shape shape(const Column& column) const;
  [[nodiscard]] std::vector<double> shares_of(const Column& column) const;
  /// The shares are nonnegative, and fit the column's shape.
  void set_shares(Column& column, const double* shares) const;
  /// Turns a gradient by `ends` into one by shares.
  [[nodiscard]] std::vector<double> gradient_by_shares(const Kind& kind, std::span<const Turn> turns,
                                                       std::span<const double> by_ends) const;

  /// The nearest column to one with any values at the cells' ends.
  [[nodiscard]] Column nearest(Column column) const;
  /// Needs a scheme of a Mixture. The first makes a kind of its own for a formula.
  [[nodiscard]] Column column(const Scheme& scheme) const;
  [[nodiscard]] Column column(const Kind& kind, const Scheme& scheme) const;
  /// The probe at these coordinates, which lie in the region's order. Knots are resolved toward `inside`.
  [[nodiscard]] Probe probe(Region region, const std::vector<double>& at, const std::vector<double>& inside) const;

  /// A last Kleinberg-Tardos stage keeps this share in its first atom, so that it finishes and stays provable.
  double least_first_share = 1e-3;

 private:
  [[nodiscard]] double atom_mass(std::size_t block, std::size_t atom) const;
  [[nodiscard]] double floor_of(const Kind& kind, bool is_last) const {
    return (is_last || kind.formula) && kind.needs_floor() ? least_first_share : 0;
  }
  void add_ends(const Part& part, std::vector<double>& ends) const;

  std::vector<Exact> knots_;
  std::vector<double> places_;
  std::vector<double> widths_;
  std::size_t flat_cells_;
  Terminals terminals_;
  bool is_even_ = false;
};

/// Adds `other`, of the same shape, to `column`: the weights add, and the parts are averaged by weight.
void absorb(Column& column, const Column& other);

/// Scales the weights to sum to 1.
void normalize(Design& design);

}  // namespace cutdensity::search
