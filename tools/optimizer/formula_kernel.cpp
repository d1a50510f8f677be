#include "tools/optimizer/formula_kernel.hpp"

#include "tools/sampling/float_formula.hpp"
#include "verifier/steering/plans.hpp"

namespace cutdensity::search {
namespace {

using TapeStep = FormulaKind::Operation;

/// An arithmetic that writes down what it is asked to do. Equal operations are written once.
struct Recorded {
  struct Recorder {
    FormulaKind::Tape tape;
    std::map<std::tuple<TapeStep::Kind, std::size_t, std::size_t, double>, std::size_t> known;
  };
  Recorder* recorder;
  std::size_t index = 0;

  [[nodiscard]] Recorded then(const TapeStep& step) const {
    const auto [place, is_new] =
        recorder->known.try_emplace({step.kind, step.first, step.second, step.number}, recorder->tape.size());
    if (is_new) recorder->tape.push_back(step);
    return {recorder, place->second};
  }
  [[nodiscard]] Recorded number(double x) const { return then({.kind = TapeStep::kNumber, .number = x}); }

  friend Recorded operator+(Recorded a, Recorded b) { return a.then({TapeStep::kAdd, a.index, b.index}); }
  friend Recorded operator*(Recorded a, Recorded b) { return a.then({TapeStep::kMultiply, a.index, b.index}); }
  friend Recorded scaled(const Coefficient& factor, Recorded a) {
    return factor.exact == 1 ? a : a.then({TapeStep::kScale, a.index, 0, factor.range.midpoint()});
  }
  friend Recorded inverse(Recorded a) { return a.then({TapeStep::kInverse, a.index}); }
  friend Recorded exp(Recorded a) { return a.then({TapeStep::kExp, a.index}); }
  friend Recorded from_zero_to(Recorded a) { return a; }
  friend Recorded uncertain(Recorded one, double /*size*/) { return one.number(0); }
};

Recorded over_rest(TermOp op, Recorded /*one*/, const RestValues<Recorded>& values) {
  return op == TermOp::sum ? values.sum : exp(values.sum);
}

/// The rest is spread over ever more terminals.
FormulaKind::Tape record(const Program& program, const Region& region, Terminals terminals) {
  Recorded::Recorder recorder;
  const Recorded one = Recorded{&recorder}.number(1);
  const auto at = [one](std::size_t l) {
    return [one, l](const Reading& reading) {
      if (reading.curve == Reading::kCoordinate) return one.then({TapeStep::kCoordinate, l});
      return one.then({reading.derivative == 0 ? TapeStep::kDistribution : TapeStep::kDensity, l, reading.curve});
    };
  };
  const auto at_zero = [one](const Reading& reading) {
    return reading.derivative == 1 ? one.then({TapeStep::kDensityAtZero, 0, reading.curve}) : one.number(0);
  };
  Recorded total = one.number(0);
  for (std::size_t end = 0; end < 2; ++end) {
    Scene<Recorded> scene = {one, one.number(terminals.is_any() ? kFloatMany : static_cast<double>(terminals.count())),
                             at(end)};
    for (std::size_t l = 0; l < region.coordinates; ++l) {
      if (l != end)
        scene.others.push_back({at(l), l > 0 && l < 2 + region.above.at(end) ? Among::above : Among::below});
    }
    if (terminals.is_any()) scene.rest = {at_zero, one.then({TapeStep::kRest}), scene.terminals, Among::below};
    total = total + evaluate(program, scene);
  }
  recorder.tape.push_back({TapeStep::kScale, total.index, 0, 1});  // The result comes last.
  return recorder.tape;
}

bool divides_by_curves(const Term& term) {
  for (const NodeId id : term.needed_for(term.root, Term::Bodies::included)) {
    if (term[id].op != TermOp::inverse) continue;
    for (const NodeId operand : term.needed_for(id, Term::Bodies::included)) {
      if (term[operand].op == TermOp::reading && term[operand].reading.curve != Reading::kCoordinate) return true;
    }
  }
  return false;
}

template <class Body>
void each_lane(const Body& body) {
  for (std::size_t lane = 0; lane < kPackLanes; ++lane) body(lane);
}

/// Runs tapes on the columns of one pack.
class TapePlayer {
 public:
  explicit TapePlayer(const ProbePass& pass) : pass_(pass) {}

  /// A pole counts as a high density, which drives the search away from it.
  PackLanes forward(const FormulaKind::Tape& tape, const Probe& probe) {
    constexpr double kPole = 1e4;
    values_.resize(tape.size());
    for (std::size_t i = 0; i < tape.size(); ++i) compute(tape[i], probe, values_[i]);
    PackLanes density = values_.back();
    each_lane([&](std::size_t n) { density[n] = std::abs(density[n]) < kPole ? density[n] : kPole; });
    return density;
  }

  /// Follows `forward`.
  void backward(const FormulaKind::Tape& tape, const Probe& probe) {
    by_.assign(tape.size(), {});
    by_.back().fill(probe.multiplier);
    for (std::size_t i = tape.size(); i-- > 0;) pass_back(tape[i], probe, values_[i], by_[i]);
  }

