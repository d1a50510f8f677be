// Taylor models on the cube [-1, 1]^n. lane_numbers-inl.hpp has the inclusion rule.

#if defined(CUTDENSITY_LANE_MODELS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUTDENSITY_LANE_MODELS_INL
#undef CUTDENSITY_LANE_MODELS_INL
#else
#define CUTDENSITY_LANE_MODELS_INL
#endif

#include "base/numeric/lane_curves-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cutdensity::HWY_NAMESPACE {

/// A polynomial in the first few variables of a pool's basis. It starts as 0, and terms are added to it. They must
/// keep to its variables; those past its degree go into the error.
class alignas(64) Model {  // GCC does not pass a wide vector's alignment on to allocators.
 public:
  HWY_INLINE Model(ModelPool& pool, std::size_t variables, std::size_t degree)
      : error_(all(0)),
        added_(all(0)),
        pool_(&pool),
        c_(reinterpret_cast<Lanes*>(pool.take())),
        variables_(variables),
        degree_(degree) {
    Lanes* c = c_;
    for (const Index i : terms_below(degree + 1)) c[i] = all(0);
  }
  HWY_INLINE Model(ModelPool& pool, const Separable& sum) : Model(pool, sum.variables, pool.basis.degree) {
    add(exact(1), sum);
  }
  Model(Model&& other) noexcept : error_(all(0)), added_(all(0)) { *this = std::move(other); }
  Model& operator=(Model&& other) noexcept {
    std::swap(c_, other.c_);
    error_ = other.error_;
    added_ = other.added_;
    pool_ = other.pool_;
    variables_ = other.variables_;
    degree_ = other.degree_;
    measured_ = false;
    return *this;
  }
  ~Model() {
    if (c_ != nullptr) pool_->give_back(reinterpret_cast<LaneRow*>(c_));
  }

  [[nodiscard]] HWY_INLINE ModelPool& pool() const { return *pool_; }
  [[nodiscard]] HWY_INLINE std::size_t variables() const { return variables_; }
  [[nodiscard]] HWY_INLINE Lanes error() const { return error_; }
  [[nodiscard]] HWY_INLINE Lanes magnitude() const { return norm_from(0) + error_; }
  [[nodiscard]] HWY_INLINE Range range() const { return Range::around(c_[0], norm_from(1) + error_); }
  HWY_INLINE void widen(Lanes more) { error_ = error_ + more; }

  /// Adds factor * sum: 1 product and 1 sum for each coefficient.
  HWY_INLINE void add(const Ball& factor, const Separable& sum) {
    c_[0] = c_[0] + factor.value * sum.constant.value;
    for (std::size_t l = 0; l < sum.variables; ++l) {
      for (std::size_t j = 1; j <= sum.top[l]; ++j) {
        const Lanes term = factor.value * sum.c[l][j];
        if (j > degree_) widen(hn::Abs(term));
        if (j <= degree_) c_[pool_->basis.raised[l][j][0]] += term;
      }
    }
    account_for(2, {hn::Abs(factor.value), factor.error}, {sum.norm(), sum.constant.error});
  }

  /// Adds factor * other, likewise.
  HWY_INLINE void add(const Ball& factor, const Model& other) {
    add_multiple(factor.value, other);
    account_for(2, {hn::Abs(factor.value), factor.error}, {other.norm_from(0), other.error_});
  }

  /// Adds other * sum. A monomial of degree d gets at most d + 1 products, and each is added: d + 2 roundings.
  void add(const Model& other, const Separable& sum) {
    add_multiple(sum.constant.value, other);
    const Monomials& basis = pool_->basis;
    const std::size_t degree = degree_;
    Lanes* to = c_;
    const Lanes* from = other.c_;
    Lanes error = error_;
    for (std::size_t l = 0; l < sum.variables; ++l) {
      for (std::size_t j = 1; j <= sum.top[l]; ++j) {
        const std::size_t room = degree + 1 - std::min(j, degree + 1);
        error = error + hn::Abs(sum.c[l][j]) * other.norm_from(room);
        add_raised(to, basis.raised[l][j].data(), sum.c[l][j], from, other.terms_below(room));
      }
    }
    error_ = error;
    account_for(degree_ + 2, {sum.norm(), sum.constant.error}, {other.norm_from(0), other.error_});
  }

