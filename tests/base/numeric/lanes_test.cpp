// The inclusion rule of the lane_*-inl.hpp files, against exact rationals. Each operand stands for an exact function
// that lies as far from its middle as its error allows, and the result must hold the exact result.

#include "base/numeric/exponential_moments.hpp"
#include "base/numeric/lane_models-inl.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/models.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {
namespace {

constexpr std::size_t kBits = 200;

double first(Lanes x) { return hn::GetLane(x); }

/// An infinite error fails too: these tests give no operand that would excuse one.
bool is_within(const Exact& middle, Lanes error, const Enclosure& truth) {
  const double radius = inflate(first(error));
  return std::isfinite(radius) && abs(middle - truth.lower) <= exactly(radius) &&
         abs(middle - truth.upper) <= exactly(radius);
}
bool encloses(const Ball& ball, const Enclosure& truth) {
  return is_within(exactly(first(ball.value)), ball.error, truth);
}
bool encloses(const Range& range, const Exact& x) {
  return exactly(first(range.lower)) <= x && x <= exactly(first(range.upper));
}

bool encloses(const Curve& curve, const Exact& t, const Enclosure& truth) {
  Exact value;
  for (std::size_t j = curve.size; j-- > 0;) value = value * t + exactly(first(curve.c[j]));
  return is_within(value, curve.error, truth);
}

bool encloses(const Separable& sum, const std::vector<Exact>& t, const Enclosure& truth) {
  Exact value = exactly(first(sum.constant.value));
  for (std::size_t l = 0; l < sum.variables; ++l) {
    for (std::size_t j = 1; j <= sum.top[l]; ++j)
      value += exactly(first(sum.c[l][j])) * t[l].pow(static_cast<std::int64_t>(j));
  }
  return is_within(value, sum.constant.error, truth);
}

/// The mean of all lanes, which are equal.
bool encloses(const Model& model, const std::vector<Exact>& t, const Enclosure& truth) {
  LaneSum sum;
  sum.coefficients.resize(model.pool().basis.size());
  for (std::size_t lane = 0; lane < kBlockLanes; lane += hn::Lanes(LaneTag()))
    model.add_to(sum, lane, exact(1.0 / kBlockLanes));
  TaylorModel total;
  sum.total(model.pool().basis, total);
  return is_within(value_of(total, t), all(total.error), truth) && encloses(model.range(), truth.lower);
}

/// Draws operands, each with the exact value that it stands for at one point t of the cube.
class Operands {
 public:
  Operands(Random& random, std::size_t variables, std::size_t degree)
      : t(random_cube_point(random, variables)), random_(random), degree_(degree), are_exact_(random.below(2) == 0) {}

  std::pair<Ball, Exact> ball(double size = 1) {
    const double value = size * (2 * random_.uniform() - 1);
    const double error = are_exact_ ? 0 : size * random_.uniform() / 64;
    return {{all(value), all(error)}, exactly(value) + (random_.below(2) == 0 ? 1 : -1) * exactly(error)};
  }

  /// Half of them are of a low degree, so that only rounding is left in a product's error.
  std::pair<Curve, Exact> curve(std::size_t variable, double size = 1) {
    auto [constant, value] = ball(size);
    Curve curve = constant_curve(constant, degree_);
    curve.size = 1 + random_.below(is_short_ ? 2 : degree_ + 1);
    for (std::size_t j = 1; j < curve.size; ++j) {
      curve.c[j] = all(size * (2 * random_.uniform() - 1) / static_cast<double>(j * j));
      value += exactly(first(curve.c[j])) * t[variable].pow(static_cast<std::int64_t>(j));
    }
    return {curve, value};
  }

  std::pair<Separable, Exact> separable(double middle = 0, double size = 1) {
    Separable sum(0, constant_curve(exact(middle), degree_));
    Exact value = exactly(middle);
    for (std::size_t l = 0; l < t.size(); ++l) {
      const auto [part, part_value] = curve(l, size);
      sum.add(l, part);
      value += part_value;
    }
    return {sum, value};
  }

  const std::vector<Exact> t;

