#include "verifier/steering/counting/case_search.hpp"

#include "verifier/steering/box_search.hpp"
#include "verifier/steering/counting/remedies.hpp"

namespace cutdensity {
namespace {

constexpr int kMostPasses = 40;
constexpr double kGoodGain = 0.5;      // A pass that leaves less than this share of the excess is followed by another.
constexpr std::size_t kFewRows = 10;   // Past this, rows that no optimum has used are dropped.
constexpr std::size_t kFirstRows = 4;  // Those of the sum and the count stay.

class CaseSearch {
 public:
  CaseSearch(CaseWork& work, const SearchOrders& orders)
      : work_(work), tables_(work.tables()), case_(work.current()), orders_(orders) {}

  CountedPoint run() {
    for (int pass = 0; pass < kMostPasses && work_.is_open(); ++pass) {
      if (case_.upper <= level()) {
        work_.settle();
      } else if (prepare()) {
        relax_once(/*may_go_on=*/pass + 1 < kMostPasses);
      }
    }
    return best_;
  }

 private:
  [[nodiscard]] double level() const { return std::max(low_enough(orders_), orders_.reached); }
  MultiplierGuess guess() {
    return [this](const Form& form) {
      std::vector<double> multipliers = program_->maximize(form);
      if (!tables_.terminals.is_any() || !gains_without_end(form, multipliers)) return multipliers;
      return program_->maximize(form, CaseProgram::Margins::on_all);
    };
  }

  /// Whether a coordinate at 0 may add to the form with these multiples of the rows.
  [[nodiscard]] bool gains_without_end(const Form& form, const std::vector<double>& multipliers) const {
    for (std::size_t bin = 0; bin < case_.bins.size(); ++bin) {
      if (case_.bins[bin].span.from.lower() > 0) continue;
      double gain = form[count_slot(bin)];
      for (std::size_t row = 0; row < multipliers.size(); ++row) {
        const double term = multipliers[row] * case_.rows[row][count_slot(bin)];
        gain += term + 1e-13 * std::abs(term);
      }
      if (gain > 0) return true;
    }
    return false;
  }

  /// Returns whether the case is still open.
  bool set_up_program() {
    program_.emplace(case_, tables_.terminals);
    if (!program_->refutation()) return true;
    const std::size_t bins = case_.bins.size();
    work_.drop_empty_bins(*program_->refutation());
    return work_.is_open() && (case_.bins.size() == bins || set_up_program());
  }

  bool prepare() {
    if (!set_up_program()) return false;
    work_.narrow_ends(guess());
    for (const CountingTables::Sum& sum : tables_.sums) {
      if (sum.uses_end && sum.among == Among::above) part_ties_from_above(sum);
    }
    return set_up_program();
  }

  /// A bin that meets the end's range gets only a rough bound, so it should reach no further than that range.
  void part_ties_from_above(const CountingTables::Sum& sum) {
    const Span& end = case_.ends.at(sum.end);
    for (std::size_t bin = 0; bin < case_.bins.size(); ++bin) {
      const Span& span = case_.bins[bin].span;
      if (case_.bins[bin].is_in(sum) && span.to.lower() > end.to.upper() + end.width() / 2)
        work_.split_bin(bin, end.to.upper());
    }
  }

  void relax_once(bool may_go_on) {
    const double before = case_.upper;
    const std::vector<std::optional<Sandwich>> relaxed = work_.relax(guess());
    if (case_.upper <= level()) return work_.settle();
    std::vector<double> multipliers = program_->maximize(relaxed.back()->above);
    const std::vector<double> solution = program_->solution();
    std::vector<Crowd> crowds = crowds_in(case_, solution);
    const std::vector<double> values =
        values_with_zeros(tables_, case_, {solution[end_slot(0)], solution[end_slot(1)]}, crowds);
    if (values.back() > orders_.best) note(point_near(tables_, case_, solution));
    if (case_.upper <= level()) return work_.settle();

    const std::vector<Remedy> remedies =
        remedies_for({tables_, case_, *program_, relaxed, solution, crowds, values, level()});
    const bool gains = case_.upper - level() < kGoodGain * (before - level()) || case_.hints.empty();
    work_.set_hints(values);
    if (remedies.empty() && !gains) return work_.settle();
    const std::size_t rows = case_.rows.size();
    const bool is_order = !remedies.empty() && remedies[0].kind == Remedy::kOrderRow;
    const bool adds_order_row = is_order && order_rows_++ < 3 && may_go_on;
    if (adds_order_row)
      work_.add_order_row(remedies[0].bin, remedies[0].end, guess(), solution[count_slot(remedies[0].bin)],
                          solution[end_slot(remedies[0].end)]);
    work_.cut_at(level());
    multipliers.resize(case_.rows.size());
    const bool has_cut = case_.rows.size() > rows + (adds_order_row ? 1 : 0);
    if (has_cut) multipliers.back() = 1;

    const bool splits_bins = !remedies.empty() && remedies[0].kind == Remedy::kSplitBin;
    if (remedies.empty() || splits_bins || adds_order_row || (gains && may_go_on)) {
      for (std::size_t i = 0; i < remedies.size() && splits_bins; ++i) work_.split_bin(remedies[i].bin, remedies[i].at);
      if (has_cut) work_.drop_empty_bins(multipliers);
      return drop_idle_rows();
    }
    drop_idle_rows();
    const Remedy& remedy = remedies[0];
    if (remedy.kind == Remedy::kSplitForm) return work_.split(remedy.form, remedy.at);
    work_.split_end(remedy.end, case_.ends.at(remedy.end).whole().midpoint());
    work_.settle();  // If it could not be split.
  }

  void drop_idle_rows() {
    for (std::size_t row = case_.rows.size(); row-- > kFirstRows && case_.rows.size() > kFewRows;) {
      if (!program_->was_used(row) && !is_count_row(case_.rows[row])) work_.drop_row(row);
    }
  }

  /// A bound on a count. Without it the search could meet the same fraction again and again.
  static bool is_count_row(const Form& row) {
    for (std::size_t slot = end_slot(0); slot < row.size(); ++slot) {
      if (row[slot] != std::round(row[slot])) return false;
    }
    return true;
  }

  void note(CountedPoint point) {
    if (!(point.value > orders_.best)) return;
    orders_.best = point.value;
    best_ = std::move(point);
  }

  CaseWork& work_;
  const CountingTables& tables_;
  const Case& case_;
  SearchOrders orders_;
  std::optional<CaseProgram> program_;
  CountedPoint best_;
  int order_rows_ = 0;
};

}  // namespace

CountedPoint work_on_case(CaseWork& work, const SearchOrders& orders) { return CaseSearch(work, orders).run(); }

}  // namespace cutdensity
