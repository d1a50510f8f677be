#include "prover.hpp"

#include <atomic>
#include <cmath>
#include <random>
#include <set>
#include <utility>

#include "formulas.hpp"

namespace recheck {
namespace {

constexpr std::size_t kMostCoordinates = 10;
constexpr const char* kTooNear = "the claim is too near the supremum";

/// Coordinates in descending order, each in a cell between two knots, and the two between which the edge runs.
struct Region {
  std::vector<std::size_t> cells;
  std::array<std::size_t, 2> ends;
};

/// Which coordinates a region has, besides the two ends.
struct Kept {
  enum Way {
    kAll,
    kAboveAlpha,  ///< Every F of a stage or a rank is linear on [0, alpha]. This is tight for any number of terminals.
    kLargest      ///< A few. The smallest of them caps the rest. It bounds the density only from above.
  };
  Way way;
  long terminals;         ///< 0 for any.
  std::size_t count = 0;  ///< Of all coordinates in a region, unless they are those above alpha.
};

/// 0 if there is none.
Surd linear_range(const Statement& statement) {
  Surd alpha = {1};
  for (const Scheme& scheme : statement.schemes) {
    if (scheme.family == Family::turns || scheme.family == Family::formula) return {};
    for (const Part& part : scheme.parts) {
      if (scheme.family == Family::staged || scheme.family == Family::ranked)
        alpha = std::min(alpha, part.pieces[0].density.size() == 1 ? part.pieces[0].to : Surd{0});
    }
  }
  return alpha;
}

class Cover {
 public:
  Cover(const Statement& statement, const Kept& given, const std::function<bool()>& should_stop)
      : kept(given),
        k_(given.count),
        should_stop_(should_stop),
        alpha_(given.way == Kept::kAboveAlpha ? linear_range(statement) : Surd{0}) {
    std::set<Surd> all = {Surd{0}, Surd{1}};
    for (const Scheme& scheme : statement.schemes) {
      for (const Part& part : scheme.parts) {
        for (const Piece& piece : part.pieces) {
          all.insert(piece.to);
          terms = std::max(terms, piece.distribution.size());
        }
      }
    }
    knots.assign(all.begin(), all.end());
    extend({}, Surd{0}, Surd{0}, 0);
    for (const Scheme& scheme : statement.schemes) {
      Table& table = tables.emplace_back(scheme, knots);
      for (std::size_t s = 0; s < scheme.parts.size() && kept.way == Kept::kLargest; ++s)
        table.below_cap.emplace_back(scheme.parts[s]);
    }
  }

  Kept kept;
  std::vector<Surd> knots;
  std::vector<Region> regions;
  std::vector<Table> tables;
  std::size_t terms = 2;  ///< Of the longest polynomial.

 private:
  /// `low` and `high` sum the cells' ends. Cells with low = 1, or for k terminals high = 1, have no inside.
  void extend(std::vector<std::size_t> cells, const Surd& low, const Surd& high, std::size_t small) {
    if (should_stop_()) throw OutOfReach("stopped");
    const std::size_t count = cells.size();
    for (std::size_t j = 1; j < count && (k_ == 0 || (count == k_ && (Surd{1} < high || kept.way == Kept::kLargest)));
         ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        // The `small` coordinates, those below alpha, come last and must be ends.
        if ((small < 1 || j == count - 1) && (small < 2 || i == count - 2)) regions.push_back({cells, {i, j}});
      }
    }
    if (regions.size() > 2'000'000) throw OutOfReach("more than 2,000,000 regions");
    const std::size_t choices = cells.empty() ? knots.size() - 1 : cells.back() + 1;
    cells.push_back(0);
    for (std::size_t cell = 0; cell < choices && (k_ == 0 || count < k_) && low + knots[cell] < Surd{1}; ++cell) {
      cells.back() = cell;
      const std::size_t now_small = small + (knots[cell] < alpha_ ? 1 : 0);
      if (now_small <= 2) extend(cells, low + knots[cell], high + knots[cell + 1], now_small);
    }
  }

