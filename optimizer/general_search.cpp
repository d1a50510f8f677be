#include <fmt/format.h>

#include <numeric>

#include "optimizer/evaluator.hpp"
#include "optimizer/incumbent.hpp"
#include "optimizer/polish.hpp"
#include "optimizer/shorten.hpp"
#include "optimizer/survey.hpp"
#include "optimizer/weight_program.hpp"

namespace cutdensity::search {
namespace {

// These steer the search only. They did best among the values tried in runs of 40 seconds.
constexpr double kFirstStiffness = 0.07;     // At the start of a rung,
constexpr double kLastStiffness = 0.5;       // at its end,
constexpr double kSettlingFactor = 200;      // and a further factor in the last rounds of all.
constexpr int kPolishSteps = 100;            // Of quasi-Newton descent in a round.
constexpr std::size_t kPricingInterval = 3;  // In rounds.
constexpr std::size_t kNewColumns = 4;       // At most, at a time,
constexpr double kNewWeight = 1e-4;          // each with this weight,
constexpr double kNearDistance = 0.003;      // and none this near an old one.
constexpr double kMostColumns = 64;
constexpr double kNegligibleLoss = 1e-6;
constexpr std::size_t kLeastProbes = 3000;

bool is_linear(SchemeType type) {
  return type == SchemeType::exponential_clocks || type == SchemeType::single_threshold;
}

/// The squared Hellinger distance between two columns' densities; infinite between types.
double distance(const Space& space, const Column& a, const Column& b) {
  if (a.type != b.type) return kInfinity;
  if (is_linear(a.type)) return 0;
  double sum = 0;
  for (std::size_t i = 0; i < a.ends.size(); ++i) {
    const double gap = std::sqrt(a.ends[i]) - std::sqrt(b.ends[i]);
    sum += gap * gap * space.width(i / 2) / 2;
  }
  // Kleinberg-Tardos rounding depends on ratios, so small values at the start matter as much as large ones.
  if (a.type != SchemeType::kleinberg_tardos) return sum;
  const double first = std::log((a.ends[0] + a.ends[1]) / (b.ends[0] + b.ends[1]));
  return sum + first * first / 16;
}

class GeneralSearch {
 public:
  GeneralSearch(const OptimizeOptions& options, Incumbent& incumbent, const Control& control)
      : options_(options),
        incumbent_(incumbent),
        control_(control),
        seconds_(control.seconds_left()),
        random_(options.seed),
        ladder_(plan_cells()),
        space_(space_with(ladder_[0])) {
    for (const SchemeType type : options.types)
      design_.push_back(space_.column({type, options.start ? Exact(1, 1'000'000) : Exact(1), {}}));
    if (options.start) {
      for (const Scheme& scheme : options.start->schemes()) {
        if (std::count(options.types.begin(), options.types.end(), scheme.type) > 0)
          design_.push_back(space_.column(scheme));
      }
    }
    normalize(design_);
    probes_ = starting_probes(space_, random_);
  }

  void run() {
    for (; progress() < 1 && !control_.should_stop(); ++round_) {
      // Each rung of the ladder takes twice the time of the one before.
      const auto rungs = static_cast<double>(ladder_.size());
      const double climbed = 1 + progress() * (std::exp2(rungs) - 1);
      const std::size_t rung = std::min(ladder_.size() - 1, static_cast<std::size_t>(std::log2(climbed)));
      if (ladder_[rung] != space_.cells()) refine(ladder_[rung]);
      step(climbed / std::exp2(static_cast<double>(rung)) - 1, rung + 1 == ladder_.size());
    }
    finish();
  }

 private:
  [[nodiscard]] Terminals searched_terminals() const { return enumerable_or_any(options_.terminals); }

  [[nodiscard]] Space space_with(std::size_t cells) const {
    return Space::even(cells, (cells + options_.most_others) / (options_.most_others + 1), searched_terminals());
  }

