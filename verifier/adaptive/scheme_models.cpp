#include "verifier/adaptive/scheme_models.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "verifier/adaptive/scheme_models.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "numeric/lane_models-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// Models one vector of lanes. Variable 0 is u1, variable 1 is u2, and the others descend.
class LaneModeller {
 public:
  LaneModeller(const ModelRequest& request, const LaneBlocks& blocks, std::size_t block, std::size_t lane,
               LaneSums& sums)
      : request_(request),
        tower_(request.tower),
        blocks_(blocks),
        sums_(sums),
        rows_(&blocks.rows[block * blocks.block_rows * kBlockLanes + lane]),
        lane_(lane),
        variables_(request.region.variables),
        degree_(tower_.top().degree) {
    model_.c = reinterpret_cast<Lanes*>(request.work);
    spare_.c = model_.c + tower_.top().size();
    for (std::size_t l = 0; l < variables_; ++l) {
      read_curve(blocks.distribution_row(l), blocks.terms + 1, l, cdf_[l]);
      sway_[l] = cdf_[l].variation();
    }
    for (std::size_t end = 0; end < 2; ++end) read_curve(blocks.density_row(end), blocks.terms, end, f_[end]);
  }

  void single_threshold() {
    model_.clear(tower_[2]);
    for (std::size_t end = 0; end < 2; ++end) {
      Curve chance = constant_curve(all(request_.cut_chance[end].midpoint()));
      chance.error = all(request_.cut_chance[end].radius());
      model_.add(end, product(f_[end], chance, degree_));
    }
    model_.measure();
    accumulate(field(kWeight));
  }

  void descending_thresholds() {
    for (std::size_t end = 0; end < 2; ++end) {
      const std::size_t above_end =
          2 + request_.region.above[end];  // The variables after `end` and before this are larger.
      start_with(end, f_[end]);
      for (std::size_t l = end + 1; l < above_end; ++l) {
        Curve spared = one_minus(all(1), cdf_[l]);  // 1 - F_l + F_i
        spared.c[0] = spared.c[0] + cdf_[end].c[0];
        spared.error = spared.error + cdf_[end].error + rounding_of(hn::Abs(spared.c[0]));
        multiply_by(spared, &cdf_[end], end);
      }
      accumulate(field(kWeight));
      if (request_.terminals.is_any()) continue;

      Curve comes_last = f_[end];
      const Curve earlier = one_minus(all(1), cdf_[end]);
      for (std::size_t smaller = above_end; smaller < variables_ + end; ++smaller)
        comes_last = product(comes_last, earlier, degree_);
      start_with(end, comes_last);
      for (std::size_t l = end + 1; l < above_end; ++l) multiply_by(one_minus(all(1), cdf_[l]), nullptr, 0);
      accumulate(hn::Neg(field(kWeight)));
    }
  }

  /// At one node t the integrand is a product over the variables, since e^(-t c r) is.
  void independent_thresholds() {
    const Lanes node = field(kNode);
    std::array<Curve, kMaxVariables> spared;
    std::array<Curve, 2> cuts = f_;
    for (std::size_t l = 0; l < variables_; ++l) spared[l] = one_minus(node, cdf_[l]);
    if (request_.terminals.is_any()) {
      const Lanes rate = node * field(kRestSlope);
      for (std::size_t l = 0; l < variables_; ++l) {
        Curve growth = exponential_curve(rate * all(-request_.rest.value.slope[l]), degree_);
        sway_[l] = sway_[l] + growth.c[1];
        if (l == 0) {
          // The exponent is off by two roundings and the rest's error; e^x - 1 <= 2x for such a small x.
          const Lanes exponent = rate * all(-request_.rest.value.constant);
          Curve decay = constant_curve(exponential(exponent));
          decay.error = decay.c[0] * (all(kExponentialError) +
                                      all(2) * (rate * all(request_.rest.error) + rounding_of(hn::Abs(exponent))));
          growth = product(growth, decay, degree_);
        }
        spared[l] = product(spared[l], growth, degree_);
        if (l < 2) cuts[l] = product(cuts[l], growth, degree_);
      }
    }

    std::array<Lanes, (kMaxDegree + 1) * (kMaxDegree + 2) / 2> room;
    LaneModel second_cuts;
    second_cuts.c = room.data();
    start_with(0, spared[0]);
    extend(model_, cuts[1], nullptr, 0, tower_[2], second_cuts);
    start_with(0, cuts[0]);
    multiply_by(spared[1], nullptr, 0);
    for (std::size_t i = 0; i < tower_[2].size(); ++i) model_.c[i] = model_.c[i] + second_cuts.c[i];
    model_.error = model_.error + second_cuts.error + rounding_of(model_.norm() + second_cuts.norm());
    model_.measure();
    for (std::size_t l = 2; l < variables_; ++l) multiply_by(spared[l], nullptr, 0);
    accumulate(field(kWeight));
    add_to(sums_.error, field(kQuadratureError) * (largest(f_[0]) + largest(f_[1])));
  }

