#include "verifier/steering/counting/case_program.hpp"

#include <numeric>

namespace cutdensity {
namespace {

constexpr double kRowSlack = 1e-10;  // An equation is two rows, and this keeps room between them.
constexpr double kSmallestPivot = 1e-9;
constexpr double kSmallestGain = 1e-11;
constexpr double kEndlessMargin = 1e-9;
constexpr int kMostPivots = 300;

}  // namespace

CaseProgram::CaseProgram(const Case& within, Terminals terminals)
    : columns_(2 + 2 * within.bins.size()),
      rows_(within.rows.size() + 2),
      ends_{within.ends[0].whole(), within.ends[1].whole()},
      table_((rows_ + 1) * (columns_ + 1)),
      basic_(rows_),
      free_(columns_),
      costs_(columns_ + 1),
      used_(within.rows.size()) {
  const double others = terminals.is_any() ? kInfinity : static_cast<double>(terminals.count() - 2);
  for (const Bin& bin : within.bins) {
    const Interval range = bin.span.whole();
    for (const double v : {range.lower(), range.upper()}) {
      if (v == 0 && terminals.is_any()) endless_.push_back(2 + place_.size());
      place_.push_back(v);
      unit_.push_back(v > 0 ? std::min(others, 1 / v) : (terminals.is_any() ? 1 / range.upper() : others));
    }
  }
  for (std::size_t i = 0; i < within.rows.size(); ++i) {
    double* line = row(i);
    convert(within.rows[i], line);
    double largest = kUnderflow;
    for (std::size_t j = 0; j <= columns_; ++j) largest = larger_bound(largest, std::abs(line[j]));
    scale_.push_back(1 / largest);
    for (std::size_t j = 0; j <= columns_; ++j) line[j] = largest < kInfinity ? line[j] * scale_.back() : 0;
    line[columns_] += kRowSlack * static_cast<double>(1 + i % 7);
  }
  for (std::size_t end = 0; end < 2; ++end) {
    row(rows_ - 2 + end)[end] = -1;
    row(rows_ - 2 + end)[columns_] = 1;
  }
  std::iota(free_.begin(), free_.end(), 0);
  std::iota(basic_.begin(), basic_.end(), columns_);
  find_feasible();
}

void CaseProgram::convert(const Form& form, double* out) const {
  out[columns_] = form[0];
  for (std::size_t end = 0; end < 2; ++end) {
    out[columns_] += form[end_slot(end)] * ends_.at(end).lower();
    out[end] = form[end_slot(end)] * (ends_.at(end).upper() - ends_.at(end).lower());
  }
  for (std::size_t j = 0; j < place_.size(); ++j)
    out[2 + j] = (form[count_slot(j / 2)] + form[total_slot(j / 2)] * place_[j]) * unit_[j];
}

void CaseProgram::pivot(std::size_t leaving, std::size_t entering) {
  const std::size_t size = columns_ + 1;
  double* own = row(leaving);
  const double factor = -1 / own[entering];
  own[entering] = -1;
  for (std::size_t j = 0; j < size; ++j) own[j] *= factor;
  for (std::size_t i = 0; i <= rows_; ++i) {
    double* line = row(i);
    const double multiple = line[entering];
    if (i == leaving || multiple == 0) continue;
    line[entering] = 0;
#pragma omp simd
    for (std::size_t j = 0; j < size; ++j) line[j] += multiple * own[j];
  }
  std::swap(basic_[leaving], free_[entering]);
}

std::vector<double> CaseProgram::multipliers_in(const double* line) const {
  std::vector<double> multipliers(scale_.size());
  for (std::size_t j = 0; j < columns_; ++j) {
    const std::size_t i = free_[j] - columns_;
    if (i < scale_.size()) multipliers[i] = std::max(0.0, -line[j]) * scale_[i];
  }
  return multipliers;
}

// The dual simplex method, for an objective that is best at 0.
void CaseProgram::find_feasible() {
  double* objective = row(rows_);
  for (std::size_t j = 0; j < columns_; ++j) objective[j] = -1 - static_cast<double>(j % 13) / 16;
  for (int step = 0; step < kMostPivots; ++step) {
    std::size_t leaving = 0;
    for (std::size_t i = 1; i < rows_; ++i) leaving = row(i)[columns_] < row(leaving)[columns_] ? i : leaving;
    const double* line = row(leaving);
    if (line[columns_] > -kSmallestGain) return;
    std::size_t entering = columns_;
    double least = kInfinity;
    for (std::size_t j = 0; j < columns_; ++j) {
      if (!(line[j] > kSmallestPivot) || !(kSmallestPivot - objective[j] < least * line[j])) continue;
      least = (kSmallestPivot - objective[j]) / line[j];
      entering = j;
    }
    if (entering == columns_) {
      refutation_ = multipliers_in(line);
      if (const std::size_t i = basic_[leaving] - columns_; i < scale_.size()) refutation_->at(i) = scale_[i];
      return;
    }
    pivot(leaving, entering);
  }
}

std::vector<double> CaseProgram::maximize(const Form& form, Margins margins) {
  convert(form, costs_.data());
  double size = 0;
  for (std::size_t j = 0; j < columns_; ++j) size += std::abs(costs_[j]);
  if (!(size > 0 && size < kInfinity)) return {};
  for (const std::size_t j : endless_)
    costs_[j] += costs_[j] != 0 || margins == Margins::on_all ? kEndlessMargin * size : 0;
  double* objective = row(rows_);
  for (std::size_t j = 0; j < columns_; ++j) objective[j] = free_[j] < columns_ ? costs_[free_[j]] : 0;
  for (std::size_t i = 0; i < rows_; ++i) {
    const double cost = basic_[i] < columns_ ? costs_[basic_[i]] : 0;
    const double* line = row(i);
    for (std::size_t j = 0; j < columns_ && cost != 0; ++j) objective[j] += cost * line[j];
  }
  for (int step = 0; step < kMostPivots; ++step) {
    const auto entering = static_cast<std::size_t>(std::max_element(objective, objective + columns_) - objective);
    if (!(objective[entering] > kSmallestGain * std::min(size, 100.0))) break;
    std::size_t leaving = rows_;
    double least = kInfinity;
    for (std::size_t i = 0; i < rows_; ++i) {  // A little slack favours large pivots among near ties.
      const double fall = -row(i)[entering];
      const double room = std::max(0.0, row(i)[columns_]) + kSmallestGain;
      if (!(fall > kSmallestPivot) || !(room < least * fall)) continue;
      least = room / fall;
      leaving = i;
    }
    if (leaving == rows_) objective[entering] = 0;  // A ray. If it gains, the bound that is checked is infinite anyway.
    if (leaving < rows_) pivot(leaving, entering);
  }
  std::vector<double> multipliers = multipliers_in(objective);
  for (std::size_t i = 0; i < multipliers.size(); ++i) used_[i] = used_[i] || multipliers[i] > 0;
  return multipliers;
}

std::vector<double> CaseProgram::solution() const {
  std::vector<double> x(count_slot(place_.size() / 2));
  x[0] = 1;
  for (std::size_t end = 0; end < 2; ++end) x[end_slot(end)] = ends_.at(end).lower();
  for (std::size_t i = 0; i < rows_; ++i) {
    const std::size_t j = basic_[i];
    const double value = std::max(0.0, table_[i * (columns_ + 1) + columns_]);
    if (j < 2) x[end_slot(j)] += std::min(value, 1.0) * (ends_.at(j).upper() - ends_.at(j).lower());
    if (j < 2 || j >= columns_ || value < 20 * kRowSlack) continue;
    x[count_slot((j - 2) / 2)] += value * unit_[j - 2];
    x[total_slot((j - 2) / 2)] += value * unit_[j - 2] * place_[j - 2];
  }
  return x;
}

}  // namespace cutdensity
