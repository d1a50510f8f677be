#include "base/numeric/ranged_model.hpp"

namespace cutdensity {

RangedModel::RangedModel(const Monomials& basis, const Interval& constant)
    : model_{&basis, std::vector<double>(basis.size()), constant.radius()},
      range_(constant),
      norm_(std::abs(constant.midpoint())) {
  model_.coefficients[0] = constant.midpoint();
}

RangedModel::RangedModel(TaylorModel model, const Interval& range) : model_(std::move(model)), range_(range) {
  double variation = 0;
  for (std::size_t i = 1; i < model_.coefficients.size(); ++i) variation += std::abs(model_.coefficients[i]);
  const double radius = inflate(variation + model_.error);
  if (!is_whole_line(range)) range_ = meet(range, Interval(-radius, radius) + model_.coefficients[0]);
  norm_ = inflate(variation + std::abs(model_.coefficients[0]));
  if (!(model_.error < range_.radius() && norm_ < kInfinity) || is_whole_line(range)) *this = {*model_.basis, range_};
}

RangedModel operator+(const RangedModel& a, const RangedModel& b) {
  TaylorModel sum = a.model_;
  for (std::size_t i = 0; i < sum.coefficients.size(); ++i) sum.coefficients[i] += b.model_.coefficients[i];
  sum.error = inflate(a.model_.error + b.model_.error + kRoundoff * (a.norm_ + b.norm_));
  return {std::move(sum), plus(a.range_, b.range_)};
}

RangedModel operator+(RangedModel a, const Interval& b) {
  a.model_.add(0, 0, b);
  return {std::move(a.model_), plus(a.range_, b)};
}

RangedModel scaled(const Coefficient& factor, const RangedModel& x) {
  const double middle = factor.range.midpoint();
  TaylorModel product = x.model_;
  for (double& c : product.coefficients) c *= middle;
  product.error = inflate(factor.range.magnitude() * x.model_.error +
                          (factor.range.radius() + kRoundoff * std::abs(middle)) * x.norm_);
  return {std::move(product), times(factor.range, x.range_)};
}

// A monomial of degree d has at most 2^d divisors, so a term meets 1 product and fewer sums than that.
RangedModel operator*(const RangedModel& a, const RangedModel& b) {
  const auto zeros = [](const RangedModel& x) {
    return std::count(x.model_.coefficients.begin(), x.model_.coefficients.end(), 0.0);
  };
  const bool swaps = zeros(a) < zeros(b);
  const double* sparse = (swaps ? b : a).model_.coefficients.data();
  const double* dense = (swaps ? a : b).model_.coefficients.data();
  const Monomials& basis = *a.model_.basis;
  TaylorModel product = {&basis, std::vector<double>(basis.size()), 0};
  double too_high = 0;  // The norm of the dense terms that a term of degree d takes past the degree.
  for (std::size_t d = 0; d <= basis.degree; ++d) {
    const std::size_t room = basis.start[basis.degree + 1 - d];
    for (std::size_t j = room; d > 0 && j < basis.start[basis.degree + 2 - d]; ++j) too_high += std::abs(dense[j]);
    for (std::size_t i = basis.start[d]; i < basis.start[d + 1]; ++i) {
      if (sparse[i] == 0) continue;
      for (std::size_t j = 0; j < room; ++j) product.coefficients[basis.product[i][j]] += sparse[i] * dense[j];
      product.error += std::abs(sparse[i]) * too_high;
    }
  }
  product.error = inflate(product.error + a.model_.error * (b.norm_ + b.model_.error) + a.norm_ * b.model_.error +
                          std::ldexp(kRoundoff, static_cast<int>(basis.degree)) * a.norm_ * b.norm_);
  return {std::move(product), times(a.range_, b.range_)};
}

/// series(centre, j) encloses the j-th Taylor coefficient, and for j past the degree the factor of the remainder.
template <class Series>
RangedModel RangedModel::composed(const Series& series, const Interval& range) const {
  const Monomials& basis = *model_.basis;
  if (!(range.magnitude() + range_.magnitude() < kInfinity)) return {basis, range};
  const double centre = std::clamp(model_.coefficients[0], range_.lower(), range_.upper());
  const RangedModel step = *this + Interval(-centre);
  RangedModel sum(basis, series(centre, basis.degree));
  Interval remainder = series(centre, basis.degree + 1) * step.range_;
  for (std::size_t j = basis.degree; j-- > 0; remainder *= step.range_) sum = step * sum + series(centre, j);
  sum.model_.error = step_up(sum.model_.error + remainder.magnitude());
  return {std::move(sum.model_), range};
}

// The geometric series leaves exactly (-step / centre)^(degree + 1) / x.
RangedModel inverse(const RangedModel& x) {
  const Interval range = inverse(x.range_);
  return x.composed(
      [&](double centre, std::size_t j) {
        Interval term = j > x.model_.basis->degree ? range : Interval(1) / centre;
        for (; j > 0; --j) term = term / -centre;
        return term;
      },
      range);
}

RangedModel exp(const RangedModel& x) {
  const Interval range = exp(x.range_);
  return x.composed(
      [&](double centre, std::size_t j) {
        Interval term = j > x.model_.basis->degree ? range : exp(Interval(centre));
        for (; j > 1; --j) term = term / static_cast<double>(j);
        return term;
      },
      range);
}

}  // namespace cutdensity
