#include "tools/explanation/strokes.hpp"

#include <numeric>

namespace cutdensity {

StrokeMaker::StrokeMaker(const std::vector<Exact>& knots, std::size_t strips, Terminals terminals)
    : terminals_(terminals) {
  // Knots that crowd together are thinned out. The checker cuts a segment at those that it crosses.
  const std::int64_t width = kWholeUnits / static_cast<std::int64_t>(strips);
  for (const Exact& knot : knots) {
    const std::int64_t place = (knot * kWholeUnits).round(1, Rounding::nearest).to_integer();
    if (knots_.empty() || (place - knots_.back() > width / 2 && kWholeUnits - place > width / 2))
      knots_.push_back(place);
  }
  knots_.push_back(kWholeUnits);
  for (std::size_t i = 0; i + 1 < knots_.size(); ++i) {
    const std::int64_t length = knots_[i + 1] - knots_[i];
    const std::int64_t parts = std::max<std::int64_t>(1, (length + width / 2) / width);
    for (std::int64_t part = 0; part < parts; ++part) edges_.push_back(knots_[i] + length * part / parts);
  }
  edges_.push_back(kWholeUnits);
}

std::size_t StrokeMaker::strip_of(std::int64_t twice) const {
  return static_cast<std::size_t>(std::upper_bound(edges_.begin() + 1, edges_.end() - 1, twice / 2) - edges_.begin() -
                                  1);
}

double StrokeMaker::width(std::size_t strip) const {
  return static_cast<double>(edges_[strip + 1] - edges_[strip]) / kWholeUnits;
}

void StrokeMaker::sweep(Stroke& stroke, std::size_t end, std::size_t strip, bool rises) const {
  stroke.from[end] = edges_[strip + (rises ? 0 : 1)];
  stroke.to[end] = edges_[strip + (rises ? 1 : 0)];
  stroke.sweeps.at(end) = true;
}

Stroke StrokeMaker::through(std::size_t strip) const {
  Stroke stroke = {std::max<std::size_t>(2, terminals_.count())};
  sweep(stroke, 0, strip, true);
  stroke.from[1] = kWholeUnits - stroke.from[0];
  stroke.to[1] = kWholeUnits - stroke.to[0];
  return stroke;
}

std::optional<Stroke> StrokeMaker::near(const std::vector<double>& point, Random& random) const {
  Stroke stroke = {terminals_.is_any() ? std::min<std::size_t>(9, point.size()) : terminals_.count()};
  for (std::size_t l = 0; l < std::min(stroke.count, point.size()); ++l)
    stroke.from[l] = stroke.to[l] = std::llround(std::clamp(point[l], 0.0, 1.0) * kWholeUnits);
  for (std::size_t end = 0; end < 2; ++end) {
    const auto aside = static_cast<std::int64_t>(random.below(2) * 400) - 200;
    if (random.below(4) != 0) sweep(stroke, end, strip_of(stroke.twice(end) + aside), random.below(2) == 0);
  }
  return balanced(stroke, random);
}

// The density is highest at knots and ties, so many changes lead to one.
void StrokeMaker::change_one(Stroke& stroke, std::size_t l, Random& random) const {
  const std::size_t choice = random.below(10);
  const double size = random.uniform();
  const double step = std::pow(size, 4) * (random.below(2) == 0 ? -0.2 : 0.2) * kWholeUnits;
  std::int64_t target = stroke.twice(l) / 2 + std::llround(step);
  const std::int64_t aside = random.below(2) == 0 ? -2 : 2;
  const std::size_t strip = strip_of(stroke.twice(l));
  const auto above = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, stroke.twice(l) / 2);
  if (choice < 2) target = *(above - static_cast<std::ptrdiff_t>(choice)) + aside;
  if (choice == 2) target = edges_[strip + (aside > 0 ? 1 : 0)] + aside;
  if (choice == 3) target = stroke.twice(l) / 2;
  target = std::clamp<std::int64_t>(target, 0, kWholeUnits);
  const std::size_t other = random.below(2);
  if (choice == 4 && other != l) {
    stroke.from[l] = stroke.from[other];
    stroke.to[l] = stroke.to[other];
    if (l < 2) stroke.sweeps.at(l) = stroke.sweeps.at(other);
  } else if (l < 2 && random.below(6) != 0) {
    sweep(stroke, l, strip_of(2 * target), random.below(2) == 0);
  } else {
    stroke.from[l] = stroke.to[l] = target;
    if (l < 2) stroke.sweeps.at(l) = false;
  }
}

std::optional<Stroke> StrokeMaker::changed(Stroke stroke, Random& random) const {
  if (terminals_.is_any() && random.below(12) == 0) {
    if (stroke.count < 9 && random.below(2) == 0) {
      change_one(stroke, stroke.count++, random);
    } else if (stroke.count > 2) {
      --stroke.count;
      stroke.from[stroke.count] = stroke.to[stroke.count] = 0;
    }
  }
  const Stroke old = stroke;
  const std::size_t mover = random.below(2) == 0 ? random.below(2) : random.below(stroke.count);
  change_one(stroke, mover, random);
  const bool ties_follow = random.below(3) != 0;
  for (std::size_t l = 0; l < stroke.count && ties_follow; ++l) {
    if (old.twice(l) != old.twice(mover)) continue;
    stroke.from[l] = stroke.from[mover];
    stroke.to[l] = stroke.to[mover];
    if (l < 2) stroke.sweeps.at(l) = mover < 2 && stroke.sweeps.at(mover);
  }
  return balanced(stroke, random);
}

std::optional<Stroke> StrokeMaker::balanced(Stroke stroke, Random& random) const {
  const auto left = [](const Stroke::Place& place) {
    return kWholeUnits - std::accumulate(place.begin(), place.end(), std::int64_t{0});
  };
  const bool fits = terminals_.is_any() ? std::min(left(stroke.from), left(stroke.to)) >= 0
                                        : left(stroke.from) == 0 && left(stroke.to) == 0;
  if (fits && random.below(8) != 0) return stroke;
  const std::size_t payer = random.below(stroke.count);
  if (payer < 2 && terminals_.is_any() && stroke.sweeps.at(payer)) {
    const std::int64_t room =
        std::min(left(stroke.from), left(stroke.to)) + std::max(stroke.from[payer], stroke.to[payer]);
    const std::size_t beyond = strip_of(2 * std::max<std::int64_t>(room, 0));
    if (beyond == 0) return std::nullopt;
    sweep(stroke, payer, beyond - 1, stroke.from[payer] < stroke.to[payer]);
    return std::min(left(stroke.from), left(stroke.to)) >= 0 ? std::optional(stroke) : std::nullopt;
  }
  stroke.from[payer] += left(stroke.from);
  stroke.to[payer] += left(stroke.to);
  const auto [low, high] = std::minmax(stroke.from[payer], stroke.to[payer]);
  // The search looks at a stroke's middle, so an end must not pass a jump.
  if (low < 0 ||
      (payer < 2 && low < high && high <= kWholeUnits && *std::upper_bound(knots_.begin(), knots_.end(), low) < high))
    return std::nullopt;
  const std::size_t strip = strip_of(low + high);
  if (payer < 2) stroke.sweeps.at(payer) = low == edges_[strip] && high == edges_[strip + 1];
  return stroke;
}

}  // namespace cutdensity
