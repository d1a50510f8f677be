#include "tools/explanation/segments.hpp"

#include <numeric>

namespace cutdensity {
namespace {

Direction either_direction(Random& random) { return random.below(2) == 0 ? Direction::rising : Direction::falling; }

}  // namespace

SegmentMaker::SegmentMaker(const std::vector<Exact>& knots, std::size_t strips, Terminals terminals)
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

std::size_t SegmentMaker::strip_of(std::int64_t twice) const {
  return static_cast<std::size_t>(std::upper_bound(edges_.begin() + 1, edges_.end() - 1, twice / 2) - edges_.begin() -
                                  1);
}

double SegmentMaker::width(std::size_t strip) const {
  return static_cast<double>(edges_[strip + 1] - edges_[strip]) / kWholeUnits;
}

void SegmentMaker::sweep(Segment& segment, std::size_t end, std::size_t strip, Direction direction) const {
  const bool rises = direction == Direction::rising;
  segment.from[end] = edges_[strip + (rises ? 0 : 1)];
  segment.to[end] = edges_[strip + (rises ? 1 : 0)];
  segment.sweeps.at(end) = true;
}

Segment SegmentMaker::through(std::size_t strip) const {
  Segment segment = {std::max<std::size_t>(2, terminals_.count())};
  sweep(segment, 0, strip, Direction::rising);
  segment.from[1] = kWholeUnits - segment.from[0];
  segment.to[1] = kWholeUnits - segment.to[0];
  return segment;
}

std::optional<Segment> SegmentMaker::near(const std::vector<double>& point, Random& random) const {
  Segment segment = {terminals_.is_any() ? std::min<std::size_t>(9, point.size()) : terminals_.count()};
  for (std::size_t l = 0; l < std::min(segment.count, point.size()); ++l)
    segment.from[l] = segment.to[l] = std::llround(std::clamp(point[l], 0.0, 1.0) * kWholeUnits);
  for (std::size_t end = 0; end < 2; ++end) {
    const auto aside = static_cast<std::int64_t>(random.below(2) * 400) - 200;
    if (random.below(4) != 0) sweep(segment, end, strip_of(segment.twice(end) + aside), either_direction(random));
  }
  return balanced(segment, random);
}

// The density is highest at knots and ties, so many changes lead to one.
void SegmentMaker::change_one(Segment& segment, std::size_t l, Random& random) const {
  const std::size_t choice = random.below(10);
  const double size = random.uniform();
  const double step = std::pow(size, 4) * (random.below(2) == 0 ? -0.2 : 0.2) * kWholeUnits;
  std::int64_t target = segment.twice(l) / 2 + std::llround(step);
  const std::int64_t aside = random.below(2) == 0 ? -2 : 2;
  const std::size_t strip = strip_of(segment.twice(l));
  const auto above = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, segment.twice(l) / 2);
  if (choice < 2) target = *(above - static_cast<std::ptrdiff_t>(choice)) + aside;
  if (choice == 2) target = edges_[strip + (aside > 0 ? 1 : 0)] + aside;
  if (choice == 3) target = segment.twice(l) / 2;
  target = std::clamp<std::int64_t>(target, 0, kWholeUnits);
  const std::size_t other = random.below(2);
  if (choice == 4 && other != l) {
    segment.from[l] = segment.from[other];
    segment.to[l] = segment.to[other];
    if (l < 2) segment.sweeps.at(l) = segment.sweeps.at(other);
  } else if (l < 2 && random.below(6) != 0) {
    sweep(segment, l, strip_of(2 * target), either_direction(random));
  } else {
    segment.from[l] = segment.to[l] = target;
    if (l < 2) segment.sweeps.at(l) = false;
  }
}

std::optional<Segment> SegmentMaker::changed(Segment segment, Random& random) const {
  if (terminals_.is_any() && random.below(12) == 0) {
    if (segment.count < 9 && random.below(2) == 0) {
      change_one(segment, segment.count++, random);
    } else if (segment.count > 2) {
      --segment.count;
      segment.from[segment.count] = segment.to[segment.count] = 0;
    }
  }
  const Segment old = segment;
  const std::size_t mover = random.below(2) == 0 ? random.below(2) : random.below(segment.count);
  change_one(segment, mover, random);
  const bool ties_follow = random.below(3) != 0;
  for (std::size_t l = 0; l < segment.count && ties_follow; ++l) {
    if (old.twice(l) != old.twice(mover)) continue;
    segment.from[l] = segment.from[mover];
    segment.to[l] = segment.to[mover];
    if (l < 2) segment.sweeps.at(l) = mover < 2 && segment.sweeps.at(mover);
  }
  return balanced(segment, random);
}

std::optional<Segment> SegmentMaker::balanced(Segment segment, Random& random) const {
  const auto left = [](const Segment::Place& place) {
    return kWholeUnits - std::accumulate(place.begin(), place.end(), std::int64_t{0});
  };
  const bool fits = terminals_.is_any() ? std::min(left(segment.from), left(segment.to)) >= 0
                                        : left(segment.from) == 0 && left(segment.to) == 0;
  if (fits && random.below(8) != 0) return segment;
  const std::size_t payer = random.below(segment.count);
  if (payer < 2 && terminals_.is_any() && segment.sweeps.at(payer)) {
    const std::int64_t room =
        std::min(left(segment.from), left(segment.to)) + std::max(segment.from[payer], segment.to[payer]);
    const std::size_t beyond = strip_of(2 * std::max<std::int64_t>(room, 0));
    if (beyond == 0) return std::nullopt;
    sweep(segment, payer, beyond - 1, segment.from[payer] < segment.to[payer] ? Direction::rising : Direction::falling);
    return std::min(left(segment.from), left(segment.to)) >= 0 ? std::optional(segment) : std::nullopt;
  }
  segment.from[payer] += left(segment.from);
  segment.to[payer] += left(segment.to);
  const auto [low, high] = std::minmax(segment.from[payer], segment.to[payer]);
  // The search looks at a segment's middle, so an end must not pass a jump.
  if (low < 0 ||
      (payer < 2 && low < high && high <= kWholeUnits && *std::upper_bound(knots_.begin(), knots_.end(), low) < high))
    return std::nullopt;
  const std::size_t strip = strip_of(low + high);
  if (payer < 2) segment.sweeps.at(payer) = low == edges_[strip] && high == edges_[strip + 1];
  return segment;
}

}  // namespace cutdensity