  /// (f1 + f2 - (f1 F1 + f2 F2) / S) / S
  void kleinberg_tardos() {
    Separable sum;
    const Lanes least = make_sum(sum);
    Lanes most = hn::Abs(sum.constant) + sum.error + field(kRestExcess);
    for (std::size_t l = 0; l < variables_; ++l) {
      most = most + sum.parts[l].variation();
      sway_[l] = (l < 2 ? hn::Max(sway_[l], sum.parts[l].variation()) : sum.parts[l].variation()) / least;
    }

    model_.clear(tower_.top());
    Lanes added = all(0);
    const auto add = [&](std::size_t variable, const Curve& curve) HWY_ATTR {
      model_.add(variable, curve);
      added = added + curve.norm();
    };
    for (std::size_t end = 0; end < 2; ++end) {
      Curve negated = product(f_[end], cdf_[end], degree_);
      for (std::size_t j = 0; j < negated.size; ++j) negated.c[j] = hn::Neg(negated.c[j]);
      add(end, negated);
    }
    if (blocks_.has_excess) added = added + add_rest_excess(least);
    divide(model_, sum, least, added);
    added = hn::Abs(model_.c[0]) + model_.from_degree[1];
    for (std::size_t end = 0; end < 2; ++end) add(end, f_[end]);
    divide(model_, sum, least, added);
    fall_back_to_range(least, most);
    accumulate(field(kWeight));
  }

 private:
  [[nodiscard]] HWY_INLINE Lanes field(std::size_t row) const { return load(rows_ + row * kBlockLanes); }
  HWY_INLINE void add_to(LaneSums::Row& row, Lanes value) const { store(load(&row[lane_]) + value, &row[lane_]); }
  static HWY_INLINE Lanes largest(const Curve& curve) { return curve.norm() + curve.error; }
  /// At most F on the box, since F rises.
  static HWY_INLINE Lanes least_of(const Curve& cdf) {
    return hn::Max(all(0), cdf.at_left() - cdf.error * all(1 + 0x1p-30));
  }

  /// Moves a curve from the cell's coordinate to the box's. Its stored error covers the rounding.
  HWY_INLINE void read_curve(std::size_t row, std::size_t terms, std::size_t variable, Curve& curve) const {
    const Lanes centre = all(request_.box.centre(variable));
    std::array<Lanes, kMostCurveTerms> c;
    for (std::size_t j = 0; j < terms; ++j) c[j] = field(row + j);
    for (std::size_t first = 0; first + 1 < terms; ++first) {
      for (std::size_t j = terms - 1; j-- > first;) c[j] = c[j] + centre * c[j + 1];
    }
    curve.size = std::min(terms, degree_ + 1);
    curve.error = field(row + terms);
    double power = 1;
    for (std::size_t j = 0; j < terms; ++j, power *= request_.box.radius(variable)) {
      if (j <= degree_) {
        curve.c[j] = c[j] * all(power);
      } else {
        curve.error = curve.error + hn::Abs(c[j] * all(power));
      }
    }
  }

