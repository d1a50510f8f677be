// A bound exceeds the density for three reasons. The lines of a bin are off, which a split of the bin mends. The
// envelope of a product or a function is off, which narrower ranges mend. Or the optimum is no point: a count is not
// whole, or a coordinate is on the wrong side of an end.

#include "verifier/steering/counting/remedies.hpp"

#include <numeric>

namespace cutdensity {
namespace {

constexpr std::size_t kMostBins = 100;
constexpr double kNarrowestSpan = 1e-9;
constexpr double kNoGap = 1e-9;
constexpr double kLooseShare =
    0.3;  // Of a range. If its two forms differ by more, a split of the range is of little use.
constexpr double kLeastPart = 0.3;        // Of a range that is split.
constexpr double kLargeCoordinate = 0.3;  // There are so few that their count is settled first.
constexpr double kWholeEnough = 1e-4;

double value_at(const Form& form, const std::vector<double>& x) {
  return std::inner_product(form.begin(), form.end(), x.begin(), 0.0);
}

double width_of(const Interval& range) { return range.upper() - range.lower(); }

class Doctor : Diagnosis {
 public:
  explicit Doctor(const Diagnosis& diagnosis)
      : Diagnosis(diagnosis), steps_(tables.steps()), weights_(steps_.size()), bin_gaps_(within.bins.size()) {}

  std::vector<Remedy> run() {
    if (!(value_at(relaxed.back()->above, solution) + values.back() < kInfinity) ||
        is_whole_line(relaxed.back()->range))
      return {for_unbounded()};
    weigh_steps();
    const double gap = value_at(relaxed.back()->above, solution) - values.back();
    const double excess = values.back() - level;
    const double by_bins = std::accumulate(bin_gaps_.begin(), bin_gaps_.end(), 0.0);
    const Remedy toward_point = for_no_point();
    if (toward_point.kind != Remedy::kNone && excess > 0.5 * gap) return {toward_point};
    if (const Remedy large = for_fraction(kLargeCoordinate).second; large.kind != Remedy::kNone && by_bins < worst_gap_)
      return {large};
    if (gap < kNoGap) return {toward_point};
    if (by_bins > 0.5 * worst_gap_) {
      std::vector<Remedy> splits;
      const double largest = *std::max_element(bin_gaps_.begin(), bin_gaps_.end());
      for (const Crowd& crowd : crowds) {
        const Remedy split = split_of(crowd.bin);
        if (bin_gaps_[crowd.bin] > 0.2 * largest && split.kind != Remedy::kNone) splits.push_back(split);
      }
      if (!splits.empty()) return splits;
    }
    const Remedy narrowing = for_step(worst_step_);
    if (narrowing.kind != Remedy::kNone) return {narrowing};
    return {toward_point.kind != Remedy::kNone ? toward_point : split_of_end(wider_end())};
  }

 private:
  /// The derivative of a step by its operand number i.
  [[nodiscard]] double slope(std::size_t step, std::size_t i) const {
    const TermNode& node = *steps_[step].node;
    if (node.op == TermOp::linear) return node.factors[i].range.lower();
    if (node.op == TermOp::multiply) return values[steps_[step].operands[1 - i]];
    return node.op == TermOp::exp ? values[step] : -values[step] * values[step];
  }

  /// How far the bound that a positive or a negative weight takes is from the truth, times that weight.
  [[nodiscard]] double gap_of(std::size_t step, double weight) const {
    if (weight == 0 || !relaxed[step]) return 0;
    return std::abs(weight) * value_at(weight > 0 ? relaxed[step]->above : relaxed[step]->negated, solution) -
           weight * values[step];
  }

  /// A step may count with both signs, on different paths. Its two gaps then add, so the signs are kept apart.
  void weigh_steps() {
    weights_.back()[0] = 1;
    for (std::size_t step = steps_.size(); step-- > 0;) {
      if (!relaxed[step]) continue;
      const double own = pass_down(step, weights_[step][0]) + pass_down(step, weights_[step][1]);
      // Many like steps have one cause, so their gaps count together.
      if (own > kNoGap) worst_gap_ += own;
      if (own > largest_gap_) worst_step_ = step;
      largest_gap_ = std::max(largest_gap_, own);
    }
  }