  std::size_t k_;
  const std::function<bool()>& should_stop_;
  Surd alpha_;
};

struct Box {
  std::vector<Model> u;
  Model density;
  std::vector<double> shares_of_error;  ///< For the density's remainder, by variable. Empty if the model is inherited.

  std::size_t split = 0;
  int depth = 0;
};

class RegionProof {
 public:
  RegionProof(const Statement& statement, const Cover& cover, const Region& region, const Basis& basis)
      : cover_(cover), region_(region), basis_(basis), one_(basis, 1), claim_(statement.claim) {
    for (const std::size_t cell : region.cells)
      ranges_.push_back({Ball(cover.knots[cell]), Ball(cover.knots[cell + 1])});
    while (fixed_ > 0 && (fixed_ == region.ends[0] || fixed_ == region.ends[1])) --fixed_;
  }

  /// Halves the box with the highest bound, until every box is below the claim or holds no point of the region.
  Outcome run(const std::function<bool()>& should_stop) {
    Box whole = {{}, one_, {}};
    for (std::size_t l = 0; l < basis_.variables; ++l) {
      const auto& [from, to] = ranges_[coordinate_of(l)];
      whole.u.emplace_back(basis_, Near((from + to) / 2), Near((to - from) / 2), l);
    }
    if (fixes_k()) whole.u.insert(whole.u.begin() + static_cast<std::ptrdiff_t>(fixed_), rest_of(whole.u));
    model_density(whole);
    consider(whole);
    int undecided = 0;
    while (!open_.empty()) {
      Box box = std::move(open_.extract(std::prev(open_.end())).mapped());
      if (const auto witness = find_witness(box)) return {1, *witness};
      if (should_stop()) return {3, "stopped"};
      // A box that is high but gave no witness may be too thin to hold much of the region.
      for (std::size_t l = 0; l < basis_.variables && is_high(box); ++l)
        box.split = box.u[coordinate_of(l)][1 + l] > box.u[coordinate_of(box.split)][1 + box.split] ? l : box.split;
      // A box that only touches the region may stay above the claim, and hold no witness. The others still may.
      if (is_tiny(box)) ++undecided;
      if (undecided > 10'000 || open_.size() > 50'000) break;
      if (is_tiny(box)) continue;
      for (const double side : {-1.0, 1.0}) consider(half_of(box, box.split, side));
    }
    if (undecided > 0 || !open_.empty()) return {3, kTooNear};
    return {};
  }

 private:
  [[nodiscard]] bool fixes_k() const { return basis_.variables < region_.cells.size(); }
  [[nodiscard]] bool has_cap() const { return cover_.kept.way == Kept::kLargest; }
  [[nodiscard]] std::size_t coordinate_of(std::size_t variable) const {
    return variable + (fixes_k() && variable >= fixed_ ? 1 : 0);
  }

  [[nodiscard]] Model rest_of(const std::vector<Model>& u) const {
    Model rest = one_;
    for (const Model& coordinate : u) rest.add(-1, coordinate);
    return rest;
  }

  /// Linear models that are all at least 0 at just the region's points.
  [[nodiscard]] std::vector<Model> conditions_of(const Box& box) const {
    std::vector<Model> conditions = {fixes_k() ? box.u[fixed_] - one_ * Near(ranges_[fixed_][0]) : rest_of(box.u)};
    if (fixes_k()) conditions.push_back(one_ * Near(ranges_[fixed_][1]) - box.u[fixed_]);
    if (has_cap() && cover_.kept.terminals != 0)
      conditions.push_back(box.u[fixed_] *
                               (static_cast<double>(cover_.kept.terminals) - static_cast<double>(box.u.size())) -
                           conditions[0]);
    for (std::size_t l = 1; l < box.u.size(); ++l) {
      if (region_.cells[l - 1] == region_.cells[l]) conditions.push_back(box.u[l - 1] - box.u[l]);
    }
    return conditions;
  }