 private:
  Random& random_;
  std::size_t degree_;
  bool are_exact_;
  bool is_short_ = random_.below(2) == 0;
};

Enclosure true_moment(std::size_t j, const Exact& a) {
  std::vector<Exact> power(j + 1);
  power[j] = 1;
  return integral_against_exponential(Polynomial(power), a);
}

/// e^x for any x.
Enclosure true_exp(const Exact& x) {
  const Enclosure decay = cutdensity::exp_minus(abs(x), 4 * kBits);
  return x.sign() <= 0 ? decay : Enclosure(1 / decay.upper, 1 / decay.lower);
}

}  // namespace

TEST_CASE("Balls and ranges in lanes hold the exact result") {
  Random random(31);
  for (int trial = 0; trial < 500; ++trial) {
    Operands draw(random, 1, 3);
    const auto [a, x] = draw.ball(std::ldexp(1, static_cast<int>(random.below(60)) - 30));
    const auto [b, y] = draw.ball();
    REQUIRE(encloses(a + b, x + y));
    REQUIRE(encloses(a * b, x * y));
    REQUIRE(encloses(inverse_of(a.value), 1 / exactly(first(a.value))));
    REQUIRE(encloses(a.range(), x));
    const auto [c, d] = std::pair(draw.ball().first.value, draw.ball().first.value);
    const Range p = {smaller(a.value, c), larger(a.value, c)};
    const Range q = {smaller(b.value, d), larger(b.value, d)};
    const Exact u = exactly(first(a.value));  // Either end of each range, as chance has it.
    const Exact v = exactly(first(b.value));
    REQUIRE(encloses(p + q, u + v));
    REQUIRE(encloses(p - q, u - v));
    REQUIRE(encloses(p * q, u * v));
    REQUIRE(encloses(Range{hn::Abs(a.value), hn::Abs(a.value)}.inverse(), 1 / abs(u)));
  }
  Exact factorial = 1;
  for (std::size_t j = 1; j < 20; ++j) REQUIRE(encloses(inverse_factorial(j), 1 / (factorial *= j)));
}

TEST_CASE("Exponentials and moments in lanes hold the exact result") {
  Random random(32);
  for (int trial = 0; trial < 300; ++trial) {
    Operands draw(random, 1, 3);
    const auto [ball, x] = draw.ball(std::array{1e-9, 0.4, 3.0, 50.0}.at(trial % 4));
    REQUIRE(encloses(exp_minus(ball), true_exp(-x)));
    const Lanes a = hn::Abs(ball.value);
    const Moments moments(a, kMaxDegree + 3);
    Exact factorial = 1;
    for (std::size_t j = 0; j < moments.m.size(); factorial *= ++j)
      REQUIRE(encloses(moments.m[j], (1 / factorial) * true_moment(j, exactly(first(a)))));
  }
  CHECK(encloses(exp_minus(exact(300)), true_exp(-300)));
  CHECK(first(exp_minus(exact(-300)).error) == kInfinity);
  CHECK(first(exp_minus(Ball{all(0), all(3)}).error) == kInfinity);
}

TEST_CASE("Curves in lanes hold the exact result") {
  Random random(33);
  for (int trial = 0; trial < 400; ++trial) {
    const std::size_t degree = 3 + random.below(4);
    Operands draw(random, 1, degree);
    const Exact& t = draw.t[0];
    const auto [a, x] = draw.curve(0);
    const auto [b, y] = draw.curve(0);
    const auto [factor, z] = draw.ball();
    REQUIRE(encloses(a + b, t, x + y));
    REQUIRE(encloses(1 - a, t, 1 - x));
    REQUIRE(encloses(a * b, t, x * y));
    REQUIRE(encloses(factor * a, t, z * x));
    REQUIRE(encloses(power_of(a, 5), t, x.pow(5)));
    REQUIRE(encloses(a.range(), x));
    for (const double swaps : {0, 1}) {
      std::array<Curve, 2> pair = {a, b};
      swap_where(all(swaps) == all(1), pair[0], pair[1]);
      REQUIRE(encloses(pair[0], t, swaps == 1 ? y : x));
      REQUIRE(encloses(pair[1], t, swaps == 1 ? x : y));
    }
    const double rate = (8 * random.uniform() - 4) * (trial % 3 == 0 ? 1e-5 : 1);
    REQUIRE(encloses(exponential_curve(all(rate), degree), t, true_exp(exactly(rate) * t)));
  }
  CHECK(first(exponential_curve(all(9), 3).error) == kInfinity);
}

