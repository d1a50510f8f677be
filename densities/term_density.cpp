// The value of a scheme's term at a point.

#include "densities/cut_density.hpp"
#include "densities/formula/integrals.hpp"

namespace cutdensity {
namespace {

/// An enclosure as the end of a bracket. One that grows long is rounded outward.
class Precise {
 public:
  Precise(Enclosure value) : value_(std::move(value)), range_(value_.interval()) {
    static const Exact scale = Exact(2).pow(2 * kDensityBits);
    if (std::max(value_.lower.bits(), value_.upper.bits()) <= 8 * kDensityBits) return;
    value_ = {value_.lower.round(scale, Rounding::down), value_.upper.round(scale, Rounding::up)};
    range_ = value_.interval();
  }
  [[nodiscard]] const Enclosure& value() const { return value_; }
  [[nodiscard]] const Interval& range() const { return range_; }

  friend Precise operator+(const Precise& a, const Precise& b) { return a.value_ + b.value_; }
  friend Precise operator+(const Precise& a, const Interval& b) {
    if (!(b.magnitude() < kInfinity)) return unbounded();
    return a.value_ + Enclosure(Exact::from_double(b.lower()), Exact::from_double(b.upper()));
  }
  friend Precise operator*(const Precise& a, const Precise& b) { return a.value_ * b.value_; }
  friend Precise scaled(const Coefficient& factor, const Precise& x) { return factor.exact * x.value_; }
  friend Precise inverse(const Precise& x) {
    return x.value_.lower.sign() > 0 ? Enclosure(1 / x.value_.upper, 1 / x.value_.lower) : unbounded();
  }
  friend Precise exp(const Precise& x) {
    constexpr std::size_t kLargest = 600;
    const auto at = [](const Exact& y) {
      if (y.sign() <= 0) return exp_minus(-y, kDensityBits);
      return inverse(Precise(exp_minus(y, kDensityBits + 2 * kLargest))).value_;
    };
    return x.value_.upper > kLargest ? unbounded() : Enclosure(at(x.value_.lower).lower, at(x.value_.upper).upper);
  }

 private:
  /// Its range is the whole line, so a bracket drops it.
  static Enclosure unbounded() { return {-power_of_ten(400), power_of_ten(400)}; }

  Enclosure value_;
  Interval range_;
};

using PreciseBracket = Bracket<Precise>;

Polynomial polynomial_for(const Reading& reading, const Scheme& scheme, const Exact& u, Side side) {
  if (reading.curve == Reading::kCoordinate) return {0, 1};
  const ThresholdDensity& density = scheme.parts.at(reading.curve).density;
  Polynomial p = density.distribution_on(density.piece_at(u, side));
  for (std::size_t order = 0; order < reading.derivative; ++order) p = p.derivative();
  return p;
}

/// It holds every coordinate up to `spread` above u, and remembers what was read.
Scene<PreciseBracket>::Coordinate coordinate_at(const Scheme& scheme, const Exact& u, Side side,
                                                const Exact& spread = {}) {
  return [&scheme, u, side, spread, known = std::map<Reading, PreciseBracket>()](const Reading& reading) mutable {
    if (!known.contains(reading)) {
      const Polynomial p = polynomial_for(reading, scheme, u, side);
      Exact steepness;
      for (std::size_t j = 1; j < p.size() && !spread.is_zero(); ++j) steepness += abs(p[j]);
      const Exact value = p(u);
      known[reading] = PreciseBracket(Enclosure(value - steepness * spread, value + steepness * spread));
    }
    return known[reading];
  };
}

/// For any number of terminals it holds for every k from 2^200 on, and so in the limit.
Scene<PreciseBracket> scene_at(const Scheme& scheme, const EdgePoint& point, std::size_t end) {
  const auto number = [](const Exact& x) { return PreciseBracket(Enclosure(x)); };
  const Exact& own = point.at[end];
  // A tie goes as for a single threshold: u1 moves up, and u2 down.
  const auto side_of = [&](const Exact& v, bool is_first) {
    return v > own || (v == own && end == 1 && (is_first || !own.is_zero())) ? Among::above : Among::below;
  };
  Scene<PreciseBracket> scene = {number(1), number(point.terminals.count()),
                                 coordinate_at(scheme, own, EdgePoint::side_of(end))};
  scene.others.push_back(
      {coordinate_at(scheme, point.at[1 - end], EdgePoint::side_of(1 - end)), side_of(point.at[1 - end], end == 1)});
  std::map<Exact, std::int64_t> counts;
  for (std::size_t l = 2; l < point.at.size(); ++l) ++counts[point.at[l]];
  if (point.rest_count() > 0) counts[point.rest_coordinate()] += point.rest_count();
  for (const auto& [v, count] : counts)
    scene.others.push_back({coordinate_at(scheme, v, Side::right), side_of(v, /*is_first=*/false), count});
  if (!point.terminals.is_any()) return scene;

  const Exact many = Exact(2).pow(199);
  for (const Part& part : scheme.parts) {
    if (part.density.pieces().front().to * many <= 1)
      throw InputError("a curve's first piece is too short to take the limit");
  }
  scene.terminals = number(2 * many).up_to({});
  scene.rest = {coordinate_at(scheme, 0, Side::right, 1 / many), number(point.rest()), number(many).up_to({}),
                Among::below};
  return scene;
}

Scene<Stadium> in_intervals(const Scene<PreciseBracket>& scene) {
  const auto ranges = [](const Scene<PreciseBracket>::Coordinate& at) {
    return [&at](const Reading& reading) { return Stadium{at(reading).range()}; };
  };
  Scene<Stadium> rough = {{1.0}, {scene.terminals.range()}, ranges(scene.own)};
  for (const auto& group : scene.others) rough.others.push_back({ranges(group.at), group.side, group.count});
  if (const auto& rest = scene.rest)
    rough.rest = {ranges(rest->at), {rest->total.range()}, {rest->count.range()}, rest->side};
  return rough;
}

}  // namespace

Enclosure term_density(const Scheme& scheme, const EdgePoint& point) {
  constexpr double kAccuracy = 1e-17;
  const Term whole = scheme.traits().term(scheme, point.terminals);
  Enclosure total;
  for (std::size_t end = 0; end < 2; ++end) {
    const Scene<PreciseBracket> scene = scene_at(scheme, point, end);
    const Term term = without_integrals(whole, in_intervals(scene), kAccuracy);
    const PreciseBracket value = evaluate(Program(term, term.root), scene);
    if (!value.lower() || !value.upper()) {
      throw InputError(std::string("a formula has no value at this point: it divides by 0, or is past 1e300") +
                       (point.terminals.is_any() ? ", or a part of it grows with k; give a number of terminals" : ""));
    }
    total = total + Enclosure(value.lower()->value().lower, value.upper()->value().upper);
  }
  return total;
}

}  // namespace cutdensity
