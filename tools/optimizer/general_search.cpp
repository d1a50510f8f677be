#include <fmt/format.h>

#include "tools/optimizer/columns.hpp"
#include "tools/optimizer/evaluator.hpp"
#include "tools/optimizer/formula_kernel.hpp"
#include "tools/optimizer/incumbent.hpp"
#include "tools/optimizer/polish.hpp"
#include "tools/optimizer/shorten.hpp"
#include "tools/optimizer/survey.hpp"
#include "tools/optimizer/weight_program.hpp"
#include "tools/optimizer/working_set.hpp"
#include "verifier/steering/plans.hpp"

namespace cutdensity::search {
namespace {

// These steer the search only. They did best among the values tried.
constexpr double kFirstStiffness = 0.07;  // At the start of a grid,
constexpr double kLastStiffness = 0.5;    // at its end,
constexpr double kSettlingFactor = 200;   // and a further factor in the last rounds of all.
constexpr int kPolishSteps = 60;          // Of quasi-Newton descent in a round, at most.
constexpr double kOvershoot = 0.002;      // A round may raise the maximum by this much.
constexpr int kMostRetreats = 6;          // In a round.
constexpr int kFirstSteps = 30;
constexpr int kFewestSteps = 18;             // With fewer, the search creeps.
constexpr std::size_t kPricingInterval = 5;  // In rounds.
constexpr std::size_t kNewColumns = 4;       // At most, at a time,
constexpr double kNewWeight = 1e-4;          // each with this weight,
constexpr double kNearDistance = 0.003;      // and none this near an old one.
constexpr double kAddedWeight = 0.01;        // Of the schemes that a user adds to a start.
constexpr double kMostColumns = 48;
constexpr double kSettlingPhase = 0.8;        // On the finest grid, no columns are added from here on.
constexpr double kSpareColumns = 16;          // Beyond a limit on their number,
constexpr double kThinnedPhase = 0.6;         // until this phase of the finest grid.
constexpr std::size_t kProbesPerModel = 2;    // Between surveys, the rounds work on this many probes for each model.
constexpr std::int64_t kManyCoordinates = 6;  // From here on, a model takes longer
constexpr std::size_t kDearModels = 4;        // by about this factor.

bool allows(const OptimizeOptions& options, std::optional<SchemeType> type) {
  return std::count(options.types.begin(), options.types.end(), type) > 0;
}

/// A column joins the wider family if that is allowed.
SchemeType widened(const OptimizeOptions& options, SchemeType type) {
  const std::optional<SchemeType> wider = probe_family(type).wider;
  return wider && allows(options, wider) ? *wider : type;
}

bool fits(const OptimizeOptions& options, const Scheme& scheme, const Pattern& pattern) {
  if (pattern.kind.type != widened(options, scheme.type)) return false;
  if (!scheme.formula) return true;
  const Formula& own = *pattern.kind.formula->formula;
  return own.text == scheme.formula->text && own.where == scheme.formula->where &&
         own.curve_names == scheme.formula->curve_names;
}

std::size_t usual_parts(const SchemeTraits& traits, Terminals terminals) {
  const auto k = static_cast<std::size_t>(terminals.count());
  if (traits.fixes_terminals) return traits.states_places() ? std::min(2 * k, kMostParts) : k - 1;
  return traits.amounts == Amounts::lengths ? 4 : (traits.amounts == Amounts::shares ? 2 : 1);
}

/// One for each built-in type that is allowed, and one for each formula that was given.
std::vector<Pattern> patterns_for(const OptimizeOptions& options) {
  std::vector<Pattern> patterns;
  for (const std::optional<Mixture>* given : {&options.start, &options.additions}) {
    for (std::size_t i = 0; *given && i < (*given)->schemes().size(); ++i) {
      const Scheme& scheme = (*given)->schemes()[i];
      if (!scheme.formula || !allows(options, scheme.type) ||
          std::any_of(patterns.begin(), patterns.end(), [&](const Pattern& old) { return fits(options, scheme, old); }))
        continue;
      const auto formula = std::make_shared<const FormulaKind>(scheme, enumerable_or_any(options.terminals));
      patterns.push_back({{scheme.type, formula}, std::max<std::size_t>(scheme.parts.size(), 1)});
    }
  }
  for (const SchemeType type : options.types) {
    if (widened(options, type) != type || traits_of(type).takes_formula) continue;
    std::size_t parts = usual_parts(traits_of(type), options.terminals);
    for (std::size_t i = 0; options.start && i < options.start->schemes().size(); ++i) {
      const Scheme& scheme = options.start->schemes()[i];
      if (scheme.type == type) parts = std::clamp(scheme.parts.size(), parts, kMostParts);
    }
    if (parts_asked(options, type) != 0) parts = parts_asked(options, type);
    patterns.push_back({{type}, parts});
  }
  return patterns;
}

double seconds_since(Control::Clock::time_point start) {
  return std::chrono::duration<double>(Control::Clock::now() - start).count();
}

class GeneralSearch {
 public:
  GeneralSearch(const OptimizeOptions& options, Incumbent& incumbent, const Control& control)
      : options_(options),
        incumbent_(incumbent),
        control_(control),
        seconds_(control.seconds_left()),
        random_(options.seed),
        patterns_(patterns_for(options)),
        cell_counts_(plan_cells()),
        space_(space_with(cell_counts_[0])),
        points_(space_, random_, control) {
    for (const Pattern& pattern : patterns_) {
      const std::size_t count = options.start || probe_family(pattern.kind.type).is_linear ? 1 : kPackLanes;
      for (std::size_t i = 0; i < count; ++i) {
        design_.push_back(fresh_column(space_, pattern, random_));
        design_.back().weight = options.start ? 1e-6 : 1 / static_cast<double>(count);
      }
    }
    if (options.start) add_schemes(*options.start);
    if (options.additions) add_schemes(*options.additions, options.start ? kAddedWeight : 1);
    normalize(design_);
    points_.remember(starting_probes(space_, random_));
    for (int pass = 0; pass < 3; ++pass) points_.renew(design_, 0);
  }