  void model_density(Box& box) const {
    Points points = {{},
                     {},
                     region_.cells,
                     region_.ends,
                     cover_.kept.terminals,
                     fixes_k() ? std::nullopt : std::optional(rest_of(box.u))};
    if (has_cap()) {
      const Ball cap = box.u[fixed_].range().map(arb_min, points.rest->range());
      points.cap = {fixed_, {cap.below(), cap.bound()}, &cover_.knots[region_.cells[fixed_] + 1]};
    }
    for (std::size_t l = 0; l < box.u.size(); ++l) {
      std::vector<Model>& powers = points.powers.emplace_back(std::vector{one_, box.u[l]});
      while (powers.size() < cover_.terms) powers.push_back(box.u[l] * powers.back());
      const Ball lowest = box.u[l].range().lower();
      points.least.emplace_back(ranges_[l][0] < lowest ? lowest : ranges_[l][0]);
    }
    box.density = Model(basis_, 0);
    box.shares_of_error.assign(basis_.variables, 0);
    for (const Table& table : cover_.tables) {
      const SchemeFormula formula(table, points);
      const Model term = formula.density() * table.weight;
      box.density.add(1, term);
      const std::vector<double> shares = formula.shares();
      for (std::size_t l = 0; l < basis_.variables; ++l)
        box.shares_of_error[l] += std::fmin(term.error, 1e9) * shares[l];
    }
  }

  /// The density plus nonnegative multiples of the conditions, which is no lower on the region. The multiples
  /// are a guess that makes its linear part small.
  [[nodiscard]] Model with_multipliers(Model model, const std::vector<Model>& conditions) const {
    std::vector<double> multipliers(conditions.size());
    const auto linear_top = [&](const std::vector<double>& trial) {
      double top = 0;
      for (std::size_t i = 0; i <= basis_.variables; ++i) {
        double c = i == 0 ? 0 : model[i];
        for (std::size_t r = 0; r < trial.size(); ++r) c += trial[r] * conditions[r][i];
        top += i == 0 ? c : std::abs(c);
      }
      return top;
    };
    for (std::size_t step = 0; step < 4 * conditions.size(); ++step) {
      const std::size_t r = step % conditions.size();
      for (std::size_t i = 1; i <= basis_.variables; ++i) {  // Try the multiple that cancels variable i.
        std::vector<double> trial = multipliers;
        double c = model[i];
        for (std::size_t other = 0; other < trial.size(); ++other) c += trial[other] * conditions[other][i];
        trial[r] = std::max(0.0, trial[r] - c / conditions[r][i]);
        if (std::isfinite(trial[r]) && linear_top(trial) <= linear_top(multipliers)) multipliers = trial;
      }
    }
    for (std::size_t r = 0; r < conditions.size(); ++r) model.add(multipliers[r], conditions[r]);
    return model;
  }

  [[nodiscard]] bool is_tiny(const Box& box) const { return box.depth > 45 * static_cast<int>(basis_.variables); }

  [[nodiscard]] static Box half_of(const Box& box, std::size_t l, double side) {
    Box half = {{}, box.density.half(l, side), {}, 0, box.depth + 1};
    for (const Model& u : box.u) half.u.push_back(u.half(l, side));
    return half;
  }

  /// The half of the box outside which the model is below `level`, if there is one: where a linear term is negative, it
  /// can be left out.
  [[nodiscard]] std::optional<Box> only_half_above(const Box& box, Model model, const Ball& level) const {
    std::size_t steepest = 0;
    for (std::size_t l = 0; l < basis_.variables; ++l)
      steepest = std::abs(model[1 + l]) > std::abs(model[1 + steepest]) ? l : steepest;
    if (model[1 + steepest] == 0 || is_tiny(box)) return std::nullopt;
    const double slope = std::exchange(model.c[1 + steepest], 0);
    return model.range() < level ? std::optional(half_of(box, steepest, slope > 0 ? 1 : -1)) : std::nullopt;
  }

