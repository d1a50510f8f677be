#include "verifier/counting/case_work.hpp"

namespace cutdensity {

template <class Use>
void CaseWork::with_relaxation(const MultiplierGuess& guess, const Use& use) {
  const bool was_open = std::exchange(is_open_, false);
  CaseRelaxation relaxation(tables_, case_, guess);
  use(relaxation);
  is_open_ = was_open;
}

std::vector<std::optional<Sandwich>> CaseWork::relax(const MultiplierGuess& guess) {
  std::vector<std::optional<Sandwich>> values;
  with_relaxation(guess, [&](CaseRelaxation& relaxation) {
    const Sandwich& density = relaxation.density();
    density_ = is_whole_line(density.range) ? std::nullopt : std::optional(density.above);
    if (density_) case_.upper = std::min({case_.upper, density.range.upper(), relaxation.bound(density.above)});
    values = std::move(relaxation).values();
  });
  return values;
}

void CaseWork::cut_at(double level) {
  if (!is_open_ || !density_ || !std::isfinite(level)) return;
  outcome_.settled = larger_bound(outcome_.settled, std::min(level, case_.upper));
  case_.rows.push_back(*density_);
  case_.rows.back()[0] = sum_above(case_.rows.back()[0], -level);
}

void CaseWork::narrow_ends(const MultiplierGuess& guess) {
  if (!is_open_) return;
  std::array<Interval, 2> ranges;
  with_relaxation(guess, [&](const CaseRelaxation& relaxation) {
    ranges = {relaxation.variable(end_slot(0)).range, relaxation.variable(end_slot(1)).range};
  });
  for (std::size_t end = 0; end < 2; ++end) case_.ends.at(end).narrow_to(ranges.at(end));
  fit_bins();
}

// A coordinate is at most what the ends leave over, and it is on its bin's side of each.
void CaseWork::fit_bins() {
  const std::array<Interval, 2> u = {case_.ends[0].whole(), case_.ends[1].whole()};
  for (std::size_t index = case_.bins.size(); index-- > 0;) {
    Bin& bin = case_.bins[index];
    double least = -1;
    double most = (1.0 - u[0] - u[1]).upper();
    if (tables_.has_sides && bin.ends_below > 0) least = u.at(bin.ends_below - 1).lower();
    if (tables_.has_sides && bin.ends_below < 2) most = std::min(most, u.at(bin.ends_below).upper());
    // Where a bin only touches an end's range, its coordinates would tie with the end, and such points do not count.
    const bool only_ties =
        tables_.has_sides && bin.ends_below < 2 && bin.span.from.lower() >= u.at(bin.ends_below).upper();
    if (only_ties || bin.span.from.lower() > most || bin.span.to.upper() <= least) {
      erase_bin(index);
      continue;
    }
    if (bin.span.narrow_to({least, most})) bin.known = nullptr;
    complete(bin, tables_);
  }
}

void CaseWork::erase_bin(std::size_t bin) {
  density_.reset();
  case_.bins.erase(case_.bins.begin() + static_cast<std::ptrdiff_t>(bin));
  const auto first = static_cast<std::ptrdiff_t>(count_slot(bin));
  for (Form& row : case_.rows) row.erase(row.begin() + first, row.begin() + first + 2);
}

// The sum of rows is at least 0. One coordinate in a bin adds its share to that, and all others at most the bound.
void CaseWork::drop_empty_bins(const std::vector<double>& multipliers) {
  if (!is_open_) return;
  const Form sum = with_rows(case_.zero_form(), case_, multipliers);
  const double bound = bound_without_rows(sum, case_, tables_.terminals);
  if (bound < 0) is_open_ = false;
  for (std::size_t bin = case_.bins.size(); bin-- > 0;) {
    const Interval share = sum[count_slot(bin)] + sum[total_slot(bin)] * case_.bins[bin].span.whole();
    if ((share + bound).upper() < 0) erase_bin(bin);
  }
}

// The two halves' counts and totals add up to the old ones, so each row gives both the old factors.
void CaseWork::split_bin(std::size_t bin, double at) {
  if (!is_open_ || bin >= case_.bins.size() || !case_.bins[bin].span.has_inside(at)) return;
  density_.reset();
  case_.bins[bin].known = nullptr;
  case_.bins.push_back(case_.bins[bin]);
  case_.bins[bin].span.to = case_.bins.back().span.from = at;
  for (Form& row : case_.rows) row.insert(row.end(), {row[count_slot(bin)], row[total_slot(bin)]});
  complete(case_.bins[bin], tables_);
  complete(case_.bins.back(), tables_);
}

// s <= n u below an end, and s >= n u above it.
void CaseWork::add_order_row(std::size_t bin, std::size_t end, const MultiplierGuess& guess, double count, double u) {
  if (!is_open_ || !tables_.has_sides || bin >= case_.bins.size() || end > 1) return;
  const bool is_above = case_.bins[bin].ends_below > end;
  Form row;
  with_relaxation(guess, [&](const CaseRelaxation& relaxation) {
    const Sandwich mass =
        relaxation.product(relaxation.variable(count_slot(bin)), relaxation.variable(end_slot(end)), count, u);
    row = is_above ? mass.negated : mass.above;
  });
  row[total_slot(bin)] = sum_above(row[total_slot(bin)], is_above ? 1 : -1);
  case_.rows.push_back(std::move(row));
}

void CaseWork::drop_row(std::size_t row) {
  if (is_open_ && row < case_.rows.size()) case_.rows.erase(case_.rows.begin() + static_cast<std::ptrdiff_t>(row));
}

void CaseWork::settle() {
  if (std::exchange(is_open_, false)) outcome_.settled = larger_bound(outcome_.settled, case_.upper);
}

void CaseWork::split_end(std::size_t end, double at) {
  if (!is_open_ || end > 1 || !case_.ends.at(end).has_inside(at)) return;
  is_open_ = false;
  outcome_.remaining.assign(2, case_);
  outcome_.remaining[0].ends.at(end).to = outcome_.remaining[1].ends.at(end).from = at;
}

void CaseWork::split(const Form& form, double at) {
  constexpr double kLargestWhole = 0x1p50;
  if (!is_open_ || form.size() != case_.zero_form().size() || !(std::abs(at) < kLargestWhole)) return;
  bool is_whole = form[end_slot(0)] == 0 && form[end_slot(1)] == 0;
  for (std::size_t i = 0; i < form.size(); ++i) {
    if (!std::isfinite(form[i])) return;
    const bool is_total = i >= count_slot(0) && i % 2 == total_slot(0) % 2;
    is_whole = is_whole && form[i] == (is_total ? 0 : std::floor(form[i]));
  }
  is_open_ = false;
  outcome_.remaining.assign(2, case_);
  Form& at_most = outcome_.remaining[0].rows.emplace_back(form);
  for (double& factor : at_most) factor = -factor;
  at_most[0] = sum_above(at_most[0], is_whole ? std::floor(at) : at);
  Form& at_least = outcome_.remaining[1].rows.emplace_back(form);
  at_least[0] = sum_above(at_least[0], is_whole ? -std::floor(at) - 1 : -at);
}

}  // namespace cutdensity