  /// Returns the gap that is the step's own.
  double pass_down(std::size_t step, double weight) {
    if (weight == 0) return 0;
    double own = gap_of(step, weight);
    for (std::size_t i = 0; i < steps_[step].operands.size(); ++i) {
      const double share = weight * slope(step, i);
      weights_[steps_[step].operands[i]][share > 0 ? 0 : 1] += share;
      own -= gap_of(steps_[step].operands[i], share);
    }
    if (steps_[step].node->op == TermOp::sum) own -= weigh_bins(step, weight);
    return steps_[step].node->op == TermOp::linear ? 0 : own;
  }

  /// Returns the gap that it has put down to the bins.
  double weigh_bins(std::size_t step, double weight) {
    const std::size_t number = tables.sum_of(step);
    const CountingTables::Sum& sum = tables.sums[number];
    double total = 0;
    for (const Crowd& crowd : crowds) {
      const Bin& bin = within.bins[crowd.bin];
      if (!bin.is_in(sum)) continue;
      if (sum.uses_end) {
        if (bin.span.width() > 1.5 * within.ends.at(sum.end).width())
          total += add_bin_gap(crowd, gap_near_end(sum, crowd, number, weight));
        continue;
      }
      const Lines& lines = bin.known->terms[number].lines;
      const Lines::Line& line = weight > 0 ? lines.upper : lines.lower;
      total += add_bin_gap(crowd, weight * (line.at_zero + line.slope * crowd.v - crowd.bodies[number]));
    }
    return total;
  }

  [[nodiscard]] double gap_near_end(const CountingTables::Sum& sum, const Crowd& crowd, std::size_t number,
                                    double weight) const {
    const EndReadings end(tables, within.ends.at(sum.end));
    const BinTerm term = term_near(end, sum, within.bins[crowd.bin], tables);
    const Lines::Line& line = weight > 0 ? term.lines.upper : term.lines.lower;
    const Interval moved = term.by_end * (solution[end_slot(sum.end)] - end.middle);
    return weight *
           (line.at_zero + line.slope * crowd.v + (weight > 0 ? moved.upper() : moved.lower()) - crowd.bodies[number]);
  }

  double add_bin_gap(const Crowd& crowd, double each) {
    bin_gaps_[crowd.bin] += std::max(0.0, each) * crowd.count;
    return std::max(0.0, each) * crowd.count;
  }

  [[nodiscard]] Remedy split_of(std::size_t bin) const {
    const Interval range = within.bins[bin].span.whole();
    if (within.bins.size() >= kMostBins || width_of(range) < kNarrowestSpan) return {};
    return {.kind = Remedy::kSplitBin, .bin = bin, .at = range.lower() == 0 ? range.upper() / 4 : range.midpoint()};
  }

  [[nodiscard]] std::size_t wider_end() const { return within.ends[0].width() > within.ends[1].width() ? 0 : 1; }

  [[nodiscard]] Remedy split_of_end(std::size_t end) const {
    const Span& span = within.ends.at(end);
    if (span.width() < kNarrowestSpan) return {};
    return {.kind = Remedy::kSplitEnd, .end = end, .at = span.whole().midpoint()};
  }

  /// Of a count that is not whole, the one that stands for the most mass.
  [[nodiscard]] std::pair<double, Remedy> for_fraction(double least_v) const {
    std::pair<double, Remedy> worst;
    double count = 0;
    for (std::size_t i = 0; i < crowds.size() && crowds[i].v >= least_v; ++i) {
      count += crowds[i].count;
      const double share = count - std::floor(count);
      const bool is_last = i + 1 == crowds.size();
      const double next = is_last ? 0 : crowds[i + 1].v;
      const double mass = std::min(share, 1 - share) * std::max(crowds[i].v - next, crowds[i].v / 4);
      if (std::min(share, 1 - share) < kWholeEnough || mass <= worst.first) continue;
      const std::size_t side = within.bins[crowds[i].bin].ends_below;
      const double lowest = std::min(within.bins[crowds[i].bin].span.from.lower(), (crowds[i].v + next) / 2);
      Form form = within.zero_form();
      for (std::size_t bin = 0; bin < within.bins.size(); ++bin) {
        const Bin& other = within.bins[bin];
        if (std::pair(other.ends_below, other.span.from.lower()) >= std::pair(side, lowest)) form[count_slot(bin)] = 1;
      }
      for (std::size_t j = 0; j < crowds.size(); ++j) form[count_slot(crowds[j].bin)] = j <= i ? 1 : 0;
      // Zeros are free for any number of terminals, and would make up any count.
      if (tables.terminals.is_any() && !tables.has_formula && within.bins[crowds[i].bin].span.from.magnitude() == 0)
        continue;
      worst = {mass, {.kind = Remedy::kSplitForm, .at = count, .form = std::move(form)}};
    }
    return worst;
  }

