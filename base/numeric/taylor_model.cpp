#include "base/numeric/taylor_model.hpp"

namespace cutdensity {

double TaylorModel::norm() const {
  double sum = 0;
  for (const double c : coefficients) sum += std::abs(c);
  return sum;
}

double TaylorModel::approximate(const PerVariable& t, std::vector<double>& scratch) const {
  scratch.resize(coefficients.size());
  scratch[0] = 1;
  double sum = 0;
  for (std::size_t i = 1; i < coefficients.size(); ++i) {
    scratch[i] = scratch[basis->factor[i].from] * t[basis->factor[i].to];
    sum += coefficients[i] * scratch[i];
  }
  return sum + coefficients[0];
}

void TaylorModel::add(std::size_t variable, std::size_t power, const Interval& value) {
  double& c = coefficients[power == 0 ? 0 : basis->raised[variable][power][0]];
  const Interval sum = value + c;
  c = sum.midpoint();
  error = step_up(error + sum.radius());
}

// An old coefficient reaches a new one through at most `degree` products and twice as many sums, and with absolute
// values throughout, the new norm would be at most the old one. The old constant meets one sum only.
void TaylorModel::zoom(std::size_t variable, double centre, double radius, double norm_bound) {
  double* c = coefficients.data();
  const double varying = std::max(0.0, norm_bound - std::abs(c[0]));
  for (const Monomials::Step& step : basis->shift[variable]) c[step.to] += centre * c[step.from];
  std::array<double, kMaxDegree + 1> powers = {1};
  for (std::size_t j = 1; j <= basis->degree; ++j) powers[j] = powers[j - 1] * radius;
  const Monomials::Exponents* exponents = basis->exponents.data();
  for (std::size_t i = 1, size = coefficients.size(); i < size; ++i) c[i] *= powers[exponents[i][variable]];
  error = step_up(error + inflate(kRoundoff * (norm_bound + static_cast<double>(3 * basis->degree + 1) * varying)));
}

// A coefficient gets at most two products, and each is added: a term meets 3 roundings.
void TaylorModel::add_zero(const AffineModel& zero, const PerVariable& factors) {
  const double old_norm = norm();
  double size = 0;
  for (std::size_t j = 0; j < basis->variables; ++j) {
    size += std::abs(factors[j]);
    coefficients[1 + j] += factors[j] * zero.value.constant;
    for (std::size_t l = 0; l < basis->variables; ++l)
      coefficients[basis->raised[l][1][1 + j]] += factors[j] * zero.value.slope[l];
  }
  const double added = size * (std::abs(zero.value.constant) + zero.value.variation());
  error = inflate(error + size * zero.error + 3 * kRoundoff * (old_norm + added));
}

}  // namespace cutdensity