TEST_CASE("A stored curve holds its polynomial on every part of the cell") {
  Random random(34);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Exact> coefficients(1 + random.below(trial % 2 == 0 ? 4 : kMostCurveTerms));
    for (Exact& c : coefficients) c = trial % 4 == 0 ? exactly(random.uniform()) : 2 * random_share(random) - 1;
    const Polynomial p(coefficients);
    std::vector<double> stored(p.size() + 1);
    store_curve(enclose(p), stored);
    std::vector<LaneRow> rows(stored.size());
    for (std::size_t j = 0; j < rows.size(); ++j) rows[j].fill(stored[j]);
    const double radius = random.uniform();
    const double centre = (1 - radius) * (2 * random.uniform() - 1);
    const Curve curve = load_curve(rows, 0, centre, radius, 3 + random.below(4));
    const Exact t = random_cube_point(random, 1)[0];
    REQUIRE(encloses(curve, t, p(exactly(centre) + exactly(radius) * t)));
    REQUIRE(encloses(curve.at_left(), p(exactly(centre) - exactly(radius))));
  }
}

TEST_CASE("Sums of curves in lanes hold the exact result") {
  Random random(35);
  for (int trial = 0; trial < 300; ++trial) {
    Operands draw(random, 3, 4);
    auto [sum, value] = draw.separable();
    REQUIRE(encloses(sum, draw.t, value));
    REQUIRE(encloses(sum.range(), value));
    AffineModel line;
    line.value = {random.uniform(), {random.uniform(), random.uniform(), random.uniform()}};
    line.error = trial % 2 == 0 ? 0 : 0.01;
    Exact on_line = exactly(line.value.constant) + exactly(line.error);
    for (std::size_t l = 0; l < 3; ++l) on_line += exactly(line.value.slope[l]) * draw.t[l];
    const auto [factor, z] = draw.ball();
    sum.add(factor, line, 3);
    REQUIRE(encloses(sum, draw.t, value + z * on_line));
  }
}

TEST_CASE("Taylor models in lanes hold the exact result") {
  Random random(36);
  for (int trial = 0; trial < 300; ++trial) {
    CAPTURE(trial);
    const Monomials basis(2 + random.below(2), 3 + random.below(3));
    ModelPool pool(basis);
    Operands draw(random, basis.variables, basis.degree);
    const auto [a, x] = draw.separable();
    const auto [b, y] = draw.separable();
    const auto [factor, z] = draw.ball();
    Model model(pool, basis.variables, basis.degree);
    model.add(Model(pool, a), b);
    REQUIRE(encloses(model, draw.t, x * y));
    Model low(pool, basis.variables, 1);  // It cuts off all higher terms.
    low.add(factor, a);
    REQUIRE(encloses(low, draw.t, z * x));
    low.add(exact(1), model);
    REQUIRE(encloses(low, draw.t, z * x + x * y));

    // The divisor is known to be at least `least` at t, and may be anything elsewhere.
    const auto [divisor, w] = draw.separable(trial % 2 == 0 ? 3 : 0.5, trial % 3 == 0 ? 1e-4 : 0.3);
    if (w < Exact(1, 100)) continue;
    model.divide(divisor, all(w.interval().lower()));
    REQUIRE(encloses(model, draw.t, x * y / w));
    const Interval known = (x * y / w).interval() + Interval(-1e-3, 0);
    model.confine({all(known.lower()), all(known.upper())});
    REQUIRE(encloses(model, draw.t, x * y / w));
  }
}

TEST_CASE("The series of a stage in lanes holds the exact result") {
  Random random(37);
  for (int trial = 0; trial < 200; ++trial) {
    CAPTURE(trial);
    const Monomials basis(2, 3 + random.below(3));
    ModelPool pool(basis);
    Operands draw(random, 2, basis.degree);
    // Each of the three terms also comes alone, so that no other's remainder covers for its own.
    const auto term = [&](int which) { return draw.separable(trial % 4 == which || trial % 4 == 3 ? 1 : 0, 1e-30); };
    const auto [a, x] = term(0);
    const auto [b, y] = term(1);
    const auto [v, z] = term(2);
    const auto [s, sum] = draw.separable(1 + 2 * random.uniform(), 0.2);
    const Model series = moment_series(a, b, Model(pool, v), s, s.range().at_least(all(0)));
    REQUIRE(sum.sign() > 0);
    REQUIRE(encloses(series, draw.t, x * true_moment(0, sum) + -y * true_moment(1, sum) + z * true_exp(-sum)));
  }
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
