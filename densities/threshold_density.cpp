#include "densities/threshold_density.hpp"

#include <numeric>

namespace cutdensity {
namespace {

std::string shown(const Exact& x) {
  const std::string text = x.text();
  return text.size() <= 24 || abs(x) < Exact(1, 1000000) ? text.substr(0, 80) : x.decimal(12, Rounding::nearest);
}

std::string shown(const Piece& piece) { return "[" + shown(piece.from) + ", " + shown(piece.to) + "]"; }

void require_range(const Exact& from, const Exact& to, std::size_t index) {
  const std::string range = shown(Piece{from, to, {}});
  if (from < 0 || to > 1 || from > 1 || to < 0) throw EntryError(index, "the range " + range + " lies outside [0, 1]");
  if (from >= to) throw EntryError(index, "the range " + range + " is empty: it needs from < to");
}

/// From the piece's start. For a line, as nearly all pieces are, that is the width times the value in the middle.
Exact integral_of(const Piece& piece, const Exact& to) {
  if (piece.polynomial.size() > 2) return piece.polynomial.integral(piece.from, to);
  return (to - piece.from) * piece.polynomial((piece.from + to) / 2);
}

void append_merging(std::vector<Piece>& tiling, Piece piece) {
  if (piece.from == piece.to) return;
  if (!tiling.empty() && tiling.back().polynomial == piece.polynomial) {
    tiling.back().to = piece.to;
  } else {
    tiling.push_back(std::move(piece));
  }
}

}  // namespace

Piece Piece::linear(const Exact& from, const Exact& to, const Exact& at_from, const Exact& at_to) {
  const Exact slope = from == to ? Exact() : (at_to - at_from) / (to - from);
  return {from, to, {at_from - slope * from, slope}};
}

void require_close_mass(const std::string& what, const Exact& mass, const Exact& expected) {
  if (mass.sign() > 0 && abs(mass - expected) * 100000 <= expected) return;
  throw MassError(what + " " + shown(mass) + ", but should be " + shown(expected) +
                  " (only a relative miss of 1e-5 or less is rescaled)");
}

ThresholdDensity::ThresholdDensity() : pieces_{{0, 1, {1}}}, mass_before_(1) {}

ThresholdDensity ThresholdDensity::uniform(const Exact& from, const Exact& to) {
  require_range(from, to, 0);
  return from_pieces({{from, to, {1 / (to - from)}}});
}

ThresholdDensity ThresholdDensity::power(const Exact& exponent) {
  if (exponent < 1) throw InputError("the power must be at least 1, not " + shown(exponent));
  if (exponent.is_integer() && exponent <= 17) {
    std::vector<Exact> monomial(static_cast<std::size_t>(exponent.to_integer()));
    monomial.back() = exponent;
    return from_pieces({{0, 1, Polynomial(monomial)}});
  }
  ThresholdDensity density;
  density.pieces_.clear();
  density.exponent_ = exponent;
  return density;
}

ThresholdDensity ThresholdDensity::from_pieces(const std::vector<Piece>& pieces, const std::optional<Exact>& mass,
                                               const Control& control) {
  std::vector<std::size_t> order(pieces.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return pieces[a].from < pieces[b].from; });

  ThresholdDensity density;
  density.pieces_.clear();
  const Piece* last = nullptr;
  for (const std::size_t index : order) {
    control.throw_if_stopped();
    const Piece& piece = pieces[index];
    if (piece.from.sign() < 0 || piece.from >= piece.to || piece.to > 1) require_range(piece.from, piece.to, index);
    if (last != nullptr && piece.from < last->to)
      throw EntryError(index, "the pieces " + shown(*last) + " and " + shown(piece) + " overlap");
    if (const auto u = find_negative(piece.polynomial, piece.from, piece.to)) {
      throw EntryError(index,
                       "the density is negative at u = " + shown(*u) + ", where it is " + shown(piece.polynomial(*u)));
    }
    append_merging(density.pieces_, {last != nullptr ? last->to : Exact(), piece.from, {}});
    append_merging(density.pieces_, piece);
    last = &piece;
  }
  append_merging(density.pieces_, {last != nullptr ? last->to : Exact(), 1, {}});

  Exact total;
  density.mass_before_.clear();
  for (const Piece& piece : density.pieces_) {
    density.mass_before_.push_back(total);
    total += integral_of(piece, piece.to);
    if (total.bits() > kMaxSumBits)
      throw InputError("the mass is too large a number: past the limit of 131072 bits for a sum");
  }
  if (mass) require_close_mass("the density's mass is", total, *mass);
  if (total.is_zero()) throw InputError("the density's mass is 0");
  density.given_mass_ = total;
  if (total != 1) {
    const Exact scale = 1 / total;
    for (Piece& piece : density.pieces_) {
      control.throw_if_stopped();
      piece.polynomial = scale * piece.polynomial;
    }
    for (Exact& before : density.mass_before_) before *= scale;
  }
  return density;
}

Polynomial ThresholdDensity::distribution_on(std::size_t piece) const {
  const Polynomial primitive = pieces_[piece].polynomial.antiderivative();
  return primitive + Polynomial{mass_before_[piece] - primitive(pieces_[piece].from)};
}

std::optional<Exact> ThresholdDensity::uniform_limit() const {
  if (pieces_.empty() || pieces_.size() > 2 || pieces_[0].polynomial.size() != 1) return std::nullopt;
  if (pieces_.size() == 2 && !pieces_[1].polynomial.is_zero()) return std::nullopt;
  return pieces_[0].to;
}

std::size_t ThresholdDensity::piece_at(const Exact& u, Side side) const {
  if (pieces_.empty()) throw std::logic_error("a power density has no pieces");
  const auto found = std::partition_point(pieces_.begin(), pieces_.end() - 1, [&](const Piece& piece) {
    return side == Side::left ? piece.to < u : piece.to <= u;
  });
  return static_cast<std::size_t>(found - pieces_.begin());
}

Exact ThresholdDensity::value(const Exact& u, Side side) const { return pieces_[piece_at(u, side)].polynomial(u); }

Exact ThresholdDensity::distribution(const Exact& u) const {
  const std::size_t index = piece_at(u, Side::left);
  return mass_before_[index] + integral_of(pieces_[index], u);
}

}  // namespace cutdensity
