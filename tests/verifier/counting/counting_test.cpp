// The counting method: its lines, its cases, and its bounds against the densities' closed forms.

#include "densities/cut_density.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/models.hpp"
#include "tests/helpers/suprema.hpp"
#include "verifier/counting/case_work.hpp"
#include "verifier/steering/counting/case_program.hpp"

namespace cutdensity {
namespace {

/// The variables of a case at a point whose ends are in order, or nothing if it is not in the case.
std::optional<std::vector<Exact>> variables_in(const Case& within, const EdgePoint& point, bool has_sides) {
  std::vector<Exact> x = {1, point.at[0], point.at[1]};
  x.resize(within.zero_form().size());
  if (!holds(within.ends[0].whole(), x[1]) || !holds(within.ends[1].whole(), x[2])) return std::nullopt;
  for (std::size_t l = 2; l < point.at.size(); ++l) {
    const Exact& v = point.at[l];
    const std::size_t below = (x[1] < v ? 1 : 0) + (x[2] < v ? 1 : 0);
    const auto bin = std::find_if(within.bins.begin(), within.bins.end(), [&](const Bin& candidate) {
      return holds(candidate.span.whole(), v) && (!has_sides || candidate.ends_below == below);
    });
    if (bin == within.bins.end()) return std::nullopt;
    x[count_slot(bin - within.bins.begin())] += 1;
    x[total_slot(bin - within.bins.begin())] += v;
  }
  for (const Form& row : within.rows) {
    Exact value;
    for (std::size_t i = 0; i < x.size() && !std::isnan(row[i]); ++i)
      value += exactly(std::clamp(row[i], -1e308, 1e308)) * x[i];
    if (value.sign() < 0) return std::nullopt;
  }
  return x;
}

/// A step that a search might take, or one that has lost its mind.
void take_case_step(CaseWork& work, const EdgePoint& point, Random& random) {
  const Case& current = work.current();
  CaseProgram program(current, work.tables().terminals);
  const bool is_junk = random.below(5) == 0;
  const MultiplierGuess guess = [&](const Form& form) {
    std::vector<double> multipliers = program.refutation() ? *program.refutation() : program.maximize(form);
    for (double& multiplier : multipliers) multiplier = is_junk ? junk_number(random) : multiplier;
    return multipliers;
  };
  const double coordinate = point.at[random.below(point.at.size())].approximate();
  const double near = is_junk ? junk_number(random) : coordinate * (0.9 + 0.2 * random.uniform());
  const std::size_t bin = random.below(current.bins.size() + 1);
  const std::size_t end = random.below(is_junk ? 3 : 2);
  Form form = current.zero_form();
  for (double& factor : form) factor = random.below(4) == 0 ? (is_junk ? junk_number(random) : 1) : 0;
  if (random.below(2) == 0) {
    form = current.zero_form();
    form.at(random.below(form.size())) = 1;
  }
  const std::size_t choice = random.below(16);
  if (choice < 3) work.relax(guess);
  if (choice == 3) work.narrow_ends(guess);
  if (choice == 4) work.drop_empty_bins(guess(form));
  if (choice == 5) work.add_order_row(bin, end, guess, static_cast<double>(random.below(4)), near);
  if (choice == 6 && is_junk) work.drop_row(random.below(9));
  if (choice == 7) work.set_hints(std::vector<double>(random.below(200), near));
  if (choice == 8) work.cut_at(is_junk ? near : current.upper - random.uniform());
  if (choice == 9) work.split(form, random.below(2) == 0 ? near : static_cast<double>(random.below(6)) / 2);
  if (choice == 10 || choice == 11) work.split_end(std::min<std::size_t>(end, 1), near);
  for (std::size_t each = 0; each < current.bins.size() && choice > 13; ++each) work.split_bin(each, near);
}

/// Its coordinates come in a few groups of nearly equal ones, as the highest points' do.
EdgePoint crowded_point(Random& random, std::int64_t k) {
  std::vector<Exact> values(2 + random.below(3));
  for (Exact& value : values) value = random_share(random).pow(static_cast<std::int64_t>(1 + random.below(6)));
  EdgePoint point = {{}, Terminals(k)};
  Exact total;
  for (std::int64_t l = 0; l < k; ++l)
    total += point.at.emplace_back(values[random.below(values.size())] * (1 + random_share(random) / 1000));
  for (Exact& u : point.at) u = (u / total).round(power_of_ten(50), Rounding::down);
  point.at.back() += point.rest();
  std::sort(point.at.begin(), point.at.begin() + 2);
  return point;
}

Mixture small_mixture(Random& random, std::size_t trial, Terminals terminals) {
  Scheme first = random_scheme(random, kAllSchemeTypes.at(trial % 7), trial % 3 == 0, terminals);
  Scheme second = random_scheme(random, kAllSchemeTypes.at(random.below(5)), trial % 2 == 0, terminals);
  first.weight = Exact(3, 4);
  second.weight = Exact(1, 4);
  return Mixture({first, second});
}

}  // namespace

TEST_CASE("The lines around a function hold it on the whole span") {
  Random random(60);
  for (int trial = 0; trial < 300; ++trial) {
    Polynomial p = {random_share(random, 64)};
    for (int degree = 0; degree < 3; ++degree) p = p * Polynomial{random_share(random, 64) - Exact(1, 2), 1};
    const double from = trial % 2 == 0 ? 0 : random.uniform() / 2;
    const Span span = {0, from, from + random.uniform() / 2};
    const auto on = [](const Polynomial& q, const Interval& x) {
      Interval value;
      for (std::size_t j = q.size(); j-- > 0;) value = value * x + q[j].interval();
      return value;
    };
    const Lines lines = lines_around(span, on(p, span.from), on(p, span.to), on(p, span.whole()),
                                     on(p.derivative(), span.whole()), on(p.derivative().derivative(), span.whole()));
    for (int eighth = 0; eighth <= 8; ++eighth) {
      const Exact v = exactly(from) + (exactly(span.to.lower()) - exactly(from)) * eighth / 8;
      REQUIRE(p(v) <= exactly(lines.upper.at_zero) + exactly(lines.upper.slope) * v);
      REQUIRE(p(v) >= exactly(lines.lower.at_zero) + exactly(lines.lower.slope) * v);
    }
  }
}

TEST_CASE("Forms are added upward, and bounded from above") {
  Random random(61);
  for (int trial = 0; trial < 300; ++trial) {
    const Form start = {random.uniform() - 0.5, random.uniform()};
    const Form added = {random.uniform() - 0.5, 0};
    const double weight = random.uniform();
    Form sum = start;
    add_above(sum, weight, added);
    REQUIRE(exactly(sum[0]) >= exactly(start[0]) + exactly(weight) * exactly(added[0]));
    REQUIRE(sum[1] == start[1]);
  }
  // Four coordinates of 1/4 fit, and each brings 1 + 1/4.
  const Case within = {{Span{0, 0.0, 0.0}, Span{0, 0.0, 0.0}}, {{Span{0, 0.25, 0.5}}}, {}};
  CHECK(bound_without_rows({0, 0, 0, 1, 1}, within, {}) >= 5);
  CHECK(bound_without_rows({0, 0, 0, 1, 1}, within, Terminals(4)) >= 3);
  CHECK(bound_without_rows({0, 0, 0, 1, 1}, within, Terminals(4)) < 3.001);
}

TEST_CASE("Whatever steps are chosen, a point stays in a case whose relaxation holds its density") {
  Random random(62);
  const Control control;
  int close = 0;
  for (std::size_t trial = 0; trial < 84; ++trial) {
    const auto k = static_cast<std::int64_t>(trial % 6 == 5 ? 4 : 11 + trial % 4);
    const Terminals terminals = trial % 5 == 0 ? Terminals() : Terminals(k);
    const Mixture mixture = small_mixture(random, trial, terminals);
    const CountingTables tables({mixture, control}, terminals, trial % 2 == 0 ? 1e-2 : 1e-7);
    const EdgePoint point = crowded_point(random, k);
    const Exact density = cut_density(mixture, point).lower;
    CAPTURE(trial, density);

    std::vector<Case> cases = first_cases(tables);
    double settled = -kInfinity;
    for (int depth = 0; depth < 40; ++depth) {
      std::erase_if(cases, [&](const Case& one) { return !variables_in(one, point, tables.has_sides); });
      if (cases.empty()) {
        REQUIRE(holds({-kInfinity, std::max(settled, 0.0)}, density));
        break;
      }
      const CaseOutcome outcome = CaseWork::cover(tables, cases[0], [&](CaseWork& work) {
        for (int step = 0; step < 6; ++step) take_case_step(work, point, random);
        const std::optional<std::vector<Exact>> x = variables_in(work.current(), point, tables.has_sides);
        if (!x || !work.is_open()) return;
        CaseProgram program(work.current(), terminals);
        const Form above = work.relax([&](const Form& form) { return program.maximize(form); }).back().value().above;
        if (!std::all_of(above.begin(), above.end(), [](double factor) { return std::isfinite(factor); })) return;
        Exact value;
        for (std::size_t i = 0; i < above.size(); ++i) value += exactly(above[i]) * (*x)[i];
        REQUIRE(value >= density);
        REQUIRE(holds({-kInfinity, work.current().upper}, density));
        close += value < density + Exact(1, 20) ? 1 : 0;
      });
      settled = outcome.settled;
      cases = outcome.remaining;
    }
  }
  CHECK(close > 200);
}

TEST_CASE("For 11 to 14 terminals the bound is above all that a brute-force search finds", "[slow]") {
  Random random(63);
  for (std::size_t trial = 0; trial < 28; ++trial) {
    const auto k = static_cast<std::int64_t>(11 + trial % 4);
    const Mixture mixture = small_mixture(random, trial, Terminals(k));
    const Verification result = verify(mixture, {.tolerance = Exact(1, 1000), .terminals = Terminals(k)});
    CAPTURE(trial, result.lower_text(), result.upper_text());
    REQUIRE(result.verdict == Verdict::bounded);
    // Points near the witness come closest to the bound.
    EdgePoint best = result.witness.point;
    while (best.rest_count() > 0) best.at.push_back(best.rest_coordinate());
    Exact highest = result.witness.density;
    for (int i = 0; i < 120; ++i) {
      EdgePoint point = i % 3 == 0 ? crowded_point(random, k) : best;
      Exact& from = point.at[random.below(k)];
      const Exact moved = (from * random_share(random).pow(4)).round(power_of_ten(60), Rounding::down);
      from -= moved;
      point.at[random.below(k)] += moved;
      if (!point.is_generic(mixture.knots())) continue;
      const Exact density = cut_density(mixture, point).lower;
      REQUIRE(density <= result.upper.value());
      if (density > highest) std::tie(best, highest) = std::pair(point, density);
    }
  }
}

TEST_CASE("Claims for many terminals that are true or false by 1e-3 are decided") {
  for (const KnownSupremum& known : many_terminal_suprema()) {
    CAPTURE(known.config);
    const Exact margin = Exact(1, 1000);
    CHECK(verify_sample(known.config, {.claim = number(known.to) + margin}).verdict == Verdict::certified);
    const Verification refuted = verify_sample(known.config, {.claim = number(known.from) - margin});
    CHECK(refuted.verdict == Verdict::refuted);
    CHECK(cut_density(sample(known.config).mixture, refuted.witness.point).lower > number(known.from) - margin);
    const Verification enclosed = verify_sample(known.config, {.tolerance = power_of_ten(-5)});
    CHECK(enclosed.verdict == Verdict::bounded);
    CHECK(known.agrees_with(enclosed));
  }
  // Here the highest points have thousands of equal coordinates and thousands of zeros, which no witness can list.
  CHECK(verify_sample("many-descending-k12", {.claim = number("2.998"), .terminals = Terminals(10'000)}).verdict ==
        Verdict::refuted);
}

}  // namespace cutdensity
