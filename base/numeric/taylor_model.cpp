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

TaylorModel TaylorModel::eliminate(const Elimination& elimination, const Monomials& smaller) const {
  const auto& [variable, value, slack] = elimination;
  const double value_norm = std::abs(value.constant) + value.variation();

  // Horner's rule in the variable. `reach` follows it with absolute values, to bound the rounding, and
  // `steepness` bounds the derivative in the variable on [-1 - slack, 1 + slack].
  TaylorModel result = {&smaller, std::vector<double>(smaller.size()), 0};
  std::vector<double>& c = result.coefficients;
  double reach = 0;
  double steepness = 0;
  for (std::size_t power = basis->degree + 1; power-- > 0;) {
    for (std::size_t i = smaller.start[basis->degree - power]; i-- > 0;) {
      for (std::size_t l = 0; l < smaller.variables; ++l) c[smaller.raised[l][1][i]] += value.slope[l] * c[i];
      c[i] *= value.constant;
    }
    double layer = 0;
    for (std::size_t i = 0, place = 0; i < basis->start[basis->degree + 1 - power]; ++i) {
      if (basis->exponents[i][variable] != 0) continue;
      const double term = coefficients[power == 0 ? i : basis->raised[variable][power][i]];
      c[place++] += term;
      layer += std::abs(term);
    }
    reach = reach * value_norm + layer;
    steepness = steepness * (1 + slack) + static_cast<double>(power) * layer;
  }
  // In each step of the rule a term meets 1 product, and a sum for each variable and for the layer.
  const auto roundings = static_cast<double>(basis->degree * (smaller.variables + 2) + 1);
  result.error = inflate(error + roundings * kRoundoff * reach + slack * steepness);
  return result;
}

}  // namespace cutdensity
