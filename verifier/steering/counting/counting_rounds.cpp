#include "verifier/steering/counting/counting_rounds.hpp"

#include <fmt/format.h>

#include "verifier/counting/counting_proof.hpp"
#include "verifier/steering/counting/counted_points.hpp"
#include "verifier/steering/rounds.hpp"

namespace cutdensity {
namespace {

constexpr double kFinestWidth = 2e-6;  // The linear programs and the witnesses are good to about this.

constexpr double kSomeMinutes = 1e8;  // Of work.

class CountingDriver {
 public:
  CountingDriver(AdaptiveProof& proof, CountingProof& cases)
      : proof_(proof), cases_(cases), orders_(orders_for(proof.goal())) {
    orders_.slack = kFinestWidth / 4;
    if (const auto& witness = proof.witnesses().best()) orders_.best = witness->density.approximate();
  }

  /// Returns what stopped it short of the goal, if that was not the time limit.
  std::vector<std::string> run(double most_work) {
    constexpr std::size_t kMostCases = 64;  // In a round.
    constexpr std::size_t kCasesWithoutBound = 20'000;
    const Control& control = proof_.workplace().control;
    std::size_t count = 0;
    for (std::size_t size = 2; cases_.cases_left() > 0 && !control.should_stop() && !is_met();
         size = std::min(size + 2, kMostCases)) {
      if (cases_.settled() == kInfinity || (count > kCasesWithoutBound && cases_.upper() == kInfinity))
        return {
            "Counting the other coordinates gave no finite bound: the density divides by something that comes near 0, "
            "or has a part that grows with k."};
      if (static_cast<double>(count * cases_.tables().steps().size()) > most_work) {
        ran_out_ = true;
        if (most_work < kSomeMinutes) return {};
        return {fmt::format(
            "Counting the other coordinates was given up after {} cases. With --time-limit it goes on until then.",
            count)};
      }
      count += std::min(size, cases_.cases_left());
      take(cases_.run_round(size, orders_));
      control.report(fmt::format("{} cases left; supremum between {:.6f} and {:.6f}", cases_.cases_left(), orders_.best,
                                 cases_.upper()));
    }
    if (is_met() || control.should_stop()) return {};
    return {
        "Counting the other coordinates ended at its precision, which is about 2e-6, or at that of a witness, which "
        "lists at most 256 coordinates."};
  }

  [[nodiscard]] bool ran_out() const { return ran_out_; }

 private:
  /// The search aims only at heights that a witness has confirmed.
  void take(const CountedPoint& point) {
    if (!(point.value > orders_.best + orders_.slack / 8)) return;
    confirm(point, proof_.witnesses());
    if (const auto& witness = proof_.witnesses().best()) orders_.best = witness->density.approximate();
    // A place that no witness can reach would hold the search up for ever.
    if (point.value > orders_.best + kFinestWidth && ++misses_ > 20)
      orders_.reached = std::max(orders_.reached, point.value + kFinestWidth);
  }

  [[nodiscard]] bool is_met() const {
    Findings known = proof_.findings();
    known.offer_upper(finite_bound(cases_.upper()));
    return proof_.goal().met_by(known);
  }

  AdaptiveProof& proof_;
  CountingProof& cases_;
  SearchOrders orders_;
  int misses_ = 0;
  bool ran_out_ = false;
};

}  // namespace

bool make_counting_attempt(AdaptiveProof& proof, double most_work) {
  const Goal& goal = proof.goal();
  const double accuracy =
      goal.tolerance && !goal.claim ? std::clamp(goal.tolerance->approximate() / 100, 1e-8, 1e-5) : 1e-7;
  bool is_done = true;
  proof.count(accuracy, [&](CountingProof& cases) {
    CountingDriver driver(proof, cases);
    std::vector<std::string> notes =
        driver.run(proof.workplace().control.deadline ? most_work : std::min(most_work, kSomeMinutes));
    is_done = !driver.ran_out();
    return notes;
  });
  return is_done;
}

}  // namespace cutdensity
