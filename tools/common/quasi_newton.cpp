#include "tools/common/quasi_newton.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

namespace cutdensity {
namespace {

using Vector = std::vector<double>;

double dot(const Vector& a, const Vector& b) {
  double sum = 0;
  const double* x = a.data();
  const double* y = b.data();
  const std::size_t size = a.size();
#pragma omp simd reduction(+ : sum) simdlen(8)
  for (std::size_t i = 0; i < size; ++i) sum += x[i] * y[i];
  return sum;
}

void add_multiple(Vector& to, double factor, const Vector& from) {
  for (std::size_t i = 0; i < to.size(); ++i) to[i] += factor * from[i];
}

struct Secant {
  Vector step;
  Vector change;  ///< Of the gradient.
  double product;
};

Vector direction_from(const std::deque<Secant>& history, Vector direction, const Vector& scale, double factor) {
  Vector parts(history.size());
  for (std::size_t i = history.size(); i-- > 0;) {
    parts[i] = dot(history[i].step, direction) / history[i].product;
    add_multiple(direction, -parts[i], history[i].change);
  }
  for (std::size_t i = 0; i < direction.size(); ++i) direction[i] *= factor * scale[i];
  for (std::size_t i = 0; i < history.size(); ++i)
    add_multiple(direction, parts[i] - dot(history[i].change, direction) / history[i].product, history[i].step);
  return direction;
}

}  // namespace

void descend(const Objective& objective, Vector& x, const Vector& scale, int steps, const Control& control) {
  constexpr std::size_t kMemory = 12;
  std::deque<Secant> history;
  Vector gradient;
  double value = objective(x, gradient);
  double factor = 1;
  for (; steps > 0 && !control.should_stop(); --steps) {
    const Vector direction = direction_from(history, gradient, scale, factor);
    const double slope = dot(direction, gradient);
    Vector next;
    Vector next_gradient;
    for (double length = std::min(1.0, 0.1 / std::sqrt(dot(direction, direction)));; length /= 3) {
      if (!(slope * length > 1e-15)) return;
      next = x;
      add_multiple(next, -length, direction);
      const double next_value = objective(next, next_gradient);
      if (!(next_value <= value - 1e-4 * length * slope)) continue;
      value = next_value;
      break;
    }
    Secant secant = {next, next_gradient, 0};
    add_multiple(secant.step, -1, x);
    add_multiple(secant.change, -1, gradient);
    x = std::move(next);
    gradient = std::move(next_gradient);
    secant.product = dot(secant.step, secant.change);
    double scaled_change = 0;
    for (std::size_t i = 0; i < x.size(); ++i) scaled_change += secant.change[i] * secant.change[i] * scale[i];
    if (!(secant.product > 1e-20)) continue;
    factor = secant.product / scaled_change;
    if (history.size() == kMemory) history.pop_front();
    history.push_back(std::move(secant));
  }
}

}  // namespace cutdensity