  /// Divides by a function that is at least `least` > 0 at the points of interest.
  ///
  /// Long division makes quotient * divisor match the model up to the degree. So the true quotient differs from it by
  /// the terms past the degree, the errors of both operands and the rounding, all over the true divisor.
  void divide(const Separable& divisor, Lanes least) {
    // The cube's centre need not be a point of interest, and the divisor may vanish there.
    const Lanes pivot = larger(divisor.constant.value, least * all(0.5));
    const Lanes inverse = all(1) / pivot;
    const Monomials& basis = pool_->basis;
    const std::size_t degree = degree_;
    Lanes* c = c_;
    std::array<Lanes, kMaxDegree + 2> norms;
    for (std::size_t d = 0; d <= degree; ++d) {  // The terms of degree d are final, and are passed on upward.
      const std::span<const Index> terms = terms_of(d);
      Lanes norm = all(0);
      for (const Index i : terms) norm = norm + hn::Abs(c[i] *= inverse);
      norms[d] = norm;
      for (std::size_t l = 0; l < divisor.variables && d < degree; ++l) {
        for (std::size_t j = std::min<std::size_t>(divisor.top[l], degree - d); j > 0; --j)
          add_raised(c, basis.raised[l][j].data(), hn::Neg(divisor.c[l][j]), c, terms);
      }
    }
    norms[degree + 1] = all(0);
    for (std::size_t d = degree + 1; d-- > 0;) norms_[d] = norms[d] = norms[d] + norms[d + 1];
    measured_ = true;
    Lanes error = error_ + norms[0] * (divisor.constant.error + (pivot - divisor.constant.value));
    for (std::size_t l = 0; l < divisor.variables; ++l) {
      for (std::size_t j = 1; j <= divisor.top[l]; ++j)
        error = error + hn::Abs(divisor.c[l][j]) * norms[degree + 1 - j];
    }
    error_ = error;
    // A term meets 1 product, at most `degree` sums, and 2 roundings for the pivot.
    error_ = (error_ + rounding(degree_ + 3, added_ + norm_from(0) * (pivot + divisor.variation()))) / least;
    added_ = norm_from(0);
  }

  /// Takes another enclosure of the same function in the lanes where that is narrower.
  HWY_INLINE void confine(const Range& range) {
    const Lanes centre = range.lower * all(0.5) + range.upper * all(0.5);
    const Lanes radius = larger(range.upper - centre, centre - range.lower);
    const auto keep = error_ < radius;  // False for NaN too.
    if (hn::AllTrue(LaneTag(), keep)) return;
    for (const Index i : terms_below(degree_ + 1)) c_[i] = hn::IfThenElse(keep, c_[i], i == 0 ? centre : all(0));
    error_ = hn::IfThenElse(keep, error_, radius);
    added_ = hn::IfThenElse(keep, added_, hn::Abs(centre));
    measured_ = false;
  }

  /// Adds weight times this to some lanes of a sum, by 1 product and 1 sum. Returns the error that it brings.
  HWY_INLINE Lanes add_to(LaneSum& sum, std::size_t lane, const Ball& weight) const {
    LaneRow* total = sum.coefficients.data();
    const Lanes* c = c_;
    for (const Index i : terms_below(degree_ + 1)) store(load(&total[i][lane]) + weight.value * c[i], &total[i][lane]);
    const Lanes size = load(&sum.size[lane]) + hn::Abs(weight.value) * norm_from(0);
    const Lanes error = carried_error(hn::Abs(weight.value), weight.error, norm_from(0), error_);
    store(size, &sum.size[lane]);
    store(load(&sum.error[lane]) + error + rounding(2, size), &sum.error[lane]);
    return error;
  }

 private:
  using Index = Monomials::Index;

  [[nodiscard]] HWY_INLINE std::span<const Index> terms_below(std::size_t end) const {
    return pool_->basis.among(variables_, std::min(end, degree_ + 1));
  }
  [[nodiscard]] HWY_INLINE std::span<const Index> terms_of(std::size_t degree) const {
    return terms_below(degree + 1).subspan(terms_below(degree).size());
  }

