#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/numeric/enclosure.hpp"
#include "base/numeric/polynomial.hpp"
#include "base/support/control.hpp"
#include "base/support/errors.hpp"

namespace cutdensity {

/// A polynomial in u itself, on [from, to].
struct Piece {
  Exact from;
  Exact to;
  Polynomial polynomial;

  static Piece linear(const Exact& from, const Exact& to, const Exact& at_from, const Exact& at_to);
  friend bool operator==(const Piece&, const Piece&) = default;
};

/// An error in one entry of a list: a piece of a density, or a scheme of a mixture.
class EntryError : public InputError {
 public:
  EntryError(std::size_t index, const std::string& cause) : InputError(cause), index_(index) {}
  [[nodiscard]] std::size_t index() const { return index_; }

 private:
  std::size_t index_;
};

/// A mass or a sum is too far from what it should be.
class MassError : public InputError {
 public:
  using InputError::InputError;
};

/// At a jump, the limit from this side.
enum class Side { left, right };

/// Sums of input numbers may be this long. Unrelated denominators would otherwise grow without end.
inline constexpr std::size_t kMaxSumBits = std::size_t{1} << 17U;

/// Throws MassError, showing `mass`, unless it is within a relative 1e-5 of `expected`.
void require_close_mass(const std::string& what, const Exact& mass, const Exact& expected);

/// A probability density on [0, 1]. It is nonnegative and its mass is exactly 1: there is no other way to make one.
class ThresholdDensity {
 public:
  /// Uniform on [0, 1].
  ThresholdDensity();
  static ThresholdDensity uniform(const Exact& from, const Exact& to);
  /// The distribution function u^exponent, for an exponent of at least 1. Small integers give a polynomial.
  static ThresholdDensity power(const Exact& exponent);
  /// Pieces in any order, zero in the gaps, divided by their mass. That mass must be close to `mass` if one is
  /// given. A bad range, an overlap or a negative value is an EntryError.
  static ThresholdDensity from_pieces(const std::vector<Piece>& pieces, const std::optional<Exact>& mass = Exact(1),
                                      const Control& control = {});

  /// They tile [0, 1] in order, and neighbours differ. Empty for a power density.
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }
  [[nodiscard]] const std::optional<Exact>& exponent() const { return exponent_; }
  /// The mass that the pieces had as given.
  [[nodiscard]] const Exact& given_mass() const { return given_mass_; }
  /// The distribution function on one piece.
  [[nodiscard]] Polynomial distribution_on(std::size_t piece) const;
  /// Its value where the piece begins.
  [[nodiscard]] const Exact& mass_before(std::size_t piece) const { return mass_before_[piece]; }
  /// b, if this is uniform on [0, b].
  [[nodiscard]] std::optional<Exact> uniform_limit() const;

  // These three need pieces. At 0 and at 1 they look inward.
  [[nodiscard]] std::size_t piece_at(const Exact& u, Side side) const;
  [[nodiscard]] Exact value(const Exact& u, Side side) const;
  [[nodiscard]] Exact distribution(const Exact& u) const;

 private:
  std::vector<Piece> pieces_;
  std::vector<Exact> mass_before_;
  std::optional<Exact> exponent_;
  Exact given_mass_ = 1;
};

}  // namespace cutdensity