  HWY_INLINE void start_with(std::size_t variable, const Curve& curve) {
    model_.clear(tower_[variable + 1]);
    model_.add(variable, curve);
    model_.measure();
  }

  HWY_INLINE void multiply_by(const Curve& fresh, const Curve* partner, std::size_t shared) {
    std::swap(model_, spare_);
    extend(spare_, fresh, partner, shared, tower_[spare_.basis->variables + 1], model_);
  }

  /// Models S, the sum of F over the coordinates with the rest at its least, and returns a lower bound on it.
  HWY_INLINE Lanes make_sum(Separable& sum) const {
    const AffineModel& rest = request_.rest;
    const Lanes slope = field(kRestSlope);
    double rest_variation = rest.error;
    for (const double part : rest.value.slope) rest_variation -= part;
    Lanes least = slope * all(std::max(0.0, rest.value.constant - inflate(rest_variation)));
    Lanes size = slope * all(std::abs(rest.value.constant) + rest_variation);
    sum.constant = slope * all(rest.value.constant);
    sum.error = slope * all(rest.error) + field(kRestSlopeError);
    for (std::size_t l = 0; l < variables_; ++l) {
      sum.parts[l] = cdf_[l];
      sum.parts[l].c[1] = cdf_[l].c[1] + slope * all(rest.value.slope[l]);
      sum.constant = sum.constant + cdf_[l].c[0];
      sum.error = sum.error + cdf_[l].error;
      size = size + cdf_[l].norm();
      least = least + least_of(cdf_[l]);
    }
    least = hn::Max(least * all(1 - 0x1p-40), field(kLeastSum));
    // The box's centre may lie off the simplex, where S can be anything.
    const Lanes raised = hn::Max(sum.constant, least);
    sum.error = sum.error + (raised - sum.constant) + rounding_of(size);
    sum.constant = raised;
    return least;
  }

  /// Where F is not linear near 0, S may exceed its model by excess * r. The density falls as S rises once
  /// S >= 2 F2. Elsewhere, take the larger S in the numerator: add (f1 + f2) * excess * r. Returns that norm.
  Lanes add_rest_excess(Lanes least) {
    const Lanes excess = hn::IfThenZeroElse(least > all(2 + 0x1p-20) * largest(cdf_[1]), field(kRestExcess));
    const Monomials& basis = tower_.top();
    const Affine& rest = request_.rest.value;
    spare_.clear(basis);
    for (std::size_t end = 0; end < 2; ++end) spare_.add(end, f_[end]);
    spare_.measure();
    double variation = 0;
    for (std::size_t i = 0; i < basis.size(); ++i)
      model_.c[i] = model_.c[i] + excess * all(rest.constant) * spare_.c[i];
    for (std::size_t l = 0; l < variables_; ++l) {
      add_raised(model_.c, basis.raised[l][1].data(), excess * all(rest.slope[l]), spare_.c, 0, basis.start[degree_]);
      variation -= rest.slope[l];
      sway_[l] = sway_[l] + excess * all(-rest.slope[l]) / least;
    }
    const Lanes f_norm = f_[0].norm() + f_[1].norm();
    const Lanes rest_norm = excess * all(std::abs(rest.constant) + variation);
    model_.error = model_.error + excess * all(variation) * spare_.from_degree[degree_] +
                   product_error(f_norm, spare_.error, rest_norm, excess * all(request_.rest.error));
    return f_norm * rest_norm;
  }