  /// The norm of the terms of at least this degree.
  [[nodiscard]] HWY_INLINE Lanes norm_from(std::size_t degree) const {
    if (!measured_) measure();
    return degree > degree_ ? all(0) : norms_[degree];
  }
  void measure() const {
    Lanes total = all(0);
    for (std::size_t d = degree_ + 1; d-- > 0;) {
      Lanes other = all(0);  // Two chains hide the adder's latency.
      for (const Index i : terms_of(d)) {
        const Lanes next = other + hn::Abs(c_[i]);
        other = total;
        total = next;
      }
      norms_[d] = total = total + other;
    }
    measured_ = true;
  }

  HWY_INLINE void add_multiple(Lanes factor, const Model& other) {
    Lanes* to = c_;
    const Lanes* from = other.c_;
    for (const Index i : other.terms_below(degree_ + 1)) to[i] += factor * from[i];
    widen(hn::Abs(factor) * other.norm_from(degree_ + 1));
  }
  static HWY_INLINE void add_raised(Lanes* to, const Index* raised, Lanes factor, const Lanes* from,
                                    std::span<const Index> terms) {
    for (const Index i : terms) to[raised[i]] += factor * from[i];
  }
  /// After a product was added. Each factor is given as its norm and its error.
  HWY_INLINE void account_for(std::size_t roundings, const Ball& a, const Ball& b) {
    added_ = added_ + a.value * b.value;
    widen(carried_error(a.value, a.error, b.value, b.error) + rounding(roundings, added_));
    measured_ = false;
  }

  mutable std::array<Lanes, kMaxDegree + 1> norms_;
  Lanes error_;
  Lanes added_;  ///< The absolute values of all terms so far.
  ModelPool* pool_ = nullptr;
  Lanes* c_ = nullptr;
  std::size_t variables_ = 0;
  std::size_t degree_ = 0;
  mutable bool measured_ = false;
};

HWY_INLINE Model operator*(const Model& a, const Separable& b) {
  Model product(a.pool(), std::max(a.variables(), b.variables), a.pool().basis.degree);
  product.add(a, b);
  return product;
}

/// a M_0(s) - b M_1(s) + e^-s v, where s lies in `range` and that in [0, infinity). Moments defines M_j.
///
/// It is the Taylor series in s about a centre, by Horner's rule, with Lagrange's remainder. M_j has the derivative
/// -M_(j+1), and all of them fall. The terms that wait for j more factors are kept only to the degree less j.
inline Model moment_series(const Separable& a, const Separable& b, const Model& v, const Separable& s,
                           const Range& range) {
  ModelPool& pool = v.pool();
  const std::size_t degree = pool.basis.degree;
  const Lanes centre = larger(s.constant.value, all(0));
  Separable step;                                                 // centre - s
  step.constant = {centre - s.constant.value, s.constant.error};  // Exact: it is 0, or the constant negated.
  step.top = s.top;
  step.variables = s.variables;
  for (std::size_t l = 0; l < s.variables; ++l) {
    for (std::size_t j = 1; j <= s.top[l]; ++j) step.c[l][j] = hn::Neg(s.c[l][j]);
  }

  const Moments at(centre, degree + 2);
  Model series(pool, 0, 0);
  for (std::size_t j = degree + 1; j-- > 0;) {
    Model next(pool, pool.basis.variables, degree - j);
    if (j < degree) next.add(series, step);
    next.add(at.m[j], a);
    next.add(exact(-static_cast<double>(j + 1)) * at.m[j + 1], b);
    next.add(at.decay * inverse_factorial(j), v);
    series = std::move(next);
  }

  const Moments most(smaller(centre, range.lower), degree + 3);
  const Lanes reach = (range - Range{centre, centre}).magnitude();
  Lanes remainder = a.range().magnitude() * most.m[degree + 1].magnitude() +
                    b.range().magnitude() * most.m[degree + 2].magnitude() * all(static_cast<double>(degree + 2)) +
                    v.magnitude() * (most.decay * inverse_factorial(degree + 1)).magnitude();
  for (std::size_t j = 0; j <= degree; ++j) remainder = remainder * reach;
  series.widen(remainder);

  const Range m0 = {all(0), most.m[0].range().upper};
  const Range m1 = {all(0), most.m[1].range().upper};
  const Range decay = {all(0), most.decay.range().upper};
  series.confine(a.range() * m0 - b.range() * m1 + v.range() * decay);
  return series;
}

}  // namespace cutdensity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