 private:
  /// A curve's value is a weighted sum of three rows of the pack.
  struct Stencil {
    std::size_t row;
    std::array<double, kPackRows> weights;
  };
  [[nodiscard]] Stencil stencil_of(const TapeStep& step, const Probe& probe) const {
    if (step.kind == TapeStep::kDensityAtZero) return {pass_.pack.row(0, step.second), {1, 0, 0}};
    const std::uint32_t cell = probe.region.cells[step.first];
    const double x = probe.along[step.first];
    const double length = pass_.space.width(cell) * x;
    if (step.kind == TapeStep::kDensity) return {pass_.pack.row(cell, step.second), {1 - x, x, 0}};
    return {pass_.pack.row(cell, step.second), {length * (1 - x / 2), length * x / 2, 1}};
  }

  void compute(const TapeStep& step, const Probe& probe, PackLanes& out) const {
    const PackLanes* x = values_.data();
    switch (step.kind) {
      case TapeStep::kNumber:
        return out.fill(step.number);
      case TapeStep::kRest:
        return out.fill(probe.rest);
      case TapeStep::kCoordinate:
        return out.fill(pass_.space.knot(probe.region.cells[step.first]) +
                        pass_.space.width(probe.region.cells[step.first]) * probe.along[step.first]);
      case TapeStep::kScale:
        return each_lane([&](std::size_t n) { out[n] = step.number * x[step.first][n]; });
      case TapeStep::kAdd:
        return each_lane([&](std::size_t n) { out[n] = x[step.first][n] + x[step.second][n]; });
      case TapeStep::kMultiply:
        return each_lane([&](std::size_t n) { out[n] = x[step.first][n] * x[step.second][n]; });
      case TapeStep::kInverse:
        return each_lane([&](std::size_t n) { out[n] = 1 / x[step.first][n]; });
      case TapeStep::kExp:
        return each_lane(
            [&](std::size_t n) { out[n] = n < pass_.pack.columns.size() ? std::exp(x[step.first][n]) : 1; });
      default:
        const Stencil stencil = stencil_of(step, probe);
        const PackLanes* rows = &pass_.pack.rows[stencil.row];
        const auto& weights = stencil.weights;
        each_lane([&](std::size_t n) {
          out[n] = weights[0] * rows[0][n] + weights[1] * rows[1][n] + weights[2] * rows[2][n];
        });
    }
  }

  void pass_back(const TapeStep& step, const Probe& probe, const PackLanes& value, const PackLanes& by) {
    const PackLanes* x = values_.data();
    const auto add = [&](std::size_t to, const auto& slope) {
      each_lane([&](std::size_t n) { by_[to][n] += by[n] * slope(n); });
    };
    switch (step.kind) {
      case TapeStep::kNumber:
      case TapeStep::kRest:
      case TapeStep::kCoordinate:
        return;
      case TapeStep::kScale:
        return add(step.first, [&](std::size_t) { return step.number; });
      case TapeStep::kAdd:
        add(step.first, [](std::size_t) { return 1.0; });
        return add(step.second, [](std::size_t) { return 1.0; });
      case TapeStep::kMultiply:
        add(step.first, [&](std::size_t n) { return x[step.second][n]; });
        return add(step.second, [&](std::size_t n) { return x[step.first][n]; });
      case TapeStep::kInverse:
        return add(step.first, [&](std::size_t n) { return -value[n] * value[n]; });
      case TapeStep::kExp:
        return add(step.first, [&](std::size_t n) { return value[n]; });
      default:
        constexpr double kSteepest = 1e8;  // Past this it is at a pole, or a jump of the limit for many terminals.
        const Stencil stencil = stencil_of(step, probe);
        for (std::size_t r = 0; r < kPackRows; ++r)
          each_lane([&](std::size_t n) {
            pass_.gradient[stencil.row + r][n] += std::abs(by[n]) < kSteepest ? stencil.weights[r] * by[n] : 0;
          });
    }
  }

  const ProbePass& pass_;
  std::vector<PackLanes> values_;
  std::vector<PackLanes> by_;
};

bool has_merging_curve(const Scheme& scheme) {
  for (std::size_t part = 0; part < scheme.parts.size(); ++part) {
    if (merges_rest(scheme, part)) return true;
  }
  return false;
}

}  // namespace

FormulaKind::FormulaKind(const Scheme& scheme, Terminals terminals)
    : formula(scheme.formula),
      merges_rest(has_merging_curve(scheme)),
      divides(divides_by_curves(formula->term)),
      terminals_(terminals),
      program_(float_program(scheme, terminals)) {}

const FormulaKind::Tape& FormulaKind::tape_for(const Region& region) const {
  const std::size_t order = (region.coordinates * kMaxVariables + region.above[0]) * kMaxVariables + region.above[1];
  std::call_once(made_.at(order), [&] { tapes_[order] = record(*program_, region, terminals_); });
  return tapes_[order];
}

void run_formula_pass(const ProbePass& pass) {
  TapePlayer player(pass);
  for (std::size_t p = 0; p < pass.probes.size(); ++p) {
    const Probe& probe = pass.probes[p];
    const FormulaKind::Tape& tape = pass.pack.kind.formula->tape_for(probe.region);
    const PackLanes density = player.forward(tape, probe);
    if (pass.totals != nullptr)
      each_lane([&](std::size_t n) { pass.totals[p][n] += pass.pack.weights[n] * density[n]; });
    if (pass.each != nullptr) pass.each[p] = density;
    if (pass.gradient == nullptr) continue;
    each_lane([&](std::size_t n) { pass.gradient[pass.pack.rows.size()][n] += probe.multiplier * density[n]; });
    player.backward(tape, probe);
  }
}

}  // namespace cutdensity::search
