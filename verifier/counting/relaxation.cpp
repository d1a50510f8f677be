#include "verifier/counting/relaxation.hpp"

namespace cutdensity {
namespace {

/// Makes the form at least its sum with factor * x.
void add_times(Form& form, double factor, const Sandwich& x) {
  add_above(form, std::abs(factor), factor >= 0 ? x.above : x.negated);
}

void add_constant(Form& form, double constant) { form[0] = sum_above(form[0], constant); }

Sandwich minus(Sandwich x) {
  std::swap(x.above, x.negated);
  x.range = -x.range;
  return x;
}

void add_to(Sandwich& sum, const Interval& factor, const Sandwich& x) {
  const double middle = factor.lower() == factor.upper() ? factor.lower() : factor.midpoint();
  const double error = factor.lower() == factor.upper() ? 0 : product_above(factor.radius(), x.range.magnitude());
  add_times(sum.above, middle, x);
  add_times(sum.negated, -middle, x);
  add_constant(sum.above, error);
  add_constant(sum.negated, error);
  sum.range = plus(sum.range, times(factor, x.range));
}

double within(const Interval& range, double hint) {
  return std::clamp(std::isfinite(hint) ? hint : range.midpoint(), range.lower(), range.upper());
}

bool is_thin(const Interval& range) {
  return range.radius() < 1e-12 || range.magnitude() < 10 * CountingTables::kLeastFactor;
}

/// x y <= a y + b x - a b, where (a, b) is the corner of the ranges at which one is highest and the other lowest.
Form above_product(const Sandwich& x, const Sandwich& y, double hint_x, double hint_y) {
  Form form(x.above.size());
  form[0] = times(x.range, y.range).upper();
  double least_gap = kInfinity;
  for (const auto& [a, b] :
       {std::pair(x.range.upper(), y.range.lower()), std::pair(x.range.lower(), y.range.upper())}) {
    const double gap = std::abs((a - within(x.range, hint_x)) * (b - within(y.range, hint_y)));
    if (!(gap < least_gap)) continue;
    least_gap = gap;
    std::fill(form.begin(), form.end(), 0);
    form[0] = product_above(-a, b);
    add_times(form, a, y);
    add_times(form, b, x);
  }
  return form;
}

}  // namespace

double CaseRelaxation::hint(std::size_t step) const {
  if (step >= case_.hints.size()) return kInfinity;
  return case_.hints[step];
}

Sandwich CaseRelaxation::between(const Interval& range) const {
  Sandwich x = {case_.zero_form(), case_.zero_form(), range, false, true};
  x.above[0] = range.upper();
  x.negated[0] = -range.lower();
  return x;
}

Sandwich CaseRelaxation::variable(std::size_t slot) const {
  Sandwich x = {
      case_.zero_form(), case_.zero_form(), {0, kInfinity}, slot >= count_slot(0) && slot % 2 == count_slot(0) % 2};
  x.above.at(slot) = 1;
  x.negated.at(slot) = -1;
  if (slot < count_slot(0)) x.range = case_.ends.at(slot - end_slot(0)).whole();
  return with_final_range(x);
}

const Sandwich& CaseRelaxation::with_final_range(Sandwich& x) const {
  if (std::exchange(x.range_is_final, true) || is_whole_line(x.range)) return x;
  const double lower = std::max(x.range.lower(), -bound(x.negated));
  const double upper = std::min(x.range.upper(), bound(x.above));
  const double least = x.is_whole_number ? std::ceil(lower) : lower;
  x.range = {least,
             std::max(least, x.is_whole_number ? std::floor(upper) : upper)};  // If they cross, the case is empty.
  return x;
}

Sandwich CaseRelaxation::product(const Sandwich& x, const Sandwich& y, double hint_x, double hint_y) const {
  const Interval range = times(x.range, y.range);
  if (is_whole_line(range) || range.magnitude() == 0) return between(range);
  return {above_product(x, y, hint_x, hint_y), above_product(minus(x), y, -hint_x, hint_y), range, false,
          x.range_is_final && y.range_is_final};
}

// The function g is exp, or the inverse of a positive x. Its chord lies above it, and its tangent at the hint below.
Sandwich CaseRelaxation::convex(TermOp op, const Sandwich& x, double hint) const {
  const auto g = [op](const Interval& at) { return op == TermOp::exp ? exp(at) : inverse(at); };
  Sandwich y = between(g(x.range));
  if (is_whole_line(y.range)) return y;
  constexpr double kWide = 4;
  double from = x.range.lower();
  const double to = x.range.upper();
  if (op == TermOp::exp && to - from > kWide) {  // As exp rises, its chord need only span the values of the upper form.
    Form opposite = x.above;
    for (double& factor : opposite) factor = -factor;
    from = std::clamp(-bound(opposite), from, to);
  }
  if (x.range.magnitude() + y.range.magnitude() < kInfinity && from < to) {
    const double slope = (g(to).midpoint() - g(from).midpoint()) / (to - from);
    y.above[0] = hull(g(from) - slope * Interval(from), g(to) - slope * Interval(to)).upper();
    add_times(y.above, slope, x);
  }
  if (op == TermOp::inverse && to == kInfinity) return y;  // Its tangents fall without end, so 0 is the better bound.
  const double at = within(x.range, hint);
  const Interval slope = op == TermOp::exp ? g(at) : -times(g(at), g(at));
  // A line that is a little steeper stays below on one side of the point. On the other, the range limits the excess.
  const double steeper = op == TermOp::exp ? slope.upper() : slope.lower();
  const double reach = op == TermOp::exp ? sum_above(to, -at) : sum_above(at, -from);
  y.negated[0] = sum_above((steeper * Interval(at) - g(at)).upper(), product_above(2 * slope.radius(), reach));
  add_times(y.negated, -steeper, x);
  return y;
}

Sandwich CaseRelaxation::reading(const Reading& reading) const {
  const std::size_t end = reading.place == Place::own ? 0 : 1;
  const Span& span = case_.ends.at(end);
  const auto at = [&](const Interval& x, std::size_t more) {
    return tables_.read({reading.place, reading.curve, reading.derivative + more}, span.cell, x);
  };
  Sandwich x = between(at(span.whole(), 0));
  const Lines lines =
      reading.curve == Reading::kCoordinate
          ? Lines{{0, 1}, {0, 1}}
          : lines_around(span, at(span.from, 0), at(span.to, 0), x.range, at(span.whole(), 1), at(span.whole(), 2));
  if (x.range.magnitude() == 0) return x;
  x.above[0] = lines.upper.at_zero;
  x.above[end_slot(end)] = lines.upper.slope;
  x.negated[0] = -lines.lower.at_zero;
  x.negated[end_slot(end)] = -lines.lower.slope;
  return x;
}

std::vector<BinTerm> CaseRelaxation::terms_of(std::size_t number) {
  const CountingTables::Sum& sum = tables_.sums[number];
  if (const auto found = terms_near_ends_.find(number); found != terms_near_ends_.end()) return found->second;
  if (sum.uses_end && !ends_.at(sum.end)) ends_.at(sum.end).emplace(tables_, case_.ends.at(sum.end));
  std::vector<BinTerm> terms;
  terms.reserve(case_.bins.size());
  for (const Bin& bin : case_.bins)
    terms.push_back(sum.uses_end && bin.is_in(sum) ? term_near(*ends_.at(sum.end), sum, bin, tables_)
                                                   : bin.known->terms[number]);
  if (sum.uses_end) terms_near_ends_[number] = terms;
  return terms;
}

Interval CaseRelaxation::range_of_any_part(const std::vector<BinTerm>& terms) const {
  Form highest = case_.zero_form();
  Form lowest = highest;
  for (std::size_t bin = 0; bin < terms.size(); ++bin) {
    highest[count_slot(bin)] = terms[bin].range.upper();
    lowest[count_slot(bin)] = -terms[bin].range.lower();
  }
  return {-bound_without_rows(lowest, case_, tables_.terminals), bound_without_rows(highest, case_, tables_.terminals)};
}

Sandwich CaseRelaxation::confined(Sandwich total, const std::vector<BinTerm>& terms) const {
  total.range = meet(total.range, range_of_any_part(terms));
  return total;
}

// Where the body depends on an end u, the sum is that at the middle, plus (u - middle) times the sum of the slopes.
Sandwich CaseRelaxation::sum(std::size_t number) {
  const CountingTables::Sum& sum = tables_.sums[number];
  const std::vector<BinTerm> terms = terms_of(number);
  Sandwich total = {case_.zero_form(), case_.zero_form(), {}, sum.is_count};
  Sandwich slopes = total;
  slopes.is_whole_number = false;
  for (std::size_t bin = 0; bin < terms.size(); ++bin) {
    const auto& [lines, range, by_end, shortfall] = terms[bin];
    if (!std::isfinite(lines.upper.at_zero - lines.lower.at_zero + lines.upper.slope - lines.lower.slope +
                       by_end.magnitude()))
      return between(Interval::whole_line());
    total.above[count_slot(bin)] = lines.upper.at_zero;
    total.above[total_slot(bin)] = lines.upper.slope;
    total.negated[count_slot(bin)] = -lines.lower.at_zero;
    total.negated[total_slot(bin)] = -lines.lower.slope;
    slopes.above[count_slot(bin)] = by_end.upper();
    slopes.negated[count_slot(bin)] = -by_end.lower();
  }
  const auto set_range = [this](Sandwich& x) {
    x.range = {-bound_without_rows(x.negated, case_, tables_.terminals),
               bound_without_rows(x.above, case_, tables_.terminals)};
  };
  set_range(total);
  if (!sum.uses_end) return confined(std::move(total), terms);
  set_range(slopes);
  Sandwich shift = between(-ends_.at(sum.end)->middle);
  add_to(shift, 1.0, reading({sum.end == 0 ? Place::own : Place::partner}));
  add_to(total, 1.0, product(shift, with_final_range(slopes), kInfinity, kInfinity));
  return confined(std::move(total), terms);
}

// By Lemma (small factors).
Sandwich CaseRelaxation::remainder(std::size_t number) {
  const std::vector<BinTerm> terms = terms_of(number);
  double shortfall = 0;
  for (const BinTerm& term : terms) shortfall = std::max(shortfall, term.shortfall);
  if (shortfall == 0) return between(0.0);
  const double most = exp(Interval(0, range_of_any_part(terms).upper())).upper();
  const double size = inflate((shortfall + 2 * CountingTables::kLeastFactor) * most);
  return between({-size, size});
}

// A built-in scheme's factors are all defined, so one that is 0 settles the product.
Sandwich CaseRelaxation::multiplied(std::size_t first, std::size_t second) {
  if ((tables_.steps()[first].node->uses & TermNode::kOverOthers) != 0) std::swap(first, second);
  Sandwich& x = value(first);
  if (x.range.magnitude() == 0 && !tables_.has_formula) return between(0.0);
  Sandwich& y = value(second);
  if (!is_thin(y.range)) with_final_range(x);
  if (!is_thin(x.range)) with_final_range(y);
  Sandwich result = product(x, y, hint(first), hint(second));
  if (first == second && x.range.magnitude() < kInfinity) {  // x^2 >= 2 a x - a^2.
    const double at = within(x.range, hint(first));
    result.negated = between(-Interval(product_above(at, at))).negated;
    add_times(result.negated, -2 * at, x);
  }
  return result;
}

Sandwich CaseRelaxation::compute(std::size_t index) {
  const auto& [id, node, operands] = tables_.steps()[index];
  if (node->op == TermOp::reading) return reading(node->reading);
  if (node->op == TermOp::sum) return sum(tables_.sum_of(index));
  if (node->op == TermOp::product) return remainder(tables_.sum_of(index));
  if (node->op == TermOp::multiply) return multiplied(operands[0], operands[1]);
  if (node->op == TermOp::exp || node->op == TermOp::inverse) {
    const Sandwich& x = with_final_range(value(operands[0]));
    if (node->op == TermOp::inverse && x.range.upper() < 0)
      return minus(convex(node->op, minus(x), -hint(operands[0])));
    return convex(node->op, x, hint(operands[0]));
  }
  if (node->op != TermOp::linear) return between(CountingTables::range_of_uncertain(*node));
  Sandwich total = between(node->constant.range);
  total.is_whole_number = node->constant.exact.is_integer();
  std::size_t varying = 0;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const Sandwich& x = value(operands[i]);
    add_to(total, node->factors[i].range, x);
    total.is_whole_number = total.is_whole_number && x.is_whole_number && node->factors[i].exact.is_integer();
    varying += x.range.radius() > CountingTables::kLeastFactor * 100 ? 1 : 0;
    total.range_is_final = total.range_is_final && x.range_is_final;
  }
  total.range_is_final = total.range_is_final && (varying <= 1 || (node->uses & TermNode::kOverOthers) == 0);
  return total;
}

Sandwich& CaseRelaxation::value(std::size_t step) {
  if (!values_[step]) values_[step] = compute(step);
  return *values_[step];
}

}  // namespace cutdensity