  /// Drops the box if it is settled, and otherwise keeps it with the variable to halve.
  void consider(Box box) {
    const std::vector<Model> conditions = conditions_of(box);
    if (std::any_of(conditions.begin(), conditions.end(), [](const Model& g) { return g.range() < 0; })) return;
    const Model raised = with_multipliers(box.density, conditions);
    if (raised.range() < claim_) return;
    std::optional<Box> half = only_half_above(box, raised, claim_);
    for (std::size_t r = 0; r < conditions.size() && !half; ++r) half = only_half_above(box, conditions[r], 0);
    if (half) return consider(std::move(*half));

    std::vector<double> spread(basis_.variables);
    double nonlinear = 0;
    for (std::size_t i = 1; i < raised.c.size(); ++i) {
      const double size = std::abs(raised[i]);
      if (basis_.degree[i] > 1) nonlinear += size;
      for (std::size_t l = 0; l < spread.size(); ++l)
        spread[l] += size * static_cast<double>(basis_.powers[i][l]) * (basis_.degree[i] > 1 ? 1 : 0.1);
    }
    // Halving leaves the remainder as it is. Once that dominates, the density is modelled afresh.
    const double height = raised.range().upper().middle();
    const bool remainder_dominates = !(raised.error < std::max({nonlinear, 1e-11, (height - claim_.middle()) / 4}));
    if (remainder_dominates && box.shares_of_error.empty()) {
      model_density(box);
      return consider(std::move(box));
    }
    if (remainder_dominates) spread = box.shares_of_error;
    box.split = static_cast<std::size_t>(std::max_element(spread.begin(), spread.end()) - spread.begin());
    open_.emplace(std::isfinite(height) ? height : HUGE_VAL, std::move(box));
  }

  [[nodiscard]] bool is_high(const Box& box) const { return claim_ < box.density[0] - box.density.error; }

  /// Tries random points of a box whose centre is above the claim.
  std::optional<std::string> find_witness(const Box& box) {
    for (int attempt = 0; attempt < 32 && is_high(box); ++attempt) {
      std::vector<double> t(basis_.variables);
      for (double& x : t) x = std::uniform_real_distribution<double>(-1, 1)(random_);
      const std::vector<Model> conditions = conditions_of(box);
      if (!std::all_of(conditions.begin(), conditions.end(), [&](const Model& g) { return 0 < g.at(t); }) ||
          !(claim_ < box.density.at(t)))
        continue;
      std::string text = "the density exceeds the claim at about " + box.u[region_.ends[1]].at(t).text() + "," +
                         box.u[region_.ends[0]].at(t).text();
      for (std::size_t l = 0; l < box.u.size(); ++l) {
        if (l != region_.ends[0] && l != region_.ends[1]) text += "," + box.u[l].at(t).text();
      }
      return text;
    }
    return std::nullopt;
  }

