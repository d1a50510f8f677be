#include "tools/rounding/threshold_sampler.hpp"

namespace cutdensity {

ThresholdSampler::ThresholdSampler(const ThresholdDensity& density)
    : power_(density.exponent().value_or(0).approximate()) {
  double mass = 0;
  for (const Piece& piece : density.pieces()) {
    if (piece.polynomial.is_zero()) continue;
    const Exact width = piece.to - piece.from;
    const Polynomial local = piece.polynomial.substituted(piece.from, width);
    Stretch stretch = {piece.from.approximate(), width.approximate(), mass, {}};
    for (std::size_t j = 0; j < std::max<std::size_t>(local.size(), 2); ++j) {
      stretch.mass_up_to.push_back((local[j] * width / (j + 1)).approximate());
      mass += stretch.mass_up_to.back();
    }
    stretches_.push_back(std::move(stretch));
  }
}

double ThresholdSampler::operator()(Random& random) const {
  const double draw = random.uniform();
  if (stretches_.empty()) return std::pow(draw, 1 / power_);
  const Stretch& stretch = *(std::partition_point(stretches_.begin(), stretches_.end(),
                                                  [draw](const Stretch& s) { return s.mass_before < draw; }) -
                             1);
  const double wanted = draw - stretch.mass_before;
  const std::vector<double>& c = stretch.mass_up_to;
  double x = 0.5;
  if (c.size() == 2) {
    x = 2 * wanted / (c[0] + std::sqrt(std::max(0.0, c[0] * c[0] + 4 * c[1] * wanted)));
  } else {
    double step = 0.25;
    for (int halving = 0; halving < 40; ++halving, step /= 2) {
      double mass = 0;
      for (std::size_t j = c.size(); j-- > 0;) mass = (mass + c[j]) * x;
      x += mass < wanted ? step : -step;
    }
  }
  return std::clamp(stretch.from + stretch.width * std::min(x, 1.0), std::numeric_limits<double>::min(), 1.0);
}

}  // namespace cutdensity
