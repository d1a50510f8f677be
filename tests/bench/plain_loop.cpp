// The yardstick for speed: the paper's 2^16 grid, point by point, in double. It proves nothing.
// Build with g++ -O3 -march=native -fopenmp, and leave it untuned.
#include <algorithm>
#include <cmath>
#include <cstdio>

constexpr double b = 6.0 / 11, p1 = 0.31052, p2 = 0.305782, p3 = 0.015338, p4 = 0.36836;
constexpr double rescale = p2 / (53723409428597333.0 / 175692000000000000.0);

static double phi(double u) {
  return rescale * (u <= 0.23   ? u * (0.14957 + u * (-0.0478 + u * 0.45))
                    : u <= b    ? -0.00484 + u * (0.1995 + u * (-0.1067 + u * 0.158))
                    : u <= 0.61 ? 0.47639 + u * (0.21685 + u * (-0.02388 - u * 0.021))
                    : u <= 0.77 ? 0.47368 + u * (0.2816 + u * (-0.18365 + u * 0.079))
                                : 0.32195 + u * (0.75 + u * (-0.6476 + u * 0.2239)));
}

static double density(double x, double y) {
  const double a = (1 - x - y) / b, e = std::exp(-a), clocks = p1 * (2 - x - y);
  const double mean = a < 1e-4 ? 1 - a / 2 : (1 - e) / a;
  const double moment = a < 1e-4 ? 0.5 - a / 3 : (1 - (1 + a) * e) / (a * a);
  if (y > b) return clocks + phi(x) / 2 + phi(y) + p3 * x / (b * b) + p4 * (mean - moment) / b;
  const double one =
      clocks + phi(x) / 2 + phi(y) + p3 * (2 - (y - x) / b) / b + p4 * (2 * mean / b - (x + y) * moment / (b * b));
  if (a <= 1) return one;
  return std::max(one, clocks + phi(x) / 3 + phi(y) / 2 + p3 * ((1 - (y - x) / b) * x + y) / (b * b) +
                           p4 * (1 - (x + y) / (6 * b)) / b);
}

int main() {
  constexpr long n = 1 << 16;
  double best = 0;
  long points = 0;
#pragma omp parallel for schedule(dynamic, 64) reduction(max : best) reduction(+ : points)
  for (long i = 0; i <= n / 2; ++i)
    for (long j = i; i + j <= n; ++j, ++points) best = std::max(best, density(double(i) / n, double(j) / n));
  std::printf("%ld points, maximum %.10f\n", points, best);
}