  [[nodiscard]] Remedy for_no_point() const {
    auto [worst, remedy] = for_fraction(0);
    for (std::size_t i = 0; i < 2 * crowds.size() && tables.has_sides; ++i) {
      const Crowd& crowd = crowds[i / 2];
      const std::size_t end = i % 2;
      const Bin& bin = within.bins[crowd.bin];
      const double mass = crowd.count * (crowd.v - solution[end_slot(end)]) * (bin.ends_below > end ? -1 : 1);
      if (mass <= std::max(worst, 1e-7)) continue;
      worst = mass;
      remedy = {.kind = Remedy::kOrderRow, .bin = crowd.bin, .end = end};
    }
    return remedy;
  }

  [[nodiscard]] bool is_of_ends(std::size_t step) const {
    return (steps_[step].node->uses & TermNode::kOverOthers) == 0;
  }

  [[nodiscard]] double relative_width(std::size_t step) const {
    if (!relaxed[step]) return 0;
    const Interval& range = relaxed[step]->range;
    return range.magnitude() < kInfinity ? width_of(range) / (range.magnitude() + kUnderflow) : kInfinity;
  }

  /// Whether it is linear in sums and in what the ends alone decide.
  [[nodiscard]] bool is_plain(std::size_t step) const {
    const auto& operands = steps_[step].operands;
    if (steps_[step].node->op != TermOp::linear) return steps_[step].node->op == TermOp::sum;
    return std::all_of(operands.begin(), operands.end(),
                       [&](std::size_t i) { return is_of_ends(i) || steps_[i].node->op == TermOp::sum; });
  }

  /// The step's own gap is to blame.
  Remedy for_step(std::size_t step) {
    const TermNode& node = *steps_[step].node;
    if (node.op == TermOp::sum && tables.sums[tables.sum_of(step)].uses_end)
      return split_of_end(tables.sums[tables.sum_of(step)].end);
    return node.is_computed() || is_of_ends(step) ? narrowing(step) : Remedy();
  }

  /// What would narrow the step's range most.
  Remedy narrowing(std::size_t step) {
    const TermNode& node = *steps_[step].node;
    if (node.op == TermOp::reading) return split_of_end(node.reading.place == Place::own ? 0 : 1);
    if (!is_of_ends(step) && is_plain(step)) return split_of_value(step);
    std::optional<std::size_t> widest;
    double most = 0;
    for (std::size_t i = 0; i < steps_[step].operands.size(); ++i) {
      const std::size_t operand = steps_[step].operands[i];
      if (!relaxed[operand]) continue;
      const double share = node.op == TermOp::linear
                               ? node.factors[i].range.magnitude() * width_of(relaxed[operand]->range)
                               : relative_width(operand);
      if (share > most) widest = operand;
      most = std::max(most, share);
    }
    return widest ? narrowing(*widest) : Remedy();
  }

  /// A split of the value itself helps only as far as its two forms are close, where it is highest and lowest.
  Remedy split_of_value(std::size_t step) {
    const Sandwich& x = *relaxed[step];
    Form form = x.above;
    if (x.is_whole_number) {
      for (double& factor : form) factor = std::round(factor);
      const double outside =
          value_at(form, solution) - x.range.lower();  // The rows do not know that a range was rounded.
      if (width_of(x.range) < 1 && std::abs(outside) < kNarrowestSpan) return {};
      if (width_of(x.range) < 1)
        return {
            .kind = Remedy::kSplitForm, .at = x.range.lower() + std::copysign(0.5, outside), .form = std::move(form)};
      const double highest = std::clamp(value_at(form, solution), x.range.lower(), x.range.upper() - 1);
      const double middle = x.range.upper() < kInfinity ? (x.range.lower() + highest) / 2 : highest + std::abs(highest);
      const double at = std::floor(middle) + 0.5;
      return {.kind = Remedy::kSplitForm, .at = at, .form = std::move(form)};
    }
    std::array<std::vector<double>, 2> extremes;
    for (std::size_t side = 0; side < 2; ++side) {
      program.maximize(side == 0 ? x.negated : x.above);
      extremes.at(side) = program.solution();
    }
    const double width = value_at(x.above, extremes[1]) + value_at(x.negated, extremes[0]);
    for (const std::vector<double>& extreme : extremes) {
      if (!(value_at(x.above, extreme) + value_at(x.negated, extreme) > kLooseShare * width)) continue;
      if (Remedy closing = for_loose_value(step, extreme); closing.kind != Remedy::kNone) return closing;
    }
    for (std::size_t i = 0; i < form.size(); ++i) form[i] = (x.above[i] - x.negated[i]) / 2;
    const Interval range(value_at(form, extremes[0]), value_at(form, extremes[1]));
    if (!(width_of(range) > kNarrowestSpan && width_of(range) < kInfinity)) return {};
    const double margin = width_of(range) * kLeastPart;
    const double at = std::clamp(value_at(form, solution), range.lower() + margin, range.upper() - margin);
    return {.kind = Remedy::kSplitForm, .at = at, .form = std::move(form)};
  }