  void run() {
    for (; progress() < 1 && !control_.should_stop(); ++round_) {
      // Each grid takes twice the time of the one before.
      const auto grids = static_cast<double>(cell_counts_.size());
      const double elapsed = 1 + progress() * (std::exp2(grids) - 1);
      const std::size_t grid = std::min(cell_counts_.size() - 1, static_cast<std::size_t>(std::log2(elapsed)));
      if (cell_counts_[grid] != space_.cells()) refine(cell_counts_[grid]);
      const auto start = Control::Clock::now();
      step(elapsed / std::exp2(static_cast<double>(grid)) - 1, grid + 1 == cell_counts_.size());
      round_seconds_ = std::max(round_seconds_, seconds_since(start));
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
    // By the number of terminals. The proof's time grows as that power of them.
    constexpr std::array<std::size_t, kMaxVariables + 1> kCells = {0, 0, 16, 16, 16, 12, 12, 8, 5, 5, 5};
    constexpr double kLongSearch = 600;  // In seconds.
    constexpr double kShortSearch = 8;
    std::size_t cells = k == 0 ? 4 * (options_.most_others + 1) : kCells.at(k);
    if (seconds_ > kLongSearch) cells = k <= 4 ? 2 * cells : std::max(cells, kCells[7]);
    if (seconds_ < kShortSearch) cells /= 2;
    if (!options_.start) {
      std::vector<std::size_t> cell_counts = {options_.cells != 0 ? options_.cells : cells};
      while (cell_counts[0] >= 12 && cell_counts[0] % 2 == 0)
        cell_counts.insert(cell_counts.begin(), cell_counts[0] / 2);
      return cell_counts;
    }
    // A start whose knots lie on an even grid keeps them.
    const std::vector<Exact> knots = options_.start->knots();
    for (std::size_t fit = std::min(cells, std::max<std::size_t>(8, knots.size() - 1));
         fit <= 96 && options_.cells == 0; ++fit) {
      const bool keeps_alpha = k != 0 || fit % (options_.most_others + 1) == 0;
      if (keeps_alpha &&
          std::all_of(knots.begin(), knots.end(), [fit](const Exact& knot) { return (knot * fit).is_integer(); }))
        return {fit};
    }
    return {options_.cells != 0 ? options_.cells : cells};
  }

  /// From 0 to 1. Time is kept back for a round that has begun, and for the last proof.
  [[nodiscard]] double progress() const {
    if (options_.rounds != 0) return static_cast<double>(round_) / static_cast<double>(options_.rounds);
    const double kept = 0.03 * seconds_ + 4 * proof_seconds_ + round_seconds_;
    return (seconds_ - control_.seconds_left()) / std::max(0.5 * seconds_, seconds_ - kept);
  }

  void add_schemes(const Mixture& mixture, double weight = 1) {
    for (const Scheme& scheme : mixture.schemes()) {
      for (const Pattern& pattern : patterns_) {
        if (!fits(options_, scheme, pattern)) continue;
        design_.push_back(with_parts(space_, space_.column(pattern.kind, scheme), pattern.parts, random_));
        design_.back().weight *= weight;
      }
    }
  }

  void refine(std::size_t cells) {
    const Mixture mixture = shorten(space_, design_, 9);
    const Space finer = space_with(cells);
    points_.move_to(finer);
    space_ = finer;
    design_.clear();
    add_schemes(mixture);
    points_.remember(starting_probes(space_, random_));
    points_.renew(design_, level_);
    best_.reset();
    survey_debt_ = 0;
  }

  /// One round. `phase` runs from 0 to 1 on each grid.
  void step(double phase, bool is_finest) {
    const double settling = is_finest ? std::max(0.0, phase - kSettlingPhase) / (1 - kSettlingPhase) : 0;
    const double stiffness =
        kFirstStiffness * std::pow(kLastStiffness / kFirstStiffness, phase) * std::pow(kSettlingFactor, settling);
    if ((round_ + 1) % kPricingInterval == 0 && settling == 0) add_columns();
    // A limit on the number of columns closes in as the phase rises.
    const double spare = is_finest ? std::max(0.0, kSpareColumns * (1 - phase / kThinnedPhase)) : kSpareColumns;
    const double most = options_.most_schemes == 0 ? kMostColumns : static_cast<double>(options_.most_schemes) + spare;
    thin(space_, design_, static_cast<std::size_t>(most),
         options_.most_schemes == 0 ? LinearColumns::stay : LinearColumns::may_go);
    const double highest = descend_once(stiffness);
    survey_debt_ -= std::min(survey_debt_, points_.probes.size() * (settling > 0 ? 4 : 1));
    if (survey_debt_ == 0 && phase > 0.05) check(highest);
    control_.report(fmt::format("{}; {:.0f}%, {} cells, {} schemes, near {:.6f}", incumbent_.status(),
                                100 * std::min(1.0, progress()), space_.cells(), design_.size(), level_));
  }

  /// Returns the highest density that is known. A descent that overshoots, because the working set lacked some places,
  /// is taken back and tried again with fewer steps.
  double descend_once(double stiffness) {
    const Design old = design_;
    for (int retreats = 0;; ++retreats) {
      const std::vector<double> heights = Evaluator(space_, design_, control_).densities(points_.probes);
      const double before = *std::max_element(heights.begin(), heights.end());
      level_ = polish(space_, design_, points_.probes, stiffness, steps_, random_, control_);
      limit_stages(space_, design_);
      const double highest = points_.renew(design_, level_ + 2e-7);
      if (highest <= before + kOvershoot || retreats == kMostRetreats || control_.should_stop()) {
        steps_ = std::min(kPolishSteps, 2 * steps_);
        return highest;
      }
      steps_ = std::max(kFewestSteps, steps_ / 2);
      design_ = old;
    }
  }

  /// Has the verifier look for places that hill climbing missed. Now and then the design is proved as well, so that a
  /// stop loses little.
  void check(double highest) {
    const auto start = Control::Clock::now();
    const Mixture mixture = shorten(space_, design_, std::max(options_.digits, 6));
    const Survey seen = survey(space_, mixture, (level_ + highest) / 2, control_);
    if (!seen.complete) return;
    proof_seconds_ = seconds_since(start);
    survey_debt_ = kProbesPerModel * seen.models * (space_.terminals().count() >= kManyCoordinates ? kDearModels : 1);
    points_.take(seen.high);
    if (options_.most_schemes != 0 && design_.size() > options_.most_schemes) return;
    if (!best_ || seen.highest < best_->highest) best_ = {design_, seen.highest};
    if (seen.highest < incumbent_.claim() - 1e-6 && ++checks_ >= next_proof_) {
      prove(design_, seen.highest);
      next_proof_ = checks_ + std::min<std::size_t>(10, 2 * checks_);
    }
  }

  void prove(const Design& design, double highest) {
    incumbent_.offer(shorten(space_, design, options_.digits),
                     options_.digits >= 6 ? std::optional(highest) : std::nullopt);
  }

  /// Columns that the worst-case measure prices below the mixture join it, with a little weight to grow from.
  void add_columns() {
    std::size_t added = 0;
    for (Column& column : price(space_, design_, patterns_, points_.probes, level_ - 1e-6, random_, control_)) {
      const auto is_near = [&](const Column& other) { return distance(space_, column, other) < kNearDistance; };
      if (added == kNewColumns || std::any_of(design_.begin(), design_.end(), is_near)) continue;
      column.weight = kNewWeight;
      design_.push_back(std::move(column));
      ++added;
    }
    normalize(design_);
  }

  void finish() {
    if (control_.should_stop()) return;
    if (options_.most_schemes != 0) thin(space_, design_, options_.most_schemes, LinearColumns::may_go);
    next_proof_ = SIZE_MAX;
    check(points_.renew(design_, level_));
    if (!best_) return;
    if (best_->highest < incumbent_.claim()) prove(best_->design, best_->highest);
    if (options_.digits < 6) reweigh(best_->design);
  }

  /// Rounds the densities, and lets the linear program choose the weights for them as they are.
  void reweigh(const Design& design) {
    Design rounded;
    const Mixture mixture = shorten(space_, design, options_.digits);
    Space unfloored = space_;
    unfloored.least_first_share = 0;
    for (const Scheme& scheme : mixture.schemes()) rounded.push_back(unfloored.column(scheme));
    const Control rest =
        options_.rounds != 0 ? control_ : control_.within(control_.seconds_left() - 3 * proof_seconds_);
    WeightProgram program(space_, rounded, rest);
    program.add(points_.probes);
    Surveyed best = {{}, incumbent_.claim()};
    for (int round = 0; round < 12; ++round) {
      const std::optional<double> value = program.solve();
      if (!value) break;
      const Survey seen = survey(space_, shorten(space_, program.design(), options_.digits), *value + 2e-7, rest);
      if (!seen.complete) break;
      if (seen.highest < best.highest) best = {program.design(), seen.highest};
      if (seen.high.empty()) break;
      program.add(seen.high);
    }
    if (!best.design.empty()) prove(best.design, best.highest);
  }

  struct Surveyed {
    Design design;
    double highest;
  };

  const OptimizeOptions& options_;
  Incumbent& incumbent_;
  const Control& control_;
  double seconds_;
  Random random_;
  std::vector<Pattern> patterns_;
  std::vector<std::size_t> cell_counts_;
  Space space_;
  WorkingSet points_;
  Design design_;
  double level_ = 0;
  int steps_ = kFirstSteps;
  std::size_t round_ = 0;
  std::size_t survey_debt_ = 0;  ///< In probes.
  std::size_t checks_ = 0;
  std::size_t next_proof_ = 0;
  double proof_seconds_ = 0;
  double round_seconds_ = 0;      ///< Of the longest.
  std::optional<Surveyed> best_;  ///< On this grid.
};

}  // namespace

void search_general_family(const OptimizeOptions& options, Incumbent& incumbent, const Control& control) {
  GeneralSearch(options, incumbent, control).run();
}

}  // namespace cutdensity::search