  /// The numbers of cells to use in turn; each doubles the one before.
  [[nodiscard]] std::vector<std::size_t> plan_cells() const {
    const std::int64_t k = searched_terminals().count();
    std::size_t cells = k == 0 ? 4 * (options_.most_others + 1) : (k <= 4 ? 16 : (k <= 6 ? 12 : 8));
    if (seconds_ > 200 && k <= 4) cells *= 2;
    if (seconds_ < 8) cells /= 2;
    if (!options_.start) {
      std::vector<std::size_t> ladder = {options_.cells != 0 ? options_.cells : cells};
      while (ladder[0] >= 12 && ladder[0] % 2 == 0) ladder.insert(ladder.begin(), ladder[0] / 2);
      return ladder;
    }
    // A start whose knots lie on an even grid keeps them.
    const std::vector<Exact> knots = options_.start->knots();
    for (std::size_t fit = cells; fit <= 96 && options_.cells == 0; ++fit) {
      const bool keeps_alpha = k != 0 || fit % (options_.most_others + 1) == 0;
      if (keeps_alpha &&
          std::all_of(knots.begin(), knots.end(), [fit](const Exact& knot) { return (knot * fit).is_integer(); }))
        return {fit};
    }
    return {options_.cells != 0 ? options_.cells : cells};
  }

  /// From 0 to 1. Time is kept back for the last proof.
  [[nodiscard]] double progress() const {
    if (options_.rounds != 0) return static_cast<double>(round_) / static_cast<double>(options_.rounds);
    return (seconds_ - control_.seconds_left()) / std::max(0.5 * seconds_, 0.97 * seconds_ - 4 * proof_seconds_);
  }

  void refine(std::size_t cells) {
    const Space finer = space_with(cells);
    const Mixture mixture = shorten(space_, design_, 9);
    design_.clear();
    for (const Scheme& scheme : mixture.schemes()) design_.push_back(finer.column(scheme));
    for (Probe& probe : probes_) probe = moved_to(finer, space_, probe);
    const std::vector<Probe> fresh = starting_probes(finer, random_);
    probes_.insert(probes_.end(), fresh.begin(), fresh.end());
    space_ = finer;
  }

  /// One round. `phase` runs from 0 to 1 on each rung.
  void step(double phase, bool last_rung) {
    const double settling = last_rung ? std::max(0.0, phase - 0.85) / 0.15 : 0;
    const double stiffness =
        kFirstStiffness * std::pow(kLastStiffness / kFirstStiffness, phase) * std::pow(kSettlingFactor, settling);
    if ((round_ + 1) % kPricingInterval == 0 && settling == 0) add_columns();
    thin_columns(last_rung ? phase : 0);
    level_ = polish(space_, design_, probes_, stiffness, kPolishSteps, random_, control_);

    const Mixture mixture = shorten(space_, design_, std::max(options_.digits, 6));
    const Survey seen = survey(space_, mixture, level_ + 2e-7, control_);
    if (!seen.complete) return;
    renew_probes(seen);
    const bool fits = options_.most_schemes == 0 || design_.size() <= options_.most_schemes;
    if (fits && seen.highest < best_seen_) {
      best_seen_ = seen.highest;
      best_design_ = design_;
      best_space_ = space_;
    }
    // Proofs are spaced out so that they take a small share of the work.
    if (fits && seen.highest < incumbent_.claim() - 1e-6 && (round_ >= next_proof_ || settling > 0.5)) {
      prove(design_);
      next_proof_ = round_ + std::min<std::size_t>(10, round_ / 2);
    }
    control_.report(fmt::format("{}; {:.0f}%, {} cells, {} schemes, near {:.6f}", incumbent_.status(),
                                100 * std::min(1.0, progress()), space_.cells(), design_.size(), level_));
  }

  void prove(const Design& design) {
    const auto start = Control::Clock::now();
    incumbent_.offer(shorten(space_, design, options_.digits));
    proof_seconds_ = std::chrono::duration<double>(Control::Clock::now() - start).count();
  }

  /// Columns that the worst-case measure prices below the mixture join it, with a little weight to grow from.
  void add_columns() {
    std::size_t added = 0;
    for (Column& column : price(space_, design_, options_.types, probes_, level_ - 1e-6, random_, control_)) {
      const auto is_near = [&](const Column& other) { return distance(space_, column, other) < kNearDistance; };
      if (added == kNewColumns || std::any_of(design_.begin(), design_.end(), is_near)) continue;
      column.weight = kNewWeight;
      design_.push_back(std::move(column));
      ++added;
    }
    normalize(design_);
  }