  [[nodiscard]] Remedy for_loose_value(std::size_t step, const std::vector<double>& extreme) const {
    const Sandwich& x = *relaxed[step];
    const auto gap_in = [&](std::size_t slot) { return (x.above[slot] + x.negated[slot]) * extreme[slot]; };
    double most = gap_in(0) + gap_in(end_slot(0)) + gap_in(end_slot(1));
    const unsigned uses = steps_[step].node->uses;
    const bool uses_both = (uses & TermNode::kOwn) != 0 && (uses & TermNode::kPartner) != 0;
    const std::size_t end = uses_both ? wider_end() : ((uses & TermNode::kOwn) != 0 ? 0 : 1);
    const bool sum_uses_end = steps_[step].node->op == TermOp::sum && tables.sums[tables.sum_of(step)].uses_end;
    Remedy remedy = split_of_end(end);
    for (std::size_t bin = 0; bin < within.bins.size(); ++bin) {
      const double gap = gap_in(count_slot(bin)) + gap_in(total_slot(bin));
      if (gap <= most || (sum_uses_end && within.bins[bin].span.width() < within.ends.at(end).width())) continue;
      most = gap;
      remedy = split_of(bin);
    }
    return remedy;
  }

  /// The first step without a bound has an operand whose range is too wide.
  Remedy for_unbounded() {
    for (std::size_t step = 0; step < steps_.size(); ++step) {
      if (!relaxed[step] || relaxed[step]->is_whole_number || relaxed[step]->range.magnitude() < kInfinity) continue;
      if (!steps_[step].node->is_computed()) continue;
      Remedy remedy = narrowing(step);
      if (remedy.kind == Remedy::kSplitBin) return remedy;
      if (steps_[step].node->op == TermOp::inverse) return for_pole(steps_[step].operands[0], remedy);
    }
    std::size_t widest = 0;
    for (std::size_t bin = 0; bin < within.bins.size(); ++bin)
      widest = within.bins[bin].span.width() > within.bins[widest].span.width() ? bin : widest;
    const bool bin_is_wider = !within.bins.empty() && within.bins[widest].span.width() >
                                                          std::max(1.0 / 32, within.ends.at(wider_end()).width());
    return bin_is_wider ? split_of(widest) : split_of_end(wider_end());
  }

  /// Splits of the divisor itself would never end, unless its lower form is close where that is lowest.
  Remedy for_pole(std::size_t divisor, const Remedy& otherwise) {
    if (!is_plain(divisor)) return otherwise;
    program.maximize(relaxed[divisor]->negated);
    return for_loose_value(divisor, program.solution());
  }

  const std::vector<Routine::Step>& steps_;
  std::vector<std::array<double, 2>>
      weights_;  ///< The density's derivative by each step: its positive and negative parts.
  std::vector<double> bin_gaps_;
  std::size_t worst_step_ = 0;
  double largest_gap_ = 0;
  double worst_gap_ = 0;
};

}  // namespace

std::vector<Remedy> remedies_for(const Diagnosis& diagnosis) {
  std::vector<Remedy> remedies = Doctor(diagnosis).run();
  std::erase_if(remedies, [](const Remedy& remedy) { return remedy.kind == Remedy::kNone; });
  return remedies;
}

}  // namespace cutdensity
