#include "verifier/counting/counting_proof.hpp"

namespace cutdensity {
namespace {

/// In about 100 MB. A case has its rows, a hint for each step, and some bins of its own with a term for each sum.
std::size_t cases_that_fit(const CountingTables& tables) {
  return 100'000'000 / (8000 + sizeof(double) * tables.steps().size() + 4 * sizeof(BinTerm) * tables.sums.size());
}

}  // namespace

CountingProof::CountingProof(const Workplace& workplace, const CountingTables& tables)
    : workplace_(workplace), tables_(tables), most_waiting_(cases_that_fit(tables)) {
  for (Case& first : first_cases(tables)) put_waiting(std::move(first), waiting_, overflow_, most_waiting_);
}

CountedPoint CountingProof::run_round(std::size_t size, const SearchOrders& orders) {
  ++open_rounds_;
  std::vector<Case> cases;
  take_overflow(overflow_, size, cases);
  take_highest(waiting_, size, cases);
  std::vector<CaseOutcome> outcomes(cases.size());
  std::vector<CountedPoint> points(cases.size());
  parallel_for(cases.size(), workplace_.control.alone_if(orders.one_thread),
               [&](std::size_t index, std::size_t /*thread*/) {
                 if (workplace_.control.should_stop())
                   return outcomes[index].remaining.push_back(std::move(cases[index]));
                 outcomes[index] = CaseWork::cover(tables_, std::move(cases[index]), [&](CaseWork& work) {
                   points[index] = workplace_.steering.search_case(work, orders);
                 });
               });
  CountedPoint best;
  for (std::size_t index = 0; index < outcomes.size(); ++index) {
    settled_ = larger_bound(settled_, outcomes[index].settled);
    for (Case& part : outcomes[index].remaining) put_waiting(std::move(part), waiting_, overflow_, most_waiting_);
    if (points[index].value > best.value) best = points[index];
  }
  --open_rounds_;
  return best;
}

double CountingProof::upper() const {
  if (open_rounds_ > 0) return kInfinity;
  double bound = settled_;
  if (!waiting_.empty()) bound = larger_bound(bound, waiting_.front().upper);
  for (const Case& left : overflow_) bound = larger_bound(bound, left.upper);
  return bound;
}

}  // namespace cutdensity