  /// Where S comes near 0 the series is useless. Those lanes get a constant instead, so that one light scheme
  /// does not force a split of the whole box. Only the upper end of their range has to be right.
  HWY_INLINE void fall_back_to_range(Lanes least, Lanes most) {
    Lanes high = all(0);
    Lanes low = all(0);
    for (std::size_t end = 0; end < 2; ++end) {
      high = high + largest(f_[end]) * (all(1 + 0x1p-28) - least_of(cdf_[end]) / most);
      low = low +
            hn::Max(all(0), f_[end].c[0] - f_[end].variation()) * hn::Max(all(0), all(1) - largest(cdf_[end]) / least);
    }
    high = high / least * all(1 + 0x1p-28);
    const Lanes half_width = (high - hn::Min(low / most, high)) * all(0.5);
    const auto keep = model_.error < half_width;  // False for NaN too.
    if (hn::AllTrue(LaneTag(), keep)) return;
    for (std::size_t i = 1; i < model_.basis->size(); ++i) model_.c[i] = hn::IfThenElseZero(keep, model_.c[i]);
    model_.c[0] = hn::IfThenElse(keep, model_.c[0], high - half_width);
    model_.error = hn::IfThenElse(keep, model_.error, half_width + rounding_of(high));
    model_.from_degree[0] = hn::IfThenElse(keep, model_.norm(), high);
  }

  HWY_INLINE void accumulate(Lanes weight) {
    const std::size_t size = model_.basis->size();
    std::vector<double>& total = sums_.coefficients[model_.basis->variables];
    if (total.empty()) total.resize(size * kBlockLanes);
    double* to = &total[lane_];
    const Lanes* from = model_.c;
    for (std::size_t i = 0; i < size; ++i) store(load(to + i * kBlockLanes) + weight * from[i], to + i * kBlockLanes);
    const Lanes error = hn::Abs(weight) * model_.error + field(kWeightError) * (model_.norm() + model_.error);
    add_to(sums_.error, error);
    add_to(sums_.norm, hn::Abs(weight) * model_.norm());

    std::array<Lanes, kMaxVariables> sway = sway_;
    const Lanes per_density = all(0.25) / (f_[0].norm() + f_[1].norm() + all(kUnderflow));
    for (std::size_t end = 0; end < 2; ++end) sway[end] = sway[end] + f_[end].variation() * per_density;
    Lanes total_sway = all(kUnderflow);
    for (std::size_t l = 0; l < model_.basis->variables; ++l) total_sway = total_sway + sway[l];
    const Lanes per_sway = error / total_sway;
    for (std::size_t l = 0; l < model_.basis->variables; ++l) add_to(sums_.blame[l], sway[l] * per_sway);
  }

  std::array<Curve, 2> f_;
  std::array<Curve, kMaxVariables> cdf_;
  std::array<Lanes, kMaxVariables> sway_;  ///< How far each variable moves the formula's inputs.
  LaneModel model_;
  LaneModel spare_;
  const ModelRequest& request_;
  const MonomialTower& tower_;
  const LaneBlocks& blocks_;
  LaneSums& sums_;
  const double* rows_;
  std::size_t lane_;
  std::size_t variables_;
  std::size_t degree_;
};

void add_scheme_models(const ModelRequest& request, LaneSums& sums) {
  for (const SchemeType type : kSchemeTypes) {
    const LaneBlocks& blocks = request.lanes[type];
    for (std::size_t block = 0; block < blocks.blocks; ++block) {
      for (std::size_t lane = 0; lane < kBlockLanes; lane += hn::Lanes(LaneTag())) {
        LaneModeller modeller(request, blocks, block, lane, sums);
        if (type == SchemeType::single_threshold) modeller.single_threshold();
        if (type == SchemeType::descending_thresholds) modeller.descending_thresholds();
        if (type == SchemeType::independent_thresholds) modeller.independent_thresholds();
        if (type == SchemeType::kleinberg_tardos) modeller.kleinberg_tardos();
      }
    }
  }
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "support/vector_dispatch.hpp"

namespace cutdensity {

SchemeKernel scheme_kernel(VectorPath path) { return CUTDENSITY_KERNEL(add_scheme_models, path); }

}  // namespace cutdensity
#endif
