#include "verifier/counting/counting_case.hpp"

namespace cutdensity {

// A factor meets one product and one sum. The margin covers both, and its own rounding.
void add_above(Form& to, double weight, const Form& form) {
  if (weight == 0) return;
  double* sums = to.data();
  const double* terms = form.data();
  const std::size_t size = std::min(to.size(), form.size());
#pragma omp simd
  for (std::size_t i = 0; i < size; ++i) {
    const double term = weight * terms[i];
    const double sum = sums[i] + term;
    const double margin = (std::abs(term) + std::abs(sum)) * (3 * kRoundoff) + kUnderflow;
    sums[i] = sum + std::min(margin, std::abs(terms[i]) * DBL_MAX * DBL_MAX);  // No margin where the term is 0.
  }
}

bool Span::narrow_to(const Interval& range) {
  const bool rises = has_inside(range.lower());
  if (rises) from = range.lower();
  const bool falls = has_inside(range.upper());
  if (falls) to = range.upper();
  return rises || falls;
}

Lines lines_around(const Span& span, const Interval& first, const Interval& last, const Interval& range,
                   const Interval& steepness, const Interval& bend) {
  const Interval width = span.to - span.from;
  const Interval sag = Interval(std::min(0.0, -bend.upper()), std::max(0.0, -bend.lower())) * width / 2.0;
  const Lines level = {{range.upper()}, {range.lower()}};
  if (span.from.magnitude() == 0) {
    const Interval slope = meet((last - first) / span.to + sag, steepness);
    return slope.magnitude() + first.magnitude() < kInfinity
               ? Lines{{first.upper(), slope.upper()}, {first.lower(), slope.lower()}}
               : level;
  }
  const double slope = (last.midpoint() - first.midpoint()) / width.midpoint();
  const Interval at_zero = hull(first - slope * span.from, last - slope * span.to) + sag * width / 4.0;
  return at_zero.radius() < range.radius() ? Lines{{at_zero.upper(), slope}, {at_zero.lower(), slope}} : level;
}

namespace {

/// 0 if there is no small one.
double common_denominator(const std::vector<Exact>& knots) {
  constexpr std::int64_t kLargest = 1'000'000;
  Exact unit = 1;
  for (const Exact& knot : knots) {
    if (knot.radicand() != 0) return 0;
    const std::string fraction = (knot * unit).canonical();
    if (const std::size_t bar = fraction.find('/'); bar != std::string::npos)
      unit *= Exact::from_digits(fraction.substr(bar + 1));
    if (unit > kLargest) return 0;
  }
  return unit.approximate();
}

Case case_with(const CountingTables& tables, const std::vector<Span>& cells, double unit, std::uint32_t first,
               std::uint32_t second) {
  Case whole = {{cells[first], cells[second]}, {}, {}};
  for (const Span& span : cells) {
    const std::size_t fewest = (span.cell > first ? 1 : 0) + (span.cell > second ? 1 : 0);
    const std::size_t most = (span.cell >= first ? 1 : 0) + (span.cell >= second ? 1 : 0);
    for (std::size_t below = fewest; below <= (tables.has_sides ? most : fewest); ++below)
      whole.bins.push_back({span, below});
  }
  Form spare_mass = whole.zero_form();
  Form spare_terminals = whole.zero_form();
  Form order = whole.zero_form();
  spare_mass[0] = order[end_slot(1)] = 1;
  spare_mass[end_slot(0)] = spare_mass[end_slot(1)] = order[end_slot(0)] = -1;
  spare_terminals[0] = static_cast<double>(tables.terminals.count() - 2);
  for (std::size_t bin = 0; bin < whole.bins.size(); ++bin)
    spare_mass[total_slot(bin)] = spare_terminals[count_slot(bin)] = -1;
  const auto add_equation = [&whole](Form zero) {
    whole.rows.push_back(zero);
    for (double& factor : zero) factor = -factor;
    whole.rows.push_back(zero);
  };
  add_equation(spare_mass);
  if (!tables.terminals.is_any()) add_equation(spare_terminals);
  if (first == second) whole.rows.push_back(order);
  if (unit > 0) {  // Lemma (strict sums).
    const auto in_units = [&](std::uint32_t knot) { return std::round(tables.knots[knot].approximate() * unit); };
    for (std::uint32_t side = 0; side < (tables.terminals.is_any() ? 1U : 2U); ++side) {
      const double sign = side == 0 ? -1 : 1;
      Form& row = whole.rows.emplace_back(whole.zero_form());
      row[0] = sign * (in_units(first + side) + in_units(second + side) - unit) - 1;
      for (std::size_t bin = 0; bin < whole.bins.size(); ++bin)
        row[count_slot(bin)] = sign * in_units(whole.bins[bin].span.cell + side);
    }
  }
  return whole;
}

}  // namespace

std::vector<Case> first_cases(const CountingTables& tables) {
  const std::vector<Exact>& knots = tables.knots;
  std::vector<Span> cells;
  for (std::uint32_t cell = 0; cell + 1 < knots.size(); ++cell)
    cells.push_back({cell, knots[cell].interval(), knots[cell + 1].interval()});
  const double unit = common_denominator(knots);
  std::vector<Case> cases;
  for (std::uint32_t second = 0; second < cells.size(); ++second) {
    for (std::uint32_t first = 0; first <= second && knots[first] + knots[second] < 1; ++first)
      cases.push_back(case_with(tables, cells, unit, first, second));
  }
  return cases;
}

// A bin's n and s are those of some weights at its two ends. All weights sum to at most k - 2, and times their places
// to at most 1. Each of the two alone gives a bound, and so do both for each weight by itself.
double bound_without_rows(const Form& form, const Case& within, Terminals terminals) {
  const double others = terminals.is_any() ? kInfinity : static_cast<double>(terminals.count() - 2);
  double by_count = 0;
  double by_mass = 0;
  double one_by_one = 0;
  for (std::size_t bin = 0; bin < within.bins.size(); ++bin) {
    const Interval range = within.bins[bin].span.whole();
    for (const double v : {range.lower(), range.upper()}) {
      const double each = sum_above(form[count_slot(bin)], product_above(form[total_slot(bin)], v));
      if (each <= 0) continue;
      if (!(each < kInfinity)) return kInfinity;
      const double per_mass = v > 0 ? each / v : kInfinity;
      by_count = std::max(by_count, each * others);
      by_mass = std::max(by_mass, per_mass);
      one_by_one += std::min(each * others, per_mass);
    }
  }
  const double gain = std::min({by_count, by_mass, one_by_one});
  Interval bound = Interval(form[0]) + inflate(gain);
  for (std::size_t end = 0; end < 2; ++end) bound += form[end_slot(end)] * within.ends[end].whole();
  return larger_bound(bound.upper(), -kInfinity);
}

Form with_rows(Form form, const Case& within, const std::vector<double>& multipliers) {
  for (std::size_t row = 0; row < std::min(within.rows.size(), multipliers.size()); ++row) {
    if (multipliers[row] > 0) add_above(form, multipliers[row], within.rows[row]);
  }
  return form;
}

}  // namespace cutdensity
