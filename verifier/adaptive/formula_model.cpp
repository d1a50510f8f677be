#include "verifier/adaptive/formula_model.hpp"

#include "base/numeric/ranged_model.hpp"
#include "densities/formula/curve_ranges.hpp"
#include "densities/formula/formula.hpp"
#include "densities/formula/integrals.hpp"

namespace cutdensity {
namespace {

using ModelBracket = Bracket<RangedModel>;

/// What all boxes share.
struct CompiledFormula {
  static constexpr double kAccuracy = 1e-11;  // Of each integral.
  static constexpr std::size_t kRestDerivatives = 3;

  CompiledFormula(const Scheme& scheme, const Reduction& reduction)
      : weight(scheme.weight),
        term(without_integrals(scheme.formula->term, scheme.parts, reduction.terminals, kAccuracy)),
        program(term, term.root) {
    for (const Part& part : scheme.parts) curves.emplace_back(part, reduction);
    if (reduction.keeps_all()) return;
    const CurveRanges ranges(scheme.parts);
    const Exact largest = reduction.rest_is_spread_evenly ? 1 / Exact::from_double(kEverMore) : reduction.alpha;
    on_rest[{Place::other}] = ranges.up_to({}, largest);
    for (std::size_t i = 0; i < scheme.parts.size() * kRestDerivatives; ++i) {
      const Reading reading = {Place::other, i / kRestDerivatives, i % kRestDerivatives};
      on_rest[reading] = ranges.up_to(reading, largest);
    }
  }

  /// A rest that is spread evenly has at least so many terminals.
  static constexpr double kEverMore = 0x1p200;

  Coefficient weight;
  Term term;
  Program program;
  std::vector<CellCurves> curves;
  std::map<Reading, Interval> on_rest;
};

class FormulaOnBox {
 public:
  FormulaOnBox(const CompiledFormula& formula, const ModelRequest& request)
      : formula_(formula), request_(request), basis_(request.pool.basis) {}

  Scene<ModelBracket> scene(std::size_t end) {
    const Reduction& reduction = request_.reduction;
    const Region& region = request_.region;
    const auto kept = static_cast<double>(region.coordinates);
    const auto least = reduction.rest_is_spread_evenly ? 2 * CompiledFormula::kEverMore : kept;
    const Interval k =
        reduction.terminals.is_any() ? Interval(least, kInfinity) : static_cast<double>(reduction.terminals.count());
    const auto at = [this](std::size_t l) { return [this, l](const Reading& reading) { return read(l, reading); }; };
    Scene<ModelBracket> scene = {between(1.0), between(k), at(end)};
    for (std::size_t l = 0; l < region.coordinates; ++l) {
      if (l != end) scene.others.push_back({at(l), l > 0 && l < 2 + region.above[end] ? Among::above : Among::below});
    }
    if (reduction.keeps_all()) return scene;
    const bool is_below = region.cells[end] >= reduction.first_other_cell || reduction.rest_is_spread_evenly;
    const RangedModel total = affine(request_.rest[kTotalLessSquares]) + affine(request_.rest[kSquares]);
    scene.rest = {[this](const Reading& reading) { return between(formula_.on_rest.at(reading)); },
                  ModelBracket({total.model(), {0, 1}}), between(plus(k, -kept)), is_below ? Among::below : Among::all};
    return scene;
  }

 private:
  [[nodiscard]] ModelBracket between(const Interval& x) const {
    constexpr double kThin = 1e-14;  // Such a width is only rounding.
    if (x.radius() < kThin * (1 + std::abs(x.midpoint()))) return ModelBracket({basis_, x});
    return ModelBracket({basis_, x.lower()}).up_to(ModelBracket({basis_, x.upper()}));
  }

  /// For a quantity in [0, 1].
  [[nodiscard]] RangedModel affine(const AffineModel& line) const {
    TaylorModel model = {&basis_, std::vector<double>(basis_.size()), line.error};
    model.coefficients[0] = line.value.constant;
    std::copy_n(line.value.slope.begin(), basis_.variables, &model.coefficients[1]);
    return {model, {0, 1}};
  }

  ModelBracket read(std::size_t l, const Reading& reading) {
    const auto [place, is_new] = known_.try_emplace({l, reading.curve, reading.derivative});
    if (!is_new) return place->second;
    const Box& box = request_.box;
    if (reading.curve == Reading::kCoordinate)
      return place->second = ModelBracket(affine(coordinate_on(box, request_.region, request_.reduction, l)));
    const CurvePair curves = formula_.curves.at(reading.curve).on(request_.region.cells[l]);
    const IntervalPolynomial p =
        (reading.derivative == 0 ? curves.distribution : curves.density).substituted(box.centre(l), box.radius(l));
    if (p.is_zero()) return place->second = between(0.0);
    TaylorModel model = {&basis_, std::vector<double>(basis_.size()), 0};
    for (std::size_t j = 0; j < p.size(); ++j)
      model.add(l, j <= basis_.degree ? j : 0, j <= basis_.degree ? p[j] : p[j] * Interval(-1, 1));
    return place->second = ModelBracket({model, {0, reading.derivative == 0 ? 1 : kInfinity}});
  }

  const CompiledFormula& formula_;
  const ModelRequest& request_;
  const Monomials& basis_;
  std::map<std::array<std::size_t, 3>, ModelBracket> known_;
};

void add_formula(const CompiledFormula& formula, const ModelRequest& request, TaylorModel& model) {
  FormulaOnBox on_box(formula, request);
  const ModelBracket density =
      scaled(formula.weight, evaluate(formula.program, on_box.scene(0)) + evaluate(formula.program, on_box.scene(1)));
  const bool is_two_sided = request.reduction.keeps_all() || request.reduction.rest_is_spread_evenly;
  if (!density.upper() || (is_two_sided && !density.lower())) {
    model.error = kInfinity;
    return;
  }
  RangedModel upper = *density.upper();
  if (is_two_sided && !density.is_thin())
    upper = upper + hull(0.0, (*density.lower() + scaled(Exact(-1), upper)).range());
  const double norm = model.norm() + upper.model().norm();
  for (std::size_t i = 0; i < model.coefficients.size(); ++i) model.coefficients[i] += upper.model().coefficients[i];
  model.error = inflate(model.error + upper.model().error + kRoundoff * norm);
}

}  // namespace

DirectModel formula_model(const Scheme& scheme, const Reduction& reduction) {
  return [formula = std::make_shared<const CompiledFormula>(scheme, reduction)](
             const ModelRequest& request, TaylorModel& model) { add_formula(*formula, request, model); };
}

}  // namespace cutdensity
