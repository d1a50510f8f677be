// How numbers enter and leave the vector code of the lane_*-inl.hpp files, whatever the processor's vector width.
#pragma once

#include <memory>

#include "base/numeric/polynomial.hpp"
#include "base/numeric/taylor_model.hpp"

namespace cutdensity {

/// This many problems of one shape are modelled side by side.
inline constexpr std::size_t kBlockLanes = 8;
/// The coefficients of a stored curve, at most.
inline constexpr std::size_t kMostCurveTerms = 18;
/// Stored numbers stay below this, and divisors above its inverse. Then no range overflows.
inline constexpr double kLargestInput = 1e30;

struct alignas(64) LaneRow : std::array<double, kBlockLanes> {};

/// An interval in each lane.
struct BallRow {
  LaneRow value = {};
  LaneRow error = {};

  void set(std::size_t lane, const Interval& x) {
    value[lane] = x.midpoint();
    error[lane] = x.radius();
  }
};

/// Polynomials on [-1, 1] with the same number of terms. Each is its coefficients, and last its error.
template <class Entry>
class CurveTable {
 public:
  /// All curves become 0.
  void reset(std::size_t curves, std::size_t terms) {
    stride_ = terms + 1;
    entries_.assign(curves * stride_, Entry{});
  }
  std::span<Entry> operator[](std::size_t curve) { return {&entries_[curve * stride_], stride_}; }
  std::span<const Entry> operator[](std::size_t curve) const { return {&entries_[curve * stride_], stride_}; }

 private:
  std::vector<Entry> entries_;
  std::size_t stride_ = 1;
};

/// Stores p, which fits. The error also covers the rounding in load_curve. The zero polynomial keeps the error 0.
void store_curve(const IntervalPolynomial& p, std::span<double> curve);

/// A weighted sum of models. Each lane is summed by itself, so the order of summing does not depend on the processor.
struct LaneSum {
  std::vector<LaneRow> coefficients;
  LaneRow error = {};
  LaneRow size = {};  ///< The absolute values of all that was added to the coefficients.

  /// The sum of all lanes.
  void total(const Monomials& basis, TaylorModel& out) const;
};

/// Room for the coefficients of models in lanes, reused so that it stays in the cache.
class ModelPool {
 public:
  explicit ModelPool(const Monomials& monomials) : basis(monomials) {}
  LaneRow* take() {
    if (free_.empty()) return all_.emplace_back(basis.size()).data();
    LaneRow* rows = free_.back();
    free_.pop_back();
    return rows;
  }
  void give_back(LaneRow* rows) { free_.push_back(rows); }

  const Monomials& basis;

 private:
  std::vector<std::vector<LaneRow>> all_;
  std::vector<LaneRow*> free_;
};

}  // namespace cutdensity