  /// Drops or merges the columns that matter least. A limit on their number closes in as `phase` rises.
  void thin_columns(double phase) {
    const double wanted = options_.most_schemes == 0
                              ? kInfinity
                              : static_cast<double>(options_.most_schemes) + std::max(0.0, 16 * (1 - phase / 0.6));
    const auto most = static_cast<std::size_t>(std::min(wanted, kMostColumns));
    while (design_.size() > 1) {
      double least = kInfinity;
      std::array<std::size_t, 2> pair = {};
      for (std::size_t i = 0; i < design_.size(); ++i) {
        const Column& column = design_[i];
        for (std::size_t j = 0; j <= i; ++j) {
          if (j == i && options_.most_schemes == 0 && is_linear(column.type))
            continue;  // Pricing would not bring it back.
          const double both = column.weight * design_[j].weight / (column.weight + design_[j].weight);
          const double loss = j == i ? column.weight : both * distance(space_, column, design_[j]);
          if (loss < least) pair = {j, i};
          least = std::min(least, loss);
        }
      }
      if (least == kInfinity || (design_.size() <= most && least > kNegligibleLoss)) break;
      if (pair[0] != pair[1]) absorb(design_[pair[0]], design_[pair[1]]);
      design_.erase(design_.begin() + static_cast<std::ptrdiff_t>(pair[1]));
    }
    for (Column& column : design_) column.weight = std::max(column.weight, 1e-9);
    normalize(design_);
  }

  /// Probes that have long been idle make room for the verifier's.
  void renew_probes(const Survey& seen) {
    for (Probe& probe : probes_) probe.idle = probe.multiplier > 0 ? 0 : probe.idle + 1;
    const auto active =
        std::count_if(probes_.begin(), probes_.end(), [](const Probe& probe) { return probe.idle == 0; });
    const std::size_t room = std::max(kLeastProbes, 2 * static_cast<std::size_t>(active));
    std::stable_sort(probes_.begin(), probes_.end(), [](const Probe& a, const Probe& b) { return a.idle < b.idle; });
    probes_.resize(std::min(probes_.size(), room));
    probes_.insert(probes_.begin(), seen.high.begin(),
                   seen.high.begin() + static_cast<std::ptrdiff_t>(std::min(seen.high.size(), room / 3)));
  }

  /// Rounds the best design's densities, and lets the linear program choose the weights for them as they are.
  void finish() {
    if (best_design_.empty() || control_.should_stop()) return;
    if (best_space_->cells() != space_.cells()) probes_ = starting_probes(*best_space_, random_);
    space_ = *best_space_;
    prove(best_design_);
    Design rounded;
    const Mixture mixture = shorten(space_, best_design_, options_.digits);
    Space unfloored = space_;
    unfloored.least_first_share = 0;
    for (const Scheme& scheme : mixture.schemes()) rounded.push_back(unfloored.column(scheme));
    const Control rest =
        options_.rounds != 0 ? control_ : control_.within(control_.seconds_left() - 1.5 * proof_seconds_);
    WeightProgram program(space_, rounded, rest);
    std::erase_if(probes_, [](const Probe& probe) { return probe.idle > 3; });
    program.add(probes_);
    Design best;
    double least = incumbent_.claim();
    for (int round = 0; round < 12; ++round) {
      const std::optional<double> value = program.solve();
      if (!value) break;
      const Survey seen = survey(space_, shorten(space_, program.design(), options_.digits), *value + 2e-7, rest);
      if (!seen.complete) break;
      if (seen.highest < least) best = program.design();
      least = std::min(least, seen.highest);
      if (seen.high.empty()) break;
      program.add(seen.high);
    }
    if (!best.empty()) prove(best);
  }

  const OptimizeOptions& options_;
  Incumbent& incumbent_;
  const Control& control_;
  double seconds_;
  Random random_;
  std::vector<std::size_t> ladder_;
  Space space_;
  Design design_;
  std::vector<Probe> probes_;
  double level_ = 0;
  std::size_t round_ = 0;
  std::size_t next_proof_ = 0;
  double proof_seconds_ = 0;
  double best_seen_ = kInfinity;
  Design best_design_;
  std::optional<Space> best_space_;
};

}  // namespace

void search_general_family(const OptimizeOptions& options, Incumbent& incumbent, const Control& control) {
  GeneralSearch(options, incumbent, control).run();
}

}  // namespace cutdensity::search