  const Cover& cover_;
  const Region& region_;
  const Basis& basis_;
  Model one_;
  Ball claim_;
  std::vector<std::array<Ball, 2>> ranges_;
  /// For k terminals, this coordinate is 1 less the others. The density is smoothest in a low one that is no end.
  /// Where the rest has a cap, it is that.
  std::size_t fixed_ = region_.cells.size() - 1;
  std::multimap<double, Box> open_;
  std::mt19937_64 random_;
};

Outcome prove_with(const Kept& kept, const Statement& statement, const std::function<bool()>& should_stop) {
  const Cover cover(statement, kept, should_stop);
  std::vector<Basis> bases;
  for (const Region& region : cover.regions) {
    while (bases.size() < region.cells.size()) bases.emplace_back(bases.size() + 1);
  }

  std::vector<Outcome> outcomes(cover.regions.size(), {3, "stopped"});
  std::atomic<bool> refuted = false;
  std::atomic<bool> gives_up = false;
  const auto stop = [&] { return refuted || gives_up || should_stop(); };
#pragma omp parallel for schedule(dynamic)
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    const Region& region = cover.regions[i];
    try {
      if (!stop())
        outcomes[i] =
            RegionProof(statement, cover, region, bases.at(region.cells.size() - (kept.way == Kept::kAll ? 2 : 1)))
                .run(stop);
    } catch (const std::exception& error) {
      outcomes[i] = {4, error.what()};
    }
    if (outcomes[i].code == 1) refuted = true;
    if (outcomes[i].code == 3 && (statement.is_upper || kept.way == Kept::kLargest)) gives_up = true;
  }
  for (const int code : {4, 1, 3}) {
    const auto found =
        std::find_if(outcomes.begin(), outcomes.end(), [code](const Outcome& outcome) { return outcome.code == code; });
    if (found != outcomes.end()) return *found;
  }
  return {0, "the cut density is below the claim in all " + std::to_string(outcomes.size()) + " regions"};
}

/// With one density in all places they are independent thresholds.
void replace_positions(Statement& statement) {
  for (Scheme& scheme : statement.schemes) {
    if (scheme.family != Family::turns) continue;
    const auto is_same = [](const Piece& a, const Piece& b) { return a.to == b.to && a.density == b.density; };
    for (const Part& part : scheme.parts) {
      const std::vector<Piece>& first = scheme.parts[0].pieces;
      if (scheme.type != "positional-thresholds" ||
          !std::equal(first.begin(), first.end(), part.pieces.begin(), part.pieces.end(), is_same))
        throw OutOfReach("turn sequences, or positions with different densities, for more than 10 terminals");
    }
    scheme.family = Family::ranked;
    scheme.parts.resize(1);
  }
}

Outcome prove_as_it_stands(Statement statement, const std::function<bool()>& should_stop) {
  constexpr std::size_t kMostWithCap = 5;
  const long k = statement.terminals;
  if (k != 0 && k <= static_cast<long>(kMostCoordinates))
    return prove_with({Kept::kAll, k, static_cast<std::size_t>(k)}, statement, should_stop);
  replace_positions(statement);
  if (!(linear_range(statement) * Surd{kMostCoordinates - 1} < Surd{1})) {
    Outcome for_any = prove_with({Kept::kAboveAlpha, 0}, statement, should_stop);
    if (k == 0 || for_any.code == 0 || for_any.code == 4) return for_any;
  }
  for (std::size_t count = 3; count <= kMostWithCap && !should_stop(); ++count) {
    // A number of terminals that is below the count has no such region.
    Outcome outcome =
        k == 0 ? prove_with({Kept::kAll, static_cast<long>(count - 1), count - 1}, statement, should_stop) : Outcome();
    if (outcome.code != 0) return outcome;
    outcome = prove_with({Kept::kLargest, k, count}, statement, should_stop);
    if (outcome.code == 0 || outcome.code == 4) return outcome;
  }
  return {3, should_stop()
                 ? "stopped"
                 : "the claim is false, or this program's bound on the small coordinates is too coarse for it"};
}

}  // namespace

Outcome prove(Statement statement, const std::function<bool()>& should_stop) {
  const Surd given = statement.claim;
  Outcome outcome = prove_as_it_stands(statement, should_stop);
  for (const long steps : {1'000'000'000L, 100'000'000L, 10'000'000L, 1'000'000L}) {
    if (!statement.is_upper || outcome.code != 3 || should_stop()) break;
    statement.claim = given + Surd{mpq_class(1, steps)};
    outcome = prove_as_it_stands(statement, should_stop);
    outcome.raised_by = mpq_class(1, steps);
  }
  if (outcome.code == 3 && outcome.detail == "stopped" && !should_stop()) outcome.detail = kTooNear;
  return outcome;
}

}  // namespace recheck
